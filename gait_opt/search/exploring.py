"""The first stage, in which the config's algorithm explores the bounds."""

from dataclasses import replace
from typing import Any

from gait_opt.evaluation.setup import Setup
from gait_opt.optimizers.optimizer import Optimizer
from gait_opt.search.finishing import FINISHER, refining_options
from gait_opt.search.stage import Handover, Stage, first_gaits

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
    """With a task that is quick and forgiving: a short walk, in the plain world alone."""
    search, task = setup.config.search, replace(setup.task, worlds=1)
    if search.scout_drift_cost is not None:
        task = task.weighing("drift", -search.scout_drift_cost)
    if search.scout_fall_cost is not None and any(term.name == "distance" for term in task.terms):
        task = replace(task.weighing("fall", -search.scout_fall_cost), forgives_falls=True)
    return replace(setup, task=task).for_search(search.scout_walk_s)
