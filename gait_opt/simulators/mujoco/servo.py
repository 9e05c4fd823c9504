"""Webots' motor in MuJoCo: it asks for gain x (target - angle) as a speed, capped in speed and torque.

ODE enforces that speed as a constraint. MuJoCo has no such constraint, so a stiff speed loop stands in:

    torque = clip(STIFFNESS x (clip(gain x error, top speed) - speed), torque limit)

One actuator gives the inner term, a second the damping, and the joint clips their sum.
"""

import mujoco
import numpy as np

from gait_opt.arrays import Floats
from gait_opt.gait.nao import JOINTS, MOTORS

STIFFNESS = 20.0  # N m per rad/s of speed error
_SPEEDS, _TORQUES = np.array([(motor.speed, motor.torque) for motor in MOTORS]).T


def add_servos(spec: mujoco.MjSpec) -> None:
    """Add the 12 actuators that take the targets, then the 12 dampers. Set the gains with `spring`."""
    for joint, motor in zip(JOINTS, MOTORS, strict=True):
        hinge = spec.joint(joint)
        hinge.armature = _armature(spec.option.timestep)
        hinge.actfrclimited, hinge.actfrcrange = True, (-motor.torque, motor.torque)
        drive = spec.add_actuator(target=joint, trntype=mujoco.mjtTrn.mjTRN_JOINT)
        drive.set_to_position(kp=STIFFNESS)
        drive.forcelimited, drive.forcerange = True, (-STIFFNESS * motor.speed, STIFFNESS * motor.speed)
    for joint in JOINTS:
        spec.add_actuator(target=joint, trntype=mujoco.mjtTrn.mjTRN_JOINT).set_to_velocity(kv=STIFFNESS)


def spring(gain: float, step_s: float) -> float:
    """The position gain (N m/rad) for a servo gain in 1/s.

    Webots takes the error before a step and MuJoCo's integrator after it, hence the divisor.
    """
    return STIFFNESS * gain / (1 - gain * step_s)


def motor_torques(targets: Floats, angles: Floats, gain: float, step_s: float) -> Floats:
    """The mean torque on each link in each control step, by the law above. Shape as `targets`, in N m.

    `targets` is (control steps, joints). `angles` (control steps, substeps, joints) are those after each
    physics step, from rest at the zero pose. MuJoCo's own figure would leave out the implicit part of the
    torque, and include the part that turns the armature.
    """
    _, substeps, joints = angles.shape
    # With the joints first, each operation runs along a whole episode.
    angle = np.zeros((joints, 2 + len(targets) * substeps))
    angle[:, 2:] = angles.reshape(-1, joints).T
    speed = (angle[:, 1:] - angle[:, :-1]) / step_s
    drive = spring(gain, step_s) * (targets.T.repeat(substeps, axis=1) - angle[:, 2:])
    torque = _capped(_capped(drive, STIFFNESS * _SPEEDS) - STIFFNESS * speed[:, 1:], _TORQUES)
    torque = _capped(torque - _armature(step_s) / step_s * (speed[:, 1:] - speed[:, :-1]), _TORQUES)
    mean: Floats = sum(torque[:, k::substeps].T for k in range(substeps)) / np.float64(substeps)
    return mean


def _capped(values: Floats, limits: Floats) -> Floats:
    return values.clip(-limits[:, None], limits[:, None], out=values)


def _armature(step_s: float) -> float:
    """The least rotor inertia (kg m^2) at which a motor at its torque limit does not chatter."""
    return STIFFNESS * step_s / 2
