"""`gait-opt mock`."""

import math
from pathlib import Path
from typing import Annotated

import typer

from gait_opt.errors import InputError


def mock(
    world: Annotated[Path, typer.Argument(metavar="WORLD", help="A .wbt file.", show_default=False)],
    seconds: Annotated[
        float | None,
        typer.Option(
            metavar="S", help="Close it after this much simulated time. [default: when its controller ends]"
        ),
    ] = None,
) -> None:
    """Open a Webots world under the mock, with no window, and print its output and labels."""
    from gait_opt.simulators.mock.opening import open_world

    if seconds is not None and not seconds > 0:
        raise InputError(f"--seconds must be above 0, not {seconds:g}")
    raise typer.Exit(open_world(world, seconds or math.inf))
