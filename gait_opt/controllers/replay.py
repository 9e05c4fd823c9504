"""The controller of replay.wbt."""

import warnings
from pathlib import Path

from gait_opt.api.gait import load_gait
from gait_opt.api.searching import RUNS, gaits_newest_first
from gait_opt.controllers.lifecycle import gait_argument, is_headless, present, run_controller
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.assessment import play_gait
from gait_opt.robots.robot import Robot
from gait_opt.shipped import EXAMPLE_GAIT
from gait_opt.simulators.webots.robot import WebotsRobot
from gait_opt.simulators.webots.showing import outcome_in
from gait_opt.storage.gait_file import read_gait

# In controllerArgs: one more folder of runs, such as that of the place where `init` was run.
_RUNS = "--runs="


def main() -> None:
    run_controller(_replay)


def _replay(robot: WebotsRobot, arguments: list[str]) -> None:
    folders = [RUNS, *(Path(one.removeprefix(_RUNS)) for one in arguments if one.startswith(_RUNS))]
    path = gait_argument([one for one in arguments if not one.startswith(_RUNS)]) or _newest_gait(folders)
    gait = load_gait(path).prepared()
    title = "The example gait" if path == EXAMPLE_GAIT else str(path)
    if is_headless(robot):
        robot.show(title)
        print(f"{title}: {outcome_in(robot, play_gait(robot, gait))}")
    else:
        present(robot, gait, title)


def _newest_gait(folders: list[Path]) -> Path:
    """The best gait of the newest run in `folders` that is for a NAO, or else the example."""
    for path in gaits_newest_first(*folders):
        try:
            if not isinstance(read_gait(path).config.robot, Robot):
                return path
        except InputError as error:
            warnings.warn(f"passing over a run: {error}", GaitOptWarning, stacklevel=1)
    return EXAMPLE_GAIT
