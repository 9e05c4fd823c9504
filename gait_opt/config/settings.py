"""What a config holds, and the limits on it. The values of omitted keys are in configs/default.yaml.

The manual's table of keys is made from the fields' docstrings.
"""

import re
from collections.abc import Collection, Mapping
from functools import cache
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    SerializerFunctionWrapHandler,
    create_model,
    model_serializer,
    model_validator,
)

from gait_opt.arrays import Floats
from gait_opt.config.robot_key import RobotKey, robot_of
from gait_opt.gaits.controller import GaitController
from gait_opt.gaits.families import FAMILIES
from gait_opt.gaits.family import Family, Formulation
from gait_opt.optimizers.algorithms import ALGORITHMS
from gait_opt.robots.robot import Robot, at_rated_torque
from gait_opt.robots.welding import welded
from gait_opt.simulators.selection import SimulatorName
from gait_opt.simulators.world import World

FORMAT = 2


class Section(BaseModel):
    """A mapping in one of our files: no unknown keys, no NaN."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def _in_order(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError(f"the ends are reversed; write [{pair[1]:g}, {pair[0]:g}]")
    return pair


def _one_of(table: Collection[str], kind: str) -> AfterValidator:
    def check(name: str) -> str:
        if name not in table:
            raise ValueError(f"unknown {kind} {name!r}; choose from {', '.join(table)}")
        return name

    return AfterValidator(check)


def _divides_control_step(step_s: float) -> float:
    if round(step_s * 1000, 6) not in (1, 2, 4, 5, 10, 20):
        raise ValueError(f"{step_s:g} s does not fit; use 0.001, 0.002, 0.004, 0.005, 0.01 or 0.02")
    return step_s


def _whole(value: object) -> object:
    """Lets a count be written 1e3, but not 5.000, which is five thousand to half the world."""
    if isinstance(value, str) and re.fullmatch(r"[0-9]+\.000", value):
        raise ValueError(f"{value} is ambiguous; write a whole number with no point")
    return (
        float(value)
        if isinstance(value, str) and re.fullmatch(r"[0-9]+\.?[0-9]*e\+?[0-9]+", value)
        else value
    )


Count = Annotated[int, BeforeValidator(_whole)]
Positive = Annotated[float, Field(gt=0)]
Friction = Annotated[float, Field(ge=0.01, le=10)]
Gain = Annotated[float, Field(ge=1, le=40)]
Scale = Annotated[float, Field(ge=0.1, le=10)]
Hardness = Annotated[float, Field(ge=0.5, le=0.9999)]
InOrder = AfterValidator(_in_order)


class Problem(Section):
    formulation: Formulation
    """Table XI and its limits as the paper prints them, or corrected."""
    walk_s: float = Field(ge=0.2, le=120)
    """The walk's length."""


class Constraints(Section):
    """Limits on the `Measures` of the plain episode, each named after its measure. None is no limit."""

    min_speed_m_s: Positive | None
    """The least mean speed."""
    min_foot_lift_m: Positive | None
    """The least foot lift, so that a gait steps and does not skate."""
    max_foot_slip: Positive | None
    """The largest share of the feet's travel in which they slide."""
    max_drift_m: Positive | None
    """How far to one side the walk may end."""
    max_peak_torque_nm: Positive | None
    """The largest torque of any motor."""
    max_peak_torque_ratio: Positive | None
    """The same, as a multiple of each motor's rated torque."""
    max_cost_of_transport: Positive | None
    """The most work for each unit of weight and distance."""
    min_sole_gap_m: Positive | None
    """The least gap between the soles."""

    def limits(self) -> dict[str, float]:
        """The limits that are set."""
        return self.model_dump(exclude_none=True)


class Physics(Section):
    step_s: Annotated[float, AfterValidator(_divides_control_step)]
    """The physics step: 0.001, 0.002, 0.004, 0.005, 0.01 or 0.02."""
    friction: Friction
    """Of the plain world's floor."""
    torque: Literal["webots", "rated"]
    """The motors' limit: what Webots gives a NAO, or a real one's rating."""

    def world(self) -> World:
        """The plain world."""
        return World(step_s=self.step_s, friction=self.friction)


