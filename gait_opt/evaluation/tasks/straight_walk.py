"""The paper's task: walk as far as possible straight ahead. The score is equation 16, less drift."""

import numpy as np

from gait_opt.config.schema import Config
from gait_opt.evaluation.tasks.task import Combination, Task, Term
from gait_opt.gaits.episode import FULL_SPEED, STOP_S

FALL_PENALTY = 50.0


def straight_walk(config: Config) -> Task:
    """The task, with the config's walk, worlds, limits and cost of drift."""
    terms = (
        Term("distance", "metres walked ahead", 1.0, lambda episodes: episodes.displacement[:, 0]),
        Term("fall", "1 for a fall", -FALL_PENALTY, lambda episodes: episodes.recording.fell.astype(float)),
        Term(
            "drift",
            "metres to one side at the end",
            -config.robustness.drift_cost,
            lambda episodes: np.abs(episodes.displacement[:, 1]),
        ),
    )
    return Task(
        name="straight-walk",
        walk_s=config.problem.walk_s,
        worlds=config.robustness.worlds,
        plans=lambda _seed, walk_s: (((walk_s, FULL_SPEED),),),
        terms=terms,
        limits=config.constraints.limits(),
        fixed_worlds=Combination.PLAIN_WITH_FALLS,
        fresh_worlds=Combination.MEAN_OF_OWN,
        race_walk_s=config.problem.walk_s,
        race_stop_s=STOP_S,
        fall_violation="graded",
    )
