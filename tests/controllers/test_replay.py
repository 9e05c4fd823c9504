import os
import subprocess
from pathlib import Path

import pytest
import yaml

import gait_opt
from gait_opt import Gait
from gait_opt.evaluation.gait_file import read_gait
from gait_opt.shipped import EXAMPLE_GAIT, SHIPPED
from gait_opt.simulators.world import World
from gait_opt.webots.mock.world_file import read_world
from tests.mock_webots.install import WINDOWS, bare_python, eventually, lend_our_packages
from tests.mock_webots.reference import distance_in_ode

pytestmark = pytest.mark.webots


def write_short_gait(path, walk_s):
    path.parent.mkdir(parents=True, exist_ok=True)
    parameters = dict(read_gait(EXAMPLE_GAIT).parameters)
    path.write_text(yaml.dump({"parameters": parameters, "config": {"problem": {"walk_s": walk_s}}}))
    return path


def test_without_a_run_the_example_gait_walks_as_far_as_in_ode(webots, open_world):
    result = open_world("replay")
    distance = distance_in_ode(EXAMPLE_GAIT)
    assert distance > 2
    assert (result.stdout, result.stderr) == (
        f"The example gait, since no run has found one: walked {distance:.3f} m\n",
        "",
    )
    assert [event["mode"] for event in webots.events("mode")] == ["realtime", "pause"]


def test_the_newest_run_is_the_default_and_an_argument_overrides_it(project, open_world):
    newest, older = (write_short_gait(project / f"runs/{name}/best.yaml", 0.6) for name in "ab")
    os.utime(older, (0, 0))
    result = open_world("replay", headless=True)
    assert (result.returncode, result.stdout) == (
        0,
        f"{Path('runs/a/best.yaml')}: walked {distance_in_ode(newest):.3f} m\n",
    )
    assert open_world("replay", "runs/b", headless=True).stdout.startswith(f"{Path('runs/b')}: walked")


def test_the_runs_from_where_init_was_run_count_too_unless_they_are_another_robot_s(project, open_world):
    os.utime(write_short_gait(project / "runs/own/best.yaml", 0.2), (0, 0))
    os.utime(first := write_short_gait(Path("runs/first/best.yaml"), 0.6), (1, 1))
    Gait(gait_opt.load_gait(first).prepared(settings={"robot": "biped"})).save("runs/biped/best.yaml")
    result = open_world("replay", headless=True)
    assert result.stdout == f"{'..' / first}: walked {distance_in_ode(first):.3f} m\n"


def test_a_run_that_cannot_be_opened_is_passed_over_with_a_warning(project, open_world):
    os.utime(write_short_gait(project / "runs/older/best.yaml", 0.2), (0, 0))
    (project / "runs/own_family").mkdir()
    (project / "runs/own_family/best.yaml").write_text("parameters: {period: 1}\nconfig: {gait: march}\n")
    result = open_world("replay", headless=True)
    assert result.stdout.startswith(f"{Path('runs/older/best.yaml')}: walked") and "march" in result.stderr


def test_a_world_that_was_saved_after_the_robot_moved_is_not_walked(open_world):
    result = open_world("replay", headless=True, edits=[("translation 0 0", "translation 0.4 0")])
    assert (result.returncode, result.stdout) == (1, "") and "Was the world saved" in result.stderr


def test_a_webots_that_closes_during_a_reset_is_no_fault_of_the_world(webots, project, open_world):
    webots.inject("play")
    webots.inject("close_in_reset", episode=2)
    result = open_world("replay", write_short_gait(project / "gait.yaml", 0.2))
    assert (result.returncode, result.stderr) == (0, "") and webots.events("close_in_reset")


def test_a_headless_webots_ends_though_it_ignores_a_robot_that_is_no_supervisor(webots, open_world):
    result = open_world("replay", headless=True, edits=[("supervisor TRUE", "supervisor FALSE")])
    assert result.returncode != 0 and "`supervisor` field to TRUE" in result.stderr
    eventually(lambda: not webots.processes())  # The controller outlives the Webots that it has ended.


@pytest.mark.parametrize(("world", "headless"), [("optimize", True), ("replay", True), ("drive", False)])
def test_a_python_without_gait_opt_gives_the_fix_and_stops_webots(
    webots, project, open_world, tmp_path, monkeypatch, world, headless
):
    if WINDOWS and not headless and not subprocess.getoutput("powershell -NoProfile echo 1").startswith("1"):
        pytest.skip("Wine has no PowerShell, which tells whether Webots has a window")
    python = bare_python(tmp_path / "bare")
    monkeypatch.delenv("PYTHONPATH", raising=False)
    for settings in project.glob("controllers/*/runtime.ini"):
        settings.write_text(f"[python]\nCOMMAND = {python}\n")
    result = open_world(world, headless=headless)
    assert result.returncode == headless and "Traceback" not in result.stderr
    said = result.stderr if headless else webots.events("paused")[-1]["caption"]
    assert str(tmp_path / "bare") in said and "gait-opt init" in said


def test_a_clone_s_world_goes_from_webots_own_python_to_the_clone_s_venv(
    project, open_world, tmp_path, monkeypatch
):
    for settings in project.glob("controllers/*/runtime.ini"):
        settings.unlink()
    monkeypatch.setenv("PATH", str(bare_python(tmp_path / "system").parent), prepend=os.pathsep)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    gait, in_the_clone = write_short_gait(project / "runs/a/best.yaml", 0.6), bare_python(project / ".venv")

    unfit = open_world("replay", headless=True)
    assert unfit.returncode == 1 and unfit.stderr.count(f"Webots started {in_the_clone}") == 1

    lend_our_packages(project / ".venv")
    result = open_world("replay", headless=True)
    assert result.returncode == 0 and result.stdout.endswith(f"walked {distance_in_ode(gait):.3f} m\n")


def test_the_first_release_s_project_replays_and_is_told_how_to_add_the_sensors(released_project, open_world):
    result = open_world("replay", headless=True)
    [gait] = released_project.glob("runs/*/best.yaml")
    assert result.returncode == 0 and result.stdout.endswith(f"walked {distance_in_ode(gait):.3f} m\n")

    steerable = released_project / "steer.yaml"
    Gait(gait_opt.load_gait("steer").prepared(settings={"problem.walk_s": 0.6})).save(steerable)
    refused = open_world("replay", steerable, headless=True)
    assert refused.returncode == 1 and "add this line" in refused.stderr
    mend = [("supervisor TRUE", "supervisor TRUE " + refused.stderr.splitlines()[-1])]
    mended = open_world("replay", steerable, headless=True, edits=mend)
    assert mended.stdout.endswith(f"walked {distance_in_ode(steerable):.3f} m\n")


@pytest.mark.parametrize("name", ["optimize", "replay", "drive"])
def test_the_worlds_have_our_physics_and_follow_the_robot(name):
    nodes = {node.kind: node.fields for node in read_world(SHIPPED / f"webots_world/{name}.wbt")}
    plain, contact = World(), nodes["ContactProperties"]
    assert nodes["WorldInfo"]["basicTimeStep"] == [plain.step_s * 1000]
    assert (contact["coulombFriction"], contact["bounce"]) == ([plain.friction], [plain.bounce])
    assert nodes["Viewpoint"]["follow"] == nodes["Robot" if name == "optimize" else "Nao"]["name"]
