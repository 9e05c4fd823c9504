"""What a simulator runs: sensors in, joint targets out, for a whole batch, every 20 ms.

A controller is plain data, so a worker process or a Webots instance builds its own from a message.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, Self

import numpy as np

from gait_opt.arrays import Floats, Integers
from gait_opt.gaits.families import FAMILIES
from gait_opt.gaits.family import Formulation
from gait_opt.robots.robot import Robot, robot_from_json

Step = Callable[[int, Floats], Floats]
"""From a sample's number and the readings (6, episodes) to the targets (episodes, joints), in radians.

The readings are the torso's roll, pitch and yaw (rad), then its angular velocity in its own frame (rad/s).
"""


@dataclass(frozen=True)
class GaitController:
    """Gaits of one family, each with the commands of its episode."""

    robot: Robot
    """With only the joints that the family moves."""
    family: str
    formulation: Formulation
    parameters: Floats
    """Shape (episodes, parameters)."""
    commands: Floats
    """Shape (episodes, samples, 3): forward, left and turn, as shares of the most that the gait can do."""

    @property
    def samples(self) -> int:
        return int(self.commands.shape[1])

    @property
    def blind(self) -> bool:
        """Whether the readings are ignored, so that a simulator need not take them."""
        return not FAMILIES[self.family].steers

    def __getitem__(self, episodes: Integers | slice) -> Self:
        return replace(self, parameters=self.parameters[episodes], commands=self.commands[episodes])

    def start(self) -> Step:
        """For robots that are upright at the zero pose."""
        family, commands = FAMILIES[self.family], self.commands.transpose(1, 2, 0).copy()
        if family.whole_episodes:
            gaits = family.values(self.parameters, self.robot, self.formulation)
            by_role = family.whole_episodes(gaits, commands)
            targets = np.stack([by_role[role] for role in self.robot.roles], axis=-1)
            return lambda sample, _readings: targets[sample]
        follow = self.start_live()
        return lambda sample, readings: follow(commands[sample], readings)

    def start_live(self) -> Callable[[Floats, Floats], Floats]:
        """As `start`, but each step is given its commands (3, episodes) in place of its number."""
        family, roles = FAMILIES[self.family], list(self.robot.roles)
        law = family.law(family.values(self.parameters, self.robot, self.formulation))

        def follow(command: Floats, readings: Floats) -> Floats:
            targets = law.step(tuple(command), tuple(readings[:3]), tuple(readings[3:]))
            return np.array([targets[role] for role in roles]).T

        return follow

    def blind_targets(self) -> Floats:
        """The targets while every sensor reads zero. Shape (episodes, samples, joints), in radians."""
        step, level = self.start(), np.zeros((6, len(self.parameters)))
        return np.stack([step(sample, level) for sample in range(self.samples)], axis=1)


@dataclass(frozen=True)
class Script:
    """Plays recorded `targets` (episodes, samples, joints), in radians, whatever the sensors say."""

    robot: Robot
    targets: Floats
    blind: ClassVar[bool] = True

    @property
    def samples(self) -> int:
        return int(self.targets.shape[1])

    def __getitem__(self, episodes: Integers | slice) -> Self:
        return replace(self, targets=self.targets[episodes])

    def start(self) -> Step:
        return lambda sample, _readings: self.targets[:, sample]


Controller = GaitController | Script


def to_message(controller: Controller) -> dict[str, Any]:
    """A controller as texts and arrays."""
    return vars(controller) | {"robot": controller.robot.to_json()}


def from_message(message: Mapping[str, Any]) -> Controller:
    """The reverse of `to_message`. Other entries are ignored."""
    kind = Script if "targets" in message else GaitController
    data = {field.name: message[field.name] for field in fields(kind)}
    data["robot"] = robot_from_json(data["robot"])
    return kind(**data)
