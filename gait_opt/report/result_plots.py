"""Plots of a run: how the search went, what CORCO learned, and how the result stood up to trials."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gait_opt.arrays import Floats
from gait_opt.evaluation.results import SteeringResults, TrialResults
from gait_opt.report.plot_style import BLUE, GREEN, GREY, ORANGE, PINK, YELLOW, Columns, as_text, plot
from gait_opt.search.checkpoint import Generation


@plot(height_in=4.0, margins_in=(0.7, 0.5, 0.15, 0.55))
def convergence(figure: Figure, history: Sequence[Generation], score_in_metres: bool) -> Columns:
    """The best gait so far, above the shares of each generation that were upright and feasible."""
    heights = (2, 1) if score_in_metres else (1, 1, 1)
    *above, shares = figure.subplots(len(heights), 1, sharex=True, height_ratios=heights)
    score, best = above[0], above[-1]
    generations, distances = _column(history, "generation"), _column(history, "best_distance_m")
    # The dot at the end shows a line that is only one generation long.
    line = {"drawstyle": "steps-post", "marker": "o", "markersize": 3, "markevery": [-1]}
    score.plot(generations, _column(history, "best_score"), color=BLUE, label="best score", **line)
    score.set(ylabel="Score")
    best.plot(generations, distances, color=ORANGE, linestyle="dashed", label="its distance", **line)
    best.set(ylabel="Distance (m)")
    best.update_datalim([(1, 0)])
    if np.isnan(distances).all():
        best.set(ylim=(0, 1), yticks=[])
        note = "No upright, feasible gait"
        best.text(0.5, 0.5, note, ha="center", color=GREY, backgroundcolor="white", transform=best.transAxes)

    line |= {"drawstyle": "default", "linewidth": 1}
    for name, colour, dashes in (("upright", GREEN, "solid"), ("feasible", PINK, (0, (3, 1)))):
        percent = 100 * _column(history, f"{name}_share")
        shares.plot(generations, percent, color=colour, linestyle=dashes, label=name, **line)
    shares.set(xlabel="Generation", ylabel="Gaits (%)", ylim=(-5, 105))
    for axes in figure.axes:
        _mark_stages(axes, history)
    _legend(figure)
    return _columns(history, "stage", "best_score", "best_distance_m", "upright_share", "feasible_share")


@plot(height_in=4.0, margins_in=(0.7, 0.5, 0.15, 0.55))
def corco_weights(figure: Figure, history: Sequence[Generation]) -> Columns:
    """CORCO's CI and DV, above the band of weights that follows from them, for its own generations."""
    history = [row for row in history if not np.isnan(row.learning)]
    learned, band = figure.subplots(2, 1, sharex=True, height_ratios=(1, 2))
    generations, ci, dv = (_column(history, name) for name in ("generation", "ci", "dv"))
    for name, values, colour, style in (("CI", ci, GREEN, "solid"), ("DV", dv, PINK, "dashed")):
        label = name if np.isnan(values[-1]) else f"{name} = {values[-1]:.3g}"
        learned.plot(generations, values, color=colour, linestyle=style, label=label)
    learned.set(ylabel="Index")
    learned.update_datalim([(1, 0), (1, 1)])
    learned.margins(y=0.1)

    low, high = _column(history, "weight_low"), _column(history, "weight_high")
    band.fill_between(
        generations, low, high, step="mid", facecolor=(BLUE, 0.3), edgecolor=BLUE, label="weight band"
    )
    band.set(xlabel="Generation", ylabel="Objective's weight", ylim=(-0.04, 1.04))
    for axes in (learned, band):
        _mark_stages(axes, history)
    _legend(figure)
    return _columns(history, "learning", "ci", "dv", "weight_low", "weight_high")


@plot(height_in=4.0, margins_in=(0.7, 0.5, 0.22, 0.35))
def trial_ends(figure: Figure, trials: TrialResults, plain_distance_m: float) -> Columns:
    """How far the trials went, above where each ended."""
    counts, ends = figure.subplots(2, 1, sharex=True)
    forward, left, fell = np.array(trials.distances_m), np.array(trials.sideways_m), np.array(trials.fell)
    distances = [forward[~fell], forward[fell]]
    counts.hist(distances, bins=16, stacked=True, color=[BLUE, ORANGE], edgecolor="white", linewidth=0.5)
    counts.set(ylabel="Trials (count)")
    counts.yaxis.set_major_locator(MaxNLocator(4, integer=True, min_n_ticks=1))
    ends.scatter(
        forward[~fell], left[~fell], s=14, color=BLUE, alpha=0.6, linewidth=0, label=f"upright ({sum(~fell)})"
    )
    ends.scatter(forward[fell], left[fell], s=20, color=ORANGE, marker="x", label=f"fell ({sum(fell)})")
    ends.set(xlabel="Distance (m)", ylabel="Drift, left (m)", ymargin=0.1)
    ends.update_datalim([(plain_distance_m, -0.1), (plain_distance_m, 0.1)])
    for axes in (ends, counts):
        axes.axvline(plain_distance_m, color="black", linestyle="dashed", linewidth=1, label="plain world")
    figure.legend(*ends.get_legend_handles_labels(), loc="upper center", ncols=3)
    return {"distance_m": forward, "sideways_m": left, "fell": fell.astype(int)}


