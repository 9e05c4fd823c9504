"""The steerable law, judged by what its targets do to the robot's geometry."""

import numpy as np
import pytest

from gait_opt.gaits.episode import STAND, commands_of
from gait_opt.robots.kinematics import sole_corners
from gait_opt.simulators.recording import start_pose
from tests.episodes import setup_of

SETUP = setup_of("steer")
CONFIG, ROBOT = SETUP.config, SETUP.robot
START = np.array([[parameter.start for parameter in CONFIG.family.parameters]], dtype=float)


def changed(**values):
    return CONFIG.in_order(CONFIG.by_name(START[0]) | values)[None]


def targets(*plan, gait=START):
    return SETUP.controller(gait, commands_of(plan, 0.02)).blind_targets()[0]


def soles(angles):
    """Shape (2, 4, 3, samples), with the torso held level."""
    return sole_corners(ROBOT, np.tile(start_pose(ROBOT), (len(angles), 1)), angles)


def test_it_stands_without_a_command_and_within_two_seconds_of_a_stop():
    slowest = changed(slowing_down=CONFIG.bounds["slowing_down"][1])
    angles = targets((3, (1, 0, 0)), (3, STAND), gait=slowest)
    assert np.ptp(angles[30:50], axis=0).max() == 0 < np.ptp(angles[100:200], axis=0).max()
    np.testing.assert_allclose(angles[300:], np.tile(angles[49], (51, 1)), atol=1e-4)


def test_a_command_that_jumps_moves_no_target_faster_than_steady_walking_does():
    steady = np.abs(np.diff(targets((5, (1, 0, 0)))[150:], axis=0)).max()
    jumping = targets((2, (1, 0, 0)), (2, (-1, 0, 0)), (1, (0, 1, 0)), (1, (0, -1, 0)), (1, STAND))
    assert np.abs(np.diff(jumping[50:], axis=0)).max() < 1.3 * steady


@pytest.mark.parametrize(
    ("command", "axis", "sign"), [((1, 0, 0), 0, 1), ((-1, 0, 0), 0, -1), ((0, 1, 0), 1, 1)]
)
def test_the_lower_foot_pushes_the_floor_against_the_command(command, axis, sign):
    middles = soles(targets((5, command))[150:]).mean(axis=1)
    lower = middles[:, 2].argmin(axis=0)[1:]
    moves = np.diff(middles[:, axis], axis=1)[lower, np.arange(len(lower))]
    assert -sign * moves.sum() > 0.1


def test_slanted_hips_share_one_angle_and_turn_the_soles_without_pitching_them():
    level = changed(
        lean=0, ankle=0, lift=0, toe_lift=0, hip_sway=0, ankle_sway=0, width=0, turn_width=0, turn_step=0.05
    )
    angles = targets((3, (0, 0, 1)), gait=level)
    left, right = (ROBOT.joints.index(f"{side}HipYawPitch") for side in "LR")
    np.testing.assert_array_equal(angles[:, left], angles[:, right])
    along = soles(angles)[0, 0] - soles(angles)[0, 3]
    assert np.arctan2(along[1], along[0]).max() > 0.1 and np.abs(along[2]).max() < 0.002


@pytest.mark.parametrize(
    ("name", "values"), [("knee", {"lift": 1.4, "crouch": 1}), ("ankle roll", {"side_step": 0.4})]
)
def test_a_constraint_is_how_far_the_targets_pass_the_range(name, values):
    gait = changed(**values, period=2.003)
    angles = np.vstack([targets((6, command), gait=gait)[150:] for command in ((1, 0, 0), (0, 1, 0))])
    joints = [index for index, link in enumerate(ROBOT.links) if link.role.endswith(name.replace(" ", "_"))]
    past = np.abs(angles - ROBOT.within_ranges(angles))[:, joints].max()
    assert SETUP.joint_constraints(gait)[name][0] == pytest.approx(past, abs=0.02) and past > 0.05
    assert max(SETUP.joint_constraints(START).values()) < 0
