"""The controller of drive.wbt, which steers a gait by the arrow keys."""

import math
from itertools import groupby

from gait_opt.arrays import Vector
from gait_opt.webots.lifecycle import run_controller
from gait_opt.webots.project import at_step, gait_to_play
from gait_opt.webots.showing import drive_until_a_fall
from gait_opt.webots.supervisor import WebotsRobot


def main() -> None:
    run_controller(_drive)


def _drive(robot: WebotsRobot, arguments: list[str]) -> None:
    gait = at_step(gait_to_play(arguments, steering=True)[0], robot.step_ms)
    steers, news = gait.calibration is not None, "Standing."
    keys = "hold Up or Down to walk, Left or Right to turn" if steers else "hold Up. This gait cannot steer"

    def command_for(forward: int, turn: int) -> Vector:
        """The most that the gait can do of what the keys ask."""
        return gait.normalized([sign and sign * math.inf for sign in (forward, 0, turn)])

    robot.supervisor.simulationSetMode(robot.supervisor.SIMULATION_MODE_REAL_TIME)
    while True:
        steps = drive_until_a_fall(robot, gait.controller(), gait.setup.plain_world, command_for)
        for (forward, turn), _ in groupby(steps):
            doing = ("", "Forward. ", "Backward. ")[forward] + ("", "Turning left.", "Turning right.")[turn]
            if not steers:
                doing = "Forward." if forward > 0 else ""
            robot.show(f"Click the 3D view, then {keys}.\n{doing or news}")
            news = "Standing."
        print(news := "The robot fell, and is back at its start.")
