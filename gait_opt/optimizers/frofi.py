"""FROFI: the feasibility rule with objective function information (Wang, Wang, Li and Yen, 2016)."""

from typing import Any

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.optimizers.baselines import Fr
from gait_opt.optimizers.optimizer import Constraints
from gait_opt.optimizers.population import Population


class Frofi(Fr):
    """The feasibility rule, with a second chance for children that lose on violation but win on objective.

    After a generation with no feasible member, `ask` gives a single point: a mutant.
    """

    _name = "frofi"
    _mutation_due = False

    def _propose(self) -> Floats:
        if not self._mutation_due:
            return super()._propose()
        mutant = self._members.x[[self._rng.integers(self.population)]]
        variable = self._rng.integers(len(self.lower))
        mutant[0, variable] = self._rng.uniform(self.lower[variable], self.upper[variable])
        return mutant

    def _update(self, told: Population, constraints: Constraints) -> None:
        if not self._mutation_due:
            super()._update(told, constraints)
            return
        worst = int(self._members.violation.argmax())
        if told.objective[0] < self._members.objective[worst]:
            self._members[worst] = told[0]
        self._mutation_due = False

    def _best_index(self) -> int:
        return int(self._members.objective.argmin())

    def _select(self, children: Population) -> None:
        members = self._members
        wins = children.beats(members)
        archive = (~wins & (children.objective < members.objective)).nonzero()[0]
        members.adopt(children, wins)
        if len(archive):
            self._replace(children, archive[children.violation[archive].argsort(kind="stable")].tolist())
        self._mutation_due = bool(members.violation[members.violation.argmin()] > 0)

    def _could_keep(self, told: Population) -> Booleans:
        if self._mutation_due:
            return np.ones(1, dtype=bool)
        return told.beats(self._members) | (told.objective < self._members.objective)

    def _replace(self, children: Population, archive: list[int]) -> None:
        """In each group of like objective, the most violating member may yield to the first of `archive`."""
        members = self._members
        wanted_groups = max(5, (len(self.lower) + 1) // 2)
        size = max(1, int(self.population / wanted_groups + 0.5))
        worst_first = (-members.objective).argsort(kind="stable")
        groups = worst_first[: self.population // size * size].reshape(-1, size)
        for member in groups[np.arange(len(groups)), members.violation[groups].argmax(axis=1)].tolist():
            if archive and children.objective[archive[0]] < members.objective[member]:
                members[member] = children[archive.pop(0)]

    def _save(self) -> dict[str, Any]:
        return {**super()._save(), "mutation_due": self._mutation_due}

    def _load(self, state: dict[str, Any]) -> None:
        super()._load(state)
        self._mutation_due = bool(state["mutation_due"])
