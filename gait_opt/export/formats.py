"""The export formats. A new one is a file beside this, and a line in `FORMATS`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.export.c.header import c_header
from gait_opt.export.controller import controller_module
from gait_opt.export.recorded import csv_table, naoqi_export, ros_trajectory, webots_motion
from gait_opt.export.ros2 import ros2_package
from gait_opt.export.trajectory import angles_reached, targets
from gait_opt.files import require_replaceable, write_atomically
from gait_opt.robots.robot import Robot


@dataclass(frozen=True)
class Format:
    """How a gait becomes a file's text, or the texts of a folder by their paths."""

    write: Callable[[GaitSpec], str | dict[str, str]]
    opening: bytes
    """How such a file begins, by which it is told from a user's own."""
    endings: tuple[str, ...] = ()
    """Of the names that ask for it."""
    recorded: bool = True
    """It holds the walk that one command gave."""
    folder: bool = False


def _recorded(
    write: Callable[[Robot, Floats, float], str], trajectory: Callable[[GaitSpec], Floats]
) -> Callable[[GaitSpec], str]:
    return lambda gait: write(gait.setup.robot, trajectory(gait), gait.config.control.period_s)


_WALKER = b"A walking controller from gait-opt."

FORMATS = {
    "csv": Format(_recorded(csv_table, targets), b"time_s,"),
    "motion": Format(_recorded(webots_motion, targets), b"#WEBOTS_MOTION", (".motion",)),
    "naoqi": Format(naoqi_export, b'#!/usr/bin/env python\n"""Play a gait from gait-opt', (".py",)),
    "ros": Format(_recorded(ros_trajectory, angles_reached), b"joint_names: [", (".yaml", ".yml")),
    "controller": Format(controller_module, b'"""' + _WALKER, recorded=False),
    "c": Format(c_header, b"/* " + _WALKER, (".h",), recorded=False),
    "ros2": Format(ros2_package, b'"""' + _WALKER, recorded=False, folder=True),
}


def choose_format(name: str | None, out: Path | None) -> Format:
    """The named format, or else the one that `out` ends in, or else CSV."""
    if name is None:
        ending = out.suffix.lower() if out else ""
        return next((format for format in FORMATS.values() if ending in format.endings), FORMATS["csv"])
    if name not in FORMATS:
        raise InputError(f"unknown format {name!r}; choose from {', '.join(FORMATS)}")
    return FORMATS[name]


_OPENINGS = tuple(format.opening for format in FORMATS.values())


def check_file(path: Path) -> None:
    """Refuse a `path` that holds anything but an export."""
    require_replaceable(path, _OPENINGS, "export")


def write_folder(folder: Path, texts: Mapping[str, str]) -> None:
    """Write `texts` by their paths. In a folder that is not empty, the first must be an export already."""
    first = folder / next(iter(texts))
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, but this format is a folder; choose another --out")
    if folder.is_dir() and any(folder.iterdir()) and not first.is_file():
        raise InputError(f"{folder} holds files that are no export of this format; give --out a new folder")
    check_file(first)
    for name, text in texts.items():
        write_atomically(folder / name, text)
