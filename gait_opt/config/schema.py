"""What a config holds, and the limits on it. The values of omitted keys are in configs/default.yaml.

The manual's table of keys is made from the fields' docstrings.
"""

import re
from collections.abc import Collection, Mapping
from functools import cache, reduce
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    SerializerFunctionWrapHandler,
    ValidationInfo,
    create_model,
    field_validator,
    model_serializer,
    model_validator,
)

from gait_opt.arrays import Floats
from gait_opt.config.objectives import check_limits, check_objective
from gait_opt.config.robot_key import RobotKey, robot_of
from gait_opt.config.settings import keys_of
from gait_opt.config.user_code import NO_CODE, UserCode
from gait_opt.config.yaml import Key
from gait_opt.gaits.cpg import RHYTHMIC, Hopf, Network, Oscillator, limit_cycle
from gait_opt.gaits.family import Family
from gait_opt.optimizers.algorithms import (
    ALGORITHMS,
    check_options,
    option_value,
    options_of,
    unknown_algorithm,
)
from gait_opt.optimizers.own import OWN
from gait_opt.robots.reading.description import Delay, in_order, in_whole_ms
from gait_opt.simulators.simulator import SIMULATORS, SimulatorName

FORMAT = 4
TRAINER = "ppo"
"""The algorithm of a run that `train` began."""

_MOST_DIGITS = 100
PHYSICS_STEPS_MS = (1, 2, 4, 5, 10, 20)


class Section(BaseModel):
    """A mapping in one of our files: no unknown keys, no NaN."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def _a_family(name: str, info: ValidationInfo) -> str:
    if name not in (families := (info.context or NO_CODE).families):
        raise ValueError(
            f"unknown gait {name!r}; choose from {', '.join(families)}. For a family of your own, give "
            "--family FILE.py:NAME, or family= in Python"
        )
    return name


def _an_algorithm(name: str) -> str:
    if not (name in (*ALGORITHMS, TRAINER) or re.fullmatch(rf"{OWN}\w+", name)):
        raise ValueError(unknown_algorithm(name))
    return name


def _a_physics_step(step_s: float) -> float:
    if round(step_s * 1000, 6) not in PHYSICS_STEPS_MS:
        raise ValueError(f"{step_s:g} s does not fit; use 0.001, 0.002, 0.004, 0.005, 0.01 or 0.02")
    return step_s


def _whole(value: object) -> object:
    """Lets a count be written 1e3, but not 5.000, which is five thousand to half the world."""
    if isinstance(value, str) and len(value) > _MOST_DIGITS:
        raise ValueError(f"it has {len(value):,} characters, which no count or seed needs")
    if isinstance(value, str) and re.fullmatch(r"[0-9]+\.000", value):
        raise ValueError(f"{value} is ambiguous; write a whole number with no point")
    if isinstance(value, str) and re.fullmatch(r"[0-9]+\.?[0-9]*e\+?[0-9]+", value):
        return float(value)
    return value


def _is_an_option(key: str) -> bool:
    return any(key in options_of(name) for name in ALGORITHMS)


Count = Annotated[int, BeforeValidator(_whole)]
Positive = Annotated[float, Field(gt=0)]
NotNegative = Annotated[float, Field(ge=0)]
Friction = Annotated[float, Field(ge=0.01, le=10)]
Gain = Annotated[float, Field(ge=1, le=40)]
Scale = Annotated[float, Field(ge=0.1, le=10)]
Hardness = Annotated[float, Field(ge=0.5, le=0.9999)]
Slope = Annotated[float, Field(ge=-30, le=30)]
Roughness = Annotated[float, Field(ge=0, le=0.2)]
InOrder = AfterValidator(in_order)


class ProblemKeys(Section):
    formulation: Literal["corrected", "printed"]
    """Table XI and its limits as the paper prints them, or corrected."""
    walk_s: float = Field(ge=0.2, le=120)
    """The walk's length."""
    sway_rise_s: float = Field(ge=0.02, le=10)
    """For Table XI: the time in which the swings that follow s1 grow to full size. The others take 1 s.

    If it is shorter than that, the sway also outlasts the stride in a stop.
    """

    @property
    def printed(self) -> bool:
        """Whether the formulation is the paper's as it is printed."""
        return self.formulation == "printed"


