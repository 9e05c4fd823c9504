"""The figures of one algorithm on one test function, beside the paper's."""

import math
import statistics
from dataclasses import dataclass

from gait_opt.cec import paper
from gait_opt.optimizers.problem import Problem
from gait_opt.studies.benchmark import Benchmark, Run

SUCCESS_ERROR = 1e-4
"""A run succeeds if it is feasible and this near the known optimum (the paper's section III-C)."""
ZERO = 1e-8
"""Objective values are compared to this precision. The paper's tables print no smaller one but 0."""

_IN_THE_PAPER = {"corco": "corco", "corco-released": "corco", "corco-printed": "corco", "frofi": "frofi"}


@dataclass(frozen=True)
class Summary:
    """A row of summary.csv. None is a figure that does not exist."""

    function: str
    algorithm: str
    runs: int
    feasible: int
    successful: int | None
    mean: float | None
    """Over the feasible runs, as is `std`."""
    std: float | None
    median: float | None
    """Over all runs, the infeasible ones last. None where it falls on one of those."""
    ci: float | None
    """The median, as is `evaluations`."""
    evaluations: float
    paper_mean: float | None
    paper_std: float | None
    paper_infeasible: bool
    matches_paper: bool | None
    """Whether the median, rounded as the paper rounds, is at most the paper's mean."""
    mean_matches_paper: bool | None
    """Whether the mean of all the runs, rounded as the paper rounds, is at most the paper's mean."""


def summarise(benchmark: Benchmark, problem: Problem, runs: list[Run]) -> Summary:
    """The figures of `runs`, which are those of one algorithm on `problem`."""
    algorithm = runs[0].algorithm
    values = [run.objective for run in runs if run.violation == 0 and run.objective is not None]
    median = statistics.median(values + [math.inf] * (len(runs) - len(values)))
    whole_mean = statistics.fmean(values) if len(values) == len(runs) else math.inf
    cis = [run.ci for run in runs if run.ci is not None]
    printed = paper.figures(benchmark.suite, benchmark.dim, problem.name, _IN_THE_PAPER.get(algorithm, ""))
    optimum = problem.optimum
    return Summary(
        function=problem.name,
        algorithm=algorithm,
        runs=len(runs),
        feasible=len(values),
        successful=None if optimum is None else sum(value - optimum < SUCCESS_ERROR for value in values),
        mean=statistics.fmean(values) if values else None,
        std=statistics.stdev(values) if len(values) > 1 else None,
        median=median if median < math.inf else None,
        ci=statistics.median(cis) if cis else None,
        evaluations=statistics.median(run.evaluations for run in runs),
        paper_mean=printed.mean if printed else None,
        paper_std=printed.std if printed else None,
        paper_infeasible=printed is not None and printed.mean is None,
        matches_paper=_matches(median, printed) if printed else None,
        mean_matches_paper=_matches(whole_mean, printed) if printed else None,
    )


def as_printed(value: float, digits: int) -> float:
    """`value` as the paper would print it, with so many significant digits."""
    return 0.0 if abs(value) < ZERO else float(f"{value:.{digits}g}")


def _matches(value: float, printed: paper.Figures) -> bool | None:
    return None if printed.mean is None else as_printed(value, printed.digits) <= printed.mean
