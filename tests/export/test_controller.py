import ast
import math
import sys

import numpy as np
import pytest

from gait_opt import InputError, load_gait
from gait_opt.gaits.law import Observation
from tests.export.walkers import python_walker

LEVEL = (0.0, 0.0, 0.0)


@pytest.fixture(scope="module", params=["default", "steer"])
def exported(request, tmp_path_factory):
    gait, folder = load_gait(request.param), tmp_path_factory.mktemp("export")
    return gait.content, folder / "walker.py", python_walker(gait, folder)


def test_it_imports_only_the_standard_library(exported):
    nodes = list(ast.walk(ast.parse(exported[1].read_text())))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    assert "math" in modules and {module.split(".")[0] for module in modules} <= sys.stdlib_module_names


def test_equal_inputs_give_the_targets_that_the_search_s_controller_gives(exported):
    gait, _, make = exported
    rng, walker, follow = np.random.default_rng(1), make(), gait.controller().live().start()
    asked = rng.normal(size=(12, 3)) * (0.5, 0.2, 1) * (rng.random((12, 1)) < 0.7)
    asked[:, 0] += 0.4 * np.sign(asked[:, 0])  # A gait with one speed stands below half of that.
    for command in asked.repeat(110, axis=0):
        readings = rng.normal(0, 0.02, 6) + np.eye(6)[2] * 3.12  # The yaw wraps around pi.
        readings[2] = (readings[2] + np.pi) % (2 * np.pi) - np.pi
        ours = follow(np.array([gait.normalized(command)]), Observation(*readings.reshape(2, 1, 3), None))[0]
        theirs = walker.step(
            command=tuple(command), orientation=tuple(readings[:3]), gyro=tuple(readings[3:])
        )
        robot = gait.setup.robot
        assert tuple(theirs)[: len(ours)] == robot.joints
        np.testing.assert_allclose(list(theirs.values())[: len(ours)], robot.within_ranges(ours), atol=1e-3)


def test_a_reading_that_is_not_finite_is_ignored(exported):
    steady, broken = exported[2](), exported[2]()
    for step in range(100):
        true = 0.1 + 0.001 * (step // 3)
        pitch, gyro = (math.nan, (math.inf, 0, math.nan)) if step % 3 == 2 else (true, LEVEL)
        expected = steady.step((0.4, 0, 0), (0, true, 0), LEVEL)
        assert broken.step((0.4, 0, 0), (0, pitch, 0), gyro) == expected


def test_a_bad_command_is_refused(exported):
    with pytest.raises(ValueError, match="three finite numbers"):
        exported[2]().step((0.3, math.nan, 0), LEVEL, LEVEL)


def test_a_zero_command_brings_it_back_to_its_stance(exported):
    walker = exported[2]()
    poses = [list(walker.step((0.4 * (60 < k < 200), 0, 0), LEVEL, LEVEL).values()) for k in range(350)]
    assert np.ptp(poses[150:200], axis=0).max() > 0.3
    np.testing.assert_allclose(poses[-1], poses[55], atol=1e-4)


def test_fast_servos_get_the_angles_that_simulated_motors_reach(exported):
    from gait_opt.gaits.controller import Script
    from gait_opt.simulators.mujoco.physics import play
    from gait_opt.simulators.world import World

    plain, fast = exported[2](), exported[2](fast_servos=True)
    robot = exported[0].setup.robot
    command, moving = (0.2 if exported[0].calibration else 1, 0, 0), len(robot.links)
    told, lagging = ([list(one.step(command).values())[:moving] for _ in range(90)] for one in (plain, fast))
    reached = play(Script(robot, 0.02, np.array([told])), [World()], ["angles"]).angles[0]
    assert np.abs(reached[1:] - lagging[:-1]).max() < 0.04 < np.abs(reached[1:] - told[:-1]).max()


def test_a_controller_takes_no_command():
    with pytest.raises(InputError, match="as it runs"):
        load_gait("steer").export(format="controller", command=(0.1, 0, 0))
