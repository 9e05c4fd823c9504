"""Plots of one gait: its signals, its joints, its constraints, its tracks and its pattern generator."""

from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure, SubFigure
from matplotlib.patches import Circle, FancyArrowPatch, Rectangle

from gait_opt.arrays import Floats
from gait_opt.config.loading import cpg_keys
from gait_opt.config.settings import Settings
from gait_opt.errors import InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.files import XML_COMMENT, FileKind, writable_file, write_own
from gait_opt.gaits.cpg import Hopf, Oscillator, four_signals, settled
from gait_opt.gaits.episode import LEAD_IN_S
from gait_opt.gaits.law import slots
from gait_opt.measures.built_in import TOUCHING_M
from gait_opt.report.plot_style import BLUE, COLOURS, GREY, ORANGE, Columns, as_text, line_style, plot
from gait_opt.robots.kinematics import sole_corners
from gait_opt.robots.robot import SIDES
from gait_opt.simulators.recording import Recording
from gait_opt.viewer.playback import Playback, height_of

_CYCLES_SHOWN = 2
_LEAST_ROOM = 0.01  # rad, above and below a joint's swing
_CLOSE_UP = (2.26, 0.79)  # in heights of the robot


@plot(height_in=2.9, margins_in=(0.7, 0.5, 0.15, 0.35))
def signals(figure: Figure, cpg: Floats, stride_s: float) -> Columns:
    """The four signals of the pattern generator, from its limit cycle `cpg` (2, samples)."""
    times = np.linspace(0, _CYCLES_SHOWN * stride_s, 241)
    columns = draw_signals(figure.subplots(), times, four_signals(cpg, times / stride_s))
    figure.axes[0].set_xlabel("Time (s)")
    figure.legend(loc="upper center", ncols=4, handlelength=2.6)
    return {"time_s": times, **columns}


@plot(height_in=7.4, margins_in=(0.7, 0.5, 0.22, 0.55))
def joint_trajectories(figure: Figure, recording: Recording, stride_s: float) -> Columns:
    """The last strides of a recording's first episode: each joint's target and angle."""
    columns = _draw_joints(figure, recording, stride_s, {"hspace": 0.4, "wspace": 0.12})
    figure.legend(handles=figure.axes[0].lines[:3], loc="upper center", ncols=3)
    return columns


def signals_and_joints(gait: GaitSpec, recording: Recording) -> Figure:
    """A figure of pyplot's, with any CPG's signals above each joint's target and angle in `recording`."""
    from matplotlib import pyplot

    figure, cpg = pyplot.figure(figsize=(8, 10), layout="constrained"), gait.setup.cpg
    grid = figure.add_gridspec(2, 1, height_ratios=(1, 4.5))
    above = None if cpg is None else figure.add_subfigure(grid[0])
    below = figure.add_subfigure(grid[1] if above else grid[:])
    times = _draw_joints(below, recording, gait.stride_s, {})["time_s"]
    below.legend(handles=below.axes[0].lines[:3], loc="outside lower center", ncols=3)
    if above and cpg is not None:
        draw_signals(above.subplots(), times, four_signals(cpg, times / gait.stride_s))
        above.legend(loc="outside upper center", ncols=4)
    return figure


def draw_signals(axes: Axes, times: Floats, signals: Floats) -> Columns:
    """Draw s1 to s4, which are the columns of `signals` (samples, 4), and return them by name."""
    for number, name in enumerate(("s₁", "s₂", "s₃", "s₄")):
        axes.plot(times, signals[:, number], label=name, **line_style(number))
    axes.set(ylabel="Signal (peak = 1)", xmargin=0, yticks=(-1, 0, 1))
    return dict(zip(("s1", "s2", "s3", "s4"), signals.T, strict=True))


