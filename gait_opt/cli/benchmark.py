"""`gait-opt benchmark`."""

from pathlib import Path
from typing import Annotated

import typer

from gait_opt.cli.studying import Processes, Scheduler
from gait_opt.errors import InputError


def benchmark(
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
        typer.Option(metavar="A,B", help="Each may carry options: corco:ci=0.5,frofi. [default: corco]"),
    ] = None,
    table: Annotated[
        str | None,
        typer.Option(metavar="A,B", help="The paper's ablations on cec2010: X, S-1 to S-7, or 'all'."),
    ] = None,
    runs: Annotated[
        int, typer.Option(metavar="N", min=1, max=10_000, help="Runs of each, with seeds that count up.")
    ] = 25,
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
        if any(
            [functions, dim, algorithms, table, population, stop_at_error, stop_at_zero, workers, scheduler]
        ):
            raise InputError("benchmark figures takes only --seed, --evaluations and --out")
        from gait_opt.studies.paper_figures import write_figures

        for line in write_figures(out or Path("runs", "figures"), seed, evaluations):
            print(line, flush=True)
        return

    from gait_opt.api import benchmarking

    study = benchmarking.benchmark(
        suite,
        functions=functions,
        dim=dim,
        algorithms=algorithms,
        table=table,
        runs=runs,
        seed=seed,
        evaluations=evaluations,
        population=population,
        stop_at_error=stop_at_error,
        stop_at_zero=stop_at_zero,
        out=out,
        workers=workers,
        scheduler=scheduler,
        progress=True,
    )
    print(f"{study}\nSaved in {study.folder}: summary.md, summary.csv, runs.csv and convergence.csv")
