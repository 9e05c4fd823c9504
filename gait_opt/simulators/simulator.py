"""What every simulator does, the few facts in which they differ, and opening one by its name."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Literal, Protocol

from gait_opt.errors import GaitOptError
from gait_opt.gaits.controller import Controller
from gait_opt.simulators.recording import CHANNELS, Recording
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


SimulatorName = Literal["mujoco", "ode", "webots", "mock"]


@dataclass(frozen=True)
class Kind:
    """What the rest of gait-opt may know of a simulator."""

    title: str
    opener: str
    """`MODULE:NAME` of what opens it, given a number of workers. It is imported only when it is asked for."""
    is_quick: bool = False
    """Whether it plays hundreds of episodes in a moment, so that trials need not be asked for."""
    has_terrain: bool = False
    """Whether its ground can have a slope and tiles."""
    is_supervised: bool = False
    """Whether it plays in our Webots worlds, through the supervisor."""
    has_window: bool = False
    """Whether it is a large program with a window and a recorder of its own. One is opened by default."""


SIMULATORS: dict[str, Kind] = {
    "mujoco": Kind("MuJoCo", "gait_opt.simulators.simulator:_mujoco", is_quick=True, has_terrain=True),
    "ode": Kind("ODE", "gait_opt.simulators.ode_pool:OdeSimulator"),
    "webots": Kind("Webots", "gait_opt.webots.launching:open_webots", is_supervised=True, has_window=True),
    "mock": Kind("the mock", "gait_opt.webots.launching:open_mock", is_supervised=True),
}


def open_simulator(name: SimulatorName, workers: int) -> closing[Simulator]:
    """The named simulator on `workers` cores, for a `with` statement."""
    return closing(resolve_name(SIMULATORS[name].opener)(workers))


def _mujoco(workers: int) -> Simulator:
    try:
        from gait_opt.simulators.mujoco.simulator import MujocoSimulator
    except Exception as error:  # Importing MuJoCo loads the OpenGL that MUJOCO_GL names.
        raise GaitOptError(f"cannot load MuJoCo ({error}). If MUJOCO_GL is set, unset it") from error
    return MujocoSimulator(workers)
