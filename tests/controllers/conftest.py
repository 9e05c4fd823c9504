import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from gait_opt.cli.projects import init
from tests.mock_webots.install import webots  # noqa: F401


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # The project also replays the runs of the folder in which `init` is run.
    folder = tmp_path / "my project"
    init("default", folder)
    return folder


@pytest.fixture
def released_project(project):
    """`project`, with the files of the first release's `init` in place of today's, and an unfinished run."""
    settings = (project / "controllers/gait_replay/runtime.ini").read_text()
    shutil.rmtree(project)
    shutil.copytree(Path(__file__).parents[1] / "format_1/webots_project", project)
    for script in project.glob("controllers/*/*.py"):
        script.with_name("runtime.ini").write_text(settings)
    return project


@pytest.fixture
def open_world(webots, project):  # noqa: F811
    """Opens a world of the project in the mock, with more controllerArgs and `edits` to its text."""

    def run(name, *arguments, headless=False, assisted=False, edits=()):
        text = (project / f"webots_world/{name}.wbt").read_text()
        text = text.replace('"--assisted"', "")
        arguments = (*arguments, "--assisted") if assisted else arguments
        added = " ".join(json.dumps(str(argument)) for argument in arguments)
        for pattern, new in [(r"(controllerArgs \[[^]]*)", rf"\1 {added}"), *edits]:
            text, found = re.subn(pattern, new, text)
            assert found == 1
        (world := project / "webots_world/edited.wbt").write_text(text)
        flags = ["--batch", "--no-rendering", "--mode=fast"] if headless else []
        command = [webots.executable, "--stdout", "--stderr", *flags, world]
        return subprocess.run(command, capture_output=True, text=True, timeout=300)

    return run
