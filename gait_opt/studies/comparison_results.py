"""What a comparison found: its tables, with tests of significance, its CSV files and its report."""

from collections import Counter
from itertools import combinations
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gait_opt.arrays import Floats
from gait_opt.config.loading import to_yaml
from gait_opt.config.schema import Config
from gait_opt.files import csv_text, write_listed
from gait_opt.report.page import Report
from gait_opt.report.plot_style import GREY, Columns, as_text, file_names, line_style, plot, plot_files
from gait_opt.report.summaries import Table, cell
from gait_opt.studies.comparison import XII_ALGORITHMS, XII_RUNS, FinishedRun
from gait_opt.studies.significance import FEWEST_RUNS, LEVEL, holm, rank_sum

Groups = dict[str, list[FinishedRun]]
"""The runs of each algorithm, by its name."""

PLOTS = ("figure-13", "convergence", "every-run")
FILES = ("runs.csv", "summary.md", "report.html", *file_names(*PLOTS))
_NO_GAIT = "no gait"

STATISTICS = ("Best", "Mean", "Worst", "Std")
_PRINTED_M = {
    "CORCO": (2.949078, 2.296031, 1.809316, 0.386405),
    "FROFI": (2.544173, 1.183916, 0.484514, 0.823426),
    "DEFR": (1.657536, 0.809671, 0.084154, 0.604805),
}


def beside_ours(ours: dict[str, dict[str, str]], means_m: dict[str, float]) -> Table:
    """The printed table, with our row under each of its own.

    `ours` has each of our algorithms' cells by their heading, and `means_m` its mean distance.
    """
    rows = []
    for (name, printed), algorithm in zip(_PRINTED_M.items(), XII_ALGORITHMS, strict=True):
        cells = {heading: f"{value:.3f}" for heading, value in zip(STATISTICS, printed, strict=True)}
        rows.append({"Algorithm": name, "Whose": "the paper's"} | cells)
        if algorithm in ours:
            cells = {heading: ours[algorithm][heading] for heading in STATISTICS}
            rows.append({"Algorithm": algorithm, "Whose": "ours"} | cells)
    note = f"The paper's {XII_RUNS} runs were in Webots 6.2.4, within bounds that it does not give,"
    note += " so compare only the order."
    if set(XII_ALGORITHMS) <= means_m.keys():
        corco, frofi, defr = (means_m[algorithm] for algorithm in XII_ALGORITHMS)
        verdict = "are" if corco > frofi > defr else "are not"
        note += f" Our means {verdict} in the paper's order: CORCO, then FROFI, then DEFR."
    return Table("The paper's Table XII beside ours (m)", rows, note, labels=2)


@plot(height_in=3.4)
def typical_runs(figure: Figure, runs: list[FinishedRun]) -> Columns:
    """Figure 13: the best distance so far in one run of each algorithm, against the generation."""
    axes = figure.subplots()
    generations = [row.generation for row in runs[0].history]
    for index, run in enumerate(runs):
        label = as_text(f"{run.algorithm}, seed {run.seed}")
        axes.plot(generations, run.records_m, label=label, **line_style(index))
    _label_progress(figure, axes, "Generation")
    return {"generation": generations} | {
        f"{run.algorithm} seed {run.seed} (m)": run.records_m for run in runs
    }


@plot(height_in=3.4)
def convergence(figure: Figure, curves: dict[str, Floats]) -> Columns:
    """Each algorithm's median and middle half, from the curve (4, points) that `_quartiles` gives."""
    axes = figure.subplots()
    for index, (algorithm, (gaits, low, median, high)) in enumerate(curves.items()):
        axes.fill_between(gaits, low, high, color=_colour(index), alpha=0.18, linewidth=0)
        axes.plot(gaits, median, label=as_text(algorithm), **line_style(index))
    _label_progress(figure, axes, "Gaits evaluated")
    gaits, low, median, high = np.hstack(list(curves.values()))
    return {
        "algorithm": [algorithm for algorithm, curve in curves.items() for _ in curve.T],
        "gaits": gaits.astype(int),
        "lower_quartile_m": low,
        "median_m": median,
        "upper_quartile_m": high,
    }


@plot(height_in=3.4)
def spread(figure: Figure, groups: Groups) -> Columns:
    """Every run's final distance, in a row for each algorithm. A run that found no gait is a cross at 0."""
    axes = figure.subplots()
    for index, group in enumerate(groups.values()):
        distances = np.array([run.distance_m for run in group])
        found = np.array([run.winner is not None for run in group])
        heights = index + np.linspace(-0.25, 0.25, len(group) + 2)[1:-1]  # Equal distances stay apart.
        for marker, shown in (("o", found), ("x", ~found)):
            axes.plot(distances[shown], heights[shown], marker, color=_colour(index), markersize=4, alpha=0.8)
        axes.vlines(np.median(distances), index - 0.35, index + 0.35, color=GREY)
    axes.set_yticks(range(len(groups)), list(map(as_text, groups)))
    axes.invert_yaxis()
    axes.set_xlabel("Distance of the run's gait (m)")
    rows = [run_row(run) for group in groups.values() for run in group]
    return {name: [row[name] for row in rows] for name in ("algorithm", "seed", "found_gait", "distance_m")}


def _label_progress(figure: Figure, axes: Axes, across: str) -> None:
    axes.set(xlabel=across, ylabel="Furthest leader so far (m)")
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    figure.legend(loc="outside upper center", ncols=2)


def _colour(index: int) -> str:
    return str(line_style(index)["color"])


def write_results(
    config: Config, runs: list[FinishedRun], folder: Path, *, beside_paper: bool = False
) -> str:
    """Write the `FILES` of a comparison, and return its summary. `beside_paper` adds Table XII."""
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
        tables.append(beside_ours({row["Algorithm"]: row for row in tables[0].rows}, means))
    if len(groups) > 1 and min(map(len, groups.values())) >= FEWEST_RUNS:
        tables.append(_tests(groups))
    elif len(groups) > 1:
        budget += f" The rank-sum test needs at least {FEWEST_RUNS} runs."
    drawn = (
        typical_runs([_typical_run(group) for group in groups.values()]),
        convergence({algorithm: _quartiles(group) for algorithm, group in groups.items()}),
        spread(groups),
    )
    plots = dict(zip(PLOTS, drawn, strict=True))
    values = {"budget": budget, "tables": tables, "runs": runs, "config": to_yaml(config)}
    page = Report("compare.html", plots, values).page()
    text = "\n".join([f"# Comparison\n\n{budget}\n", *(table.to_markdown() for table in tables)])
    table = csv_text([run_row(run) for run in runs])
    write_listed(folder, {"runs.csv": table, "summary.md": text, "report.html": page, **plot_files(plots)})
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
                "Furthest leader, median": f"{np.median([run.records_m[-1] for run in group]):.3f}",
                "Found a gait": f"{len(found)}/{len(group)}",
                "Upright in trials": cell(sum(shares) / len(shares) if shares else None, ".0%"),
                "Gaits made by": _authors(group),
                "Episodes a run": f"{np.mean([run.history[-1].episodes for run in group]):,.0f}",
            }
        )
    note = "A run that found no upright, feasible gait counts as 0 m."
    note += " The furthest leader is the median of where the runs' curves end: it may drift or fall more."
    return Table("Distance walked (m)", rows, note)


def _authors(group: list[FinishedRun]) -> str:
    """The algorithms that made the runs' generations, each with its share. A hybrid has several."""
    counts = Counter(row.stage for run in group for row in run.history)
    return ", ".join(f"{name} {count / counts.total():.0%}" for name, count in counts.most_common())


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
