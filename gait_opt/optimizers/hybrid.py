"""The algorithm named "corco" is our hybrid of four strategies, which take turns at one budget.

    refined_corco.py     CORCO's differential evolution, with a limit on CI, a closing stage and restarts
    local_searches.py    Sequential quadratic programming, for a smooth objective
    rough_search.py      CMA-ES, for an objective that proves rough
    noise.py             Repeated evaluations, which choose the result where there is noise

Its results are not those of the paper's CORCO, which is in corco.py.
"""

from typing import Any

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.optimizers.corco_options import ReleasedCorco
from gait_opt.optimizers.local_searches import LocalSearches
from gait_opt.optimizers.noise import REMEASUREMENT, Remeasurement
from gait_opt.optimizers.optimizer import Constraints, Population
from gait_opt.optimizers.problem import BoundsLike, true_or_false
from gait_opt.optimizers.refined_corco import RefinedCorco
from gait_opt.optimizers.rough_search import RoughSearch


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
        if self._polishes and self.evaluations == self.population and self._local.opens:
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
