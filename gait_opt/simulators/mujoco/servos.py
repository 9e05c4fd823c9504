"""A position servo in MuJoCo: a soft clutch, whose torque is its slip times a damping c.

Asking it for the speed kp / c x (target - angle) gives kp x (target - angle) - c x speed, up to the limit.
Unlike MuJoCo's own position actuator, that is stable at any step, however stiff the servo or light the link.
"""

from collections.abc import Sequence
from typing import cast

import mujoco
import numpy as np
from mujoco.batch import Batch

from gait_opt.arrays import Floats
from gait_opt.robots.actuators import Servo, WebotsMotor
from gait_opt.robots.robot import Robot
from gait_opt.simulators.mujoco.clutches import Clutches
from gait_opt.simulators.world import World

_SOFTEST = 0.002  # impedance, for a servo with no damping of its own


class Servos(Clutches):
    """The servos of a batch of robots. Each world's `servo_gain` scales their kp, by a tenth of it."""

    @classmethod
    def add_to(cls, spec: mujoco.MjSpec, robot: Robot) -> None:
        super().add_to(spec, robot)
        for index, servo in enumerate(_servos(robot)):
            spec.joint(f"joint {index}").armature += servo.armature

    def __init__(self, batch: Batch, robot: Robot, worlds: Sequence[World], gains: Floats | None) -> None:
        super().__init__(batch, robot, worlds, gains)
        own = np.array([(servo.kp, servo.kv) for servo in _servos(robot)])
        kp, kv = np.moveaxis(own if gains is None else np.where(np.isnan(gains), own, gains), -1, 0)
        kp = kp * self._gains / WebotsMotor.GAIN
        no_load = np.array([servo.no_load_speed or np.inf for servo in _servos(robot)])
        self._fading = self._limits / no_load if np.isfinite(no_load).any() else None  # N m s/rad
        # A spring, and a limit that fades, are sampled once a step. They need this much damping to be stable.
        steadying = np.maximum(0.6 * kp * self._step_s, 0.6 * self._limits / no_load - self._inertias)
        wanted = np.maximum(kv, steadying - [servo.damping for servo in _servos(robot)])
        softest = _SOFTEST * min(self._step_s / World.step_s, 1)  # So a finer step adds no more damping.
        self._torque_per_slip = wanted.clip(softest * self._inertias, self._torque_per_slip)
        grip = self._torque_per_slip / (self._torque_per_slip + self._inertias)
        batch.expand("tendon_solimp_fri")[:, :, :2] = grip[:, :, None]
        # MuJoCo divides a constraint's damping by its impedance.
        batch.expand("tendon_solref_fri")[:, :, 1] = -grip / self._step_s
        self._gains = kp / self._torque_per_slip

    def drive(self, targets: Floats) -> None:
        wanted = self._gains * self._errors(targets)
        if self._fading is not None:  # So much slip gives the torque that a DC motor has left at its speed.
            lost = self._fading * self._speeds
            least, most = (
                self._speeds + (end - lost) / self._torque_per_slip for end in (-self._limits, self._limits)
            )
            wanted = np.minimum(np.maximum(wanted, least), most)
        self._turn(wanted)


def _servos(robot: Robot) -> list[Servo]:
    return [cast(Servo, link.motor.actuator) for link in robot.links]
