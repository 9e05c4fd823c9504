"""CORCO as an `Optimizer`: its options, the ablations of the paper and its supplement, and its state."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from numpy.random import Generator

from gait_opt.arrays import Booleans, Floats, Integers
from gait_opt.errors import InputError
from gait_opt.optimizers.corco import PRINTED, RELEASED, Corco, Learning, Rules, child_wins
from gait_opt.optimizers.optimizer import Constraints, Optimizer, Population, whole_number, with_arrays
from gait_opt.optimizers.problem import BoundsLike, number_within, true_or_false
from gait_opt.optimizers.variation import Operators, Variation

# Section S-1 of the supplement: these variants learn for so many of every 100 generations.
_CYCLE, _LEARNING_IN_A_CYCLE = 100, {f"cycle{k}": 10 * k for k in range(1, 6)}
_VARIANTS = (*_LEARNING_IN_A_CYCLE, "bar", "ada")

GivenCi = float | Literal["pearson"] | None


@dataclass
class Pearson:
    """Pearson's coefficient of f and G over sampled points, which Table X tries in place of CI."""

    moments: Floats = field(default_factory=lambda: np.zeros((3, 3)))
    """These are the sums of the products of 1, f and G, each measured from `origin`."""
    origin: Floats = field(default_factory=lambda: np.empty(0))

    def sample(self, points: Population) -> None:
        """Add those of the `points` whose values are defined."""
        values = np.array([points.objective, points.violation])[:, points.violation < np.inf]
        if values.size:
            # Sums about a point of the data keep their precision when f has a large constant part.
            self.origin = self.origin if self.origin.size else values[:, 0]
            terms = np.vstack([np.ones(values.shape[1]), values - self.origin[:, None]])
            self.moments += terms @ terms.T

    @property
    def coefficient(self) -> float:
        """The coefficient counts as 0 where it is negative or undefined."""
        (count, f, g), (_, ff, fg), (_, _, gg) = self.moments.tolist()
        spread = (count * ff - f * f) * (count * gg - g * g)
        return min(max((count * fg - f * g) / math.sqrt(spread), 0.0), 1.0) if 0 < spread < math.inf else 0.0


class OperatorChoice(Variation):
    """Section S-3 gives each member a greedy operator, with chance ps, or else a roving one.

    BaR draws between best/1/bin and rand/1/bin in every generation. Ada keeps CORCO's two operators, and a
    member draws again only after its child has lost.
    """

    def __init__(self, operators: Operators, shape: tuple[int, int], key: int, *, adaptive: bool) -> None:
        if adaptive:
            greedy, roving = replace(operators, ps=1.0), replace(operators, ps=0.0)
        else:
            greedy, roving = replace(operators, ps=1.0, from_best=True), replace(operators, ps=1.0, pull=0.0)
        super().__init__(greedy, shape, key)
        self._roving, self._ps, self._adaptive = Variation(roving, shape, key), operators.ps, adaptive
        self.greedy: Booleans = np.random.default_rng(key).random(shape[0]) < self._ps

    def offspring(self, generation: int, x: Floats, best: Integers | int) -> Floats:
        greedy, roving = super().offspring(generation, x, best), self._roving.offspring(generation, x, best)
        return np.where(self.greedy[:, None], greedy, roving)

    def redraw(self, rng: Generator, won: Booleans) -> None:
        """Choose the next generation's operators. `won` (n,) is where a child has replaced its parent."""
        self.greedy = np.where(won & self._adaptive, self.greedy, rng.random(len(won)) < self._ps)


