"""Opening a simulator by its name. Each is imported only when it is asked for."""

from contextlib import closing
from typing import Literal

from gait_opt.errors import GaitOptError
from gait_opt.simulators.simulator import Simulator
from gait_opt.simulators.webots.installation import WebotsProgram, find_webots

SimulatorName = Literal["mujoco", "ode", "webots", "mock"]
IN_A_WEBOTS_WORLD = ("webots", "mock")
"""The simulators that play in our Webots worlds, through the supervisor."""


def open_simulator(name: SimulatorName, workers: int) -> closing[Simulator]:
    """The named simulator on `workers` cores, for a `with` statement."""
    if name == "ode":
        from gait_opt.simulators.ode.simulator import OdeSimulator

        return closing(OdeSimulator(workers))
    if name in IN_A_WEBOTS_WORLD:
        from gait_opt.simulators.webots.simulator import WebotsSimulator

        return closing(WebotsSimulator(webots_program(name), workers))
    try:
        from gait_opt.simulators.mujoco.simulator import MujocoSimulator
    except (
        Exception
    ) as error:  # Importing MuJoCo loads the OpenGL that MUJOCO_GL names, and fails in many ways.
        raise GaitOptError(f"cannot load MuJoCo ({error}). If MUJOCO_GL is set, unset it") from error

    return closing(MujocoSimulator(workers))


def webots_program(name: SimulatorName) -> WebotsProgram:
    """The mock if `name` is `mock`, and else the Webots of this machine."""
    if name == "mock":
        from gait_opt.simulators.mock.installation import MockInstallation

        return MockInstallation()
    return find_webots()
