"""The commands that search for a gait, and those that measure, show and export one."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gait_opt.cli.options import (
    Command,
    GaitOrNewest,
    GaitPath,
    GaitSettings,
    OtherRobot,
    OtherSimulator,
    RobotFile,
    RunPath,
    Settings,
    Workers,
    chosen_gait,
)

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
    """Print the gait, where its run is, and what to do next."""
    from gait_opt.report.run_report import REPORT
    from gait_opt.shell import command_line

    assert gait.path is not None
    folder = gait.path.parent
    print(f"{gait}\n\nGait:   {gait.path}\nReport: {folder / REPORT}")
    print(f"Watch it: {command_line('replay', folder)}")


def resume(
    directory: RunPath,
    generations: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Change the run's generations in all.")
    ] = None,
    workers: Workers = None,
) -> None:
    """Continue a run to the result that it would have had, or extend it."""
    import gait_opt

    print_winner(gait_opt.resume(directory, generations=generations, workers=workers, progress=True))


def evaluate(
    gait: GaitOrNewest = None,
    command: Command = None,
    simulator: OtherSimulator = None,
    trials: Annotated[
        int, typer.Option(metavar="N", min=0, max=100_000, help="Also try it in this many fresh worlds.")
    ] = 0,
    trials_out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write a CSV with a row for each trial.")
    ] = None,
    record: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write a CSV with every signal of the walk.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    workers: Workers = None,
    settings: GaitSettings = None,
    robot: OtherRobot = None,
) -> None:
    """Measure a gait: distance, speed, drift, foot lift and slip, torque, and cost of transport."""
    from gait_opt import load_gait

    figures = load_gait(chosen_gait(gait), robot=robot).evaluate(
        simulator=simulator,
        trials=trials,
        command=command,
        workers=workers,
        settings=settings,
        trials_out=trials_out,
        record=record,
        progress=True,
    )
    print(json.dumps(figures.to_dict(), allow_nan=False) if as_json else figures)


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
    from gait_opt.api import replay as showing
    from gait_opt.api.gait import load_gait
    from gait_opt.simulators.simulator import SIMULATORS

    chosen = load_gait(chosen_gait(gait), robot=robot).prepared(simulator, command, settings)
    with showing.filming(video):
        if SIMULATORS[chosen.config.simulator].is_supervised:
            from gait_opt.webots.project import replay_supervised

            print(replay_supervised(chosen, video))
        else:
            showing.replay(chosen, command, video, typer.echo)
    if video:
        print(f"Video: {video}")


def drive(
    gait: GaitPath = Path("steer"),
    simulator: Annotated[
        str | None, typer.Option(metavar="NAME", help="mujoco or ode. [default: the gait's own]")
    ] = None,
    robot: OtherRobot = None,
) -> None:
    """Steer the robot with the arrow keys, and push it. Without GAIT: the example steer."""
    from gait_opt.api import replay as showing
    from gait_opt.api.gait import load_gait

    print(
        showing.drive(
            load_gait(gait, robot=robot).prepared(simulator), simulator_chosen=simulator is not None
        )
    )


def export(
    gait: GaitOrNewest = None,
    format: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="csv, motion, naoqi, ros, controller, c or ros2. "
            "[default: by the ending of FILE: .csv, .motion, .py, .yaml or .h; else controller for a gait "
            "with feedback, and csv for one without]",
        ),
    ] = None,
    out: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="The file, or the folder for ros2. [default: standard output]"),
    ] = None,
    command: Command = None,
    settings: GaitSettings = None,
    robot: OtherRobot = None,
    force: Annotated[bool, typer.Option("--force", help="Write it even if it falls.")] = False,
) -> None:
    """Write a gait as a controller in Python, C or ROS 2, or as a recorded walk. It is tried first."""
    from gait_opt import load_gait

    chosen = load_gait(chosen_gait(gait), robot=robot)
    if text := chosen.export(out, format, command=command, settings=settings, force=force, progress=True):
        sys.stdout.buffer.write(text.encode())  # as in a file, whatever the console's code page


def report(
    gait: GaitOrNewest = None,
    out: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="Where to write. [default: a run's report.html, or else NAME.html]"
        ),
    ] = None,
    settings: GaitSettings = None,
) -> None:
    """Write the report of a run, which need not be finished, or of any gait."""
    from gait_opt.api.gait import write_page

    print(write_page(chosen_gait(gait), out, settings))
