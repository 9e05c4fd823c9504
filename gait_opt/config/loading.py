"""Loading a config: the shipped defaults, then the user's file, then the settings of a call."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml
from pydantic import BaseModel, create_model

from gait_opt.config.defaults import CONFIGS, example_robot, family_of, layered, shipped_names, whole_config
from gait_opt.config.robot_key import rescaled, robot_of
from gait_opt.config.schema import Config, CpgKeys, Section, config_schema
from gait_opt.config.settings import Settings, keys_of, overlaid, parse_settings
from gait_opt.config.user_code import NO_CODE, UserCode
from gait_opt.config.validation import check_each_key, check_format, validate
from gait_opt.config.yaml import Document, Key, read_yaml, typed_file
from gait_opt.errors import InputError
from gait_opt.files import expand_home
from gait_opt.progress import doing
from gait_opt.robots.built_in import ROBOTS
from gait_opt.robots.robot import MESHES, Meshes, Robot
from gait_opt.shipped import EXAMPLE_ROBOTS


def find_config(source: str | Path) -> Path:
    """The file that a path, or the name of a shipped config, stands for."""
    path, names = expand_home(source), shipped_names()
    if not path.is_file() and str(source).lower() in names:
        return CONFIGS / f"{str(source).lower()}.yaml"
    if not path.exists():
        raise InputError(f"no config {str(source)!r}: it is not a file, nor one of {', '.join(names)}")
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
    settings: Settings = None,
    code: UserCode = NO_CODE,
    *,
    stored: bool = False,
    usual_robot: Robot | None = None,
) -> Config:
    """The config at a path or with a shipped name, with `settings` applied.

    A `stored` config may be a stranger's, so it cannot name a robot's file. `usual_robot` takes the place of
    the NAO or of a shipped config's robot, unless `settings` name a robot.
    """
    path = find_config(source)
    document = _read(path)
    if "parameters" in document.data:
        raise InputError(f"{source} is a gait, not a config; to search from it, use --start-from")
    if is_shipped := path.parent == CONFIGS:
        named = document.data.get("robot") or whole_config(document.data, code)["robot"]
        document.data["robot"] = example_robot(named) if named in EXAMPLE_ROBOTS else named
    if "robot" in document.data and not stored:
        document.data["robot"] = _robot(document, path.parent)
    has_own = not is_shipped and robot_of(document.data.get("robot")) not in ROBOTS.values()
    config = _validated(document, parse_settings(settings), code, None if has_own else usual_robot)
    return with_meshes_in(path.parent, config)


def with_meshes_in(folder: Path, config: Config) -> Config:
    """A config that was stored in `folder`, whose robot has the meshes that are kept there, if any."""
    robot, path = robot_of(config.robot), (folder / MESHES).absolute()
    if not robot.model or robot.model.meshes.path or not path.is_file():
        return config
    return config.model_copy(
        update={"robot": replace(robot, model=replace(robot.model, meshes=Meshes(path)))}
    )


def change_config(config: Config, settings: Settings, code: UserCode | None = None) -> Config:
    """`config` with `settings` applied. Without other `code`, it keeps its own."""
    data = config.model_dump(exclude={"robot"}) | {"robot": config.robot}
    return _validated(Document(data, {(): "the config"}), parse_settings(settings), code or config.code)


def check_at_once(changes: Document) -> None:
    """Refuse the `changes` that no config could take, before a robot is read, which can take seconds."""
    later = ("format", "gait", "robot", "bounds", "start_from")
    data = {name: value for name, value in changes.data.items() if name not in later}
    check_each_key(
        config_schema(family_of(data, NO_CODE)), Document(whole_config(data, NO_CODE), changes.places)
    )


def cpg_keys(settings: Settings) -> CpgKeys:
    """The usual `cpg` keys with `settings` applied, whether or not they then give a rhythm."""
    changes = parse_settings(settings)
    for name in (name for name in changes.data if name != "cpg"):
        raise InputError(f"{changes.place((name,))}: only the keys of cpg count here, as in cpg.weight=1.5")
    usual = Document({"cpg": whole_config({}, NO_CODE)["cpg"]}, {})
    schema = create_model("Keys", __base__=Section, cpg=(CpgKeys, ...))
    return CpgKeys.model_validate(validate(schema, overlaid(usual, changes)).model_dump()["cpg"])


def typed_keys(source: str | Path, settings: Settings) -> set[Key]:
    """The keys that a user chose, in a config and its settings. All others are a release's defaults."""
    path = find_config(source)
    data = _read(path).data
    if path.parent == CONFIGS:  # Its name chooses a problem. How that is searched changes with the release.
        data = {"gait": None} | {key: data[key] for key in data.keys() - {"search", "robustness", "robot"}}
    return {*keys_of(data), *keys_of(parse_settings(settings).data)}


def to_yaml(model: BaseModel) -> str:
    """One of our files' models as text. Numbers keep every digit."""
    return yaml.dump(model.model_dump(mode="json"), Dumper=_Dumper, sort_keys=False, width=100)


def _read(path: Path) -> Document:
    if path == CONFIGS / "default.yaml":  # Its values are defaults, which give way to another gait family's.
        return Document({}, {(): str(path)})
    document = read_yaml(path)
    check_format(document)
    return document


def _validated(document: Document, changes: Document, code: UserCode, robot: Any = None) -> Config:
    if "robot" in changes.data:
        robot = _robot(changes, Path())
    if robot:
        # The figures of a config that names a robot suit that robot. All others count as they are typed.
        if "robot" in (data := document.data):
            data = rescaled(data, family_of(data, code), robot_of(robot), robot_of(data["robot"]))
        document = Document(data, document.places)
        changes = Document(changes.data | {"robot": robot}, changes.places)
    document = Document(layered(document.data, changes.data), overlaid(document, changes).places)
    check_format(document)
    whole = Document(whole_config(document.data, code), document.places)
    checked = validate(config_schema(family_of(whole.data, code)), whole, code)
    return Config.model_validate(
        checked.model_dump(exclude={"robot"}) | {"robot": checked.robot}, context=code
    )


def _robot(document: Document, folder: Path) -> Any:
    """The value of the `robot` key, with the robot in place of the name of a file in `folder`."""
    value = document.data["robot"]
    if value in (None, ""):
        place = document.place(("robot",))
        raise InputError(f"{place}: robot has no value; give it a file, or {', '.join(ROBOTS)}")
    if not isinstance(value, str) or value.strip().lower() in ROBOTS:
        return value
    path = find_robot(value, folder)
    from gait_opt.config.robot_file import read_robot

    with doing(f"Reading {path.name}"):
        return read_robot(path)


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
