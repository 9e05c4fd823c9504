"""Plots of one gait: its signals, its joints, its constraints and its tracks."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure, SubFigure
from matplotlib.patches import Rectangle

from gait_opt.arrays import Floats
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.gaits.cpg import four_signals
from gait_opt.gaits.episode import LEAD_IN_S
from gait_opt.gaits.law import slots
from gait_opt.report.plot_style import BLUE, GREY, ORANGE, plot
from gait_opt.robots.kinematics import sole_corners
from gait_opt.robots.robot import SIDES
from gait_opt.simulators.recording import Recording
from gait_opt.viewer.framing import height_of
from gait_opt.viewer.playback import Playback

_CYCLES_SHOWN = 2
_LEAST_ROOM = 0.01  # rad, above and below a joint's swing
_CLOSE_UP = (2.26, 0.79)  # in heights of the robot


@plot(height_in=2.9, margins_in=(0.7, 0.5, 0.15, 0.35))
def signals(figure: Figure, cpg: Floats, stride_s: float) -> None:
    """The four signals of the pattern generator, from its limit cycle `cpg` (2, samples)."""
    _draw_signals(figure.subplots(), cpg, np.linspace(0, _CYCLES_SHOWN * stride_s, 241), stride_s)
    figure.axes[0].set_xlabel("Time (s)")
    figure.legend(loc="upper center", ncols=4, handlelength=2.6)


@plot(height_in=7.4, margins_in=(0.7, 0.5, 0.22, 0.55))
def joint_trajectories(figure: Figure, recording: Recording, stride_s: float) -> None:
    """The last strides of a recording's first episode: each joint's target and angle."""
    _draw_joints(figure, recording, stride_s, {"hspace": 0.4, "wspace": 0.12})
    figure.legend(handles=figure.axes[0].lines[:3], loc="upper center", ncols=3)


def signals_and_joints(gait: GaitSpec, recording: Recording) -> Figure:
    """A figure of pyplot's, with any CPG's signals above each joint's target and angle in `recording`."""
    from matplotlib import pyplot

    figure, cpg = pyplot.figure(figsize=(8, 10), layout="constrained"), gait.setup.cpg
    grid = figure.add_gridspec(2, 1, height_ratios=(1, 4.5))
    above = None if cpg is None else figure.add_subfigure(grid[0])
    below = figure.add_subfigure(grid[1] if above else grid[:])
    times = _draw_joints(below, recording, gait.stride_s, {})
    below.legend(handles=below.axes[0].lines[:3], loc="outside lower center", ncols=3)
    if above and cpg is not None:
        _draw_signals(above.subplots(), cpg, times, gait.stride_s)
        above.legend(loc="outside upper center", ncols=4)
    return figure


def _draw_signals(axes: Axes, cpg: Floats, times: Floats, stride_s: float) -> None:
    names, styles = ("s₁", "s₂", "s₃", "s₄"), ("solid", "dashed", "dashdot", "dotted")
    for name, signal, style in zip(names, four_signals(cpg, times / stride_s).T, styles, strict=True):
        axes.plot(times, signal, linestyle=style, label=name)
    axes.set(ylabel="Signal (peak = 1)", xmargin=0, yticks=(-1, 0, 1))


