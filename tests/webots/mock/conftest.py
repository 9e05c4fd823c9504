import subprocess
import sys
import textwrap

import pytest

from gait_opt.cli.projects import init


@pytest.fixture
def project(tmp_path, monkeypatch):
    """The working directory, in which `gait-opt init` was run."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    init("default", tmp_path)
    return tmp_path


@pytest.fixture
def own_world(project):
    """Writes a world like replay.wbt, whose controller is `source`. Each edit is an old text and a new."""

    def write(source, *edits, name="mine"):
        (folder := project / "controllers" / name).mkdir(exist_ok=True)
        (folder / f"{name}.py").write_text(textwrap.dedent(source))
        text = (project / "webots_world/replay.wbt").read_text().replace("gait_replay", name)
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        (world := project / f"webots_world/{name}.wbt").write_text(text)
        return world

    return write


@pytest.fixture
def gait_opt_command():
    def run(*arguments):
        command = [sys.executable, "-m", "gait_opt", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, timeout=300)

    return run
