"""What the robot's sensors tell a controller."""

from typing import Literal, NamedTuple, Self

import numpy as np

from gait_opt.arrays import Floats

Sense = Literal["orientation", "gyro", "angles"]
"""The name of a part of the observation."""


class Observation(NamedTuple):
    """One reading of the sensors of each robot in a batch."""

    orientation: Floats
    """The torso's roll, pitch and yaw in rad, shape (robots, 3). Yaw turns first, and roll last."""
    gyro: Floats
    """The torso's angular velocity in its own frame in rad/s, shape (robots, 3)."""
    angles: Floats
    """The joints' angles in rad, shape (robots, joints)."""

    @classmethod
    def at_rest(cls, robots: int, joints: int) -> Self:
        """The reading of robots that stand upright and still at the zero pose."""
        return cls(np.zeros((robots, 3)), np.zeros((robots, 3)), np.zeros((robots, joints)))
