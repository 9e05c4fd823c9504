"""The export formats. A new one is a file beside this, and a line in `FORMATS`."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.export.controller import controller_module
from gait_opt.export.csv_table import csv_table
from gait_opt.export.motion import webots_motion
from gait_opt.export.naoqi import naoqi_export
from gait_opt.export.ros import ros_trajectory
from gait_opt.export.trajectory import angles_reached, targets
from gait_opt.robots.robot import Robot


@dataclass(frozen=True)
class Format:
    """How a gait becomes a file's text, and the endings of a name that ask for it."""

    write: Callable[[GaitSpec], str]
    endings: tuple[str, ...] = ()
    recorded: bool = True
    """It holds the walk that one command gave."""


def _recorded(
    write: Callable[[Robot, Floats, float], str], trajectory: Callable[[GaitSpec], Floats]
) -> Callable[[GaitSpec], str]:
    return lambda gait: write(gait.setup.robot, trajectory(gait), gait.config.control.period_s)


FORMATS = {
    "csv": Format(_recorded(csv_table, targets)),
    "motion": Format(_recorded(webots_motion, targets), (".motion",)),
    "naoqi": Format(naoqi_export, (".py",)),
    "ros": Format(_recorded(ros_trajectory, angles_reached), (".yaml", ".yml")),
    "controller": Format(controller_module, recorded=False),
}


def choose_format(name: str | None, out: Path | None) -> Format:
    """The named format, or else the one that `out` ends in, or else CSV."""
    if name is None:
        ending = out.suffix.lower() if out else ""
        return next((format for format in FORMATS.values() if ending in format.endings), FORMATS["csv"])
    if name not in FORMATS:
        raise InputError(f"unknown format {name!r}; choose from {', '.join(FORMATS)}")
    return FORMATS[name]
