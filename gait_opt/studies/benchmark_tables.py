"""A benchmark's results as tables: its figures beside the paper's, and tests between its algorithms."""

import math
import statistics
from collections import Counter, defaultdict
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy.stats import rankdata

from gait_opt.arrays import Floats, significant
from gait_opt.cec import paper
from gait_opt.files import csv_text, write_listed
from gait_opt.optimizers.problem import Problem
from gait_opt.report.summaries import Table, cell
from gait_opt.studies.benchmark import REVISION, Benchmark, BestAtCheckpoint, Run
from gait_opt.studies.significance import (
    FEWEST_FUNCTIONS,
    FEWEST_RUNS,
    LEVEL,
    bonferroni_dunn,
    friedman,
    rank_sum,
    signed_rank,
    t_test,
)
from gait_opt.studies.variants import ABLATION_SETTING, printed_tally

SUCCESS_ERROR = 1e-4
"""A run succeeds if it is feasible and this near the known optimum (the paper's section III-C)."""
ZERO = 1e-8
"""Objective values are compared to this precision. The paper's tables print no smaller one but 0."""
FILES = ("runs.csv", "convergence.csv", "summary.csv", "summary.md")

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
    """The mean and `std` are taken over the feasible runs."""
    std: float | None
    median: float | None
    """The median is over all runs, the infeasible ones last. It is None where it falls on one of those."""
    ci: float | None
    """`ci` and `evaluations` are medians over the runs."""
    evaluations: float
    paper_mean: float | None
    paper_std: float | None
    paper_infeasible: bool
    matches_paper: bool | None
    """Whether the median, rounded as the paper rounds, is at most the paper's mean."""
    mean_matches_paper: bool | None
    """Whether the mean of all the runs, rounded as the paper rounds, is at most the paper's mean."""
    authors: str
    """Which algorithms made the runs' best points, and how many each, as in "sqp 20, corco 5"."""


def summarise(benchmark: Benchmark, problem: Problem, runs: list[Run]) -> Summary:
    """Work out the figures of `runs`, which are those of one algorithm on `problem`."""
    algorithm = runs[0].algorithm
    values = [run.objective for run in runs if run.violation == 0 and run.objective is not None]
    median = statistics.median(values + [math.inf] * (len(runs) - len(values)))
    whole_mean = statistics.fmean(values) if len(values) == len(runs) else math.inf
    cis = [run.ci for run in runs if run.ci is not None]
    printed = paper.figures(benchmark.suite, benchmark.dim, problem.name, _IN_THE_PAPER.get(algorithm, ""))
    optimum, authors = problem.optimum, Counter(run.author for run in runs if run.author)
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
        authors=", ".join(f"{author} {count}" for author, count in authors.most_common()),
    )


def as_printed(value: float, digits: int) -> float:
    """Round `value` as the paper would print it, with so many significant digits."""
    return 0.0 if abs(value) < ZERO else significant(value, digits)


def _matches(value: float, printed: paper.Published) -> bool | None:
    return None if printed.mean is None else as_printed(value, printed.digits) <= printed.mean


def over_all_functions(
    labels: list[str], scores: Floats, verdicts: dict[str, list[str]], whose: str = ""
) -> list[Table]:
    """Set the first algorithm against each other one. Given enough functions, test it and rank them all.

    `scores` is (functions, algorithms), and smaller is better. `verdicts` has for each other algorithm
    whether the first is "better", "alike" or "worse" on each function that was tested. `whose` goes into the
    titles.
    """
    first = labels[0]
    rows = [{"Against": label} | _tally(verdicts[label]) for label in labels[1:]]
    if len(scores) < FEWEST_FUNCTIONS:
        note = f"The signed-rank test and Friedman's ranks need at least {FEWEST_FUNCTIONS} functions."
        return [Table(f"{first} against each other{whose}", rows, note)]
    for row, theirs in zip(rows, scores.T[1:], strict=True):
        differs = theirs != scores[:, 0]  # Two infinite scores are a tie.
        gaps = np.subtract(theirs, scores[:, 0], out=np.zeros(len(scores)), where=differs)
        plus, minus, p = signed_rank(np.nan_to_num(gaps))
        row |= {"R+": f"{plus:g}", "R-": f"{minus:g}", "p": f"{p:.2g}"}

    places, p_friedman = friedman(np.nan_to_num(scores))
    order = [{"Algorithm": labels[i], "Mean rank": f"{places[i]:.2f}"} for i in places.argsort(kind="stable")]
    gap = bonferroni_dunn(*scores.shape)
    apart = ", ".join(
        label for label, place in zip(labels, places, strict=True) if abs(place - places[0]) > gap
    )
    note = "" if p_friedman is None else f"p = {p_friedman:.2g}. "
    note += f"By Bonferroni-Dunn, a rank over {gap:.2f} from that of {first} differs: {apart or 'none does'}."
    return [
        Table(f"Wilcoxon's signed-rank test over all functions{whose}: R+ favours {first}", rows),
        Table(f"Friedman's ranks{whose}: 1 is best", order, note),
    ]


