"""The algorithm named "corco" is our hybrid of four strategies, which take turns at one budget.

    RefinedCorco     CORCO's differential evolution, with a limit on CI, a closing stage and restarts
    LocalSearches    Sequential quadratic programming, for a smooth objective
    RoughSearch      CMA-ES, for an objective that proves rough
    Remeasurement    Repeated evaluations, which choose the result where there is noise (in noise.py)

Its results are not those of the paper's CORCO, which is in corco.py.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.optimizers.cma_es import CmaEs
from gait_opt.optimizers.corco_options import ReleasedCorco, VariedCorco, no_replacement
from gait_opt.optimizers.noise import REMEASUREMENT, Remeasurement
from gait_opt.optimizers.optimizer import Constraints, Optimizer, Population, with_arrays
from gait_opt.optimizers.problem import BoundsLike, number_within, true_or_false
from gait_opt.optimizers.sqp import FrugalSqp, Sqp
from gait_opt.optimizers.variation import mirror_or_snap

_LONG_RUN = 2000  # Generations. With so many, evolution and its restarts keep nearly the whole budget.


def _is_long(run: Optimizer) -> bool:
    return run.max_evaluations >= _LONG_RUN * run.population


_MOST_CI, _FULL_LEARNING = 0.5, 100  # The limit on CI, and the generations of learning that earn it.
_SPENT_WEIGHT = 0.1
_CONVERGED = 1e-11  # The spread of A's values, as a share of them.
_FEWEST_GENERATIONS = 100  # Left, for a restart to be of use.


class RefinedCorco(VariedCorco):
    """The authors' CORCO, with three changes that make it good at any budget.

    1. CI has a limit. A short learning stage ends before P and A have parted, and so overrates the objective.
    2. There is a closing stage. One wild child stretches the scale of G, so that even a tiny weight can hold
       P just outside the feasible region. So once the weight is spent and A is feasible, A breeds instead.
    3. It restarts, once A has nothing left to find.
    """

    closing = False

    @property
    def ci(self) -> float:
        if self.given_ci is not None:
            return self.found_ci
        return min(self.found_ci, _MOST_CI * min(self.learning.length / _FULL_LEARNING, 1))

    def ask(self) -> Floats:
        if not self.closing:
            return super().ask()
        best = int(self.members.objective.argmin())
        children = self.variation.offspring(self.generation, self.members.x, best)
        return mirror_or_snap(self.run.rng, children, self.run.lower, self.run.upper, opposite=False)

    def tell(self, children: Population) -> None:
        if self.closing:
            self.archive.adopt(children, children.beats(self.archive))
            self.generation += 1
        else:
            super().tell(children)

    def could_keep(self, children: Population) -> Booleans:
        return children.beats(self.archive) if self.closing else super().could_keep(children)

    def close_or_restart(self) -> None:
        """Decide how the evolving stage goes on after a generation."""
        spent = self.rules.replacement is not no_replacement and self.weight_range()[1] < _SPENT_WEIGHT
        self.closing = spent and self.archive.feasible_share == 1
        if self.closing:
            self.members = self.archive.copy()
        if spent and _has_converged(self.archive.objective if self.closing else self.archive.violation):
            self.restart()

    def restart(self) -> None:
        """Give the rest of the budget to a new random population, which keeps CI and DV."""
        if self.run.max_evaluations - self.run.evaluations >= _FEWEST_GENERATIONS * self.run.population:
            self.closing = False
            self.start(self.variation.key + 1)


def _has_converged(values: Floats) -> bool:
    least, most = values.item(values.argmin()), values.item(values.argmax())
    return most - least <= _CONVERGED * abs(least)


_LONGEST_OPENING = 0.8  # As a share of the budget.
_OPENING_STEPS = 200  # That one search of the opening may take, or all its hops, however small the budget.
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
        if run.evaluations < length and not (ended.rough or _is_long(run)):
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
        trusted = _is_long(run) and not run.best.violation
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
            and (not _is_long(self._run) or (noisy and 2 * spent >= budget))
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


class Hybrid(ReleasedCorco):
    """Hands each turn to one of the four strategies. It has CORCO's options, and two more.

    With both False, CORCO's evolution makes every point. It leans more on the best member than the paper's
    does, with ps = 0.7, since restarts make up for the lost diversity.

    Args:
        polish: False leaves out the local searches that follow slopes, and so every batch but the last is a
            whole generation. That suits a function that is costly in small batches. Only those searches
            notice noise, so without them nothing is measured again.
        rough_search: False leaves out the tests for roughness and the rough search, so that the population
            stays diverse to the end. That suits a caller who refines the result itself.
    """

    name, _evolution = "corco", RefinedCorco
    _corco: RefinedCorco

    def __init__(
        self,
        bounds: BoundsLike,
        *,
        polish: bool = True,
        rough_search: bool = True,
        ps: float = 0.7,
        **settings: Any,
    ) -> None:
        super().__init__(bounds, ps=ps, **settings)
        self._polishes = true_or_false("polish", polish)
        self._tests_roughness = true_or_false("rough_search", rough_search)
        self._local, self._rough = LocalSearches(self, self._corco), RoughSearch(self, self._corco)
        self._noise, self._author = Remeasurement(self), self.name

    @property
    def author(self) -> str:
        return self._author

    def diagnostics(self) -> dict[str, float]:
        diagnostics = super().diagnostics()
        if self._corco.closing or self._rough.cma_es:  # The feasibility rule alone selects.
            diagnostics.update(weight_low=0.0, weight_high=0.0)
        return diagnostics

    def _propose(self) -> Floats:
        if self._noise.is_due:
            self._author = REMEASUREMENT
            return self._noise.ask(self._rough.centre)
        if self._rough.cma_es or self._rough.testing:
            self._author = "cma-es" if self._rough.cma_es else "roughness-test"
            return self._rough.ask()
        if self._local.sqp:
            self._author = "sqp"
            return self._local.ask(self._local.sqp)
        self._author = "corco"
        return self._corco.ask()

    def _update(self, told: Population, constraints: Constraints) -> None:
        if self._author == REMEASUREMENT:
            if result := self._noise.tell(told, constraints):
                self._best[0] = result
            return
        if self._noise.noisy:
            self._noise.watch(told, constraints)
        if self._rough.cma_es or self._rough.testing:
            self._rough.tell(told, self._noise.noisy)
        elif sqp := self._local.sqp:
            self._local.tell(sqp, told, constraints)
            if sqp.rough:
                self._noise.reset(noisy=True)
        else:
            self._corco.tell(told)
            self._choose_next_turn()

    def _choose_next_turn(self) -> None:
        if self._polishes and self.evaluations == self.population and not _is_long(self):
            self._local.open()
        elif self._corco.learning.over:
            if self._polishes and not self._noise.noisy:
                self._local.begin_if_due()
            self._corco.close_or_restart()
            if self._tests_roughness and not self._local.sqp:
                self._rough.test_if_due(self._noise.noisy)

    def _could_keep(self, told: Population) -> Booleans:
        return self._corco.could_keep(told) if self._author == "corco" else np.ones(len(told), dtype=bool)

    def _save(self) -> dict[str, Any]:
        own = {"author": self._author, "closing": self._corco.closing}
        return self._corco.save() | self._local.save() | self._rough.save() | self._noise.save() | own

    def _load(self, state: dict[str, Any]) -> None:
        for strategy in (self._corco, self._local, self._rough, self._noise):
            strategy.load(state)
        self._author, self._corco.closing = str(state["author"]), bool(state["closing"])
