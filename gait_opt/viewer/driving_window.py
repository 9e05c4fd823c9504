"""A process with a window in which a gait is driven. MuJoCo's own viewer does not tell when a key is let go.

python -m gait_opt.viewer.driving_window GAIT
"""

import math
import sys
import time
from pathlib import Path
from typing import Any

import glfw
import mujoco
import numpy as np

from gait_opt.storage.gait_file import read_gait
from gait_opt.viewer.driving import Drive
from gait_opt.viewer.framing import CAMERA_DISTANCE, FOCUS_HEIGHT, height_of
from gait_opt.viewer.stage import Stage, draw_pushes

_SIZE = (960, 600)
_FOLLOWING_S = 0.5  # by which the camera lags
_FRAME_S = 0.02
_LONGEST_FRAME_S = 0.25  # On a slower screen, time slows down.


class ChaseCamera:
    """Trails behind the robot, so that its left is the screen's. The mouse turns and zooms it."""

    def __init__(self, height_m: float) -> None:
        self.view, self._height_m = mujoco.MjvCamera(), height_m
        self.view.elevation, self.view.distance = -20, 1.5 * CAMERA_DISTANCE * height_m
        self.view.lookat = (0, 0, FOCUS_HEIGHT * height_m)
        self._heading_deg, self._aside_deg = 0.0, 25.0

    def follow(self, drive: Drive, seconds: float) -> None:
        share = 1 - math.exp(-seconds / _FOLLOWING_S)
        self.view.lookat[:2] += share * (drive.pose[:2] - self.view.lookat[:2])
        self._heading_deg += share * math.remainder(math.degrees(drive.yaw) - self._heading_deg, 360)
        self.view.azimuth = self._heading_deg + self._aside_deg

    def drag(self, right: float, down: float) -> None:
        """By so many pixels."""
        self._aside_deg -= 0.3 * right
        self.view.elevation = np.clip(self.view.elevation - 0.3 * down, -89, -2)

    def zoom(self, notches: float) -> None:
        self.view.distance = np.clip(self.view.distance * 0.9**notches, self._height_m, 20 * self._height_m)


def show(drive: Drive) -> None:
    """Open the window, and return when it is closed."""
    window, camera = _open_window(), ChaseCamera(height_of(drive.robot))
    _listen(window, drive, camera)
    stage = Stage(drive.robot, [("start", 0, -0.4 * height_of(drive.robot))])
    font = mujoco.mjtFontScale.mjFONTSCALE_150
    scene, context = (
        mujoco.MjvScene(stage.model, stage.model.ngeom + 16),
        mujoco.MjrContext(stage.model, font),
    )
    keys, corners = drive.keys(), mujoco.mjtGridPos
    before, owed_s = time.monotonic(), 0.0
    while not glfw.window_should_close(window):
        glfw.poll_events()
        now = time.monotonic()
        seconds, before = min(now - before, _LONGEST_FRAME_S), now
        steps, owed_s = divmod(owed_s + seconds, drive.period_s)
        for _ in range(int(steps)):
            drive.step()
        camera.follow(drive, seconds)
        stage.pose(drive.pose, drive.angles, camera.view.lookat)
        everything, area = (
            mujoco.mjtCatBit.mjCAT_ALL,
            mujoco.MjrRect(0, 0, *glfw.get_framebuffer_size(window)),
        )
        mujoco.mjv_updateScene(
            stage.model, stage.data, mujoco.MjvOption(), None, camera.view, everything, scene
        )
        draw_pushes(scene, drive.robot, drive.pose, drive.pushes, drive.time_s)
        mujoco.mjr_render(area, scene, context)
        normal = mujoco.mjtFont.mjFONT_NORMAL
        mujoco.mjr_overlay(normal, corners.mjGRID_TOPLEFT, area, drive.status(), "", context)
        mujoco.mjr_overlay(
            normal, corners.mjGRID_BOTTOMLEFT, area, "\n".join(keys), "\n".join(keys.values()), context
        )
        glfw.swap_buffers(window)
        time.sleep(max(0, _FRAME_S - owed_s - (time.monotonic() - now)))


def _open_window() -> Any:
    glfw.ERROR_REPORTING = "ignore"  # The cause is asked for below.
    if glfw.init():
        glfw.window_hint(glfw.SAMPLES, 4)
        if window := glfw.create_window(*_SIZE, "gait-opt drive", None, None):
            glfw.make_context_current(window)
            return window
    cause = glfw.get_error()[1] or "no window could be opened"
    sys.exit(cause.decode(errors="replace") if isinstance(cause, bytes) else cause)


def _listen(window: Any, drive: Drive, camera: ChaseCamera) -> None:
    pointer = list(glfw.get_cursor_pos(window))

    def on_key(_window: Any, key: int, _code: int, action: int, _modifiers: int) -> None:
        if key == glfw.KEY_ESCAPE:
            glfw.set_window_should_close(window, True)
        elif action == glfw.PRESS:
            drive.press(key)
        elif action == glfw.RELEASE:  # which GLFW also sends when the window loses the focus
            drive.release(key)

    def on_move(_window: Any, x: float, y: float) -> None:
        if glfw.get_mouse_button(window, glfw.MOUSE_BUTTON_LEFT) == glfw.PRESS:
            camera.drag(x - pointer[0], y - pointer[1])
        pointer[:] = x, y

    glfw.set_key_callback(window, on_key)
    glfw.set_cursor_pos_callback(window, on_move)
    glfw.set_scroll_callback(window, lambda _window, _sideways, notches: camera.zoom(notches))


if __name__ == "__main__":
    driven = Drive(read_gait(Path(sys.argv[1])))
    show(driven)
    print(driven.outcome())
