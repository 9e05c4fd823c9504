"""A test for an objective that is rough on a small scale, and the local search that suits one.

A walk is chaotic: gaits that differ in the eighth digit end centimetres apart, so finite differences measure
only noise. Ranks within a cloud of points still show the way, and the cloud can take the shape of a ridge.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.optimizers.cma_es import CmaEs
from gait_opt.optimizers.optimizer import number_within
from gait_opt.optimizers.population import Population

_SPACING = 1e-4  # Of the test's points, as a share of each variable's range.
_ROUNDING = 1e-9  # As a share of the objective. Smaller wrinkles are the arithmetic's.
_FLOOR = 0.8  # Of the step, in first steps, if the whole budget were left.
_WIDE_STEP = 0.25  # As a share of each variable's range. It is CMA-ES's own first step.
_ENDLESS = 2**62  # The budget is the caller's to keep.


def points_in_a_row(start: Floats, lower: Floats, upper: Floats, count: int) -> Floats:
    """Close, evenly spaced points (count, D) that lead from `start` (D,) away from the near bounds."""
    inward = np.where(start < (lower + upper) / 2, 1, -1) * (upper - lower)
    return start + min(_SPACING, 0.5 / count) * np.arange(1, count + 1)[:, None] * inward


def is_rough(values: Floats) -> bool:
    """Whether the objective's `values` (n,) at `points_in_a_row` jump about.

    A smooth curve's third differences are far smaller than its first ones; those of noise are three times
    as large. Medians are compared, so that one kink or cliff does not count.
    """
    values = values[np.isfinite(values)]
    if len(values) < 4:
        return False
    size, first, third = (np.median(np.abs(np.diff(values, order))) for order in (0, 1, 3))
    return bool(third > max(first / 4, _ROUNDING * size))


@dataclass(frozen=True)
class RoughSearch:
    """CMA-ES, on points that are ranked by the feasibility rule. `ask` and `tell` by turns.

    Left alone, CMA-ES takes roughness and cliffs for signs of an optimum, and shrinks its steps halfway up a
    slope. So they have a floor, which sinks to 0 as the budget runs out.
    """

    first_step: float
    """The first standard deviation, as a share of each variable's range."""
    strategy: CmaEs

    @classmethod
    def among(cls, points: Floats, lower: Floats, upper: Floats, population: int, seed: int) -> Self:
        """A search whose first distribution has the mean, size and shape of `points` (n, D)."""
        free = upper > lower
        spread = np.sqrt(np.mean(points[:, free].var(axis=0) / (upper - lower)[free] ** 2))
        step, mean = max(float(spread), _SPACING), points.mean(axis=0).clip(lower, upper)
        strategy = _strategy(lower, upper, population, step=step, initial=mean, seed=seed)
        strategy.stretch_along(points)
        # By way of its state, so that it keeps no setting that a restored search would lack.
        return cls.from_data(cls(step, strategy).to_data(), lower, upper, population)

    @classmethod
    def towards(cls, points: Floats, lower: Floats, upper: Floats, population: int, seed: int) -> Self:
        """A wide search, from halfway between the middle of the bounds and the mean of `points` (n, D).

        Early in a run, the best points are those that were easiest to find, and may be in a poor basin.
        """
        mean = ((lower + upper) / 2 + points.mean(axis=0)).clip(2 * lower, 2 * upper) / 2
        strategy = _strategy(lower, upper, population, step=_WIDE_STEP, initial=mean, seed=seed)
        return cls.from_data(cls(_WIDE_STEP, strategy).to_data(), lower, upper, population)

    def ask(self) -> Floats:
        """A whole generation, (population, D), within the bounds."""
        return self.strategy.ask()

    def tell(self, told: Population, share_left: float) -> None:
        """Take the values of the points last asked for. `share_left` of the run's budget remains."""
        self.strategy.tell(told.ranking().argsort())
        self.strategy.widen_to(_FLOOR * self.first_step * share_left)

    def to_data(self) -> dict[str, Any]:
        """For JSON."""
        return {"first_step": self.first_step, "strategy": self.strategy.state()}

    @classmethod
    def from_data(cls, data: dict[str, Any], lower: Floats, upper: Floats, population: int) -> Self:
        """The reverse of `to_data`."""
        strategy = _strategy(lower, upper, population)
        strategy.restore(data["strategy"])
        return cls(number_within("its first step", data["first_step"], 1), strategy)


def _strategy(lower: Floats, upper: Floats, population: int, **options: Any) -> CmaEs:
    return CmaEs(np.column_stack([lower, upper]), population=population, max_evaluations=_ENDLESS, **options)
