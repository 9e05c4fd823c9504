"""One gait's score, term by term, so that a user can see where it gains and loses."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.rollouts import roll_out
from gait_opt.evaluation.trials import Stream, Trial, draw_trials, in_rounds, plain_trial
from gait_opt.simulators.simulator import Simulator

MOST_TRIALS = 20


@dataclass(frozen=True)
class Line:
    """One term of the score. Its `points` are its weight times its `value`, both in the plain world."""

    meaning: str
    weight: float
    value: float
    points: float
    points_in_trials: float | None
    """The mean in trials with other worlds and pushes, if any were played."""


@dataclass(frozen=True)
class ScoreSheet:
    """The score of one round of the gait's task, with the whole walk."""

    task: str
    total: float
    trials: int
    total_in_trials: float | None
    terms: dict[str, Line]


def score_sheet(simulator: Simulator, gait: GaitSpec, trials: int) -> ScoreSheet:
    """Play the task in the plain world, and in whole rounds of up to `trials` fresh worlds."""
    setup = gait.setup
    task, size = setup.task, setup.task.round_size

    def values(worlds: Sequence[Trial], measured: int = 0) -> Floats:
        played = roll_out(
            simulator, setup, np.tile(gait.array(), (len(worlds), 1)), in_rounds(setup, worlds), measured
        )
        return np.asarray(played.terms.mean(axis=0) * size)

    count = min(trials, MOST_TRIALS) // size * size
    plain = values([plain_trial(setup)] * size, any(term.plain_only for term in task.terms))
    tried = values(draw_trials(setup, count, Stream.EVALUATION)) if count else None
    if tried is not None:
        tried = np.where([term.plain_only for term in task.terms], plain, tried)
    lines = {
        term.name: Line(
            term.meaning,
            term.weight + 0.0,  # which turns -0.0 into 0.0
            plain.item(index),
            term.weight * plain.item(index) + 0.0,
            None if tried is None else term.weight * tried.item(index) + 0.0,
        )
        for index, term in enumerate(task.terms)
    }
    in_trials = None if tried is None else float(task.score(tried))
    return ScoreSheet(task.name, float(task.score(plain)), count, in_trials, lines)
