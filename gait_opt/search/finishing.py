"""The finishing stage, in which CMA-ES refines the best gaits, with new worlds in every generation."""

from typing import Any, cast

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.config.settings import Config
from gait_opt.evaluation.setup import Setup
from gait_opt.gaits.family import Family
from gait_opt.optimizers.cma_es import CmaEs
from gait_opt.optimizers.optimizer import Optimizer
from gait_opt.search.stage import Handover, Stage, first_gaits
from gait_opt.search.winner import distinct

FINISHER = "cma-es"
_NEAR_BEST = 0.4  # of the best scout's score. A scout that lags by more has another kind of gait.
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
        return stage.optimizer(after, stage.gaits_at(before.optimizer.best.x[None]))
    if not before.stage.scouts:
        return stage.optimizer(after, np.array([leader.parameters]))
    # A single scout is often on a bound, and about to fall. So it starts amid the good ones.
    others = before.optimizer.feasible_members(_NEAR_BEST * abs(leader.score) - leader.score)
    scouts = distinct([leader.parameters, *stage.gaits_at(others).tolist()])
    start = scouts.mean(axis=0)
    if before.stage.setup.task.forgives_falls:
        start = _surer(stage.setup.family, start)
    finisher = cast(CmaEs, stage.optimizer(after, start[None].clip(*stage.bounds.T)))
    finisher.stretch_along(scouts[:, stage.free])
    return finisher


def _surer(family: Family, gait: Floats) -> Floats:
    """`gait` (parameters,), moved towards the values at which its family falls less."""
    surest = np.array([family.surer_at.get(*pair) for pair in zip(family.names, gait, strict=True)])
    return np.asarray(gait + _CAUTION * (surest - gait))
