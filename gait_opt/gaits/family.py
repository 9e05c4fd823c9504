"""What a gait family is: a table of parameters, its constraints and its control law."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Literal, Protocol

from gait_opt.arrays import Floats
from gait_opt.gaits.arithmetic import Number
from gait_opt.robots.robot import Robot
from gait_opt.robots.scaling import scaled, slowness, swing_scale

Formulation = Literal["corrected", "printed"]
"""The problem as the paper prints it, or with our corrections and the robot's own limits."""


@dataclass(frozen=True)
class Parameter:
    """A row of a family's table."""

    name: str
    meaning: str
    unit: str
    bounds: tuple[float, float]
    """Of a search, unless its config says otherwise."""
    allowed: tuple[float, float] = (-100, 100)
    """What a file may hold."""
    start: float | None = None
    """If every parameter has one, a search starts near them, and else from a random population."""


class Law(Protocol):
    """A class that is made from the parameters and the family's constants, as attributes of one object.

    It uses only `gaits.arithmetic`, so its source is also the heart of an exported controller.
    """

    def __init__(self, gait: SimpleNamespace) -> None: ...

    def step(
        self, command: Sequence[Number], orientation: Sequence[Number], gyro: Sequence[Number]
    ) -> Mapping[str, Number]:
        """The next control step's target for each role, such as "left_knee", in radians.

        `command` is forward, left and turn, as shares of the most that the gait can do. `orientation` is
        the torso's roll, pitch and yaw (rad), and `gyro` its angular velocity in its own frame (rad/s).
        """


@dataclass(frozen=True)
class Family:
    """A kind of gait. `families.FAMILIES` lists them."""

    name: str
    parameters: tuple[Parameter, ...]
    """In the order of every array's parameter axis."""
    period: str
    """The parameter that is the seconds of one stride."""
    roles: tuple[str, ...]
    """The joints that it moves on each side, such as "knee"."""
    law: type[Law]
    constants: Callable[[Robot, Formulation], dict[str, float]]
    """What the law needs to know besides the parameters."""
    constraints: Callable[[SimpleNamespace, Robot], dict[str, Floats]]
    """By name, from what the law is given. Each has shape (gaits,), in radians, and is met at or below 0."""
    steers: bool = False
    """Whether it reads its sensors and follows all three commands. If not, it only walks straight ahead."""
    config: str = "default"
    """The shipped config that has its defaults."""
    swings: tuple[str, ...] = ()
    """The parameters that are amplitudes, whose start values depend on how the motors follow."""
    whole_episodes: Callable[[SimpleNamespace, Floats], Mapping[str, Floats]] | None = None
    """A shortcut for a blind law: each role's targets (samples, gaits), from commands (samples, 3, gaits)."""

    @property
    def names(self) -> tuple[str, ...]:
        """The parameters' names."""
        return tuple(parameter.name for parameter in self.parameters)

    def start_values(self, robot: Robot) -> dict[str, float] | None:
        """The table's, for the robot's size and motors. None if a parameter has none."""
        starts = {one.name: one.start for one in self.parameters if one.start is not None}
        if len(starts) < len(self.parameters):
            return None
        factors = dict.fromkeys(self.swings, swing_scale(robot, starts[self.period]))
        factors[self.period] = slowness(robot)  # A motor that is at its top speed ignores feedback.
        return {
            one.name: scaled(starts[one.name], one.unit, robot) * factors.get(one.name, 1)
            for one in self.parameters
        }

    def all_constants(self, robot: Robot, formulation: Formulation) -> dict[str, float]:
        """Its own, and `arm_droop`: a shoulder's target is the arm's angle below forward, less that."""
        return self.constants(robot, formulation) | {"arm_droop": robot.arm_droop}

    def values(self, parameters: Floats, robot: Robot, formulation: Formulation) -> SimpleNamespace:
        """What the law is made from. Each of `parameters` (gaits, parameters) has shape (gaits,) in it."""
        columns = dict(zip(self.names, parameters.T.copy(), strict=True))
        return SimpleNamespace(**columns, **self.all_constants(robot, formulation))
