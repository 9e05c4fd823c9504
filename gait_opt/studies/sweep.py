"""A sweep: a gait with one or two of its parameters varied, as a table and as a curve or a map."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from gait_opt.arrays import Floats, significant
from gait_opt.config.loading import change_config
from gait_opt.config.schema import Config
from gait_opt.errors import InputError
from gait_opt.evaluation.examination import assessed
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.files import writable_folder, write_listed
from gait_opt.gaits.episode import commands_of
from gait_opt.own_code import nearest
from gait_opt.report import plot_style
from gait_opt.report.plot_style import BLUE, GREY, ORANGE, PALE, Columns, Plot, as_text, plot
from gait_opt.simulators.simulator import Simulator

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_POINTS = 10_000
FILES = plot_style.file_names("sweep")

_COUNT = 21  # of a parameter's values, unless it is given others
_SECTIONS = ("physics", "cpg", "problem", "control")  # of a config, which bear on the plain episode
_SAMPLES_AT_ONCE = 60_000  # of all the episodes in a batch, which bounds the memory and paces the progress


@dataclass(frozen=True)
class Grid:
    """The `values` of each swept name. They are all combined, unless the names go `in_turn`."""

    gait: GaitSpec
    values: dict[str, list[float]]
    in_turn: bool

    @property
    def own(self) -> dict[str, float]:
        """The gait's own value of each swept name."""
        known = _sweepable(self.gait)
        return {name: known[name] for name in self.values}

    def points(self) -> list[dict[str, float]]:
        """The value of every swept name at each point."""
        if self.in_turn:
            own = self.own
            return [own | {name: value} for name, values in self.values.items() for value in values]
        return [dict(zip(self.values, point, strict=True)) for point in product(*self.values.values())]

    def by_config(self) -> list[tuple[Config, list[int]]]:
        """Each config that the points need, with the numbers of its points."""
        groups: dict[tuple[tuple[str, float], ...], list[int]] = {}
        for number, point in enumerate(self.points()):
            keys = tuple(item for item in point.items() if item[0] not in self.gait.parameters)
            groups.setdefault(keys, []).append(number)
        config = self.gait.config
        return [
            (change_config(config, dict(keys)) if keys else config, rows) for keys, rows in groups.items()
        ]


def read_grid(gait: GaitSpec, texts: Sequence[str], given: Mapping[str, Any]) -> Grid:
    """The grid of `texts` such as `k2` or `k2=0.5:0.8:7`, and of the values that are `given` by name."""
    asked = [*map(_read_text, texts), *given.items()]
    if len(asked) > 2 or len(dict(asked)) < len(asked):
        raise InputError("a sweep takes one name for a curve, two others for a map, or none for each in turn")
    values = {name: _values(gait, name, one) for name, one in asked or dict.fromkeys(gait.parameters).items()}
    if asked:
        _require_few(math.prod(map(len, values.values())))
    return Grid(gait, values, in_turn=not asked)


def _read_text(text: str) -> tuple[str, Floats | None]:
    name, equals, ends = str(text).strip().lower().partition("=")
    if not equals:
        return name, None
    try:
        low, high, count = map(float, ends.split(":"))
    except ValueError:
        low = high = count = math.nan
    if not (math.isfinite(high - low) and low < high and count.is_integer() and count >= 2):
        raise InputError(
            f"{text!r:.60}: write NAME=LOW:HIGH:COUNT, as in k2=0.5:0.8:7, with LOW below HIGH and a whole "
            "COUNT of at least 2"
        )
    _require_few(count)
    return name, _spread(low, high, int(count))


def _require_few(count: float) -> None:
    if count > MOST_POINTS:
        raise InputError(f"a sweep has at most {MOST_POINTS:,} points, and this one would have {count:,.15g}")


def _spread(low: float, high: float, count: int) -> Floats:
    """So many values in even steps from `low` to `high`, rounded to the digits that one would type."""
    return np.array([significant(value, 12) for value in np.linspace(low, high, count).round(14)])


def _sweepable(gait: GaitSpec) -> dict[str, float]:
    """The gait's parameters, and the keys of its config that are one number, with their values."""
    keys = {f"{name}.{key}": value for name in _SECTIONS for key, value in getattr(gait.config, name)}
    return gait.parameters | {key: value for key, value in keys.items() if isinstance(value, float)}


