"""What a simulator runs: commands and observations in, joint targets out, for a whole batch of episodes.

A controller is plain data, so it can be sent to a worker process.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pkgutil import resolve_name
from typing import ClassVar, Self

import numpy as np

from gait_opt.arrays import Floats, Integers
from gait_opt.gaits.law import ControlStep, Law, Observation, Record, Sense, interpreted, slots
from gait_opt.robots.robot import Robot


@dataclass(frozen=True)
class GaitController:
    """Gaits of one family, each with the commands of its episode."""

    robot: Robot
    """The robot has only the joints that the family moves."""
    period_s: float
    law: Law
    names: tuple[str, ...]
    """The parameters' names, in the order of their columns."""
    parameters: Floats
    """Each episode's gait. Shape (episodes, parameters)."""
    constants: Mapping[str, Floats]
    commands: Floats
    """The normalized commands. Shape (episodes, samples, 3)."""
    compiled: bool
    """Whether the law is compiled. That is settled for a whole batch, before workers share it."""
    gains: Floats | None = None
    """kp (N m/rad) and kv (N m s/rad), shape (episodes, joints, 2). NaN leaves a servo its own."""

    @property
    def samples(self) -> int:
        return int(self.commands.shape[1])

    @property
    def senses(self) -> tuple[Sense, ...]:
        """The parts of the observation that it reads. A simulator need not take the others."""
        return self.law.senses

    def __getitem__(self, episodes: Integers | slice) -> Self:
        gains = None if self.gains is None else self.gains[episodes]
        parameters, commands = self.parameters[episodes], self.commands[episodes]
        return replace(self, parameters=parameters, commands=commands, gains=gains)

    def live(self) -> Self:
        """The controller for commands that are not known in advance, such as those of a keyboard."""
        return replace(self, law=replace(self.law, whole_episodes=None))

    def start(self) -> ControlStep:
        """The function to call at each sample, for robots that start upright at the zero pose."""
        if self.law.whole_episodes:
            gaits = gait_record(self.names, self.parameters, self.constants)
            by_role = resolve_name(self.law.whole_episodes)(gaits, self.commands)
            columns = [getattr(by_role, role)[side] for role, side in slots(self.robot)]
            return _playing(np.stack(columns, axis=-1))
        if self.compiled:
            from gait_opt.gaits.compiling import compiled

            return compiled(self.law, self.names, self.parameters, self.constants, self.robot)
        constants = {name: value.tolist() for name, value in self.constants.items()}
        rows = (dict(zip(self.names, row, strict=True)) for row in self.parameters.tolist())
        return interpreted(self.law, [Record(**row, **constants) for row in rows], self.robot)

    def blind_targets(self) -> Floats:
        """The targets while every sensor reads zero. Shape (episodes, samples, joints), in rad."""
        step, level = self.start(), Observation.at_rest(len(self.parameters), len(self.robot.links))
        return np.stack([step(commands, level) for commands in self.commands.swapaxes(0, 1)], axis=1)


@dataclass(frozen=True)
class Script:
    """A blind controller that plays recorded `targets` (episodes, samples, joints), in rad."""

    robot: Robot
    period_s: float
    targets: Floats
    gains: Floats | None = None
    """The servos' kp and kv, shape (episodes, joints, 2). NaN leaves a servo its own."""
    senses: ClassVar[tuple[Sense, ...]] = ()

    @property
    def samples(self) -> int:
        return int(self.targets.shape[1])

    @property
    def commands(self) -> Floats:
        """Zeros of shape (episodes, samples, 3), since a script obeys no command."""
        return np.zeros((*self.targets.shape[:2], 3))

    def __getitem__(self, episodes: Integers | slice) -> Self:
        gains = None if self.gains is None else self.gains[episodes]
        return replace(self, targets=self.targets[episodes], gains=gains)

    def start(self) -> ControlStep:
        return _playing(self.targets.swapaxes(0, 1))


Controller = GaitController | Script


def gait_record(names: tuple[str, ...], parameters: Floats, constants: Mapping[str, Floats]) -> Record:
    """A law's `gait` for a whole population (gaits, parameters). Each parameter has shape (gaits,) in it."""
    return Record(**dict(zip(names, parameters.T.copy(), strict=True)), **constants)


def _playing(targets: Floats) -> ControlStep:
    """A step that gives the rows of `targets` (samples, episodes, joints) in turn."""
    rows = iter(targets)
    return lambda _commands, _observation: next(rows)
