"""What every simulator does, the few facts in which they differ, and opening one by its name."""

import math
import sys
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pkgutil import resolve_name
from typing import Literal, Protocol

from gait_opt.errors import GaitOptError
from gait_opt.gaits.controller import Controller
from gait_opt.simulators.approximations import ApproximationWarnings
from gait_opt.simulators.recording import CHANNELS, Recording
from gait_opt.simulators.workers import Pool
from gait_opt.simulators.world import World


class Simulator(Protocol):
    """Runs a controller and reports what happened. It knows nothing of gait families or of scoring."""

    def play(
        self, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Recording:
        """Play each of the controller's episodes in its world, and record `channels` of the joints.

        The worlds all have the same physics step. Targets past a joint's range stop at its end. An episode's
        result depends neither on the other episodes nor on the number of workers.
        """

    def close(self) -> None:
        """Release the threads and processes that the simulator started."""


SimulatorName = Literal["mujoco", "model", "ode", "webots", "mock"]


@dataclass(frozen=True)
class Kind:
    """What the rest of gait-opt may know of a simulator."""

    title: str
    opener: str
    """`MODULE:NAME` of what opens it, given a number of workers. It is imported only when it is asked for."""
    live_physics: str = "gait_opt.simulators.mujoco.physics:one_robot"
    """`MODULE:NAME` of a context manager that gives the physics in which our own window drives one robot."""
    is_quick: bool = False
    """Whether it plays hundreds of episodes in a moment, so that trials need not be asked for."""
    has_terrain: bool = False
    """Whether its ground can have a slope and tiles."""
    is_supervised: bool = False
    """Whether it plays in our Webots worlds, through the supervisor."""
    has_window: bool = False
    """Whether it is a large program with a window and a recorder of its own. One is opened by default."""
    is_whole: bool = False
    """Whether it plays the maker's whole model, and so needs a robot that has one.

    Its config's worlds say so to MuJoCo. So a search and its last word share one set of workers.
    """

    @property
    def is_mujoco(self) -> bool:
        """Whether it is our own MuJoCo, with either robot."""
        return self.is_quick or self.is_whole


SIMULATORS: dict[str, Kind] = {
    "mujoco": Kind("MuJoCo", "gait_opt.simulators.simulator:_mujoco", is_quick=True, has_terrain=True),
    "model": Kind(
        "MuJoCo on the maker's model",
        "gait_opt.simulators.simulator:_mujoco",
        "gait_opt.simulators.mujoco.whole:one_robot",
        has_terrain=True,
        is_whole=True,
    ),
    "ode": Kind("ODE", "gait_opt.simulators.simulator:OdeSimulator", "gait_opt.simulators.ode:one_robot"),
    "webots": Kind("Webots", "gait_opt.webots.launching:open_webots", is_supervised=True, has_window=True),
    "mock": Kind("the mock", "gait_opt.webots.launching:open_mock", is_supervised=True),
}


def open_simulator(name: SimulatorName, workers: int) -> closing[Simulator]:
    """The named simulator on `workers` cores, for a `with` statement."""
    return closing(resolve_name(SIMULATORS[name].opener)(workers))


def play_in_parts(
    pool: Pool,
    play: Callable[[Controller, Sequence[World], Sequence[str]], Recording],
    controller: Controller,
    worlds: Sequence[World],
    channels: Sequence[str],
    *,
    parts: int,
    first_here: bool = False,
    timeout_s: float = math.inf,
) -> Recording:
    """Deal the episodes into up to `parts` batches, and have the `pool` call `play` on each.

    With `first_here`, this process plays the first batch while the workers play the others.
    """
    recording = Recording.blank(controller, worlds, channels)
    jobs = {
        first: partial(play, controller[first::parts], worlds[first::parts], channels)
        for first in range(min(parts, len(worlds)))
    }
    own = jobs.pop(0, None) if first_here else None

    def store(first: int, part: Recording) -> None:
        recording[first::parts] = part

    pool.run(jobs, store, timeout_s, meanwhile=(lambda: store(0, own())) if own else None)
    return recording


def _mujoco(workers: int) -> Simulator:
    try:
        from gait_opt.simulators.mujoco.physics import MujocoSimulator
    except Exception as error:  # Importing MuJoCo loads the OpenGL that MUJOCO_GL names.
        raise GaitOptError(f"cannot load MuJoCo ({error}). If MUJOCO_GL is set, unset it") from error
    return MujocoSimulator(workers)


class OdeSimulator:
    """ODE applies all of a `World` but hardness. One worker plays in this process; more are processes."""

    def __init__(self, workers: int) -> None:
        if find_spec("panda3d") is None:
            fix = 'In your clone of gait-opt, run: pip install ".[ode]"'
            if sys.version_info >= (3, 15):
                fix = f"It has no wheel for Python 3.15 or later, so use 3.11 to 3.14. {fix}"
            raise GaitOptError(f"the ODE simulator needs Panda3D, which is not installed. {fix}")
        self._pool = Pool("ODE", workers)
        self._workers, self._notes = workers, ApproximationWarnings(in_webots=False)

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
