"""One look for every plot: a vector figure that is legible on a phone, in print and without colour vision."""

from __future__ import annotations

import io
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import wraps
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec

import numpy as np

from gait_opt.files import columns_csv

if TYPE_CHECKING:  # Matplotlib is slow to load, so that waits until a plot is drawn.
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Okabe and Ito's colours, and two greys.
BLUE, ORANGE, GREEN, PINK, YELLOW, SKY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"
COLOURS = (BLUE, ORANGE, GREEN, PINK, YELLOW, SKY)
GREY, PALE = "#5b6470", "#e6e9ed"

WIDTH_IN = 5.0  # the text of a thesis is about this wide, so the lettering keeps its size there

_STYLE = {
    "axes.axisbelow": True,
    # A tick says its whole value. A factor or an offset in the corner is overlooked, or overprints a title.
    "axes.formatter.limits": (-99, 99),
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10,
    "axes.titley": 1.0,  # or Matplotlib measures every axis once more, to place its title
    "font.size": 10,
    "grid.color": PALE,
    "grid.linewidth": 0.6,
    "legend.columnspacing": 1.2,
    "legend.fontsize": 9,
    "legend.frameon": False,
    "legend.handlelength": 1.6,
    "legend.handletextpad": 0.5,
    "lines.linewidth": 1.5,
    "pdf.fonttype": 42,  # Publishers refuse Matplotlib's usual Type 3 fonts.
    "svg.hashsalt": "gait-opt",  # or every file would get new random ids
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
}

_UNDATED: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
_DASHES = ("solid", "dashed", "dashdot", "dotted")

Data = ParamSpec("Data")
Columns = Mapping[str, Any]
"""The numbers that a plot shows, as columns by name. They may differ in length."""


@dataclass(frozen=True)
class Plot:
    """A figure in our style, with the numbers that it shows."""

    drawn: Figure
    columns: Columns

    def figure(self) -> Figure:
        """The figure for a user, which keeps its look wherever it is saved."""
        with _styled():
            self.drawn.draw_without_rendering()  # Only this makes its ticks.
        return self.drawn

    def file(self, ending: str = "svg") -> bytes:
        """The content of a file with this `ending`: `svg`, `pdf`, `png`, or `csv` for the numbers."""
        if ending == "csv":
            return columns_csv(self.columns).encode(errors="replace")
        content = io.BytesIO()
        with _styled():
            self.drawn.savefig(content, format=ending, metadata=_UNDATED[ending], dpi=200)
        return content.getvalue()


def plot(
    height_in: float, margins_in: tuple[float, float, float, float] | None = None
) -> Callable[[Callable[Concatenate[Figure, Data], Columns | None]], Callable[Data, Plot]]:
    """Turn `draw(figure, ...)`, which returns the numbers that it drew, into a function that gives a `Plot`.

    `margins_in` is the room left of, below, right of and above the axes. Without it the margins fit
    themselves to the labels, which takes about twice as long.
    """

    def decorate(draw: Callable[Concatenate[Figure, Data], Columns | None]) -> Callable[Data, Plot]:
        @wraps(draw)
        def drawn(*args: Data.args, **kwargs: Data.kwargs) -> Plot:
            from matplotlib.figure import Figure

            with _styled():
                figure = Figure(figsize=(WIDTH_IN, height_in), layout=None if margins_in else "constrained")
                if margins_in:
                    left, bottom, right, top = np.divide(margins_in, (WIDTH_IN, height_in) * 2)
                    figure.subplots_adjust(left, bottom, 1 - right, 1 - top)
                columns = draw(figure, *args, **kwargs)
                if margins_in and (needed_in := max(map(_room_for_ticks, figure.axes))) > margins_in[0]:
                    figure.subplots_adjust(left=needed_in / WIDTH_IN)
                return Plot(figure, columns or {})

        return drawn

    return decorate


def _styled() -> AbstractContextManager[None]:
    import matplotlib.style

    return matplotlib.style.context(_STYLE, after_reset=True)


def _room_for_ticks(axes: Axes) -> float:
    """The inches that the numbers and the label of a y axis take, judged by their longest number."""
    from matplotlib.ticker import ScalarFormatter

    axis = axes.yaxis
    if not isinstance(formatter := axis.get_major_formatter(), ScalarFormatter):
        return 0
    return 0.32 + 0.08 * max(map(len, formatter.format_ticks(list(axis.get_majorticklocs()))), default=0)


def line_style(number: int) -> dict[str, Any]:
    """The colour and the dashes of one of several curves, which are counted from 0."""
    return {"color": COLOURS[number % len(COLOURS)], "linestyle": _DASHES[number % len(_DASHES)]}


def as_text(label: str) -> str:
    """A user's words as a label. Matplotlib would take $ for a formula, and hide one that begins with _."""
    text = "".join(letter if letter.isprintable() else "?" for letter in label).replace("$", r"\$")
    return f"\N{ZERO WIDTH SPACE}{text}" if text.startswith("_") else text


def file_names(*plots: str) -> list[str]:
    """The files that `plot_files` makes of the plots with these names."""
    return [f"{name}.{ending}" for name in plots for ending in ("svg", "pdf", "csv")]


def plot_files(plots: Mapping[str, Plot]) -> dict[str, bytes]:
    """Each of the named `plots` as SVG and PDF, and its numbers as CSV, by the names of those files."""
    return {file: one.file(file[-3:]) for name, one in plots.items() for file in file_names(name)}
