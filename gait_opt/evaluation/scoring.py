"""Scoring a population: the worlds that its gaits play, and how their scores there become one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from gait_opt.arrays import Booleans, Floats, Integers
from gait_opt.evaluation.setup import Setup
from gait_opt.evaluation.tasks.task import FIXED_PUSH_SCALE, Combination, Task
from gait_opt.evaluation.trials import (
    Rollouts,
    Stream,
    Trial,
    constraints_of,
    draw_trials,
    in_rounds,
    plain_trial,
    roll_out,
)
from gait_opt.simulators.simulator import Simulator

_SLIPPERY, _NEAR_THE_END = 0.55, 0.4  # shares of the sprints, and of a friction's way from its range's end
_KEEPING_UP = 0.6  # of its episode, at its pace. The sprint lasts about 0.69 of it.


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
    first_upright: Booleans
    """Whether it stayed upright in its first episode."""
    later_upright: Booleans
    """Whether it stayed upright in all the others that it played."""
    complete: Booleans
    """Whether it played all its worlds."""
    episodes: int
    blow_ups: int

    @property
    def upright(self) -> Booleans:
        """Whether each gait stayed upright in every world that it played."""
        return self.first_upright & self.later_upright

    @property
    def feasible(self) -> Booleans:
        return np.asarray((self.constraints <= 0).all(axis=1))

    @property
    def proven(self) -> Booleans:
        """Whether each gait is feasible, and upright in all the worlds."""
        return self.feasible & self.upright & self.complete

    def kept_pace(self, setup: Setup, pace: float) -> float:
        """The share of the gaits that survived their sprint, and nearly kept the `pace` of it."""
        least_m = _KEEPING_UP * setup.task.walk_s * pace * setup.pace_unit_m_s
        return float((self.first_upright & (self.distance >= least_m)).mean())

    def constraints_for(self, task: Task) -> Floats:
        """The constraints (gaits, constraints) that an optimizer is told.

        Where the task forgives falls, a gait that fell gets the upright gaits' median for each limit.
        """
        told, first_limit = self.constraints.copy(), self.constraints.shape[1] - len(task.limits)
        if task.fall_violation == "median" and self.upright.any():
            told[~self.upright, first_limit:] = np.median(told[self.upright, first_limit:], axis=0)
        return told


def score_in_fixed_worlds(simulator: Simulator, setup: Setup, gaits: Floats) -> Scores:
    """Score `gaits` (n, parameters) in worlds that depend only on the seed, so that all scores compare."""
    return _score(simulator, setup, gaits, setup.task.fixed_worlds, 0, FIXED_PUSH_SCALE)


def score_in_fresh_worlds(
    simulator: Simulator, setup: Setup, gaits: Floats, generation: int, push_scale: float
) -> Scores:
    """Score `gaits` (n, parameters) in this generation's own worlds. `push_scale` is the curriculum's."""
    return _score(simulator, setup, gaits, setup.task.fresh_worlds, generation, push_scale)


def _score(
    simulator: Simulator,
    setup: Setup,
    gaits: Floats,
    combination: Combination,
    draw: int,
    push_scale: float,
) -> Scores:
    task = setup.task

    def trials(count: int, stream: Stream = Stream.SEARCH) -> list[Trial]:
        drawn = draw_trials(setup, count, stream, draw, push_scale if task.curriculum else 1)
        if setup.is_pace.any():
            drawn[:: task.round_size] = [_for_a_sprint(setup, one) for one in drawn[:: task.round_size]]
        return in_rounds(setup, drawn)

    share = setup.config.search.trial_share if draw else 1
    match combination:
        case Combination.PLAIN_WITH_FALLS:
            # Few good gaits survive every hard trial, so worlds that never change have no search margin.
            shared = trials(task.worlds - 1, Stream.SEARCH if draw else Stream.FIXED)
            return plain_scores(simulator, setup, gaits, shared, only_feasible=draw > 0)
        case Combination.MEAN_OF_OWN:
            return own_mean_scores(simulator, setup, gaits, trials((task.worlds - 1) * len(gaits)), share)
        case Combination.MEAN_OF_SHARED:
            whole_rounds = task.worlds + -task.worlds % task.round_size
            return shared_mean_scores(simulator, setup, gaits, trials(whole_rounds), share)


def _for_a_sprint(setup: Setup, trial: Trial) -> Trial:
    """`trial` as a run is likeliest to fail in it: with late readings, and feet that sink, slip or catch."""
    (least, most), late_s = setup.config.robustness.friction, setup.config.control.delay_s[1]
    drawn = trial.world.friction
    end = least if drawn - least < _SLIPPERY * (most - least) else most
    friction = end + _NEAR_THE_END * (drawn - end)
    softest = setup.config.robustness.floor_hardness[0]
    return replace(
        trial, world=replace(trial.world, friction=friction, hardness=softest, sensor_delay_s=late_s)
    )


def plain_scores(
    simulator: Simulator, setup: Setup, gaits: Floats, trials: Sequence[Trial], *, only_feasible: bool = False
) -> Scores:
    """Each gait's score in the plain world, in which the term `fall` is its mean in `trials`.

    A gait that is spared the trials, as it fell or is not feasible, counts as falling at once in each.
    """
    count, fall = len(gaits), [term.name for term in setup.task.terms].index("fall")
    plain = roll_out(simulator, setup, gaits, [plain_trial(setup)] * count, measured=count)
    terms, upright, constraints = plain.terms, ~plain.fell, constraints_of(setup, gaits, plain.excess)
    complete, episodes, blow_ups = np.ones(count, dtype=bool), count, plain.blew_up.sum()
    if trials:
        complete = upright & (constraints <= 0).all(axis=1) if only_feasible else upright.copy()
        terms[~complete, fall] += 2
    if each := [trial for trial in trials for _ in range(complete.sum())]:
        played = roll_out(simulator, setup, np.tile(gaits[complete], (len(trials), 1)), each)
        terms[complete, fall] = played.terms[:, fall].reshape(len(trials), -1).mean(axis=0)
        upright[complete] = ~played.fell.reshape(len(trials), -1).any(axis=0)
        episodes, blow_ups = episodes + len(each), blow_ups + played.blew_up.sum()
    return Scores(
        score=setup.task.score(terms),
        terms=terms,
        distance=plain.displacement[:, 0],
        constraints=constraints,
        first_upright=~plain.fell,
        later_upright=upright,
        complete=complete,
        episodes=episodes,
        blow_ups=int(blow_ups),
    )


def own_mean_scores(
    simulator: Simulator, setup: Setup, gaits: Floats, trials: Sequence[Trial], share: float = 1
) -> Scores:
    """The mean score of each gait in the plain world and in trials of its own: `trials` are dealt in turn.

    So a population meets every kind of world, and where all its gaits fall, those that fall least lead.
    The limits hold in the plain world. Only the best `share` there play their trials.
    """
    return _mean_scores(simulator, setup, gaits, [*[plain_trial(setup)] * len(gaits), *trials], 1, share)


def shared_mean_scores(
    simulator: Simulator, setup: Setup, gaits: Floats, trials: Sequence[Trial], share: float = 1
) -> Scores:
    """The mean score of each gait in the rounds of `trials`, which all share. The limits hold in each.

    Only the best `share` of the gaits in the first trial play the others.
    """
    return _mean_scores(
        simulator, setup, gaits, [trial for trial in trials for _ in gaits], len(trials), share
    )


def _mean_scores(
    simulator: Simulator, setup: Setup, gaits: Floats, trials: Sequence[Trial], measured: int, share: float
) -> Scores:
    """`trials` go through the gaits again and again. Each gait's first `measured` must meet the limits.

    A gait that drops out after its first world is taken to gain or lose in the others what the rest do.
    """
    task, count, worlds = setup.task, len(gaits), len(trials) // len(gaits)

    def play(rows: Integers, numbers: range) -> Rollouts:
        """Play those gaits in those worlds. The arrays have shape (worlds, gaits, ...)."""
        each = [trials[number * count + row] for number in numbers for row in rows]
        checked = max(measured - numbers.start, 0) * len(rows)
        played = roll_out(simulator, setup, np.tile(gaits[rows], (len(numbers), 1)), each, checked)
        arrays = (getattr(played, one.name) for one in fields(Rollouts))
        return Rollouts(*(one.reshape(len(numbers), len(rows), *one.shape[1:]) for one in arrays))

    together = worlds if share == 1 else 1
    first = play(np.arange(count), range(together))
    terms, past_limits = first.terms.sum(axis=0), first.excess[:measured].max(axis=0)
    fell, blow_ups = np.array(first.fell[1:].any(axis=0)), first.blew_up.sum()
    complete = np.full(count, together == worlds)
    if together < worlds:
        violation = constraints_of(setup, gaits, past_limits).clip(min=0).sum(axis=1)
        merit = task.score(terms) - task.limit_penalty * violation
        best = np.sort(np.argsort(-merit, kind="stable")[: math.ceil(share * count)])
        rest = play(best, range(1, worlds))
        # With one plan, each world repeats the first one's terms. With several, it adds terms of its own.
        expected = terms * (worlds / task.round_size - 1)
        later = expected + (rest.terms.sum(axis=0) - expected[best]).mean(axis=0)
        later[best], complete[best] = rest.terms.sum(axis=0), True
        terms, blow_ups = terms + later, blow_ups + rest.blew_up.sum()
        fell[best] |= rest.fell.any(axis=0)
        past_limits[best] = np.concatenate([past_limits[None, best], rest.excess[: measured - 1]]).max(axis=0)
    terms = terms / worlds * task.round_size
    return Scores(
        score=task.score(terms),
        terms=terms,
        distance=first.displacement[0, :, 0],
        constraints=constraints_of(setup, gaits, past_limits),
        first_upright=~first.fell[0],
        later_upright=~fell,
        complete=complete,
        episodes=count + int(complete.sum()) * (worlds - 1),
        blow_ups=int(blow_ups),
    )
