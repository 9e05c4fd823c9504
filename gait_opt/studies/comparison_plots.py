"""The plots of a comparison: the paper's Figure 13, the progress of all runs, and where each one ended."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gait_opt.arrays import Floats
from gait_opt.report.plot_style import COLOURS, GREY, plot
from gait_opt.studies.comparison import FinishedRun

_DASHES = ("-", "--", "-.", ":")


@plot(height_in=3.4)
def typical_runs(figure: Figure, runs: list[FinishedRun]) -> None:
    """Figure 13: the best distance so far in one run of each algorithm, against the generation."""
    axes = figure.subplots()
    for index, run in enumerate(runs):
        generations = [row.generation for row in run.history]
        _draw_curve(axes, index, np.array(generations), run.records_m, f"{run.algorithm}, seed {run.seed}")
    _label_progress(figure, axes, "Generation")


@plot(height_in=3.4)
def convergence(figure: Figure, curves: dict[str, Floats]) -> None:
    """A curve is (4, points): counts of gaits, then three quartiles of the best distance (m) by then."""
    axes = figure.subplots()
    for index, (algorithm, (gaits, low, median, high)) in enumerate(curves.items()):
        axes.fill_between(gaits, low, high, color=_colour(index), alpha=0.18, linewidth=0)
        _draw_curve(axes, index, gaits, median, algorithm)
    _label_progress(figure, axes, "Gaits evaluated")


@plot(height_in=3.4)
def spread(figure: Figure, groups: dict[str, list[FinishedRun]]) -> None:
    """Every run's final distance, in a row for each algorithm. A run that found no gait is a cross at 0."""
    axes = figure.subplots()
    for index, group in enumerate(groups.values()):
        distances = np.array([run.distance_m for run in group])
        found = np.array([run.winner is not None for run in group])
        heights = (
            index + np.linspace(-0.25, 0.25, len(group) + 2)[1:-1]
        )  # So that equal distances stay apart.
        for marker, shown in (("o", found), ("x", ~found)):
            axes.plot(distances[shown], heights[shown], marker, color=_colour(index), markersize=4, alpha=0.8)
        axes.vlines(np.median(distances), index - 0.35, index + 0.35, color=GREY)
    axes.set_yticks(range(len(groups)), list(groups))
    axes.invert_yaxis()
    axes.set_xlabel("Distance of the run's gait (m)")


def _draw_curve(axes: Axes, index: int, x: Floats, y: Floats, label: str) -> None:
    axes.plot(x, y, _DASHES[index % len(_DASHES)], color=_colour(index), label=label)


def _label_progress(figure: Figure, axes: Axes, across: str) -> None:
    axes.set(xlabel=across, ylabel="Best distance so far (m)")
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    figure.legend(loc="outside upper center", ncols=2)


def _colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]
