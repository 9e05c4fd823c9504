"""The ground on which an episode is played."""

from dataclasses import dataclass

import numpy as np

from gait_opt.arrays import Floats


@dataclass(frozen=True)
class Terrain:
    """A level floor, which is the ground that every simulator builds.

    Falls, and the feet's lift and slip, are measured from its `height`, never from the world's origin.
    """

    def height(self, x: Floats, y: Floats) -> Floats:
        """The ground's height under points whose `x` and `y` have any one shape, all in m."""
        return np.zeros(np.shape(x))
