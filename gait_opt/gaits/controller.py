"""What a simulator runs: commands and observations in, joint targets out, for a whole batch of episodes.

A controller is plain data, so a worker process or a Webots instance builds its own from a message.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pkgutil import resolve_name
from typing import Any, ClassVar, Self

import numpy as np

from gait_opt.arrays import Floats, Integers
from gait_opt.gaits.law import Law, Observation, Record, Sense, Step, interpreted, slots
from gait_opt.robots.robot import Robot, robot_from_json


@dataclass(frozen=True)
class GaitController:
    """Gaits of one family, each with the commands of its episode."""

    robot: Robot
    """With only the joints that the family moves."""
    period_s: float
    law: Law
    names: tuple[str, ...]
    """Of the parameters."""
    parameters: Floats
    """Shape (episodes, parameters)."""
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
        return replace(
            self, parameters=self.parameters[episodes], commands=self.commands[episodes], gains=gains
        )

    def live(self) -> Self:
        """The controller for commands that are not known in advance, such as those of a keyboard."""
        return replace(self, law=replace(self.law, whole_episodes=None))

    def start(self) -> Step:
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
    """Plays recorded `targets` (episodes, samples, joints), in rad, whatever the sensors say."""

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

    def start(self) -> Step:
        return _playing(self.targets.swapaxes(0, 1))


Controller = GaitController | Script


def gait_record(names: tuple[str, ...], parameters: Floats, constants: Mapping[str, Floats]) -> Record:
    """A law's `gait` for a whole population (gaits, parameters). Each parameter has shape (gaits,) in it."""
    return Record(**dict(zip(names, parameters.T.copy(), strict=True)), **constants)


def _playing(targets: Floats) -> Step:
    """A step that gives the rows of `targets` (samples, episodes, joints) in turn."""
    rows = iter(targets)
    return lambda _commands, _observation: next(rows)


def to_message(controller: Controller) -> dict[str, Any]:
    """A controller as texts, numbers and arrays."""
    message: dict[str, Any] = vars(controller) | {"robot": controller.robot.to_json()}
    if isinstance(controller, GaitController):
        message |= {f"gait.{name}": value for name, value in message.pop("constants").items()}
        message |= {"law": json.dumps(vars(controller.law)), "names": " ".join(controller.names)}
    return message


def from_message(message: Mapping[str, Any]) -> Controller:
    """The controller of which `to_message` made a message. Other entries in the message are ignored."""
    robot, period_s, gains = robot_from_json(message["robot"]), message["period_s"], message["gains"]
    if "targets" in message:
        return Script(robot, period_s, message["targets"], gains)
    law = json.loads(message["law"])
    return GaitController(
        robot,
        period_s,
        Law(**law | {"senses": tuple(law["senses"])}),
        tuple(message["names"].split()),
        message["parameters"],
        {key.removeprefix("gait."): value for key, value in message.items() if key.startswith("gait.")},
        message["commands"],
        message["compiled"],
        gains,
    )
