"""The algorithm named "corco": the authors' CORCO with changes that make it good at any budget.

1. A limit on CI. A short learning stage ends before P and A have parted, and so overrates the objective.
2. Local searches, which reach in hundreds of evaluations what differential evolution needs 100,000 for.
   Their points count towards the result but never join P or A, which would lose their diversity.
3. A closing stage. One wild child stretches the scale of G, so that even a tiny weight can hold P just
   outside the feasible region. So once the weight is spent and A is feasible, A breeds in P's place.
4. Restarts, once A has nothing left to find.
5. A rough search. Where the objective proves rough, as a walk's distance is, no slope can be measured, and
   differential evolution climbs a slanted ridge only slowly. CMA-ES then goes on from what A has found.

It also leans more on the best member, with ps = 0.7, since restarts make up for the lost diversity.
"""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.optimizers.bounds import BoundsLike
from gait_opt.optimizers.corco import Corco
from gait_opt.optimizers.local_search import LocalSearch
from gait_opt.optimizers.optimizer import Constraints, true_or_false
from gait_opt.optimizers.population import Population
from gait_opt.optimizers.rough_search import RoughSearch, is_rough, points_in_a_row

_MOST_TRUST, _FULL_LEARNING = 0.5, 100  # The limit on CI, and the generations of learning that earn it.
_SPENT_WEIGHT = 0.1
_CONVERGED = 1e-11  # The spread of A's values, as a share of them.
_ONE_BASIN = 0.01  # How near all of A is to a local optimum, as a share of the bounds and of its value.
_FEWEST_GENERATIONS = 100  # Left, for a restart to be of use.
_PAUSE, _LONGEST_SEARCH, _LAST_SEARCH = 0.05, 0.2, 0.1  # Shares of the budget.
_RESTORING, _RESTORING_STEPS = 0.15, 15  # The share before the last search, and the steps of one try.
_LONG_PAUSE = 50_000  # The evaluations to which a pause may grow.
_FEWEST_STEPS = 10  # That the longest search must have room for.
# Shares of the budget before the tests for roughness. The first comes before A has gathered in one basin.
_FIRST_TEST, _BETWEEN_TESTS = 0.1, 0.25
_FEASIBLE_SHARE = 0.2  # Of A and of a test's points, for a rough search to have room.
_FEWEST_ROUGH_GENERATIONS = 15  # Left, for a rough search to be of use.
LONG_RUN = 2000  # Generations. With so many, evolution and its restarts keep the whole budget.


@dataclass
class _Schedule:
    """When the local searches run. Moments are counts of evaluations."""

    searches: int = 0
    began: int = 0
    ended: int = 0
    pause: int = 0
    """From the end of the last search to the next one."""
    record: float | None = None
    """The best feasible value when the last search began."""
    last_for_budget: int = 0
    """The budget whose last search has been made. A larger one gets another."""
    tested: int = 0
    """When the objective was last tested for roughness."""
    restoring: bool = False
    """Whether the present search looks only for a feasible point."""


