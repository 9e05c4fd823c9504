"""The motors and position sensors of a robot in Webots, during one episode.

Arrays have shape (joints,), and hold angles as we count them. Webots counts them as the robot's model does.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.robots.actuators import Servo
from gait_opt.robots.robot import Robot
from gait_opt.simulators.servo_torques import ServoTorques
from gait_opt.simulators.world import World

_UNLIMITED_NM = 1e6  # The torque that offsets a damper may be far above the servo's own limit, which we keep.


class Joints:
    """Joints that Webots' own motors take to their targets."""

    def __init__(self, robot: Robot, world: World, motors: Sequence[Any], sensors: Sequence[Any]) -> None:
        self._robot, self._world, self._motors, self._sensors = robot, world, motors, sensors
        self._signs, self._offsets = np.array([(link.sign, link.offset) for link in robot.links]).T
        self._slack = robot.motors("backlash") / 2
        # One of the NAO's ranges is narrower in its PROTO, and Webots logs every target beyond it.
        ranges = np.array([(one.getMinPosition(), one.getMaxPosition()) for one in motors])
        ranges[ranges[:, 0] == ranges[:, 1]] = -np.inf, np.inf  # Equal ends are no limit.
        self._ranges = ranges.T
        self.targets: Floats | None = None
        """In rad. With none, the motors are left alone."""

    def fields(self) -> list[tuple[float, float]]:
        """The dampingConstant (N m s/rad) and the maxTorque (N m) that each joint needs."""
        return [(link.motor.actuator.damping, link.motor.torque) for link in self._robot.links]

    def begin(self) -> None:
        """Set what a reset has wiped."""
        for motor, link in zip(self._motors, self._robot.links, strict=True):
            motor.setControlPID(self._world.servo_gain, 0.0, 0.0)
            # Webots ignores staticFriction under a motor that holds a position.
            motor.setAvailableTorque(max(link.motor.torque - link.motor.actuator.friction, 0.0))

    def drive(self) -> None:
        """Command the next physics step."""
        if (targets := self.targets) is None:
            return
        if self._slack.any():
            targets = targets - np.nan_to_num(targets - self.angles()).clip(-self._slack, self._slack)
        else:
            self.targets = None  # A motor keeps its target.
        own = (self._offsets + self._signs * targets).clip(*self._ranges)
        for motor, angle in zip(self._motors, own.tolist(), strict=True):
            motor.setPosition(angle)

    def angles(self) -> Floats:
        """In rad."""
        own = np.array([sensor.getValue() for sensor in self._sensors])
        return np.asarray(self._signs * (own - self._offsets))

    def torques(self) -> Floats:
        """What the motors used in the last physics step, in N m."""
        return np.asarray(self._signs * [motor.getTorqueFeedback() for motor in self._motors])


class ServoJoints(Joints):
    """Joints with position servos, which Webots lacks. So we set their torques in every physics step."""

    def __init__(
        self, robot: Robot, world: World, motors: Sequence[Any], sensors: Sequence[Any], gains: Floats | None
    ) -> None:
        super().__init__(robot, world, motors, sensors)
        self._servos = ServoTorques(robot, world, gains)

    def fields(self) -> list[tuple[float, float]]:
        return [(damper, _UNLIMITED_NM) for damper in self._servos.dampers.tolist()]

    def begin(self) -> None:
        self._before = self.angles()
        for motor in self._motors:
            motor.setAvailableTorque(_UNLIMITED_NM)

    def drive(self) -> None:
        if self.targets is None:
            return
        angles, speeds = self.angles(), self._speeds()
        self._before = angles
        torques = np.nan_to_num(self._signs * self._servos.torques(self.targets - angles, speeds))
        for motor, torque in zip(self._motors, torques.clip(-_UNLIMITED_NM, _UNLIMITED_NM), strict=True):
            motor.setTorque(float(torque))

    def torques(self) -> Floats:
        return self._servos.used(self._speeds())  # Webots' feedback leaves out a torque that was set.

    def _speeds(self) -> Floats:
        """In rad/s, at the end of the last step. Webots moves an angle by that speed times the step."""
        return np.asarray((self.angles() - self._before) / self._world.step_s)


def joints_of(
    robot: Robot, world: World, motors: Sequence[Any], sensors: Sequence[Any], gains: Floats | None
) -> Joints:
    """The joints for the robot's model of actuator. `gains` are a controller's."""
    if robot.actuator_model is Servo:
        return ServoJoints(robot, world, motors, sensors, gains)
    return Joints(robot, world, motors, sensors)
