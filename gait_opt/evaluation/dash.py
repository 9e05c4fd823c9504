"""The paper's score: how far a gait dashes straight ahead, in the worlds that it is given."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gait_opt.arrays import Booleans, Floats, Vector
from gait_opt.config.settings import Config
from gait_opt.evaluation.measures import Walk, channels_for, excess
from gait_opt.evaluation.scores import FIXED_DRAW, SAMPLES_AT_ONCE, Contenders, Scores, Task
from gait_opt.evaluation.trials import STOP_S, Stream, Trial, draw_trials, plain_trial
from gait_opt.gaits.episode import FULL_SPEED, STAND, commands
from gait_opt.simulators.simulator import Simulator

FALL_PENALTY = 50.0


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
    """Shape (episodes, limits): see `excess`. It has meaning only for the episodes that were measured."""

    def constraints(self, config: Config, gaits: Floats) -> Floats:
        """As in `Scores`, for `gaits` (n, parameters) that played the first n episodes."""
        return np.column_stack([*config.joint_constraints(gaits).values(), self.excess[: len(gaits)]])


def play_outcomes(
    simulator: Simulator,
    config: Config,
    parameters: Floats,
    trials: Sequence[Trial],
    *,
    measured: int = 0,
    shares: Vector = FULL_SPEED,
) -> Outcomes:
    """Play each row of `parameters` in its trial, in bounded memory. Measure the first `measured`.

    The walk's command is `shares`. A gait that steers must then stop, too.
    """
    walk, count = (config.problem.walk_s, shares), len(parameters)
    dash = commands(walk, (STOP_S, STAND)) if config.family.steers else commands(walk)
    end = len(commands(walk)) - 1
    limits = config.constraints.limits() if measured else {}
    moved, excesses = np.empty((count, 2)), np.empty((count, len(limits)))
    fell, blew_up = np.empty((2, count), dtype=bool)
    at_once = SAMPLES_AT_ONCE // len(dash)
    for first in range(0, count, at_once):
        part = slice(first, first + at_once)
        controller = config.controller(parameters[part] * [trial.factors for trial in trials[part]], dash)
        recording = simulator.play(controller, [trial.world for trial in trials[part]], channels_for(limits))
        moved[part] = recording.displacement(end)
        fell[part], blew_up[part] = recording.fell, recording.blew_up
        # An early fall breaks the limits by more than a late one, which leads a search to its feet.
        excesses[part] = 2 - recording.ends[:, None] / len(dash)
        upright = np.flatnonzero(~recording.fell[: max(measured - first, 0)])
        if limits and len(upright):
            excesses[first + upright] = excess(Walk(recording[upright], end), limits)
    distance, sideways = moved.T
    score = distance - FALL_PENALTY * fell - config.robustness.drift_cost * np.abs(sideways)
    return Outcomes(score, distance, sideways, fell, blew_up, excesses)


def lowest_scores(
    simulator: Simulator,
    config: Config,
    parameters: Floats,
    trials: Sequence[Trial],
    contenders: Contenders | None = None,
) -> Scores:
    """The lowest score of each gait in the plain world and in `trials`, which are the same for all.

    A further world can only lower a score. So a gait that fell in the plain one, or is no contender, is
    spared the trials.
    """
    count = len(parameters)
    plain = play_outcomes(simulator, config, parameters, [plain_trial(config)] * count, measured=count)
    constraints = plain.constraints(config, parameters)
    score, upright, blow_ups = plain.score, ~plain.fell, plain.blew_up.sum()
    tried = upright & (contenders(-score, constraints) if contenders else True) | (not trials)
    gaits = np.flatnonzero(tried)
    if trials and len(gaits):
        each = [trial for trial in trials for _ in gaits]
        outcomes = play_outcomes(simulator, config, np.tile(parameters[gaits], (len(trials), 1)), each)
        score[gaits] = np.minimum(score[gaits], outcomes.score.reshape(len(trials), -1).min(axis=0))
        upright[gaits] = ~outcomes.fell.reshape(len(trials), -1).any(axis=0)
        blow_ups += outcomes.blew_up.sum()
    return Scores(score, constraints, upright, tried, count + len(gaits) * len(trials), int(blow_ups))


def mean_scores(simulator: Simulator, config: Config, parameters: Floats, trials: Sequence[Trial]) -> Scores:
    """The mean score of each gait in the plain world and in trials of its own: `trials` are dealt in turn.

    So a population meets every kind of world, and where all its gaits fall, those that fall least lead.
    """
    count = len(parameters)
    each = [*[plain_trial(config)] * count, *trials]
    rows = np.tile(parameters, (len(each) // count, 1))
    played = play_outcomes(simulator, config, rows, each, measured=count)
    return Scores(
        score=played.score.reshape(-1, count).mean(axis=0),
        constraints=played.constraints(config, parameters),
        upright=np.asarray(~played.fell.reshape(-1, count).any(axis=0)),
        complete=np.ones(count, dtype=bool),
        episodes=len(each),
        blow_ups=int(played.blew_up.sum()),
    )


def _score(
    simulator: Simulator,
    config: Config,
    parameters: Floats,
    draw: int,
    _hardship: float,
    contenders: Contenders | None,
) -> Scores:
    others = config.robustness.worlds - 1
    if draw == FIXED_DRAW:
        trials = draw_trials(config, others, Stream.SEARCH, draw)
        return lowest_scores(simulator, config, parameters, trials, contenders)
    trials = draw_trials(config, others * len(parameters), Stream.SEARCH, draw)
    return mean_scores(simulator, config, parameters, trials)


def _race(
    simulator: Simulator, config: Config, parameters: Floats, numbers: range, _hardship: float
) -> Floats:
    trials = draw_trials(config, numbers.stop, Stream.SELECTION)[numbers.start :]
    outcomes = play_outcomes(simulator, config, parameters.repeat(len(trials), 0), trials * len(parameters))
    return np.asarray(outcomes.score.reshape(len(parameters), -1).sum(axis=1))


DASH = Task(_score, _race)
