"""Plays any number of episodes in bounded memory, and keeps only the figures that scoring needs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.gait.episode import sample_times
from gait_opt.runs.config import Config, Constraints
from gait_opt.runs.measures import Measures, measure
from gait_opt.runs.trials import Trial, play_trials
from gait_opt.simulators.simulator import Simulator

FALL_PENALTY = 50.0
_STEPS_AT_ONCE = 300_000  # about 270 episodes of 10 s, in 150 MB


@dataclass(frozen=True)
class Outcomes:
    """How far episodes went (m), and how they ended. Each has shape (episodes,)."""

    score: Floats
    """Equation 16, less the config's cost of drifting."""
    distance: Floats
    sideways: Floats
    fell: Booleans
    blew_up: Booleans
    excess: Floats
    """Shape (episodes, limits): see `excess`. It has no columns unless measures were asked for."""


def play_outcomes(
    simulator: Simulator,
    config: Config,
    parameters: Floats,
    trials: Sequence[Trial],
    *,
    measured: bool = False,
) -> Outcomes:
    """Play each row of `parameters` (episodes, 12) in its trial; if `measured`, check the config's limits."""
    count, samples = len(parameters), len(sample_times(config.problem.walk_s))
    limits = len(config.constraints.limits()) if measured else 0
    moved, excesses = np.empty((count, 2)), np.ones((count, limits))
    fell, blew_up = np.empty((2, count), dtype=bool)
    at_once = _STEPS_AT_ONCE // (samples * config.physics.world().substeps)
    for first in range(0, count, at_once):
        part = slice(first, first + at_once)
        recording = play_trials(simulator, config, parameters[part], trials[part], joints=limits > 0)
        moved[part], fell[part], blew_up[part] = recording.displacement(), recording.fell, recording.blew_up
        upright = np.flatnonzero(~recording.fell)
        if limits and len(upright):
            excesses[first + upright] = excess(measure(recording, upright, samples - 1), config.constraints)
    distance, sideways = moved.T
    score = distance - FALL_PENALTY * fell - config.robustness.drift_cost * np.abs(sideways)
    return Outcomes(score, distance, sideways, fell, blew_up, excesses)


def excess(measures: Measures, constraints: Constraints) -> Floats:
    """How far past each limit the measures are, relative to it. Shape (episodes, limits); met at or below 0.

    The values are squeezed to below 1. That leaves 1 for a fall or a missing measure, so that falling is
    never a way to be more feasible.
    """
    limits = constraints.limits()
    past = np.empty((len(measures.speed_m_s), len(limits)))
    for column, (key, limit) in enumerate(limits.items()):
        side, name = key.split("_", 1)
        past[:, column] = (getattr(measures, name) / limit - 1) * (1 if side == "max" else -1)
    return np.where(np.isnan(past), 1.0, past / (1 + np.abs(past)))
