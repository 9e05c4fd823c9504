"""The steps of an export: where it may be written, how it is tried, and what to do if it is refused."""

import json
import warnings
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any

from gait_opt.api.starting import suitable_config
from gait_opt.config.loading import change_config
from gait_opt.config.schema import Config
from gait_opt.config.settings import keys_of
from gait_opt.errors import GaitOptError, GaitOptWarning, InputError
from gait_opt.evaluation.examination import Examination, substitute_for
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.results import ARMS_OUT
from gait_opt.export.formats import Format
from gait_opt.files import expand_home, require_replaceable, writable_file, write_atomically, write_folder
from gait_opt.robots.robot import Robot, at_rated_torque
from gait_opt.search.run_folder import CHECKPOINT
from gait_opt.shell import command_line


@dataclass(frozen=True)
class Origin:
    """The gait that a user asked for, and the words with which they did."""

    gait: GaitSpec
    path: Path | None
    name: str | None
    """A shipped gait has this name."""
    model: str | Path | None
    settings: dict[str, Any]


def checked_target(out: str | Path | None, format: Format, gait: GaitSpec) -> Path | None:
    """The file or the folder that `out` names, unless the export would destroy something there."""
    robot = gait.setup.robot
    if not format.folder:
        return None if out is None else require_replaceable(writable_file(out), format.kind(robot, ""))
    if out is None:
        raise InputError("this format is a folder of files; name it with --out")
    if (folder := expand_home(out)).is_file():
        raise InputError(f"{folder} is a file, but this format is a folder; choose another --out")
    if not (folder / format.folder[0]).is_file() and any(one.is_file() for one in folder.rglob("*")):
        raise InputError(f"{folder} holds files that are no export of this format; give --out a new folder")
    for path in format.folder:
        require_replaceable(folder / path, format.kind(robot, path))
    return folder


def as_it_leaves(gait: GaitSpec, format: Format) -> GaitSpec:
    """The gait in the simulator and with the motors that its export is tried with."""
    simulator = "model" if gait.setup.robot.model else substitute_for(gait.config.simulator)
    changes: dict[str, Any] = {"simulator": simulator}
    return gait.with_config(change_config(gait.config, changes | _weaker_motors(gait, format)))


def _weaker_motors(gait: GaitSpec, format: Format) -> dict[str, str]:
    robot = gait.setup.robot
    return {"physics.torque": "rated"} if format.for_robots and at_rated_torque(robot) != robot else {}


def write_export(
    found: Examination, format: Format, out: Path | None, origin: Origin, *, may_slow: bool, force: bool
) -> str | None:
    """Try the export, and write it unless it falls. Without `out`, return its text."""
    tried = format.try_out(found, may_slow=may_slow)
    if tried.fault and not force:
        how = "at rated torque " if _weaker_motors(origin.gait, format) else ""
        raise GaitOptError(
            f"nothing was exported: {how}on {found.gait.setup.robot.name!r}, this export {tried.fault}. "
            f"--force writes it all the same.\n{_advice(origin, format)}"
        )
    asked, slowed = origin.gait.calibration or found.gait.calibration, tried.export.spec.calibration
    if tried.fault:
        warnings.warn(f"this export {tried.fault}. Do not run it on a robot", GaitOptWarning, stacklevel=3)
    elif may_slow and asked and slowed and slowed.forward_m_s[-1][1] < asked.forward_m_s[-1][1]:
        note = (
            f"the export is slowed from {asked.forward_m_s[-1][0]:.2f} to {slowed.forward_m_s[-1][0]:.2f} m/s"
        )
        warnings.warn(f"{note}, since it falls too often when it is faster", GaitOptWarning, stacklevel=3)
    if tried.hitting and not tried.fault:
        warnings.warn(f"{tried.hitting}. {ARMS_OUT}", GaitOptWarning, stacklevel=3)
    texts = format.texts(tried)
    if (path := checked_target(out, format, found.gait)) is None:  # It may have been edited meanwhile.
        return texts[""]
    if format.folder:
        write_folder(path, texts)
    else:
        write_atomically(path, texts[""])
    return None


def _advice(origin: Origin, format: Format) -> str:
    """What to do about a refused export. Any command comes last, and runs as it is printed."""
    gait, config = origin.gait, origin.gait.config
    if format.record and config.family.senses:
        return "A recording lacks the feedback with which this gait balances. Use --format controller or c"
    family = config.code.options("family") if config.family is config.code.family else []
    if family is None or config.own_measures:  # Only a script has their code.
        return "Search for longer, or with harder trials. For a real robot, set physics.torque to rated"
    weaker = _weaker_motors(gait, format)
    unfinished = origin.path and gait.results and not gait.results.finished
    if origin.path and unfinished and origin.path.with_name(CHECKPOINT).exists() and not weaker:
        return f"Its search is unfinished. To go on: {command_line('resume', origin.path.parent, *family)}"
    words: list[str | Path]
    if family:
        words = [
            *family,
            "--start-from",
            str(origin.path),
            *(["--robot", origin.model] if origin.model else []),
        ]
    elif not isinstance(config.robot, Robot):  # The robots that are built in are all NAOs.
        # Played blind on quick servos, only short and quick steps stay upright.
        short_steps = config.family.steers or (format.record and format.for_robots)
        for_a_nao = "steer-hardware" if short_steps else "hardware"
        rated = format.for_robots or config.physics.torque == "rated"
        words, weaker = [for_a_nao if rated else config.family.config], {}
    elif model := origin.settings.get("robot", origin.model):
        words = [suitable_config(config.robot) or "humanoid", "--robot", model]
    elif origin.name or origin.path:
        words = [origin.name] if origin.name else ["--start-from", str(origin.path)]
    else:
        return "Search for a gait on this robot, under these settings"
    for key, value in (_config_keys(origin.settings) | weaker).items():
        words += ["--set", f"{key}={json.dumps(value, default=str)}"]
    return f"To search for a gait that suits it: {command_line('optimize', *words)}"


def _config_keys(settings: dict[str, Any]) -> dict[str, Any]:
    """The settings that bear on a search too, by their dotted keys."""
    keys = (key for key in keys_of(settings) if key[0] in Config.model_fields and key[0] != "robot")
    return {
        ".".join(map(str, key)): reduce(lambda data, name: data[str(name)], key, settings) for key in keys
    }
