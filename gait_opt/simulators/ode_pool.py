"""The `Simulator` for ODE."""

import sys
from collections.abc import Sequence
from importlib.util import find_spec

from gait_opt.errors import GaitOptError
from gait_opt.gaits.controller import Controller
from gait_opt.simulators.recording import CHANNELS, Recording
from gait_opt.simulators.simulator import play_in_parts
from gait_opt.simulators.stand_ins import StandInNotes
from gait_opt.simulators.workers import Pool
from gait_opt.simulators.world import World


class OdeSimulator:
    """ODE applies all of a `World` but hardness. One worker plays in this process; more are processes."""

    def __init__(self, workers: int) -> None:
        if find_spec("panda3d") is None:
            fix = 'In your clone of gait-opt, run: pip install ".[ode]"'
            if sys.version_info >= (3, 15):
                fix = f"It has no wheel for Python 3.15 or later, so use 3.11 to 3.14. {fix}"
            raise GaitOptError(f"the ODE simulator needs Panda3D, which is not installed. {fix}")
        self._pool = Pool("ODE", workers)
        self._workers, self._notes = workers, StandInNotes(in_webots=False)

    def play(
        self, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Recording:
        from gait_opt.simulators.ode import play

        self._notes.tell(controller.robot)
        if min(self._workers, len(worlds)) > 1:
            return play_in_parts(self._pool, play, controller, worlds, channels, parts=len(worlds))
        return play(controller, worlds, channels)

    def close(self) -> None:
        self._pool.close()
