"""The windows in which a gait is replayed or driven. They run in a worker, which `api/watching.py` starts.

MuJoCo's own viewer keeps most keys to itself, so we open our own.
"""

import math
import time
from collections.abc import Callable, Iterator
from typing import Any

import glfw
import mujoco
import numpy as np

from gait_opt.arrays import Vector
from gait_opt.errors import GaitOptError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.gaits.episode import Plan
from gait_opt.simulators.simulator import open_simulator
from gait_opt.viewer.keys import KEYS, DrivenRobot, Player, Tuning
from gait_opt.viewer.playback import CAMERA_DISTANCE, FOCUS_HEIGHT, height_of
from gait_opt.viewer.posing import PosedModel, rgba

_FRAME_S = 0.02
_LONGEST_FRAME_S = 0.25  # On a slower screen, time slows down.


class Window:
    """A window that shows a robot. Dragging turns its camera, scrolling zooms, and Esc closes it."""

    def __init__(self, title: str, size: tuple[int, int], posed: PosedModel, font: int) -> None:
        """Open the window. `font` is the size of its letters as a percentage, 100 or 150."""
        self._window, self._camera, self._height_m = _open(title, size), posed.camera, posed.height_m
        self.scene = mujoco.MjvScene(posed.model, posed.model.ngeom + 16)
        # On a screen with fine pixels, letters need more of them.
        scale = self.size[0] / max(glfw.get_window_size(self._window)[0], 1)
        self.context = mujoco.MjrContext(posed.model, min(50 * round(font * scale / 50), 300))
        self._pointer = glfw.get_cursor_pos(self._window)
        glfw.set_cursor_pos_callback(self._window, self._on_move)
        glfw.set_scroll_callback(self._window, self._on_scroll)

    @property
    def size(self) -> tuple[int, int]:
        """The window's width and height in pixels."""
        width, height = glfw.get_framebuffer_size(self._window)
        return width, height

    def listen(
        self, on_key: Callable[[int, int], None], on_letter: Callable[[str], None] | None = None
    ) -> None:
        """Give `on_key` GLFW's key and action, and `on_letter` what is typed, on any keyboard's layout."""

        def pass_on(_window: Any, key: int, _code: int, action: int, _modifiers: int) -> None:
            if key == glfw.KEY_ESCAPE:
                glfw.set_window_should_close(self._window, True)
            else:
                on_key(key, action)

        glfw.set_key_callback(self._window, pass_on)
        if on_letter:
            glfw.set_char_callback(self._window, lambda _window, code: on_letter(chr(code)))

    def frames(self) -> Iterator[float]:
        """Yield the seconds since the last frame, for the caller to draw the next, until it is closed."""
        before = time.monotonic()
        while not glfw.window_should_close(self._window):
            glfw.poll_events()
            now = time.monotonic()
            yield min(now - before, _LONGEST_FRAME_S)
            before = now
            glfw.swap_buffers(self._window)
            time.sleep(max(0, _FRAME_S - (time.monotonic() - now)))

    def write(self, area: mujoco.MjrRect, corner: str, left: str, right: str = "") -> None:
        """Put one or two columns of text in a `corner` of `area`, such as `TOPLEFT`."""
        place = getattr(mujoco.mjtGridPos, f"mjGRID_{corner}")
        mujoco.mjr_overlay(mujoco.mjtFont.mjFONT_NORMAL, place, area, left, right, self.context)

    def _on_move(self, window: Any, x: float, y: float) -> None:
        if glfw.get_mouse_button(window, glfw.MOUSE_BUTTON_LEFT) == glfw.PRESS:
            self._camera.azimuth -= 0.3 * (x - self._pointer[0])
            self._camera.elevation = np.clip(self._camera.elevation - 0.3 * (y - self._pointer[1]), -89, -2)
        self._pointer = x, y

    def _on_scroll(self, _window: Any, _sideways: float, notches: float) -> None:
        distance = self._camera.distance * 0.9**notches
        self._camera.distance = np.clip(distance, self._height_m, 20 * self._height_m)


