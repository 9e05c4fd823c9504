"""What an episode costs in Webots, and the pose that the supervisor makes of Webots' matrix."""

from contextlib import closing

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from gait_opt.simulators.world import Push, World
from gait_opt.webots.installation import find_webots
from gait_opt.webots.launching import WebotsSimulator
from gait_opt.webots.supervisor import _pose_of
from tests.episodes import JOINTS, script

pytestmark = pytest.mark.webots

AT_A_RESET = 7  # exchanges: the reset, its step, the pose, and two for each of the floor's fields


def test_a_period_takes_two_exchanges_no_unread_sensor_is_on_and_no_step_follows_a_fall(webots, targets):
    upright, toppling, periods = script(targets[:1]), script(targets[-1:]), len(targets[0]) - 1
    with closing(WebotsSimulator(find_webots(), 1)) as instance:
        instance.play(upright, [World()], ("angles", "torques"))
        instance.play(upright, [World()], ())
        instance.play(upright, [World(pushes=(Push(0.1, 2, 0),))], ("angles",))
        fall = instance.play(toppling, [World()], ())
        instance.play(upright, [World()], ())
    _, everything, bare, pushed, fallen = webots.events("cost")
    assert (everything["exchanges"], len(everything["sensors"])) == (AT_A_RESET + 3 * periods, 24)
    assert (bare["exchanges"], bare["steps"], bare["sensors"]) == (AT_A_RESET + 2 * periods, 2 * periods, [])
    assert pushed["exchanges"] == bare["exchanges"] + 5  # A push of 0.1 s is renewed in every step.
    assert pushed["sensors"] == sorted(f"{joint} sensor" for joint in JOINTS)
    assert fall.fell[0] and fall.ends[0] % 10 and fallen["steps"] == 2 * fall.ends[0]


def test_a_pose_has_scipy_s_quaternion_in_every_direction():
    half_turns = Rotation.from_rotvec(3.1415 * np.eye(3))
    for rotation in [*Rotation.from_rotvec(np.random.default_rng(0).normal(0, 2, (50, 3))), *half_turns]:
        matrix = np.column_stack([rotation.as_matrix(), (1, 2, 3)])
        expected = [1, 2, 3, *rotation.as_quat(canonical=True, scalar_first=True)]
        assert _pose_of(matrix.ravel().tolist()) == pytest.approx(expected, abs=1e-12)
    assert np.isnan(_pose_of([np.nan] * 16)).all()
