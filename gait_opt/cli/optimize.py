"""`gait-opt optimize`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gait_opt.cli.options import RobotFile, Settings, Workers

if TYPE_CHECKING:
    from gait_opt import Gait


def optimize(
    config: Annotated[
        str | None,
        typer.Argument(
            help="A config file, or default, paper, hardware, steer, steer-hardware or humanoid.",
            show_default=False,
        ),
    ] = None,
    robot: RobotFile = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A new folder for the run. [default: runs/DATE-TIME]")
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="The same seed gives the same gait.")] = None,
    population: Annotated[int | None, typer.Option(metavar="N", help="Gaits in a generation.")] = None,
    generations: Annotated[int | None, typer.Option(metavar="N", help="Generations in all stages.")] = None,
    algorithm: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="corco, corco-released, corco-printed, frofi, defr, fr, obj or cma-es."
        ),
    ] = None,
    simulator: Annotated[
        str | None, typer.Option(metavar="NAME", help="mujoco, ode, webots or mock.")
    ] = None,
    workers: Workers = None,
    start_from: Annotated[
        Path | None,
        typer.Option(
            metavar="GAIT", help="Refine this gait file or run; without CONFIG, under its own config."
        ),
    ] = None,
    settings: Settings = None,
) -> None:
    """Search for a gait. The options override the config."""
    import gait_opt

    gait = gait_opt.optimize(
        config,
        robot=robot,
        out=out,
        seed=seed,
        population=population,
        generations=generations,
        algorithm=algorithm,
        simulator=simulator,
        workers=workers,
        start_from=start_from,
        settings=settings,
        progress=True,
    )
    print_winner(gait)


def print_winner(gait: "Gait") -> None:
    """The gait, where its run is, and what to do next."""
    from gait_opt.api.command_line import command_line
    from gait_opt.report.run_report import REPORT

    assert gait.path is not None
    folder = gait.path.parent
    print(f"{gait}\n\nGait:   {gait.path}\nReport: {folder / REPORT}")
    print(f"Watch it: {command_line('replay', folder)}")
