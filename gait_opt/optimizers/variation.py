"""The differential evolution operators, equations 13 to 15, on whole populations."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from gait_opt.arrays import Floats, Integers


class Pools(NamedTuple):
    """The values of F and CR to draw from. Every entry is equally likely."""

    scales: Floats
    crossover_rates: Floats


EVEN_POOLS = Pools(np.array([0.6, 0.8, 1.0]), np.array([0.1, 0.2, 1.0]))
RELEASED_POOLS = Pools(
    np.repeat(EVEN_POOLS.scales, [3, 1, 2]), np.repeat(EVEN_POOLS.crossover_rates, [3, 1, 2])
)


def partners(rng: Generator, count: int) -> Integers:
    """For each of `count` members, three others that differ from each other. Shape (3, count)."""
    steps = (rng.random((3, count)) * [[count - 1], [count - 2], [count - 3]]).astype(np.intp)
    a, b, c = steps
    # Each draws from one place fewer than the last and hops over those taken, so none is drawn again.
    c += c >= b
    steps[1:] += steps[1:] >= a
    steps += np.arange(1, count + 1)
    steps %= count
    return steps


def crossover(rng: Generator, parents: Floats, mutants: Floats, rates: Floats | float) -> Floats:
    """Equation 15: each coordinate is the mutant's with chance `rates`, (n, 1), and one always is."""
    count, dim = parents.shape
    from_mutant = rng.random((count, dim)) < rates
    from_mutant[np.arange(count), (rng.random(count) * dim).astype(np.intp)] = True
    return np.where(from_mutant, mutants, parents)


def offspring(
    rng: Generator,
    x: Floats,
    best: Integers | int,
    *,
    pools: Pools,
    ps: float = 0.5,
    pull_by_scale: bool = False,
) -> Floats:
    """Algorithm 4: one child for each row of `x`, (n, D). It may lie outside the bounds.

    Args:
        best: The index of x_best, for all members or for each.
        ps: The chance of rand-to-best/1/bin (equations 14, 15) rather than current-to-rand/1 (equation 13).
        pull_by_scale: Move towards x_best by F, as the authors' code does, rather than by a random share.
    """
    count = len(x)
    operator, pull, scale_draw, rate_draw = rng.random((4, count))
    to_best = operator < ps
    scale = pools.scales[(scale_draw * len(pools.scales)).astype(np.intp)]
    rate = pools.crossover_rates[(rate_draw * len(pools.crossover_rates)).astype(np.intp)]
    if pull_by_scale:
        pull = np.where(to_best, scale, pull)
    a, b, c = partners(rng, count)

    # Both equations read: start + pull (goal - start) + F (x_b - x_c).
    start = x.take(np.where(to_best, a, np.arange(count)), axis=0)
    goal = x.take(np.where(to_best, best, a), axis=0)
    mutants = (
        start + pull[:, None] * (goal - start) + scale[:, None] * (x.take(b, axis=0) - x.take(c, axis=0))
    )
    return crossover(rng, x, mutants, np.where(to_best, rate, 1.0)[:, None])