def _values(gait: GaitSpec, name: str, given: Any) -> list[float]:
    """The values of one name. If none are `given`, they span its bounds and the gait's own value."""
    if name not in (known := _sweepable(gait)):
        raise InputError(f"a {gait.config.gait} gait has no {name!r:.60} to sweep; {nearest(name, [*known])}")
    parameter = next((one for one in gait.config.family.parameters if one.name == name), None)
    if given is None:
        if parameter is None:
            raise InputError(f"{name} has no bounds, so give its range, as {name}=LOW:HIGH:COUNT")
        low, high = gait.config.bounds[name]
        ends = (*((low, high) if low < high else parameter.worth_trying), known[name])
        given = _spread(min(ends), max(ends), _COUNT)
    try:
        values = np.array(given, dtype=float)
    except (TypeError, ValueError):
        values = np.array(np.nan)
    if values.ndim != 1 or not len(values) or not np.isfinite(values).all():
        raise InputError(f"the values of {name} must be a list of finite numbers, not {given!r:.60}")
    least, most = parameter.allowed if parameter else (-math.inf, math.inf)
    for value in values[(values < least) | (values > most)]:
        raise InputError(f"{name} must be from {least:g} to {most:g}, not {value:g}")
    return list(dict.fromkeys(values.tolist()))


def play_grid(simulator: Simulator, grid: Grid, on_progress: Callable[[int, int], None]) -> Sweep:
    """Play and measure each point's plain episode. `on_progress` gets (points done, points in all)."""
    points, rows = grid.points(), {}
    for config, numbers in grid.by_config():
        gait = grid.gait.model_copy(update={"config": config})
        gaits = np.array([config.in_order(gait.parameters | points[number]) for number in numbers])
        for number, row in zip(numbers, _rows(simulator, gait, gaits), strict=True):
            rows[number] = points[number] | row
            on_progress(len(rows), len(points))
    return Sweep(grid, [rows[number] for number in range(len(points))])


def _rows(simulator: Simulator, gait: GaitSpec, gaits: Floats) -> Iterator[dict[str, Any]]:
    """The figures of `gaits` (n, parameters), under the config and the commands of `gait`."""
    setup = gait.setup
    commands = commands_of(gait.plan, setup.period_s)
    batches = math.ceil(len(gaits) * len(commands) / _SAMPLES_AT_ONCE)
    for batch in np.array_split(gaits, min(batches, len(gaits))):
        recording = simulator.play(setup.controller(batch, commands), [setup.plain_world] * len(batch))
        for episode, parameters in enumerate(batch):
            plain = assessed(setup, parameters, recording[episode : episode + 1])
            yield {
                "distance_m": plain.distance_m,
                "fell": int(plain.fell),
                "feasible": int(not plain.broken),
                **{_column(gait, name): plain.measures.get(name, math.nan) for name in setup.task.measures},
                "broken_constraints": "; ".join(plain.broken),
            }


def _column(gait: GaitSpec, measure: str) -> str:
    """The name of a measure's column. A user's family may have a parameter that is called the same."""
    return f"measured_{measure}" if measure in gait.parameters else measure


class Sweep:
    """The figures that `Gait.sweep` measured at each point. Printed, it is a summary."""

    def __init__(self, grid: Grid, rows: list[dict[str, Any]]) -> None:
        self._grid, self._rows = grid, rows

    def columns(self) -> dict[str, Any]:
        """The columns of sweep.csv, as arrays with a value for each point, for `pandas.DataFrame`.

        They are each swept name, `distance_m`, `fell` and `feasible` (1 or 0), the measures (NaN where there
        is none) and `broken_constraints`. If the parameters went in turn, `swept` says whose turn it was.
        """
        columns = {name: np.array([row[name] for row in self._rows]) for name in self._rows[0]}
        if self._grid.in_turn:
            values = self._grid.values
            columns["swept"] = np.repeat(list(values), [len(one) for one in values.values()])
        return columns

    def figure(self, measure: str = "distance_m") -> Figure:
        """A Matplotlib figure of the distance or of any `measure`, with falls and broken limits marked."""
        return self._plot(measure).figure()

    def save(self, folder: str | Path, measure: str = "distance_m") -> None:
        """Write sweep.csv, and the figure of `measure` as sweep.svg and sweep.pdf, into a folder."""
        write_listed(writable_folder(folder), plot_style.plot_files({"sweep": self._plot(measure)}))

    def __str__(self) -> str:
        walking = [row for row in self._rows if row["feasible"] and not row["fell"]]
        falls = sum(row["fell"] for row in self._rows)
        text = (
            f"Of {len(self._rows):,} gaits, {falls:,} fall, {len(self._rows) - falls - len(walking):,} more "
            f"break a constraint, and {len(walking):,} are upright and feasible."
        )
        if not walking:
            return text
        best, own = max(walking, key=lambda row: row["distance_m"]), self._grid.own
        where = ", ".join(f"{name} = {best[name]:g}" for name in own if best[name] != own[name])
        return f"{text}\nThe furthest of those walks {best['distance_m']:.3f} m, with {where or 'no change'}."

    def _plot(self, measure: str) -> Plot:
        grid, label = self._grid, measure_label(self._grid.gait, measure)
        measure = _column(grid.gait, measure)
        if len(grid.values) == 2 and not grid.in_turn:
            return plot(height_in=4.2)(_draw_map)(grid, self.columns(), measure, label)
        height_in = 0.7 + 1.2 * math.ceil(len(grid.values) / 3) if grid.in_turn else 3.2
        return plot(height_in)(_draw_curves)(grid, self.columns(), measure, label)


