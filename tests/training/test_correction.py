"""A corrected gait: its network in the law, its file and its exports."""

from functools import cache
from importlib.resources import files

import numpy as np
import pytest

from gait_opt import Gait, InputError, load_gait
from gait_opt.api.starting import start_gait
from gait_opt.config.loading import change_config, load_config
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.gaits.correction import MOST_INPUT, layer_sizes
from gait_opt.gaits.episode import commands_of
from gait_opt.robots.kinematics import knees_apart, soles_apart
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from gait_opt.simulators.mujoco.whole import shapes_apart
from gait_opt.training.network import Network
from gait_opt.training.practice import practise
from gait_opt.training.rewards import experience_of, legs_apart
from tests.export.walkers import Bench, c_walker, python_walker

pytestmark = pytest.mark.filterwarnings("ignore:.*have no gains")


@cache
def corrected(gain):
    """The start values with a random correction, whose outputs are about `gain`; and its network."""
    start = load_gait("humanoid").content
    config = change_config(start.config, {"simulator": "mujoco", "search.population": 6})
    network = Network.random(layer_sizes(config.family.correctable), np.random.default_rng(2), gain)
    network.layers[-1][-1] = gain / 2
    layers = [layer.astype(float).tolist() for layer in network.layers]
    return GaitSpec.from_array(config, start.array(), layers), network


def walked(gait, *plan):
    setup = gait.setup
    controller = setup.controller(np.tile(gait.array(), (2, 1)), commands_of(plan, setup.period_s))
    return MujocoSimulator(1).play(controller, [setup.plain_world] * 2)


def test_a_correction_of_zeros_changes_nothing_and_another_changes_only_the_steps():
    plan = (1, (0, 0, 0)), (2, (0.4, 0, 0))
    alone = walked(corrected(0)[0].model_copy(update={"correction": None}), *plan).targets
    assert np.array_equal(walked(corrected(0)[0], *plan).targets, alone)
    other = walked(corrected(0.1)[0], *plan).targets
    assert np.array_equal(other[:, :200], alone[:, :200]) and np.abs(other - alone).max() > 0.02


def test_a_corrected_gait_is_as_symmetric_as_its_law():
    left, right = (walked(corrected(0.1)[0], (9, (0.3, 0.4 * side, 0))) for side in (1, -1))
    assert not (left.fell.any() or right.fell.any())
    steady = [one.poses[0, -1, :2] - one.poses[0, 400, :2] for one in (left, right)]
    assert steady[0] == pytest.approx(steady[1] * (1, -1), abs=0.15)


def test_the_law_s_network_is_the_one_that_learns():
    gait, network = corrected(0.1)
    dither = np.full(network.sizes[-1], 0.2, np.float32)
    practice = practise(MujocoSimulator(1), gait.setup.for_search(3), gait.array(), dither, 1, 0.3)
    found = experience_of(practice, 0.5)
    assert found.acted.mean() > 0.5 and np.abs(found.inputs).max() <= MOST_INPUT
    means = network.activations(found.inputs)[-1]
    assert (found.actions - means)[found.acted & found.alive].std() == pytest.approx(0.2, rel=0.03)
    assert practice.notes["outputs"][found.acted] == pytest.approx(means[found.acted], abs=1e-4)


def test_a_robot_that_wastes_power_is_still_rewarded_for_staying_upright():
    gait = corrected(0)[0]
    practice = practise(MujocoSimulator(1), gait.setup.for_search(3), gait.array(), np.zeros(16, "f"), 1, 0.3)
    practice.recording.torques[:] = 2000  # whatever it does, as with a servo that is heavily damped
    found, calm = experience_of(practice, 0.5), [not world.pushes for world in practice.worlds]
    assert (found.rewards[calm, :-1][found.alive[calm, 1:]] > 0).mean() > 0.9


