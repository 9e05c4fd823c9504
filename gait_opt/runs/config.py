"""What a config holds, and the limits on it. The values of omitted keys are in configs/default.yaml."""

import re
from typing import Annotated, Any, Self

import numpy as np
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from gait_opt.arrays import Floats
from gait_opt.gait.episode import CONTROL_STEP_S
from gait_opt.gait.joint_table import PARAMETERS, Formulation
from gait_opt.optimizers.algorithms import ALGORITHMS
from gait_opt.simulators.selection import SimulatorName
from gait_opt.simulators.world import World

FORMAT = 1
SHORTEST_PERIOD_S = 2 * CONTROL_STEP_S


class Section(BaseModel):
    """A mapping in one of our files: no unknown keys, no NaN."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def _in_order(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError(f"the ends are reversed; write [{pair[1]:g}, {pair[0]:g}]")
    return pair


def _known_algorithm(name: str) -> str:
    if name not in ALGORITHMS:
        raise ValueError(f"unknown algorithm {name!r}; choose from {', '.join(ALGORITHMS)}")
    return name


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
Parameter = Annotated[float, Field(ge=0, le=100)]
Period = Annotated[float, Field(ge=SHORTEST_PERIOD_S, le=100)]
Friction = Annotated[float, Field(ge=0.01, le=10)]
Gain = Annotated[float, Field(ge=1, le=40)]
Scale = Annotated[float, Field(ge=0.1, le=10)]
InOrder = AfterValidator(_in_order)
Bound = Annotated[tuple[Parameter, Parameter], InOrder]


class Parameters(Section):
    """One gait. `PARAMETERS` says what each one does."""

    k1: Parameter
    k2: Parameter
    k3: Parameter
    k4: Parameter
    k5: Parameter
    k6: Parameter
    k7: Parameter
    k8: Parameter
    k9: Parameter
    k10: Parameter
    k11: Parameter
    k12: Period

    @classmethod
    def from_array(cls, values: Floats) -> Self:
        """From shape (12,)."""
        return cls(**dict(zip(PARAMETERS, values.tolist(), strict=True)))

    def array(self) -> Floats:
        """Shape (12,)."""
        return np.array([getattr(self, name) for name in PARAMETERS])


class Problem(Section):
    formulation: Formulation
    walk_s: float = Field(ge=0.2, le=120)


class Bounds(Section):
    k1: Bound
    k2: Bound
    k3: Bound
    k4: Bound
    k5: Bound
    k6: Bound
    k7: Bound
    k8: Bound
    k9: Bound
    k10: Bound
    k11: Bound
    k12: Annotated[tuple[Period, Period], InOrder]

    def array(self) -> Floats:
        """Shape (12, 2): each parameter's lower and upper bound."""
        return np.array([getattr(self, name) for name in PARAMETERS])


class Constraints(Section):
    """Limits on the `Measures` of the plain episode, each named after its measure. None is no limit."""

    min_speed_m_s: Positive | None
    min_foot_lift_m: Positive | None
    max_foot_slip: Positive | None
    max_drift_m: Positive | None
    max_peak_torque_nm: Positive | None
    max_peak_torque_ratio: Positive | None
    max_cost_of_transport: Positive | None

    def limits(self) -> dict[str, float]:
        """The limits that are set."""
        return self.model_dump(exclude_none=True)


class Physics(Section):
    step_s: Annotated[float, AfterValidator(_divides_control_step)]
    friction: Friction

    def world(self) -> World:
        """The plain world."""
        return World(step_s=self.step_s, friction=self.friction)


class Robustness(Section):
    worlds: Count = Field(ge=1, le=100)
    friction: Annotated[tuple[Friction, Friction], InOrder]
    servo_gain: Annotated[tuple[Gain, Gain], InOrder]
    stiff_motor_share: float = Field(ge=0, le=1)
    torso_mass_scale: Annotated[tuple[Scale, Scale], InOrder]
    torso_shift_m: float = Field(ge=0, le=0.1)
    parameter_noise: float = Field(ge=0, le=0.2)
    pushes: Count = Field(ge=0, le=100)
    push_n: float = Field(ge=0, le=100)
    search_margin: float = Field(ge=1, le=5)
    drift_cost: float = Field(ge=0, le=100)


class Search(Section):
    algorithm: Annotated[str, AfterValidator(_known_algorithm)]
    population: Count = Field(ge=4, le=5000)
    generations: Count = Field(ge=1, le=100_000)
    finish_share: float = Field(ge=0, le=1)
    finish_step: float = Field(gt=0, le=1)
    selection_trials: Count = Field(ge=0, le=10_000)


class Config(Section):
    """Everything that decides a run's result."""

    format: int
    seed: Count = Field(ge=0, lt=2**63)
    simulator: SimulatorName
    problem: Problem
    bounds: Bounds
    constraints: Constraints
    physics: Physics
    robustness: Robustness
    search: Search
    start_from: Parameters | None = None
    versions: dict[str, str] = Field(default_factory=dict)
    """Of the software that made a run. Only a record."""

    def is_same_search(self, other: "Config") -> bool:
        """Whether the two differ at most in how long they run."""
        free: dict[str, Any] = {"versions": True, "search": {"generations"}}
        return self.model_dump(exclude=free) == other.model_dump(exclude=free)

    @model_validator(mode="after")
    def _has_something_to_search(self) -> Self:
        if np.count_nonzero(np.diff(self.bounds.array())) < 2:
            raise ValueError("bounds: at least two parameters must be free, with unequal ends")
        return self

    @model_validator(mode="after")
    def _starts_within_bounds(self) -> Self:
        for name, value in self.start_from or ():
            lower, upper = getattr(self.bounds, name)
            if not lower <= value <= upper:
                raise ValueError(
                    f"the gait to start from has {name} = {value:g}, outside [{lower:g}, {upper:g}]; "
                    f"widen bounds.{name}"
                )
        return self
