"""`gait-opt replay`."""

from pathlib import Path
from typing import Annotated

import typer

from gait_opt.cli.options import Command, GaitOrNewest, GaitSettings, OtherRobot, OtherSimulator, chosen_gait


def replay(
    gait: GaitOrNewest = None,
    command: Command = None,
    simulator: OtherSimulator = None,
    video: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write an .mp4 or a .gif instead. Needs no display.")
    ] = None,
    settings: GaitSettings = None,
    robot: OtherRobot = None,
) -> None:
    """Watch a gait walk in real time, in a window where you can change it, or as a video."""
    from gait_opt.api import showing
    from gait_opt.api.gait import load_gait

    showing.replay(
        load_gait(chosen_gait(gait), robot=robot).prepared(simulator, command, settings),
        command,
        video,
        typer.echo,
    )
    if video:
        print(f"Video: {video}")
