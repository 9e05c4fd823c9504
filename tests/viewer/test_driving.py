from dataclasses import replace

import glfw
import numpy as np
import pytest

from gait_opt import InputError, load_gait
from gait_opt.api import watching
from gait_opt.simulators.simulator import open_simulator
from gait_opt.simulators.world import Push
from gait_opt.viewer.keys import DrivenRobot


def hold(drive, seconds, *keys):
    """Returns how far the robot went ahead and left (m), and turned (rad), as seen from its start."""
    before = np.array([*drive.pose[:2], drive.yaw])
    for key in keys:
        drive.press(key)
    for _ in range(round(50 * seconds)):
        drive.step()
    for key in keys:
        drive.release(key)
    return np.array([*drive.pose[:2], drive.yaw]) - before


@pytest.fixture
def drive():
    return DrivenRobot(load_gait("steer").prepared())


@pytest.mark.parametrize("simulator", ["mujoco", "ode"])
def test_a_drive_is_the_episode_that_the_simulator_plays(simulator):
    if simulator == "ode":
        pytest.importorskip("panda3d")
    gait = load_gait("steer").prepared(simulator, settings={"problem.walk_s": 1})
    drive = DrivenRobot(gait)
    hold(drive, 0.5, glfw.KEY_LEFT, glfw.KEY_P)
    drive.press(glfw.KEY_R)
    hold(drive, 1.5, glfw.KEY_UP)
    hold(drive, 0.5, glfw.KEY_UP, glfw.KEY_P)
    world = replace(gait.setup.plain_world, pushes=tuple(drive.pushes))
    with open_simulator(simulator, 1) as opened:
        pushed, plain = opened.play(gait.controller()[[0, 0]], [world, replace(world, pushes=())]).poses[
            :, -1
        ]
    np.testing.assert_allclose(drive.pose, pushed, atol=1e-6)
    assert np.abs(pushed - plain).max() > 1e-3


@pytest.mark.parametrize(
    ("key", "axis", "sign"),
    [("UP", 0, 1), ("DOWN", 0, -1), ("A", 1, 1), ("D", 1, -1), ("LEFT", 2, 1), ("RIGHT", 2, -1)],
)
def test_each_key_moves_the_robot_its_way(drive, key, axis, sign):
    moved = hold(drive, 2.6, getattr(glfw, f"KEY_{key}"))
    assert sign * moved[axis] > 0.15 and np.abs(moved).argmax() == axis


def test_space_stops_it_though_a_key_is_held(drive):
    hold(drive, 2, glfw.KEY_UP)
    hold(drive, 3, glfw.KEY_UP, glfw.KEY_SPACE)
    assert np.abs(hold(drive, 0.5)).max() < 0.005 and drive.status() == "standing"


def test_a_fallen_robot_waits_for_a_reset(drive):
    for _ in range(12):
        drive.pushes.append(Push(0, 10, 0))
    hold(drive, 2)
    assert "press R" in drive.status() and not hold(drive, 1, glfw.KEY_UP).any()
    hold(drive, 1, glfw.KEY_R)
    assert drive.status() == "standing"


def test_a_table_xi_gait_only_walks_ahead():
    drive = DrivenRobot(load_gait("default").prepared())
    assert np.abs(hold(drive, 1, glfw.KEY_LEFT, glfw.KEY_DOWN)).max() < 0.05
    assert hold(drive, 3, glfw.KEY_UP)[0] > 0.5 and "turn" not in drive.keys().values()


def test_webots_is_driven_in_its_own_world():
    with pytest.raises(InputError, match=r"drive\.wbt"):
        watching.drive(load_gait("steer").prepared("webots"), simulator_chosen=True)