def _tally(verdicts: list[str]) -> dict[str, str]:
    words = ("better", "alike", "worse") if verdicts else ()
    return {word.capitalize(): str(verdicts.count(word)) for word in words}


_DIGITS = 3  # As the paper prints CEC2010 and CEC2017.


def against_rivals(benchmark: Benchmark, ours: list[Summary]) -> list[Table]:
    """Set one algorithm's summaries beside the paper's rivals, if the runs had the paper's evaluations."""
    suite, dim = benchmark.suite, benchmark.dim
    rivals, ours = paper.rivals(suite, dim), [one for one in ours if one.function in paper.functions(suite)]
    if not (rivals and ours) or benchmark.budget.max_evaluations != paper.budget(suite, dim).max_evaluations:
        return []
    label, names = ours[0].algorithm, [f"Paper's {paper.RIVALS[rival]}" for rival in rivals]
    # Table II only counts successes, and prints too few digits to test.
    tested, digits = (True, _DIGITS) if dim else (False, 7)
    rows, means = [], []
    verdicts: dict[str, list[str]] = {name: [] for name in names}
    for one in ours:
        mean = as_printed(one.mean, digits) if one.mean is not None and one.feasible == one.runs else math.inf
        rows.append({"Function": one.function, label: _cell(mean, digits)})
        means.append([mean])
        for name, rival in zip(names, rivals, strict=True):
            printed = paper.figures(suite, dim, one.function, rival)
            theirs = math.inf if printed is None or printed.mean is None else printed.mean
            verdicts[name].append(_verdict_on_rival(mean, one, theirs, (printed and printed.std) or 0.0))
            rows[-1][name] = _cell(theirs, digits) + (f" ({verdicts[name][-1]})" if tested else "")
            means[-1].append(theirs)
    title = f"Means of {label}, beside those printed in the paper"
    if not tested:
        return [Table(title, rows)]
    note = f"In brackets, how {label} compares by the t-test at the level {LEVEL}. "
    note += "Infeasible means that at least one run was."
    whose = ", with the paper's figures"
    return [Table(title, rows, note), *over_all_functions([label, *names], np.array(means), verdicts, whose)]


def _cell(mean: float, digits: int) -> str:
    return "infeasible" if mean == math.inf else f"{mean:.{digits}g}"


def _verdict_on_rival(mean: float, ours: Summary, their_mean: float, their_std: float) -> str:
    if math.inf in (mean, their_mean):
        differs = mean != their_mean
    elif ours.std is None:  # One run.
        return "untested"
    else:
        std = ours.std if ours.std >= ZERO else 0.0
        differs = t_test((mean, std, ours.runs), (their_mean, their_std, paper.RUNS)) < LEVEL
    return "alike" if not differs else "better" if mean < their_mean else "worse"


def write_results(benchmark: Benchmark, runs: list[Run], folder: Path) -> str:
    """Write the `FILES` of a benchmark, and return its summary."""
    grouped: dict[tuple[str, str], list[Run]] = defaultdict(list)
    for run in runs:
        grouped[run.function, run.algorithm].append(run)
    labels = [variant.label for variant in benchmark.variants]
    tables, summaries = [], []
    for label in labels:
        rows = [summarise(benchmark, problem, grouped[problem.name, label]) for problem in benchmark.problems]
        tables.append(_figures(benchmark, label, rows))
        summaries += rows
    tables += against_rivals(benchmark, summaries[: len(benchmark.problems)])
    if len(labels) > 1:
        ranks = [
            _ranks(benchmark.target(p), [grouped[p.name, label] for label in labels])
            for p in benchmark.problems
        ]
        tables += _tests(benchmark, np.array(ranks))

    text = "\n".join([_heading(benchmark, runs), *(table.to_markdown() for table in tables)])
    progress = [row for run in runs for row in _progress_rows(run)]
    as_csv = map(csv_text, (list(map(run_row, runs)), progress, list(map(asdict, summaries))))
    write_listed(folder, dict(zip(FILES, [*as_csv, text], strict=True)))
    return text


def run_row(run: Run) -> dict[str, Any]:
    """Give the run's row of runs.csv."""
    return run.model_dump(exclude={"format", "x", "progress"})


def _progress_rows(run: Run) -> list[dict[str, object]]:
    """Give the run's rows of convergence.csv. One that was saved without its progress has only the last."""
    last = BestAtCheckpoint(checkpoint=run.max_evaluations, **run_row(run))
    which = run.model_dump(include={"function", "algorithm", "seed"})
    return [which | one.model_dump() for one in run.progress or [last]]


