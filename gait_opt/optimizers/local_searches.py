"""When the hybrid interrupts its evolution for a local search, and where that starts."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.optimizers.optimizer import Constraints, Optimizer, Population, with_arrays
from gait_opt.optimizers.refined_corco import RefinedCorco, is_long
from gait_opt.optimizers.sqp import FrugalSqp, Sqp

_LONGEST_OPENING = 0.8  # As a share of the budget.
_OPENING_STEPS = 200  # That one search of the opening may take, or all its hops, however small the budget.
_SHORT_RUN = 40_000  # Evaluations.
_HOP = 0.25  # The share of the way from the best point to a random one.
_PAUSE, _LONGEST_SEARCH, _LAST_SEARCH = 0.05, 0.2, 0.1  # Shares of the budget.
_RESTORING, _RESTORING_STEPS = 0.15, 15  # The share before the last search, and the steps of one try.
_LONG_PAUSE = 50_000  # The evaluations to which a pause may grow.
_FEWEST_STEPS = 10  # That the longest search must have room for.
_ONE_BASIN = 0.01  # How near all of A is to a local optimum, as a share of the bounds and of its value.


@dataclass
class _Schedule:
    """When the local searches run. Moments are counts of evaluations."""

    searches: int = 0
    began: int = 0
    ended: int = 0
    pause: int = 0
    """So many evaluations pass between the end of the last search and the next one."""
    record: float | None = None
    """The best feasible value when the last search began."""
    last_for_budget: int = 0
    """The budget whose last search has been made. A larger one gets another."""
    restoring: bool = False
    """Whether the present search looks only for a feasible point."""
    opening: bool = False
    """Whether the searches follow each other with no pause, as they do at the start of a short run."""
    optima: list[list[float]] = field(default_factory=list)
    """The different places in the unit box at which the opening's searches have ended."""


