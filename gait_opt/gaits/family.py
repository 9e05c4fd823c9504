"""What a gait family is: a table of parameters, a control law, and constraints."""

import keyword
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.gaits.gathering import gather
from gait_opt.gaits.law import ENTRY, Law, Record, Sense
from gait_opt.robots.robot import ROLES, Robot
from gait_opt.robots.scaling import scaled, slowness, swing_scale

Commands = Literal["walk-or-stand", "velocity"]
_GIVEN = ("dt", "tick", "cpg", "arm_droop")  # to every law, beside its parameters


@dataclass(frozen=True)
class Parameter:
    """A row of a gait family's table: one number that a search chooses."""

    name: str
    """The law reads the parameter as `gait.NAME`. It is in lower case."""
    meaning: str
    """Tables and reports show these few words beside the name."""
    unit: str
    """The unit, such as `rad`, `s` or `m`, scales it to a robot of another size. A ratio has none.

    `L` is the leg's length, and `T` the root of that over g. Figures in these suit any size as they are.
    """
    bounds: tuple[float, float]
    """The least and the most that a search tries, unless its config says otherwise."""
    allowed: tuple[float, float] = (-100, 100)
    """The least and the most that a file may hold."""
    start: float | None = None
    """If every parameter has a start value, a search starts near them. Otherwise it starts at random."""

    @property
    def worth_trying(self) -> tuple[float, float]:
        """Internal: its bounds, or if those fix it, a range around its value."""
        lower, upper = self.bounds
        room = 0 if lower < upper else max(abs(lower) / 2, 0.1)
        return max(lower - room, self.allowed[0]), min(upper + room, self.allowed[1])


@dataclass(frozen=True)
class Correctable:
    """What a learned correction may see of a law, and what it may nudge there.

    The law's state has `nudges`, and `stepping`. Its `side` is -1 while the left leg stands, and otherwise 1.
    Its `command` (L/T and rad/T) and `heading` (rad) are what it is trying to do, and the reward is for that.
    The family has a `pace` in L/T, which a training raises.
    """

    look: Callable[..., None]
    """`look(gait, state, observation, inputs, first)` fills in `inputs`, as if the left leg stood."""
    inputs: int
    nudges: int


def _as_it_is(robot: Robot) -> Robot:
    return robot


def _nothing(*_: object) -> dict[str, Any]:
    return {}


