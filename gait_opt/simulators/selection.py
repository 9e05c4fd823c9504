"""Opening a simulator by its name. Each is imported only when it is asked for."""

from contextlib import closing
from typing import Literal

from gait_opt.errors import GaitOptError
from gait_opt.simulators.simulator import Simulator

SimulatorName = Literal["mujoco", "ode", "webots"]


def open_simulator(name: SimulatorName, workers: int) -> closing[Simulator]:
    """The named simulator on `workers` cores, for a `with` statement."""
    if name == "ode":
        from gait_opt.simulators.ode.simulator import OdeSimulator

        return closing(OdeSimulator(workers))
    if name == "webots":
        from gait_opt.simulators.webots.simulator import WebotsSimulator

        return closing(WebotsSimulator(workers))
    try:
        from gait_opt.simulators.mujoco.simulator import MujocoSimulator
    except (
        Exception
    ) as error:  # Importing MuJoCo loads the OpenGL that MUJOCO_GL names, and fails in many ways.
        raise GaitOptError(f"cannot load MuJoCo ({error}). If MUJOCO_GL is set, unset it") from error

    return closing(MujocoSimulator(workers))