def _open(title: str, size: tuple[int, int]) -> Any:
    glfw.ERROR_REPORTING = "ignore"  # The cause is asked for below.
    if glfw.init():
        glfw.window_hint(glfw.SAMPLES, 4)
        if window := glfw.create_window(*size, title, None, None):
            glfw.make_context_current(window)
            return window
    cause = glfw.get_error()[1] or "no window could be opened"
    raise GaitOptError(cause.decode(errors="replace") if isinstance(cause, bytes) else cause)


_COLOURS = ("#59b3e6", "#f2e640", "#00bf8c", "#ffffff", "#ff8c40", "#d9a6ff", "#ffbfcc")
_PANEL = (0.12, 0.13, 0.15)
_PANEL_LETTERS, _PLOTS_SHARE = 52, 0.3  # the panel's width, and the plots' share of the window's height


def show_replay(gait: GaitSpec, command: Vector | Plan | None) -> str:
    """Replay the gait until the window closes. Returns a line for each gait that was saved."""
    with open_simulator(gait.config.simulator, 1) as simulator:
        _replay(tuning := Tuning(gait, simulator, command))
    return "\n".join(f"Saved: {path}" for path in tuning.saved)


def _replay(tuning: Tuning) -> None:
    playback = tuning.playback
    # The floor is marked once, and further than this walk goes, since a changed gait may go further.
    posed = PosedModel(playback.robot, playback.metre_marks(beyond=0.5), playback.ground(beyond=0.5))
    window = Window("gait-opt replay", (1180, 720), posed, font=100)
    playing = Player(len(playback), playback.period_s)
    focus, figures = playback.focus(), _figures(tuning)
    typed: list[str] = []

    def on_key(key: int, action: int) -> None:
        if action != glfw.RELEASE:
            playing.press(key)

    window.listen(on_key, typed.append)
    for seconds in window.frames():
        playing.advance(seconds)
        if sum(tuning.type(letter) for letter in typed):
            playback = tuning.playback
            playing.samples, playing.position = len(playback), min(playback.walk_start, len(playback) - 1)
            focus, figures = playback.focus(), _figures(tuning)
        typed.clear()
        sample = playing.sample
        posed.pose(playback.poses[sample], playback.angles[sample], focus[sample])
        posed.fill(window.scene)
        pace = "paused" if playing.paused else f"{playing.speed:g} x real time"
        _draw(window, tuning, figures, f"{playback.caption(sample)}   {pace}")


