"""Runs of algorithms on a CEC suite, each saved in a file of its own so that a benchmark can be resumed."""

import math
import warnings
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict

from gait_opt.cec import paper
from gait_opt.errors import InputError
from gait_opt.files import write_atomically
from gait_opt.optimizers.minimize import BestSoFar, ShortBudgetWarning, minimize
from gait_opt.optimizers.problem import Problem
from gait_opt.studies.scheduling import run_jobs
from gait_opt.studies.variants import Variant

REVISION = 4
"""The revision counts the releases that changed what an algorithm does."""

# Percentages of the budget. They include those at which the three suites' reports ask for values.
_CHECKPOINTS = (1, 2, 5, *range(10, 101, 10))


class Conditions(BaseModel):
    """All that decides the outcome of one run."""

    model_config = ConfigDict(frozen=True)

    suite: str
    function: str
    dim: int
    algorithm: str
    seed: int
    max_evaluations: int
    population: int
    stop_at_error: float | None


class BestAtCheckpoint(BaseModel):
    """A run's best point within its first `checkpoint` evaluations. None stands for an undefined value."""

    checkpoint: int
    evaluations: int
    """The evaluations that were spent by then. Whole generations count, and a run may end at its goal."""
    objective: float | None
    violation: float | None


class Run(Conditions):
    """The best point of one run. None stands for a value that is undefined."""

    format: Literal[1]
    revision: int = 1
    """The `REVISION` of the algorithms that made this run."""
    evaluations: int
    objective: float | None
    violation: float | None
    ci: float | None
    dv: float | None
    x: list[float]
    progress: list[BestAtCheckpoint] = []
    """The best point at each checkpoint. A run from before revision 3 has none."""
    author: str | None = None
    """The algorithm that made `x`, which in the hybrid need not be CORCO. Older runs do not record it."""


@dataclass(frozen=True)
class Benchmark:
    """Every variant on every problem, once for each seed. `dim` is None for CEC2006."""

    suite: str
    dim: int | None
    problems: list[Problem]
    variants: list[Variant]
    seeds: range
    budget: paper.Budget
    stop_at_error: float | None = None
    """A run may end once it is feasible and this near the known optimum, or near the paper's mean of 0."""

    def target(self, problem: Problem) -> float | None:
        """The objective value below which a feasible run on `problem` ends."""
        printed = paper.figures(self.suite, self.dim, problem.name, "corco")
        optimum = 0.0 if printed and printed.mean == 0 else problem.optimum
        return None if optimum is None or self.stop_at_error is None else optimum + self.stop_at_error


def run_benchmark(
    benchmark: Benchmark,
    folder: Path,
    on_progress: Callable[[int, int], None],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
) -> list[Run]:
    """Do the runs that `folder` lacks, and return them all. `on_progress` gets (runs done, runs in all)."""
    planned = {
        folder / "runs" / f"{problem.name}-{variant.slug}-seed{seed}.json": (
            problem,
            variant,
            benchmark.target(problem),
            Conditions(
                suite=benchmark.suite,
                function=problem.name,
                dim=problem.dim,
                algorithm=variant.label,
                seed=seed,
                max_evaluations=benchmark.budget.max_evaluations,
                population=benchmark.budget.population,
                stop_at_error=benchmark.stop_at_error,
            ),
        )
        for seed in benchmark.seeds
        for problem in benchmark.problems
        for variant in benchmark.variants
    }
    runs = {path: _read_run(path, conditions) for path, (*_, conditions) in planned.items() if path.exists()}

    def save(path: Path, run: Run) -> None:
        write_atomically(path, run.model_dump_json() + "\n")
        runs[path] = run
        on_progress(len(runs), len(planned))

    on_progress(len(runs), len(planned))
    missing = {path: partial(_solve, *plan) for path, plan in planned.items() if path not in runs}
    run_jobs(missing, save, workers=workers, scheduler=scheduler)
    return [runs[path] for path in planned]


def _solve(problem: Problem, variant: Variant, target: float | None, conditions: Conditions) -> Run:
    # The table shows what a short budget does, which serves better than a warning from every worker.
    warnings.simplefilter("ignore", ShortBudgetWarning)
    result = minimize(
        problem,
        variant.algorithm,
        max_evaluations=conditions.max_evaluations,
        population=conditions.population,
        seed=conditions.seed,
        callback=None if target is None else lambda so_far: so_far.feasible and so_far.fun < target,
        **variant.options,
    )
    return Run(
        format=1,
        revision=REVISION,
        **conditions.model_dump(),
        evaluations=result.nfev,
        objective=_defined(result.fun),
        violation=_defined(result.violation),
        ci=_defined(result.ci),
        dv=_defined(result.dv),
        x=result.x.tolist(),
        author=result.author,
        progress=_progress(result.history, conditions.max_evaluations),
    )


def _progress(history: list[BestSoFar], budget: int) -> list[BestAtCheckpoint]:
    """Give the best point at each checkpoint by which a generation has ended."""
    progress = []
    for checkpoint in sorted({budget * percent // 100 for percent in _CHECKPOINTS}):
        if generations := bisect_right(history, checkpoint, key=lambda step: step.nfev):
            spent, objective, violation = history[generations - 1]
            values = {"objective": _defined(objective), "violation": _defined(violation)}
            progress.append(BestAtCheckpoint(checkpoint=checkpoint, evaluations=spent, **values))
    return progress


def _defined(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _read_run(path: Path, conditions: Conditions) -> Run:
    try:
        run = Run.model_validate_json(path.read_bytes())
    except (OSError, ValueError) as error:
        raise InputError(
            f"{path} is not a benchmark run of format 1; delete it to have it done again"
        ) from error
    for name, wanted in conditions:
        if (found := getattr(run, name)) != wanted:
            raise InputError(f"{path} was run with {name} {found}, not {wanted}; choose another --out")
    return run
