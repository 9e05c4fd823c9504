"""`compare`: gait searches by several optimizers, from their options to their tables and plots."""

from pathlib import Path

from gait_opt.api.options import Settings, as_texts, count_of, requested_config
from gait_opt.api.study import MOST_RUNS, Names, Study, as_list_text, process_count, study_in
from gait_opt.config.loading import setting_key
from gait_opt.errors import InputError
from gait_opt.files import expand_home
from gait_opt.studies import table_xii
from gait_opt.studies.comparison import config_to_go_on_with, run_comparison
from gait_opt.studies.comparison_results import run_row, write_results
from gait_opt.studies.variants import read_variants

_ALGORITHMS, _RUNS = "corco,frofi,defr,cma-es", 5


def compare(
    config: str | Path | None = None,
    *,
    algorithms: Names | None = None,
    table: str | None = None,
    robot: str | Path | None = None,
    runs: int | None = None,
    seed: int | None = None,
    population: int | None = None,
    generations: int | None = None,
    out: str | Path | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    settings: Settings = None,
    progress: bool = False,
) -> Study:
    """Compare optimizers on the gait search, over many runs at equal budgets, and write a report.

    Each algorithm works alone, with no finishing stage, unless `settings` give `search.finish_share`.

    Args:
        config: A config file, or a shipped one's name. Without it: `default`, or with `table`, `paper`.
        algorithms: Each may carry options, as in `["corco", "corco:ci=0.5"]`. Without it: `corco`, `frofi`,
            `defr` and `cma-es`.
        table: `"XII"` is the paper's experiment: `corco-released`, `frofi` and `defr`, in 25 runs of 200
            generations of 20 gaits, with the paper's figures beside ours. Other arguments override those.
        robot: A URDF, an MJCF, or the YAML that `gait-opt robot --out` wrote. Without it: the config's.
        runs: Of each algorithm, with seeds that count up. Without it: 5.
        seed: The first run's. This and the next two override the config.
        population: Gaits in a generation.
        generations: Generations in a run.
        out: The study's folder, whose finished runs are kept. Without it: `runs/compare-CONFIG`, or with
            `table`, `runs/compare-CONFIG-xii`.
        workers: Runs at once on this machine. Without it: one a core, or one Webots.
        scheduler: The address of a Dask cluster that does the runs, as `tcp://HOST:8786`.
        settings: Config keys to change, as in `{"physics.friction": 0.8}`.
        progress: Show progress on standard error.
    """
    if table is not None and str(table).upper() != "XII":
        raise InputError(f"unknown table {table!r}; compare has XII, and benchmark has the paper's others")
    changes = as_texts(settings)
    if ("search", "algorithm") in map(setting_key, changes):
        raise InputError("compare takes its algorithms from --algorithms, not from --set")
    if algorithms is None:
        algorithms = table_xii.ALGORITHMS if table else _ALGORITHMS
    variants = read_variants(as_list_text("algorithms", algorithms))
    runs = count_of("runs", (table_xii.RUNS if table else _RUNS) if runs is None else runs, 1, MOST_RUNS)
    config = config or ("paper" if table else "default")
    folder = expand_home(out or Path("runs", f"compare-{Path(config).stem}{'-xii' if table else ''}"))
    changes = ["search.finish_share=0", *(table_xii.SETTINGS if table else ()), *changes]
    options = {"robot": robot, "seed": seed, "population": population, "generations": generations}
    chosen = config_to_go_on_with(
        folder,
        lambda file_format: requested_config(config, None, changes, file_format=file_format, **options),
    )
    workers = process_count(workers)
    if chosen.simulator == "webots":
        workers = workers or (None if scheduler else 1)  # A Webots takes much memory.

    with study_in(folder, "*-seed*/config.yaml", progress) as report:
        done = run_comparison(chosen, variants, runs, folder, report, workers=workers, scheduler=scheduler)
        summary = write_results(chosen, done, folder, beside_paper=bool(table))
    return Study(folder, summary, [run_row(run) for run in done])
