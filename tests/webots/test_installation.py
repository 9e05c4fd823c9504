import sys
from pathlib import Path

import pytest

from gait_opt.errors import GaitOptError
from gait_opt.simulators.simulator import open_simulator
from gait_opt.webots.installation import Installation, find_webots, usual_homes

pytestmark = pytest.mark.webots


@pytest.fixture
def bare_machine(monkeypatch, tmp_path):
    """One on which nothing outside `tmp_path` counts as Webots."""
    monkeypatch.delenv("WEBOTS_HOME", raising=False)
    for name in ("PATH", "HOME", "PROGRAMFILES", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path / name))
    monkeypatch.setenv("USERPROFILE", str(tmp_path / "HOME"))  # Windows' name for it.
    exists = Installation.exists
    monkeypatch.setattr(Installation, "exists", lambda it: it.home.is_relative_to(tmp_path) and exists(it))


def install(executable, library):
    library.mkdir(parents=True)
    executable.parent.mkdir(parents=True, exist_ok=True)
    executable.touch(0o755)


def test_without_webots_the_error_says_where_it_looked_and_what_to_do(bare_machine):
    with pytest.raises(GaitOptError) as error:
        open_simulator("webots", 2)
    for words in (*map(str, usual_homes()), "PATH", "WEBOTS_HOME", "cyberbotics.com", "--simulator ode"):
        assert words in str(error.value)


def test_a_wrong_webots_home_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("WEBOTS_HOME", str(tmp_path))
    with pytest.raises(GaitOptError, match=rf"{tmp_path.name} \(WEBOTS_HOME\)"):
        find_webots()


@pytest.mark.parametrize(
    ("system", "home", "executable", "library"),
    [
        ("darwin", "HOME/Applications/Webots.app", "Contents/MacOS/webots", "Contents/lib/controller/python"),
        ("win32", "PROGRAMFILES/Webots", "msys64/mingw64/bin/webots.exe", "lib/controller/python"),
        ("win32", "LOCALAPPDATA/Programs/Webots", "msys64/mingw64/bin/webots.exe", "lib/controller/python"),
    ],
)
def test_each_installer_s_folder_is_found(
    bare_machine, monkeypatch, tmp_path, system, home, executable, library
):
    install(tmp_path / home / executable, tmp_path / home / library)
    monkeypatch.setattr("shutil.which", lambda _: None)
    monkeypatch.setattr(sys, "platform", system)
    webots = find_webots()
    assert webots.executable == tmp_path / home / executable
    assert webots.controller_environment()["PYTHONPATH"].startswith(str(tmp_path / home / library))


@pytest.mark.skipif(sys.platform != "linux", reason="Linux's layout")
def test_an_unpacked_archive_is_found_through_a_link_on_the_path(bare_machine, tmp_path):
    install(tmp_path / "opt/webots", tmp_path / "opt/lib/controller/python")
    (tmp_path / "PATH").mkdir()
    (tmp_path / "PATH/webots").symlink_to(tmp_path / "opt/webots")
    assert find_webots().home == tmp_path / "opt"


@pytest.mark.skipif(sys.platform != "linux", reason="Linux's layout")
def test_the_snap_is_started_through_snap_and_given_files_that_it_can_see():
    [snap] = {Installation(home) for home in usual_homes() if "snap" in home.parts}
    assert snap.executable == Path("/snap/bin/webots")
    assert snap.scratch == Path.home() / "snap/webots/common"


def test_an_old_webots_is_refused(webots):
    (webots.home / "resources/version.txt").write_text("R2022b\n")
    with pytest.raises(GaitOptError, match=r"is R2022b\. Install R2023b or newer"):
        find_webots()
