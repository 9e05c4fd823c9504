"""`gait-opt compare`."""

from pathlib import Path
from typing import Annotated

import typer

from gait_opt.cli.options import RobotFile, Settings
from gait_opt.cli.studying import Processes, Runs, Scheduler, study_in
from gait_opt.errors import GaitOptError, InputError


def compare(
    config: Annotated[
        str, typer.Argument(help="A config file, or a shipped one, such as paper.")
    ] = "default",
    algorithms: Annotated[
        str, typer.Option(metavar="A,B", help="Any of those that optimize takes.")
    ] = "corco,frofi,defr,cma-es",
    robot: RobotFile = None,
    runs: Runs = 5,
    seed: Annotated[int | None, typer.Option(metavar="N", help="The first run's seed.")] = None,
    population: Annotated[int | None, typer.Option(metavar="N", help="Gaits in a generation.")] = None,
    generations: Annotated[int | None, typer.Option(metavar="N", help="Generations in a run.")] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Runs found there are kept. [default: runs/compare-CONFIG]"),
    ] = None,
    workers: Processes = None,
    scheduler: Scheduler = None,
    settings: Settings = None,
) -> None:
    """Compare optimizers on the gait search, over many runs at equal budgets.

    Each algorithm works alone, with no finishing stage, unless --set gives search.finish_share.
    """
    from gait_opt.api.options import requested_config
    from gait_opt.config.loading import setting_key
    from gait_opt.optimizers.algorithms import require_known
    from gait_opt.studies.comparison import config_to_go_on_with, run_comparison
    from gait_opt.studies.comparison_results import write_results
    from gait_opt.studies.variants import split_list

    names = split_list(algorithms, "--algorithms")
    for name in names:
        require_known(name)
    if ("search", "algorithm") in map(setting_key, settings or ()):
        raise InputError("compare takes its algorithms from --algorithms, not from --set")
    changes = ["search.finish_share=0", *(settings or ())]
    folder = out or Path("runs", f"compare-{Path(config).stem}")
    options = {"robot": robot, "seed": seed, "population": population, "generations": generations}
    chosen = config_to_go_on_with(
        folder,
        lambda file_format: requested_config(config, None, changes, file_format=file_format, **options),
    )
    if chosen.simulator == "webots":
        workers = workers or (None if scheduler else 1)  # A Webots takes much memory.

    with study_in(folder, "*-seed*/config.yaml") as on_progress:
        done = run_comparison(chosen, names, runs, folder, on_progress, workers=workers, scheduler=scheduler)
        summary = write_results(chosen, done, folder)
    print(f"{summary}\nSaved in {folder}: report.html, summary.md, runs.csv and convergence.csv")
    if not any(run.winner for run in done):
        raise GaitOptError("no run found an upright, feasible gait; try more --generations")
