"""Scoring a population: the worlds that its gaits play, and how their scores there become one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.evaluation.curriculum import FIXED_PUSH_SCALE
from gait_opt.evaluation.rollouts import constraints_of, roll_out
from gait_opt.evaluation.setup import Setup
from gait_opt.evaluation.task import Combination
from gait_opt.evaluation.trials import Stream, Trial, draw_trials, in_rounds, plain_trial
from gait_opt.simulators.simulator import Simulator

Contenders = Callable[[Floats, Floats], Booleans]
"""Given the objectives (negated scores) and constraints so far: the gaits that an optimizer may yet keep."""


@dataclass(frozen=True)
class Scores:
    """The verdict on a population. Each array has a row for each gait."""

    score: Floats
    terms: Floats
    """The values of the task's terms that make up the score. Shape (gaits, terms)."""
    distance: Floats
    """How far ahead it went in its first episode, in m."""
    constraints: Floats
    """The joint limits, then the config's limits on measures. Feasible at or below 0."""
    upright: Booleans
    """Whether it stayed upright in every world that it played."""
    complete: Booleans
    """Whether it played all its worlds."""
    episodes: int
    blow_ups: int

    @property
    def feasible(self) -> Booleans:
        return np.asarray((self.constraints <= 0).all(axis=1))

    @property
    def proven(self) -> Booleans:
        """Feasible, and upright in all the worlds."""
        return self.feasible & self.upright & self.complete


def score_in_fixed_worlds(
    simulator: Simulator, setup: Setup, gaits: Floats, contenders: Contenders | None = None
) -> Scores:
    """Score `gaits` (n, parameters) in worlds that depend only on the seed, so that all scores compare."""
    return _score(simulator, setup, gaits, setup.task.fixed_worlds, 0, FIXED_PUSH_SCALE, contenders)


def score_in_fresh_worlds(
    simulator: Simulator, setup: Setup, gaits: Floats, generation: int, push_scale: float
) -> Scores:
    """Score `gaits` (n, parameters) in this generation's own worlds. `push_scale` is the curriculum's."""
    return _score(simulator, setup, gaits, setup.task.fresh_worlds, generation, push_scale, None)


def _score(
    simulator: Simulator,
    setup: Setup,
    gaits: Floats,
    combination: Combination,
    draw: int,
    push_scale: float,
    contenders: Contenders | None,
) -> Scores:
    task = setup.task

    def trials(count: int) -> list[Trial]:
        drawn = draw_trials(setup, count, Stream.SEARCH, draw, push_scale if task.curriculum else 1)
        return in_rounds(setup, drawn)

    match combination:
        case Combination.WORST:
            return worst_scores(simulator, setup, gaits, trials(task.worlds - 1), contenders)
        case Combination.MEAN_OF_OWN:
            return own_mean_scores(simulator, setup, gaits, trials((task.worlds - 1) * len(gaits)))
        case Combination.MEAN_OF_SHARED:
            whole_rounds = task.worlds + -task.worlds % task.round_size
            return shared_mean_scores(simulator, setup, gaits, trials(whole_rounds))


def worst_scores(
    simulator: Simulator,
    setup: Setup,
    gaits: Floats,
    trials: Sequence[Trial],
    contenders: Contenders | None = None,
) -> Scores:
    """The lowest score of each gait in the plain world and in `trials`, which are the same for all.

    A further world can only lower a score. So a gait that fell in the plain one, or is no contender, is
    spared the trials.
    """
    count = len(gaits)
    plain = roll_out(simulator, setup, gaits, [plain_trial(setup)] * count, measured=count)
    score, constraints = setup.task.score(plain.terms), constraints_of(setup, gaits, plain.excess)
    terms, upright, blow_ups = plain.terms, ~plain.fell, plain.blew_up.sum()
    complete = upright & (contenders(-score, constraints) if contenders else True) | (not trials)
    tried = np.flatnonzero(complete)
    if trials and len(tried):
        each = [trial for trial in trials for _ in tried]
        played = roll_out(simulator, setup, np.tile(gaits[tried], (len(trials), 1)), each)
        by_world = np.vstack([terms[tried], played.terms]).reshape(1 + len(trials), len(tried), -1)
        terms[tried] = by_world[setup.task.score(by_world).argmin(axis=0), np.arange(len(tried))]
        upright[tried] = ~played.fell.reshape(len(trials), -1).any(axis=0)
        blow_ups += played.blew_up.sum()
    return Scores(
        score=setup.task.score(terms),
        terms=terms,
        distance=plain.displacement[:, 0],
        constraints=constraints,
        upright=upright,
        complete=complete,
        episodes=count + len(tried) * len(trials),
        blow_ups=int(blow_ups),
    )


def own_mean_scores(simulator: Simulator, setup: Setup, gaits: Floats, trials: Sequence[Trial]) -> Scores:
    """The mean score of each gait in the plain world and in trials of its own: `trials` are dealt in turn.

    So a population meets every kind of world, and where all its gaits fall, those that fall least lead.
    The limits hold in the plain world.
    """
    return _mean_scores(simulator, setup, gaits, [*[plain_trial(setup)] * len(gaits), *trials], measured=1)


def shared_mean_scores(simulator: Simulator, setup: Setup, gaits: Floats, trials: Sequence[Trial]) -> Scores:
    """The mean score of each gait in the rounds of `trials`, which all play. The limits hold in each."""
    each = [trial for trial in trials for _ in gaits]
    return _mean_scores(simulator, setup, gaits, each, measured=len(trials))


def _mean_scores(
    simulator: Simulator, setup: Setup, gaits: Floats, trials: Sequence[Trial], measured: int
) -> Scores:
    """`trials` go through the gaits again and again. Each gait's first `measured` must meet the limits."""
    count, worlds = len(gaits), len(trials) // len(gaits)
    played = roll_out(simulator, setup, np.tile(gaits, (worlds, 1)), trials, measured * count)
    past_limits = played.excess.reshape(worlds, count, len(setup.task.limits))[:measured].max(axis=0)
    return Scores(
        score=setup.task.score(played.terms).reshape(worlds, count).mean(axis=0) * setup.task.round_size,
        terms=played.terms.reshape(worlds, count, -1).mean(axis=0) * setup.task.round_size,
        distance=played.displacement[:count, 0],
        constraints=constraints_of(setup, gaits, past_limits),
        upright=np.asarray(~played.fell.reshape(worlds, count).any(axis=0)),
        complete=np.ones(count, dtype=bool),
        episodes=len(trials),
        blow_ups=int(played.blew_up.sum()),
    )
