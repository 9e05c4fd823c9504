"""How a controller that Webots started begins and ends."""

import os
import sys
import textwrap
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil

from gait_opt.errors import GaitOptError, InputError, printing_warnings
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.simulators.simulator import SIMULATORS
from gait_opt.webots.showing import outcome_in, walk_in_real_time
from gait_opt.webots.supervisor import WebotsQuitError, WebotsRobot

_LAST_WORDS_S = 0.2  # for what was printed to reach Webots


def run_controller(job: Callable[[WebotsRobot, list[str]], None]) -> None:
    """Give `job` the robot and its controllerArgs, with the project's folder as the working directory.

    Webots runs on after its controller has ended. So a headless one is told to quit, with the exit status
    that `gait-opt` would have, and one with a window is paused, showing the error.
    """
    robot = WebotsRobot()
    status = 0
    try:
        os.chdir(robot.supervisor.getProjectPath())
        with printing_warnings():
            job(robot, sys.argv[1:])
    except WebotsQuitError:
        return
    except Exception as error:
        if not isinstance(error, GaitOptError | OSError):
            traceback.print_exc()
        print(f"error: {error}", file=sys.stderr)
        robot.show("\n".join(textwrap.fill(line, width=70) for line in f"Stopped: {error}".splitlines()))
        status = 2 if isinstance(error, InputError) else 1
    if is_headless(robot):
        _quit(robot, status)
    else:
        robot.supervisor.simulationSetMode(robot.supervisor.SIMULATION_MODE_PAUSE)


def _quit(robot: WebotsRobot, status: int) -> None:
    """Webots passes on a controller's output only during a step, and drops the rest when it quits."""
    supervisor = robot.supervisor
    time.sleep(_LAST_WORDS_S)
    if all(supervisor.step(robot.step_ms) != -1 for _ in range(2)):
        if supervisor.getSupervisor():
            supervisor.simulationQuit(status)
        elif webots := _headless_webots():
            # Webots ignores all that a mere robot asks. Asked to terminate, it would report success.
            webots.kill()
    sys.exit(status)


def is_headless(robot: WebotsRobot) -> bool:
    """Whether this is the mock, or a Webots that was started with --batch or --no-rendering."""
    return not SIMULATORS[robot.simulator].has_window or _headless_webots() is not None


def _headless_webots() -> psutil.Process | None:
    """The Webots that started this process, if it is headless. Its API does not tell."""
    # On Windows, a virtual environment puts a launcher between Webots and Python.
    for ancestor in psutil.Process().parents():
        with suppress(psutil.Error):
            words = ancestor.cmdline()
            if {"webots", "webots-bin"} & {Path(word).stem.lower() for word in words[:2]}:
                return ancestor if {"--batch", "--no-rendering"} & set(words) else None
    return None


def present(robot: WebotsRobot, gait: GaitSpec, title: str) -> None:
    """Walk `gait` in real time, and again at each press of the play button, until Webots is closed."""
    while True:
        recording = walk_in_real_time(robot, gait.controller(), gait.setup.plain_world, title)
        print(f"{title}: {outcome_in(robot, recording)}")
