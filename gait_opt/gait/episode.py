"""The one definition of an episode, which every simulator shares.

The robot starts upright at the zero pose and moves into the gait's stance during the lead-in. Then it
walks, with the amplitude rising over the first second. Time is counted in samples, one a control step.
"""

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.gait.cpg import base_signals
from gait_opt.gait.joint_table import Formulation, joint_angles

CONTROL_STEP_S = 0.02
LEAD_IN_S = 1.0
RAMP_S = 1.0
WALK_START = round(LEAD_IN_S / CONTROL_STEP_S)  # the sample from which distance is measured

FALL_HEIGHT_M = 0.17
FALL_TILT_COSINE = 0.5  # 60 degrees


def sample_times(walk_s: float) -> Floats:
    """The start of every control step, and the episode's end. Shape (samples,), in seconds."""
    return np.arange(WALK_START + round(walk_s / CONTROL_STEP_S) + 1, dtype=np.float64) * CONTROL_STEP_S


def joint_targets(parameters: Floats, formulation: Formulation, walk_s: float) -> Floats:
    """The motor targets of `parameters` (gaits, 12). Shape (gaits, samples, joints), in radians."""
    times = sample_times(walk_s)
    walked = np.maximum(times - LEAD_IN_S, 0)
    stance = (1 - np.cos(np.pi * np.minimum(times / LEAD_IN_S, 1))) / 2
    signals = base_signals(walked / parameters[:, 11:]) * np.minimum(walked / RAMP_S, 1)
    return joint_angles(parameters, signals, stance, formulation)


def has_fallen(poses: Floats) -> Booleans:
    """Whether torso poses (..., 7) are too low, too tilted or not numbers at all.

    A pose is a position (m) and a unit quaternion (w, x, y, z).
    """
    tilt_cosine = 1 - 2 * (poses[..., 4] ** 2 + poses[..., 5] ** 2)
    return ~((poses[..., 2] >= FALL_HEIGHT_M) & (tilt_cosine >= FALL_TILT_COSINE))
