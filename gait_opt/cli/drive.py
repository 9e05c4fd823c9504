"""`gait-opt drive`."""

from pathlib import Path
from typing import Annotated

import typer

from gait_opt.cli.options import GaitPath, OtherRobot


def drive(
    gait: GaitPath = Path("steer"),
    simulator: Annotated[
        str | None, typer.Option(metavar="NAME", help="mujoco or ode. [default: the gait's own]")
    ] = None,
    robot: OtherRobot = None,
) -> None:
    """Steer the robot with the arrow keys, and push it. Without GAIT: the example steer."""
    from gait_opt.api import showing
    from gait_opt.api.gait import load_gait

    print(
        showing.drive(
            load_gait(gait, robot=robot).prepared(simulator), simulator_chosen=simulator is not None
        )
    )
