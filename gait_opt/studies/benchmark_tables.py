"""A benchmark's results as tables: its figures beside the paper's, and tests between its algorithms."""

from collections import defaultdict
from dataclasses import asdict
from pathlib import Path

import numpy as np
from scipy.stats import rankdata

from gait_opt.arrays import Floats
from gait_opt.cec import paper
from gait_opt.files import write_atomically
from gait_opt.studies import ablations
from gait_opt.studies.benchmark import Benchmark, Run
from gait_opt.studies.benchmark_ranking import over_all_functions
from gait_opt.studies.benchmark_rivals import against_rivals
from gait_opt.studies.benchmark_summary import ZERO, Summary, summarise
from gait_opt.studies.significance import LEVEL, rank_sum
from gait_opt.studies.tables import Table, cell, to_csv


def write_results(benchmark: Benchmark, runs: list[Run], folder: Path) -> str:
    """Write runs.csv, convergence.csv, summary.csv and summary.md, and return the text of the last."""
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
    write_atomically(folder / "runs.csv", to_csv([run_row(run) for run in runs]))
    write_atomically(folder / "convergence.csv", to_csv([row for run in runs for row in _progress_rows(run)]))
    write_atomically(folder / "summary.csv", to_csv([asdict(summary) for summary in summaries]))
    write_atomically(folder / "summary.md", text)
    return text


def run_row(run: Run) -> dict[str, object]:
    """The run's row of runs.csv."""
    return run.model_dump(exclude={"format", "x", "progress"})


def _progress_rows(run: Run) -> list[dict[str, object]]:
    """The run's rows of convergence.csv. One that was saved without its progress has only the last."""
    last = {"checkpoint": run.max_evaluations} | run.model_dump(
        include={"evaluations", "objective", "violation"}
    )
    which = run.model_dump(include={"function", "algorithm", "seed"})
    return [which | values for values in [one.model_dump() for one in run.progress] or [last]]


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
    if older := sum(run.outdated for run in runs):
        text += f" {older} of the runs are by an earlier corco or cma-es. For today's, choose another --out."
    return text + "\n"


def _figures(benchmark: Benchmark, label: str, summaries: list[Summary]) -> Table:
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
    return Table(label, rows, note)


def _ranks(target: float | None, runs: list[list[Run]]) -> Floats:
    """All runs on one function ranked together by the feasibility rule. Shape (algorithms, seeds)."""

    def standing(run: Run) -> tuple[float, float]:
        if run.objective is None or run.violation is None:
            return np.inf, np.inf
        floor = -np.inf if target is None else target  # Runs that were stopped there are equally good.
        return run.violation, round(max(run.objective, floor) / ZERO, 0)

    _, places = np.unique([standing(run) for group in runs for run in group], axis=0, return_inverse=True)
    return np.reshape(rankdata(places), (len(runs), -1))


def _tests(benchmark: Benchmark, ranks: Floats) -> list[Table]:
    """`ranks` is (functions, algorithms, seeds). The first algorithm is set against each of the others."""
    labels = [variant.label for variant in benchmark.variants]
    by_function = [
        {"Function": problem.name} | {labels[i]: _verdict(runs[0], runs[i]) for i in range(1, len(labels))}
        for problem, runs in zip(benchmark.problems, ranks, strict=True)
    ]
    verdicts = {label: [row[label].split()[0] for row in by_function] for label in labels[1:]}
    signed, order = over_all_functions(labels, ranks.mean(axis=2), verdicts)
    if (benchmark.suite, benchmark.dim, labels[0]) == ablations.SETTING:
        for row in signed.rows:
            row["Paper: better, worse"] = ablations.printed_tally(row["Against"])
    title = f"Wilcoxon's rank-sum test: {labels[0]} against each other, at the level {LEVEL}"
    return [Table(title, by_function), signed, order]


def _verdict(ours: Floats, theirs: Floats) -> str:
    share_worse, p = rank_sum(ours, theirs)
    return f"{'alike' if p >= LEVEL else 'worse' if share_worse > 0.5 else 'better'} (p = {p:.2g})"
