"""`gait-opt robot`."""

import json
from typing import Annotated

import typer


def robot(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help="A URDF, an MJCF, a robot's YAML, or an example: biped or humanoid.",
            show_default=False,
        ),
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write it as YAML, to correct and pass to --robot.")
    ] = None,
) -> None:
    """Show what is found in a robot's model: its mass, legs, soles and motors, and which config suits it."""
    from gait_opt.api.robot import describe_robot, inspect_robot
    from gait_opt.config.loading import find_robot

    figures = inspect_robot(find_robot(file), out)
    print(json.dumps(figures, allow_nan=False) if as_json else describe_robot(figures))
