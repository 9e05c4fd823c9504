"""The stages of a search, in their order. A new one is a function in a file beside this, and in `STAGES`."""

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.config.settings import Config
from gait_opt.evaluation.setup import Setup, resolve
from gait_opt.gaits.episode import LEAD_IN_S
from gait_opt.search.exploring import exploring
from gait_opt.search.finishing import finishing, planned_handover
from gait_opt.search.stage import Stage
from gait_opt.storage.checkpoint import Checkpoint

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
