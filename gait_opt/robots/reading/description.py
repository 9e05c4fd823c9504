"""The description of a robot: what its YAML gives, and what is found in its model, in the same types.

In what was found, a field that is set to None is a blank for the user to fill in.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, create_model

from gait_opt.robots.robot import ROLES, SIDES, Robot


def _data_sheet(stall_nm: float, no_load_rpm: float, backlash_deg: float | None = None) -> dict[str, float]:
    figures = {"torque_nm": stall_nm, "speed_rad_s": round(no_load_rpm * math.tau / 60, 2)}
    return figures if backlash_deg is None else figures | {"backlash_deg": backlash_deg}


SERVOS = {
    "ax-12a": _data_sheet(1.5, 59),
    "mx-28": _data_sheet(2.5, 55, 0.33),
    "mx-64": _data_sheet(6.0, 63, 0.33),
    "mx-106": _data_sheet(8.4, 45, 0.33),
    "xm430-w350": _data_sheet(4.1, 46, 0.25),
    "xm540-w270": _data_sheet(10.6, 30, 0.25),
    "sts3215": _data_sheet(1.91, 52, 0.5),
    "sts3215-12v": _data_sheet(2.9, 45, 0.5),
}
"""Each servo's figures have the keys of a motor in the robot's YAML."""


BLANK = "FILL_IN"
"""This word stands where the model does not tell, and counts as omitted."""


def _blank_is_none(value: object) -> object:
    return None if isinstance(value, str) and value.upper() in (BLANK, "") else value


def _signed(value: object) -> object:
    return f"+{value}" if value in ("x", "y", "z") else _blank_is_none(value)


def _a_servo(name: str | None) -> str | None:
    if name is not None and (name := name.replace("_", "-")) not in SERVOS:
        raise ValueError(
            f"unknown servo {name!r:.60}; choose from {', '.join(SERVOS)}, or give its torque_nm, "
            "speed_rad_s and kp"
        )
    return name


def _a_range(value: object) -> object:
    return (value, value) if isinstance(value, str) and _blank_is_none(value) else _blank_is_none(value)


def in_order(pair: tuple[float, float] | None) -> tuple[float, float] | None:
    """Validate that a range's lower end comes first."""
    if pair and pair[0] > pair[1]:
        raise ValueError(f"the ends are reversed; write [{pair[1]:g}, {pair[0]:g}]")
    return pair


def in_whole_ms(period_s: float | None) -> float | None:
    """Validate that physics steps can fill a control period."""
    if period_s and round(1000 * period_s, 6) % 1:
        raise ValueError(f"{period_s:g} s is no whole number of milliseconds; give the nearest one")
    return period_s


_Blank = BeforeValidator(_blank_is_none)
_Empty = BeforeValidator(lambda value: value or {})
Axis = Literal["+x", "-x", "+y", "-y", "+z", "-z"]
Length = Annotated[float | None, Field(gt=0, le=2), _Blank]
Shift = Annotated[float | None, Field(ge=-1, le=1), _Blank]
Figure = Annotated[float | None, Field(gt=0, le=1e6), _Blank]
Angle = Annotated[float, Field(ge=-10, le=10)]
Delay = Annotated[float, Field(ge=0, le=0.5)]


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class SoleEntry(_Section):
    """A rectangle, and its centre's place from the ankle. The right sole mirrors the left."""

    length_m: Length = None
    width_m: Length = None
    below_ankle_m: Length = None
    ahead_m: Shift = None
    outward_m: Shift = None


class MotorEntry(_Section):
    """A motor. `kp` (N m/rad), `kv` (N m s/rad) or a name make it a servo, and a speed alone Webots'."""

    servo: Annotated[str | None, _Blank, AfterValidator(_a_servo)] = None
    """A name in `SERVOS`, whose figures fill in those that are not given."""
    torque_nm: Figure = None
    kp: Figure = None
    kv: Annotated[float | None, Field(ge=0, le=1e6), _Blank] = None
    speed_rad_s: Figure = None
    """The top speed. A servo has no torque left at it."""
    backlash_deg: Annotated[float | None, Field(ge=0, le=20), _Blank] = None
    """The whole play between the motor and its link."""

    def figures(self) -> dict[str, Any]:
        """What the entry gives, over the figures of the servo that it names."""
        return SERVOS.get(self.servo or "", {}) | self.model_dump(exclude_none=True, exclude={"servo"})


