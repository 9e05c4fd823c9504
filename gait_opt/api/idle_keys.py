"""The keys of a config that a user has changed, but that change nothing in its search."""

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce

from gait_opt.config.loading import load_config
from gait_opt.config.migrations import FORMATS
from gait_opt.config.settings import Config
from gait_opt.errors import InputError
from gait_opt.evaluation.setup import Setup
from gait_opt.robots.robot import Robot


def idle_keys(setup: Setup) -> Iterator[str]:
    """A sentence for each such key. A value that is a default in any format was not the user's choice."""
    config, task, law = setup.config, setup.task, setup.law
    terms, gait = {term.name for term in task.terms}, f"a {config.gait} gait"
    reasons = {
        "robustness.drift_cost": ("drift" in terms, "this score has no term for drift"),
        "search.scout_drift_cost": ("drift" in terms, "this score has no term for drift"),
        "search.scout_fall_cost": ("distance" in terms, "this score has no term for distance"),
        "steering": ("forward" in terms, "this score has no goals for steering"),
        "problem.formulation": (law.reads("printed"), f"{gait} is not Table XI"),
        "problem.sway_rise_s": (law.reads("sway_rise_s"), f"{gait} is not Table XI"),
        "cpg": (law.reads("cpg"), f"{gait} has no pattern generator"),
        "control.delay_s": (bool(law.senses), f"{gait} reads no sensor"),
    }
    defaults = list(_defaults(config))
    for key, (applies, why) in reasons.items():
        own, *usual = (reduce(getattr, key.split("."), one) for one in (config, *defaults))
        if not applies and own not in usual:
            yield f"{key} changes nothing, since {why}"
    if (worlds := config.robustness.worlds) % task.round_size:
        rounded = worlds + -worlds % task.round_size
        yield f"robustness.worlds counts as {rounded}, since {gait} plays rounds of {task.round_size}"


def _defaults(config: Config) -> Iterator[Config]:
    robot = config.robot if isinstance(config.robot, Robot) else None
    for file_format in FORMATS:
        with suppress(InputError):  # That format did not have every config.
            yield load_config(
                config.family.config, [f"gait={config.gait}"], file_format=file_format, usual_robot=robot
            )
