"""The algorithms that the paper sets beside CORCO: FR and OBJ (section III-A), DEFR (IV) and FROFI."""

from typing import Any

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.optimizers.optimizer import Constraints, Optimizer, Population
from gait_opt.optimizers.problem import BoundsLike
from gait_opt.optimizers.variation import Operators, Variation, mirror


class Fr(Optimizer):
    """CORCO's search, in which each child competes with its parent by the feasibility rule alone."""

    name = "fr"
    _operators = Operators()

    def __init__(self, bounds: BoundsLike, **settings: Any) -> None:
        super().__init__(bounds, **settings)
        self._members = Population.undefined(np.zeros((self.population, len(self.lower))))
        self._variation = Variation(self._operators, self._members.x.shape, key=int(self.rng.integers(2**52)))
        self._generation = 0

    def _propose(self) -> Floats:
        if self._generation == 0:
            return self.random_points(self.population)
        children = self._variation.offspring(self._generation, self._members.x, self._best_index())
        return mirror(children, self.lower, self.upper)

    def _update(self, told: Population, constraints: Constraints) -> None:
        if self._generation == 0:
            self._members = told
        else:
            self._select(told)
        self._generation += 1

    def _best_index(self) -> int:
        return self._members.best_index()

    def _select(self, children: Population) -> None:
        self._members.adopt(children, self._could_keep(children))

    def _could_keep(self, told: Population) -> Booleans:
        return told.beats(self._members)

    def _breeders(self) -> Population:
        return self._members

    def _save(self) -> dict[str, Any]:
        return {"generation": self._generation, "key": self._variation.key, "members": self._members.rows()}

    def _load(self, state: dict[str, Any]) -> None:
        self._generation = int(state["generation"])
        self._members.load(state["members"])
        self._variation = Variation(self._operators, self._members.x.shape, key=int(state["key"]))


class Obj(Fr):
    """CORCO's search with the objective alone. It meets the constraints only by luck or by correlation."""

    name = "obj"

    def _best_index(self) -> int:
        return int(self._members.objective.argmin())

    def _could_keep(self, told: Population) -> Booleans:
        return told.objective < self._members.objective


class Defr(Fr):
    """DE/rand/1/bin with the feasibility rule. The paper gives no F or CR, so these are ours."""

    name = "defr"
    # With no pull towards the best, rand-to-best/1/bin is rand/1/bin.
    _operators = Operators(scales=(0.7,), crossover_rates=(0.9,), ps=1.0, pull=0.0)


class Frofi(Fr):
    """The feasibility rule, with a second chance for children that lose on violation but win on objective.

    It is from Wang, Wang, Li and Yen, 2016. After a generation with no feasible member,
    `ask` gives a single point: a mutant.
    """

    name = "frofi"
    _mutation_due = False

    def _propose(self) -> Floats:
        if not self._mutation_due:
            return super()._propose()
        mutant = self._members.x[[self.rng.integers(self.population)]]
        variable = self.rng.integers(len(self.lower))
        mutant[0, variable] = self.rng.uniform(self.lower[variable], self.upper[variable])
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
