"""Loading a config: the shipped defaults, then the user's file, then `--set` options."""

import json
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml
from pydantic import BaseModel

from gait_opt.config.defaults import CONFIGS, example_robot, family_of, merged
from gait_opt.config.migrations import SHIPPED_CONFIGS, as_read_in, whole_config
from gait_opt.config.robot_key import rescaled, robot_of
from gait_opt.config.schema import FORMAT, Config, config_schema
from gait_opt.config.validation import check_format, validate
from gait_opt.config.yaml import Document, key_name, parse_yaml, read_yaml, typed_file
from gait_opt.errors import InputError
from gait_opt.files import expand_home
from gait_opt.gaits.families import knowing
from gait_opt.robots.built_in import ROBOTS
from gait_opt.robots.robot import Robot
from gait_opt.shipped import EXAMPLE_ROBOTS


def shipped_names(folder: Path = CONFIGS) -> list[str]:
    """The names of the configs that are shipped in `folder`."""
    return sorted(path.stem for path in folder.glob("*.yaml"))


def find_config(source: str | Path, folder: Path = CONFIGS) -> Path:
    """The file that a path, or the name of a config that is shipped in `folder`, stands for."""
    shipped = {name: folder / f"{name}.yaml" for name in shipped_names(folder)}
    path = expand_home(source)
    if not path.is_file() and str(source).lower() in shipped:
        return shipped[str(source).lower()]
    if not path.exists():
        raise InputError(f"no config {str(source)!r}: it is not a file, nor one of {', '.join(shipped)}")
    return path


def find_robot(source: str, folder: Path = Path()) -> Path:
    """The file that a path from `folder`, or the name of an example robot, stands for."""
    path = typed_file(source, folder)
    if os.path.isfile(path):  # noqa: PTH113  Path.is_file raises on a name that is too long.
        return path
    if source.lower() in EXAMPLE_ROBOTS:
        return EXAMPLE_ROBOTS[source.lower()]
    if source.lower() in ROBOTS:
        raise InputError(f"{source} is built in, and has no file; give a URDF or an MJCF")
    raise InputError(
        f"no robot {str(path)!r:.200}: it is not a file, nor one of {', '.join([*ROBOTS, *EXAMPLE_ROBOTS])}"
    )


def load_config(
    source: str | Path = "default",
    settings: Sequence[str] = (),
    *,
    file_format: int = FORMAT,
    stored: bool = False,
    usual_robot: Robot | None = None,
) -> Config:
    """The config at a path or with a shipped name. Each of `settings` is `KEY=VALUE`, as in `seed=3`.

    An earlier `file_format` gives what the same arguments meant then, to go on with what was begun in it.
    A `stored` config may be a stranger's, so it cannot name a robot's file. `usual_robot` takes the place of
    the NAO or of a shipped config's robot, unless `settings` name a robot.
    """
    path = find_config(source, SHIPPED_CONFIGS[file_format])
    document = read_yaml(path)
    if path == SHIPPED_CONFIGS[file_format] / "default.yaml":
        document.data.clear()  # Its values are defaults, which give way to another gait family's.
    document.data.setdefault("format", str(file_format))
    check_format(document)
    if "parameters" in document.data:
        raise InputError(f"{source} is a gait, not a config; to search from it, use --start-from")
    if is_shipped := path.parent in SHIPPED_CONFIGS.values():
        named = document.data.get("robot") or whole_config(document.data)["robot"]
        document.data["robot"] = example_robot(named) if named in EXAMPLE_ROBOTS else named
    if "robot" in document.data and not stored:
        document.data["robot"] = _robot(
            document.data["robot"], path.parent, document.place(("robot",)), file_format
        )
    has_own = not is_shipped and robot_of(document.data.get("robot")) not in ROBOTS.values()
    return _validated(document, settings, None if has_own else usual_robot, file_format)


def change_config(config: Config, settings: Sequence[str]) -> Config:
    """`config` with `settings` applied. Each is `KEY=VALUE`, as in `seed=3`."""
    data = config.model_dump(exclude={"robot"}) | {"format": str(FORMAT), "robot": config.robot}
    with knowing(config.family):
        return _validated(Document(data, {(): "the config"}), settings)


def to_yaml(model: BaseModel) -> str:
    """One of our files' models as text. Numbers keep every digit."""
    return yaml.dump(model.model_dump(mode="json"), Dumper=_Dumper, sort_keys=False, width=100)


def setting_key(setting: str) -> tuple[str, ...]:
    """The key that a `KEY=VALUE` setting changes, as the schema spells it."""
    return tuple(map(key_name, setting.partition("=")[0].split(".")))


def _validated(
    document: Document, settings: Sequence[str], robot: Any = None, file_format: int = FORMAT
) -> Config:
    data, places = document.data, dict(document.places)
    robots = [setting for setting in settings if setting_key(setting) == ("robot",)]
    if robots:
        robot = _robot(_unquoted(robots[-1].partition("=")[2]), Path(), f"option {robots[-1]}", file_format)
    if robot:
        # The figures of a config that names a robot suit that robot. All others count as they are typed.
        if "robot" in data:
            data = rescaled(data, family_of(data), robot_of(robot), robot_of(data["robot"]))
        data = data | {"robot": robot}
    for setting in (setting for setting in settings if setting not in robots):
        name, equals, text = setting.partition("=")
        if not (name and equals and text):
            raise InputError(f"--set {setting}: write KEY=VALUE, as in search.population=60")
        key, place = setting_key(setting), f"option {setting}"
        change = parse_yaml(text, place).data
        for part in reversed(key):
            change = {part: change}
        data = merged(data, change)
        places = {old: where for old, where in places.items() if old[: len(key[:2])] != key[:2]}
        places = {key[:1]: place} | places | {key[:2]: place}
    check_format(Document(data, places))
    document = Document(whole_config(data), places)
    return Config.model_validate(validate(config_schema(family_of(data)), document).model_dump())


def _unquoted(text: str) -> Any:
    """A path may hold any character, so it is not read as YAML."""
    with suppress(ValueError):
        return json.loads(text) if text.startswith('"') else text
    return text.strip('"')


def _robot(value: Any, folder: Path, place: str, file_format: int) -> Any:
    """The value of the `robot` key, with the robot in place of a file's name."""
    if value in (None, ""):
        raise InputError(f"{place}: robot has no value; give it a file, or {', '.join(ROBOTS)}")
    if not isinstance(value, str) or value.strip().lower() in ROBOTS:
        return value
    from gait_opt.config.robot_file import read_robot

    return as_read_in(file_format, read_robot(find_robot(value, folder)))


class _Dumper(yaml.SafeDumper):
    """Writes a list of numbers on one line, and each of a robot's links and shells in one piece."""

    def represent_list(self, data: Any) -> yaml.SequenceNode:
        plain = not any(isinstance(item, dict) for item in data)
        node = self.represent_sequence("tag:yaml.org,2002:seq", data, flow_style=plain)
        for item, written in zip(data, node.value, strict=True):
            if isinstance(item, dict) and item.keys() & {"anchor", "centre"}:
                written.flow_style = True
        return node


_Dumper.add_representer(list, _Dumper.represent_list)
