"""What `--robot` names: a URDF, an MJCF, or a YAML file that corrects what was found in one."""

import os
import re
import warnings
from pathlib import Path
from typing import Any

from gait_opt.config.schema import FORMAT
from gait_opt.config.validation import check_format, validate
from gait_opt.config.yaml import quoted, read_yaml, typed_file
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.robots.reading.description import BLANK, Description, ParsedModel
from gait_opt.robots.reading.parsing import parse_model
from gait_opt.robots.reading.xml import is_xml
from gait_opt.robots.robot import Robot
from gait_opt.shell import command_line

_MODEL_ENDINGS = (".urdf", ".xml", ".mjcf", ".xacro")
_HEADER = """\
# What gait-opt found in a model. Correct it, and pass this file to --robot.
# A key that you remove is found in the model again."""
_COMMENTS = {
    "model": "from this file's folder",
    "forward": "axes of the model",
    "estimate_inertias": "true replaces those that no body can have",
    "imu_link": "the link whose orientation and gyro the controller is given",
    "hold": "rad, for joints that no gait moves",
    "payload": "kg on a link",
    "sole": "the left one, and its centre's place from the ankle; the right one mirrors it",
    "motors": "for each joint that has no figure of its own below",
    "control": "the robot's own control period, and the delay of its sensors",
    "joints": "the driven ones, with ranges in the model's own angles; all others are held",
}


def parse_robot_file(path: Path) -> ParsedModel:
    """Read a model, or a robot's YAML and the model that it names."""
    if _is_a_model(path):
        return parse_model(path, Description(model=path.name))
    document = read_yaml(path)
    if "model" not in document.data and not document.data.keys() & {"sole", "joints", "motors", "control"}:
        raise InputError(f"{path} is no robot: give a URDF, an MJCF, or what 'gait-opt robot --out' wrote")
    check_format(document)
    given = validate(Description, document)
    model = typed_file(given.model, path.parent)
    if not os.path.isfile(model):  # noqa: PTH113  Path.is_file raises on a name that is too long.
        raise InputError(f"{document.place(('model',))}: there is no model {model}; correct its path")
    try:
        return parse_model(model, given)
    except InputError as error:
        if _fault_of(model) == str(error):
            raise
        cause = str(error).removeprefix(f"{model}: ")  # The model alone does not have it.
        key = re.match(r"[\w.]*", cause)
        raise InputError(f"{document.place(tuple(key[0].split('.')) if key else ())}: {cause}") from error


def _is_a_model(path: Path) -> bool:
    return is_xml(path) or path.suffix.lower() in _MODEL_ENDINGS


def _fault_of(model: Path) -> str | None:
    try:
        parse_model(model, Description(model=model.name))
    except InputError as error:
        return str(error)
    return None


def whole_robot(parsed: ParsedModel, fix: str) -> Robot:
    """Return the robot, or raise an `InputError` with all that it lacks, and then the `fix`."""
    if parsed.robot is None:
        raise InputError("\n".join([*(f"{parsed.model}: {lack}" for lack in parsed.lacks), fix]))
    return parsed.robot


def how_to_fill_in(path: Path, parsed: ParsedModel) -> str:
    """What to tell a user whose file at `path` did not give a whole robot."""
    if path != parsed.model:
        return f"Correct the model, or give what it lacks in {path}, in place of any {BLANK}."
    return (
        f"Correct the model, or fill in the blanks of: {command_line('robot', path, '--out', 'robot.yaml')}"
    )


def read_robot(path: Path) -> Any:
    """The robot in a file, or the `robot` key of a gait file. Whatever had to be assumed is a warning."""
    if not _is_a_model(path) and isinstance(config := read_yaml(path).data.get("config"), dict):
        return config.get("robot") or "nao-webots"
    parsed = parse_robot_file(path)
    robot = whole_robot(parsed, how_to_fill_in(path, parsed))
    for note in parsed.notes:
        warnings.warn(note, GaitOptWarning, stacklevel=2)
    return robot


def robot_yaml(parsed: ParsedModel, folder: Path) -> str:
    """The text of a robot's YAML, to be saved in `folder`."""
    try:
        model = Path(os.path.relpath(parsed.model.parent.resolve() / parsed.model.name, folder.resolve()))
    except ValueError:  # It is on another of Windows' drives.
        model = parsed.model.absolute()
    lines = [_HEADER]
    if parsed.lacks:
        lines.append(f"# Replace each {BLANK}: the model does not tell.")
    found = parsed.found.model_dump(exclude_unset=True)
    for key, value in ({"format": FORMAT, "model": model.as_posix()} | found).items():
        comment = f"  # {_COMMENTS[key]}" if key in _COMMENTS else ""
        if isinstance(value, dict):
            entries = (f"  {quoted(name)}: {_inline(one)}" for name, one in value.items())
            lines += ["", f"{key}:{comment}", *entries]
        else:
            lines.append(f"{key}: {_inline(value)}{comment}")
    return "\n".join(lines) + "\n"


def _inline(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_inline(one)}" for key, one in value.items()) + "}"
    if isinstance(value, tuple):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return quoted(value)
    return BLANK if value is None else f"{value:.7g}"
