"""Whether a config's own objective gives a robot any reason to go forward."""

from contextlib import suppress

import numpy as np

from gait_opt.evaluation.setup import Setup
from gait_opt.evaluation.tasks.task import Episodes
from gait_opt.gaits.controller import Script
from gait_opt.gaits.episode import commands_of
from gait_opt.measures.built_in import excess
from gait_opt.measures.walk import MeasureError
from gait_opt.robots.scaling import scaled
from gait_opt.simulators.recording import Recording

_STROLL_M_S = 0.1  # for a NAO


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
    with suppress(MeasureError), np.errstate(all="ignore"):  # Such a measure needs a real walk.
        standing, gliding = task.score(np.column_stack([term.of(episodes) for term in task.terms]))
        broken = (
            excess(episodes.walks, task.measure_of(key), key, limit) > 0 for key, limit in task.limits.items()
        )
        stands, glides = sum(broken, np.zeros(2))
        return bool(standing >= gliding and stands <= glides)
    return False