class ControlEntry(_Section):
    """The robot's own control period, and the range of its sensors' delay, in s."""

    period_s: Annotated[float | None, Field(ge=0.001, le=0.05), _Blank, AfterValidator(in_whole_ms)] = None
    delay_s: Annotated[tuple[Delay, Delay] | None, BeforeValidator(_a_range), AfterValidator(in_order)] = None


class _Place(_Section):
    joint: Annotated[str | None, _Blank] = None
    range_rad: Annotated[tuple[Angle, Angle] | None, _Blank] = None


class JointEntry(MotorEntry, _Place):
    """The joint that has a role, with its range in the model's own angles, and its motor."""


_roles: dict[str, Any] = {f"{side}_{role}": (JointEntry | None, None) for side in SIDES for role in ROLES}
Joints = create_model("Joints", __base__=_Section, **_roles)


class Description(_Section):
    """A robot's YAML. `model` is a path from its folder, and `forward` and `up` are axes of the model."""

    format: float | None = None
    model: str
    name: Annotated[str | None, Field(max_length=200)] = None
    estimate_inertias: Annotated[bool | None, _Blank] = None
    """Whether inertias that no body can have are estimated from their links' shapes."""
    forward: Annotated[Axis | None, BeforeValidator(_signed)] = None
    up: Annotated[Axis | None, BeforeValidator(_signed)] = None
    imu_link: Annotated[str | None, _Blank] = None
    """The link whose orientation and gyro the controller is given."""
    hold: Annotated[dict[str, Angle], _Empty] = {}
    """The angles (rad) of joints that no gait moves, by their names."""
    payload: Annotated[dict[str, Annotated[float, Field(ge=0, le=1000)]], _Empty] = {}
    """Masses (kg) that links carry, by their names."""
    sole: SoleEntry = SoleEntry()
    control: ControlEntry = ControlEntry()
    motors: MotorEntry = MotorEntry()
    """These figures hold for every joint whose own entry does not give them."""
    joints: Joints = Joints()  # type: ignore[valid-type]
    """If any entry names its joint, only the roles listed are driven."""

    @property
    def entries(self) -> dict[str, JointEntry]:
        """The joints' entries, by role."""
        return {role: entry for role, entry in vars(self.joints).items() if entry}


class Notes:
    """What was assumed, mended or left out. Iterating gives one text for each kind, the earliest first."""

    def __init__(self) -> None:
        self._kinds: dict[str, tuple[str, list[str]]] = {}

    def add(self, text: str, kind: str = "", name: str = "") -> None:
        """Keep `text`. For a later note of the same `kind`, only the `name` of what it is about is kept."""
        names = self._kinds.setdefault(kind or text, (text, []))[1]
        if name not in names:
            names.append(name)

    def about(self, word: str, name: str, predicate: str) -> None:
        """Add a note such as "joint 'knee' has a spring", whose kind is its `predicate`."""
        self.add(f"{word} {name!r} {predicate}", predicate, name)

    def __iter__(self) -> Iterator[str]:
        for text, (_, *others) in self._kinds.values():
            yield f"{text} (and so for {listed(others)})" if others else text


def listed(names: Sequence[str], most: int = 4) -> str:
    """The first few `names` for a message, and how many more there are."""
    shown = ", ".join(map(repr, names[:most]))
    return f"{shown} and {len(names) - most} more" if len(names) > most else shown


@dataclass
class ParsedModel:
    """What came of reading a model. If there is no `robot`, `lacks` says why, and `found` has blanks."""

    model: Path
    given: Description
    found: Description
    notes: Notes
    lacks: list[str] = field(default_factory=list)
    robot: Robot | None = None
