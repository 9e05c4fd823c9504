"""The commands that make many runs: `front`, `compare` and `benchmark`."""

from pathlib import Path
from typing import Annotated

import typer

from gait_opt.cli.arguments import OwnFamily, Population, Processes, RobotFile, Scheduler, Settings, Workers
from gait_opt.errors import GaitOptError, InputError

_RUNS = 25  # of a benchmark, as in the paper


def front(
    context: typer.Context,
    config: Annotated[
        str | None,
        typer.Argument(
            help="A config file, or a shipped one's name. [default: the one that suits the robot]",
            show_default=False,
        ),
    ] = None,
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
    family: OwnFamily = None,
) -> None:
    """Find the cheapest gait at each of several speeds."""
    import gait_opt

    print(gait_opt.front(**context.params, progress=True))


def compare(
    context: typer.Context,
    config: Annotated[
        str | None,
        typer.Argument(
            help="A config file, or a shipped one, such as paper. [default: default; with --table, paper]",
            show_default=False,
        ),
    ] = None,
    algorithms: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            help="Each may carry options, as in corco:ci=0.5. FILE.py:NAME is a class of your own with "
            "ask and tell. [default: corco,frofi,defr,cma-es]",
        ),
    ] = None,
    table: Annotated[
        str | None,
        typer.Option(
            metavar="XII",
            help="The paper's experiment, beside its figures: corco-released, frofi and defr, in 25 runs of "
            "200 generations of 20 gaits. Other options override those.",
        ),
    ] = None,
    robot: RobotFile = None,
    runs: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=1, max=10_000, help="Runs of each, with seeds that count up. [default: 5]"
        ),
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="The first run's seed.")] = None,
    population: Population = None,
    generations: Annotated[int | None, typer.Option(metavar="N", help="Generations in a run.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Runs found there are kept. [default: runs/compare-CONFIG[-xii]]"),
    ] = None,
    workers: Processes = None,
    scheduler: Scheduler = None,
    settings: Settings = None,
    family: OwnFamily = None,
) -> None:
    """Compare optimizers on the gait search, over many runs at equal budgets.

    Each algorithm works alone, with no finishing stage, unless --set gives search.finish_share.
    """
    from gait_opt.api import studies

    study = studies.compare(**context.params, progress=True)
    files = "report.html, summary.md, runs.csv, and each plot as SVG, PDF and CSV"
    print(f"{study}\nSaved in {study.folder}: {files}")
    if not any(run["found_gait"] for run in study.runs):
        raise GaitOptError("no run found an upright, feasible gait; try more --generations")


def benchmark(
    context: typer.Context,
    suite: Annotated[
        str,
        typer.Argument(
            help="cec2006, cec2010 or cec2017; or figures, to draw the paper's 2 to 10.", show_default=False
        ),
    ],
    functions: Annotated[
        str | None, typer.Option(metavar="A,B", help="Such as g06,g11, or 'all'. [default: the paper's]")
    ] = None,
    dim: Annotated[
        int | None, typer.Option(metavar="D", help="Variables. [default: 10 for cec2010, 50 for cec2017]")
    ] = None,
    algorithms: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            help="Each may carry options, as in corco:ci=0.5. FILE.py:NAME is a class of your own with "
            "ask and tell. [default: corco]",
        ),
    ] = None,
    table: Annotated[
        str | None,
        typer.Option(metavar="A,B", help="The paper's ablations on cec2010: X, S-1 to S-7, or 'all'."),
    ] = None,
    runs: Annotated[
        int, typer.Option(metavar="N", min=1, max=10_000, help="Runs of each, with seeds that count up.")
    ] = _RUNS,
    seed: Annotated[int, typer.Option(metavar="N", min=0, help="The first run's seed.")] = 1,
    evaluations: Annotated[
        int | None, typer.Option(metavar="N", min=4, help="The budget of a run. [default: the paper's]")
    ] = None,
    population: Annotated[
        int | None,
        typer.Option(metavar="N", min=4, help="[default: the paper's, or one that suits --evaluations]"),
    ] = None,
    stop_at_error: Annotated[
        float | None, typer.Option(metavar="E", help="End a cec2006 run once it is this near the optimum.")
    ] = None,
    stop_at_zero: Annotated[
        bool, typer.Option("--stop-at-zero", help="End a run below 1e-8 where the paper's mean is 0.")
    ] = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Runs found there are kept. [default: runs/SUITE-DIM]")
    ] = None,
    workers: Processes = None,
    scheduler: Scheduler = None,
) -> None:
    """Test optimizers on a CEC suite, beside the paper's figures."""
    if suite.lower() == "figures":
        others = context.params.keys() - {"suite", "seed", "evaluations", "out", "runs"}
        if runs != _RUNS or any(context.params[name] for name in others):
            raise InputError("benchmark figures takes only --seed, --evaluations and --out")
        from gait_opt.studies.paper_figures import write_figures

        for line in write_figures(out or Path("runs", "figures"), seed, evaluations):
            print(line, flush=True)
        return

    from gait_opt.api import studies

    study = studies.benchmark(**context.params, progress=True)
    print(f"{study}\nSaved in {study.folder}: summary.md, summary.csv, runs.csv and convergence.csv")
