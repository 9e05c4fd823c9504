"""`compare` and `benchmark`: many runs of several optimizers, from their options to their tables."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any

from gait_opt import cec
from gait_opt.api.options import config_for_robot, require_measures, require_same, with_options
from gait_opt.cec import paper
from gait_opt.config.loading import change_config, load_config, typed_keys
from gait_opt.config.settings import Settings, keys_of, parse_settings
from gait_opt.config.user_code import UserCode
from gait_opt.errors import GaitOptError, InputError
from gait_opt.evaluation.setup import resolve
from gait_opt.files import DIGESTS, expand_home, keep_if_edited, require_listed
from gait_opt.gaits.family import Family
from gait_opt.measures.walk import OwnMeasures
from gait_opt.optimizers.minimize import default_population
from gait_opt.optimizers.optimizer import SMALLEST_POPULATION, whole_number
from gait_opt.own_code import OwnCodeError
from gait_opt.progress import Progress
from gait_opt.search.run_folder import CONFIG, RunFolder
from gait_opt.simulators.simulator import SIMULATORS
from gait_opt.studies.benchmark import Benchmark, run_benchmark
from gait_opt.studies.comparison import XII_ALGORITHMS, XII_RUNS, XII_SETTINGS, run_comparison, under_way
from gait_opt.studies.variants import ablations, read_variants, split_list

Names = str | Sequence[str]
"""A list of names, or one text with commas between them."""
Algorithms = str | Sequence[str | type]
"""Algorithms are given as `Names` are, but a list may also hold classes of your own."""

MOST_RUNS = 10_000


@dataclass(frozen=True)
class Study:
    """What `compare` or `benchmark` found. `print(study)` shows its tables."""

    folder: Path
    """The study's folder holds every run, the CSV files and summary.md."""
    summary: str = field(repr=False)
    """The summary has the tables as Markdown."""
    runs: list[dict[str, Any]] = field(repr=False)
    """Each run is a row of runs.csv. `pandas.DataFrame(study.runs)` makes a table."""

    def __str__(self) -> str:
        return self.summary


def _with_commas(argument: str, names: Names) -> str:
    """Return `names` with commas between them, as the command line takes them."""
    if isinstance(names, str):
        return names
    if not (isinstance(names, Sequence) and all(isinstance(name, str) for name in names)):
        raise InputError(f"{argument} must be a list of names, not {names!r:.60}")
    return ",".join(names)


def _process_count(workers: int | None) -> int | None:
    """Return `workers`, which must be None or at least 1."""
    return None if workers is None else whole_number("workers", workers, 1)


