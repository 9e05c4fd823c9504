"""The task of a config with an `objective`: a straight walk, scored by the user's weights of measures."""

from dataclasses import replace
from functools import partial

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.config.schema import Config
from gait_opt.evaluation.tasks.task import Combination, Episodes, Task, Term, with_stop
from gait_opt.gaits.episode import FULL_SPEED
from gait_opt.measures.built_in import Measure

# The user's weights may have any scale. So a fall outweighs a broken limit, and that any gain in the score.
FALL_PENALTY, LIMIT_PENALTY = 1e6, 1e4
_FEWEST_WORLDS = 4


def own_objective(config: Config, usual: Task) -> Task:
    """The family's `usual` task, with its limits and its stop, but scored by the config's objective."""
    weights = {name: weight for name, weight in (config.objective or {}).items() if name in usual.measures}
    terms = [
        Term(
            name,
            usual.measures[name].label,
            weight,
            partial(_measured, usual.measures[name]),
            plain_only=True,
        )
        for name, weight in weights.items()
    ]
    undefined = partial(_undefined, [usual.measures[name] for name in weights])
    terms.append(
        Term("undefined", "1 if one of those has no value", -FALL_PENALTY, undefined, plain_only=True)
    )
    return replace(
        usual,
        name="own-objective",
        worlds=max(usual.worlds, _FEWEST_WORLDS) if usual.worlds > 1 else 1,
        plans=lambda _seed, walk_s: (with_stop(((walk_s, FULL_SPEED),), usual.stop_s),),
        terms=(*terms, Term("fall", "1 for a fall at the end, and 2 at the start", -FALL_PENALTY, _fall)),
        fixed_worlds=Combination.PLAIN_WITH_FALLS,
        fresh_worlds=Combination.PLAIN_WITH_FALLS,
        limit_penalty=LIMIT_PENALTY,
        fall_violation="graded",
        # Pushes that grow until half of the gaits fall would leave no room for the objective.
        curriculum=None,
        push_shares=(1 / usual.curriculum.margin if usual.curriculum else 1.0,),
        top_speed_upright=None,
        channels=(),
        plain_channels=tuple({channel for name in weights for channel in usual.measures[name].channels}),
    )


def _measured(measure: Measure, episodes: Episodes) -> Floats:
    return np.nan_to_num(measure.values(episodes.walks))


def _undefined(measures: list[Measure], episodes: Episodes) -> Floats:
    """1 where a figure does not exist, such as the cost of going nowhere."""
    missing = np.zeros(len(episodes.walks.poses))
    return sum((np.isnan(measure.values(episodes.walks)) for measure in measures), missing).clip(max=1)


def _fall(episodes: Episodes) -> Floats:
    recording = episodes.recording
    return np.asarray(recording.fell * (2 - recording.ends / recording.poses.shape[1]))
