"""From a command in m/s and rad/s to a normalized command, to which a gait's speed is not in proportion.

An exported controller holds the source of these functions, so they are plain Python.
"""

from collections.abc import Sequence
from math import hypot

Curve = Sequence[tuple[float, float]]
"""Pairs of a measured speed and the normalized command that gave it. Both rise through 0."""


def in_range(curves: Sequence[Curve], command: Sequence[float]) -> list[float]:
    """The command (m/s and rad/s), cut to the top speeds, and then to the ellipsoid that these span."""
    tops = [curve[-1][0] if speed > 0 else curve[0][0] for curve, speed in zip(curves, command, strict=True)]
    parts = [min(speed / top, 1) if top else 0.0 for speed, top in zip(command, tops, strict=True)]
    excess = max(hypot(*parts), 1)
    return [part * top / excess for part, top in zip(parts, tops, strict=True)]


def normalized(curves: Sequence[Curve], command: Sequence[float]) -> list[float]:
    """The normalized command with which the robot follows `command` (m/s and rad/s) as nearly as it can."""
    speeds = in_range(curves, command)
    if not any(speeds):
        return [0.0, 0.0, 0.0]
    result = [curve[-1][1] for curve in curves]
    for axis, speed in enumerate(speeds):
        for (slower, less), (faster, more) in zip(curves[axis], curves[axis][1:], strict=False):
            if slower <= speed < faster:
                result[axis] = less + (more - less) * (speed - slower) / (faster - slower)
    return result