@contextmanager
def study_in(
    folder: Path, own_runs: str, progress: bool, results: Sequence[str] = (), begun: Callable[[], str] = str
) -> Iterator[Callable[[int, int], None]]:
    """Hold `folder` for one study. Gives the function to call with (runs done, runs in all).

    `own_runs` is a pattern for the runs that this kind of study saves. Without any, files there are not ours.
    `results` names the files that it will write at its end, which are checked now.
    With `progress`, the count is shown on standard error, and what `begun` tells of the unfinished runs.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise GaitOptError(f"cannot make the folder {folder}: {error.strerror}") from error
    if any(path.is_file() for path in folder.glob("[!.]*")) and not any(folder.glob(own_runs)):
        raise InputError(f"{folder} holds files that this command did not write; give --out a new folder")
    for name in () if (folder / DIGESTS).exists() else results:  # Before format 4, a study listed none.
        keep_if_edited(folder / name, lambda _content: False)
        (folder / name).unlink(missing_ok=True)
    require_listed(folder, results)
    with RunFolder(folder).locked(), closing(Progress(progress)) as shown:
        try:
            yield shown.count(f"runs done in {folder}", begun)
        except KeyboardInterrupt:
            shown.say(f"Interrupted. The same command goes on from what is saved in {folder}.")
            raise
        except OwnCodeError as error:
            kept = f"What was saved in {folder} is whole. Once it is mended, only its own runs are done again"
            raise OwnCodeError(f"{error}\n{kept}") from error.__cause__


_ALGORITHMS, _RUNS = "corco,frofi,defr,cma-es", 5
_OF_EACH_RUN = {("seed",), ("search", "algorithm")}


def compare(
    config: str | Path | None = None,
    *,
    algorithms: Algorithms | None = None,
    table: str | None = None,
    family: Family | str | None = None,
    measures: OwnMeasures | None = None,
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

    Each algorithm works alone, with no finishing stage, unless `settings` give `search.finish_share`. The
    other arguments are as for `optimize`.

    Args:
        config: A config file, or a shipped one's name. Without it: `default`, or with `table`, `paper`.
        algorithms: Each may carry options, as in `["corco", "corco:ci=0.5"]`, or be your own class with `ask`
            and `tell`, or its `FILE.py:NAME`. Without it: `corco`, `frofi`, `defr` and `cma-es`.
        table: `"XII"` is the paper's experiment: `corco-released`, `frofi` and `defr`, in 25 runs of 200
            generations of 20 gaits, with the paper's figures beside ours. Other arguments override those.
        runs: The number of runs of each algorithm, with seeds that count up. Without it: 5.
        seed: The first run's seed. Without it: the config's.
        out: The study's folder, whose finished runs are kept. Without it: `runs/compare-CONFIG`, or with
            `table`, `runs/compare-CONFIG-xii`.
        workers: Runs at once on this machine. Without it: one a core, or one Webots.
        scheduler: The address of a Dask cluster that does the runs, as `tcp://HOST:8786`.
    """
    if table is not None and str(table).upper() != "XII":
        raise InputError(f"unknown table {table!r}; compare has XII, and benchmark has the paper's others")
    code = UserCode.of(family, measures)
    changes = with_options(
        settings, code, robot=robot, seed=seed, population=population, generations=generations
    )
    if ("search", "algorithm") in keys_of(changes.data):
        raise InputError("compare takes its algorithms from --algorithms, not from --set")
    if algorithms is None:
        algorithms = XII_ALGORITHMS if table else _ALGORITHMS
    variants = read_variants(algorithms)
    if runs is None:
        runs = XII_RUNS if table else _RUNS
    runs = whole_number("runs", runs, 1, MOST_RUNS)
    config, changes = config_for_robot(config or ("paper" if table else None), changes, progress)
    words = ["compare", Path(config).stem, code.family.name if code.family else "", "xii" if table else ""]
    folder = expand_home(out or Path("runs", "-".join(filter(None, words))))
    changes = parse_settings({"search.finish_share": 0}, XII_SETTINGS if table else None, changes)
    require_measures(resolve(chosen := load_config(config, changes, code)))
    if first := next(folder.glob(f"*{code.version}-seed*/{CONFIG}"), None):
        stored, typed = RunFolder(first.parent, code).config(), typed_keys(config, changes) - _OF_EACH_RUN
        require_same(stored, chosen, typed, folder)
        own = {"seed": chosen.seed, "search.algorithm": chosen.search.algorithm}
        if ("search", "generations") in typed:
            own["search.generations"] = chosen.search.generations
        search = stored.search.model_copy(update={"options": chosen.search.options})
        chosen = change_config(stored.model_copy(update={"search": search}), own)
    workers = _process_count(workers)
    if SIMULATORS[chosen.simulator].has_window:
        workers = workers or (None if scheduler else 1)  # A Webots takes much memory.

    from gait_opt.studies import comparison_results  # SciPy's statistics and Matplotlib are slow to load.

    begun = partial(under_way, folder, chosen.search.generations, time.time())
    with study_in(folder, "*-seed*/config.yaml", progress, comparison_results.FILES, begun) as report:
        done = run_comparison(chosen, variants, runs, folder, report, workers=workers, scheduler=scheduler)
        summary = comparison_results.write_results(chosen, done, folder, beside_paper=bool(table))
    return Study(folder, summary, [comparison_results.run_row(run) for run in done])


_LARGEST_POPULATION = 10_000


