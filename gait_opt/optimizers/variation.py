"""The differential evolution operators, equations 13 to 15, on whole populations, and bound repair."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from gait_opt.arrays import Booleans, Floats, Integers


@dataclass(frozen=True)
class Operators:
    """How an algorithm mixes rand-to-best/1/bin (equations 14, 15) with current-to-rand/1 (equation 13)."""

    scales: tuple[float, ...] = (0.6, 0.8, 1.0)
    """F is drawn from this pool. Every entry is equally likely."""
    crossover_rates: tuple[float, ...] = (0.1, 0.2, 1.0)
    """CR is drawn from this pool."""
    ps: float = 0.5
    """The chance of rand-to-best/1/bin."""
    pull: float | None = None
    """How far equation 14 moves towards x_best, as a multiple of F. None is a uniform random share."""
    from_best: bool = False
    """Whether it goes all the way there instead, which makes it best/1/bin."""


class _Plans(NamedTuple):
    """Random choices for some generations. Both equations read start + pull (goal - start) + F (b - c)."""

    to_best: Booleans  # (generations, n): where the goal is x_best.
    points: Integers  # (generations, 4, n): the members goal, b, start and c.
    factors: Floats  # (generations, 2, n, 1): pull and F.
    from_mutant: Booleans  # (generations, n, D)


class Variation:
    """Algorithm 4: makes the children of a population of `shape` (n, D).

    No random choice depends on the population, and NumPy's cost is mostly per call. So the choices are drawn
    for many generations at once, from `key` and the generation's number, which leaves no more state to save.
    """

    def __init__(self, operators: Operators, shape: tuple[int, int], key: int) -> None:
        self.key = key
        self._operators, self._shape = operators, shape
        self._span = min(max(1, 2**16 // (shape[0] * shape[1])), 64)
        self._planned: tuple[int, _Plans] | None = None

    def offspring(self, generation: int, x: Floats, best: Integers | int) -> Floats:
        """Breed a child of each row of `x`, maybe out of bounds. `best` indexes x_best, for all or each."""
        block, row = divmod(generation, self._span)
        if self._planned is None or self._planned[0] != block:
            self._planned = block, self._plan(np.random.default_rng([self.key, block]))
        plans = self._planned[1]
        np.copyto(plans.points[row, 0], best, where=plans.to_best[row])
        points = x.take(plans.points[row], axis=0)
        steps = (points[:2] - points[2:]) * plans.factors[row]
        return np.where(plans.from_mutant[row], points[2] + steps[0] + steps[1], x)

    def _plan(self, rng: Generator) -> _Plans:
        operators, (count, dim) = self._operators, self._shape
        each = (self._span, count)
        to_best = rng.random(each) < operators.ps
        scale, pull = rng.choice(operators.scales, each), rng.random(each)
        if operators.pull is not None:
            pull = np.where(to_best, operators.pull * scale, pull)
        if operators.from_best:
            pull[to_best] = 1
        a, b, c = partners(rng, *each)
        start = np.where(to_best, a, np.arange(count))

        # Equation 15. Equation 13 has no crossover, which a rate of 1 expresses.
        rate = np.where(to_best, rng.choice(operators.crossover_rates, each), 1).astype(np.float32)
        from_mutant = rng.random((*each, dim), dtype=np.float32) < rate[..., None]
        np.put_along_axis(from_mutant, rng.integers(dim, size=(*each, 1)), True, axis=2)
        factors = np.stack([pull, scale], axis=1)[..., None]
        return _Plans(to_best, np.stack([a, b, start, c], axis=1), factors, from_mutant)


def partners(rng: Generator, generations: int, count: int) -> Integers:
    """Draw three distinct others for each of `count` members. The result is (3, generations, count)."""
    a, b, c = (rng.integers(count - taken, size=(generations, count), dtype=np.intp) for taken in (1, 2, 3))
    # Each draws from one place fewer than the last and hops over those taken, so none is drawn twice.
    c += c >= b
    return (np.array([a, b + (b >= a), c + (c >= a)]) + np.arange(1, count + 1)) % count


def mirror(x: Floats, lower: Floats, upper: Floats) -> Floats:
    """Repair points (n, D) as FROFI does: reflect at the violated bound, and clip what is still outside."""
    edge = np.minimum(np.maximum(x, lower), upper)
    return np.minimum(np.maximum(edge + (edge - x), lower), upper)


def mirror_or_snap(rng: Generator, x: Floats, lower: Floats, upper: Floats, *, opposite: bool) -> Floats:
    """Repair points (n, D) in place, as the code of CORCO's authors does.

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
