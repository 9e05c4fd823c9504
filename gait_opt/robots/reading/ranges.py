"""Joint ranges that cannot be meant as they stand, in a file of either format."""

import math


def range_fault(lower: float, upper: float) -> str | None:
    """What is wrong with a range in rad, and the fix."""
    if lower > upper:
        return f"has its limits reversed, lower {lower:g} and upper {upper:g}; swap them"
    if lower == upper:
        return f"cannot move, as its lower and upper limits are both {lower:g}; give others, in rad"
    widest = max(-lower, upper)
    if 10 <= widest <= 360 and not _is_whole_half_turns(widest):
        return f"has the limits lower {lower:g} and upper {upper:g}, which look like degrees; write radians"
    return None


def _is_whole_half_turns(angle: float) -> bool:
    """Such as 12.566, which is 4 pi. A whole number, such as 22, is not."""
    return abs(math.remainder(angle, math.pi)) < 0.01 and abs(math.remainder(angle, 1)) > 1e-6
