"""released_defaults.jsonl has what release 0.3 made of a bare config of each format. Never write it anew."""

import json
from pathlib import Path

import pytest

from gait_opt.config.loading import load_config
from tests.stored import assert_holds

LINES = Path(__file__).with_name("released_defaults.jsonl").read_text().splitlines()
RELEASED = dict(map(json.loads, LINES))


@pytest.mark.parametrize("text", RELEASED)
def test_omitted_keys_keep_the_defaults_of_their_format(tmp_path, text):
    (tmp_path / "old.yaml").write_text(text)
    opened = load_config(tmp_path / "old.yaml").model_dump(mode="json")
    assert_holds(opened, RELEASED[text])
    assert opened["search"]["options"] == {} and opened["robustness"]["zero_error_deg"] == 0