class Robustness(Section):
    worlds: Count = Field(ge=1, le=100)
    """In which a gait is scored, the plain one included. For a gait that steers: episodes, in pairs."""
    friction: Annotated[tuple[Friction, Friction], InOrder]
    """The range from which other worlds draw theirs, evenly."""
    servo_gain: Annotated[tuple[Gain, Gain], InOrder]
    """Likewise, in 1/s. A Webots motor has 10."""
    floor_hardness: Annotated[tuple[Hardness, Hardness], InOrder]
    """The range of MuJoCo's contact impedance."""
    torso_mass_scale: Annotated[tuple[Scale, Scale], InOrder]
    """The range of a factor on the torso's mass."""
    torso_shift_m: float = Field(ge=0, le=0.1)
    """The most that the torso's centre of mass moves along each axis."""
    parameter_noise: float = Field(ge=0, le=0.2)
    """The relative standard deviation of each parameter."""
    pushes: Count = Field(ge=0, le=100)
    """Level pushes of 0.1 s, spread over the walk, in random directions."""
    push_n: float = Field(ge=0, le=1e6)
    """Their force."""
    search_margin: float = Field(ge=1, le=5)
    """Scales the shift, the noise and the pushes while gaits are searched and chosen."""
    drift_cost: float = Field(ge=0, le=100)
    """Score lost for each metre sideways."""
    stiff_motor_share: float | None = Field(None, ge=0, le=1)
    """Ignored: it chose between two approximate motors. It is written only where it was read."""

    @model_serializer(mode="wrap")
    def _without_unused_keys(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {key: value for key, value in dump(self).items() if value is not None}


class Steering(Section):
    """The goals of a gait that steers."""

    forward_m_s: Positive
    """The speed ahead beyond which a gait that steers earns no more."""
    backward_m_s: Positive
    """Likewise, backwards."""
    sideways_m_s: Positive
    """Likewise, sideways."""
    turn_rad_s: Positive
    """Likewise, turning."""


class Search(Section):
    algorithm: Annotated[str, _one_of(ALGORITHMS, "algorithm")]
    """The first stage's: any that `minimize` takes."""
    population: Count = Field(ge=4, le=5000)
    """Gaits in a generation."""
    generations: Count = Field(ge=1, le=100_000)
    """Of both stages together."""
    walk_s: float | None = Field(ge=0.2, le=120)
    """A shorter walk for the search's own episodes."""
    scout_walk_s: float | None = Field(ge=0.2, le=120)
    """If CMA-ES will finish the search, the first stage plays only this long, and only the plain world."""
    finish_share: float = Field(ge=0, le=1)
    """The share of the generations in which CMA-ES refines the best gait.

    With `cma-es` as the algorithm, only 1 or `--start-from` makes such a stage.
    """
    finish_step: float = Field(gt=0, le=1)
    """CMA-ES's first step, as a share of the bounds. A third of it with `--start-from`."""
    least_step: float = Field(ge=0, le=1)
    """Below which that step does not shrink."""
    selection_trials: Count = Field(ge=0, le=10_000)
    """Trials that choose the winner, and as many again that measure it. With 0, the best score wins."""


class Config(Section):
    """Everything that decides a run's result."""

    format: int
    """The file's format. With 1, omitted keys take that format's defaults."""
    seed: Count = Field(ge=0, lt=2**63)
    """The same seed gives the same run, with any number of workers."""
    simulator: SimulatorName
    """In which episodes are played."""
    gait: Annotated[str, _one_of(FAMILIES, "gait")]
    """The gait family. With `steerable`, omitted keys are those of `steer`."""
    robot: RobotKey
    """`nao`, `biped`, or the path of a model from the config's folder. A run stores the whole robot."""
    problem: Problem
    bounds: dict[str, tuple[float, float]]
    """`[lower, upper]` by parameter's name. Equal ends fix a parameter."""
    constraints: Constraints
    physics: Physics
    robustness: Robustness
    steering: Steering
    search: Search
    start_from: dict[str, float] | None = None
    """The parameters that `--start-from` gave a run."""
    versions: dict[str, str] = Field(default_factory=dict)
    """Of the software that made a run. Only a record."""

    @property
    def family(self) -> Family:
        return FAMILIES[self.gait]

    @property
    def body(self) -> Robot:
        """The robot, with only the joints that the gait moves."""
        robot = welded(robot_of(self.robot), self.family.roles)
        return at_rated_torque(robot) if self.physics.torque == "rated" else robot

    def while_searching(self) -> Self:
        """This config, with the walk that the search's own episodes have."""
        walk_s = min(self.problem.walk_s, self.search.walk_s or self.problem.walk_s)
        return self.model_copy(update={"problem": self.problem.model_copy(update={"walk_s": walk_s})})

    def while_scouting(self) -> Self:
        """Likewise, for a first stage that leaves the other worlds to the finishing one."""
        config = self.while_searching()
        if self.search.scout_walk_s is None:
            return config
        walk = {"walk_s": min(config.problem.walk_s, self.search.scout_walk_s)}
        problem, robustness = (
            self.problem.model_copy(update=walk),
            self.robustness.model_copy(update={"worlds": 1}),
        )
        return self.model_copy(update={"problem": problem, "robustness": robustness})

    def in_order(self, values: Mapping[str, Any]) -> Floats:
        """Values by parameter's name, such as `bounds`, as an array with a row a parameter."""
        return np.array([values[name] for name in self.family.names])

    def by_name(self, parameters: Floats) -> dict[str, float]:
        """The reverse of `in_order`."""
        return dict(zip(self.family.names, parameters.tolist(), strict=True))

    def controller(self, parameters: Floats, commands: Floats) -> GaitController:
        """For `parameters` (episodes, parameters), and `commands` (samples, 3) for all or for each."""
        commands = np.broadcast_to(commands, (len(parameters), *commands.shape[-2:]))
        return GaitController(self.body, self.gait, self.problem.formulation, parameters, commands)

    def joint_constraints(self, parameters: Floats) -> dict[str, Floats]:
        """The family's constraints on `parameters` (gaits, parameters). Each is (gaits,), in radians."""
        family, robot = self.family, self.body
        return family.constraints(family.values(parameters, robot, self.problem.formulation), robot)

    def is_same_search(self, other: "Config") -> bool:
        """Whether the two differ at most in how long they run."""
        free: dict[str, Any] = {"versions": True, "search": {"generations"}}
        return self.model_dump(exclude=free) == other.model_dump(exclude=free)

    @model_serializer(mode="wrap")
    def _whole_robot_last(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        fields: dict[str, Any] = dump(self)
        if isinstance(fields.get("robot"), dict):
            fields["robot"] = fields.pop("robot")
        return fields

    @model_validator(mode="after")
    def _can_be_simulated(self) -> Self:
        if self.simulator == "webots" and isinstance(self.robot, Robot):
            raise ValueError(f"the Webots worlds hold a NAO, not {self.robot.name!r}; use --simulator mujoco")
        if self.simulator == "ode" and robot_of(self.robot).has_servos:
            raise ValueError("ODE has only Webots' motors, not this robot's servos; use --simulator mujoco")
        return self

    @model_validator(mode="after")
    def _has_something_to_search(self) -> Self:
        if sum(lower < upper for lower, upper in dict(self.bounds).values()) < 2:
            raise ValueError("bounds: at least two parameters must be free, with unequal ends")
        return self

    @model_validator(mode="after")
    def _starts_within_bounds(self) -> Self:
        for name, value in dict(self.start_from or {}).items():
            lower, upper = dict(self.bounds)[name]
            if not lower <= value <= upper:
                raise ValueError(
                    f"the gait to start from has {name} = {value:g}, outside [{lower:g}, {upper:g}]; "
                    f"widen bounds.{name}"
                )
        return self


@cache
def parameters_schema(family: Family) -> type[Section]:
    """A number for each row of the family's table. `Config` has plain dicts, which this checks when read."""
    return _section(_numbers(family))


@cache
def config_schema(family: Family) -> type[Config]:
    """A `Config` whose `bounds` and `start_from` must fit the family's table."""
    bounds = _section({name: Annotated[tuple[one, one], InOrder] for name, one in _numbers(family).items()})  # type: ignore[valid-type]
    start: Any = parameters_schema(family) | None
    return create_model("Config", __base__=Config, bounds=(bounds, ...), start_from=(start, None))


def _numbers(family: Family) -> dict[str, Any]:
    return {
        one.name: Annotated[float, Field(ge=one.allowed[0], le=one.allowed[1])] for one in family.parameters
    }


def _section(kinds: dict[str, Any]) -> type[Section]:
    fields: dict[str, Any] = {name: (kind, ...) for name, kind in kinds.items()}
    return create_model("Section", __base__=Section, **fields)
