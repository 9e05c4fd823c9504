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


def spring(gains: Floats, step_s: float) -> Floats:
    """The position gain (N m/rad) for servo gains in 1/s.

    Webots takes the error before a step and MuJoCo's integrator after it, hence the divisor.
    """
    return STIFFNESS * gains / (1 - gains * step_s)


def motor_torques(targets: Floats, angles: Floats, springs: Floats, step_s: float) -> Floats:
    """The torque on each link in each physics step, by the law above. Shape as `targets`, in N m.

    `targets` is (episodes, steps, joints), `angles` also has the two states before the first step, and
    `springs` is (episodes,). MuJoCo's own figure leaves out the implicit part, and includes the armature.
    """
    speeds = np.diff(angles, axis=1) / step_s
    drive = springs[:, None, None] * (targets - angles[:, 2:])
    torques = np.clip(drive, -STIFFNESS * _SPEEDS, STIFFNESS * _SPEEDS) - STIFFNESS * speeds[:, 1:]
    inertial = _armature(step_s) / step_s * np.diff(speeds, axis=1)
    return np.clip(np.clip(torques, -_TORQUES, _TORQUES) - inertial, -_TORQUES, _TORQUES)


def _armature(step_s: float) -> float:
    """The least rotor inertia (kg m^2) at which a motor at its torque limit does not chatter."""
    return STIFFNESS * step_s / 2
