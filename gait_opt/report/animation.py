"""What a report's script needs to draw the walk in a browser. Neither side uses OpenGL."""

import numpy as np
from PIL import ImageColor

from gait_opt.robots.robot import Robot, Shell, triangles
from gait_opt.viewer.playback import (
    CAMERA_AZIMUTH_DEG,
    CAMERA_DISTANCE,
    CAMERA_ELEVATION_DEG,
    CAMERA_FIELD_DEG,
    GROUND,
    INK,
    LINE,
    PAUSE_S,
    Playback,
    height_of,
    shades,
)


def animation(playback: Playback) -> dict[str, object]:
    """The scene for `templates/painter.js`, as plain data. Lengths are in m, the joints' angles in rad."""
    return {
        "camera": {
            "azimuth": CAMERA_AZIMUTH_DEG,
            "elevation": CAMERA_ELEVATION_DEG,
            "distance": CAMERA_DISTANCE * height_of(playback.robot),
            "field": CAMERA_FIELD_DEG,
        },
        "floor": {
            "ground": GROUND,
            "line": LINE,
            "ink": INK,
            "marks": playback.metre_marks(),
            "pieces": _pieces(playback),
            "heights": playback.ground_at(*playback.poses[:, :2].T).round(3).tolist(),
        },
        "triangles": triangles().ravel().tolist(),
        "bodies": _bodies(playback.robot),
        "step": playback.period_s,
        "pause": PAUSE_S,
        "poses": playback.poses.round(4).tolist(),
        "angles": playback.angles.round(3).tolist(),
        "focus": playback.focus().round(4).tolist(),
        "captions": [playback.caption(sample) for sample in range(len(playback))],
    }


def _pieces(playback: Playback) -> list[tuple[str, object]]:
    """The colour and the corners of each flat piece of an uneven ground."""
    pieces = playback.ground()
    colours = np.outer(shades(pieces), ImageColor.getrgb(GROUND)).astype(int).tolist()
    return [
        ("#{:02x}{:02x}{:02x}".format(*rgb), one)
        for rgb, one in zip(colours, pieces.round(3).tolist(), strict=True)
    ]


def _bodies(robot: Robot) -> list[dict[str, object]]:
    """The torso, then the links. Each link's parent is given by its place in this list."""
    names = [None, *robot.joints]
    links: list[dict[str, object]] = [
        {
            "parent": names.index(link.parent),
            "anchor": np.round(link.anchor, 4).tolist(),
            "axis": link.axis,
            "shells": [_shell(shell) for shell in link.shells],
        }
        for link in robot.links
    ]
    return [{"shells": [_shell(shell) for shell in robot.shells]}, *links]


def _shell(shell: Shell) -> dict[str, object]:
    # Whole numbers take half the space: tenths of a millimetre, and hundredths.
    vertices, normals = shell.mesh()
    return {
        "colour": ImageColor.getrgb(shell.colour),
        "vertices": np.rint(vertices * 1e4).astype(int).ravel().tolist(),
        "normals": np.rint(normals * 100).astype(int).ravel().tolist(),
    }
