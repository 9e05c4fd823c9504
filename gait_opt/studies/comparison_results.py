"""What a comparison found: its tables, with tests of significance, its CSV files and its report."""

from itertools import combinations
from pathlib import Path

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.config.loading import to_yaml
from gait_opt.config.settings import Config
from gait_opt.files import write_atomically
from gait_opt.report.page import render_page
from gait_opt.studies import comparison_plots, table_xii
from gait_opt.studies.comparison import FinishedRun
from gait_opt.studies.significance import LEVEL, holm, rank_sum
from gait_opt.studies.tables import Table, cell, to_csv

Groups = dict[str, list[FinishedRun]]

_NO_GAIT = "no gait"


def write_results(
    config: Config, runs: list[FinishedRun], folder: Path, *, beside_paper: bool = False
) -> str:
    """Write runs.csv, convergence.csv, figure-13.svg, summary.md and report.html. Returns the summary.

    `beside_paper` adds the paper's Table XII.
    """
    groups: Groups = {}
    for run in runs:
        groups.setdefault(run.algorithm, []).append(run)
    search = config.search
    budget = (
        f"Seeds {runs[0].seed} to {runs[-1].seed}, {search.generations} generations of {search.population} "
        f"gaits, in {config.simulator}."
    )
    if search.finish_share:
        budget += f" Every algorithm hands the last {search.finish_share:.0%} to CMA-ES."
    tables = [_distances(groups)]
    if beside_paper:
        means = {algorithm: float(_final_distances(group).mean()) for algorithm, group in groups.items()}
        tables.append(table_xii.beside_ours({row["Algorithm"]: row for row in tables[0].rows}, means))
    if len(groups) > 1:
        tables.append(_tests(groups))
    typical = comparison_plots.typical_runs([_typical_run(group) for group in groups.values()])
    curves = {algorithm: _quartiles(group) for algorithm, group in groups.items()}
    points = [
        {
            "algorithm": algorithm,
            "gaits": int(count),
            "lower_quartile_m": low,
            "median_m": middle,
            "upper_quartile_m": high,
        }
        for algorithm, curve in curves.items()
        for count, low, middle, high in curve.T.tolist()
    ]
    page = render_page(
        "compare.html",
        budget=budget,
        tables=tables,
        typical=typical,
        convergence=comparison_plots.convergence(curves),
        spread=comparison_plots.spread(groups),
        runs=runs,
        config=to_yaml(config),
    )
    text = "\n".join([f"# Comparison\n\n{budget}\n", *(table.to_markdown() for table in tables)])
    write_atomically(folder / "runs.csv", to_csv([run_row(run) for run in runs]))
    write_atomically(folder / "convergence.csv", to_csv(points))
    write_atomically(folder / "figure-13.svg", typical)
    write_atomically(folder / "summary.md", text)
    write_atomically(folder / "report.html", page)
    return text


def run_row(run: FinishedRun) -> dict[str, object]:
    """The run's row of runs.csv."""
    last = run.history[-1]
    return {
        "algorithm": run.algorithm,
        "seed": run.seed,
        "found_gait": run.winner is not None,
        "distance_m": run.distance_m,
        "upright_share": _upright_share(run),
        "gaits": last.gaits,
        "episodes": last.episodes,
        "seconds": last.seconds,
        "folder": run.folder.name,
    }


def _upright_share(run: FinishedRun) -> float | None:
    trials = run.winner.results.trials if run.winner and run.winner.results else None
    return trials.upright_share if trials else None


def _final_distances(group: list[FinishedRun]) -> Floats:
    return np.array([run.distance_m for run in group])


def _typical_run(group: list[FinishedRun]) -> FinishedRun:
    """The run with the median distance. Of two in the middle, the better."""
    return sorted(group, key=lambda run: run.distance_m)[len(group) // 2]


def _distances(groups: Groups) -> Table:
    rows = []
    for algorithm, group in groups.items():
        distances = _final_distances(group)
        found = [run.distance_m for run in group if run.winner]
        shares = [share for run in group if (share := _upright_share(run)) is not None]
        rows.append(
            {
                "Algorithm": algorithm,
                "Best": f"{max(found):.3f}" if found else _NO_GAIT,
                "Mean": f"{distances.mean():.3f}" if found else _NO_GAIT,
                "Worst": f"{min(found):.3f}" if len(found) == len(group) else _NO_GAIT,
                "Std": cell(distances.std(ddof=1) if found and len(group) > 1 else None, ".3f"),
                "Median": f"{np.median(distances):.3f}" if found else _NO_GAIT,
                "Found a gait": f"{len(found)}/{len(group)}",
                "Upright in trials": cell(sum(shares) / len(shares) if shares else None, ".0%"),
                "Episodes a run": f"{np.mean([run.history[-1].episodes for run in group]):,.0f}",
            }
        )
    note = "A run that found no upright, feasible gait counts as 0 m."
    return Table("Distance walked (m)", rows, note)


def _tests(groups: Groups) -> Table:
    pairs = list(combinations(groups, 2))
    tests = [rank_sum(*(_final_distances(groups[algorithm]) for algorithm in pair)) for pair in pairs]
    rows = [
        {
            "A": a,
            "B": b,
            "Walks further": "no clear difference" if corrected >= LEVEL else a if share > 0.5 else b,
            "A beats B": f"{share:.0%}",
            "p": f"{p:.2g}",
            "Corrected p": f"{corrected:.2g}",
        }
        for (a, b), (share, p), corrected in zip(pairs, tests, holm([p for _, p in tests]), strict=True)
    ]
    note = f"'A beats B' counts all pairs of runs. Clear means p below {LEVEL} after Holm's correction."
    return Table("Wilcoxon's rank-sum test", rows, note, labels=3)


def _quartiles(group: list[FinishedRun]) -> Floats:
    """Counts of gaits, then the quartiles of the runs' best distances (m) by then. Shape (4, generations).

    A generation's count differs between algorithms, and between runs of one.
    """
    spent = np.array([[row.gaits for row in run.history] for run in group])
    distances = [run.records_m for run in group]
    counts = spent.max(axis=0)
    by_then = [
        best[np.searchsorted(own, counts, "right") - 1] for own, best in zip(spent, distances, strict=True)
    ]
    return np.vstack([counts, np.percentile(by_then, [25, 50, 75], axis=0)])
