"""`gait-opt export`."""

import sys
from typing import Annotated

import typer

from gait_opt.cli.options import Command, GaitOrNewest, GaitSettings, OtherRobot, chosen_gait


def export(
    gait: GaitOrNewest = None,
    format: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="csv, motion, naoqi, ros, controller, c or ros2. "
            "[default: by the ending of FILE: .motion, .py, .yaml or .h; else csv]",
        ),
    ] = None,
    out: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="The file, or the folder for ros2. [default: standard output]"),
    ] = None,
    command: Command = None,
    settings: GaitSettings = None,
    robot: OtherRobot = None,
) -> None:
    """Write a gait as a controller in Python, C or ROS 2, or as a recorded walk."""
    from gait_opt import load_gait

    if text := load_gait(chosen_gait(gait), robot=robot).export(
        out, format, command=command, settings=settings
    ):
        sys.stdout.buffer.write(text.encode())  # as in a file, whatever the console's code page
