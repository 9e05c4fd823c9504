"""The controller of drive.wbt, which steers a gait by the arrow keys."""

import math
from typing import Any

from gait_opt.simulators.control_loop import LiveEpisode
from gait_opt.webots.lifecycle import run_controller
from gait_opt.webots.project import at_step, gait_to_play
from gait_opt.webots.supervisor import WebotsRobot


def main() -> None:
    run_controller(_drive)


def _drive(robot: WebotsRobot, arguments: list[str]) -> None:
    gait = at_step(gait_to_play(arguments, steering=True)[0], robot.step_ms)
    steers, news = gait.calibration is not None, "Standing."
    keys = "hold Up or Down to walk, Left or Right to turn" if steers else "hold Up. This gait cannot steer"

    controller, world, keyboard = gait.controller(), gait.setup.plain_world, robot.supervisor.getKeyboard()
    robot.supervisor.simulationSetMode(robot.supervisor.SIMULATION_MODE_REAL_TIME)
    while True:
        robot.reset(controller.robot, world, controller.senses, controller.gains)
        keyboard.enable(robot.step_ms)  # A reset leaves the keyboard dead until it is enabled again.
        episode, shown = LiveEpisode(robot, controller, world), None
        while not episode.fell:
            forward, turn = asked = _asked(keyboard)
            if asked != shown:
                doing = _in_words(forward, turn) if steers else _in_words(max(forward, 0), 0)
                robot.show(f"Click the 3D view, then {keys}.\n{doing or news}")
                shown, news = asked, "Standing."
            # The gait does the most that it can of what the keys ask.
            episode.step(gait.normalized([sign and sign * math.inf for sign in (forward, 0, turn)]))
        print(news := "The robot fell, and is back at its start.")


def _asked(keyboard: Any) -> tuple[int, int]:
    """What the held keys ask for, forward and to the left. Each is -1, 0 or 1."""
    held = {key & keyboard.KEY for key in iter(keyboard.getKey, -1)}  # The mask drops Shift and Ctrl.
    return (keyboard.UP in held) - (keyboard.DOWN in held), (keyboard.LEFT in held) - (keyboard.RIGHT in held)


def _in_words(forward: int, turn: int) -> str:
    return ("", "Forward. ", "Backward. ")[forward] + ("", "Turning left.", "Turning right.")[turn]
