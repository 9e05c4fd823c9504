"""The paper's three simple baselines: DEFR (section IV), and FR and OBJ (section III-A)."""

from gait_opt.arrays import Booleans, Floats
from gait_opt.optimizers.evolution import Evolution
from gait_opt.optimizers.population import Population
from gait_opt.optimizers.repair import mirror
from gait_opt.optimizers.variation import EVEN_POOLS, crossover, offspring, partners


class Fr(Evolution):
    """CORCO's search with the feasibility rule alone."""

    def _breed(self) -> Floats:
        children = offspring(self._rng, self._members.x, self._best_index(), pools=EVEN_POOLS)
        return mirror(children, self.lower, self.upper)

    def _best_index(self) -> int:
        return self._members.best_index()

    def _select(self, children: Population) -> None:
        self._members.adopt(children, self._could_keep(children))

    def _could_keep(self, told: Population) -> Booleans:
        return told.beats(self._members)


class Obj(Fr):
    """CORCO's search with the objective alone. It meets the constraints only by luck or by correlation."""

    def _best_index(self) -> int:
        return int(self._members.objective.argmin())

    def _could_keep(self, told: Population) -> Booleans:
        return told.objective < self._members.objective


class Defr(Fr):
    """DE/rand/1/bin with the feasibility rule. The paper gives no F or CR, so these are ours."""

    SCALE, CROSSOVER_RATE = 0.7, 0.9

    def _breed(self) -> Floats:
        x = self._members.x
        a, b, c = x[partners(self._rng, self.population)]
        children = crossover(self._rng, x, a + self.SCALE * (b - c), self.CROSSOVER_RATE)
        return mirror(children, self.lower, self.upper)