class ConstraintKeys(Section):
    """Limits on the measures of the plain episode, each named after its measure. None is no limit.

    These are the usual ones. Any measure's name may follow `min_` or `max_`.
    """

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, float | None]

    min_speed_m_s: float | None
    """The least mean speed."""
    min_foot_lift_m: NotNegative | None
    """The least foot lift, so that a gait steps and does not skate."""
    max_foot_slip: NotNegative | None
    """The largest share of the feet's travel in which they slide."""
    max_drift_m: NotNegative | None
    """How far to one side the walk may end."""
    max_peak_torque_nm: Positive | None
    """The largest torque of any motor."""
    max_peak_torque_ratio: Positive | None
    """The largest torque of any motor, as a multiple of its rated torque."""
    max_cost_of_transport: Positive | None
    """The most work for each unit of weight and distance."""
    min_sole_gap_m: float | None
    """The least gap between the soles. With 0 they may touch, but not cross."""

    def limits(self) -> dict[str, float]:
        """The limits that are set."""
        return self.model_dump(exclude_none=True)


def _rhythm(key: str) -> str:
    return f"{RHYTHMIC[key]} give a rhythm, with the others as they are"


class CpgKeys(Section):
    """The oscillator and its constants. A gait sets the period, so they change only the signals' shape."""

    model: Literal["matsuoka", "hopf"]
    """Four neurons, or Hopf's oscillator, whose signals are an exact sine and cosine and take no constant."""
    rise_time: float = Field(ge=0.02, le=5, description=_rhythm("rise_time"))
    """The time constant of a neuron's potential, tau_r."""
    adaptation_time: float = Field(ge=0.02, le=5, description=_rhythm("adaptation_time"))
    """The time constant of a neuron's fatigue, tau_a."""
    weight: float = Field(ge=0, le=20, description=_rhythm("weight"))
    """How strongly the neurons inhibit each other, w."""
    adaptation: float = Field(ge=0, le=20, description=_rhythm("adaptation"))
    """How strongly fatigue inhibits a neuron, b."""

    def oscillator(self) -> Oscillator:
        return Hopf() if self.model == "hopf" else Network(**self.model_dump(exclude={"model"}))

    @model_validator(mode="after")
    def _has_those_constants(self) -> Self:
        for key, usual in vars(Network()).items():
            if self.model == "hopf" and getattr(self, key) != usual:
                raise ValueError(f"{key} is a constant of matsuoka, and hopf has none; leave it at {usual:g}")
        return self


class ControlKeys(Section):
    period_s: Annotated[float, Field(ge=0.001, le=0.05), AfterValidator(in_whole_ms)]
    """The time between two calls of the control law, in whole milliseconds."""
    delay_s: Annotated[tuple[Delay, Delay], InOrder]
    """How late the sensors' readings are: the first in the plain world, and either in a trial."""


class PhysicsKeys(Section):
    step_s: Annotated[float, AfterValidator(_a_physics_step)]
    """The physics step: 0.001, 0.002, 0.004, 0.005, 0.01 or 0.02. It is shortened to divide the period."""
    friction: Friction
    """The friction of the plain world's floor."""
    torque: Literal["webots", "rated"]
    """The motors' limit: what Webots gives a NAO, or a real one's rating."""
    slope_deg: Slope
    """The slope of the plain world's ground, from a little ahead of the start. Above 0 is uphill."""
    rough_m: Roughness
    """From there on the ground has tiles, each raised by a random height up to this."""


class RobustnessKeys(Section):
    worlds: Count = Field(ge=1, le=100)
    """The worlds in which a gait is scored, with the plain one. A gait that steers has as many episodes."""
    friction: Annotated[tuple[Friction, Friction], InOrder]
    """The range from which the other worlds draw their friction, evenly."""
    servo_gain: Annotated[tuple[Gain, Gain], InOrder]
    """The range of the motors' gain, in 1/s. A Webots motor has 10. A tenth of it scales a servo's kp."""
    floor_hardness: Annotated[tuple[Hardness, Hardness], InOrder]
    """The range of MuJoCo's contact impedance."""
    slope_deg: Annotated[tuple[Slope, Slope], InOrder] | None
    """The range of the ground's slope. With null, it is the plain world's."""
    rough_m: Annotated[tuple[Roughness, Roughness], InOrder] | None
    """The range of the highest tile's height. With null, it is the plain world's."""
    torso_mass_scale: Annotated[tuple[Scale, Scale], InOrder]
    """The range of a factor on the torso's mass."""
    torso_shift_m: float = Field(ge=0, le=0.1)
    """The most that the torso's centre of mass moves along each axis."""
    zero_error_deg: float = Field(ge=0, le=10)
    """For a gait that senses: the most by which the roll, the pitch and each joint's zero are off."""
    parameter_noise: float = Field(ge=0, le=0.2)
    """The relative standard deviation of each parameter."""
    pushes: Count = Field(ge=0, le=100)
    """Level pushes of 0.1 s, spread over the walk, in random directions."""
    push_n: float = Field(ge=0, le=1e6)
    """The force of each push."""
    search_margin: float = Field(ge=1, le=5)
    """Scales the shift, the noise and the pushes while gaits are searched and chosen."""
    search_hardness: Annotated[tuple[Hardness, Hardness], InOrder] | None
    """Takes the place of `floor_hardness` while gaits are searched and chosen."""
    drift_cost: float = Field(ge=0, le=100)
    """Score lost for each metre sideways."""


