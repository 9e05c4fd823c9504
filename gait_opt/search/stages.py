"""The stages of a search, in their order. A new one is a function here, and an entry in `STAGES`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, cast

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.config.robot_key import robot_of
from gait_opt.config.schema import Config
from gait_opt.evaluation.setup import Setup, resolve
from gait_opt.gaits.episode import LEAD_IN_S
from gait_opt.gaits.family import Family
from gait_opt.optimizers.algorithms import optimizer_for
from gait_opt.optimizers.cma_es import CmaEs
from gait_opt.optimizers.optimizer import Optimizer
from gait_opt.search.checkpoint import Candidate, Checkpoint
from gait_opt.search.winner import distinct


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
    """The setup with the task on which this stage scores its gaits."""
    end: int
    begin: Callable[["Stage", Handover | None], Optimizer]
    """Makes the stage's optimizer, from what the stage before it left, if there was one."""
    fresh_worlds: bool
    """Whether each generation has new worlds. That suits only an optimizer that keeps no old scores."""
    scouts: bool = False
    """Whether its task is so much easier than the next stage's that their scores do not compare."""

    def purpose(self, author: str) -> str:
        """What it does, in words. `author` is the algorithm that is making its gaits."""
        task = self.setup.task
        if self.setup.config.trains:
            return f"{author} learns a correction, from walks of {task.walk_s:g} s under pushes"
        if self.scouts:
            return f"{author} scouts for a good gait, with walks of {task.walk_s:g} s in the plain world"
        worlds = f"{task.worlds} worlds, for one that is also sure" if task.worlds > 1 else "one world"
        return f"{author} tries gaits in {worlds}"

    def optimizer(self, after: int, initial: Floats | None = None) -> Optimizer:
        """An optimizer for the generations that follow `after`. It starts at `initial` (n, parameters)."""
        config = self.setup.config
        usual: dict[str, Any] = {
            "population": config.search.population,
            "max_evaluations": max(self.end - after, 1) * config.search.population,
            "seed": config.seed,
            "initial": None if initial is None else initial[:, self.free],
        }
        options = {
            **self.options,
            **(config.search.options if config.search.algorithm == self.algorithm else {}),
        }
        return optimizer_for(self.algorithm, self.bounds[self.free], options, config.code.algorithm, **usual)

    @cached_property
    def bounds(self) -> Floats:
        """Each parameter's lower and upper bound. Shape (parameters, 2)."""
        return self.setup.config.in_order(self.setup.config.bounds)

    @property
    def free(self) -> Booleans:
        """Which parameters the optimizer sees. The bounds or the curriculum fix the others."""
        return np.asarray((self.bounds[:, 0] < self.bounds[:, 1]) & ~self.paced)

    @cached_property
    def paced(self) -> Booleans:
        """Which parameter, if any, is the pace that the curriculum sets."""
        return self.setup.is_pace & self.fresh_worlds

    def gaits_at(self, points: Floats, pace: float = 0) -> Floats:
        """Whole gaits (n, parameters) from the optimizer's `points`, which have only the free parameters."""
        gaits = np.tile(np.where(self.paced, pace, self.bounds[:, 0]), (len(points), 1))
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


# A local search takes slopes from tiny steps, at which a walk's score is only noise.
_OPTIONS: dict[str, dict[str, Any]] = {"corco": {"polish": False}}


def exploring(setup: Setup, handover: int | None) -> Stage | None:
    """The stage up to the generation `handover`. If another stage follows, it may only scout."""
    if handover == 0:
        return None
    search = setup.config.search
    setup, scouts = setup.for_search(search.walk_s), bool(handover and search.scout_walk_s)
    if scouts:
        setup = _scouting(setup)
    options, has_mean = _OPTIONS.get(search.algorithm, {}), search.algorithm == FINISHER
    if has_mean and first_gaits(setup, 1) is not None:
        options = refining_options(setup, after_scouts=False)

    def begin(stage: Stage, _before: Handover | None) -> Optimizer:
        return stage.optimizer(0, first_gaits(setup, 1 if has_mean else search.population))

    return Stage(search.algorithm, options, setup, handover or search.generations, begin, has_mean, scouts)


def _scouting(setup: Setup) -> Setup:
    """`setup` with a task that is quick and forgiving: a short walk, in the plain world alone."""
    search, task = setup.config.search, replace(setup.task, worlds=1)
    if search.scout_drift_cost is not None:
        task = task.weighing("drift", -search.scout_drift_cost)
    if search.scout_fall_cost is not None and any(term.name == "distance" for term in task.terms):
        task = replace(task.weighing("fall", -search.scout_fall_cost), fall_violation="median")
    return replace(setup, task=task).for_search(search.scout_walk_s)


