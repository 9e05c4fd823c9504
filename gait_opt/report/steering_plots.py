"""Plots of a gait that steers: how it follows commands, and the pushes that it takes."""

import numpy as np
from matplotlib.figure import Figure

from gait_opt.evaluation.steering import SteeringResults
from gait_opt.report.plot_style import BLUE, GREY, ORANGE, plot


@plot(height_in=2.6, margins_in=(0.7, 0.5, 0.15, 0.55))
def commands_followed(figure: Figure, steering: SteeringResults) -> None:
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
    figure.legend(handles=panels[0].lines[: 2 + np.isnan(reached).any()], loc="upper center", ncols=3)


@plot(height_in=2.6, margins_in=(0.7, 0.5, 0.15, 0.15))
def pushes_taken(figure: Figure, steering: SteeringResults) -> None:
    """The share of trials upright against the strength of their pushes."""
    axes = figure.subplots()
    axes.plot(steering.push_n, 100 * np.array(steering.upright_share), "o-", color=BLUE)
    axes.set(xlabel="Strength of the pushes (N)", ylabel="Trials upright (%)", ylim=(-5, 105))