class VariedCorco(Corco):
    """CORCO with a given CI, or as one of the supplement's variants. With neither, it is plain CORCO."""

    def __init__(self, run: Optimizer, rules: Rules, learn_gen: int, ci: GivenCi, variant: str) -> None:
        self.given_ci, self._variant, self._pearson = ci, variant, Pearson()
        super().__init__(run, rules, _LEARNING_IN_A_CYCLE.get(variant, learn_gen))

    def start(self, key: int) -> None:
        super().start(key)
        if self._variant in ("bar", "ada"):
            shape, adaptive = self.members.x.shape, self._variant == "ada"
            self.variation = OperatorChoice(self.rules.operators, shape, key, adaptive=adaptive)

    def tell(self, children: Population) -> None:
        if self.generation == 0:
            super().tell(children)
            return
        if self.given_ci == "pearson" and not self.learning.over:
            self._pearson.sample(children)
        if isinstance(self.variation, OperatorChoice):
            self.variation.redraw(self.run.rng, won=self._winners(children))
        ends_cycle = self._variant in _LEARNING_IN_A_CYCLE and self.generation % _CYCLE == 0
        super().tell(children)
        if ends_cycle:
            self._begin_learning(self.learning.began_feasible)

    def _winners(self, children: Population) -> Booleans:
        if self.learning.over:
            return child_wins(self._weights, self.members, children)
        return children.objective < self.members.objective

    def _begin_learning(self, began_feasible: bool) -> None:
        super()._begin_learning(began_feasible)
        self._pearson = Pearson()

    @property
    def ci(self) -> float:
        return self.found_ci

    @property
    def found_ci(self) -> float:
        """CI as it was learned or given, which the diagnostics report."""
        if self.given_ci is None:
            return self.learning.ci
        return self._pearson.coefficient if self.given_ci == "pearson" else float(self.given_ci)

    def could_keep(self, children: Population) -> Booleans:
        """Say which `children` P or A might take, with these objective values or larger ones."""
        hopeful = (children.objective < self.members.objective) | children.beats(self.archive)
        return hopeful | (children.violation < self.members.violation) if self.learning.over else hopeful

    def save(self) -> dict[str, Any]:
        """Give all that changes during a search."""
        data = {
            "generation": self.generation,
            "key": self.variation.key,
            "members": self.members.rows(),
            "archive": self.archive.rows(),
            "learning": self.learning,
            "pearson": self._pearson,
        }
        if isinstance(self.variation, OperatorChoice):
            data["greedy"] = self.variation.greedy
        return data

    def load(self, data: dict[str, Any]) -> None:
        """Go on from what `save` gave."""
        self.start(int(data["key"]))
        self.generation = whole_number("generation", data["generation"], 0)
        self.learning, self._pearson = Learning(**data["learning"]), Pearson(**with_arrays(data["pearson"]))
        self.members.load(data["members"])
        self.archive.load(data["archive"])
        if isinstance(self.variation, OperatorChoice):
            self.variation.greedy = np.array(data["greedy"], dtype=bool).reshape(self.run.population)


def no_replacement(_corco: Corco) -> bool:
    """Section S-2's CORCO-WoA has this in place of Algorithm 3."""
    return False


class ReleasedCorco(Optimizer):
    """CORCO as its authors' code runs it.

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

    name, _rules, _evolution = "corco-released", RELEASED, VariedCorco

    def __init__(
        self,
        bounds: BoundsLike,
        *,
        learning: float = 0.05,
        alpha: float = Rules.alpha,
        mu: float | None = None,
        ps: float = Operators.ps,
        ci: GivenCi = None,
        archive: bool = True,
        variant: str | None = None,
        **settings: Any,
    ) -> None:
        super().__init__(bounds, **settings)
        rules = replace(
            self._rules,
            operators=replace(self._rules.operators, ps=number_within("ps", ps, 1)),
            replacement=self._rules.replacement if true_or_false("archive", archive) else no_replacement,
            mu=self._rules.mu if mu is None else number_within("mu", mu, 1),
            alpha=number_within("alpha", alpha),
        )
        if ci not in (None, "pearson"):
            ci = number_within("ci, if not 'pearson',", ci, 1)
        if variant is not None and str(variant).lower() not in _VARIANTS:
            raise InputError(f"variant must be one of {', '.join(_VARIANTS)}, not {variant!r}")
        generations = self.max_evaluations // self.population
        learn_gen = max(1, int(generations * number_within("learning", learning, 1)))
        self._corco = self._evolution(self, rules, learn_gen, ci, (variant or "").lower())

    def diagnostics(self) -> dict[str, float]:
        corco = self._corco
        if not corco.learning.over:
            return {"learning": 1.0, "ci": math.nan, "dv": math.nan, "weight_low": 1.0, "weight_high": 1.0}
        (low, high), ci, dv = corco.weight_range(), corco.found_ci, corco.learning.dv
        return {"learning": 0.0, "ci": ci, "dv": dv, "weight_low": low, "weight_high": high}

    def _breeders(self) -> Population:
        return self._corco.members

    def _propose(self) -> Floats:
        return self._corco.ask()

    def _update(self, told: Population, constraints: Constraints) -> None:
        self._corco.tell(told)

    def _could_keep(self, told: Population) -> Booleans:
        return self._corco.could_keep(told)

    def _save(self) -> dict[str, Any]:
        return self._corco.save()

    def _load(self, state: dict[str, Any]) -> None:
        corco = self._corco
        corco.load(state)
        # A budget so much larger that a new search would still be learning. What the short stage learned
        # would mislead all the rest, and to start again costs less than one learning stage.
        if corco.learning.over and corco.generation <= corco.learn_gen > corco.learning.length:
            corco.learning = Learning(corco.learn_gen)
            corco.start(corco.variation.key + 1)


class PrintedCorco(ReleasedCorco):
    """CORCO as its paper prints it, with the same options."""

    name, _rules = "corco-printed", PRINTED
