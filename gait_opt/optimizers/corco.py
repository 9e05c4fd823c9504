"""CORCO (Wang, Li, Xue and Wang, IEEE TEVC 24(1), 2020), to be read beside section II of the paper.

    Corco                   Algorithm 1
    Learning                Section II-C: equations 3 to 6, which give CI and DV
    child_wins              Section II-D: Algorithm 2, the weighted sum of equations 7 to 12
    replace_from_archive    Section II-D: Algorithm 3
    variation.py            Section II-E: Algorithm 4, equations 13 to 15. It is given x_best from here.

The authors' code departs from their text, so a few steps are looked up in `Rules`. `PRINTED` has the
paper's steps, and a comment gives each where it is used. `RELEASED`, which ends the file, has the code's.

A `Population` holds points with their f (`objective`) and G (`violation`). Its `beats` is the feasibility
rule, and its `adopt` replaces some members by those at the same places in another population.
"""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gait_opt.arrays import Booleans, Floats, Integers
from gait_opt.optimizers.optimizer import Optimizer, Population, is_better
from gait_opt.optimizers.variation import Operators, Variation, mirror, mirror_or_snap


class Corco:
    """Algorithm 1, cut where points are evaluated: `ask` gives a generation, and `tell` takes its values.

    P is `members`, A is `archive`, OP is `children` and t is `generation`, which is 0 for the random first
    one. `run` has the bounds, NP and the random generator. It counts the budget, which ends the loop of line
    19, and keeps the best point ever evaluated, which is our output in line 26.
    """

    def __init__(self, run: Optimizer, rules: "Rules", learn_gen: int) -> None:
        self.run, self.rules, self.learn_gen = run, rules, learn_gen
        self.learning = Learning(learn_gen)
        self.start(key=int(run.rng.integers(2**52)))

    def start(self, key: int) -> None:
        """Line 1. `key` seeds the random choices of Algorithm 4."""
        shape = (self.run.population, len(self.run.lower))
        self.generation = 0
        self.members = Population.undefined(np.zeros(shape))
        self.archive = self.members.copy()
        self.variation = Variation(self.rules.operators, shape, key)

    def ask(self) -> Floats:
        """Make the next generation's points, (NP, D)."""
        if self.generation == 0:
            return self.run.random_points(self.run.population)  # Line 2.
        if not self.learning.over:
            return self._search(best=int(self.members.objective.argmin()))  # Line 9: x_best has the least f.
        scaled = normalised(self.members)
        self._weights = self._weigh(scaled)
        # Line 25, which is `replace_from_archive`. It is printed after the loop, but runs in every round.
        if self.rules.replacement(self):
            scaled = normalised(self.members)
        return self._search(best=best_for_each(self._weights, scaled))  # Line 20.

    def tell(self, children: Population) -> None:
        """Take the points of the last `ask`, with their values."""
        if self.generation == 0:
            self.members, self.archive = children, children.copy()  # Line 3.
            if not self.learning.over:  # A restart keeps what was learned.
                self._begin_learning(began_feasible=not children.violation.all())
        elif not self.learning.over:
            self._learn(children)
        else:
            self._evolve(children)
        self.generation += 1  # Lines 14 and 24.

    def _begin_learning(self, began_feasible: bool) -> None:
        """Lines 4 and 5 set the counters to 0, and measure the diversity."""
        first = diversity(self.members.x, self.run.lower, self.run.upper)
        self.learning = Learning(self.learn_gen, first_diversity=first, began_feasible=began_feasible)

    def _learn(self, children: Population) -> None:
        """Lines 10 to 17 are the learning stage. P follows f alone, and A follows the feasibility rule."""
        members, archive, learning = self.members, self.archive, self.learning
        members.adopt(children, children.objective < members.objective)  # Line 11.
        archive.adopt(children, self.rules.archives_while_learning(children, archive))  # Line 12: `beats`.
        learning.count(members, archive, self.rules.condition_2)  # Line 13.
        if learning.over:  # Line 15. Lines 16 and 17 are `learning.dv` and `learning.ci`.
            learning.last_diversity = diversity(members.x, self.run.lower, self.run.upper)

    def _evolve(self, children: Population) -> None:
        """Lines 21 to 23 are the evolving stage, in which P follows the weighted sum."""
        self.members.adopt(children, child_wins(self._weights, self.members, children))  # Line 22.
        self.archive.adopt(children, children.beats(self.archive))  # Line 23.

    def _search(self, best: Integers | int) -> Floats:
        """Breed children (NP, D) by Algorithm 4. `best` indexes x_best, for all members or for each."""
        children = self.variation.offspring(self.generation, self.members.x, best)
        return self.rules.repair(self, children)  # The paper does not say how they return within the bounds.

    def _weigh(self, scaled: Floats) -> Floats:
        """Equation 10 gives each member the weight of its f, (NP,). As printed, i is the member's index."""
        (lb, ub), i = self.weight_range(), self.rules.weight_ranks(scaled)
        return lb + (ub - lb) / len(self.members) * i

    def weight_range(self) -> tuple[float, float]:
        """Give lb(t) and ub(t) of equations 11 and 12, between which the objective's weights lie."""
        return self.rules.weight_range(self.progress, self.ci, self.learning.dv, self.rules.alpha)

    @property
    def ci(self) -> float:
        """The correlation index on which the evolving stage acts."""
        return self.learning.ci

    @property
    def mu(self) -> float:
        """The chance that A replaces a P with no feasible member, in Algorithm 3. As printed, it is 0.01."""
        return self.learning.last_diversity if self.rules.mu is None else self.rules.mu

    @property
    def progress(self) -> float:
        """The share of the generations that is over, t / MaxGen. MaxGen is as many as the budget allows."""
        left = max(self.run.max_evaluations - self.run.evaluations, 0) // self.run.population
        return self.generation / max(self.generation + left, 1)


