"""The controller of replay.wbt."""

from gait_opt.api.project import at_step, gait_to_play
from gait_opt.controllers.lifecycle import is_headless, present, run_controller
from gait_opt.evaluation.assessment import play_gait
from gait_opt.simulators.webots.robot import WebotsRobot
from gait_opt.simulators.webots.showing import outcome_in


def main() -> None:
    run_controller(_replay)


def _replay(robot: WebotsRobot, arguments: list[str]) -> None:
    chosen, title = gait_to_play(arguments, steering=False)
    gait = at_step(chosen, robot.step_ms)
    if is_headless(robot):
        robot.show(title)
        print(f"{title}: {outcome_in(robot, play_gait(robot, gait))}")
    else:
        present(robot, gait, title)
