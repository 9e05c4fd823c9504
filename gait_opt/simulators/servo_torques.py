"""Position servos for ODE and Webots, whose joints have no armature and take only a torque and a damper.

Both solve a damper together with the contacts, at the speed w' with which a physics step ends. So it is
stable however light the link. With w as the speed before the step, and dt as its length, a joint is to get

    clip(kp x error - kv x w') - damping x w' - armature x (w' - w) / dt.

All the terms in w' are one damper, and the rest is one torque. That is exact while the servo is within its
limit. The limit has to be applied at w, so a joint that is at it seems to have kv x dt more armature.
"""

from typing import cast

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.robots.actuators import Servo, WebotsMotor
from gait_opt.robots.robot import Robot
from gait_opt.simulators.world import World

_STEADYING = 0.6  # of a spring's kp x dt, or of a limit's slope. With under half, a light link would shake.


class ServoTorques:
    """The servos of one robot. Every array has shape (joints,), in rad, rad/s or N m."""

    def __init__(self, robot: Robot, world: World, gains: Floats | None) -> None:
        """`gains` are the kp and kv that a gait chose, shape (1, joints, 2). NaN leaves a servo its own."""
        servos = [cast(Servo, link.motor.actuator) for link in robot.links]
        figures = [(one.kp, one.kv, one.damping, one.armature, one.no_load_speed or np.inf) for one in servos]
        table = np.array(figures)
        if gains is not None:
            np.copyto(table[:, :2], gains[0], where=~np.isnan(gains[0]))
        kp, kv, damping, armature, no_load_speed = table.T
        self._kp = kp * world.servo_gain / WebotsMotor.GAIN
        self._kv = np.maximum(kv, _STEADYING * self._kp * world.step_s - damping)
        self._limits, self._slack = robot.motors("torque"), robot.motors("backlash") / 2
        self._fading = self._limits / no_load_speed
        self._cancelled = np.maximum(self._kv + armature / world.step_s, _STEADYING * self._fading - damping)
        self.dampers: Floats = self._cancelled + damping
        """The constant of each joint's damper, in N m s/rad."""

    def torques(self, errors: Floats, speeds: Floats) -> Floats:
        """What to apply beside the dampers in the next step, given the targets less the angles."""
        lost = self._fading * speeds
        wanted = self._kp * (errors - errors.clip(-self._slack, self._slack)) - self._kv * speeds
        allowed = wanted.clip(-self._limits - lost, self._limits - lost).clip(-self._limits, self._limits)
        self._at_no_speed = allowed + self._kv * speeds
        return np.asarray(allowed + self._cancelled * speeds)

    def used(self, speeds: Floats) -> Floats:
        """The servos' own torques in the step that has ended with these `speeds`."""
        return np.asarray((self._at_no_speed - self._kv * speeds).clip(-self._limits, self._limits))
