"""The mock's physics: one robot in ODE where that is installed, and else in MuJoCo."""

from collections.abc import Sequence
from importlib.util import find_spec

import numpy as np

from gait_opt.robots.robot import Robot
from gait_opt.simulators.control_loop import Physics
from gait_opt.simulators.world import World

_ONLY = np.zeros(1, dtype=np.intp)


def engine_name() -> str:
    """`ODE` or `MuJoCo`."""
    return "ODE" if find_spec("panda3d") else "MuJoCo"


class Engine:
    """A robot that starts upright at the zero pose, above the origin. Lists have an item for each joint."""

    def __init__(self, robot: Robot, world: World, softness: float) -> None:
        """`softness` is the soles' softCFM, which only ODE has."""
        self._physics: Physics
        if engine_name() == "ODE":
            from gait_opt.simulators.ode import OdePhysics

            self._physics = ode = OdePhysics(robot, world, softness=softness)
            self.close = ode.close
        else:
            from gait_opt.simulators.mujoco.physics import MujocoPhysics

            self._physics = MujocoPhysics(robot, [world], torques=True)
            self.close = lambda: None

    def step(self, targets: Sequence[float], push: Sequence[float]) -> None:
        """One physics step towards `targets` (rad), under a level `push` (x and y, in N) on the torso."""
        self._physics.advance(_ONLY, np.array([targets]), np.array([push]), 1)

    def pose(self) -> list[float]:
        """The torso's position (m) and quaternion (w, x, y, z)."""
        return list(self._physics.poses()[0].tolist())

    def spin(self) -> list[float]:
        """The torso's angular velocity in its own frame, in rad/s."""
        return list(self._physics.inertial()[1][0].tolist())

    def angles(self) -> list[float]:
        """The joints' angles, in rad."""
        return list(self._physics.angles()[0].tolist())

    def torques(self) -> list[float]:
        """The torques that the motors used in the last step, in N m."""
        return list(self._physics.torques()[0].tolist())
