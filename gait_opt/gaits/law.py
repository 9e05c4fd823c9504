"""A control law: plain Python for one robot, which is compiled for a search and exported as it stands.

    def step(gait, state, command, observation, targets): ...

It is called once in each control period. Each argument is a record, whose fields are floats or lists of them.

- `gait` has the parameters and the family's constants. `gait.dt` is the control period in seconds.
- `state` is what the law remembers from one call to the next.
- `command` is the normalized command, with `forward`, `left` and `turn`.
- `observation` has what the family senses: `orientation`, `gyro`, and `angles` such as `angles.knee[side]`.
- `targets` takes the joints' targets in rad, such as `targets.knee[side]`. Side 0 is left, and 1 is right.
"""

import ast
from collections.abc import Callable, Mapping, MutableSequence, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import cache
from types import SimpleNamespace
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.robots.robot import ROLES, SIDES, Robot

Sense = Literal["orientation", "gyro", "angles"]
"""The name of a part of the observation."""


class Observation(NamedTuple):
    """One reading of the sensors of each robot in a batch."""

    orientation: Floats
    """The torso's roll, pitch and yaw in rad, shape (robots, 3). Yaw turns first, and roll last."""
    gyro: Floats
    """The torso's angular velocity in its own frame in rad/s, shape (robots, 3)."""
    angles: Floats
    """The joints' angles in rad, shape (robots, joints)."""

    @classmethod
    def at_rest(cls, robots: int, joints: int) -> Self:
        """The reading of robots that stand upright and still at the zero pose."""
        return cls(np.zeros((robots, 3)), np.zeros((robots, 3)), np.zeros((robots, joints)))


Record = SimpleNamespace

ControlStep = Callable[[Floats, Observation], Floats]
"""One control step of a batch: from normalized commands (robots, 3) and an observation, to the targets.

The targets have shape (robots, joints), in rad.
"""

ENTRY = "control_law"
HEADER = "from __future__ import annotations\n\n"


@dataclass(frozen=True)
class Law:
    """A family's law as plain data, which another process can run without the family."""

    source: str
    """Defines the function `ENTRY`, with all that it calls."""
    state: Mapping[str, Any]
    """The state's fields at the start of an episode."""
    senses: tuple[Sense, ...]
    whole_episodes: str | None
    """The name of the family's shortcut for a blind gait, if it has one."""

    def reads(self, field: str) -> bool:
        """Whether the law reads or sets this `field` of a record, such as the gait's `cpg`."""
        nodes = ast.walk(ast.parse(self.source))
        return any(isinstance(node, ast.Attribute) and node.attr == field for node in nodes)


def clip(value: float, lower: float, upper: float) -> float:
    """`value`, kept between the two ends."""
    raised = lower if value < lower else value  # Python's min and max take three times as long.
    return upper if raised > upper else raised


def positive(value: Any) -> Any:
    """`value`, or 0 where that is negative. It takes a float or an array."""
    return (value + abs(value)) / 2


LEG = ("hip_yaw", "hip_roll", "hip_pitch", "ankle_pitch", "ankle_roll", "knee")


def read_leg(record: Record, side: int, angles: MutableSequence[float]) -> None:
    """Copy one leg of a record, such as `targets`, into six `angles` in the order of `LEG`."""
    angles[0], angles[1], angles[2] = record.hip_yaw[side], record.hip_roll[side], record.hip_pitch[side]
    angles[3], angles[4], angles[5] = record.ankle_pitch[side], record.ankle_roll[side], record.knee[side]


def write_leg(record: Record, side: int, angles: Sequence[float]) -> None:
    """The reverse of `read_leg`."""
    record.hip_yaw[side], record.hip_roll[side], record.hip_pitch[side] = angles[0], angles[1], angles[2]
    record.ankle_pitch[side], record.ankle_roll[side], record.knee[side] = angles[3], angles[4], angles[5]


def by_role() -> Record:
    """A record with a left and a right entry for each role, as a law's `targets` and `angles` are."""
    return Record(**{role: [0.0, 0.0] for role in ROLES})


def slots(robot: Robot) -> list[tuple[str, int]]:
    """Where each of the robot's joints is in such a record: its role, and its side."""
    parts = (role.split("_", 1) for role in robot.roles)
    return [(role, SIDES.index(side)) for side, role in parts]


def interpreted(law: Law, gaits: list[Record], robot: Robot) -> ControlStep:
    """The law run by Python itself, for each of `gaits`. It needs no compiling, and suits a single robot."""
    function, joints = _function(law.source), slots(robot)
    states, outputs = [Record(**deepcopy(dict(law.state))) for _ in gaits], [by_role() for _ in gaits]

    def step(commands: Floats, observation: Observation) -> Floats:
        for index, (forward, left, turn) in enumerate(commands.tolist()):
            sensed = {name: getattr(observation, name)[index].tolist() for name in law.senses}
            if "angles" in sensed:
                angles, sensed["angles"] = sensed["angles"], by_role()
                for (role, side), angle in zip(joints, angles, strict=True):
                    getattr(sensed["angles"], role)[side] = angle
            command = Record(forward=forward, left=left, turn=turn)
            function(gaits[index], states[index], command, Record(**sensed), outputs[index])
        return np.array([[getattr(targets, role)[side] for role, side in joints] for targets in outputs])

    return step


@cache
def _function(source: str) -> Any:
    namespace: dict[str, Any] = {}
    exec(compile(HEADER + source, "<control law>", "exec"), namespace)
    return namespace[ENTRY]
