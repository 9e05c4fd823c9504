"""Nothing leaves that was not tried as it leaves."""

import json
import re
import runpy
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import gait_opt
from gait_opt import GaitOptError, load_gait
from gait_opt.errors import GaitOptWarning
from gait_opt.evaluation.trials import Stream, draw_trials
from gait_opt.export.controller import play_walker
from gait_opt.export.trajectory import for_a_robot, play_trajectory
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from tests.export.walkers import untried
from tests.studies.commands import words

STRIDER = Path(__file__).parents[2] / "examples" / "strider.xml"
SMALL = Path(__file__).parents[1] / "small.yaml"
SHORT = {"problem.walk_s": 2}


def refusal(gait, out, format=None, **options):
    with pytest.raises(GaitOptError, match="nothing was exported") as raised:
        gait.export(out, format, **options)
    assert not out.exists()
    return str(raised.value)


def advised(message):
    """The words of the command that ends a message, after the program's."""
    command = words(message.partition("\n")[2].partition(": ")[2])
    return command[command.index("gait_opt") + 1 :]


@pytest.mark.parametrize("format", ["csv", "motion", "controller"])
def test_a_gait_that_falls_undisturbed_is_refused(tmp_path, format):
    message = refusal(load_gait("default"), tmp_path / "out", format, settings=SHORT | {"k8": 0.6})
    assert "with nothing to disturb it" in message
    assert advised(message) == ["optimize", "default", "--set", "problem.walk_s=2"]


@pytest.mark.parametrize("format", ["c", "ros2", "naoqi", "ros"])
def test_a_real_robot_gets_no_gait_that_needs_more_than_its_rated_torque(tmp_path, format):
    message = refusal(load_gait("default"), tmp_path / "out", format)
    suits = "hardware" if format in ("c", "ros2") else "steer-hardware"
    assert "at rated torque" in message and advised(message) == ["optimize", suits]


def test_a_gait_that_falls_in_over_a_fifth_of_its_trials_is_refused_unless_forced(tmp_path):
    pushed = SHORT | {"robustness.push_n": 25}
    message = refusal(load_gait("default"), path := tmp_path / "walker.py", "controller", settings=pushed)
    [(falls, trials)] = re.findall(r"falls in (\d+) of (\d+) trials", message)
    assert int(falls) > int(trials) / 5
    with pytest.warns(GaitOptWarning, match="Do not run it"):
        load_gait("default").export(path, "controller", settings=pushed, force=True)
    assert f"# FORCED: it falls in {falls} of {trials} trials" in path.read_text()


def test_a_gait_on_another_robot_is_refused_with_a_search_for_that_robot(tmp_path):
    (model := tmp_path / "my robot.xml").write_bytes(STRIDER.read_bytes())
    command = advised(refusal(load_gait("default", robot=model), tmp_path / "a.h"))
    assert command == ["optimize", "steer", "--robot", str(model)]


def test_an_unsure_gait_of_an_unfinished_run_is_refused_with_its_resume(tmp_path):
    def stop(_generation):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        gait_opt.optimize(SMALL, out=tmp_path / "run", settings={"robustness.push_n": 60}, callback=stop)
    message = refusal(load_gait(tmp_path / "run"), tmp_path / "a.csv")
    assert advised(message) == ["resume", str(tmp_path / "run")]


def test_a_gait_with_feedback_exports_a_controller_that_says_how_it_was_tried():
    text = load_gait("steer-hardware").export()
    assert "class Walker" in text and text.startswith('# For the robot "NAO". It was tried with its guards')
    [(upright, trials)] = re.findall(r"in MuJoCo at rated torque.\n.* in (\d+) of (\d+) trials", text)
    assert int(upright) >= 0.9 * int(trials) >= 18


def test_a_recording_that_needs_its_feedback_is_refused(tmp_path):
    message = refusal(load_gait("humanoid"), tmp_path / "walk.csv", settings={"problem.walk_s": 4})
    assert "--format controller" in message


