"""The hybrid's turn to CMA-ES, where the objective is too rough for slopes."""

from typing import Any

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.optimizers.cma_es import CmaEs
from gait_opt.optimizers.optimizer import Optimizer, Population
from gait_opt.optimizers.problem import number_within
from gait_opt.optimizers.refined_corco import RefinedCorco, is_long

# Shares of the budget before the tests for roughness. The first comes before A has gathered in one basin.
_FIRST_TEST, _BETWEEN_TESTS = 0.1, 0.25
_FEASIBLE_SHARE = 0.2  # Of A and of a test's points, for a rough search to have room.
_FEWEST_ROUGH_GENERATIONS = 15  # Left, for a rough search to be of use.
_SPACING = 1e-4  # Of the test's points, as a share of each variable's range.
_ROUNDING = 1e-9  # As a share of the objective. Smaller wrinkles are the arithmetic's.
_FLOOR = 0.8  # Of the step, in first steps, if the whole budget were left.
_WIDE_STEP = 0.25  # As a share of each variable's range. It is CMA-ES's own first step.
_ENDLESS = 2**62  # The budget is the hybrid's to keep.


def points_in_a_row(start: Floats, lower: Floats, upper: Floats, count: int) -> Floats:
    """Make close, evenly spaced points (count, D) that lead from `start` (D,) away from the near bounds."""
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


class RoughSearch:
    """Tests whether the objective is rough on a small scale. If so, CMA-ES gets the rest of the budget.

    A walk is chaotic: gaits that differ in the eighth digit end centimetres apart, so finite differences
    measure only noise. Ranks within a cloud of points still show the way, and the cloud can take the shape
    of a slanted ridge, which differential evolution climbs only slowly.
    """

    def __init__(self, run: Optimizer, corco: RefinedCorco) -> None:
        self._run, self._corco = run, corco
        self._tested = 0  # The evaluations at the end of the last test.
        self._first_step = 0.0  # CMA-ES's, as a share of each variable's range.
        self.testing = False
        self.cma_es: CmaEs | None = None

    def test_if_due(self, noisy: bool) -> None:
        """Make the next generation a test, if it is time for one and a rough search would be of use."""
        spent, budget, size = self._run.evaluations, self._run.max_evaluations, self._run.population
        self.testing = (
            spent >= self._tested + (_BETWEEN_TESTS if self._tested else _FIRST_TEST) * budget
            and spent + _FEWEST_ROUGH_GENERATIONS * size <= budget
            # Evolution does more with a long run, unless noise stalls it with lucky members.
            and (not is_long(self._run) or (noisy and 2 * spent >= budget))
            # Until a part of A is feasible, CORCO's own work is not done.
            and self._corco.archive.feasible_share >= _FEASIBLE_SHARE
        )

    @property
    def centre(self) -> Floats:
        """The middle (D,) of CMA-ES's points, or before it begins, of the better half of A."""
        if self.cma_es:
            return self.cma_es.mean
        archive = self._corco.archive
        return np.asarray(archive.x[archive.ranking()[: len(archive) // 2]].mean(axis=0))

    def ask(self) -> Floats:
        """Give a whole generation (NP, D), of CMA-ES or of the test."""
        if self.cma_es:
            return self.cma_es.ask()
        run, archive = self._run, self._corco.archive
        return points_in_a_row(archive.x[archive.best_index()], run.lower, run.upper, run.population)

    def tell(self, told: Population, noisy: bool) -> None:
        """Take the values of those points. CMA-ES ranks its own by the feasibility rule, and they enter A."""
        run, corco = self._run, self._corco
        if self.cma_es:
            self.cma_es.tell(told.ranking().argsort())
            # Left alone, it takes roughness and cliffs for signs of an optimum, and stalls on a slope.
            self.cma_es.widen_to(_FLOOR * self._first_step * (1 - run.evaluations / run.max_evaluations))
            corco.archive.adopt(told, told.beats(corco.archive))
            corco.members = corco.archive.copy()
            return
        self.testing, self._tested = False, run.evaluations
        # Where such tiny steps leave the feasible region, it is too thin for a cloud of points.
        has_room = told.feasible_share >= _FEASIBLE_SHARE and (run.upper > run.lower).any()
        if has_room and (noisy or is_rough(told.objective)):
            self._begin_cma_es()

    def _begin_cma_es(self) -> None:
        """Start with the mean, size and shape of the better half of A, or else wide."""
        run, archive, seed = self._run, self._corco.archive, self._corco.variation.key
        lower, upper, feasible = run.lower, run.upper, int(np.count_nonzero(archive.violation == 0))
        points = archive.x[archive.ranking()[: min(feasible, run.population // 2)]]
        # Early in a run, the best points are those that were easiest to find, and may be in a poor basin.
        # But where few points are feasible, a wide search would waste most of its own.
        if run.evaluations < _BETWEEN_TESTS * run.max_evaluations and 2 * feasible >= run.population:
            halfway = ((lower + upper) / 2 + points.mean(axis=0)).clip(2 * lower, 2 * upper) / 2
            self._first_step = _WIDE_STEP
            first = self._new_cma_es(step=_WIDE_STEP, initial=halfway, seed=seed)
        else:
            free, mean = upper > lower, points.mean(axis=0).clip(lower, upper)
            spread = np.sqrt(np.mean(points[:, free].var(axis=0) / (upper - lower)[free] ** 2))
            self._first_step = max(float(spread), _SPACING)
            first = self._new_cma_es(step=self._first_step, initial=mean, seed=seed)
            first.stretch_along(points)
        # By way of its state, so that it keeps no setting that a restored search would lack.
        self.cma_es = self._new_cma_es()
        self.cma_es.restore(first.state())

    def _new_cma_es(self, **options: Any) -> CmaEs:
        bounds = np.column_stack([self._run.lower, self._run.upper])
        return CmaEs(bounds, population=self._run.population, max_evaluations=_ENDLESS, **options)

    def save(self) -> dict[str, Any]:
        rough = {"first_step": self._first_step, "strategy": self.cma_es.state()} if self.cma_es else None
        return {"tested": self._tested, "testing": self.testing, "rough": rough}

    def load(self, data: dict[str, Any]) -> None:
        self._tested, self.testing, self.cma_es = int(data["tested"]), bool(data["testing"]), None
        if rough := data["rough"]:
            self._first_step = number_within("its first step", rough["first_step"], 1)
            self.cma_es = self._new_cma_es()
            self.cma_es.restore(rough["strategy"])
