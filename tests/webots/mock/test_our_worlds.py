"""Our own commands and worlds under the mock that we ship, which must never pass for Webots."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

import gait_opt
from gait_opt.cli.main import app
from gait_opt.cli.projects import init
from gait_opt.config.versions import changes_since, installed_versions
from gait_opt.errors import GaitOptError, InputError
from gait_opt.search.run_folder import RunFolder
from gait_opt.webots.installation import find_webots
from gait_opt.webots.mock.installation import LIBRARY, MockInstallation

pytestmark = pytest.mark.webots

SHORT = ["--simulator=mock", "--set=problem.walk_s=1"]


def run(*arguments):
    return CliRunner().invoke(app, list(arguments), catch_exceptions=False).stdout


def distance_m(simulator, robot):
    settings = {"problem.walk_s": 1, "robot": robot}
    return gait_opt.load_gait("default").evaluate(simulator=simulator, settings=settings).distance_m


def test_evaluate_and_replay_walk_webots_own_nao_with_no_display_and_say_mock(monkeypatch):
    pytest.importorskip("panda3d")
    monkeypatch.delenv("DISPLAY", raising=False)
    figures = json.loads(run("evaluate", "default", *SHORT, "--set=robot=nao", "--json"))
    assert figures["simulator"] == "mock"
    assert figures["distance_m"] == distance_m("ode", "nao-webots") != distance_m("ode", "nao")
    assert f"walks {figures['distance_m']:.3f} m (mock)" in run("replay", "default", *SHORT)


def test_without_ode_it_walks_in_mujoco(project, monkeypatch, gait_opt_command):
    (project / "sitecustomize.py").write_text("import sys\nsys.modules['panda3d'] = None\n")
    monkeypatch.setenv("PYTHONPATH", str(project), prepend=os.pathsep if "PYTHONPATH" in os.environ else None)
    done = gait_opt_command("evaluate", "default", *SHORT)
    assert "on MuJoCo" in done.stderr
    assert f"{distance_m('mujoco', 'nao-webots'):.3f} m in 1 s (mock)" in done.stdout


def test_a_run_notes_that_the_mock_has_changed_its_engine():
    pytest.importorskip("panda3d")
    without_ode = {name: version for name, version in installed_versions().items() if name != "panda3d"}
    assert changes_since(without_ode, "mock") == "the mock on MuJoCo (now ODE)"
    assert changes_since(without_ode, "mujoco") == changes_since(installed_versions(), "mock") == ""


def test_the_paper_s_project_searches_by_its_supervisor_is_reopened_and_replays(
    tmp_path, monkeypatch, gait_opt_command
):
    monkeypatch.chdir(tmp_path)
    init("paper", Path("paper"))
    world = Path("paper/webots_world/optimize.wbt")
    brief = '"--population=6" "--generations=2" "--set=problem.walk_s=0.2"'
    brief += (
        ' "--set=bounds={k3: [0.2, 0.3], k5: [0.5, 0.6], k7: [0.2, 0.3], k10: [0, 0.5], k11: [0.1, 0.2]}"'
    )
    world.write_text(world.read_text().replace("controllerArgs [", f"controllerArgs [ {brief}"))

    closed = gait_opt_command("mock", world, "--seconds=10")  # An episode has 1.2 s at most.
    [folder] = map(RunFolder.open, Path("paper/runs").iterdir())
    assert (closed.returncode, len(folder.history()), folder.finished()) == (0, 1, False)
    assert "mock label: The supervisor scores every gait, in the mock" in closed.stdout

    reopened = gait_opt_command("mock", world)
    assert reopened.returncode == 0 and "generation 0/2" not in reopened.stdout and folder.finished()
    assert folder.config().simulator == folder.best().config.simulator == "mock"
    assert "Webots ·" not in (folder.path / "report.html").read_text("utf-8")
    [found] = re.findall(r"walks (\S+) m in 0.2 s \(mock\)", reopened.stdout)
    assert f"walked {found} m (mock)" in gait_opt_command("mock", world.with_name("replay.wbt")).stdout


def test_a_run_that_webots_began_is_not_continued(project, gait_opt_command):
    old = shutil.copytree(Path(__file__).parents[2] / "format_1/webots_project", project / "old")
    [began] = (old / "runs").iterdir()
    before, world = (began / "checkpoint.jsonl").read_bytes(), old / "webots_world/optimize.wbt"
    arguments = " ".join(map(json.dumps, (old / "arguments.txt").read_text().split()))
    world.write_text(re.sub(r"(controllerArgs \[[^]]*)", rf"\1 {arguments}", world.read_text()))
    assert gait_opt_command("mock", world, "--seconds=1").returncode == 0
    [new] = set((old / "runs").iterdir()) - {began}
    assert RunFolder.open(new).config().simulator == "mock"
    assert (began / "checkpoint.jsonl").read_bytes() == before


def test_the_search_for_webots_does_not_find_it(monkeypatch):
    for name, value in MockInstallation().controller_environment().items():
        monkeypatch.setenv(name, value)
    for home in (LIBRARY, *LIBRARY.parents[:3]):
        monkeypatch.setenv("WEBOTS_HOME", str(home))
        with pytest.raises(GaitOptError, match="Webots was not found"):
            find_webots()


def test_what_it_cannot_do_is_refused():
    with pytest.raises(InputError, match="draws nothing"):
        run("replay", "default", *SHORT, "--video=walk.mp4")
    with pytest.raises(InputError, match="--seconds must be above 0"):
        run("mock", "any.wbt", "--seconds=nan")
