"""The commands that search for a gait, and those that measure, show and export one."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gait_opt.cli.arguments import (
    Command,
    GaitOrNewest,
    GaitPath,
    Gaits,
    GaitSettings,
    NewRun,
    OtherRobot,
    OtherSimulator,
    OwnFamily,
    Population,
    RobotFile,
    RunPath,
    Seed,
    Settings,
    Workers,
    chosen_gait,
)
from gait_opt.errors import InputError
from gait_opt.progress import doing

if TYPE_CHECKING:
    from gait_opt.api.gait import Gait
    from gait_opt.api.side_by_side import SideBySide
    from gait_opt.report.page import Report


def optimize(
    context: typer.Context,
    config: Annotated[
        str | None,
        typer.Argument(
            help="A config file, or default, paper, hardware, steer, steer-hardware or humanoid.",
            show_default=False,
        ),
    ] = None,
    robot: RobotFile = None,
    out: NewRun = None,
    seed: Seed = None,
    population: Population = None,
    generations: Annotated[int | None, typer.Option(metavar="N", help="Generations in all stages.")] = None,
    algorithm: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="corco, corco-released, corco-printed, frofi, defr, fr, obj or cma-es; or FILE.py:NAME, a "
            "class of your own with ask and tell.",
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
    family: OwnFamily = None,
) -> None:
    """Search for a gait. The options override the config."""
    import gait_opt

    _print_winner(gait_opt.optimize(**context.params, progress=True))


def _print_winner(gait: "Gait") -> None:
    """Print the gait, where its run is, and what to do next."""
    from gait_opt.report.page import REPORT
    from gait_opt.shell import command_line

    assert gait.path is not None
    folder = gait.path.parent
    print(f"{gait}\n\nGait:   {gait.path}\nReport: {folder / REPORT}")
    print(f"Watch it: {command_line('replay', folder, *gait.content.config.code.options('family') or ())}")


def resume(
    context: typer.Context,
    run: RunPath,
    generations: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Change the run's generations in all.")
    ] = None,
    workers: Workers = None,
    family: OwnFamily = None,
    algorithm: Annotated[
        str | None, typer.Option(metavar="FILE.py:NAME", help="The run's optimizer, if that is your own.")
    ] = None,
) -> None:
    """Continue a run to the result that it would have had, or extend it."""
    import gait_opt

    _print_winner(gait_opt.resume(**context.params, progress=True))


def train(
    context: typer.Context,
    gait: Annotated[Path, typer.Argument(metavar="RUN", help="A run folder of humanoid, or its gait file.")],
    out: NewRun = None,
    seed: Seed = None,
    generations: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=1, help="Rounds of practice. Under a few hundred gain little. [default: 500]"
        ),
    ] = None,
    workers: Workers = None,
) -> None:
    """Learn a correction on top of a searched gait, for speed and for hard pushes."""
    import gait_opt

    _print_winner(gait_opt.train(**context.params, progress=True))


def _opened(gaits: list[Path] | None, family: str | None, robot: str | None) -> "Gait | SideBySide":
    """The one gait that a command was given, or its several."""
    import gait_opt

    if gaits and len(gaits) > 1:
        return gait_opt.side_by_side(gaits, family=family, robot=robot)
    return gait_opt.load_gait(chosen_gait(gaits[0] if gaits else None), family=family, robot=robot)


def evaluate(
    gaits: Gaits = None,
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
    as_json: Annotated[
        bool, typer.Option("--json", help="Print one JSON object, or a list for several gaits.")
    ] = False,
    workers: Workers = None,
    settings: GaitSettings = None,
    robot: OtherRobot = None,
    family: OwnFamily = None,
) -> None:
    """Measure a gait, or several: distance, speed, drift, steps, torque, and cost of transport."""
    figures = _opened(gaits, family, robot).evaluate(
        simulator=simulator,
        trials=trials,
        command=command,
        workers=workers,
        settings=settings,
        trials_out=trials_out,
        record=record,
        progress=True,
    )
    data = [one.to_dict() for one in figures.values()] if isinstance(figures, dict) else figures.to_dict()
    print(json.dumps(data, allow_nan=False) if as_json else figures)


def replay(
    gaits: Gaits = None,
    command: Command = None,
    simulator: OtherSimulator = None,
    video: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Write an .mp4, a .gif, or a .png of one stride instead. Needs no display."
        ),
    ] = None,
    size: Annotated[
        str | None, typer.Option(metavar="WxH", help="The video's pixels, as in 1280x720.")
    ] = None,
    settings: GaitSettings = None,
    robot: OtherRobot = None,
    family: OwnFamily = None,
) -> None:
    """Watch a gait walk in real time, in a window where you can change it, or as a video."""
    if not video and (size or len(gaits or ()) > 1):
        raise InputError(
            f"{'--size is for' if size else 'several gaits walk only in'} a video; add --video FILE"
        )
    from gait_opt.api import watching
    from gait_opt.api.gait import Gait
    from gait_opt.evaluation.gait import read_command
    from gait_opt.simulators.simulator import SIMULATORS

    opened = _opened(gaits, family, robot)
    if not isinstance(opened, Gait):
        assert video is not None
        prepared = opened.prepared(simulator, settings)
        print(watching.film(prepared, command, video, size, shown=True))
    else:
        gait = opened.prepared(simulator, None, settings)
        is_ours = size or str(video).lower().endswith(".png")  # Webots' own recorder can do neither.
        if SIMULATORS[gait.config.simulator].is_supervised and not is_ours:
            from gait_opt.webots.project import replay_supervised

            with watching.filming(video), doing("Filming" if video else ""):
                print(replay_supervised(gait.commanded(read_command(command)), video))
        elif video:
            print(watching.film({"": gait}, command, video, size, shown=True))
        else:
            watching.replay(gait, command, typer.echo)
    if video:
        print(f"Video: {video}")


def drive(
    gait: GaitPath = Path("steer"),
    simulator: Annotated[
        str | None, typer.Option(metavar="NAME", help="mujoco, model or ode. [default: the gait's own]")
    ] = None,
    robot: OtherRobot = None,
    family: OwnFamily = None,
) -> None:
    """Steer the robot with the arrow keys, and push it. Without GAIT: the example steer."""
    from gait_opt.api import watching
    from gait_opt.api.gait import load_gait

    chosen = load_gait(gait, family=family, robot=robot).prepared(simulator)
    print(watching.drive(chosen, simulator_chosen=simulator is not None))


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
    command: Annotated[
        str | None,
        typer.Option(
            metavar="FORWARD,LEFT,TURN", help="For a recorded walk, in m/s and rad/s, as in 0.3,0,0.5."
        ),
    ] = None,
    settings: GaitSettings = None,
    robot: OtherRobot = None,
    family: OwnFamily = None,
    force: Annotated[bool, typer.Option("--force", help="Write it even if it falls.")] = False,
) -> None:
    """Write a gait as a controller in Python, C or ROS 2, or as a recorded walk. It is tried first."""
    from gait_opt import load_gait

    chosen = load_gait(chosen_gait(gait), family=family, robot=robot)
    if text := chosen.export(out, format, command=command, settings=settings, force=force, progress=True):
        sys.stdout.buffer.write(text.encode())  # as in a file, whatever the console's code page


def report(
    gaits: Gaits = None,
    out: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="Where to write. [default: a run's report.html, or else NAME.html]"
        ),
    ] = None,
    figures: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Write each plot there instead, as SVG and PDF, with its numbers as CSV."
        ),
    ] = None,
    settings: GaitSettings = None,
    family: OwnFamily = None,
) -> None:
    """Write the report of a run, which need not be finished, of any gait, or of several."""
    from gait_opt.report.page import REPORT, save_report

    gaits = gaits or [chosen_gait(None)]
    if len(gaits) == 1 and (run := gaits[0]).is_dir() and not settings:  # A run need not have a gait yet.
        written = save_report(lambda: _run_report(run, family), out, figures, run / REPORT)
    else:
        written = _opened(gaits, family, None).report(out, figures=figures, settings=settings)
    print(*written, sep="\n")


def _run_report(run: Path, family: str | None) -> "Report":
    from gait_opt.config.user_code import UserCode
    from gait_opt.report.run_report import run_report

    return run_report(run, UserCode.of(family))


def sweep(
    gait: GaitPath,
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME[=LOW:HIGH:COUNT]]...",
            help="A parameter, or a key such as physics.friction. One gives a curve, two give a map, and "
            "none gives each parameter in turn. Without a range: 21 values across its bounds. A sweep has "
            "at most 10,000 points.",
            show_default=False,
        ),
    ] = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="It gets sweep.csv, sweep.svg and sweep.pdf.")
    ] = Path("runs", "sweep"),
    measure: Annotated[str, typer.Option(metavar="NAME", help="What the plot shows.")] = "distance_m",
    command: Command = None,
    simulator: OtherSimulator = None,
    workers: Workers = None,
    settings: GaitSettings = None,
    robot: OtherRobot = None,
    family: OwnFamily = None,
) -> None:
    """Show what a parameter does to a gait, and where the gait falls."""
    from gait_opt import load_gait
    from gait_opt.files import require_listed, writable_folder
    from gait_opt.studies.sweep import FILES, measure_label

    chosen = load_gait(gait, family=family, robot=robot)
    measure_label(chosen.content, measure)  # Both are refused before anything is played.
    require_listed(writable_folder(out), FILES)
    swept = chosen.sweep(
        *names or (), simulator=simulator, command=command, workers=workers, settings=settings, progress=True
    )
    swept.save(out, measure)
    print(f"{swept}\nSaved in {out}: {', '.join(FILES)}")


def cpg(
    out: Annotated[Path, typer.Option(metavar="FILE", help="An .svg, a .pdf or a .png.")] = Path("cpg.svg"),
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="KEY=VALUE", help="As in cpg.weight=1.5 or cpg.model=hopf. Repeatable."
        ),
    ] = None,
) -> None:
    """Draw the pattern generator: its network, its states and its signals, with a rhythm or with none."""
    from gait_opt import plot_cpg

    plot_cpg(out, settings=settings)
    print(out)