def measure_label(gait: GaitSpec, measure: str) -> str:
    """An axis's label for the distance or a measure of `gait`. An unknown one raises `InputError`."""
    if measure not in (known := ["distance_m", *gait.setup.task.measures]):
        raise InputError(f"unknown measure {measure!r:.60}; {nearest(str(measure), known)}")
    return "Distance (m)" if measure == "distance_m" else measure


_OUTLINED: dict[str, Any] = {"color": "black", "markeredgewidth": 0.7}
_MARKS: dict[str, dict[str, Any]] = {
    "feasible": {"marker": "o", "color": BLUE},
    "breaks a constraint": {"marker": "^", "markerfacecolor": "white", **_OUTLINED},
    "falls": {"marker": "x", "color": ORANGE},
}


def _outcomes(columns: Columns) -> dict[str, Any]:
    """Which points get each of the marks."""
    fell, feasible = columns["fell"] == 1, columns["feasible"] == 1
    return dict(zip(_MARKS, (feasible & ~fell, ~feasible & ~fell, fell), strict=True))


def _draw_curves(figure: Figure, grid: Grid, columns: Columns, measure: str, label: str) -> Columns:
    across = min(len(grid.values), 3)
    panels = figure.subplots(math.ceil(len(grid.values) / across), across, sharey=True, squeeze=False).flat
    for axes, (name, own) in zip(panels, grid.own.items(), strict=False):
        shown = columns["swept"] == name if grid.in_turn else np.ones(len(columns[name]), dtype=bool)
        x, y, order = columns[name][shown], columns[measure][shown], columns[name][shown].argsort()
        axes.plot(x[order], y[order], color=GREY, linewidth=0.8)
        on_axis: dict[str, Any] = {"transform": axes.get_xaxis_transform(), "clip_on": False}
        for kind, chosen in _outcomes(columns).items():
            mark = _MARKS[kind] | {"linestyle": "", "markersize": 3 if grid.in_turn else 5}
            measured, missing = chosen[shown] & ~np.isnan(y), chosen[shown] & np.isnan(y)
            axes.plot(x[measured], y[measured], label=kind, **mark)
            axes.plot(x[missing], np.zeros(missing.sum()), in_layout=False, **on_axis, **mark)
        axes.axvline(own, color="black", linestyle="dashed", linewidth=0.8, label="the gait")
        axes.set_xlabel(_label(grid.gait, name, brief=grid.in_turn), fontsize=9 if grid.in_turn else None)
        axes.locator_params(nbins=3 if grid.in_turn else 8)
    for unused in figure.axes[len(grid.values) :]:
        unused.remove()
    figure.supylabel(label, fontsize="medium")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return columns


def _draw_map(figure: Figure, grid: Grid, columns: Columns, measure: str, label: str) -> Columns:
    axes: Axes = figure.subplots()
    (across, xs), (up, ys) = grid.values.items()
    upright = np.where(columns["fell"], np.nan, columns[measure]).reshape(len(xs), len(ys))
    cells = upright[np.ix_(np.argsort(xs), np.argsort(ys))].T
    mesh = axes.pcolormesh(_edges(xs), _edges(ys), cells, cmap="viridis")
    figure.colorbar(mesh, label=label).ax.set_visible(not np.isnan(cells).all())
    size, handles = min(100 / max(len(xs), len(ys)), 6), []
    for kind, chosen in list(_outcomes(columns).items())[1:]:
        axes.plot(columns[across][chosen], columns[up][chosen], linestyle="", markersize=size, **_MARKS[kind])
        from matplotlib.lines import Line2D

        handles.append(Line2D([], [], linestyle="", label=kind, **_MARKS[kind]))
    star: dict[str, Any] = _OUTLINED | {"markerfacecolor": "red", "markersize": 12}
    handles += axes.plot(*grid.own.values(), "*", label="the gait", **star)
    axes.set(xlabel=_label(grid.gait, across), ylabel=_label(grid.gait, up), facecolor=PALE)
    axes.set(xlim=_edges(xs)[[0, -1]], ylim=_edges(ys)[[0, -1]])  # The gait itself may lie outside.
    axes.grid(visible=False)
    figure.legend(handles=handles, loc="outside upper center", ncols=3)
    return columns


def _edges(values: list[float]) -> Floats:
    """The edges of the cells around `values`, in rising order."""
    at = np.sort(values)
    halves = np.diff(at) / 2 if len(at) > 1 else np.array([abs(at[0]) / 20 or 0.05])
    return np.concatenate([at[:1] - halves[0], at[:-1] + halves[: len(at) - 1], at[-1:] + halves[-1]])


def _label(gait: GaitSpec, name: str, *, brief: bool = False) -> str:
    if name not in gait.parameters:
        return name
    one = gait.config.family.parameters[gait.config.family.names.index(name)]
    return as_text(name + ("" if brief else f": {one.meaning}") + (f" ({one.unit})" if one.unit else ""))