class LocalSearches:
    """Runs of SQP, which reach in hundreds of evaluations what differential evolution needs 100,000 for.

    Their points count towards the result but never join P or A, which would lose their diversity.
    """

    def __init__(self, run: Optimizer, corco: RefinedCorco) -> None:
        self._run, self._corco, self._schedule = run, corco, _Schedule()
        self._span = np.where(run.upper > run.lower, run.upper - run.lower, 1)
        self._step_cost = len(run.lower) + 4  # Evaluations.
        self.sqp: Sqp | None = None

    @property
    def opens(self) -> bool:
        """Whether the run is short. In any other, evolution has time, and its whole batches are quicker."""
        return self._run.max_evaluations < _SHORT_RUN and not is_long(self._run)

    def open(self) -> None:
        """Follow the first generation of a short run with searches alone, the first from its best point."""
        self._schedule.opening = True
        self._begin(self._run.best.x)

    def begin_if_due(self) -> None:
        """Start by turns from the best of A and from a random point, and near the end from the best point."""
        run, schedule, archive = self._run, self._schedule, self._corco.archive
        if _LONGEST_SEARCH * run.max_evaluations < _FEWEST_STEPS * self._step_cost:
            return
        constrained, schedule.restoring = True, self._restoring_is_due
        if schedule.restoring:
            start = run.random_points(1)[0]
        elif self._last_search_is_due:
            schedule.last_for_budget, start = run.max_evaluations, run.best.x
        elif run.evaluations < schedule.ended + schedule.pause:
            return
        elif schedule.searches % 2 == 0:
            start = archive.x[archive.best_index()]
        else:
            # CORCO's idea again: the stronger the correlation, the likelier that f leads the way.
            start, constrained = run.random_points(1)[0], run.rng.random() >= self._corco.found_ci
        self._begin(start, constrained)

    def _begin(self, start: Floats, constrained: bool = True) -> None:
        run, schedule = self._run, self._schedule
        schedule.searches, schedule.began = schedule.searches + 1, run.evaluations
        schedule.record = None if run.best.violation else run.best.objective
        self.sqp = self._kind((start - run.lower) / self._span, constrained)

    @property
    def _kind(self) -> type[Sqp]:
        return FrugalSqp if self._schedule.opening else Sqp

    def ask(self, sqp: Sqp) -> Floats:
        """Give the present search's next points (n, D), which are at most a generation."""
        return np.minimum(self._run.lower + sqp.ask(self._run.population) * self._span, self._run.upper)

    def tell(self, sqp: Sqp, told: Population, constraints: Constraints) -> None:
        """Take the values of those points, and end the search if it has had its turn."""
        run, restoring = self._run, self._schedule.restoring
        if len(constraints.values) == len(told):
            objective = np.zeros(len(told)) if restoring else told.objective
            sqp.tell(np.column_stack([objective, constraints.smooth()]))
        cost, longest = run.evaluations - self._schedule.began, _LONGEST_SEARCH * run.max_evaluations
        if self._schedule.opening:
            if sqp.done or cost >= self._patience or sqp.falls_short_of(self._schedule.record):
                self._go_on_opening(sqp)
        elif restoring:
            if sqp.done or cost >= _RESTORING_STEPS * self._step_cost or not self._restoring_is_due:
                self.sqp = None
        elif sqp.done or run.done or self._last_search_is_due or cost >= longest:
            self.sqp = None
            self._schedule.ended, self._schedule.pause = run.evaluations, self._pause_after(sqp, cost)
            if sqp.converged and self._archive_is_around(sqp):
                self._corco.restart()

    def _go_on_opening(self, ended: Sqp) -> None:
        """Start another search, for as long as that promises more than evolution does."""
        run, schedule, archive = self._run, self._schedule, self._corco.archive
        if not any(np.abs(ended.x - one).max() < _ONE_BASIN for one in schedule.optima):
            schedule.optima.append(ended.x.tolist())
        start, length = run.random_points(1)[0], _LONGEST_OPENING * run.max_evaluations
        # If most searches end at a new place, there are too many optima to try. Good ones lie together.
        if 2 * len(schedule.optima) > schedule.searches + 1:
            if not run.best.violation:
                start = run.best.x + _HOP * (start - run.best.x)
            first = archive[archive.best_index()]
            beats_chance = first.violation or (ended.values[:1] < first.objective).any()
            length = min(length, self._patience) if beats_chance else 0
        if run.evaluations < length and self.opens and not ended.rough:
            self._begin(start)
        else:
            self.sqp, schedule.ended = None, run.evaluations
            schedule.opening, schedule.optima = False, []

    @property
    def _patience(self) -> float:
        return max(_LONGEST_SEARCH * self._run.max_evaluations, _OPENING_STEPS * self._step_cost)

    def _pause_after(self, sqp: Sqp, cost: int) -> int:
        run, record = self._run, self._schedule.record
        # To find the best point again is a sign that there is no better one, so the pause grows.
        again = record is not None and np.isclose(sqp.values[:1], record, 1e-8, 0).any()
        grown = min(4 * self._schedule.pause, _LONG_PAUSE) if again else 0
        # Evolution keeps most of the budget, and more where it has the time to do what a search could not.
        # But while no point is feasible, evolution has done no better, so it gets no such credit.
        trusted = is_long(run) and not run.best.violation
        earned = cost * (2 if sqp.converged else 16 if trusted else 4)
        return max(int(_PAUSE * run.max_evaluations), earned, grown)

    def _archive_is_around(self, sqp: Sqp) -> bool:
        archive = self._corco.archive
        near = np.abs((archive.x - self._run.lower) / self._span - sqp.x).max() < _ONE_BASIN
        return bool(near and np.allclose(archive.objective, sqp.values[0], rtol=_ONE_BASIN, atol=0))

    @property
    def _restoring_is_due(self) -> bool:
        """Late in a run with no feasible point, the best one is likely in a dead end, so it starts afresh."""
        late = self._run.evaluations >= (1 - _LAST_SEARCH - _RESTORING) * self._run.max_evaluations
        return late and bool(self._run.best.violation) and not self._last_search_is_due

    @property
    def _last_search_is_due(self) -> bool:
        spent, budget = self._run.evaluations, self._run.max_evaluations
        return self._schedule.last_for_budget < budget and spent >= (1 - _LAST_SEARCH) * budget

    def save(self) -> dict[str, Any]:
        return {"schedule": self._schedule, "local": self.sqp}

    def load(self, data: dict[str, Any]) -> None:
        self._schedule = _Schedule(**data["schedule"])
        self.sqp = self._kind(**with_arrays(data["local"])) if data["local"] else None
        if self.sqp and not (np.shape(self.sqp.x) == self._span.shape and np.isfinite(self.sqp.x).all()):
            raise ValueError("its local search is damaged")
