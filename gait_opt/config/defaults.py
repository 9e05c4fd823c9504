"""The values of the keys that a config omits."""

from functools import cache
from pathlib import Path
from typing import Any

from gait_opt.config.robot_key import rescaled, robot_of
from gait_opt.config.yaml import read_yaml
from gait_opt.errors import InputError
from gait_opt.gaits.families import FAMILIES, known_families
from gait_opt.gaits.family import Family
from gait_opt.robots.robot import Robot
from gait_opt.shipped import EXAMPLE_ROBOTS, SHIPPED

CONFIGS = SHIPPED / "configs"
# A family's wider bounds hold more kinds of gait, so the scouts need longer. Their generations are cheap.
_WIDER_SEARCH = {"generations": 100, "finish_share": 0.2}


def over_defaults(data: Any, folder: Path = CONFIGS) -> Any:
    """A config's data, over its family's shipped config and bounds, over default.yaml, all from `folder`."""
    family = family_of(data)
    if not (CONFIGS / f"{family.config}.yaml").is_file():
        raise InputError(f"the family {family.name!r} names {family.config!r}, which is no shipped config")
    defaults = shipped(folder / "default.yaml")
    bounds = {parameter.name: parameter.bounds for parameter in family.parameters}
    defaults = defaults | {"bounds": bounds}
    if family.wider_bounds and isinstance(data, dict) and data.get("objective"):
        defaults = merged(defaults, {"bounds": dict(family.wider_bounds), "search": _WIDER_SEARCH})
    if family.config == "default":
        return over(defaults, data)
    own = shipped(folder / f"{family.config}.yaml")
    if own.get("robot") not in EXAMPLE_ROBOTS:
        return over(merged(defaults, own), data)
    # That config's figures suit its own robot, and default.yaml's the NAO.
    suits = example_robot(own["robot"])
    data = {"robot": suits} | data
    return over(defaults, merged(rescaled(own, family, robot_of(data["robot"]), suits), data))


@cache
def example_robot(name: str) -> Robot:
    """The example that a shipped config names. Its notes are no news, so they are not shown."""
    from gait_opt.config.robot_file import parse_robot_file, whole_robot

    return whole_robot(parse_robot_file(EXAMPLE_ROBOTS[name]), "Install gait-opt again.")


def over(defaults: dict[str, Any], data: Any) -> Any:
    """A config's data, over `defaults` that are scaled to its robot."""
    robot = robot_of(data.get("robot") if isinstance(data, dict) else None)
    return merged(rescaled(defaults, family_of(data), robot), data)


def family_of(data: Any) -> Family:
    """The family that a config's data names. For a wrong name, the default: validation will word it."""
    named = str(data.get("gait")) if isinstance(data, dict) else ""
    return known_families().get(named, FAMILIES[shipped(CONFIGS / "default.yaml")["gait"]])


@cache
def shipped(path: Path) -> Any:
    """The data of one of our own configs. Do not change it."""
    return read_yaml(path).data


def merged(base: Any, change: Any) -> Any:
    """`base` with the keys that `change` gives, at any depth."""
    if not isinstance(base, dict):
        return change
    if change == "":  # a section whose lines are all commented out
        return base
    if not isinstance(change, dict):
        return change
    return base | {key: merged(base.get(key), value) for key, value in change.items()}
