"""The episodes in which a correction practises: random commands and pushes, in the worlds of the trials."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import cycle
from typing import Any, Self

import numpy as np

from gait_opt.arrays import Booleans, Floats, Integers, Vector, vector
from gait_opt.evaluation.setup import Setup
from gait_opt.evaluation.trials import Stream, draw_trials
from gait_opt.gaits.compiling import compiled, records
from gait_opt.gaits.controller import GaitController
from gait_opt.gaits.episode import LEAD_IN_S, STAND, commands_of, steps_in
from gait_opt.gaits.law import ControlStep, Observation
from gait_opt.measures.built_in import odometry
from gait_opt.robots.scaling import time_unit_s
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.simulator import Simulator
from gait_opt.simulators.world import PUSH_LENGTHS, Push, World
from gait_opt.training.network import Singles

HARDEST = 10
"""At a push scale of 1, the hardest push is this many times the config's."""

_NOTED = ("inputs", "outputs", "dither", "stepping", "side", "command", "heading")
_SPRINT = 0.8  # A normalized command ahead that is above this is a sprint.
_KEEPING_UP = 0.7  # of the speed that a sprint asks for
_IN_A_SPRINT = 4  # times the config's pushes, which `_resized` lessens at speed
_PUSHED = 0.72  # of the episodes


@dataclass(frozen=True)
class Practice:
    """Episodes as they were played."""

    recording: Recording
    """After an episode's end, its last sample is repeated."""
    worlds: Sequence[World]
    commands: Floats
    """The normalized commands. Shape (episodes, samples, 3)."""
    sprinted: Booleans
    """Whether each episode had a sprint. Only the others have hard pushes."""
    notes: Any
    """The law's state after each decision: a structured array of shape (episodes, decisions)."""
    hold: int
    """The samples from one decision to the next."""

    @property
    def samples(self) -> Integers:
        """The sample at which each decision was made. Shape (decisions,)."""
        return np.arange(self.notes.shape[1]) * self.hold

    @property
    def tick(self) -> float:
        """The time from one decision to the next, in T."""
        return self.hold * self.recording.period_s / time_unit_s(self.recording.robot)

    @cached_property
    def speeds(self) -> Floats:
        """Ahead, left (L/T) and the turn (rad/T) before each decision. Shape (episodes, decisions, 3)."""
        way = odometry(self.recording.poses[:, self.samples])
        way[..., :2] /= self.recording.robot.leg_length
        return np.diff(way, axis=1, prepend=way[:, :1]) / self.tick

    @property
    def kept_pace(self) -> Booleans:
        """Whether each episode went nearly as fast as it was told to, while it sprinted."""
        behind = _KEEPING_UP * self.notes["command"][..., 0] - self.speeds[..., 0]
        return np.asarray(behind.sum(axis=1, where=self.commands[:, self.samples, 0] > _SPRINT) <= 0)


def practise(
    simulator: Simulator, setup: Setup, gait: Floats, dither: Singles, draw: int, push_scale: float
) -> Practice:
    """Play a population of episodes with the corrected `setup`, and `gait` (parameters,).

    `dither` (outputs,) is the standard deviation of what is added to the network's outputs.
    """
    config, hold = setup.config, int(setup.constants["hold"])
    count, rng = config.search.population, np.random.default_rng([config.seed, Stream.TRAINING, draw])
    commands = np.stack([_draw_commands(setup, rng) for _ in range(count)])
    sprints = commands[..., 0].max(axis=1) > _SPRINT
    forces = config.robustness.push_n * np.where(sprints, _IN_A_SPRINT, HARDEST * push_scale)
    trials = draw_trials(setup, count, Stream.SEARCH, draw)
    worlds = [
        replace(trial.world, pushes=_resized(trial.world.pushes, force, told, setup.period_s, rng))
        for trial, force, told in zip(trials, forces.tolist(), commands, strict=True)
    ]
    worlds = [world.drawn_out(times) for world, times in zip(worlds, cycle(PUSH_LENGTHS))]
    decisions = len(range(0, commands.shape[1] - 1, hold))
    noise = dither * rng.standard_normal((count, decisions, len(dither)), np.float32)
    controller = setup.controller(gait * [trial.factors for trial in trials], commands)
    recording = simulator.play(_Exploring(**vars(controller), dither=noise), worlds, ("angles", "torques"))
    return Practice(recording.until_ends(), worlds, commands, sprints, np.stack(list(recording.notes)), hold)


def _draw_commands(setup: Setup, rng: np.random.Generator) -> Floats:
    """One command, and often a second one after it. Shape (samples, 3)."""
    steps = steps_in(setup.task.walk_s, setup.period_s)
    first = min(round(steps * rng.uniform(0.35, 1.3)), steps)
    second = STAND if rng.random() < 0.3 else _draw_command(rng)
    parts = ((first * setup.period_s, _draw_command(rng)), ((steps - first) * setup.period_s, second))
    return commands_of(parts, setup.period_s)


def _draw_command(rng: np.random.Generator) -> Vector:
    """A sprint, any speed ahead, or a mix of all three commands."""
    kind, mixed = rng.random(), rng.uniform((-1, -1, -1), (0.5, 1, 1))
    if kind < 0.72:
        return (min(rng.uniform(_SPRINT, 1.1), 1) if kind < 0.27 else 0.02 + 0.78 * rng.random() ** 1.5, 0, 0)
    return vector(mixed / max(float(np.linalg.norm(mixed)), 1))


def _resized(
    pushes: Sequence[Push], hardest_n: float, commands: Floats, period_s: float, rng: np.random.Generator
) -> tuple[Push, ...]:
    """`pushes` with random forces up to `hardest_n`, and less at speed. Often there are none."""
    resized, is_pushed = [], rng.random() < _PUSHED
    for push in pushes if is_pushed and hardest_n else ():
        ahead = max(commands[steps_in(push.time_s, period_s), 0], 0)
        share = hardest_n * np.sqrt(rng.random()) * (1 - 0.6 * ahead**2) / np.hypot(push.forward, push.left)
        resized.append(Push(push.time_s - LEAD_IN_S / 2, share * push.forward, share * push.left))
    return tuple(resized)


@dataclass(frozen=True)
class _Exploring(GaitController):
    """A corrected controller that adds a `dither` (episodes, decisions, outputs) to its network's outputs."""

    dither: Singles = field(kw_only=True)

    def __getitem__(self, episodes: Integers | slice) -> Self:
        return replace(super().__getitem__(episodes), dither=self.dither[episodes])

    def start(self) -> ControlStep:
        return _Noting(self)


class _Noting:
    """A control step that keeps `notes` of the law's state, after each decision."""

    def __init__(self, of: _Exploring) -> None:
        self._states, self._dither = records(of.law.state, len(of.parameters)), of.dither
        self._step = compiled(of.law, of.names, of.parameters, of.constants, of.robot, self._states)
        self._hold, self._sample = int(of.constants["hold"]), 0
        fields = [(name, np.float32, np.shape(of.law.state[name])) for name in _NOTED]
        self.notes = np.zeros(of.dither.shape[:2], fields)

    def __call__(self, commands: Floats, observation: Observation) -> Floats:
        decision, held = divmod(self._sample, self._hold)
        self._sample += 1
        if held:
            return self._step(commands, observation)
        self._states["dither"] = self._dither[:, decision]
        self.notes["stepping"][:, decision] = self._states["stepping"]  # as the network finds it
        targets = self._step(commands, observation)
        for name in _NOTED:
            if name != "stepping":
                self.notes[name][:, decision] = self._states[name]
        return targets
