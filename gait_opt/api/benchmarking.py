"""`benchmark`: optimizers on a CEC suite, from their options to their tables."""

from numbers import Real
from pathlib import Path

from gait_opt import cec
from gait_opt.api.options import count_of
from gait_opt.api.study import MOST_RUNS, Names, Study, as_list_text, process_count, study_in
from gait_opt.cec import paper
from gait_opt.errors import InputError
from gait_opt.files import expand_home
from gait_opt.optimizers.minimize import default_population
from gait_opt.optimizers.optimizer import SMALLEST_POPULATION, whole_number
from gait_opt.studies import ablations
from gait_opt.studies.benchmark import Benchmark, run_benchmark
from gait_opt.studies.benchmark_summary import SUCCESS_ERROR, ZERO
from gait_opt.studies.benchmark_tables import run_row, write_results
from gait_opt.studies.variants import read_variants, split_list

_LARGEST_POPULATION = 10_000


def benchmark(
    suite: str,
    *,
    functions: Names | None = None,
    dim: int | None = None,
    algorithms: Names | None = None,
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

    Args:
        suite: `cec2006`, `cec2010` or `cec2017`.
        functions: Such as `["g06", "g11"]`, or `"all"`. Without it: the paper's.
        dim: Variables. Without it: 10 for `cec2010`, and 50 for `cec2017`.
        algorithms: Each may carry options, as in `["corco:ci=0.5", "frofi"]`. Without it: `corco`.
        table: The paper's ablations on `cec2010`: `X`, `S-1` to `S-7`, or `all`. It chooses the algorithms.
        runs: Of each algorithm on each function, with seeds that count up.
        seed: The first run's.
        evaluations: The budget of a run. Without it: the paper's.
        population: Without it: the paper's, or one that suits `evaluations`.
        stop_at_error: End a `cec2006` run once it is this near the optimum.
        stop_at_zero: End a run of the other suites below 1e-8, where the paper's mean is 0.
        out: The study's folder, whose finished runs are kept. Without it: one in `runs`, named for the suite.
        workers: Runs at once on this machine. Without it: one a core.
        scheduler: The address of a Dask cluster that does the runs, as `tcp://HOST:8786`.
        progress: Show progress on standard error.
    """
    names, suite = cec.names(str(suite)), suite.lower()
    if functions is None:
        names = paper.functions(suite)
    elif (listed := as_list_text("functions", functions).lower()) != "all":
        names = split_list(listed, "--functions")
    if table is not None:
        if suite != "cec2010" or algorithms is not None:
            raise InputError("--table is for cec2010, and chooses the algorithms itself")
        algorithms = ablations.algorithms(split_list(as_list_text("table", table).upper(), "--table"))
    if dim is None:
        dim = {"cec2010": 10 if table is None else 30, "cec2017": 50}.get(suite)
    stop = _stopping_error(suite, stop_at_error, stop_at_zero)
    variants = read_variants(as_list_text("algorithms", "corco" if algorithms is None else algorithms))
    problems = [cec.load(suite, name, dim) for name in names]
    dim = None if suite == "cec2006" else dim
    first, workers = whole_number("seed", seed, 0), process_count(workers)
    seeds = range(first, first + count_of("runs", runs, 1, MOST_RUNS))
    plan = Benchmark(
        suite, dim, problems, variants, seeds, _budget(suite, dim, evaluations, population), stop
    )

    folder = expand_home(out or Path("runs", f"{suite}-{dim}d" if dim else suite))
    with study_in(folder, "runs/*-seed*.json", progress) as report:
        done = run_benchmark(plan, folder, report, workers=workers, scheduler=scheduler)
        summary = write_results(plan, done, folder)
    return Study(folder, summary, [run_row(run) for run in done])


def _stopping_error(suite: str, error: object, at_zero: bool) -> float | None:
    """How near its goal a run may end. None lets every run spend its budget."""
    if at_zero and suite == "cec2006":
        raise InputError("--stop-at-zero is for cec2010 and cec2017; cec2006 has --stop-at-error")
    if error is None:
        return ZERO if at_zero else None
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
    population = count_of("--population", population, SMALLEST_POPULATION, _LARGEST_POPULATION)
    return paper.Budget(whole_number("--evaluations", evaluations, population), population)
