"""A picture of the pattern generator: its network, its states and its signals, with a rhythm or with none."""

from itertools import combinations
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch

from gait_opt.arrays import Floats
from gait_opt.gaits.cpg import Hopf, Oscillator, settled
from gait_opt.report.gait_plots import draw_signals
from gait_opt.report.plot_style import COLOURS, GREY, Columns, line_style, plot

_RADIUS = 0.3  # of a neuron, on a square whose corners are at 1 and -1
_CORNERS = np.array([(-1, 1), (1, 1), (1, -1), (-1, -1)]) * 0.8


@plot(height_in=6.6)
def oscillator(figure: Figure, model: Oscillator) -> Columns:
    """The network above its states and its signals."""
    period, times, states = settled(model)
    rows = {"Potential x": ("1234", states[:4]), "Fatigue f": ("1234", states[4:])}
    named = [f"{state}{number}" for state in "xf" for number in "1234"]
    if isinstance(model, Hopf):
        rows, named = {"State": ("uv", states)}, ["u", "v"]
    signals = model.signals(states)
    grid = figure.add_gridspec(2, 1, height_ratios=(1, 1.9))
    above, below = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    network, words = above.subplots(1, 2, width_ratios=(1, 1.15))
    (_draw_hopf if isinstance(model, Hopf) else _draw_neurons)(network)
    network.set(xlim=(-1.6, 1.6), ylim=(-1.5, 1.5), aspect="equal")
    outcome = (
        f"A rhythm, with a period of {period:.2f}"
        if period
        else "They do not fire in turn: no rhythm\nfor a gait"
    )
    words.text(0, 0.5, f"{_equations(model)}\n\n{outcome}", va="center", fontsize=9, linespacing=1.45)
    for axes in (network, words):
        axes.set_axis_off()

    *panels, last = below.subplots(len(rows) + 1, 1, sharex=True)
    for axes, (label, (names, values)) in zip(panels, rows.items(), strict=True):
        for number, (name, one) in enumerate(zip(names, values, strict=True)):
            axes.plot(times, one, label=name, **line_style(number))
        axes.set_ylabel(label)
        axes.update_datalim([(0, 0)])  # Rounding errors around a state of rest must not fill the panel.
    if period:
        signals = signals / np.abs(signals).max(axis=1, keepdims=True)
    columns = draw_signals(last, times, np.vstack([signals, -signals]).T)
    last.set(xlabel="The network's own time", ylabel=last.get_ylabel() if period else "Signal, unscaled")
    for axes in (*panels, last):
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return {"time": times, **dict(zip(named, states, strict=True)), **columns}


def _equations(model: Oscillator) -> str:
    if isinstance(model, Hopf):
        return (
            "Hopf's oscillator\n$\\dot u = (1 - u^2 - v^2)\\,u + v$\n$\\dot v = (1 - u^2 - v^2)\\,v - u$\n"
            "$s_1 = u,\\ s_2 = v,\\ s_3 = -u,\\ s_4 = -v$"
        )
    return (
        "Matsuoka's neurons\n"
        "$\\tau_r \\dot x_i = -x_i - w\\,\\Sigma_{j \\neq i}\\,y_j - b f_i + 1$\n"
        "$\\tau_a \\dot f_i = -f_i + y_i,\\ \\ y_i = \\max(0, x_i)$\n"
        "$s_1 = x_1 - x_3,\\ \\ s_2 = x_2 - x_4$\n"
        f"$w = {model.weight:g},\\ \\ b = {model.adaptation:g}$\n"
        f"$\\tau_r = {model.rise_time:g},\\ \\ \\tau_a = {model.adaptation_time:g}$"
    )


def _draw_neurons(axes: Axes) -> None:
    """Every neuron inhibits the others, and itself by its fatigue. A line that ends in a dot inhibits."""
    for one, other in combinations(_CORNERS, 2):
        way = 1.2 * _RADIUS * (other - one) / np.linalg.norm(other - one)
        axes.plot(*np.transpose([one + way, other - way]), "o-", color=GREY, linewidth=1, markersize=4)
    for number, centre in enumerate(_CORNERS):
        outwards = centre / np.linalg.norm(centre)
        x, y = centre + 0.44 * outwards
        axes.add_patch(Circle((x, y), 0.26, fill=False, edgecolor=GREY))
        axes.text(x + 0.05 * outwards[0], y + 0.05 * outwards[1], "$b$", ha="center", va="center", fontsize=8)
        _draw_unit(axes, centre, number, str(number + 1))
    for x, y in ((0, 0.97), (0, -0.99), (-0.99, 0), (0.99, 0), (0, 0.24)):
        axes.text(x, y, "$w$", ha="center", va="center", fontsize=9)


def _draw_hopf(axes: Axes) -> None:
    """Each of the two states drives the other."""
    centres = np.array([(-0.9, 0), (0.9, 0)])
    for number, (name, sign, y) in enumerate((("u", "\N{MINUS SIGN}1", -0.62), ("v", "+1", 0.62))):
        arc: dict[str, Any] = {
            "connectionstyle": "arc3,rad=0.45",
            "shrinkA": 16,
            "shrinkB": 16,
            "mutation_scale": 12,
        }
        axes.add_patch(
            FancyArrowPatch(centres[number], centres[1 - number], arrowstyle="-|>", color=GREY, **arc)
        )
        axes.text(0, y, sign, ha="center", va="center", fontsize=9)
        _draw_unit(axes, centres[number], number, name)


def _draw_unit(axes: Axes, centre: Floats, number: int, name: str) -> None:
    x, y = centre
    axes.add_patch(Circle((x, y), _RADIUS, color=COLOURS[number], zorder=3))
    axes.text(x, y, name, color="white", weight="bold", ha="center", va="center_baseline", zorder=4)
