"""Webots' motor in MuJoCo: it asks for gain x (target - angle) as a speed, capped in speed and torque.

ODE enforces that speed as a constraint. MuJoCo has no such constraint, so a stiff speed loop stands in:

    torque = clip(stiffness x (clip(gain x error, top speed) - speed), torque limit)

One actuator gives the inner term, a second the damping, and the joint clips their sum.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import mujoco
import numpy as np
from mujoco.batch import Batch

from gait_opt.arrays import Floats
from gait_opt.gait.nao import JOINTS, MOTORS
from gait_opt.simulators.world import World

DRIVES = slice(len(JOINTS))
_DAMPERS = slice(len(JOINTS), 2 * len(JOINTS))
_SPEEDS, _TORQUES = np.array([(motor.speed, motor.torque) for motor in MOTORS]).T


@dataclass(frozen=True)
class Servo:
    """The speed loop of all 12 motors in one world."""

    stiffness: float
    """N m per rad/s of speed error."""
    spring: float
    """N m per rad of error."""
    armature: float
    """The rotor's inertia, in kg m^2."""
    limits: Floats
    """Shape (joints,), in N m."""

    @classmethod
    def of(cls, world: World) -> Self:
        # MuJoCo integrates a motor at its torque limit explicitly, which is stable only with a soft loop and
        # a heavy rotor. So a motor can have ODE's limit or come near ODE's stiffness, but not both.
        if world.stiff_motors:
            stiffness, armature, limits = 50.0, 0.03, np.full(len(JOINTS), mujoco.mjMAXVAL)
        else:
            stiffness, armature, limits = 20.0, 10 * world.step_s, _TORQUES
        # Webots takes the error before a step and MuJoCo's integrator after it, hence the divisor.
        spring = stiffness * world.servo_gain / (1 - world.servo_gain * world.step_s)
        return cls(stiffness, spring, armature, limits)

    def torques(self, targets: Floats, angles: Floats, step_s: float) -> Floats:
        """The mean torque on each link in each control step. Shape as `targets`, in N m.

        `targets` is (control steps, joints). `angles` (control steps, substeps, joints) are those after each
        physics step, from rest at the zero pose. MuJoCo's own figure would leave out the implicit part of the
        torque, and include the part that turns the armature.
        """
        _, substeps, joints = angles.shape
        # With the joints first, each operation runs along a whole episode.
        angle = np.zeros((joints, 2 + len(targets) * substeps))
        angle[:, 2:] = angles.reshape(-1, joints).T
        speed = (angle[:, 1:] - angle[:, :-1]) / step_s
        before, after = speed[:, :-1], speed[:, 1:]
        wanted = self.spring * (targets.T.repeat(substeps, axis=1) - angle[:, 1:-1])
        # A term that is at its cap when a step begins stays there. Any other is taken at the step's end.
        drive = _capped(wanted, self.stiffness * _SPEEDS)
        first = drive - self.stiffness * before
        last = drive - (self.stiffness + self.spring * step_s * (drive == wanted)) * after
        limited = _capped(first, self.limits)
        torque = np.where(limited == first, last, limited) - self.armature / step_s * (after - before)
        torque = _capped(torque, self.limits)
        return np.asarray(sum(torque[:, k::substeps].T for k in range(substeps)) / substeps)


def add_servos(spec: mujoco.MjSpec) -> None:
    """Add the 12 actuators that take the targets, then the 12 dampers. `tune_servos` sets their numbers."""
    for joint in JOINTS:
        hinge = spec.joint(joint)
        hinge.actfrclimited, hinge.actfrcrange = True, (-1, 1)
        drive = spec.add_actuator(target=joint, trntype=mujoco.mjtTrn.mjTRN_JOINT)
        drive.set_to_position(kp=1)
        drive.forcelimited, drive.forcerange = True, (-1, 1)
    for joint in JOINTS:
        spec.add_actuator(target=joint, trntype=mujoco.mjtTrn.mjTRN_JOINT).set_to_velocity(kv=1)


def tune_servos(batch: Batch, servos: Sequence[Servo]) -> None:
    """Give the batch's first simulations one of `servos` each."""
    robots, hinges = slice(len(servos)), slice(-len(JOINTS), None)
    stiffness, spring, armature = np.array([(s.stiffness, s.spring, s.armature) for s in servos]).T[..., None]
    gains, biases = batch.expand("actuator_gainprm"), batch.expand("actuator_biasprm")
    gains[robots, DRIVES, 0], biases[robots, DRIVES, 1] = spring, -spring
    gains[robots, _DAMPERS, 0], biases[robots, _DAMPERS, 2] = stiffness, -stiffness
    batch.expand("actuator_forcerange")[robots, DRIVES] = (stiffness * _SPEEDS)[..., None] * (-1, 1)
    batch.expand("jnt_actfrcrange")[robots, hinges] = np.array([s.limits for s in servos])[..., None] * (
        -1,
        1,
    )
    batch.expand("dof_armature")[robots, hinges] = armature


def _capped(values: Floats, limits: Floats) -> Floats:
    return values.clip(-limits[:, None], limits[:, None])
