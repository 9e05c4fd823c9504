"""Measures of made-up motions, whose answers follow from their geometry."""

import numpy as np
import pytest

from gait_opt.measures.built_in import MEASURES, Walks, excess
from gait_opt.simulators.world import Terrain, World
from tests.episodes import JOINTS, blank

ON_THE_FLOOR = 0.3338


def glide(height, world=None):
    """The zero pose, carried 1 m forward and 0.2 m to the right in 2 s."""
    recording = blank(151, world)
    recording.poses[0] = (0, 0, height, 1, 0, 0, 0)
    recording.poses[0, 50:, :2] = np.linspace((0, 0), (1, -0.2), 101)
    return recording


def measured(recording):
    return {name: measure.of(Walks(recording, 150))[0] for name, measure in MEASURES.items()}


def test_skating():
    figures = measured(glide(ON_THE_FLOOR))
    assert [figures[name] for name in ("speed_m_s", "drift_m", "foot_slip", "foot_lift_m")] == pytest.approx(
        [0.5, 0.2, 1, 0]
    )


def test_feet_in_the_air_do_not_slip():
    figures = measured(glide(0.3339 + 0.012))
    assert (figures["foot_lift_m"], figures["foot_slip"]) == pytest.approx((0.012, 0))


def test_lift_is_that_of_the_lower_foot():
    recording = glide(ON_THE_FLOOR)
    for joint, angle in (("LHipPitch", -0.5), ("LKneePitch", 1), ("LAnklePitch", -0.5)):
        recording.angles[..., JOINTS.index(joint)] = angle
    figures = measured(recording)
    assert (figures["foot_lift_m"], figures["foot_slip"]) == pytest.approx((0, 0.5))


def test_torque_and_cost_of_transport():
    recording, arm = glide(ON_THE_FLOOR), JOINTS.index("LShoulderPitch")
    recording.angles[0, 50:, arm] = np.linspace(0, 2, 101)
    recording.torques[0, :, arm] = -2
    recording.torques[0, :, 0] = 3
    recording.torques[0, 10, 0] = 9  # in the lead-in
    figures = measured(recording)
    assert figures["peak_torque_nm"] == 3
    assert figures["peak_torque_ratio"] == pytest.approx(2 / 1.329)
    assert figures["cost_of_transport"] == pytest.approx(4 / (5.305 * 9.81), rel=1e-3)


class Platform(Terrain):
    """Ground that is 0.4 m higher from 0.5 m ahead."""

    def height(self, x, y):
        return 0.4 * (x > 0.5)


def test_feet_are_measured_from_the_ground_under_them():
    recording = glide(0.3339 + 0.4 + 0.012, World(terrain=Platform()))
    recording.poses[0, :, 0] += 1
    assert measured(recording)["foot_lift_m"] == pytest.approx(0.012)


def test_a_torso_has_fallen_when_it_is_too_near_the_ground_under_it():
    level, raised = glide(0.5), glide(0.5, World(terrain=Platform()))
    for recording in (level, raised):
        recording.poses[0, 0, 2] = 0.5
        recording.judge(np.array([0]), 1, 151)
    assert (level.fell[0], raised.fell[0], raised.ends[0]) == (False, True, 101)


@pytest.mark.parametrize(
    ("key", "limit", "met"),
    [
        ("min_speed_m_s", 0, True),
        ("min_speed_m_s", -1, True),
        ("min_speed_m_s", 0.6, False),
        ("max_speed_m_s", -1, False),
        ("max_drift_m", 0, False),
        ("max_drift_m", 0.3, True),
    ],
)
def test_a_limit_may_be_zero_or_below(key, limit, met):
    [past] = excess(Walks(glide(ON_THE_FLOOR), 150), MEASURES[key[4:]], key, limit)
    assert (past < 0) == met and abs(past) < 1