FINISHER = "cma-es"
_NEAR_BEST = 0.4  # of the best scout's score. A scout that lags by more has another kind of gait.
_ROUND_SHARE = 0.5  # of the first steps' variance. Scouts that agree on a value may all be about to fall.
_CAUTION = 0.75  # of the way from the scouts to the values at which the family is surer


def planned_handover(config: Config) -> int | None:
    """The generation after which the finishing stage takes over, if there is one."""
    search = config.search
    if search.finish_share == 1 or (search.finish_share and config.start_from):
        return 0
    if not search.finish_share or search.algorithm == FINISHER:
        return None
    return max(1, round(search.generations * (1 - search.finish_share)))


def finishing(setup: Setup, handover: int | None) -> Stage | None:
    """The stage that follows the generation `handover`, if there is one."""
    if handover is None:
        return None
    search = setup.config.search
    options = refining_options(setup, after_scouts=bool(handover and search.scout_walk_s))
    return Stage(FINISHER, options, setup.for_search(search.walk_s), search.generations, _begin, True)


def refining_options(setup: Setup, *, after_scouts: bool) -> dict[str, Any]:
    """CMA-ES's options for a start at a gait that walks already."""
    config, search = setup.config, setup.config.search
    # A gait to start from was refined before, and most large steps away from it are falls.
    step = search.finish_step / 3 if config.start_from else search.finish_step
    # Along the ridge on which scouts lie, long steps are safe.
    longest = min((2 if after_scouts else 1.5) * search.finish_step, 1)
    return {
        "step": step,
        "max_step": longest,
        "min_step": min(search.least_step, step),
        "penalty": setup.task.limit_penalty,
    }


def _begin(stage: Stage, before: Handover | None) -> Optimizer:
    if before is None:
        return stage.optimizer(0, first_gaits(stage.setup, 1))
    after, leader = before.stage.end, before.leader
    if leader is None:
        return stage.optimizer(after, before.stage.gaits_at(before.optimizer.best.x[None]))
    if not before.stage.scouts:
        return stage.optimizer(after, np.array([leader.parameters]))
    # A single scout is often on a bound, and about to fall. So it starts amid the good ones.
    others = before.optimizer.feasible_members(_NEAR_BEST * abs(leader.score) - leader.score)
    scouts = distinct([leader.parameters, *before.stage.gaits_at(others).tolist()])
    start = scouts.mean(axis=0)
    if before.stage.setup.task.fall_violation == "median":
        start = _surer(stage.setup.family, start, stage.bounds)
    finisher = cast(CmaEs, stage.optimizer(after, start[None].clip(*stage.bounds.T)))
    finisher.stretch_along(scouts[:, stage.free], _ROUND_SHARE)
    return finisher


def _surer(family: Family, gait: Floats, bounds: Floats) -> Floats:
    """`gait` (parameters,), moved towards the values at which its family falls less.

    A value outside the `bounds` (parameters, 2) is for another kind of gait, and is passed over.
    """
    surest = np.array([family.surer_at.get(*pair) for pair in zip(family.names, gait, strict=True)])
    return np.where(surest == surest.clip(*bounds.T), gait + _CAUTION * (surest - gait), gait)


STAGES = (exploring, finishing)


def stages_of(setup: Setup, handover: int | None) -> list[Stage]:
    """The stages that a run has, if its finishing stage takes over after the generation `handover`."""
    return [stage for plan in STAGES if (stage := plan(setup, handover))]


def first_checkpoint(config: Config) -> Checkpoint:
    """The state before the first generation."""
    return Checkpoint(config=config, handover=planned_handover(config))


def scouting_generations(checkpoint: Checkpoint) -> int:
    """How many of a run's first generations play only a short walk in the plain world."""
    stages = stages_of(resolve(checkpoint.config), checkpoint.handover)
    return max((stage.end for stage in stages if stage.scouts), default=0)


def planned_work(checkpoint: Checkpoint, generations: int) -> Floats:
    """The simulated seconds that a gait takes, summed up to each generation. Shape (generations + 1,)."""
    stages = stages_of(resolve(checkpoint.config), checkpoint.handover)
    seconds = np.array([one.setup.task.worlds * (LEAD_IN_S + one.setup.task.walk_s) for one in stages])
    return np.cumsum(seconds[np.searchsorted([one.end for one in stages[:-1]], np.arange(generations + 1))])
