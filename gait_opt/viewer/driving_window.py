"""A process with a window in which a gait is driven.

python -m gait_opt.viewer.driving_window GAIT
"""

import math
import sys
from pathlib import Path

import glfw
import mujoco
import numpy as np

from gait_opt.evaluation.gait_file import read_gait
from gait_opt.viewer.driving import Drive
from gait_opt.viewer.framing import CAMERA_DISTANCE, FOCUS_HEIGHT, height_of
from gait_opt.viewer.gl_window import Window
from gait_opt.viewer.stage import Stage, draw_pushes

_FOLLOWING_S = 0.5  # by which the camera lags
_GROUND_SHOWN = np.array([(-4, -5), (16, 5)])  # two corners of an uneven ground, in heights of the robot


def show(drive: Drive) -> None:
    """Open the window, and return when it is closed."""

    def on_key(key: int, action: int) -> None:
        if action == glfw.PRESS:
            drive.press(key)
        elif action == glfw.RELEASE:  # which GLFW also sends when the window loses the focus
            drive.release(key)

    height_m, keys = height_of(drive.robot), drive.keys()
    terrain = drive.gait.setup.plain_world.terrain
    stage = Stage(drive.robot, [("start", 0, -0.4 * height_m, 0)], terrain.patches(*height_m * _GROUND_SHOWN))
    window = Window("gait-opt drive", (960, 600), stage, height_m, font=150)
    window.listen(on_key)
    camera, heading_deg, owed_s = window.camera, 0.0, 0.0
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
        camera.lookat[:2] += share * (drive.pose[:2] - camera.lookat[:2])
        camera.lookat[2] += share * (
            FOCUS_HEIGHT * height_m + terrain.height(*drive.pose[:2]) - camera.lookat[2]
        )

        stage.pose(drive.pose, drive.angles, camera.lookat)
        window.update_scene()
        draw_pushes(window.scene, drive.robot, drive.pose, drive.pushes, drive.time_s)
        area = mujoco.MjrRect(0, 0, *window.size)
        mujoco.mjr_render(area, window.scene, window.context)
        window.write(area, "TOPLEFT", drive.status())
        window.write(area, "BOTTOMLEFT", "\n".join(keys), "\n".join(keys.values()))


if __name__ == "__main__":
    driven = Drive(read_gait(Path(sys.argv[1])))
    show(driven)
    print(driven.outcome())
