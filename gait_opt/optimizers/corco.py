"""CORCO (Wang, Li, Xue and Wang, IEEE TEVC 24(1), 2020), to be read beside the paper's Algorithms 1 to 4.

The authors' code departs from their text. Each place where the two differ tests `_printed`.
P is `_members`, A is `_archive`, OP is `children`, and t is `_generation`.
"""

import math
from dataclasses import asdict, replace
from typing import Any, Literal

import numpy as np

from gait_opt.arrays import Booleans, Floats, Integers
from gait_opt.errors import InputError
from gait_opt.optimizers.bounds import BoundsLike
from gait_opt.optimizers.learning import Learning, diversity
from gait_opt.optimizers.operator_choice import OperatorChoice
from gait_opt.optimizers.optimizer import Constraints, Optimizer, number_within, true_or_false, whole_number
from gait_opt.optimizers.population import Population, is_better
from gait_opt.optimizers.repair import mirror, mirror_or_snap
from gait_opt.optimizers.variation import Operators, Variation
from gait_opt.optimizers.weighted_sum import best_for_each, child_wins, normalised, ratio_ranks, weight_range

_RELEASED_OPERATORS = Operators(
    scales=(0.6, 0.6, 0.6, 0.8, 1.0, 1.0), crossover_rates=(0.1, 0.1, 0.1, 0.2, 1.0, 1.0), pull=1.0
)
# Section S-1 of the supplement: these variants learn for so many of every 100 generations.
_CYCLE, _LEARNING_IN_A_CYCLE = 100, {f"cycle{k}": 10 * k for k in range(1, 6)}
_VARIANTS = (*_LEARNING_IN_A_CYCLE, "bar", "ada")


