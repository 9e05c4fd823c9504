"""The paper's equation 17: the 11 constraints that keep a gait within the joints' ranges."""

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.gait.joint_table import Formulation
from gait_opt.gait.nao import JOINTS, LINKS, MOTORS

CONSTRAINTS = (
    "hip roll",
    "hip pitch, backward",
    "hip pitch, forward (near end)",
    "hip pitch, forward",
    "knee, bent",
    "knee, straight",
    "ankle pitch, toes down",
    "ankle pitch, toes up (near end)",
    "ankle pitch, toes up",
    "ankle roll",
    "shoulder pitch",
)

_HIP, _KNEE, _ANKLE = (LINKS[joint].motor for joint in ("LHipPitch", "LKneePitch", "LAnklePitch"))
_LIMITS = {
    "printed": (0.44, 0.52, 1.57, 1.57, 2.27, 0, 0.79, 1.22, 1.22, 0.79, 2.09),
    "corrected": (
        -LINKS["LHipRoll"].motor.lower,
        _HIP.upper,
        -_HIP.lower,
        -_HIP.lower,
        _KNEE.upper,
        -_KNEE.lower,
        _ANKLE.upper,
        -_ANKLE.lower,
        -_ANKLE.lower,
        -LINKS["LAnkleRoll"].motor.lower,
        LINKS["LShoulderPitch"].motor.upper,
    ),
}
_LOWER, _UPPER = np.array([(motor.lower, motor.upper) for motor in MOTORS]).T


def joint_constraints(parameters: Floats, formulation: Formulation) -> Floats:
    """Equation 17 for `parameters` (gaits, 12). Shape (gaits, 11), in radians; feasible at or below 0.

    Like the paper, this takes every parameter to be at least 0.
    """
    k1, k2, k3, k4, k5, k6, k7, k8, k9, k10, k11, _ = parameters.T
    # As printed, constraint 7 has the wrong sign and never binds.
    ankle_sign = -1 if formulation == "printed" else 1
    reach = (
        k11 * k1,
        k11 * k2 - k3,
        -k11 * k2 + k3,
        k11 * k2 + k3,
        k11 * k4 + k5,
        -k11 * k4 - k5,
        ankle_sign * k11 * k6 - k7,
        -k11 * k6 + k7,
        k11 * k6 + k7,
        k11 * k8,
        k11 * k9 + k10,
    )
    return np.asarray(np.stack(reach, axis=-1) - _LIMITS[formulation])


def within_ranges(targets: Floats) -> Floats:
    """`targets` (..., joints) in radians, stopped at the ends of the robot's ranges, as its motors do."""
    return np.clip(targets, _LOWER, _UPPER)


def joints_past_range(targets: Floats) -> dict[str, float]:
    """The joints that `targets` (samples, joints) command past the robot's range, and how far (rad)."""
    excess = np.abs(targets - within_ranges(targets)).max(axis=0)
    return {joint: float(past) for joint, past in zip(JOINTS, excess, strict=True) if past > 1e-9}
