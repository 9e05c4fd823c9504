import math
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

import gait_opt
from gait_opt.cli.main import app
from gait_opt.config.schema import ConstraintKeys
from gait_opt.evaluation.gait_file import read_gait
from gait_opt.search.run_folder import RunFolder
from gait_opt.shipped import EXAMPLE_GAIT
from gait_opt.webots.mock import opening

pytestmark = pytest.mark.webots

# Short walks near the example gait, in two worlds that differ in all that Webots can vary.
SMALL_SEARCH = [
    "--robot=nao-webots",
    "--population=4",
    "--generations=2",
    "--set=search.finish_share=0",
    "--set=problem.walk_s=0.2",
    *(f"--set=constraints.{limit}=null" for limit in ConstraintKeys.model_fields),
    "--set=search.selection_trials=2",
    "--set=robustness.worlds=2",
    "--set=robustness.torso_mass_scale=[1,1]",
    "--set=robustness.torso_shift_m=0",
    f"--start-from={EXAMPLE_GAIT}",
]


def untimed_history(folder):
    return [vars(replace(row, seconds=0)) for row in folder.history()]


def test_a_search_that_is_closed_and_reopened_ends_as_the_command_line_s_does_in_ode(
    webots, project, open_world, monkeypatch
):
    monkeypatch.setattr("gait_opt.report.run_report.write_report", lambda *_: None)  # of the run in ODE
    options = ["--simulator=ode", "--workers=1", f"--out={project / 'ode'}"]
    assert CliRunner().invoke(app, ["optimize", "default", *SMALL_SEARCH, *options]).exit_code == 0
    in_ode = RunFolder.open(project / "ode")

    webots.inject("close", episode=in_ode.history()[1].episodes)  # That is in the second generation.
    closed = open_world("optimize", *SMALL_SEARCH)
    [folder] = map(RunFolder.open, (project / "runs").iterdir())
    assert (closed.returncode, closed.stderr, len(folder.history())) == (0, "", 1)

    reopened = open_world("optimize", *SMALL_SEARCH)
    assert [folder.path] == list((project / "runs").iterdir())
    assert "generation 0/2" not in reopened.stdout
    np.testing.assert_equal(untimed_history(folder), untimed_history(in_ode))
    winner, expected = read_gait(folder.path), read_gait(in_ode.path)
    assert (winner.parameters, winner.results) == (expected.parameters, expected.results)
    assert winner.config.simulator == "webots" and (folder.path / "report.html").exists()

    captions = [reset["caption"] for reset in webots.events("reset")]
    assert any(
        "The supervisor scores every gait, in Webots" in caption and "generation 1/2" in caption
        for caption in captions
    )
    assert [event["mode"] for event in webots.events("mode")] == ["fast", "fast", "realtime", "pause"]
    assert f"walked {expected.results.distance_m:.3f} m" in webots.events("paused")[-1]["caption"]

    headless = open_world("optimize", *SMALL_SEARCH, f"--out={folder.path}", headless=True)
    assert headless.returncode == 0 and f"walks {expected.results.distance_m:.3f} m" in headless.stdout
    assert len(webots.events("reset")) == len(captions) + 2  # One checks the world, and one plays the winner.

    other = open_world("optimize", *SMALL_SEARCH, "--seed=2", f"--out={folder.path}", headless=True)
    assert other.returncode == 2 and "was run with seed 1, not 2" in other.stderr


def test_assisted_mujoco_searches_and_webots_chooses_also_after_it_was_closed(webots, project, open_world):
    arguments = [*SMALL_SEARCH, "--workers=1"]
    webots.inject("close", episode=4)  # One reset checks the world, and two at most show a gait.
    closed = open_world("optimize", *arguments, assisted=True)
    [folder] = map(RunFolder.open, (project / "runs").iterdir())
    searched = folder.best()
    assert (closed.returncode, closed.stderr, searched.config.simulator) == (0, "", "mujoco")

    reopened = open_world("optimize", *arguments, assisted=True)
    unbeaten, slow = reopened.stderr.splitlines()
    assert "no gait beat" in unbeaten and "hardly moves" in slow
    assert list((project / "runs").iterdir()) == [folder.path]
    winner = folder.best()
    in_ode = gait_opt.load_gait(folder.path).evaluate(simulator="ode").distance_m
    assert winner.results.distance_m == pytest.approx(in_ode) != searched.results.distance_m
    assert (folder.config().simulator, winner.config.simulator) == ("mujoco", "webots")
    assert (folder.path / "report.html").exists()
    captions = " ".join(label["caption"] for label in webots.events("label"))
    for words in ("mujoco, searches", "Webots measures the finalists", f"walked {in_ode:.3f} m"):
        assert words in captions

    # Opened under the mock, the same world leaves the winner that Webots chose.
    assert opening.open_world(project / "webots_world/edited.wbt", math.inf) == 0 and folder.best() == winner


def test_a_search_that_the_first_release_began_in_its_project_goes_on(webots, released_project, open_world):
    [run] = (released_project / "runs").iterdir()
    result = open_world("optimize", *(released_project / "arguments.txt").read_text().split(), headless=True)
    assert (result.returncode, list((released_project / "runs").iterdir())) == (0, [run])
    assert "generation 0/2" not in result.stdout and RunFolder.open(run).finished()


@pytest.mark.parametrize(
    ("argument", "words"), [("--seed 2", "No such option"), ("--workers=2", "in a terminal")]
)
def test_wrong_arguments_end_a_headless_webots_with_status_2(open_world, project, argument, words):
    result = open_world("optimize", argument, headless=True)
    assert result.returncode == 2 and words in result.stderr and "Traceback" not in result.stderr
    assert not (project / "runs").exists()


def test_a_world_with_another_physics_step_is_paused_with_the_fix_on_screen(webots, open_world, project):
    open_world("optimize", "--set=physics.step_s=0.02")
    assert "WorldInfo.basicTimeStep" in webots.events("paused")[-1]["caption"]
    assert not (project / "runs").exists()


def test_a_world_searches_and_replays_the_family_that_its_arguments_name(project, open_world):
    shutil.copy(Path(__file__).parents[2] / "examples/own_family.py", project)
    own = "--family=own_family.py:MARCH"
    searched = open_world("optimize", own, *SMALL_SEARCH[:-1], headless=True)
    assert "ankle roll swing" in searched.stdout, searched.stderr
    assert "best.yaml: walked" in open_world("replay", own, headless=True).stdout