class SteeringKeys(Section):
    """The goals of a gait that steers."""

    forward_m_s: Positive
    """The speed ahead beyond which a gait that steers earns no more."""
    backward_m_s: Positive
    """The speed backwards beyond which it earns no more."""
    sideways_m_s: Positive
    """The speed sideways beyond which it earns no more."""
    turn_rad_s: Positive
    """The rate of turn beyond which it earns no more."""


class SearchKeys(Section):
    algorithm: Annotated[str, AfterValidator(_an_algorithm)]
    """The first stage's optimizer: any that `minimize` takes. A run calls one of your own `own-NAME`."""
    options: dict[str, Annotated[bool | int | float | str | None, BeforeValidator(option_value)]]
    """That algorithm's own options, such as `ci` for CORCO. `search.ci` is short for `search.options.ci`."""
    population: Count = Field(ge=4, le=5000)
    """Gaits in a generation."""
    generations: Count = Field(ge=1, le=100_000)
    """The generations of both stages together."""
    walk_s: float | None = Field(ge=0.2, le=120)
    """A shorter walk for the search's own episodes."""
    step_s: Annotated[float, AfterValidator(_a_physics_step)] | None
    """A longer physics step for the search's own episodes."""
    scout_walk_s: float | None = Field(ge=0.2, le=120)
    """If CMA-ES will finish the search, the first stage plays only this long, and only the plain world."""
    scout_drift_cost: float | None = Field(ge=0, le=100)
    """The scouts' own `robustness.drift_cost`. A high one slows them before they have found a fast gait."""
    scout_fall_cost: float | None = Field(ge=0, le=100)
    """The metres that a scout loses for a fall, which then breaks no limit. With null, it loses 50."""
    finish_share: float = Field(ge=0, le=1)
    """The share of the generations in which CMA-ES refines the best gait.

    With `cma-es` as the algorithm, only 1 or `--start-from` makes such a stage.
    """
    finish_step: float = Field(gt=0, le=1)
    """CMA-ES's first step, as a share of the bounds. A third of it with `--start-from`."""
    least_step: float = Field(ge=0, le=1)
    """The size below which that step does not shrink."""
    trial_share: float = Field(gt=0, le=1)
    """For CMA-ES: the share of a generation, the best in its first episode, that plays the others too."""
    selection_trials: Count = Field(ge=0, le=10_000)
    """Trials that choose the winner, and as many again that measure it. With 0, the best score wins."""

    @model_validator(mode="before")
    @classmethod
    def _with_options_gathered(cls, data: Any) -> Any:
        if not isinstance(data, dict) or not isinstance(data.get("options"), dict):
            return data
        own = {key: data[key] for key in data if key not in cls.model_fields and _is_an_option(key)}
        return {key: data[key] for key in data if key not in own} | {"options": data["options"] | own}

    @model_validator(mode="after")
    def _options_fit(self) -> Self:
        if self.options and self.algorithm in ALGORITHMS:
            check_options(self.algorithm, self.options)
        return self