@dataclass(frozen=True, eq=False)
class Family:
    """A kind of gait. Pass one of your own as `family` to whatever searches for a gait or opens one."""

    name: str
    """What a config's `gait` key calls it, in lower case."""
    parameters: Sequence[Parameter]
    """A search chooses a value for each of these."""
    period: str
    """The name of the parameter that is the time of one stride, in the unit `s` or `T`."""
    roles: Sequence[str]
    """The joints that it moves on each side, such as `knee`, and always `hip_pitch`. All others are held."""
    law: Callable[[Record, Record, Record, Record, Record], None]
    """`law(gait, state, command, observation, targets)` sets one robot's targets, in each control period."""
    state: Mapping[str, Any] = field(default_factory=dict)
    """What the law remembers, as it is at the start of an episode: floats, and lists of floats.

    If it has `stepping`, an exported controller says that it is walking for as long as that is not 0.
    """
    senses: Sequence[Sense] = ()
    """What the law reads of the observation: any of `orientation`, `gyro` and `angles`."""
    obeys: Commands = "walk-or-stand"
    """`walk-or-stand` walks while the forward command is above 0. `velocity` follows all three commands."""
    has_cpg: bool = True
    """Whether the law follows the pattern generator. Only then is it given `gait.cpg`."""
    task: str = "straight-walk"
    """How its gaits are scored: `straight-walk`, `command-tracking` or `push-recovery`."""
    config: str = "default"
    """The shipped config that gives the keys which a config omits."""
    constants: Callable[[Robot], Mapping[str, Any]] = _nothing
    """`constants(robot)` gives more fields of the law's `gait`, by name.

    A law that moves no target faster than a constant `fastest_target` (rad/s) is exported with that limit.
    """
    constraints: Callable[[Record, Robot], Mapping[str, Floats]] = _nothing
    """`constraints(gaits, robot)` gives named values of shape (gaits,), each met at or below 0."""
    gains: Callable[[Record, Robot], Mapping[str, tuple[Floats, Floats]]] = _nothing
    """`gains(gaits, robot)` gives kp (N m/rad) and kv (N m s/rad) by joint's name, where it chooses."""
    drives: Callable[[Robot], Robot] = _as_it_is
    """`drives(robot)` gives the robot with the actuators that the gait would use on it."""
    swings: Sequence[str] = ()
    """The parameters that are amplitudes, whose start values depend on how closely the motors follow."""
    wider_bounds: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """Bounds that replace the table's where a config has an `objective`, if those hold only fast gaits."""
    surer_at: Mapping[str, float] = field(default_factory=dict)
    """Values near which its gaits fall less. After scouting, a search moves those parameters towards them."""
    pace: str | None = None
    """The parameter that is the speed of a full command ahead, in the unit `m/s` or `L/T`.

    On `push-recovery`, CMA-ES gives all gaits the same one, and raises it for as long as most stay upright.
    """
    correctable: Correctable | None = None
    """Internal: how `train` may correct its law, if it may."""
    problem_keys: Sequence[str] = ()
    """Internal: what the law is given of a config's `problem` section, as fields of its `gait`."""
    whole_episodes: str | None = None
    """Internal: `MODULE:FUNCTION` gives a blind law's targets for whole episodes, with no compiling."""

    def __post_init__(self) -> None:
        if fault := next(self._faults(), None):
            raise InputError(f"the family {self.name!r} {fault}")

    @property
    def names(self) -> tuple[str, ...]:
        """The parameters' names, in the order of every array's parameter axis."""
        return tuple(parameter.name for parameter in self.parameters)

    @property
    def steers(self) -> bool:
        """Whether its gaits follow a speed in each direction, and so have a calibration."""
        return self.obeys == "velocity"

    def gathered(self) -> Law:
        """Internal: the law with its helpers, as plain data."""
        state = {name: np.array(value, dtype=float).tolist() for name, value in self.state.items()}
        return Law(gather({ENTRY: self.law}, ["every_robot"]), state, tuple(self.senses), self.whole_episodes)

    def start_values(self, robot: Robot) -> dict[str, float] | None:
        """Internal: the table's start values for the robot's size and motors, if every parameter has one."""
        starts = {one.name: one.start for one in self.parameters if one.start is not None}
        if len(starts) < len(self.parameters):
            return None
        factors = dict.fromkeys(self.swings, swing_scale(robot, starts[self.period]))
        factors[self.period] = slowness(robot)  # A motor that is at its top speed ignores feedback.
        return {
            one.name: scaled(starts[one.name], one.unit, robot) * factors.get(one.name, 1)
            for one in self.parameters
        }

    def _faults(self) -> Iterator[str]:
        if not self.name or self.name != self.name.strip().lower():
            yield "needs a name in lower case, as configs are read in lower case"
        if not all(isinstance(one, Parameter) for one in self.parameters):
            yield "needs a gait_opt.Parameter for each of its parameters"
        for name in self.names:
            if not name.isidentifier() or name != name.lower() or keyword.iskeyword(name) or name[0] == "_":
                yield f"cannot have a parameter {name!r}; give it a Python name in lower case"
            if name in _GIVEN or self.names.count(name) > 1:
                yield f"has a parameter {name!r}, but that name is taken"
        if self.period not in self.names:
            yield f"has no parameter {self.period!r} to be its period"
        if self.pace and self.pace not in (one.name for one in self.parameters if one.unit in ("m/s", "L/T")):
            yield f"has no parameter {self.pace!r} in m/s or L/T to be its pace"
        for key in ("swings", "wider_bounds", "surer_at"):
            for unknown in (name for name in getattr(self, key) if name not in self.names):
                yield f"has no parameter {unknown!r}, which its {key} names"
        choices = (("role", self.roles, ROLES), ("sense", self.senses, get_args(Sense)))
        for kind, chosen, known in (*choices, ("command", [self.obeys], get_args(Commands))):
            for unknown in (one for one in chosen if one not in known):
                yield f"has an unknown {kind} {unknown!r}; choose from {', '.join(known)}"
        if "hip_pitch" not in self.roles:
            yield "must have hip_pitch among its roles"
        if self.task in ("command-tracking", "push-recovery") and not self.steers:
            yield f"is scored on {self.task}, so it needs obeys='velocity'"
