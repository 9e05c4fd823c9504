"""The paper's three simple baselines: DEFR (section IV), and FR and OBJ (section III-A)."""

from gait_opt.arrays import Booleans, Floats
from gait_opt.optimizers.evolution import Evolution
from gait_opt.optimizers.population import Population
from gait_opt.optimizers.repair import mirror
from gait_opt.optimizers.variation import Operators


class Fr(Evolution):
    """CORCO's search with the feasibility rule alone."""

    _name = "fr"

    def _breed(self) -> Floats:
        children = self._variation.offspring(self._generation, self._members.x, self._best_index())
        return mirror(children, self.lower, self.upper)

    def _best_index(self) -> int:
        return self._members.best_index()

    def _select(self, children: Population) -> None:
        self._members.adopt(children, self._could_keep(children))

    def _could_keep(self, told: Population) -> Booleans:
        return told.beats(self._members)


class Obj(Fr):
    """CORCO's search with the objective alone. It meets the constraints only by luck or by correlation."""

    _name = "obj"

    def _best_index(self) -> int:
        return int(self._members.objective.argmin())

    def _could_keep(self, told: Population) -> Booleans:
        return told.objective < self._members.objective


class Defr(Fr):
    """DE/rand/1/bin with the feasibility rule. The paper gives no F or CR, so these are ours."""

    _name = "defr"
    # With no pull towards the best, rand-to-best/1/bin is rand/1/bin.
    _operators = Operators(scales=(0.7,), crossover_rates=(0.9,), ps=1.0, pull=0.0)