class RefinedCorco(Corco):
    """CORCO with the changes above, and the options of `Corco`.

    Args:
        polish: False leaves out the local searches that follow slopes, and so every batch but the last is a
            whole generation. That suits a rough function, or one that is costly in small batches.
        rough_search: False leaves out the tests for roughness and the rough search, so that the population
            stays diverse to the end. That suits a caller who refines the result itself.
    """

    _name = "corco"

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
        room = _LONGEST_SEARCH * self.max_evaluations >= _FEWEST_STEPS * (len(self.lower) + 4)
        self._polishes = true_or_false("polish", polish) and room
        self._span = np.where(self.upper > self.lower, self.upper - self.lower, 1)
        self._closing = False
        self._local: LocalSearch | None = None
        self._schedule = _Schedule()
        self._tests_roughness = true_or_false("rough_search", rough_search)
        self._testing = False
        self._rough: RoughSearch | None = None
        self._author = self._name

    @property
    def author(self) -> str:
        return self._author

    @property
    def _next_author(self) -> str:
        if self._rough:
            return "cma-es"
        if self._testing:
            return "roughness-test"
        return "sqp" if self._local else self._name

    def diagnostics(self) -> dict[str, float]:
        """As CORCO's. The weights are 0 where the feasibility rule alone selects, and `ci` is as learned."""
        by_rule = {"weight_low": 0.0, "weight_high": 0.0} if self._closing or self._rough else {}
        return super().diagnostics() | by_rule

    @property
    def _trust(self) -> float:
        if self._given_ci is not None:
            return self._ci
        return min(self._ci, _MOST_TRUST * min(self._learning.length / _FULL_LEARNING, 1))

    def _propose(self) -> Floats:
        self._author = self._next_author
        if self._rough:
            return self._rough.ask()
        if self._testing:
            start = self._archive.x[self._archive.best_index()]
            return points_in_a_row(start, self.lower, self.upper, self.population)
        if self._local:
            points = self.lower + self._local.ask(self.population) * self._span
            return np.minimum(points, self.upper)
        if self._closing:
            return self._search(best=int(self._members.objective.argmin()), closing=True)
        return super()._propose()

    def _update(self, told: Population, constraints: Constraints) -> None:
        if self._rough:
            self._rough.tell(told, 1 - self.evaluations / self.max_evaluations)
            self._archive.adopt(told, told.beats(self._archive))
            self._members = self._archive.copy()
        elif self._testing:
            self._end_test(told)
        elif self._local:
            self._step_locally(self._local, told, constraints)
        else:
            self._end_generation(told, constraints)
            self._testing = self._test_is_due

    def _end_generation(self, told: Population, constraints: Constraints) -> None:
        """Select among the children, and choose what comes next: a local search, closing or a restart."""
        if self._closing:
            self._archive.adopt(told, told.beats(self._archive))
            self._generation += 1
        else:
            super()._update(told, constraints)
        self._closing = False
        if not self._learning.over:
            return
        if self._polishes:
            self._search_locally_if_due()
        if self._uses_archive and self._weight_range()[1] < _SPENT_WEIGHT:
            archive = self._archive
            self._closing = not np.count_nonzero(archive.violation)
            if self._closing:
                self._members = archive.copy()
            if _has_converged(archive.objective if self._closing else archive.violation):
                self._restart()

    @property
    def _test_is_due(self) -> bool:
        budget, size, tested = self.max_evaluations, self.population, self._schedule.tested
        return (
            self._tests_roughness
            and self.evaluations >= tested + (_BETWEEN_TESTS if tested else _FIRST_TEST) * budget
            and self.evaluations + _FEWEST_ROUGH_GENERATIONS * size <= budget < LONG_RUN * size
            and self._learning.over
            and not self._local
            # Until a part of A is feasible, CORCO's own work is not done.
            and _enough_are_feasible(self._archive)
            and len(self._archive) == size  # The first release restarted with fewer.
        )

    def _end_test(self, told: Population) -> None:
        """If the objective is rough, the rough search gets the rest of the budget."""
        self._testing, self._schedule.tested = False, self.evaluations
        # Where such tiny steps leave the feasible region, it is too thin for a cloud of points.
        if _enough_are_feasible(told) and is_rough(told.objective) and (self.upper > self.lower).any():
            feasible = int(np.count_nonzero(self._archive.violation == 0))
            better_half = self._archive.x[self._archive.ranking()[: min(feasible, self.population // 2)]]
            # Where few points are feasible, a wide search would waste most of its own.
            wide = (
                self.evaluations < _BETWEEN_TESTS * self.max_evaluations and 2 * feasible >= self.population
            )
            begin = RoughSearch.towards if wide else RoughSearch.among
            self._rough = begin(better_half, self.lower, self.upper, self.population, self._key)

    def _search_locally_if_due(self) -> None:
        """By turns from the best of A and from a random point, and near the end from the best point."""
        schedule, budget = self._schedule, self.max_evaluations
        constrained, schedule.restoring = True, self._restoring_is_due
        if schedule.restoring:
            start = self._random_points(1)[0]
        elif self._last_search_is_due:
            schedule.last_for_budget, start = budget, self.best.x
        elif self.evaluations < schedule.ended + schedule.pause:
            return
        elif schedule.searches % 2 == 0:
            start = self._archive.x[self._archive.best_index()]
        else:
            # CORCO's idea again: the stronger the correlation, the likelier that f leads the way.
            start, constrained = self._random_points(1)[0], self._rng.random() >= self._ci
        schedule.searches, schedule.began = schedule.searches + 1, self.evaluations
        schedule.record = None if self.best.violation else self.best.objective
        self._local = LocalSearch((start - self.lower) / self._span, constrained)

    def _step_locally(self, local: LocalSearch, told: Population, constraints: Constraints) -> None:
        schedule, budget = self._schedule, self.max_evaluations
        if len(constraints.values) == len(told):
            objective = np.zeros(len(told)) if schedule.restoring else told.objective
            local.tell(np.column_stack([objective, constraints.smooth()]))
        cost = self.evaluations - schedule.began
        if schedule.restoring:
            spent = local.done or cost >= _RESTORING_STEPS * (len(self.lower) + 4)
            self._local = local if self._restoring_is_due and not spent else None
            return
        if not (local.done or self.done or self._last_search_is_due or cost >= _LONGEST_SEARCH * budget):
            return
        # To find the best point again is a sign that there is no better one, so the pause grows.
        again = schedule.record is not None and np.isclose(local.values[:1], schedule.record, 1e-8, 0).any()
        grown = min(4 * schedule.pause, _LONG_PAUSE) if again else 0
        # Evolution keeps most of the budget, and more where it has the time to do what a search could not.
        # But while no point is feasible, evolution has done no better, so it gets no such credit.
        trusted = budget >= LONG_RUN * self.population and not self.best.violation
        earned = cost * (2 if local.converged else 16 if trusted else 4)
        schedule.ended, schedule.pause = self.evaluations, max(int(_PAUSE * budget), earned, grown)
        self._local = None
        distances = np.abs((self._archive.x - self.lower) / self._span - local.x)
        near = local.converged and distances.max() < _ONE_BASIN
        if near and np.allclose(self._archive.objective, local.values[0], rtol=_ONE_BASIN, atol=0):
            self._restart()

    def _restart(self) -> None:
        """A new random population gets the rest of the budget. It keeps CI and DV."""
        if self.max_evaluations - self.evaluations >= _FEWEST_GENERATIONS * self.population:
            self._closing = False
            self._start(self.population, self._key + 1)

    @property
    def _restoring_is_due(self) -> bool:
        """Late in a run with no feasible point, the best one is likely in a dead end, so it starts afresh."""
        late = self.evaluations >= (1 - _LAST_SEARCH - _RESTORING) * self.max_evaluations
        return late and bool(self.best.violation) and not self._last_search_is_due

    @property
    def _last_search_is_due(self) -> bool:
        budget = self.max_evaluations
        return self._schedule.last_for_budget < budget and self.evaluations >= (1 - _LAST_SEARCH) * budget

    def _could_keep(self, told: Population) -> Booleans:
        if self._local or self._testing or self._rough:
            return np.ones(len(told), dtype=bool)
        return told.beats(self._archive) if self._closing else super()._could_keep(told)

    def _save(self) -> dict[str, Any]:
        local = self._local.to_data() if self._local else None
        own = {"closing": self._closing, "schedule": asdict(self._schedule), "local": local}
        rough = self._rough.to_data() if self._rough else None
        own |= {"tests_roughness": self._tests_roughness, "testing": self._testing, "rough": rough}
        return super()._save() | own | {"population": self.population, "author": self._author}

    def _load(self, state: dict[str, Any]) -> None:
        # The first release had no local searches, and restarted with fewer members. Those go on as they are.
        smaller = state.get("restarted_at") or state.get("population") == self.population
        self._resume(state, min(len(state["members"]), self.population) if smaller else self.population)
        self._closing = bool(state["closing"])
        self._schedule = _Schedule(**state.get("schedule", {}))
        self._local = LocalSearch.from_data(state["local"], len(self.lower)) if state.get("local") else None
        # A search that began before there was a rough search ends without one.
        self._tests_roughness &= bool(state.get("tests_roughness"))
        self._testing, rough = bool(state.get("testing")), state.get("rough")
        self._rough = RoughSearch.from_data(rough, self.lower, self.upper, self.population) if rough else None
        self._author = state.get("author", self._next_author)


def _enough_are_feasible(points: Population) -> bool:
    return bool(np.mean(points.violation == 0) >= _FEASIBLE_SHARE)


def _has_converged(values: Floats) -> bool:
    least, most = values.item(values.argmin()), values.item(values.argmax())
    return most - least <= _CONVERGED * abs(least)