class Corco(Optimizer):
    """Learns how far the objective leads towards feasibility, then trusts the objective that far.

    Args:
        learning: The share of the generations spent learning.
        alpha: How steeply the objective's weight falls (equations 11 and 12).
        mu: The chance that the archive replaces a population with no feasible member. By default the
            diversity at the end of learning; as printed, 0.01.
        ps: The chance of rand-to-best/1/bin rather than current-to-rand/1.
        ci: A fixed correlation index, or "pearson" for Pearson's coefficient. By default it is learned.
        archive: False leaves out the archiving and replacement mechanism, as the paper's CORCO-WoA does.
        variant: One of the supplement's: "cycle1" to "cycle5", "bar" or "ada".
    """

    _name = "corco-released"
    _printed = False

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
        variant: str | None = None,
        **settings: Any,
    ) -> None:
        super().__init__(bounds, **settings)
        share = number_within("learning", learning, 1)
        self._alpha = number_within("alpha", alpha, math.inf)
        self._mu = None if mu is None else number_within("mu", mu, 1)
        operators = Operators() if self._printed else _RELEASED_OPERATORS
        self._operators = replace(operators, ps=number_within("ps", ps, 1))
        self._given_ci = ci if ci in (None, "pearson") else number_within("ci, if not 'pearson',", ci, 1)
        self._uses_archive = true_or_false("archive", archive)
        self._variant = "" if variant is None else str(variant).lower()
        if variant is not None and self._variant not in _VARIANTS:
            raise InputError(f"variant must be one of {', '.join(_VARIANTS)}, not {variant!r}")
        length = max(1, int(self.max_evaluations // self.population * share))
        self._learning_length = _LEARNING_IN_A_CYCLE.get(self._variant, length)  # LearnGen.
        self._learning = Learning(self._learning_length)
        self._start(self.population, key=int(self._rng.integers(2**52)))

    def diagnostics(self) -> dict[str, float]:
        """`learning` (1 or 0), `ci`, `dv`, and the objective's weights, `weight_low` to `weight_high`.

        They are those of the next generation. Where `dv` is at most 0, the authors' code ignores `ci`.
        """
        if not self._learning.over:
            return {"learning": 1.0, "ci": math.nan, "dv": math.nan, "weight_low": 1.0, "weight_high": 1.0}
        (low, high), dv = self._weight_range(), self._learning.dv
        return {"learning": 0.0, "ci": self._ci, "dv": dv, "weight_low": low, "weight_high": high}

    def _start(self, size: int, key: int) -> None:
        """Algorithm 1, line 1: the next generation is a random one of `size` members."""
        shape = (size, len(self.lower))
        self._generation, self._key, self._weights = 0, key, np.ones(size)
        self._members = Population.undefined(np.zeros(shape))
        self._archive = self._members.copy()
        self._variation: Variation | OperatorChoice = Variation(self._operators, shape, key)
        if self._variant in ("bar", "ada"):
            self._variation = OperatorChoice(self._operators, shape, key, adaptive=self._variant == "ada")

    def _propose(self) -> Floats:
        """Algorithm 1: the lines that make points."""
        if self._generation == 0:
            return self._random_points(len(self._members))  # Line 2.
        if not self._learning.over:
            return self._search(best=int(self._members.objective.argmin()))  # Line 9.
        scaled, (low, high), size = normalised(self._members), self._weight_range(), len(self._members)
        ranks = np.arange(1, size + 1) if self._printed else ratio_ranks(scaled)
        self._weights = low + (high - low) / size * ranks  # Equation 10.
        if self._uses_archive and self._replace_from_archive():  # Line 25, in every evolving generation.
            scaled = normalised(self._members)
        return self._search(best=best_for_each(self._weights, scaled))  # Line 20.

    def _update(self, told: Population, constraints: Constraints) -> None:
        """Algorithm 1: the lines that take the points' values."""
        if self._generation == 0:
            self._members, self._archive = told, told.copy()  # Line 3.
            if not self._learning.over:
                self._begin_learning()
        else:
            won = self._evolve(told) if self._learning.over else self._learn(told)
            if isinstance(self._variation, OperatorChoice):
                self._variation.redraw(self._rng, won)
            if self._variant in _LEARNING_IN_A_CYCLE and self._generation % _CYCLE == 0:
                self._begin_learning()
        self._generation += 1

    def _begin_learning(self) -> None:
        """Algorithm 1, lines 4 and 5."""
        spread = diversity(self._members.x, self.lower, self.upper)
        feasible = self._learning.began_feasible if self._generation else not self._members.violation.all()
        self._learning = Learning(self._learning_length, first_diversity=spread, began_feasible=feasible)

    def _learn(self, children: Population) -> Booleans:
        """Algorithm 1, lines 10 to 17. Returns where a child has replaced its parent."""
        members, archive, learning = self._members, self._archive, self._learning
        members.adopt(children, won := children.objective < members.objective)
        archived = children.beats(archive) if self._printed else children.violation < archive.violation
        archive.adopt(children, archived)
        learning.count(members, archive, ties_count=self._printed)
        if self._given_ci == "pearson":
            learning.sample(children)
        if learning.over:
            learning.last_diversity = diversity(members.x, self.lower, self.upper)
        return won

    def _evolve(self, children: Population) -> Booleans:
        """Algorithm 1, lines 21 to 23. Returns where a child has replaced its parent."""
        won = child_wins(self._weights, self._members, children)  # Algorithm 2.
        self._members.adopt(children, won)
        self._archive.adopt(children, children.beats(self._archive))
        return won

    def _weight_range(self) -> tuple[float, float]:
        """Equations 11 and 12."""
        if self._learning.dv <= 0 and not self._printed:  # Diversity grew, which the paper rules out.
            return 0.0, 1e-6
        return weight_range(self._progress, self._trust, self._learning.dv, self._alpha)

    def _replace_from_archive(self) -> bool:
        """Algorithm 3. Returns whether the population may have changed."""
        if self._rng.random() >= 1 - self._trust:  # Line 1.
            return False
        members = self._members
        worst = int(members.violation.argmax())  # Line 2.
        partner = self._archive[worst]
        if replaced := self._printed or is_better(partner, members[worst]):
            members[worst] = partner  # Line 3.
        feasible_rate = 1 - np.count_nonzero(members.violation) / len(members)  # Line 4.
        if (mu := self._mu) is None:
            mu = 0.01 if self._printed else self._learning.last_diversity
        easily_feasible = not self._printed and (self._learning.began_feasible or feasible_rate > 0.5)
        if easily_feasible or (feasible_rate == 0 and self._rng.random() < mu):  # Line 5.
            self._members = self._archive.copy()  # Line 6.
            return True
        return replaced

    def _search(self, best: Integers | int, *, closing: bool = False) -> Floats:
        """Algorithm 4, and the repair of children outside the bounds, on which the paper is silent."""
        x = self._variation.offspring(self._generation, self._members.x, best)
        if self._printed:
            return mirror(x, self.lower, self.upper)
        opposite = self._progress > 0.5 and not closing
        return mirror_or_snap(self._rng, x, self.lower, self.upper, opposite=opposite)

    @property
    def _ci(self) -> float:
        if self._given_ci is None:
            return self._learning.ci
        return self._learning.pearson if self._given_ci == "pearson" else float(self._given_ci)

    @property
    def _trust(self) -> float:
        """The CI that the evolving stage acts on. In the paper it is the one learned."""
        return self._ci

    @property
    def _progress(self) -> float:
        """t / MaxGen."""
        left = max(self.max_evaluations - self.evaluations, 0) // len(self._members)
        return self._generation / max(self._generation + left, 1)

    def _could_keep(self, told: Population) -> Booleans:
        hopeful = (told.objective < self._members.objective) | told.beats(self._archive)
        return hopeful | (told.violation < self._members.violation) if self._learning.over else hopeful

    def _save(self) -> dict[str, Any]:
        state = {
            "generation": self._generation,
            "key": self._key,
            "members": self._members.to_data(),
            "archive": self._archive.to_data(),
            "learning": asdict(self._learning),
        }
        if isinstance(self._variation, OperatorChoice):
            state["greedy"] = self._variation.greedy.tolist()
        return state

    def _load(self, state: dict[str, Any]) -> None:
        self._resume(state, self.population)
        # A budget so much larger that a new search would still be learning. What the short stage learned
        # would mislead all the rest, and to start again costs less than one learning stage.
        if self._learning.over and self._generation <= self._learning_length > self._learning.length:
            self._learning = Learning(self._learning_length)
            self._start(self.population, self._key + 1)

    def _resume(self, state: dict[str, Any], size: int) -> None:
        self._start(size, int(state["key"]))
        self._generation = whole_number("generation", state["generation"], 0)
        self._learning = Learning(**state["learning"])
        self._members.load(state["members"])
        if self._generation:
            self._archive.load(state["archive"])
        if isinstance(self._variation, OperatorChoice):
            self._variation.greedy = np.array(state["greedy"], dtype=bool).reshape(size)


class PrintedCorco(Corco):
    """CORCO as its paper prints it, with FROFI's bound repair."""

    _name = "corco-printed"
    _printed = True
