"""Playing gaits in their trials, and keeping only the numbers that a score needs."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from itertools import groupby

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.evaluation.setup import Setup
from gait_opt.evaluation.task import Episodes, Task
from gait_opt.evaluation.trials import Trial
from gait_opt.gaits.episode import FULL_SPEED, LEAD_IN_S, commands_of, steps_in
from gait_opt.measures.built_in import excess
from gait_opt.measures.walks import Walks
from gait_opt.simulators.simulator import Simulator

_SAMPLES_AT_ONCE = 150_000  # of all the episodes in a batch: about 270 of 10 s, in 150 MB


@dataclass(frozen=True)
class Rollouts:
    """How episodes went. Each array has a row for each episode."""

    terms: Floats
    """The value of each of the task's terms. Shape (episodes, terms)."""
    displacement: Floats
    """How far the torso went during the walk, forward and left. Shape (episodes, 2), in m."""
    seconds: Floats
    """How long the episode lasted, with its lead-in."""
    fell: Booleans
    blew_up: Booleans
    excess: Floats
    """How far past each limit the episode was, if it was measured. Shape (episodes, limits)."""


def roll_out(
    simulator: Simulator, setup: Setup, parameters: Floats, trials: Sequence[Trial], measured: int = 0
) -> Rollouts:
    """Play each row of `parameters` (episodes, parameters) in its trial, in bounded memory.

    Only the first `measured` episodes are checked against the limits. The plans must be equally long.
    """
    task, parts = setup.task, []
    commands = {plan: commands_of(plan, setup.period_s) for plan in {trial.plan for trial in trials}}
    at_once = max(_SAMPLES_AT_ONCE // len(commands[trials[0].plan]), 1)
    for first in range(0, len(trials), at_once):
        batch = trials[first : first + at_once]
        noisy = parameters[first : first + at_once] * [trial.factors for trial in batch]
        controller = setup.controller(noisy, np.stack([commands[trial.plan] for trial in batch]))
        channels = sorted({*task.channels, *(task.measured_channels if first < measured else ())})
        recording = simulator.play(controller, [trial.world for trial in batch], channels)
        walk_end, start = recording.walk_start + steps_in(task.walk_s, setup.period_s), 0
        for plan, alike in groupby(trial.plan for trial in batch):
            stop = start + len(list(alike))
            episodes = Episodes(recording[start:stop], plan, walk_end, setup.config.problem.walk_s)
            parts.append(_judged(task, episodes, max(measured - first - start, 0)))
            start = stop
    return Rollouts(
        *(np.concatenate([getattr(one, field.name) for one in parts]) for field in fields(Rollouts))
    )


def measure_all(simulator: Simulator, setup: Setup, gaits: Floats) -> dict[str, Floats]:
    """Each measure (n,) of `gaits` (n, parameters) in the plain world, after their distance and falls."""
    measures, at_once = (
        setup.task.measures,
        max(_SAMPLES_AT_ONCE // steps_in(setup.task.walk_s + LEAD_IN_S, setup.period_s), 1),
    )
    commands = commands_of(((setup.task.walk_s, FULL_SPEED),), setup.period_s)
    figures = {name: np.full(len(gaits), np.nan) for name in ("distance_m", "fell", *measures)}
    for rows in np.split(np.arange(len(gaits)), range(at_once, len(gaits), at_once)):
        recording = simulator.play(setup.controller(gaits[rows], commands), [setup.plain_world] * len(rows))
        figures["distance_m"][rows], figures["fell"][rows] = recording.displacement()[:, 0], recording.fell
        if len(upright := np.flatnonzero(~recording.fell)):
            walks = Walks(recording[upright], len(commands) - 1)
            for name, measure in measures.items():
                figures[name][rows[upright]] = measure.values(walks)
    return figures


def constraints_of(setup: Setup, gaits: Floats, past_limits: Floats) -> Floats:
    """The joint constraints of `gaits` (n, parameters), then the first n rows of `past_limits`."""
    return np.column_stack([*setup.joint_constraints(gaits).values(), past_limits[: len(gaits)]])


def _judged(task: Task, episodes: Episodes, measured: int) -> Rollouts:
    recording = episodes.recording
    # A fall is never more feasible than a walk, whose excess stays below 1.
    lateness = (
        recording.ends / recording.poses.shape[1] if task.grades_falls else np.ones(len(recording.ends))
    )
    past = np.repeat(2 - lateness[:, None], len(task.limits), axis=1)
    terms = np.zeros((len(past), len(task.terms)))
    upright = np.flatnonzero(~recording.fell[:measured])
    walked = episodes[upright]
    if task.limits and len(upright):
        seconds, command = episodes.plan[0]
        sprint_end = recording.walk_start + max(steps_in(seconds, recording.period_s), 1)
        sprint = walked.walks.until(sprint_end) if command == FULL_SPEED else None
        for column, (key, limit) in enumerate(task.limits.items()):
            # A limit on a straight walk holds for the sprint alone, and any other limit throughout.
            walks = sprint if task.measure_of(key).straight else walked.walks
            past[upright, column] = excess(walks, task.measure_of(key), key, limit) if walks else -1
    for column, term in enumerate(task.terms):
        if not term.plain_only:
            terms[:, column] = term.of(episodes)
        elif len(upright):
            terms[upright, column] = term.of(walked)
    return Rollouts(
        terms,
        episodes.displacement,
        recording.seconds(),
        recording.fell,
        recording.blew_up,
        past,
    )
