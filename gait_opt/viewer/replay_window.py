"""A process with a window in which a gait walks over and over, and its parameters can be changed.

python -m gait_opt.viewer.replay_window GAIT [FORWARD LEFT TURN]
"""

import sys
from pathlib import Path

import glfw
import mujoco
import numpy as np

from gait_opt.arrays import Floats
from gait_opt.evaluation.gait import read_command
from gait_opt.evaluation.gait_file import read_gait
from gait_opt.simulators.simulator import open_simulator
from gait_opt.viewer import player, tuning
from gait_opt.viewer.framing import height_of
from gait_opt.viewer.gl_window import Window
from gait_opt.viewer.stage import Stage, place_camera

_COLOURS = [
    (0.35, 0.7, 0.9),
    (0.95, 0.9, 0.25),
    (0, 0.75, 0.55),
    (1, 1, 1),
    (0.6, 0.6, 1),
    (0.6, 0.6, 0.6),
    (1, 0.75, 0.8),
]
_PANEL = (0.12, 0.13, 0.15)
_PANEL_LETTERS, _PLOTS_SHARE = 52, 0.3  # the panel's width, and the plots' share of the window's height


def show(gait: tuning.Tuning) -> None:
    """Open the window, and return when it is closed."""
    playback = gait.playback
    # The floor is marked once, and further than this walk goes, since a changed gait may go further.
    stage = Stage(playback.robot, playback.metre_marks(beyond=0.5), playback.ground(beyond=0.5))
    window = Window("gait-opt replay", (1180, 720), stage, height_of(playback.robot), font=100)
    place_camera(window.camera, playback.robot)
    playing, focus, figures = (
        player.Player(len(playback), playback.period_s),
        playback.focus(),
        _figures(gait),
    )
    typed: list[str] = []

    def on_key(key: int, action: int) -> None:
        if action != glfw.RELEASE:
            playing.press(key)

    window.listen(on_key, typed.append)
    for seconds in window.frames():
        playing.advance(seconds)
        if sum(gait.type(letter) for letter in typed):
            playback = gait.playback
            playing.samples, playing.position = len(playback), min(playback.walk_start, len(playback) - 1)
            focus, figures = playback.focus(), _figures(gait)
        typed.clear()
        sample = playing.sample
        window.camera.lookat = focus[sample]
        stage.pose(playback.poses[sample], playback.angles[sample], focus[sample])
        window.update_scene()
        pace = "paused" if playing.paused else f"{playing.speed:g} x real time"
        _draw(window, gait, figures, f"{playback.caption(sample)}   {pace}")


def _draw(window: Window, gait: tuning.Tuning, figures: list[mujoco.MjvFigure], caption: str) -> None:
    """The parameters and constraints on the left, the plots below, and the robot in the rest."""
    (width, height), context = window.size, window.context
    left, low = (
        min(_PANEL_LETTERS * int(context.charWidth[ord("n")]), width // 2),
        round(_PLOTS_SHARE * height),
    )
    view, panel = mujoco.MjrRect(left, low, width - left, height - low), mujoco.MjrRect(0, 0, left, height)
    mujoco.mjr_render(view, window.scene, context)
    window.write(view, "TOPLEFT", f"{caption}\n{gait.outcome()}\n{gait.news}".strip())
    keys = tuning.KEYS | player.KEYS
    window.write(view, "BOTTOMRIGHT", "\n".join(keys), "\n".join(keys.values()))

    mujoco.mjr_rectangle(panel, *_PANEL, 1)
    for corner, title, rows in (
        ("TOPLEFT", "Parameters", gait.parameter_rows()),
        ("BOTTOMLEFT", "Constraints, met up to 0", gait.constraint_rows()),
    ):
        window.write(panel, corner, "\n".join([title, *rows]), "\n".join([" ", *rows.values()]))
    each = (width - left) // len(figures)
    for number, figure in enumerate(figures):
        mujoco.mjr_figure(mujoco.MjrRect(left + number * each, 0, each + 1, low), figure, context)


def _figures(gait: tuning.Tuning) -> list[mujoco.MjvFigure]:
    times, plots = gait.plots()
    return [_figure(title, times, lines) for title, lines in plots.items()]


def _figure(title: str, times: Floats, lines: dict[str, Floats]) -> mujoco.MjvFigure:
    figure, every = mujoco.MjvFigure(), 1 + len(times) // mujoco.mjMAXLINEPNT
    figure.title, figure.xlabel, figure.xformat, figure.yformat = title, "Time (s)", "%.0f", "%.1f"
    figure.figurergba, figure.gridsize, figure.flg_extend = (*_PANEL, 1), (5, 3), 1
    for number, (name, values) in enumerate(lines.items()):
        points = np.column_stack([times, values])[::every]
        figure.linename[number], figure.linergb[number] = name.encode(), _COLOURS[number]
        figure.linepnt[number], figure.linedata[number, : points.size] = len(points), points.ravel()
    return figure


if __name__ == "__main__":
    first = read_gait(Path(sys.argv[1]))
    command = read_command(",".join(sys.argv[2:])) if sys.argv[2:] else None
    with open_simulator(first.config.simulator, 1) as simulator:
        tuned = tuning.Tuning(first, simulator, command)
        show(tuned)
    print("\n".join(f"Saved: {path}" for path in tuned.saved))
