"""CORCO (Wang, Li, Xue and Wang, IEEE TEVC 24(1), 2020), to be read beside the paper's Algorithms 1 to 4.

`Corco` follows the authors' code where it departs from their text; `PrintedCorco` follows the text.
The algorithm named "corco" is `Corco` with the two changes in refined_corco.py.
"""

import math
from dataclasses import asdict, replace
from numbers import Real
from typing import Any, Literal

import numpy as np

from gait_opt.arrays import Booleans, Floats, Integers
from gait_opt.errors import InputError
from gait_opt.optimizers.bounds import BoundsLike
from gait_opt.optimizers.evolution import Evolution
from gait_opt.optimizers.learning import Learning, diversity
from gait_opt.optimizers.population import Population, is_better
from gait_opt.optimizers.repair import mirror, mirror_or_snap
from gait_opt.optimizers.variation import Operators
from gait_opt.optimizers.weighted_sum import best_for_each, child_wins, normalised, ratio_ranks, weight_range


class Corco(Evolution):
    """Learns how far the objective leads towards feasibility, then trusts the objective that far.

    Args:
        learning: The share of the generations spent learning.
        alpha: How steeply the objective's weight falls (equations 11 and 12).
        mu: The chance that the archive replaces a population with no feasible member. By default the
            diversity at the end of learning; as printed, 0.01.
        ps: The chance of rand-to-best/1/bin rather than current-to-rand/1.
        ci: A fixed correlation index, or "pearson" for Pearson's coefficient. By default it is learned.
        archive: False leaves out the archiving and replacement mechanism, as the paper's CORCO-WoA does.
    """

    _TIES_MEET_CONDITION_2 = False
    _operators = Operators(
        scales=(0.6, 0.6, 0.6, 0.8, 1.0, 1.0), crossover_rates=(0.1, 0.1, 0.1, 0.2, 1.0, 1.0), pull=1.0
    )

    def __init__(
        self,
        bounds: BoundsLike,
        *,
        learning: float = 0.05,
        alpha: float = 25.0,
        mu: float | None = None,
        ps: float = 0.5,
        ci: float | Literal["pearson"] | None = None,
        archive: bool = True,
        **settings: Any,
    ) -> None:
        self._operators = replace(self._operators, ps=_within("ps", ps, 1))
        super().__init__(bounds, **settings)
        self._learning_share = _within("learning", learning, 1)
        self._alpha = _within("alpha", alpha, math.inf)
        self._mu = None if mu is None else _within("mu", mu, 1)
        self._given_ci = ci if ci is None or ci == "pearson" else _within("ci, if not 'pearson',", ci, 1)
        if not isinstance(archive, bool):
            raise InputError(f"archive must be true or false, not {archive!r}")
        self._uses_archive = archive
        self._archive = self._members.copy()
        self._learning = Learning(length=max(1, int(self._max_generations * self._learning_share)))
        self._weights = np.ones(self.population)

    def diagnostics(self) -> dict[str, float]:
        """`learning` (1 or 0), `ci`, `dv`, and the objective's weights, `weight_low` to `weight_high`."""
        if not self._learning.over:
            return {"learning": 1.0, "ci": math.nan, "dv": math.nan, "weight_low": 1.0, "weight_high": 1.0}
        low, high = self._weight_range()
        return {
            "learning": 0.0,
            "ci": self._ci,
            "dv": self._learning.dv,
            "weight_low": low,
            "weight_high": high,
        }

    def _begin(self, first: Population) -> None:
        """Algorithm 1, lines 2 to 5."""
        self._members, self._archive = first, first.copy()
        if not self._learning.over:
            self._learning.first_diversity = diversity(first.x, self.lower, self.upper)
            self._learning.began_feasible = not first.violation.all()

    def _breed(self) -> Floats:
        """Algorithm 1, lines 9 and 20, with the replacement of line 25 in every evolving generation."""
        if not self._learning.over:
            return self._search(best=int(self._members.objective.argmin()))
        scaled = normalised(self._members)
        low, high = self._weight_range()
        self._weights = low + (high - low) / len(self._members) * self._weight_ranks(scaled)  # Equation 10.
        if self._uses_archive and self._rng.random() < 1 - self._ci and self._replace_from_archive():
            scaled = normalised(self._members)
        return self._search(best=best_for_each(self._weights, scaled))

    def _select(self, children: Population) -> None:
        """Algorithm 1, lines 10 to 17 while learning and 21 to 23 afterwards."""
        members, archive, learning = self._members, self._archive, self._learning
        if learning.over:
            members.adopt(children, child_wins(self._weights, members, children))
            archive.adopt(children, children.beats(archive))
            return
        members.adopt(children, children.objective < members.objective)
        archive.adopt(children, self._archived_while_learning(children))
        learning.count(members, archive, ties_count=self._TIES_MEET_CONDITION_2)
        if self._given_ci == "pearson":
            learning.sample(children)
        if learning.over:
            learning.last_diversity = diversity(members.x, self.lower, self.upper)

    def _could_keep(self, told: Population) -> Booleans:
        hopeful = (told.objective < self._members.objective) | told.beats(self._archive)
        return hopeful | (told.violation < self._members.violation) if self._learning.over else hopeful

    def _search(self, best: Integers | int) -> Floats:
        """Algorithm 4."""
        x = self._variation.offspring(self._generation, self._members.x, best)
        return mirror_or_snap(self._rng, x, self.lower, self.upper, opposite=self._snaps_to_opposite_bound)

    def _replace_from_archive(self) -> bool:
        """Algorithm 3, lines 2 to 6. Returns whether the population may have changed."""
        members = self._members
        worst = int(members.violation.argmax())
        if replaced := is_better(partner := self._archive[worst], members[worst]):
            members[worst] = partner
        feasible_rate = 1 - np.count_nonzero(members.violation) / len(members)
        mu = self._learning.last_diversity if self._mu is None else self._mu
        easily_feasible = self._learning.began_feasible or feasible_rate > 0.5
        if easily_feasible or (feasible_rate == 0 and self._rng.random() < mu):
            self._members = self._archive.copy()
            return True
        return replaced

    def _archived_while_learning(self, children: Population) -> Booleans:
        return children.violation < self._archive.violation

    def _weight_ranks(self, scaled: Floats) -> Integers:
        return ratio_ranks(scaled)

    def _weight_range(self) -> tuple[float, float]:
        low, high = weight_range(self._progress, self._ci, self._learning.dv, self._alpha)
        # The paper takes DV to be positive. Where diversity grew instead, the violation alone leads.
        return (low, high) if self._learning.dv > 0 else (0.0, 1e-6)

    @property
    def _snaps_to_opposite_bound(self) -> bool:
        return self._progress > 0.5

    @property
    def _ci(self) -> float:
        if self._given_ci is None:
            return self._learning.ci
        return self._learning.pearson if self._given_ci == "pearson" else self._given_ci

    @property
    def _max_generations(self) -> int:
        return self.max_evaluations // self.population

    @property
    def _progress(self) -> float:
        """t / MaxGen."""
        return self._generation / self._max_generations

    def _save(self) -> dict[str, Any]:
        return {**super()._save(), "archive": self._archive.to_data(), "learning": asdict(self._learning)}

    def _load(self, state: dict[str, Any]) -> None:
        super()._load(state)
        self._archive = self._members.copy()
        self._archive.load(state["archive"])
        self._learning = Learning(**state["learning"])


class PrintedCorco(Corco):
    """CORCO as its paper prints it, with FROFI's bound repair where the paper is silent."""

    _TIES_MEET_CONDITION_2 = True
    _operators = Operators()

    def _search(self, best: Integers | int) -> Floats:
        x = self._variation.offspring(self._generation, self._members.x, best)
        return mirror(x, self.lower, self.upper)

    def _replace_from_archive(self) -> bool:
        worst = int(self._members.violation.argmax())
        self._members[worst] = self._archive[worst]
        if self._members.violation.all() and self._rng.random() < (0.01 if self._mu is None else self._mu):
            self._members = self._archive.copy()
        return True

    def _archived_while_learning(self, children: Population) -> Booleans:
        return children.beats(self._archive)

    def _weight_ranks(self, scaled: Floats) -> Integers:
        return np.arange(1, self.population + 1)

    def _weight_range(self) -> tuple[float, float]:
        return weight_range(self._progress, self._ci, self._learning.dv, self._alpha)


def _within(name: str, value: object, most: float) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) <= most or math.isinf(value):
        raise InputError(f"{name} must be a number from 0 to {most:g}, not {value!r}")
    return float(value)
