"""Plots of several gaits, each with a curve for every one of them under its name."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gait_opt.arrays import Floats
from gait_opt.evaluation.examination import Examination
from gait_opt.measures.built_in import Walks
from gait_opt.measures.walk import Walk
from gait_opt.report.plot_style import Columns, Plot, as_text, line_style, plot
from gait_opt.robots.robot import ROLES
from gait_opt.robots.scaling import GRAVITY
from gait_opt.search.checkpoint import Generation

Curves = Mapping[str, tuple[Floats, Floats] | None]
"""The x and y of each gait's curve. A gait that has none still keeps its colour from the others."""

_LONGEST_NAME = 28
_AXES = {
    "time_s": "Time of the walk (s)",
    "distance_m": "Distance ahead (m)",
    "forward_m": "Forward (m)",
    "left_m": "Left (m)",
}


def overlaid(
    found: Mapping[str, Examination], histories: Mapping[str, Sequence[Generation]]
) -> dict[str, Plot]:
    """The plots of the examined gaits, and of the searches of those that have a history."""
    plots = {"distance": _walks(found, "time_s", "distance_m"), "paths": _walks(found, "forward_m", "left_m")}
    if any(one.plain.recording.ends[0] > one.plain.recording.walk_start for one in found.values()):
        plots["stride"] = _stride(found)
    if any(one.trials for one in found.values()):
        plots["trials"] = _trials(found)
    if any(histories.values()):
        plots["searches"] = _searches(histories)
    return plots


def _way(found: Examination) -> dict[str, Floats]:
    """The time of the walk, and how far the torso has gone by then, by the names of `_AXES`."""
    recording = found.plain.recording
    end = int(recording.ends[0])
    places = recording.poses[0, min(recording.walk_start, end) : end + 1, :2]
    (forward, left), times = (places - places[0]).T, np.arange(len(places)) * recording.period_s
    return {"time_s": times.round(9), "distance_m": forward, "forward_m": forward, "left_m": left}


@plot(height_in=3.2)
def _walks(figure: Figure, found: Mapping[str, Examination], across: str, up: str) -> Columns:
    """One of each gait's `_AXES` against another. A cross ends the curve of a gait that fell."""
    axes, ways = figure.subplots(), {name: _way(one) for name, one in found.items()}
    columns = _draw(axes, {name: (way[across], way[up]) for name, way in ways.items()}, (across, up))
    for line, one in zip(axes.lines, found.values(), strict=True):
        line.set(marker="X" if one.plain.fell else "", markevery=[-1])
    axes.set(xlabel=_AXES[across], ylabel=_AXES[up])
    _legend(figure, list(found))
    return columns


@plot(height_in=5.6)
def _stride(figure: Figure, found: Mapping[str, Examination]) -> Columns:
    """The left side's angles and the ground's force, in each gait's last stride."""
    strides = {name: _last_stride(one) for name, one in found.items()}
    signals = [one for one in (*ROLES, "force") if any(one in stride for stride in strides.values())]
    panels, columns = figure.subplots((len(signals) + 1) // 2, 2, squeeze=False).flatten(), dict[str, Any]()
    for axes, signal in zip(panels, signals, strict=False):
        curves = {
            name: (one["percent"], one[signal]) if signal in one else None for name, one in strides.items()
        }
        column, title = f"left_{signal}_rad", f"left {signal.replace('_', ' ')} (rad)"
        if signal == "force":
            column, title = "force_up_in_weights", "ground's force up / weight"
        columns |= _draw(axes, curves, ("stride_percent", column))
        axes.set(title=title, xlim=(0, 100))
    for unused in panels[len(signals) :]:
        unused.remove()
    figure.supxlabel("Share of the stride, from the lift of the right foot (%)", fontsize="medium")
    _legend(figure, list(found))
    return columns


def _last_stride(found: Examination) -> dict[str, Floats]:
    """Signals of the last stride that begins on the left foot, or else of the last period, by their roles."""
    recording = found.plain.recording
    if (end := int(recording.ends[0])) <= recording.walk_start:
        return {}
    walks = Walks(recording, end)
    (samples, feet), last = walks.steps[0], end - recording.walk_start
    first = max(last - round(found.gait.stride_s / recording.period_s), 0)
    if (feet == 0).sum() > 1:
        first, last = samples[feet == 0][-2:]
    shown, robot = slice(first, last + 1), recording.robot
    signals = {
        "percent": np.linspace(0, 100, last + 1 - first),
        "force": Walk(walks, 0).ground_force[shown, 2] / (robot.kg * GRAVITY),
    }
    left = {role: robot.roles.get(f"left_{role}") for role in ROLES}
    return signals | {
        role: walks.angles[0, shown, robot.links.index(one)] for role, one in left.items() if one
    }


@plot(height_in=3.2)
def _trials(figure: Figure, found: Mapping[str, Examination]) -> Columns:
    """The share of the trials that stayed upright and went at least so far, against the distance."""
    curves: dict[str, tuple[Floats, Floats] | None] = dict.fromkeys(found)
    for name, trials in ((name, one.trials) for name, one in found.items() if one.trials):
        distances = np.sort(trials.upright_distances_m)
        shares = 100 * np.arange(len(distances), -1, -1) / len(trials.fell)
        curves[name] = np.append(distances.min(initial=0), distances), shares
    axes = figure.subplots()
    axes.set(xlabel="Distance (m)", ylabel="Trials upright, and\nat least so far (%)", ylim=(-5, 105))
    _legend(figure, list(found))
    return _draw(axes, curves, ("distance_m", "upright_and_further_percent"), drawstyle="steps-post")


@plot(height_in=3.2)
def _searches(figure: Figure, histories: Mapping[str, Sequence[Generation]]) -> Columns:
    curves = {
        name: (np.array([row.gaits for row in rows]), np.array([row.best_distance_m for row in rows]))
        if rows
        else None
        for name, rows in histories.items()
    }
    axes = figure.subplots()
    axes.set(xlabel="Gaits evaluated", ylabel="The leader's distance (m)")
    _legend(figure, list(histories))
    return _draw(axes, curves, ("gaits", "best_distance_m"), drawstyle="steps-post")


def _draw(axes: Axes, curves: Curves, names: tuple[str, str], **style: Any) -> dict[str, Floats]:
    """Draw the `curves`. Returns their x and y as columns, each called by its gait and one of `names`."""
    columns: dict[str, Floats] = {}
    for number, (gait, curve) in enumerate(curves.items()):
        if curve is not None:
            axes.plot(*curve, **line_style(number), **style)
            columns |= {f"{gait}: {name}": values for name, values in zip(names, curve, strict=True)}
    return columns


def _legend(figure: Figure, names: list[str]) -> None:
    """Add a legend of the gaits. A long name keeps its end, which tells most of a path."""
    labels = [name if len(name) <= _LONGEST_NAME else f"…{name[1 - _LONGEST_NAME :]}" for name in names]
    lines = [Line2D([], [], **line_style(number)) for number in range(len(names))]
    figure.legend(lines, list(map(as_text, labels)), loc="outside upper center", ncols=2, handlelength=2.6)