def test_a_joint_that_is_forced_past_its_range_costs_reward():
    gait = corrected(0)[0]
    practice = practise(MujocoSimulator(1), gait.setup.for_search(3), gait.array(), np.zeros(16, "f"), 1, 0)
    robot, rewards = gait.setup.robot, []
    arm = robot.joints.index("left_shoulder_pitch")
    for past in (-0.1, 0, 0.1):
        practice.recording.angles[..., arm] = robot.motors("upper")[arm] + past
        rewards.append(experience_of(practice, 0.5).rewards.mean())
    assert rewards[0] == pytest.approx(rewards[1]) and rewards[2] < rewards[1] - 0.2


@pytest.mark.parametrize(("pace", "keeps_it"), [(0.3, True), (1.2, False)])
def test_a_sprint_that_is_far_too_slow_does_not_keep_the_pace(pace, keeps_it):
    gait = corrected(0)[0]
    x = gait.config.in_order(gait.parameters | {"top_speed": pace})
    practice = practise(MujocoSimulator(1), gait.setup.for_search(5), x, np.zeros(16, np.float32), 2, 0)
    assert set(practice.kept_pace[practice.sprinted].tolist()) == {keeps_it}


def test_the_gaps_between_the_legs_are_those_of_the_model_s_shapes():
    robot = corrected(0)[0].setup.robot
    hips_m, straight = 2 * robot.origins["left_knee"][1], np.zeros((1, len(robot.links)))
    assert knees_apart(robot, straight) == pytest.approx(hips_m)
    assert soles_apart(robot, straight) == pytest.approx(hips_m - robot.soles[0].size[1])
    assert 0 < shapes_apart(robot, ["left_knee", "right_knee"]) < hips_m - 0.05
    crossed, left = straight.copy(), robot.joints.index("left_hip_roll")
    crossed[0, left] = -hips_m / robot.leg_length
    assert soles_apart(robot, crossed) < -0.05
    crossed[0, robot.joints.index("left_hip_pitch")] = -0.6  # That foot is now far ahead of the other.
    assert soles_apart(robot, crossed) > 0.05


def test_a_foot_that_is_wider_than_its_sole_needs_room_for_all_of_it(tmp_path):
    sole = '<geom type="box" pos="0.032 0 -0.048" size="0.108 0.04 0.016" mass="0.75" />'
    example = (files("gait_opt") / "example_humanoid.xml").read_text()
    (model := tmp_path / "wide.xml").write_text(example.replace(sole, sole + '<geom size="0.05" mass="0" />'))
    robot = start_gait(load_config("humanoid", [f"robot={model}"])).setup.robot
    hips_m, straight = 2 * robot.origins["left_knee"][1], np.zeros((1, len(robot.links)))
    assert robot.soles[0].size[1] == pytest.approx(0.08)
    assert legs_apart(robot, straight) == pytest.approx(hips_m - 0.1, abs=1e-4)


def test_its_file_keeps_its_weights_and_refuses_damaged_ones(tmp_path):
    gait = corrected(0.1)[0]
    Gait(gait.stamped(1)).save(path := tmp_path / "gait.yaml")
    assert load_gait(path).content.correction == gait.correction
    assert load_gait(path).replace(lift=0.1).content.correction == gait.correction
    assert gait.digest()[0] not in (corrected(0)[0].digest()[0], load_gait("humanoid").content.digest()[0])
    path.write_text(path.read_text().replace("correction: [[[", "correction: [[[0.5, "))
    with pytest.raises(InputError, match="not the weights of a pendulum gait"):
        load_gait(path)


def test_its_exports_walk_alike_in_python_and_in_c(tmp_path):
    gait = Gait(Gait(corrected(0.1)[0]).prepared())
    python, c = (
        Bench(gait.content, make(gait, tmp_path)).run(2.5, (0.5, 0, 0)) for make in (python_walker, c_walker)
    )
    np.testing.assert_allclose(c, python, atol=0.003)
    text = (tmp_path / "walker.py").read_text()
    assert text.index("'weights_1'") > text.rindex("\ndef ")
    plain = Bench(gait.content, python_walker(load_gait("humanoid"), tmp_path)).run(2.5, (0.5, 0, 0))
    assert np.abs(plain - python).max() > 0.02