def _draw_joints(
    figure: Figure | SubFigure, recording: Recording, stride_s: float, spacing: dict[str, Any]
) -> Columns:
    """Draw a row of two joints for each role, scaled to its swing. Times are in s from the walk's start."""
    end, robot = int(recording.ends[0]), recording.robot
    shown = np.arange(max(0, end - round(_CYCLES_SHOWN * stride_s / recording.period_s)), end + 1)
    times = (shown * recording.period_s - LEAD_IN_S).round(9)
    columns = {"time_s": times}
    # Titles are roles, as a robot's own names may need any font.
    roles = list(dict.fromkeys(role for role, _ in slots(robot)))
    grid = figure.subplots(len(roles), 2, sharex=True, sharey="row", squeeze=False, gridspec_kw=spacing)
    for joint, ((role, side), link) in enumerate(zip(slots(robot), robot.links, strict=True)):
        axes, ends = grid[roles.index(role), side], (link.motor.lower, link.motor.upper)
        target = columns[f"{link.role}_target_rad"] = recording.targets[0, shown, joint]
        angle = columns[f"{link.role}_angle_rad"] = recording.angles[0, shown, joint]
        axes.plot(times, target, color=GREY, linestyle="dashed", linewidth=1, label="target")
        axes.plot(times, angle, color=BLUE, label="reached")
        for limit in ends:
            axes.axhline(limit, color=ORANGE, linewidth=1, label="limit")
        title = f"{SIDES[side]} {role.replace('_', ' ')} ({ends[0]:z.1f} to {ends[1]:z.1f})"
        axes.set_title(title, pad=2, fontsize=9)
        axes.margins(x=0)
        axes.locator_params(nbins=4)
        axes.ticklabel_format(style="plain", useOffset=False)  # also where the style is the user's
    for row in grid:
        angles = np.concatenate([line.get_ydata() for axes in row for line in axes.lines[:2]])
        room = max(0.15 * np.ptp(angles), _LEAST_ROOM)
        row[0].set_ylim(angles.min() - room, angles.max() + room)
    for axes in grid[-1]:
        axes.set_xlabel("Time of the walk (s)")
    figure.supylabel("Angle (rad)", fontsize="medium")
    return columns


@plot(height_in=3.4, margins_in=(2.3, 0.5, 0.15, 0.05))
def constraint_slack(figure: Figure, named: dict[str, float]) -> Columns:
    """How far each of the `named` constraints (rad, met at or below 0) is from its limit."""
    axes = figure.subplots()
    names = [as_text(f"{number}. {name}") for number, name in enumerate(named, start=1)]
    constraints = np.array(list(named.values()))
    bars = axes.barh(names, -constraints, color=np.where(constraints <= 0, BLUE, ORANGE))
    for bar, slack in zip(bars, -constraints, strict=True):
        end = (max(slack, 0), bar.get_center()[1])
        text = f"{slack:.3f}".replace("-", "\N{MINUS SIGN}")
        axes.annotate(text, end, (3, 0), textcoords="offset points", va="center", fontsize=8)
    axes.axvline(0, color=GREY, linewidth=0.8)
    axes.set(xlabel="Slack (rad)", xmargin=0.22, ymargin=0.02)
    axes.invert_yaxis()
    axes.grid(visible=False, axis="y")
    return {"constraint": list(named), "slack_rad": -constraints}


@plot(height_in=4.0, margins_in=(0.7, 0.5, 0.15, 0.35))
def path_from_above(figure: Figure, playback: Playback, stride_s: float) -> Columns:
    """The torso's path and the footfalls, to scale: all of it, and its end."""
    whole, close_up = figure.subplots(2, 1, height_ratios=(0.8, 1), gridspec_kw={"hspace": 0.42})
    path, prints = playback.poses[:, :2], footfalls(playback, stride_s)
    for axes in (whole, close_up):
        for side, colour, outlines in zip(("left", "right"), (BLUE, ORANGE), prints, strict=True):
            feet = PolyCollection(list(outlines), facecolor=(colour, 0.3), edgecolor=colour, linewidth=0.6)
            axes.add_collection(feet).set_label(f"{side} foot")
        axes.plot(*path.T, color="black", linewidth=0.9, label="torso")
        if playback.fell:
            axes.plot(*path[-1], "X", color="black", markersize=8, label="fall")
        axes.set(xlabel="Forward (m)", ylabel="Left (m)")

    size = height_of(playback.robot) * np.array(_CLOSE_UP)
    last_stretch = path[np.abs(path[:, 0] - path[-1, 0]) < 0.7 * size[0]]
    corner = (last_stretch.min(axis=0) + last_stretch.max(axis=0) - size) / 2
    xlim, ylim = np.column_stack([corner, corner + size])
    close_up.set(xlim=xlim, ylim=ylim, aspect="equal")
    whole.add_patch(Rectangle(corner, *size, fill=False, edgecolor=GREY, linestyle="dotted"))
    whole.autoscale_view()
    whole.set_aspect("equal", adjustable="datalim")
    figure.legend(*whole.get_legend_handles_labels(), loc="upper center", ncols=4)
    left, right = (outlines.mean(axis=1) for outlines in prints)
    places = {"torso": path, "left_footfall": left, "right_footfall": right}
    return {f"{name}_{axis}_m": one[:, k] for name, one in places.items() for k, axis in enumerate("xy")}


