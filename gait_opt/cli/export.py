"""`gait-opt export`."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gait_opt.cli.options import GaitPath, Settings
from gait_opt.errors import InputError
from gait_opt.files import write_atomically

if TYPE_CHECKING:
    from gait_opt.arrays import Floats
    from gait_opt.runs.gait_file import Gait


class Format(StrEnum):
    CSV = "csv"
    MOTION = "motion"
    NAOQI = "naoqi"
    ROS = "ros"


_BY_ENDING = {".motion": Format.MOTION, ".py": Format.NAOQI, ".yaml": Format.ROS, ".yml": Format.ROS}


def export(
    gait: GaitPath,
    format: Annotated[
        Format | None, typer.Option(help="[default: by the ending of FILE: .motion, .py or .yaml; else csv]")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Where to write. [default: standard output]")
    ] = None,
    settings: Settings = None,
) -> None:
    """Write a gait's joint trajectories as CSV, or for Webots, NAOqi or ROS 2."""
    from gait_opt.cli.loading import requested_gait
    from gait_opt.output import exports

    loaded = requested_gait(gait, None, settings)
    if out and out.exists():
        _require_replaceable(out, gait)
    match format or _BY_ENDING.get(out.suffix.lower() if out else "", Format.CSV):
        case Format.CSV:
            text = exports.csv_table(loaded.targets())
        case Format.MOTION:
            text = exports.webots_motion(loaded.targets())
        case Format.NAOQI:
            text = exports.naoqi_script(_angles_reached(loaded))
        case Format.ROS:
            text = exports.ros_trajectory(_angles_reached(loaded))
    if out:
        write_atomically(out, text)
    else:
        sys.stdout.write(text)


def _require_replaceable(out: Path, gait: Path) -> None:
    from gait_opt.runs.gait_file import BEST
    from gait_opt.runs.run_folder import CHECKPOINT, RUN_FILES

    if out.samefile(gait / BEST if gait.is_dir() else gait):
        raise InputError(f"{out} is the gait itself, which the export would replace; choose another --out")
    real = out.resolve()
    if real.name in RUN_FILES and real.with_name(CHECKPOINT).exists():
        raise InputError(f"{out} is part of a run, which the export would damage; choose another --out")


def _angles_reached(gait: "Gait") -> "Floats":
    from gait_opt.runs.evaluation import evaluate_gait
    from gait_opt.simulators.selection import open_simulator

    with open_simulator(gait.config.simulator, 1) as simulator:
        evaluation = evaluate_gait(simulator, gait)
    if evaluation.fell:
        print(
            f"warning: the gait falls after {evaluation.fell_at_s:g} s, and the export ends there. "
            "Do not play it on a robot",
            file=sys.stderr,
        )
    return evaluation.recording.angles[0, : evaluation.recording.ends[0] + 1]
