"""The shipped steerable gaits, commanded in m/s and rad/s."""

import numpy as np
import pytest
import yaml

import gait_opt
from gait_opt.config.loading import load_config
from gait_opt.evaluation.examination import Examination, assess, examine
from gait_opt.evaluation.setup import resolve
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import RunFolder
from gait_opt.shipped import EXAMPLE_GAITS
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from gait_opt.simulators.simulator import open_simulator

MUJOCO = MujocoSimulator(1)
SHORT = {"problem.walk_s": 6}


@pytest.mark.parametrize(
    ("name", "simulator"), [("steer", "mujoco"), ("steer-hardware", "mujoco"), ("steer", "ode")]
)
def test_a_forward_and_turn_command_walks_a_circle_of_their_ratio(name, simulator):
    if simulator == "ode":
        pytest.importorskip("panda3d")
    gait = gait_opt.load_gait(name).prepared(command=(0.3, 0, 0.6), settings={"problem.walk_s": 8})
    with open_simulator(simulator, 1) as opened:
        played = assess(opened, gait)
    x, y = played.recording.poses[0, 150:, :2].T
    (a, b, c), *_ = np.linalg.lstsq(np.column_stack([2 * x, 2 * y, np.ones(len(x))]), x * x + y * y)
    assert np.sqrt(c + a * a + b * b) == pytest.approx(0.5, rel=0.15) and b > 0
    assert played.steady_speeds["turn_rad_s"] == pytest.approx(0.6, rel=0.1)


def test_a_gait_that_falls_at_full_speed_is_slowed_until_it_is_sure_and_a_steady_one_is_not():
    steady = gait_opt.load_gait("steer").changed({"problem.walk_s": 3, "robustness.pushes": 0})
    assert examine(MUJOCO, steady).gait.command == steady.command
    rash = steady.with_parameters(steady.parameters | {"ankle_at_speed": -0.3})  # It tips forward at speed.
    careful = examine(MUJOCO, rash, 20)
    at_full_speed = Examination(MUJOCO, "mujoco", rash, 20)
    assert at_full_speed.trials.upright_share < 0.8 <= careful.trials.upright_share
    assert 0.5 < careful.gait.command[0] == careful.gait.normalized((9, 0, 0))[0] < 1


def test_a_command_beyond_the_range_is_clipped_with_a_note():
    gait = gait_opt.load_gait("steer")
    with pytest.warns(UserWarning, match="clipped to"):
        assert gait.prepared(command="9,0,0").command == gait.prepared().command


def test_a_typed_gait_is_calibrated_when_it_is_first_played(tmp_path):
    shipped = yaml.safe_load(EXAMPLE_GAITS["steer"].read_text())
    typed = {"parameters": shipped["parameters"], "config": {"gait": "steerable"}}
    (tmp_path / "gait.yaml").write_text(yaml.dump(typed))
    figures = gait_opt.load_gait(tmp_path / "gait.yaml").evaluate(trials=4, workers=1, settings=SHORT)
    assert figures.steering.top_speeds.forward_m_s == pytest.approx(
        figures.steady_speeds.forward_m_s, rel=0.03
    )
    assert figures.steering.worst_error < 0.15 and figures.steering.stop_s < 2
    assert figures.steering.push_n == [0, 5, 10, 15, 20] and figures.steering.upright_share[0] == 1


def test_a_calibration_that_does_not_rise_is_refused(tmp_path):
    gait = yaml.safe_load(EXAMPLE_GAITS["steer"].read_text())
    gait["calibration"]["left_m_s"].reverse()
    (tmp_path / "gait.yaml").write_text(yaml.dump(gait))
    with pytest.raises(gait_opt.InputError, match=r"calibration\.left_m_s: the speeds must rise"):
        gait_opt.load_gait(tmp_path / "gait.yaml")


@pytest.mark.parametrize("period_s", [0.01, 0.025])
def test_a_stride_takes_the_same_time_at_another_control_period(period_s):
    def stride_s(**settings):
        gait = gait_opt.load_gait("steer").prepared(settings=SHORT | {"physics.step_s": 0.005} | settings)
        played = assess(MUJOCO, gait)
        hip = played.recording.angles[0, :, list(gait.setup.robot.roles).index("left_hip_pitch")]
        times = np.arange(len(hip)) * gait.config.control.period_s
        hip, times = hip[times > 3] - hip[times > 3].mean(), times[times > 3]
        assert not played.fell and played.distance_m > 3.5
        return np.diff(times[1:][(hip[:-1] < 0) & (hip[1:] >= 0)]).mean()

    assert stride_s(**{"control.period_s": period_s}) == pytest.approx(stride_s(), rel=0.02)


@pytest.mark.parametrize(("period_s", "step_s"), [(0.02, 0.01), (0.025, 0.005), (0.032, 0.004)])
def test_the_physics_step_is_shortened_to_divide_the_period(period_s, step_s):
    assert resolve(load_config("steer", [f"control.period_s={period_s}"])).step_s == step_s


@pytest.mark.parametrize("algorithm", ["corco", "cma-es"])
def test_a_short_search_gives_one_calibrated_gait_on_any_number_of_workers(tmp_path, algorithm):
    search = f"search={{algorithm: {algorithm}, population: 6, generations: 2, selection_trials: 0}}"
    config = load_config("steer", [search, "problem.walk_s=1.5", "constraints.min_sole_gap_m=null"])
    with open_simulator("mujoco", 2) as two:
        winners = [
            run_search(RunFolder.create(tmp_path / name, config), simulator)
            for name, simulator in (("one", MUJOCO), ("two", two))
        ]
    assert winners[0] == winners[1]
    assert min(winners[0].calibration.top_speeds().values()) > 0.05


def test_a_gait_that_cannot_walk_slowly_says_that_it_only_stands():
    with pytest.warns(UserWarning, match="no speed ahead, and only stands"):
        gait = gait_opt.load_gait("steer").prepared(settings={"ankle_pitch_gain": -2})
    assert gait.command == (0, 0, 0)