def benchmark(
    suite: str,
    *,
    functions: Names | None = None,
    dim: int | None = None,
    algorithms: Algorithms | None = None,
    table: Names | None = None,
    runs: int = paper.RUNS,
    seed: int = 1,
    evaluations: int | None = None,
    population: int | None = None,
    stop_at_error: float | None = None,
    stop_at_zero: bool = False,
    out: str | Path | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Study:
    """Test optimizers on a CEC suite, and write their figures beside the paper's.

    `workers`, `scheduler` and `progress` are as for `compare`.

    Args:
        suite: `cec2006`, `cec2010` or `cec2017`.
        functions: Such as `["g06", "g11"]`, or `"all"`. Without it: the paper's.
        dim: Variables. Without it: 10 for `cec2010`, and 50 for `cec2017`.
        algorithms: They are given as for `compare`. Without it: `corco`.
        table: The paper's ablations on `cec2010`: `X`, `S-1` to `S-7`, or `all`. It chooses the algorithms.
        runs: The number of runs of each algorithm on each function, with seeds that count up.
        seed: The first run's seed.
        evaluations: The budget of a run. Without it: the paper's.
        population: Without it: the paper's, or one that suits `evaluations`.
        stop_at_error: End a `cec2006` run once it is this near the optimum.
        stop_at_zero: End a run of the other suites below 1e-8, where the paper's mean is 0.
        out: The study's folder, whose finished runs are kept. Without it: one in `runs`, named for the suite.
    """
    names, suite = cec.names(str(suite)), suite.lower()
    if functions is None:
        names = paper.functions(suite)
    elif (listed := _with_commas("functions", functions).lower()) != "all":
        names = split_list(listed, "--functions")
    if table is not None:
        if suite != "cec2010" or algorithms is not None:
            raise InputError("--table is for cec2010, and chooses the algorithms itself")
        algorithms = ablations(split_list(_with_commas("table", table).upper(), "--table"))
    if dim is None:
        dim = {"cec2010": 10 if table is None else 30, "cec2017": 50}.get(suite)
    stop = _stopping_error(suite, stop_at_error, stop_at_zero)
    variants = read_variants("corco" if algorithms is None else algorithms)
    problems = [cec.load(suite, name, dim) for name in names]
    dim = None if suite == "cec2006" else dim
    first, workers = whole_number("seed", seed, 0), _process_count(workers)
    seeds = range(first, first + whole_number("runs", runs, 1, MOST_RUNS))
    budget = _budget(suite, dim, evaluations, population)
    plan = Benchmark(suite, dim, problems, variants, seeds, budget, stop)

    from gait_opt.studies import benchmark_tables

    folder = expand_home(out or Path("runs", f"{suite}-{dim}d" if dim else suite))
    with study_in(folder, "runs/*-seed*.json", progress, benchmark_tables.FILES) as report:
        done = run_benchmark(plan, folder, report, workers=workers, scheduler=scheduler)
        summary = benchmark_tables.write_results(plan, done, folder)
    return Study(folder, summary, [benchmark_tables.run_row(run) for run in done])


def _stopping_error(suite: str, error: object, at_zero: bool) -> float | None:
    """How near its goal a run may end. None lets every run spend its budget."""
    if at_zero and suite == "cec2006":
        raise InputError("--stop-at-zero is for cec2010 and cec2017; cec2006 has --stop-at-error")
    if error is None and not at_zero:
        return None
    from gait_opt.studies.benchmark_tables import SUCCESS_ERROR, ZERO

    if error is None:
        return ZERO
    if not (suite == "cec2006" and isinstance(error, Real) and 0 < float(error) <= SUCCESS_ERROR):
        raise InputError(f"--stop-at-error is for cec2006, and must be above 0 and at most {SUCCESS_ERROR:g}")
    return float(error)


def _budget(suite: str, dim: int | None, evaluations: int | None, population: int | None) -> paper.Budget:
    papers = paper.budget(suite, dim)
    if evaluations is None:
        evaluations = papers.max_evaluations
    if population is None:
        usual = evaluations == papers.max_evaluations
        population = papers.population if usual else default_population(evaluations)
    population = whole_number("--population", population, SMALLEST_POPULATION, _LARGEST_POPULATION)
    return paper.Budget(whole_number("--evaluations", evaluations, population), population)
