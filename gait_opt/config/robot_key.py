"""A config's `robot`: a built-in one's name, or a whole robot, so that what is stored stands alone.

Only a config that the user gives may name a file. `loading` reads it, and puts the robot in its place.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from typing import Annotated, Any

from pydantic import ConfigDict, PlainSerializer, PlainValidator, TypeAdapter, ValidationError

from gait_opt.gaits.family import Family
from gait_opt.robots.built_in import ROBOTS
from gait_opt.robots.diagnosis import check_robot
from gait_opt.robots.robot import Robot
from gait_opt.robots.scaling import scaled

USUAL = ROBOTS["nao"]
"""The robot that the families' tables and the shipped configs suit."""

_UNITS = {"_m_s": "m/s", "_rad_s": "rad/s", "_m": "m", "_nm": "N m", "_n": "N"}
_SCALED_SECTIONS = ("constraints", "robustness", "steering")


@cache
def _stored() -> TypeAdapter[tuple[Robot]]:
    strict = ConfigDict(extra="forbid", allow_inf_nan=False, arbitrary_types_allowed=True)
    return TypeAdapter(tuple[Robot], config=strict)


def _read(value: object) -> str | Robot:
    if isinstance(value, Robot):
        return value
    if isinstance(value, str) and value.strip().lower() in ROBOTS:
        return value.strip().lower()
    if not isinstance(value, Mapping):
        raise ValueError(
            f"a gait file or a run holds {', '.join(ROBOTS)} or a whole robot, and never opens another file, "
            f"such as {value!r:.60}. To play it on a model, add --set robot=FILE"
        )
    try:
        return check_robot(_stored().validate_python((_with_motors(value, _read_motor),))[0])
    except ValidationError as error:
        fault = error.errors()[0]
        cause = f"{'.'.join(map(str, fault['loc'][1:])):.80}: {fault['msg'].lower()}"
    except ValueError as error:
        cause = str(error)
    raise ValueError(f"the stored robot is damaged ({cause}). Restore it; to change a robot, use --robot")


def _write(robot: str | Robot) -> Any:
    if isinstance(robot, str):
        return robot
    plain = {side: {"corners"} for side, sole in enumerate(robot.soles) if not sole.corners}
    data = _stored().dump_python((robot,), mode="json", exclude={0: {"model": {"meshes"}, "soles": plain}})[0]
    return _with_motors(data, _write_motor)


def _read_motor(motor: dict[str, Any]) -> dict[str, Any]:
    """Files call the actuator `servo`, which is null for Webots' motor on a joint with no losses."""
    return {key: value for key, value in motor.items() if key != "servo"} | {
        "actuator": motor.get("servo") or {}
    }


def _write_motor(motor: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in motor.items() if key != "actuator"} | {
        "servo": motor["actuator"] if any(motor["actuator"].values()) else None
    }


def _with_motors(robot: Mapping[str, Any], change: Callable[[dict[str, Any]], object]) -> Mapping[str, Any]:
    with suppress(AttributeError, KeyError, TypeError):  # What is damaged is left for validation.
        return {**robot, "links": [link | {"motor": change(link["motor"])} for link in robot["links"]]}
    return robot


RobotKey = Annotated[Any, PlainValidator(_read), PlainSerializer(_write)]


def robot_of(value: object) -> Robot:
    """The robot that a value of the key stands for. For a wrong one, the usual: validation will word it."""
    with suppress(ValueError):
        robot = _read(value)
        return ROBOTS[robot] if isinstance(robot, str) else robot
    return USUAL


def rescaled(data: dict[str, Any], family: Family, robot: Robot, suits: Robot = USUAL) -> dict[str, Any]:
    """A config's data that `suits` one robot, for another. A key's ending, or the family, gives its unit.

    The plain world's friction goes with that of the robots' own contacts, and `control` is the robot's own.
    """
    if robot == suits:
        return data
    by_parameter = {parameter.name: parameter.unit for parameter in family.parameters}

    def unit_of(section: str, key: str) -> str:
        if section in _SCALED_SECTIONS:
            return next((unit for ending, unit in _UNITS.items() if key.endswith(ending)), "")
        return by_parameter.get(key, "")

    def fitted(value: Any, unit: str) -> Any:
        if isinstance(value, list | tuple):
            return [fitted(end, unit) for end in value]
        with suppress(TypeError, ValueError):  # What is no number is left for validation.
            return scaled(float(value), unit, robot, suits) if unit else value
        return value

    if robot.bus and isinstance(data.get("control"), dict):
        data = data | {"control": data["control"] | {key: one for key, one in vars(robot.bus).items() if one}}
    if isinstance(physics := data.get("physics"), dict) and "friction" in physics:
        own, usual = (one.contact.friction if one.contact else 1 for one in (robot, suits))
        with suppress(TypeError, ValueError, ZeroDivisionError):
            data = data | {"physics": physics | {"friction": float(physics["friction"]) * own / usual}}
    return data | {
        section: {key: fitted(value, unit_of(section, key)) for key, value in data[section].items()}
        for section in (*_SCALED_SECTIONS, "bounds", "start_from")
        if isinstance(data.get(section), dict)
    }
