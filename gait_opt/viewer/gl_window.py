"""A window that shows a robot. MuJoCo's own viewer keeps most keys to itself, so we open our own."""

import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import glfw
import mujoco
import numpy as np

from gait_opt.viewer.stage import Stage

_FRAME_S = 0.02
_LONGEST_FRAME_S = 0.25  # On a slower screen, time slows down.


class Window:
    """Dragging turns its `camera`, scrolling zooms, and Esc closes it. Exits if no window can be opened."""

    def __init__(self, title: str, size: tuple[int, int], stage: Stage, height_m: float, font: int) -> None:
        """`height_m` is the robot's, and `font` a percentage: 100 or 150."""
        self._window, self._height_m = _open(title, size), height_m
        self.camera, self._stage = mujoco.MjvCamera(), stage
        self.scene = mujoco.MjvScene(stage.model, stage.model.ngeom + 16)
        # On a screen with fine pixels, letters need more of them.
        scale = self.size[0] / max(glfw.get_window_size(self._window)[0], 1)
        self.context = mujoco.MjrContext(stage.model, min(50 * round(font * scale / 50), 300))
        self._pointer = glfw.get_cursor_pos(self._window)
        glfw.set_cursor_pos_callback(self._window, self._on_move)
        glfw.set_scroll_callback(self._window, self._on_scroll)

    @property
    def size(self) -> tuple[int, int]:
        """Its width and height in pixels."""
        width, height = glfw.get_framebuffer_size(self._window)
        return width, height

    def listen(
        self, on_key: Callable[[int, int], None], on_letter: Callable[[str], None] | None = None
    ) -> None:
        """`on_key` gets GLFW's key and action, and `on_letter` what is typed, on any keyboard's layout."""

        def pass_on(_window: Any, key: int, _code: int, action: int, _modifiers: int) -> None:
            if key == glfw.KEY_ESCAPE:
                glfw.set_window_should_close(self._window, True)
            else:
                on_key(key, action)

        glfw.set_key_callback(self._window, pass_on)
        if on_letter:
            glfw.set_char_callback(self._window, lambda _window, code: on_letter(chr(code)))

    def frames(self) -> Iterator[float]:
        """Yields the seconds since the last frame, for the caller to draw the next, until it is closed."""
        before = time.monotonic()
        while not glfw.window_should_close(self._window):
            glfw.poll_events()
            now = time.monotonic()
            yield min(now - before, _LONGEST_FRAME_S)
            before = now
            glfw.swap_buffers(self._window)
            time.sleep(max(0, _FRAME_S - (time.monotonic() - now)))

    def update_scene(self) -> None:
        """Take the stage's present pose into `scene`, which `mjr_render` can then draw."""
        stage, everything = self._stage, mujoco.mjtCatBit.mjCAT_ALL
        mujoco.mjv_updateScene(
            stage.model, stage.data, mujoco.MjvOption(), None, self.camera, everything, self.scene
        )

    def write(self, area: mujoco.MjrRect, corner: str, left: str, right: str = "") -> None:
        """Put one or two columns of text in a `corner` of `area`, such as `TOPLEFT`."""
        place = getattr(mujoco.mjtGridPos, f"mjGRID_{corner}")
        mujoco.mjr_overlay(mujoco.mjtFont.mjFONT_NORMAL, place, area, left, right, self.context)

    def _on_move(self, window: Any, x: float, y: float) -> None:
        if glfw.get_mouse_button(window, glfw.MOUSE_BUTTON_LEFT) == glfw.PRESS:
            self.camera.azimuth -= 0.3 * (x - self._pointer[0])
            self.camera.elevation = np.clip(self.camera.elevation - 0.3 * (y - self._pointer[1]), -89, -2)
        self._pointer = x, y

    def _on_scroll(self, _window: Any, _sideways: float, notches: float) -> None:
        self.camera.distance = np.clip(
            self.camera.distance * 0.9**notches, self._height_m, 20 * self._height_m
        )


def _open(title: str, size: tuple[int, int]) -> Any:
    glfw.ERROR_REPORTING = "ignore"  # The cause is asked for below.
    if glfw.init():
        glfw.window_hint(glfw.SAMPLES, 4)
        if window := glfw.create_window(*size, title, None, None):
            glfw.make_context_current(window)
            return window
    cause = glfw.get_error()[1] or "no window could be opened"
    sys.exit(cause.decode(errors="replace") if isinstance(cause, bytes) else cause)
