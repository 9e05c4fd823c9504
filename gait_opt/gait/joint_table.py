"""The paper's Table XI: how the parameters and the CPG's signals drive the 12 joints."""

from typing import Literal

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.gait.nao import JOINTS

Formulation = Literal["corrected", "printed"]
"""The problem as the paper prints it, or with our corrections and the robot's own limits."""

PARAMETERS = {
    "k1": "hip roll swing",
    "k2": "hip pitch swing",
    "k3": "hip pitch offset",
    "k4": "knee swing",
    "k5": "knee offset",
    "k6": "ankle pitch swing",
    "k7": "ankle pitch offset",
    "k8": "ankle roll swing",
    "k9": "shoulder swing",
    "k10": "shoulder offset",
    "k11": "scale of all swings",
    "k12": "period in seconds",
}
"""A gait's parameters, in the order of every array's parameter axis. k1 to k10 are in radians."""


def joint_angles(parameters: Floats, signals: Floats, stance: Floats, formulation: Formulation) -> Floats:
    """Table XI for a population. Shape (gaits, samples, joints), in radians.

    `parameters` is (gaits, 12) and `signals` (4, gaits, samples). `stance` (samples,) scales the offsets.
    """
    k1, k2, k3, k4, k5, k6, k7, k8, k9, k10, k11, _ = parameters.T[:, :, None]
    k3, k5, k7, k10 = k3 * stance, k5 * stance, k7 * stance, k10 * stance
    s1, s2, s3, s4 = k11 * signals
    table = {
        "RHipRoll": k1 * s1,
        "LHipRoll": k1 * s1,
        "RHipPitch": k2 * s4 - k3,
        "LHipPitch": k2 * s2 - k3,
        "RKneePitch": k4 * np.maximum(0, s1) + k5,
        "LKneePitch": k4 * np.maximum(0, s1) + k5,
        "RAnklePitch": k6 * s2 - k7,
        "LAnklePitch": k6 * s4 - k7,
        "RAnkleRoll": k8 * s3,
        "LAnkleRoll": k8 * s3,
        "RShoulderPitch": -k9 * s2 - k10,
        "LShoulderPitch": k9 * s2 + k10,
    }
    if formulation == "corrected":
        # The knees bend in turn. Both arms hang, and each swings against the leg on its side.
        table["RKneePitch"] = k4 * np.maximum(0, s3) + k5
        table["RShoulderPitch"] = k9 * s2 + k10
        table["LShoulderPitch"] = -k9 * s2 + k10
    return np.stack([table[joint] for joint in JOINTS], axis=-1)
