"""`gait-opt front`."""

from pathlib import Path
from typing import Annotated

import typer

from gait_opt.cli.options import RobotFile, Settings, Workers


def front(
    config: Annotated[str, typer.Argument(help="A config file, or a shipped one's name.")] = "default",
    speeds: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="In m/s, as in 0.1,0.2,0.3. [default: four that suit the robot]"),
    ] = None,
    robot: RobotFile = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Finished searches there are kept. [default: runs/front-CONFIG]"),
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="The same seed gives the same gaits.")] = None,
    workers: Workers = None,
    settings: Settings = None,
) -> None:
    """Find the cheapest gait at each of several speeds."""
    import gait_opt

    print(
        gait_opt.front(
            config,
            speeds=speeds,
            robot=robot,
            out=out,
            seed=seed,
            workers=workers,
            settings=settings,
            progress=True,
        )
    )