def footfalls(playback: Playback, stride_s: float) -> list[Floats]:
    """Where each sole stood: at the start, once a cycle at the phase at which it is stillest, and at the end.

    The left foot comes first. Each has shape (footfalls, 4, 2): four corners, as x and y in m.
    """
    corners = sole_corners(playback.robot, playback.poses, playback.angles).transpose(0, 3, 1, 2)
    cycle, start = stride_s / playback.period_s, min(playback.walk_start, len(playback) - 1)
    walked, prints = np.arange(start, len(playback)), []
    phases = ((walked - start + 1e-6) % cycle).astype(int)
    for foot in corners:
        moved = np.linalg.norm(foot[walked] - foot[np.maximum(walked - 1, 0)], axis=-1).mean(axis=-1)
        stillest = (np.bincount(phases, moved) / np.bincount(phases))[: max(int(cycle), 1)].argmin()
        stood = {start, *walked[phases == stillest]}
        x, y, z = foot[-1].T
        is_down = (z - playback.ground_at(x, y)).min() < TOUCHING_M and not playback.fell
        if is_down and np.abs(foot[-1] - foot[max(stood)]).max() > playback.robot.soles[0].size[0] / 4:
            stood.add(walked[-1])  # It has landed since it was last at that phase.
        prints.append(foot[sorted(stood), :, :2])
    return prints


_RADIUS = 0.3  # of a neuron, on a square whose corners are at 1 and -1
_CORNERS = np.array([(-1, 1), (1, 1), (1, -1), (-1, -1)]) * 0.8


def plot_cpg(out: str | Path | None = None, *, settings: Settings = None) -> Figure:
    """A Matplotlib figure of the pattern generator's network, its states and its signals.

    Args:
        out: An .svg, a .pdf or a .png to write it to.
        settings: Keys of a config's `cpg`, as in `{"cpg.weight": 1.5}`. They need not give a rhythm.
    """
    path = None if out is None else writable_file(out)
    if path and path.suffix.lower() not in (".svg", ".pdf", ".png"):
        raise InputError(f"cannot tell what kind of picture {path} is: it must end in .svg, .pdf or .png")
    drawn = _oscillator(cpg_keys(settings).oscillator())
    if path:
        ending = path.suffix.lower()[1:]
        comment = XML_COMMENT if ending == "svg" else "% {}"  # Readers skip a line after a PDF or a PNG.
        write_own(path, drawn.file(ending), FileKind("plot", comment))
    return drawn.figure()


@plot(height_in=6.6)
def _oscillator(figure: Figure, model: Oscillator) -> Columns:
    """The network above its states and its signals, with a rhythm or with none."""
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
    no_rhythm = "They do not fire in turn: no rhythm\nfor a gait"
    outcome = f"A rhythm, with a period of {period:.2f}" if period else no_rhythm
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
    """Draw how every neuron inhibits the others, and itself by its fatigue, as lines that end in dots."""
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
    """Draw Hopf's two states, each of which drives the other."""
    centres = np.array([(-0.9, 0), (0.9, 0)])
    for number, (name, sign, y) in enumerate((("u", "\N{MINUS SIGN}1", -0.62), ("v", "+1", 0.62))):
        start, end, arc = centres[number], centres[1 - number], "arc3,rad=0.45"
        size: dict[str, Any] = {"shrinkA": 16, "shrinkB": 16, "mutation_scale": 12}
        axes.add_patch(FancyArrowPatch(start, end, arrowstyle="-|>", connectionstyle=arc, color=GREY, **size))
        axes.text(0, y, sign, ha="center", va="center", fontsize=9)
        _draw_unit(axes, centres[number], number, name)


def _draw_unit(axes: Axes, centre: Floats, number: int, name: str) -> None:
    x, y = centre
    axes.add_patch(Circle((x, y), _RADIUS, color=COLOURS[number], zorder=3))
    axes.text(x, y, name, color="white", weight="bold", ha="center", va="center_baseline", zorder=4)
