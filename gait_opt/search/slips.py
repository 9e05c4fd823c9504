"""Slips in a config that would waste its search: keys that change nothing, and an objective that stands."""

from collections.abc import Collection, Iterator
from contextlib import suppress

import numpy as np

from gait_opt.config.loading import load_config
from gait_opt.config.yaml import Key
from gait_opt.evaluation.setup import Setup
from gait_opt.evaluation.tasks.task import Episodes
from gait_opt.gaits.controller import Script
from gait_opt.gaits.episode import commands_of
from gait_opt.measures.built_in import excess
from gait_opt.own_code import OwnCodeError
from gait_opt.robots.robot import Robot
from gait_opt.robots.scaling import scaled
from gait_opt.simulators.recording import Recording

_STROLL_M_S = 0.1  # for a NAO


def slips(setup: Setup, typed: Collection[Key]) -> Iterator[str]:
    """A sentence for each slip. `typed` are the keys that the user chose."""
    yield from idle_keys(setup, typed)
    if rewards_standing(setup):
        yield (
            "nothing in this objective rewards going forward, so a gait that stands still or steps on the "
            "spot may win. Give speed_m_s a weight above 0, or set constraints.min_speed_m_s"
        )


def rewards_standing(setup: Setup) -> bool:
    """Whether a robot that stands still does as well as one that glides ahead, in score and limits."""
    task, plan = setup.task, setup.steady_plan()
    if not setup.config.objective or task.limits.get("min_speed_m_s", 0) > 0:
        return False
    samples = len(commands_of(plan, setup.period_s))
    still = Script(setup.robot, setup.period_s, np.zeros((2, samples, len(setup.robot.links))))
    recording = Recording.blank(still, [setup.plain_world] * 2)
    recording.poses[:] = recording.poses[:, :1]
    recording.poses[1, :, 0] = scaled(_STROLL_M_S, "m/s", setup.robot) * setup.period_s * np.arange(samples)
    episodes = Episodes(recording, plan, samples - 1, task.walk_s)
    with suppress(OwnCodeError), np.errstate(all="ignore"):  # Such a measure needs a real walk.
        standing, gliding = task.score(np.column_stack([term.of(episodes) for term in task.terms]))
        broken = (
            excess(episodes.walks, task.measure_of(key), key, limit) > 0 for key, limit in task.limits.items()
        )
        stands, glides = sum(broken, np.zeros(2))
        return bool(standing >= gliding and stands <= glides)
    return False


def idle_keys(setup: Setup, typed: Collection[Key]) -> Iterator[str]:
    """A sentence for each `typed` key that differs from its default, but changes nothing in this search."""
    config, task, family = setup.config, setup.task, setup.family
    terms, gait = {term.name for term in task.terms}, f"a {config.gait} gait"
    reasons = {
        "robustness.drift_cost": ("drift" in terms, "this score has no term for drift"),
        "search.scout_drift_cost": ("drift" in terms, "this score has no term for drift"),
        "search.scout_fall_cost": ("distance" in terms, "this score has no term for distance"),
        "steering": ("forward" in terms, "this score has no goals for steering"),
        "problem.formulation": ("printed" in family.problem_keys, f"{gait} is not Table XI"),
        "problem.sway_rise_s": ("sway_rise_s" in family.problem_keys, f"{gait} is not Table XI"),
        "cpg": (family.has_cpg, f"{gait} has no pattern generator"),
        "control.delay_s": (bool(family.senses), f"{gait} reads no sensor"),
    }
    robot = config.robot if isinstance(config.robot, Robot) else None
    default = load_config(family.config, {"gait": config.gait}, config.code, usual_robot=robot)
    for key, (applies, why) in reasons.items():
        path = tuple(key.split("."))
        is_typed = any(one[: len(path)] == path for one in typed)
        if is_typed and not applies and config.difference(default, [path]):
            yield f"{key} changes nothing, since {why}"
    if (worlds := config.robustness.worlds) % task.round_size:
        rounded = worlds + -worlds % task.round_size
        yield f"robustness.worlds counts as {rounded}, since {gait} plays rounds of {task.round_size}"
