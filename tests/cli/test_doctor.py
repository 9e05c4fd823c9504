import re
import sys

import pytest
from typer.testing import CliRunner

from gait_opt.cli.main import app
from gait_opt.cli.projects import init
from gait_opt.webots.installation import python_for
from tests.mock_webots.install import bare_python, lend_our_packages, webots  # noqa: F401

pytestmark = pytest.mark.webots


@pytest.fixture
def project(tmp_path, monkeypatch):
    init("default", folder := tmp_path / "project")
    monkeypatch.chdir(folder)
    return folder


def doctor():
    return CliRunner().invoke(app, ["doctor"], catch_exceptions=False)


def test_a_sound_installation_walks_as_far_as_ours(webots, project):  # noqa: F811
    result = doctor()
    assert result.exit_code == 0 and len(result.stdout.splitlines()) == 5
    assert f"R2025a in {webots.home}" in result.stdout
    assert f"{sys.executable}, from runtime.ini, has gait_opt" in result.stdout
    walks = re.findall(r"in Webots it walked (\S+) m, in ode it walked \1 m.*they agree", result.stdout)
    assert len(walks) == 2 and min(map(float, walks)) > 1


def test_a_webots_whose_robot_is_slower_is_reported(webots, project, monkeypatch):  # noqa: F811
    monkeypatch.setattr("gait_opt.webots.doctor._EXAMPLES", ["default"])
    monkeypatch.chdir(webots.home)
    library = webots.home / "lib/controller/python/mock_library.py"
    library.write_text(library.read_text().replace('PID", p)', 'PID", p / 3)'))
    result = doctor()
    assert result.exit_code == 1 and "they differ" in result.stdout and "no Webots project" in result.stdout


def test_without_webots_it_says_so_and_still_checks_the_python(project, monkeypatch):
    monkeypatch.setenv("WEBOTS_HOME", str(project))
    for settings in project.glob("controllers/*/runtime.ini"):
        settings.write_text(f"[python]\nCOMMAND = {project / 'gone'}\n")
    result = doctor()
    assert result.exit_code == 1
    assert "Webots was not found" in result.stdout and "gone, from runtime.ini, cannot be" in result.stdout
    assert re.search("The mock +runs on (ODE|MuJoCo).* cannot vouch for Webots", result.stdout)


def test_a_python_that_hands_over_to_the_project_s_venv_is_judged_by_that_one(project, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.setenv("WEBOTS_HOME", str(project))
    system, second = bare_python(tmp_path / "system"), bare_python(project / ".venv")
    for settings in project.glob("controllers/*/runtime.ini"):
        settings.write_text(f"[python]\nCOMMAND = {system}\n")
    assert f"hands over to {second}, which cannot run" in doctor().stdout
    lend_our_packages(project / ".venv")
    assert f"hands over to {second}, which has gait_opt" in doctor().stdout


@pytest.mark.skipif(sys.platform != "linux", reason="Linux's preferences")
def test_the_python_is_chosen_in_webots_order(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    (tmp_path / "Cyberbotics").mkdir()
    script = tmp_path / "walk.py"
    for file, text, python in [
        (script, "pass", "python3"),
        (tmp_path / "Cyberbotics/Webots-R2025a.conf", "[%General]\npythonCommand=preferred", "preferred"),
        (tmp_path / "runtime.ini", '[python]\r\nCOMMAND = "/a b;c/python" ; mine', "/a b;c/python"),
        (script, "#!/usr/bin/env python3.9\npass", "python3.9"),
    ]:
        file.write_text(text)
        assert python_for(script, "R2025a")[0] == python