def _draw(window: Window, tuning: Tuning, figures: list[mujoco.MjvFigure], caption: str) -> None:
    """Draw the parameters and constraints on the left, the plots below, and the robot in the rest."""
    (width, height), context = window.size, window.context
    left = min(_PANEL_LETTERS * int(context.charWidth[ord("n")]), width // 2)
    low = round(_PLOTS_SHARE * height)
    view, panel = mujoco.MjrRect(left, low, width - left, height - low), mujoco.MjrRect(0, 0, left, height)
    mujoco.mjr_render(view, window.scene, context)
    window.write(view, "TOPLEFT", f"{caption}\n{tuning.outcome()}\n{tuning.news}".strip())
    window.write(view, "BOTTOMRIGHT", "\n".join(KEYS), "\n".join(KEYS.values()))

    mujoco.mjr_rectangle(panel, *_PANEL, 1)
    for corner, title, rows in (
        ("TOPLEFT", "Parameters", tuning.parameter_rows()),
        ("BOTTOMLEFT", "Constraints, met up to 0", tuning.constraint_rows()),
    ):
        window.write(panel, corner, "\n".join([title, *rows]), "\n".join([" ", *rows.values()]))
    # MuJoCo's own legend covers the curves, and leaves out what does not fit. So ours stands beside them.
    names = [[name.decode() for name in figure.linename if name] for figure in figures]
    legends = [
        max(sum(context.charWidth[ord(letter)] for letter in f" {name} ") for name in one) for one in names
    ]
    each = (width - left - sum(legends)) // len(figures)
    mujoco.mjr_rectangle(mujoco.MjrRect(left, 0, width - left, low), *_PANEL, 1)
    for figure, lines, legend in zip(figures, names, legends, strict=True):
        mujoco.mjr_figure(mujoco.MjrRect(left, 0, each, low), figure, context)
        row = min(3 * context.charHeight // 2, low // (len(lines) + 1))
        for number, name in enumerate(lines):
            area = mujoco.MjrRect(left + each, low - (number + 2) * row, legend, row)
            mujoco.mjr_label(
                area, mujoco.mjtFont.mjFONT_NORMAL, name, *_PANEL, 1, *figure.linergb[number], context
            )
        left += each + legend


def _figures(tuning: Tuning) -> list[mujoco.MjvFigure]:
    times, plots = tuning.plots()
    figures, every = [mujoco.MjvFigure() for _ in plots], 1 + len(times) // mujoco.mjMAXLINEPNT
    for figure, (title, lines) in zip(figures, plots.items(), strict=True):
        figure.title, figure.xlabel, figure.xformat, figure.yformat = title, "Time (s)", "%.0f", "%.1f"
        figure.figurergba, figure.gridsize, figure.flg_extend = (*_PANEL, 1), (5, 3), 1
        figure.flg_legend = 0
        for number, (name, values) in enumerate(lines.items()):
            points = np.column_stack([times, values])[::every]
            figure.linename[number], figure.linergb[number] = name.encode(), rgba(_COLOURS[number])[:3]
            figure.linepnt[number], figure.linedata[number, : points.size] = len(points), points.ravel()
    return figures


_FOLLOWING_S = 0.5  # by which the camera lags
_GROUND_SHOWN = np.array([(-4, -5), (16, 5)])  # two corners of an uneven ground, in heights of the robot


def show_driving(gait: GaitSpec) -> str:
    """Let the user drive the gait until the window closes. Returns where the robot ended."""
    drive = DrivenRobot(gait)

    def on_key(key: int, action: int) -> None:
        if action == glfw.PRESS:
            drive.press(key)
        elif action == glfw.RELEASE:  # which GLFW also sends when the window loses the focus
            drive.release(key)

    height_m, keys = height_of(drive.robot), drive.keys()
    terrain = drive.gait.setup.plain_world.terrain
    ground = terrain.patches(*height_m * _GROUND_SHOWN)
    posed = PosedModel(drive.robot, [("start", 0, -0.4 * height_m, 0)], ground)
    window = Window("gait-opt drive", (960, 600), posed, font=150)
    window.listen(on_key)
    camera, heading_deg, owed_s = posed.camera, 0.0, 0.0
    camera.azimuth, camera.elevation, camera.distance = 25, -20, 1.5 * CAMERA_DISTANCE * height_m
    camera.lookat = (0, 0, FOCUS_HEIGHT * height_m)
    for seconds in window.frames():
        steps, owed_s = divmod(owed_s + seconds, drive.period_s)
        for _ in range(int(steps)):
            drive.step()
        # The camera trails behind the robot, so that the robot's left is the screen's.
        share = 1 - math.exp(-seconds / _FOLLOWING_S)
        turn_deg = share * math.remainder(math.degrees(drive.yaw) - heading_deg, 360)
        heading_deg, camera.azimuth = heading_deg + turn_deg, camera.azimuth + turn_deg
        x, y = drive.pose[:2]
        focus = np.array([x, y, FOCUS_HEIGHT * height_m + terrain.height(x, y)])

        posed.pose(drive.pose, drive.angles, camera.lookat + share * (focus - camera.lookat))
        posed.fill(window.scene, drive.pushes, drive.time_s)
        area = mujoco.MjrRect(0, 0, *window.size)
        mujoco.mjr_render(area, window.scene, window.context)
        window.write(area, "TOPLEFT", drive.status())
        window.write(area, "BOTTOMLEFT", "\n".join(keys), "\n".join(keys.values()))
    return drive.outcome()