def _draw_joints(
    figure: Figure | SubFigure, recording: Recording, stride_s: float, spacing: dict[str, Any]
) -> Floats:
    """A row for each role, scaled to its swing. Returns the times shown, in s from the walk's start."""
    end, robot = int(recording.ends[0]), recording.robot
    shown = np.arange(max(0, end - round(_CYCLES_SHOWN * stride_s / recording.period_s)), end + 1)
    times = shown * recording.period_s - LEAD_IN_S
    # Titles are roles, as a robot's own names may need any font.
    roles = list(dict.fromkeys(role for role, _ in slots(robot)))
    grid = figure.subplots(len(roles), 2, sharex=True, sharey="row", squeeze=False, gridspec_kw=spacing)
    for joint, ((role, side), link) in enumerate(zip(slots(robot), robot.links, strict=True)):
        axes, ends = grid[roles.index(role), side], (link.motor.lower, link.motor.upper)
        axes.plot(
            times,
            recording.targets[0, shown, joint],
            color=GREY,
            linestyle="dashed",
            linewidth=1,
            label="target",
        )
        axes.plot(times, recording.angles[0, shown, joint], color=BLUE, label="reached")
        for limit in ends:
            axes.axhline(limit, color=ORANGE, linewidth=1, label="limit")
        axes.set_title(
            f"{SIDES[side]} {role.replace('_', ' ')} ({ends[0]:z.1f} to {ends[1]:z.1f})", pad=2, fontsize=9
        )
        axes.margins(x=0)
        axes.locator_params(nbins=4)
    for row in grid:
        angles = np.concatenate([line.get_ydata() for axes in row for line in axes.lines[:2]])
        room = max(0.15 * np.ptp(angles), _LEAST_ROOM)
        row[0].set_ylim(angles.min() - room, angles.max() + room)
    for axes in grid[-1]:
        axes.set_xlabel("Time of the walk (s)")
    figure.supylabel("Angle (rad)", fontsize="medium")
    return times


@plot(height_in=3.4, margins_in=(2.3, 0.5, 0.15, 0.05))
def constraint_slack(figure: Figure, named: dict[str, float]) -> None:
    """How far each of the `named` constraints (rad, met at or below 0) is from its limit."""
    axes = figure.subplots()
    names = [f"{number}. {name}" for number, name in enumerate(named, start=1)]
    constraints = np.array(list(named.values()))
    bars = axes.barh(names, -constraints, color=np.where(constraints <= 0, BLUE, ORANGE))
    for bar, slack in zip(bars, -constraints, strict=True):
        end = (max(slack, 0), bar.get_center()[1])
        axes.annotate(
            f"{slack:.3f}".replace("-", "\N{MINUS SIGN}"),
            end,
            (3, 0),
            textcoords="offset points",
            va="center",
            fontsize=8,
        )
    axes.axvline(0, color=GREY, linewidth=0.8)
    axes.set(xlabel="Slack (rad)", xmargin=0.22, ymargin=0.02)
    axes.invert_yaxis()
    axes.grid(visible=False, axis="y")


@plot(height_in=4.0, margins_in=(0.7, 0.5, 0.15, 0.35))
def path_from_above(figure: Figure, playback: Playback, stride_s: float) -> None:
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
    whole.set_aspect("equal", adjustable="datalim")

    size = height_of(playback.robot) * np.array(_CLOSE_UP)
    last_stretch = path[np.abs(path[:, 0] - path[-1, 0]) < 0.7 * size[0]]
    corner = (last_stretch.min(axis=0) + last_stretch.max(axis=0) - size) / 2
    xlim, ylim = np.column_stack([corner, corner + size])
    close_up.set(xlim=xlim, ylim=ylim, aspect="equal")
    whole.add_patch(Rectangle(corner, *size, fill=False, edgecolor=GREY, linestyle="dotted"))
    figure.legend(*whole.get_legend_handles_labels(), loc="upper center", ncols=4)


def footfalls(playback: Playback, stride_s: float) -> Floats:
    """Where each sole stood: at the start, then once a cycle, at the phase at which it is stillest.

    Shape (2, footfalls, 4, 2): the left foot, then the right; four corners each, as x and y in m.
    """
    corners = sole_corners(playback.robot, playback.poses, playback.angles)[:, :, :2].transpose(0, 3, 1, 2)
    moved = np.linalg.norm(np.diff(corners, axis=1), axis=-1).mean(axis=-1)
    cycle = stride_s / playback.period_s
    starts = np.arange(playback.walk_start, len(playback) - 2 - cycle, cycle)
    by_phase = np.rint(starts[:, None] + np.arange(int(cycle))).astype(int)
    start = min(playback.walk_start, len(playback) - 1)
    stillest = moved[:, by_phase].sum(axis=1).argmin(axis=1)
    return np.stack([corners[foot, [start, *by_phase[:, phase]]] for foot, phase in enumerate(stillest)])
