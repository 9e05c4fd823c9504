"""The controller of replay.wbt, which walks a stored gait."""

from gait_opt.evaluation.examination import play_gait
from gait_opt.webots.lifecycle import is_headless, present, run_controller
from gait_opt.webots.project import at_step, gait_to_play
from gait_opt.webots.showing import outcome_in
from gait_opt.webots.supervisor import WebotsRobot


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
