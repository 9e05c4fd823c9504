"""Trials: episodes in worlds that differ from the plain one, with noise on the gait's parameters."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.gait.episode import LEAD_IN_S, joint_targets
from gait_opt.gait.joint_table import PARAMETERS
from gait_opt.runs.config import Config
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.simulator import Simulator
from gait_opt.simulators.world import Push, World


class Stream(IntEnum):
    """Each use of a run's seed has random numbers of its own, so no trial is ever seen twice."""

    SEARCH = 0
    SELECTION = 1
    EVALUATION = 2
    RESULT = 3


@dataclass(frozen=True)
class Trial:
    """A world, and the factors (12,) by which the gait's parameters are off in it."""

    world: World
    factors: Floats


def plain_trial(config: Config) -> Trial:
    """The gait as it is, in the plain world."""
    return Trial(config.physics.world(), np.ones(len(PARAMETERS)))


def draw_trials(config: Config, count: int, stream: Stream, draw: int = 0) -> list[Trial]:
    """`count` trials within the config's ranges. A longer list starts with the shorter one."""
    rng = np.random.default_rng(np.random.SeedSequence(config.seed, spawn_key=(stream, draw)))
    margin = config.robustness.search_margin if stream in (Stream.SEARCH, Stream.SELECTION) else 1
    return [_draw_trial(config, rng, margin) for _ in range(count)]


def _draw_trial(config: Config, rng: np.random.Generator, margin: float) -> Trial:
    ranges = config.robustness
    forward, left, up = (margin * ranges.torso_shift_m * rng.uniform(-1, 1, 3)).tolist()
    times = LEAD_IN_S + rng.uniform(0, config.problem.walk_s, ranges.pushes)
    forces = margin * ranges.push_n * np.exp(1j * rng.uniform(0, 2 * np.pi, ranges.pushes))
    world = replace(
        config.physics.world(),
        friction=rng.uniform(*ranges.friction),
        servo_gain=rng.uniform(*ranges.servo_gain),
        stiff_motors=rng.random() < ranges.stiff_motor_share,
        torso_mass_scale=rng.uniform(*ranges.torso_mass_scale),
        torso_shift=(forward, left, up),
        pushes=tuple(map(Push, times.tolist(), forces.real.tolist(), forces.imag.tolist())),
    )
    return Trial(world, np.exp(rng.normal(0, margin * ranges.parameter_noise, len(PARAMETERS))))


def play_trials(
    simulator: Simulator, config: Config, parameters: Floats, trials: Sequence[Trial], *, joints: bool = True
) -> Recording:
    """Play each row of `parameters` (episodes, 12) in its trial."""
    noisy = parameters * [trial.factors for trial in trials]
    targets = joint_targets(noisy, config.problem.formulation, config.problem.walk_s)
    return simulator.play(targets, [trial.world for trial in trials], joints=joints)
