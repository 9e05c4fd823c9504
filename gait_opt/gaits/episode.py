"""The one definition of an episode, which every simulator shares.

The robot starts upright at the zero pose and moves into the gait's stance during the lead-in. Then it is
told to walk. Time is counted in samples, one for each control period.

A normalized command is forward, left and turn, each from -1 to 1, where 1 is the most that the gait can do.
"""

from typing import TypeGuard

import numpy as np

from gait_opt.arrays import Floats, Vector

LEAD_IN_S = 1.0
STOP_S = 3.0  # within which a gait must come to rest, once it is told to stand

STAND = (0.0, 0.0, 0.0)
FULL_SPEED = (1.0, 0.0, 0.0)

Plan = tuple[tuple[float, Vector], ...]
"""What follows the lead-in: the seconds for which each normalized command holds, and that command."""


def steps_in(seconds: float, period_s: float) -> int:
    """The whole number of control periods that comes nearest to `seconds`."""
    return round(seconds / period_s)


def commands_of(plan: Plan, period_s: float) -> Floats:
    """The normalized command at each sample of the lead-in and the plan. Shape (samples, 3).

    Row k holds from sample k to sample k + 1, so the last row only marks the end.
    """
    parts = ((LEAD_IN_S, STAND), *plan)
    counts = [steps_in(seconds, period_s) for seconds, _ in parts]
    counts[-1] += 1
    return np.repeat([command for _, command in parts], counts, axis=0)


def is_a_plan(command: Vector | Plan | None) -> TypeGuard[Plan]:
    """Whether it is a plan of commands, and not a single one."""
    return command is not None and isinstance(command[0], tuple)
