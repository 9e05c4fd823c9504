import pytest

from gait_opt.config.loading import load_config
from gait_opt.search.run_folder import RunFolder


@pytest.fixture
def begin(tmp_path, small_config):
    return lambda name, *settings: RunFolder.create(tmp_path / name, load_config(small_config, settings))
