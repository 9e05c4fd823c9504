"""What a learned correction may see of the pendulum law, and what it may nudge there."""

from collections.abc import MutableSequence
from math import cos, pi, sin

from gait_opt.gaits.family import Correctable
from gait_opt.gaits.law import Record


def look(
    gait: Record, state: Record, observation: Record, inputs: MutableSequence[float], first: int
) -> None:
    """Fill in `inputs` from `first` on: the pendulum, the lifted foot, the command, phase and heading."""
    for axis in range(2):
        at, sign = first + 5 * axis, -state.side if axis else 1.0
        inputs[at], inputs[at + 1] = sign * 6 * state.mass[axis], sign * 5 * state.velocity[axis]
        inputs[at + 2], inputs[at + 3] = sign * 4 * state.foot[axis], sign * 4 * state.command[axis]
        inputs[at + 4] = sign * 8 * (state.odometry[axis] - state.command[axis])
        angle = (1 + axis) * pi * state.phase
        inputs[first + 10 + 2 * axis], inputs[first + 11 + 2 * axis] = sin(angle), cos(angle)
    inputs[first + 14] = -state.side * 4 * state.command[2]
    inputs[first + 15] = -state.side * 5 * sin(state.heading - observation.orientation[2])


CORRECTABLE = Correctable(look, inputs=16, nudges=4)
"""The law takes the nudges for the next foothold, ahead and outwards, for its clock, and for its height."""
