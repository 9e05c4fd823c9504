"""Trials: episodes in worlds that differ from the plain one, with noise on the gait's parameters."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import cycle, islice
from typing import Self

import numpy as np
from pydantic import model_validator

from gait_opt.arrays import Floats, Vector
from gait_opt.config.settings import Section
from gait_opt.evaluation.setup import Setup
from gait_opt.gaits.episode import FULL_SPEED, LEAD_IN_S, Plan
from gait_opt.simulators.terrain import Terrain
from gait_opt.simulators.world import Push, World


class Stream(IntEnum):
    """Each use of a run's seed has random numbers of its own, so no trial is ever seen twice."""

    SEARCH = 0
    SELECTION = 1
    EVALUATION = 2
    RESULT = 3
    PUSHES = 4
    MARGIN = 5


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
    )


def _draw_terrain(setup: Setup, rng: np.random.Generator) -> Terrain:
    plain, ranges = setup.config.physics, setup.config.robustness
    slope_deg = rng.uniform(*ranges.slope_deg) if ranges.slope_deg else plain.slope_deg
    rough_m = rng.uniform(*ranges.rough_m) if ranges.rough_m else plain.rough_m
    return Terrain.under(setup.robot, slope_deg, rough_m, int(rng.integers(1, 2**32)))


class TrialResults(Section):
    """How a gait did in trials that differ from the plain world: one entry a trial."""

    distances_m: list[float]
    sideways_m: list[float]
    fell: list[bool]
    blow_ups: int
    """How many of the falls were simulations that went unstable."""

    @model_validator(mode="after")
    def _one_entry_a_trial(self) -> Self:
        if not 0 < len(self.fell) == len(self.distances_m) == len(self.sideways_m):
            raise ValueError("the three lists must be equally long; restore them, or delete 'results'")
        return self

    @property
    def upright_share(self) -> float:
        return 1 - sum(self.fell) / len(self.fell)

    @property
    def upright_distances_m(self) -> list[float]:
        return [distance for distance, fell in zip(self.distances_m, self.fell, strict=True) if not fell]
