"""`gait-opt compare`."""

from pathlib import Path
from typing import Annotated

import typer

from gait_opt.cli.options import RobotFile, Settings
from gait_opt.cli.studying import Processes, Scheduler
from gait_opt.errors import GaitOptError


def compare(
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
            metavar="A,B", help="Each may carry options: corco:ci=0.5. [default: corco,frofi,defr,cma-es]"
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
    population: Annotated[int | None, typer.Option(metavar="N", help="Gaits in a generation.")] = None,
    generations: Annotated[int | None, typer.Option(metavar="N", help="Generations in a run.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Runs found there are kept. [default: runs/compare-CONFIG[-xii]]"),
    ] = None,
    workers: Processes = None,
    scheduler: Scheduler = None,
    settings: Settings = None,
) -> None:
    """Compare optimizers on the gait search, over many runs at equal budgets.

    Each algorithm works alone, with no finishing stage, unless --set gives search.finish_share.
    """
    from gait_opt.api import comparing

    study = comparing.compare(
        config,
        algorithms=algorithms,
        table=table,
        robot=robot,
        runs=runs,
        seed=seed,
        population=population,
        generations=generations,
        out=out,
        workers=workers,
        scheduler=scheduler,
        settings=settings,
        progress=True,
    )
    files = "report.html, summary.md, figure-13.svg, runs.csv and convergence.csv"
    print(f"{study}\nSaved in {study.folder}: {files}")
    if not any(run["found_gait"] for run in study.runs):
        raise GaitOptError("no run found an upright, feasible gait; try more --generations")
