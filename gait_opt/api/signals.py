"""`cpg_signals`: the pattern generator's signals, for a plot or a calculation."""

import math
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.gaits.cpg import four_signals, limit_cycle


def cpg_signals(time_s: ArrayLike, period_s: float) -> Floats:
    """The CPG's signals s1 to s4 at each of the times, as an array of shape (len(time_s), 4).

    Each has a peak of 1. s1 is near a sine and s2 near a cosine, while s3 is -s1 and s4 is -s2.

    Args:
        time_s: Seconds from the start of the walk, at which s1 rises through zero.
        period_s: The seconds of one cycle, which is two steps. In Table XI that is k12.
    """
    if not (isinstance(period_s, Real) and 0 < float(period_s) < math.inf):
        raise InputError(f"period_s must be a number of seconds above 0, not {period_s!r:.60}")
    try:
        times = np.atleast_1d(np.asarray(time_s, dtype=float))
    except (TypeError, ValueError):
        times = np.array([math.nan])
    if times.ndim != 1 or not np.isfinite(times).all():
        raise InputError(f"time_s must be one row of finite numbers, not {time_s!r:.60}")
    return four_signals(limit_cycle().signals, times / period_s)
