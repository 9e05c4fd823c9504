"""Two ways to bring offspring back within the bounds. The paper gives none, and the choice matters."""

import numpy as np
from numpy.random import Generator

from gait_opt.arrays import Floats


def mirror(x: Floats, lower: Floats, upper: Floats) -> Floats:
    """FROFI's rule for points (n, D): reflect at the violated bound, and clip what is still outside."""
    edge = np.minimum(np.maximum(x, lower), upper)
    return np.minimum(np.maximum(edge + (edge - x), lower), upper)


def mirror_or_snap(rng: Generator, x: Floats, lower: Floats, upper: Floats, *, opposite: bool) -> Floats:
    """The rule of CORCO's authors for points (n, D), which it changes in place.

    One coin a point decides for all coordinates that are too low (mirror with chance 0.5), and another for
    all that are too high (0.7). Those not mirrored snap to the violated bound, or to the `opposite` one.
    """
    for outside, violated, other, chance in ((x < lower, lower, upper, 0.5), (x > upper, upper, lower, 0.7)):
        places = outside.ravel().nonzero()[0]
        if not len(places):
            continue
        rows, columns = np.divmod(places, len(lower))
        edge, far_edge = violated[columns], other[columns]
        mirrored = edge + (edge - x.take(places))
        mirrored = np.where((mirrored < lower[columns]) | (mirrored > upper[columns]), edge, mirrored)
        x.put(places, np.where(rng.random(len(x))[rows] < chance, mirrored, far_edge if opposite else edge))
    return x