class Config(Section):
    """Everything that decides a run's result."""

    format: int
    """The file's format. Omitted keys take that format's defaults."""
    seed: Count = Field(ge=0, lt=2**63)
    """The same seed gives the same run, with any number of workers."""
    simulator: SimulatorName
    """The simulator that plays the episodes."""
    gait: Annotated[str, AfterValidator(_a_family)]
    """The gait family. For `steerable` or `pendulum`, omitted keys are those of `steer` or `humanoid`."""
    robot: RobotKey
    """`nao-webots`, `nao`, `biped`, `humanoid`, or the path of a model from the config's folder."""
    problem: ProblemKeys
    bounds: dict[str, tuple[float, float]]
    """`[lower, upper]` by parameter's name. Equal ends fix a parameter."""
    own_measures: list[str] = Field(default_factory=list)
    """The names of the measures that a script passed to the search. A file never holds their code."""
    objective: Annotated[
        dict[str, Annotated[float, Field(ge=-1e3, le=1e3)]] | None,
        BeforeValidator(lambda value: value or None),
        AfterValidator(check_objective),
    ]
    """Weights by measure's name, of which the highest sum wins. With null, the score is the family's own."""
    constraints: Annotated[ConstraintKeys, AfterValidator(check_limits)]
    cpg: CpgKeys
    control: ControlKeys
    physics: PhysicsKeys
    robustness: RobustnessKeys
    steering: SteeringKeys
    search: SearchKeys
    start_from: dict[str, float] | None = None
    """The parameters that `--start-from` gave a run."""
    versions: dict[str, str] = Field(default_factory=dict)
    """The versions of the software that made a run. They are only a record."""
    _code: UserCode = NO_CODE

    def model_post_init(self, code: UserCode | None) -> None:
        self._code = code or self._code

    @property
    def code(self) -> UserCode:
        """The user's family and measures, which were the context of its validation."""
        return self._code

    @property
    def family(self) -> Family:
        """The family that `gait` names. Its table says which keys `bounds` has."""
        return self._code.families[self.gait]

    @property
    def trains(self) -> bool:
        """Whether its run learns a correction for the gait that it starts from, and searches no parameter."""
        return self.search.algorithm == TRAINER

    @property
    def why_untrainable(self) -> str | None:
        """The reason that its gaits can learn no correction, or None if they can."""
        if self.objective:
            return "a gait with an objective of your own cannot be trained, since training would ignore it"
        if not self.family.correctable:
            return (
                f"a {self.gait} gait cannot be trained, since its law has no place for a correction. "
                "One that can comes from: gait-opt optimize humanoid"
            )
        return None

    @property
    def has_uneven_ground(self) -> bool:
        """Whether any of its worlds has a slope or tiles."""
        plain, ranges = self.physics, self.robustness
        return any([plain.slope_deg, plain.rough_m, *(ranges.slope_deg or ()), *(ranges.rough_m or ())])

    def in_order(self, values: Mapping[str, Any]) -> Floats:
        """Values by parameter's name, such as `bounds`, as an array with a row a parameter."""
        return np.array([values[name] for name in self.family.names])

    def bounds_around(self, parameters: Mapping[str, float]) -> dict[str, tuple[float, float]]:
        """Its bounds, each as much wider as it must be to hold that one of the `parameters`."""
        return {
            name: (min(low, parameters[name]), max(high, parameters[name]))
            for name, (low, high) in self.bounds.items()
        }

    def by_name(self, parameters: Floats) -> dict[str, float]:
        """An array of shape (parameters,), as values by parameter's name."""
        return dict(zip(self.family.names, parameters.tolist(), strict=True))

    def difference(self, other: "Config", keys: Collection[Key] | None = None) -> str | None:
        """The first of `keys` in which it differs from `other`, as in "seed 1, not 2". None if they agree.

        Without `keys`, all count. How long a search runs, and with which software, never does.
        """
        mine, others = (
            one.model_dump(exclude={"versions": True, "search": {"generations"}}) for one in (self, other)
        )
        for data in (mine, others):
            data["search"] |= data["search"]["options"]  # They may be typed in either place.
        if robot_of(self.robot).is_same(robot_of(other.robot)):
            others["robot"] = mine["robot"]
        for key in sorted({*keys_of(mine), *keys_of(others)} if keys is None else keys):
            own, wanted = (
                reduce(_value_in, key[:1] if key[0] == "robot" else key, data) for data in (mine, others)
            )
            if own != wanted:
                return (
                    "another robot" if key[0] == "robot" else f"{'.'.join(map(str, key))} {own}, not {wanted}"
                )
        return None

    @model_serializer(mode="wrap")
    def _whole_robot_last(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        fields: dict[str, Any] = dump(self)
        if isinstance(fields.get("robot"), dict):
            fields["robot"] = fields.pop("robot")
        return fields

    @field_validator("cpg")
    @classmethod
    def _has_a_rhythm(cls, keys: CpgKeys) -> CpgKeys:
        if keys.oscillator() != Network():
            limit_cycle(keys.oscillator())
        return keys

    @model_validator(mode="after")
    def _simulator_has_the_ground(self) -> Self:
        if self.has_uneven_ground and not SIMULATORS[self.simulator].has_terrain:
            raise ValueError(
                f"{self.simulator} has only a level floor here; use --simulator mujoco, or set slope_deg and "
                "rough_m to 0 under physics, and to null under robustness"
            )
        return self

    @model_validator(mode="after")
    def _can_be_corrected(self) -> Self:
        if self.trains and self.why_untrainable:
            raise ValueError(self.why_untrainable)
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


def _value_in(data: Any, name: str | int) -> Any:
    return data.get(name) if isinstance(data, dict) else None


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
