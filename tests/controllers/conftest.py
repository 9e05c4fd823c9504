import json
import re
import subprocess

import pytest

from gait_opt.cli.init import init
from tests.mock_webots.install import webots  # noqa: F401


@pytest.fixture
def project(tmp_path):
    folder = tmp_path / "my project"
    init("default", folder)
    return folder


@pytest.fixture
def open_world(webots, project):  # noqa: F811
    """Opens a world of the project in the mock, with more controllerArgs and `edits` to its text."""

    def run(name, *arguments, headless=False, edits=()):
        text = (project / f"webots_world/{name}.wbt").read_text()
        added = " ".join(json.dumps(str(argument)) for argument in arguments)
        for pattern, new in [(r"(controllerArgs \[[^]]*)", rf"\1 {added}"), *edits]:
            text, found = re.subn(pattern, new, text)
            assert found == 1
        (world := project / "webots_world/edited.wbt").write_text(text)
        flags = ["--batch", "--no-rendering", "--mode=fast"] if headless else []
        command = [webots.executable, "--stdout", "--stderr", *flags, world]
        return subprocess.run(command, capture_output=True, text=True, timeout=300)

    return run
