"""The two variants of Algorithm 4 in section S-3 of the paper's supplement: CORCO-BaR and CORCO-Ada."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from gait_opt.arrays import Booleans, Floats, Integers
from gait_opt.optimizers.variation import Operators, Variation


class OperatorChoice:
    """Gives each member of a population of `shape` (n, D) a greedy operator, with chance ps, or a roving one.

    BaR draws between best/1/bin and rand/1/bin in every generation. Ada keeps CORCO's two operators, and a
    member draws again only after its child has lost.
    """

    def __init__(self, operators: Operators, shape: tuple[int, int], key: int, *, adaptive: bool) -> None:
        if adaptive:
            pair = replace(operators, ps=1.0), replace(operators, ps=0.0)
        else:
            pair = replace(operators, ps=1.0, from_best=True), replace(operators, ps=1.0, pull=0.0)
        self._variations = [Variation(one, shape, key) for one in pair]
        self._ps, self._adaptive = operators.ps, adaptive
        self.greedy: Booleans = np.random.default_rng(key).random(shape[0]) < self._ps

    def offspring(self, generation: int, x: Floats, best: Integers | int) -> Floats:
        """A child (n, D) for each member of `x` (n, D), by that member's operator."""
        greedy, roving = (variation.offspring(generation, x, best) for variation in self._variations)
        return np.where(self.greedy[:, None], greedy, roving)

    def redraw(self, rng: Generator, won: Booleans) -> None:
        """Choose the next generation's operators. `won` (n,) is where a child has replaced its parent."""
        self.greedy = np.where(won & self._adaptive, self.greedy, rng.random(len(won)) < self._ps)
