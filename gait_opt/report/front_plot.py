"""The plot of a front: the least cost of transport that was found, against the speed."""

from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.figure import Figure

from gait_opt.report.plot_style import plot


@plot(height_in=3.2)
def front_svg(figure: Figure, rows: Sequence[Mapping[str, Any]]) -> None:
    """A point for each of the `rows` of front.csv."""
    axes = figure.subplots()
    speeds, costs = ([row[key] for row in rows] for key in ("speed_m_s", "cost_of_transport"))
    axes.plot(speeds, costs, marker="o")
    axes.set(
        xlabel="Speed (m/s)",
        ylabel="Cost of transport",
        xlim=(0, 1.1 * max(speeds)),
        ylim=(0, 1.15 * max(costs)),
    )
