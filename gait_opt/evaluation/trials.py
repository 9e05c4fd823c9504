"""Trials: episodes in worlds that differ from the plain one, with noise on the gait's parameters."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from enum import IntEnum
from itertools import cycle, groupby, islice

import numpy as np
from numpy.typing import NDArray

from gait_opt.arrays import Booleans, Floats, Vector
from gait_opt.evaluation.setup import Setup
from gait_opt.evaluation.tasks.task import Episodes, Task
from gait_opt.gaits.episode import FULL_SPEED, LEAD_IN_S, Plan, commands_of, steps_in
from gait_opt.measures.built_in import Walks, excess
from gait_opt.simulators.simulator import Simulator
from gait_opt.simulators.world import Push, Terrain, World


class Stream(IntEnum):
    """Each use of a run's seed has random numbers of its own, so no trial is ever seen twice."""

    SEARCH = 0
    SELECTION = 1
    EVALUATION = 2
    RESULT = 3
    PUSHES = 4
    MARGIN = 5
    FIXED = 6
    PACE = 7
    TRAINING = 8


@dataclass(frozen=True)
class Trial:
    """A world, the commands in it, and the `factors` (parameters,) by which the gait's parameters are off."""

    world: World
    plan: Plan
    factors: Floats


def plain_trial(setup: Setup) -> Trial:
    """The gait as it is, at full speed in the plain world."""
    return Trial(setup.plain_world, setup.steady_plan(), np.ones(len(setup.family.parameters)))


def draw_trials(
    setup: Setup,
    count: int,
    stream: Stream,
    draw: int = 0,
    push_scale: float = 1,
    command: Vector = FULL_SPEED,
) -> list[Trial]:
    """`count` trials within the config's ranges, under one normalized `command`.

    Each `draw` of a stream has trials of its own, and a longer list starts with the shorter one. A new
    random quantity needs a generator of its own, or the worlds of every stored seed would change.
    """
    rng = np.random.default_rng(np.random.SeedSequence(setup.config.seed, spawn_key=(stream, draw)))
    ranges, searching = setup.config.robustness, stream in (Stream.SEARCH, Stream.SELECTION)
    margin = ranges.search_margin if searching else 1
    hardness = (searching and ranges.search_hardness) or ranges.floor_hardness
    noise, size = margin * ranges.parameter_noise, len(setup.family.parameters)
    plan = setup.steady_plan(command)
    ground = np.random.default_rng(np.random.SeedSequence(setup.config.seed, spawn_key=(stream, draw, 1)))
    return [
        Trial(
            _draw_world(setup, rng, margin, push_scale, hardness, _draw_terrain(setup, ground)),
            plan,
            np.exp(rng.normal(0, noise, size)),
        )
        for _ in range(count)
    ]


def in_rounds(setup: Setup, trials: Sequence[Trial]) -> list[Trial]:
    """`trials` with the task's own commands. The first world of each round seeds that round's."""
    task, firsts = setup.task, trials[:: setup.task.round_size]
    plans = (plan for first in firsts for plan in task.plans(first.world.noise_seed or 0, task.walk_s))
    shares = islice(cycle(task.push_shares), len(trials))
    return [
        Trial(trial.world.pushed_by(share), plan, trial.factors)
        for trial, plan, share in zip(trials, plans, shares, strict=True)
    ]


def _draw_world(
    setup: Setup,
    rng: np.random.Generator,
    margin: float,
    push_scale: float,
    hardness: tuple[float, float],
    terrain: Terrain,
) -> World:
    ranges = setup.config.robustness
    forward, left, up = (margin * ranges.torso_shift_m * rng.uniform(-1, 1, 3)).tolist()
    # Each push has a stretch of the walk to itself, and keeps clear of the next.
    stretches = np.arange(ranges.pushes) + rng.uniform(0.25, 1, ranges.pushes)
    times = LEAD_IN_S + setup.task.walk_s * stretches / max(ranges.pushes, 1)
    forces = push_scale * margin * ranges.push_n * np.exp(1j * rng.uniform(0, 2 * np.pi, ranges.pushes))
    return replace(
        setup.plain_world,
        friction=rng.uniform(*ranges.friction),
        servo_gain=rng.uniform(*ranges.servo_gain),
        hardness=1 - np.exp(rng.uniform(*np.log1p(np.negative(hardness[::-1])))),
        torso_mass_scale=rng.uniform(*ranges.torso_mass_scale),
        torso_shift=(forward, left, up),
        pushes=tuple(map(Push, times.tolist(), forces.real.tolist(), forces.imag.tolist())),
        sensor_delay_s=setup.config.control.delay_s[rng.integers(2)],
        noise_seed=int(rng.integers(2**32)),
        terrain=terrain,
        zero_error=math.radians(ranges.zero_error_deg) if setup.family.senses else 0.0,
    )


def _draw_terrain(setup: Setup, rng: np.random.Generator) -> Terrain:
    plain, ranges = setup.config.physics, setup.config.robustness
    slope_deg = rng.uniform(*ranges.slope_deg) if ranges.slope_deg else plain.slope_deg
    rough_m = rng.uniform(*ranges.rough_m) if ranges.rough_m else plain.rough_m
    return Terrain.under(setup.robot, slope_deg, rough_m, int(rng.integers(1, 2**32)))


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
    hits: NDArray[np.object_]
    """The parts of the robot that hit each other, as a `Recording` has them."""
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
            paces = setup.paces_m_s(noisy[start:stop])
            episodes = Episodes(recording[start:stop], plan, walk_end, setup.config.problem.walk_s, paces)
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
        recording.ends / recording.poses.shape[1]
        if task.fall_violation != "flat"
        else np.ones(len(recording.ends))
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
        recording.hits,
        past,
    )
