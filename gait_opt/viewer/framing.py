"""Where the camera stands, and the floor's colours: the same in the window, on video and in a report."""

from functools import cache

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.robots.robot import Robot

# The camera stands ahead of the robot and to its right, so that the robot walks from left to right.
CAMERA_AZIMUTH_DEG, CAMERA_ELEVATION_DEG, CAMERA_FIELD_DEG = 120, -17, 30
CAMERA_DISTANCE, FOCUS_HEIGHT = 2.47, 0.456  # in heights of the robot

GROUND, LINE, INK = "#8aa7c4", "#f2f7fc", "#1b232d"


@cache
def height_of(robot: Robot) -> float:
    """The robot's height in m, from the floor to the top of its shells, at the zero pose."""
    worn = {None: robot.shells} | {link.name: link.shells for link in robot.links}
    tops = [robot.origins[link][2] + shell.mesh()[0][:, 2].max() for link in worn for shell in worn[link]]
    return robot.standing_height + float(np.max(tops, initial=0))


def shades(pieces: Floats) -> Floats:
    """How bright to draw each of the ground's `pieces` (pieces, 4, 3), up to 1, so that neighbours differ."""
    return np.asarray(0.94 - 0.16 * (0.618 * np.arange(len(pieces)) % 1))
