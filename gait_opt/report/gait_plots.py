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
from gait_opt.measures.built_in import TOUCHING_M
from gait_opt.report.plot_style import BLUE, GREY, ORANGE, Columns, line_style, plot
from gait_opt.robots.kinematics import sole_corners
from gait_opt.robots.robot import SIDES
from gait_opt.simulators.recording import Recording
from gait_opt.viewer.framing import height_of
from gait_opt.viewer.playback import Playback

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
    """A row for each role, scaled to its swing. The times are in s from the walk's start."""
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
        axes.set_title(
            f"{SIDES[side]} {role.replace('_', ' ')} ({ends[0]:z.1f} to {ends[1]:z.1f})", pad=2, fontsize=9
        )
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
    places = {
        "torso": path,
        "left_footfall": prints[0].mean(axis=1),
        "right_footfall": prints[1].mean(axis=1),
    }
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