# Section II-C: the learning stage.


def diversity(x: Floats, lower: Floats, upper: Floats) -> float:
    """Equations 3 and 4: DI is the spread of the points `x` (n, D), as a share of the bounds."""
    free = upper > lower
    return float(np.mean(x.std(axis=0, ddof=1)[free] / (upper - lower)[free])) if free.any() else 0.0


@dataclass
class Learning:
    """The tally of the learning stage, which lasts `length` generations (the paper's LearnGen)."""

    length: int
    first_diversity: float = 0.0
    last_diversity: float = 0.0
    began_feasible: bool = False
    """Whether the first generation had a feasible member. Only the authors' code asks."""
    generations: int = 0
    counter_1: int = 0
    counter_2: int = 0

    def count(self, members: Population, archive: Population, below: Callable[[float, float], bool]) -> None:
        """Check conditions 1 and 2 after a generation. In the paper, `below` is <=."""
        self.counter_1 += bool(archive.objective.min() < members.objective.max())
        self.counter_2 += bool(below(members.violation.min(), archive.violation.max()))
        self.generations += 1

    @property
    def over(self) -> bool:
        return self.generations >= self.length

    @property
    def dv(self) -> float:
        """Equation 5: the diversity variation is how much of its spread P has lost."""
        return self.first_diversity - self.last_diversity

    @property
    def ci(self) -> float:
        """Equation 6: the correlation index is the share of the stage in which P and A overlapped."""
        return min(self.counter_1, self.counter_2) / self.length


# Section II-D: the evolving stage.


def child_wins(weights: Floats, parents: Population, children: Population) -> Booleans:
    """Algorithm 2: a child wins where its weighted sum w f + (1 - w) G (equation 7) is below its parent's."""
    scaled = normalised(parents, children)
    f_change, g_change = scaled[:, len(parents) :] - scaled[:, : len(parents)]
    wins: Booleans = weights * f_change + (1 - weights) * g_change < 0
    return wins


def best_for_each(weights: Floats, scaled: Floats) -> Integers:
    """Algorithm 4, line 12: each of the `weights` (n,) picks the member with the least weighted sum."""
    sums = np.array([weights, 1 - weights]).T @ scaled
    best: Integers = sums.argmin(axis=1)
    return best


def normalised(*populations: Population) -> Floats:
    """Equations 8 and 9 scale f and G of all the members to [0, 1]. The result is (2, members)."""
    values = np.concatenate([p.objective for p in populations] + [p.violation for p in populations])
    values = values.reshape(2, -1)
    for row in values:
        low, high = row[row.argmin()], row[row.argmax()]  # Three times as fast as min() and max().
        if high == np.inf:  # Some points are undefined, which the paper does not foresee.
            defined = row < np.inf
            if defined.any():
                row[defined] = (row[defined] - low) / (row[defined].max() - low or 1.0)
            row[~defined] = 2.0  # Worse than any normalised value, whatever the weight.
        else:
            row -= low
            row /= high - low or 1.0
    return values


def index_ranks(scaled: Floats) -> Integers:
    """Equation 10's i runs from 1 to NP, whatever the members' normalised values (2, NP) are."""
    return np.arange(1, scaled.shape[1] + 1)