def _heading(benchmark: Benchmark, runs: list[Run]) -> str:
    budget, papers = benchmark.budget, paper.budget(benchmark.suite, benchmark.dim)
    text = (
        f"# {benchmark.suite.upper()}{f' at {benchmark.dim}D' if benchmark.dim else ''}\n\n"
        f"Seeds {benchmark.seeds[0]} to {benchmark.seeds[-1]}, {budget.max_evaluations:,} evaluations, "
        f"population {budget.population}."
    )
    if budget != papers:
        text += f" The paper had {papers.max_evaluations:,} and {papers.population}."
    if benchmark.stop_at_error is not None:
        goal = "0, where that is the paper's mean" if benchmark.dim else "the optimum"
        text += f" A run ends within {benchmark.stop_at_error:g} of {goal}."
    if older := sum(run.revision < REVISION for run in runs):
        text += f" {older} of the runs are older, and may be by an earlier corco or cma-es."
        text += " For today's, choose another --out."
    if len(benchmark.variants) > 1 and len(benchmark.seeds) < FEWEST_RUNS:
        text += f" The rank-sum test on each function needs at least {FEWEST_RUNS} runs."
    return text + "\n"


def _figures(benchmark: Benchmark, label: str, summaries: list[Summary]) -> Table:
    is_hybrid = label.split(":")[0] == "corco"
    rows = [
        {
            "Function": one.function,
            "Mean": cell(one.mean, ".7g"),
            "Std": cell(one.std, ".2g"),
            "Median": cell(one.median, ".7g") or "infeasible",
            "Feasible": f"{one.feasible}/{one.runs}",
            "Success": "" if one.successful is None else f"{one.successful}/{one.runs}",
            "Evaluations": "" if benchmark.stop_at_error is None else f"{one.evaluations:,.0f}",
            "CI": cell(one.ci, ".2f"),
            "Best point by": one.authors if is_hybrid else "",
            "Paper mean": "infeasible" if one.paper_infeasible else cell(one.paper_mean, ".8g"),
            "Paper std": cell(one.paper_std, ".2g"),
            # Where the optimum is known, success is the sharper measure.
            "As good": {True: "yes", False: "no", None: ""}[one.mean_matches_paper] if benchmark.dim else "",
        }
        for one in summaries
    ]
    total = sum(one.runs for one in summaries)
    note = f"Feasible in {sum(one.feasible for one in summaries)} of {total} runs."
    if judged := [one for one in summaries if one.successful is not None]:
        successes = sum(one.successful or 0 for one in judged)
        note += f" Successful in {successes} of {sum(one.runs for one in judged)}."
    elif matches := [one.matches_paper for one in summaries if one.matches_paper is not None]:
        means = sum(bool(one.mean_matches_paper) for one in summaries)
        note += f" The mean is as good as the paper's on {means} of {len(matches)} functions,"
        note += f" and the median on {sum(matches)}."
    if is_hybrid:
        note += " These results are those of our hybrid of CORCO, SQP and CMA-ES."
        note += " The paper's CORCO is corco-released."
    return Table(label, rows, note)


def _ranks(target: float | None, runs: list[list[Run]]) -> Floats:
    """Rank all runs on one function together by the feasibility rule. The result is (algorithms, seeds)."""

    def standing(run: Run) -> tuple[float, float]:
        if run.objective is None or run.violation is None:
            return np.inf, np.inf
        floor = -np.inf if target is None else target  # Runs that were stopped there are equally good.
        return run.violation, round(max(run.objective, floor) / ZERO, 0)

    _, places = np.unique([standing(run) for group in runs for run in group], axis=0, return_inverse=True)
    return np.reshape(rankdata(places), (len(runs), -1))


def _tests(benchmark: Benchmark, ranks: Floats) -> list[Table]:
    """Test the first algorithm against each other one, by their `ranks` (functions, algorithms, seeds)."""
    labels = [variant.label for variant in benchmark.variants]
    tables, by_function = [], []
    if len(benchmark.seeds) >= FEWEST_RUNS:
        for problem, (first, *others) in zip(benchmark.problems, ranks, strict=True):
            cells = {label: _verdict(first, theirs) for label, theirs in zip(labels[1:], others, strict=True)}
            by_function.append({"Function": problem.name} | cells)
        title = f"Wilcoxon's rank-sum test: {labels[0]} against each other, at the level {LEVEL}"
        tables.append(Table(title, by_function))
    verdicts = {label: [row[label].split()[0] for row in by_function] for label in labels[1:]}
    overall = over_all_functions(labels, ranks.mean(axis=2), verdicts)
    if (benchmark.suite, benchmark.dim, labels[0]) == ABLATION_SETTING:
        for row in overall[0].rows:
            row["Paper: better, worse"] = printed_tally(row["Against"])
    return tables + overall


def _verdict(ours: Floats, theirs: Floats) -> str:
    share_worse, p = rank_sum(ours, theirs)
    return f"{'alike' if p >= LEVEL else 'worse' if share_worse > 0.5 else 'better'} (p = {p:.2g})"
