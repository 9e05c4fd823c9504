"""Our two changes to CORCO. Both need a long budget, and wait until the objective's weight has run out."""

from typing import Any

from gait_opt.arrays import Booleans, Floats
from gait_opt.optimizers.corco import Corco
from gait_opt.optimizers.optimizer import whole_number
from gait_opt.optimizers.population import Population

_SPENT_WEIGHT = 0.1
_CONVERGED = 1e-11  # The archive's spread, relative to its values.
_SMALLEST_RESTART, _FEWEST_GENERATIONS = 20, 1000


class RefinedCorco(Corco):
    """CORCO with a closing stage and restarts. Below 1,000 generations, as in a gait search, it has neither.

    Closing: once the whole archive is feasible, the search goes on from it by the feasibility rule. One wild
    child stretches the scale of G, so that even a tiny weight can hold P just outside the feasible region,
    where it breeds nothing of use to the archive.

    Restart: once the archive has converged, a new and smaller population gets the rest of the budget.
    """

    _closing = False
    _restarted_at = 0

    def _breed(self) -> Floats:
        return self._search(best=int(self._members.objective.argmin())) if self._closing else super()._breed()

    def _select(self, children: Population) -> None:
        if self._closing:
            self._archive.adopt(children, children.beats(self._archive))
        else:
            super()._select(children)

    def _update(self, told: Population, constraints: Floats) -> None:
        super()._update(told, constraints)
        self._closing = False
        if self.max_evaluations < self.population * _FEWEST_GENERATIONS or not self._uses_archive:
            return
        if not self._learning.over or self._weight_range()[1] >= _SPENT_WEIGHT:
            return
        all_feasible = self._archive.violation[self._archive.violation.argmax()] == 0
        left = self.max_evaluations - self.evaluations
        if left >= _SMALLEST_RESTART * _FEWEST_GENERATIONS and _has_converged(
            self._archive.objective if all_feasible else self._archive.violation
        ):
            self._restarted_at = self.evaluations
            # As many generations as the first start had, since the weights need that long to do their work.
            size = max(self.population * left // self.max_evaluations, _SMALLEST_RESTART)
            self._start(min(size, self.population), self._variation.key + 1)
        elif all_feasible:
            self._closing, self._members = True, self._archive.copy()

    def _could_keep(self, told: Population) -> Booleans:
        return told.beats(self._archive) if self._closing else super()._could_keep(told)

    @property
    def _snaps_to_opposite_bound(self) -> bool:
        return super()._snaps_to_opposite_bound and not self._closing

    @property
    def _max_generations(self) -> int:
        return max(1, (self.max_evaluations - self._restarted_at) // len(self._members))

    def _save(self) -> dict[str, Any]:
        return {**super()._save(), "closing": self._closing, "restarted_at": self._restarted_at}

    def _load(self, state: dict[str, Any]) -> None:
        self._closing = bool(state["closing"])
        self._restarted_at = whole_number("restarted_at", state["restarted_at"], 0)
        self._start(len(state["members"]) if self._restarted_at else self.population, state["key"])
        super()._load(state)


def _has_converged(values: Floats) -> bool:
    least, most = values.item(values.argmin()), values.item(values.argmax())
    return most - least <= _CONVERGED * abs(least)