def weight_range(progress: float, ci: float, dv: float, alpha: float) -> tuple[float, float]:
    """Equations 11 and 12 give lb and ub, the objective's least and most weight at t / MaxGen."""
    return _sigmoid(alpha * (progress - ci)), _sigmoid(alpha * (progress - (ci + dv)))


def _sigmoid(exponent: float) -> float:
    return 1 / (1 + math.exp(min(exponent, 700)))


def replace_from_archive(corco: Corco) -> bool:
    """Algorithm 3 lets members of A replace those of P. It returns whether any did."""
    members, archive, rng = corco.members, corco.archive, corco.run.rng
    if rng.random() >= 1 - corco.ci:  # Line 1.
        return False
    worst = int(members.violation.argmax())  # Line 2.
    members[worst] = archive[worst]  # Line 3.
    if members.feasible_share == 0 and rng.random() < corco.mu:  # Lines 4 and 5.
        corco.members = archive.copy()  # Line 6.
    return True


# The two readings.


@dataclass(frozen=True)
class Rules:
    """The steps in which the paper and its authors' code differ, and the parameters that they take."""

    operators: Operators
    """Algorithm 4 draws its operator, F and CR from these."""
    repair: Callable[[Corco, Floats], Floats]
    """It brings children (NP, D) back within the bounds."""
    archives_while_learning: Callable[[Population, Population], Booleans]
    """It says which children replace their partners in A, in line 12 of Algorithm 1."""
    condition_2: Callable[[float, float], bool]
    """It compares the least G in P with the largest in A."""
    weight_ranks: Callable[[Floats], Integers]
    """It gives each member its i in equation 10."""
    weight_range: Callable[[float, float, float, float], tuple[float, float]]
    """It stands for equations 11 and 12."""
    replacement: Callable[[Corco], bool]
    """It stands for Algorithm 3."""
    mu: float | None
    """It is the chance in line 5 of Algorithm 3. None makes that P's diversity after learning."""
    alpha: float = 25.0
    """The larger it is, the more steeply the objective's weights fall."""


def _mirror(corco: Corco, children: Floats) -> Floats:
    return mirror(children, corco.run.lower, corco.run.upper)


PRINTED = Rules(
    operators=Operators(scales=(0.6, 0.8, 1.0), crossover_rates=(0.1, 0.2, 1.0)),
    repair=_mirror,
    archives_while_learning=Population.beats,
    condition_2=operator.le,
    weight_ranks=index_ranks,
    weight_range=weight_range,
    replacement=replace_from_archive,
    mu=0.01,
)


# The paper ends here. What follows is where the authors' code departs from it.


def _mirror_or_snap(corco: Corco, children: Floats) -> Floats:
    run = corco.run
    return mirror_or_snap(run.rng, children, run.lower, run.upper, opposite=corco.progress > 0.5)


def _violates_less(children: Population, archive: Population) -> Booleans:
    return children.violation < archive.violation


def ratio_ranks(scaled: Floats) -> Integers:
    """Rank the members, from 0, by normalised f over normalised G. `scaled` is (2, NP)."""
    f, g = scaled
    ratios = f / np.maximum(g, 1e-300)  # 0/0 ranks first, and any other x/0 after all the rest.
    ranks = np.empty(len(f), dtype=np.intp)
    ranks[ratios.argsort(kind="stable")] = np.arange(len(f))
    return ranks


def _released_weight_range(progress: float, ci: float, dv: float, alpha: float) -> tuple[float, float]:
    """Where the diversity grew, which the paper rules out, the objective gets next to no weight."""
    return (0.0, 1e-6) if dv <= 0 else weight_range(progress, ci, dv, alpha)


def _released_replacement(corco: Corco) -> bool:
    """The worst member yields only to a better one, and A also replaces P where feasibility comes easily."""
    members, archive, rng = corco.members, corco.archive, corco.run.rng
    if rng.random() >= 1 - corco.ci:
        return False
    worst = int(members.violation.argmax())
    if replaced := is_better(partner := archive[worst], members[worst]):
        members[worst] = partner
    feasible = members.feasible_share
    if corco.learning.began_feasible or feasible > 0.5 or (feasible == 0 and rng.random() < corco.mu):
        corco.members = archive.copy()
        return True
    return replaced


RELEASED = Rules(
    operators=Operators(
        scales=(0.6, 0.6, 0.6, 0.8, 1.0, 1.0), crossover_rates=(0.1, 0.1, 0.1, 0.2, 1.0, 1.0), pull=1.0
    ),
    repair=_mirror_or_snap,
    archives_while_learning=_violates_less,
    condition_2=operator.lt,
    weight_ranks=ratio_ranks,
    weight_range=_released_weight_range,
    replacement=_released_replacement,
    mu=None,
)
