"""The values of the keys that a config omits."""

from functools import cache
from typing import Any

from gait_opt.config.migrations import migrated_config, older_defaults
from gait_opt.config.robot_key import rescaled, robot_of
from gait_opt.config.schema import FORMAT
from gait_opt.config.settings import merged
from gait_opt.config.user_code import UserCode
from gait_opt.config.yaml import read_yaml
from gait_opt.errors import InputError
from gait_opt.gaits.families import FAMILIES
from gait_opt.gaits.family import Family
from gait_opt.robots.robot import Robot
from gait_opt.shipped import EXAMPLE_ROBOTS, SHIPPED

CONFIGS = SHIPPED / "configs"

# How the search of each family's config is tuned. Users need not see these keys, but a run stores them.
TUNING: dict[str, dict[str, Any]] = {
    "default": {
        "robustness": {"search_hardness": [0.965, 0.995]},  # Fast gaits fall mostly on hard floors.
        "search": {
            "scout_walk_s": 3,
            "scout_drift_cost": 0,
            "scout_fall_cost": 0.15,
            "finish_step": 0.075,
            "least_step": 0,
            "trial_share": 0.5,
        },
    },
    "steer": {
        "robustness": {"search_hardness": None},
        "search": {"scout_walk_s": None, "finish_step": 0.05, "least_step": 0.03, "trial_share": 0.6},
    },
    "humanoid": {
        "robustness": {"search_hardness": None},
        "search": {"scout_walk_s": None, "finish_step": 0.06, "least_step": 0.05, "trial_share": 1},
    },
}
# A family's wider bounds hold more kinds of gait, so the scouts need longer. Their generations are cheap.
_WIDER_SEARCH = {
    "robustness": {"worlds": 6},
    "search": {"generations": 200, "walk_s": 5, "finish_share": 0.2, "selection_trials": 100},
}


def whole_config(data: Any, code: UserCode, file_format: Any = FORMAT) -> Any:
    """A config's data with every key: over its family's shipped config and bounds, over default.yaml.

    Omitted keys take the defaults of `file_format`, unless the data states a format of its own.
    """
    if data == "":
        data = {}
    if not isinstance(data, dict):  # Validation will word that.
        return data
    family, stated = family_of(data, code), str(data.get("format", file_format)).removesuffix(".0")
    older = older_defaults(number := int(stated) if stated.isdecimal() and len(stated) < 9 else FORMAT)
    if family.config not in shipped_names():
        raise InputError(f"the family {family.name!r} names {family.config!r}, which is no shipped config")

    data = migrated_config(data, number)
    defaults = layered(_shipped("default"), older.get("default", {}))
    bounds = {parameter.name: parameter.bounds for parameter in family.parameters}
    defaults |= {"bounds": bounds | older.get("bounds", {}).get(family.name, {})}
    if family.wider_bounds and data.get("objective"):
        wider = merged(_WIDER_SEARCH, older.get("objective", {}))
        defaults = merged(defaults, wider | {"bounds": dict(family.wider_bounds)})
    if family.config != "default":
        own = merged(_shipped(family.config), older.get(family.config, {}))
        if merged(own, data) == data:  # A stored config has every key, so no example robot need be read.
            pass
        elif own.get("robot") in EXAMPLE_ROBOTS:  # Its figures suit that robot, and default.yaml's the NAO.
            data = {"robot": (suits := example_robot(own["robot"]))} | data
            data = merged(rescaled(own, family, robot_of(data["robot"]), suits), data)
        else:
            defaults = layered(defaults, own)
    return layered(rescaled(defaults, family, robot_of(data.get("robot"))), data) | {"format": FORMAT}


def layered(base: dict[str, Any], change: dict[str, Any]) -> Any:
    """A config's data with the keys of `change`. If it names an algorithm, the default options go."""
    below, above = base.get("search"), change.get("search")
    if isinstance(above, dict) and "algorithm" in above and isinstance(below, dict):
        defaults, options = _shipped("default")["search"]["options"], below.get("options")
        if isinstance(options, dict):
            base = base | {
                "search": below | {"options": {key: options[key] for key in options if key not in defaults}}
            }
    return merged(base, change)


def family_of(data: Any, code: UserCode) -> Family:
    """The family that a config's data names. For a wrong name, the default: validation will word it."""
    named = str(data.get("gait")) if isinstance(data, dict) else ""
    return code.families.get(named, FAMILIES[_shipped("default")["gait"]])


def shipped_names() -> list[str]:
    """The names of the shipped configs."""
    return sorted(path.stem for path in CONFIGS.glob("*.yaml"))


@cache
def example_robot(name: str) -> Robot:
    """The example that a shipped config names. Its notes are no news, so they are not shown."""
    from gait_opt.config.robot_file import parse_robot_file, whole_robot

    return whole_robot(parse_robot_file(EXAMPLE_ROBOTS[name]), "Install gait-opt again.")


@cache
def _shipped(name: str) -> Any:
    """The data of one of our own configs, with its tuning. Do not change it."""
    return merged(read_yaml(CONFIGS / f"{name}.yaml").data, TUNING.get(name, {}))
