"""What a stage of a search is: an optimizer, the task that it is given, and its generations."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.config.robot_key import robot_of
from gait_opt.evaluation.setup import Setup
from gait_opt.optimizers.algorithms import create_optimizer
from gait_opt.optimizers.optimizer import Optimizer
from gait_opt.storage.checkpoint import Candidate


@dataclass(frozen=True)
class Handover:
    """What a stage leaves to the next one."""

    stage: "Stage"
    optimizer: Optimizer
    leader: Candidate | None
    """The upright, feasible gait with the best score, if there was one."""


@dataclass(frozen=True)
class Stage:
    """A part of a search. It begins after the stage before it, and lasts until the generation `end`."""

    algorithm: str
    options: Mapping[str, Any]
    setup: Setup
    """With the task on which this stage scores its gaits."""
    end: int
    begin: Callable[["Stage", Handover | None], Optimizer]
    """Makes the stage's optimizer, from what the stage before it left, if there was one."""
    fresh_worlds: bool
    """Whether each generation has new worlds. That suits only an optimizer that keeps no old scores."""
    scouts: bool = False
    """Whether its task is so much easier than the next stage's that their scores do not compare."""

    @property
    def purpose(self) -> str:
        """What it does, in words."""
        task = self.setup.task
        if self.scouts:
            return (
                f"{self.algorithm} scouts for a good gait, with walks of {task.walk_s:g} s in the plain world"
            )
        worlds = f"{task.worlds} worlds, for one that is also sure" if task.worlds > 1 else "one world"
        return f"{self.algorithm} tries gaits in {worlds}"

    def optimizer(self, after: int, initial: Floats | None = None) -> Optimizer:
        """An optimizer for the generations that follow `after`. It starts at `initial` (n, parameters)."""
        config = self.setup.config
        return create_optimizer(
            self.algorithm,
            self.bounds[self.free],
            population=config.search.population,
            max_evaluations=max(self.end - after, 1) * config.search.population,
            seed=config.seed,
            initial=None if initial is None else initial[:, self.free],
            **{
                **self.options,
                **(config.search.options if config.search.algorithm == self.algorithm else {}),
            },
        )

    @cached_property
    def bounds(self) -> Floats:
        """Each parameter's lower and upper bound. Shape (parameters, 2)."""
        return self.setup.config.in_order(self.setup.config.bounds)

    @property
    def free(self) -> Booleans:
        """Which parameters the optimizer sees. The bounds fix the others."""
        return np.asarray(self.bounds[:, 0] < self.bounds[:, 1])

    def gaits_at(self, points: Floats) -> Floats:
        """Whole gaits (n, parameters) from the optimizer's `points`, which have only the free parameters."""
        gaits = np.tile(self.bounds[:, 0], (len(points), 1))
        gaits[:, self.free] = points
        return gaits


def first_gaits(setup: Setup, count: int) -> Floats | None:
    """Up to `count` gaits (n, parameters) with which a search begins, or None for a random population."""
    config, starts = setup.config, setup.family.start_values(robot_of(setup.config.robot))
    if starts is None:
        return config.in_order(config.start_from)[None] if config.start_from else None
    # Such a family has too many parameters for a random gait to stand, so all the first ones are near.
    lower, upper = config.in_order(config.bounds).T
    steps = np.random.default_rng(config.seed).normal(size=(count, len(lower)))
    steps[0] = 0
    around = (
        config.in_order(config.start_from or starts) + config.search.finish_step * (upper - lower) * steps
    )
    return np.asarray(around.clip(lower, upper))
