"""Steering the robot of a running Webots with the arrow keys."""

from collections.abc import Callable, Iterator
from typing import Any

from gait_opt.arrays import Vector
from gait_opt.gaits.controller import GaitController
from gait_opt.simulators.control_loop import LiveEpisode
from gait_opt.simulators.webots.robot import WebotsRobot
from gait_opt.simulators.world import World


def drive_until_a_fall(
    robot: WebotsRobot, controller: GaitController, world: World, command_for: Callable[[int, int], Vector]
) -> Iterator[tuple[int, int]]:
    """Reset the robot and obey the keys. Yields what they ask, forward and turn, in each control period.

    Each of the two is -1, 0 or 1, and `command_for` makes a normalized command of them.
    """
    keyboard = robot.supervisor.getKeyboard()
    robot.reset(controller.robot, world, controller.senses, controller.gains)
    # A reset leaves the keyboard dead until it is enabled again.
    keyboard.enable(robot.step_ms)
    episode = LiveEpisode(robot, controller, world)
    while not episode.fell:
        yield (asked := _asked(keyboard))
        episode.step(command_for(*asked))


def _asked(keyboard: Any) -> tuple[int, int]:
    held = {key & keyboard.KEY for key in iter(keyboard.getKey, -1)}  # The mask drops Shift and Ctrl.
    return (keyboard.UP in held) - (keyboard.DOWN in held), (keyboard.LEFT in held) - (keyboard.RIGHT in held)