def _columns(history: Sequence[Generation], *names: str) -> Columns:
    return {name: [getattr(row, name) for row in history] for name in ("generation", *names)}


def _column(history: Sequence[Generation], name: str) -> Floats:
    return np.array([getattr(row, name) for row in history], dtype=float)


def _mark_stages(axes: Axes, history: Sequence[Generation]) -> None:
    if learning := [row.generation for row in history if row.learning == 1]:
        axes.axvspan(0, max(learning) + 0.5, color=YELLOW, alpha=0.25, linewidth=0, label="learning stage")
    for before, after in pairwise(history):
        if before.stage != after.stage:
            label = as_text(f"{after.stage.upper()} takes over")
            axes.axvline(before.generation + 0.5, color=GREY, linestyle="dashdot", linewidth=1, label=label)
    axes.set_xlim(0, 1.01 * history[-1].generation + 0.5)
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def _legend(figure: Figure) -> None:
    """One legend for all panels: their curves, then the stages' marks, each once."""
    entries: dict[str, Artist] = {}
    for axes in figure.axes:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            entries.pop(label, None)
            entries[label] = handle
    figure.legend(entries.values(), entries, loc="upper center", ncols=3)


@plot(height_in=2.6, margins_in=(0.7, 0.5, 0.15, 0.55))
def commands_followed(figure: Figure, steering: SteeringResults) -> Columns:
    """The steady speed against the commanded one, for each of the three parts of a command."""
    asked = np.array([one.command for one in steering.followed])
    reached = np.array([one.speeds or (np.nan,) * 3 for one in steering.followed])
    panels = figure.subplots(1, 3, gridspec_kw={"wspace": 0.45})
    titles = ("Forward (m/s)", "Left (m/s)", "Turn (rad/s)")
    for axes, title, wanted, got in zip(panels, titles, asked.T, reached.T, strict=True):
        told, fell = wanted != 0, np.isnan(got)
        axes.axline((0, 0), slope=1, color=GREY, linestyle="dashed", linewidth=1, label="exact")
        axes.plot(wanted[told], got[told], "o", color=BLUE, markersize=5, label="reached")
        axes.plot(wanted[told & fell], 0 * wanted[told & fell], "x", color=ORANGE, label="fell")
        axes.set(title=title, xmargin=0.15, ymargin=0.15)
        axes.locator_params(nbins=3)
    panels[0].set_ylabel("Reached")
    panels[1].set_xlabel("Commanded")
    shown = panels[0].lines[: 3 if np.isnan(reached).any() else 2]
    figure.legend(handles=shown, loc="upper center", ncols=3)
    return {
        f"{kind}_{name}": speeds[:, column]
        for kind, speeds in (("commanded", asked), ("reached", reached))
        for column, name in enumerate(("forward_m_s", "left_m_s", "turn_rad_s"))
    }


@plot(height_in=2.6, margins_in=(0.7, 0.5, 0.15, 0.15))
def pushes_taken(figure: Figure, steering: SteeringResults) -> Columns:
    """The share of trials upright against the strength of their pushes."""
    axes = figure.subplots()
    axes.plot(steering.push_n, 100 * np.array(steering.upright_share), "o-", color=BLUE)
    axes.set(xlabel="Strength of the pushes (N)", ylabel="Trials upright (%)", ylim=(-5, 105))
    return {"push_n": steering.push_n, "upright_share": steering.upright_share}


@plot(height_in=3.2)
def front_plot(figure: Figure, rows: Sequence[Mapping[str, Any]]) -> None:
    """The cost of transport against the speed, with a point for each of the `rows` of front.csv."""
    axes = figure.subplots()
    speeds, costs = ([row[key] for row in rows] for key in ("speed_m_s", "cost_of_transport"))
    axes.plot(speeds, costs, marker="o")
    axes.set(xlabel="Speed (m/s)", xlim=(0, 1.1 * max(speeds)))
    axes.set(ylabel="Cost of transport", ylim=(0, 1.15 * max(costs)))
