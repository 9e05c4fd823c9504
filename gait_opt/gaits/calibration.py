"""Turning a command in m/s and rad/s into a normalized one, to which a gait's speed is not in proportion.

Exported controllers hold these functions, in Python and in C, so they are written as a law is.
"""

from collections.abc import Sequence
from math import sqrt

from gait_opt.arrays import Vector

Curve = Sequence[Sequence[float]]
"""Pairs of a measured speed and the normalized command that gave it. The speeds rise through 0."""

AT_REST = 0.01  # of the top speeds. A stick that nobody touches is never quite at zero.


def normalized(curves: Sequence[Curve], command: Sequence[float]) -> Vector:
    """The normalized command with which the robot follows `command` (m/s and rad/s) as nearly as it can."""
    forward, left, turn = in_range(curves, command)
    if not (forward or left or turn):
        return 0.0, 0.0, 0.0
    return command_for(curves[0], forward), command_for(curves[1], left), command_for(curves[2], turn)


def in_range(curves: Sequence[Curve], command: Sequence[float]) -> Vector:
    """The command (m/s and rad/s), cut to the ellipsoid that the top speeds span. A tiny one becomes zero."""
    forward, top_forward = share_of_top(curves[0], command[0])
    left, top_left = share_of_top(curves[1], command[1])
    turn, top_turn = share_of_top(curves[2], command[2])
    if max(forward, left, turn) < AT_REST:
        return 0.0, 0.0, 0.0
    excess = max(sqrt(forward**2 + left**2 + turn**2), 1.0)
    return forward * top_forward / excess, left * top_left / excess, turn * top_turn / excess


def share_of_top(curve: Curve, speed: float) -> tuple[float, float]:
    """`speed` as a share, from 0 to 1, of the top speed in its direction; and that top speed."""
    top = curve[-1][0] if speed > 0 else curve[0][0]
    return min(speed / top, 1.0) if top else 0.0, top


def command_for(curve: Curve, speed: float) -> float:
    """The normalized command that gives a `speed` within the curve's range."""
    for index in range(len(curve) - 1):
        slower, faster = curve[index], curve[index + 1]
        if slower[0] <= speed < faster[0]:
            return slower[1] + (faster[1] - slower[1]) * (speed - slower[0]) / (faster[0] - slower[0])
    return curve[-1][1]
