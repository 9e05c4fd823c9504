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
    urdf: Annotated[
        str | None,
        typer.Option(
            "--expand-xacro",
            metavar="URDF",
            help="FILE is a xacro: expand it into this URDF first. That runs any code in it.",
        ),
    ] = None,
) -> None:
    """Show what is found in a robot's model: its mass, legs, soles and motors, and which config suits it."""
    from gait_opt.api.robot import describe_robot, expand_xacro, inspect_robot
    from gait_opt.config.loading import find_robot

    path = find_robot(file)
    figures = inspect_robot(path if urdf is None else expand_xacro(path, urdf), out)
    print(json.dumps(figures, allow_nan=False) if as_json else describe_robot(figures))