def test_a_config_with_no_trials_is_tried_undisturbed_and_its_file_says_so():
    settings = SHORT | {"robustness.worlds": 1, "robustness.push_n": 60}
    assert "tried undisturbed only" in load_gait("default").export(format="controller", settings=settings)


def test_a_gait_that_steers_is_slowed_until_it_is_sure_and_its_curves_end_there(tmp_path):
    # Its calibration is that of gentler pushes, as in a file that no digest vouches for.
    gait = load_gait("steer").content
    harder = gait.config.model_copy(
        update={"robustness": gait.config.robustness.model_copy(update={"push_n": 16.0})}
    )
    gait = gait_opt.Gait(gait.model_copy(update={"config": harder, "measured_for": None}))
    with pytest.warns(GaitOptWarning, match="is slowed from"):
        gait.export(tmp_path / "walker.py", "controller")
    top = runpy.run_path(str(tmp_path / "walker.py"))["CURVES"][0][-1][0]
    assert top < gait.content.calibration.top_speeds()["forward_m_s"]
    assert f"top speed of {top:.2f} m/s" in (tmp_path / "walker.py").read_text()


def test_a_controller_that_only_stands_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("gait_opt.export.controller.FULL_SPEED", (0.0, 0.0, 0.0))
    settings = SHORT | {"robustness.worlds": 1}
    assert "hardly advances" in refusal(
        load_gait("steer"), tmp_path / "a.py", "controller", settings=settings
    )


def test_the_trial_runs_the_guards():
    walker, simulator = untried(load_gait("default"), settings=SHORT), MujocoSimulator(1)
    tight = replace(walker, robot=walker.robot | {"fastest_target": [0.05] * len(walker.stance)})
    free, held = (play_walker(one, simulator, [walker.spec.setup.plain_world]) for one in (walker, tight))
    assert held.displacement()[0, 0] < 0.2 < 0.7 < free.displacement()[0, 0]


def test_the_compiled_law_stands_in_for_the_written_one_bit_for_bit(monkeypatch):
    walker = untried(load_gait("humanoid"), settings={"problem.walk_s": 1})
    worlds = [trial.world for trial in draw_trials(walker.spec.setup, 2, Stream.EVALUATION)]
    compiled = play_walker(walker, MujocoSimulator(1), worlds)
    monkeypatch.setattr("gait_opt.export.controller.ENTRY", "unused")
    np.testing.assert_array_equal(play_walker(walker, MujocoSimulator(1), worlds).poses, compiled.poses)
    assert not compiled.fell.any()


def test_angles_for_a_robot_are_tried_on_servos_that_lag_by_a_fortieth_of_a_second():
    class Listening(MujocoSimulator):
        def play(self, controller, worlds, channels):
            return super().play(controller, worlds, ["angles"])

    gait = load_gait("steer-hardware").prepared(command="0.2,0,0")
    trajectory = for_a_robot(MujocoSimulator(1), gait)
    reached = play_trajectory(trajectory, Listening(1), [gait.setup.plain_world]).angles[0, ::2]
    arm = gait.setup.robot.joints.index("LShoulderPitch")  # It carries no load.
    rows = trajectory.rows[:, arm]
    lag_s = np.abs(reached[: len(rows), arm] - rows).mean() / np.abs(np.diff(rows) / 0.02).mean()
    assert 0.01 < lag_s < 0.03


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:the export is slowed")
def test_a_g1_s_export_for_a_slow_bus_stays_upright_in_an_independent_program(tmp_path, shared):
    model = shared / "robots/unitree_g1/g1.xml"
    (tmp_path / "g1.yaml").write_text(json.dumps({"model": str(model), "control": {"delay_s": [0.03, 0.04]}}))
    load_gait("humanoid", robot=tmp_path / "g1.yaml").export(walker := tmp_path / "walker.py", "controller")
    referee = [sys.executable, shared / "tools/model_referee.py", model, walker, "--trials", "20"]
    done = subprocess.run([*referee, "--delay-ms", "30", "40"], capture_output=True, check=True)
    assert json.loads(done.stdout)["upright"] >= 0.9
