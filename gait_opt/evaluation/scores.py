"""What the search learns of a population, and the two ways in which it asks."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.config.settings import Config
from gait_opt.simulators.simulator import Simulator

SAMPLES_AT_ONCE = 150_000  # of all the episodes in a batch: about 270 of 10 s, in 150 MB
FIXED_DRAW, FIXED_HARDSHIP = 0, 0.4  # for an optimizer that compares new scores with old ones

Contenders = Callable[[Floats, Floats], Booleans]
"""Given the objectives (negated scores) and constraints so far: the gaits that an optimizer may yet keep."""


@dataclass(frozen=True)
class Scores:
    """The verdict on a population. Arrays have one row a gait."""

    score: Floats
    constraints: Floats
    """The joint limits, then the config's limits on measures. Feasible at or below 0."""
    upright: Booleans
    """In every world played."""
    complete: Booleans
    """No world was skipped."""
    episodes: int
    blow_ups: int

    @property
    def feasible(self) -> Booleans:
        return np.asarray((self.constraints <= 0).all(axis=1))

    @property
    def proven(self) -> Booleans:
        """Feasible, and upright in all the worlds."""
        return self.feasible & self.upright & self.complete


@dataclass(frozen=True)
class Task:
    """How gaits are judged. `parameters` is (gaits, parameters)."""

    score: Callable[[Simulator, Config, Floats, int, float, Contenders | None], Scores]
    """(simulator, config, parameters, draw, hardship, contenders). Each `draw` has worlds of its own."""
    race: Callable[[Simulator, Config, Floats, range, float], Floats]
    """(simulator, config, parameters, trials, hardship): each gait's total in those selection trials."""
    upright_goal: float | None = None
    """If given, `hardship` scales the pushes, and is varied to keep this share of gaits upright."""
