"""The `webots` fixture: the mock, dressed as an installation of Webots that WEBOTS_HOME names.

The product takes it for Webots, unlike the mock that we ship. So `--simulator webots` can be tested.
"""

import json
import secrets
import shutil
import sys
import time
import venv
from pathlib import Path

import psutil
import pytest

from gait_opt.webots.mock.installation import KEY, LIBRARY

SOURCE = Path(__file__).parent
LAUNCHER = f"""
import sys
sys.path[:0] = {str(SOURCE)!r}, {str(SOURCE.parents[1])!r}
import webots
webots.main()
"""
WINDOWS = sys.platform == "win32"


def provide_c_runtime(folder):
    """Under Wine, a program in `folder` may start only with the runtime that came with this Python."""
    for library in Path(sys.base_prefix).glob("ucrtbase.dll"):
        shutil.copy(library, folder)


def bare_python(folder):
    """Make a virtual environment with no packages. Returns its Python."""
    venv.create(folder, symlinks=not WINDOWS)
    python = folder / ("Scripts/python.exe" if WINDOWS else "bin/python")
    provide_c_runtime(python.parent)
    return python


def lend_our_packages(folder):
    """Let the virtual environment in `folder` import all that this Python can."""
    packages = next(folder.glob("**/site-packages"))
    (packages / "ours.pth").write_text("\n".join([str(SOURCE.parents[1]), *sys.path]))


def write_program(path, source):
    """An executable that runs `source` in this Python. Returns its path."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if not WINDOWS:
        path.write_text(f"#!{sys.executable}\n{source}")
        path.chmod(0o755)
        return path
    from distlib.scripts import ScriptMaker  # which makes pip's .exe files

    provide_c_runtime(path.parent)
    maker = ScriptMaker(None, str(path.parent))
    maker.script_template, maker.variants = source.replace("%", "%%"), {""}
    return Path(*maker.make(f"{path.name} = unused:unused"))


class MockWebots:
    def __init__(self, home):
        self.home = home
        for folder in ("lib/controller/python", "resources", "faults"):
            (home / folder).mkdir(parents=True)
        shutil.copy(SOURCE / "controller.py", home / "lib/controller/python")
        shutil.copy(LIBRARY / "controller.py", home / "lib/controller/python/mock_library.py")
        (home / "resources/version.txt").write_text("R2025a\n")
        (home / "events.jsonl").touch()
        self.executable = write_program(home / ("msys64/mingw64/bin" if WINDOWS else "") / "webots", LAUNCHER)

    def inject(self, fault, episode=0, times=1):
        """See webots.py for the faults."""
        for number in range(times):
            (self.home / "faults" / f"{fault}.{number}").write_text(str(episode))

    def type(self, *acts):
        """Each act is its simulated seconds, then the codes of the keys held, or "shove", until a reset."""
        (self.home / "script.json").write_text(json.dumps(acts))

    def events(self, kind):
        lines = (self.home / "events.jsonl").read_text().splitlines()
        return [event for event in map(json.loads, lines) if event["event"] == kind]

    def processes(self):
        """Every live process that this installation's Webots or its workers account for."""
        found = []
        for process in psutil.process_iter(["environ", "status"]):
            ours = (process.info["environ"] or {}).get("WEBOTS_HOME") == str(self.home)
            if ours and process != psutil.Process() and process.info["status"] != psutil.STATUS_ZOMBIE:
                found.append(process)
        return found


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)


@pytest.fixture
def webots(tmp_path, monkeypatch):
    """Fails the test if it leaves a process behind."""
    if sys.platform not in ("linux", "win32"):
        pytest.skip("this fixture has the layouts of Webots on Linux and Windows")
    pytest.importorskip("panda3d")
    mock = MockWebots(tmp_path / "webots")
    monkeypatch.setenv("WEBOTS_HOME", str(mock.home))
    monkeypatch.setenv(KEY, secrets.token_hex())
    monkeypatch.setenv("DISPLAY", "mock")
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    yield mock
    left = mock.processes()
    for process in left:
        process.kill()
    assert not left
