"""What a report's script needs to draw the walk in a browser. Neither side uses OpenGL."""

import numpy as np
from PIL import ImageColor

from gait_opt.gait.episode import CONTROL_STEP_S
from gait_opt.gait.nao import LINKS
from gait_opt.gait.rigid_bodies import RigidBody, rigid_bodies
from gait_opt.output.scene.appearance import GROUND, INK, LINE, anchor, shells
from gait_opt.output.scene.playback import (
    CAMERA_AZIMUTH_DEG,
    CAMERA_DISTANCE_M,
    CAMERA_ELEVATION_DEG,
    CAMERA_FIELD_DEG,
    PAUSE_S,
    Playback,
)
from gait_opt.output.scene.shell import Shell, triangles


def animation(playback: Playback) -> dict[str, object]:
    """The scene for `templates/animation.js`, as plain data. Lengths are in m, the joints' angles in rad."""
    return {
        "camera": {
            "azimuth": CAMERA_AZIMUTH_DEG,
            "elevation": CAMERA_ELEVATION_DEG,
            "distance": CAMERA_DISTANCE_M,
            "field": CAMERA_FIELD_DEG,
        },
        "floor": {"ground": GROUND, "line": LINE, "ink": INK, "marks": playback.metre_marks()},
        "triangles": triangles().ravel().tolist(),
        "bodies": [_body(body) for body in rigid_bodies()],
        "step": CONTROL_STEP_S,
        "pause": PAUSE_S,
        "poses": playback.poses.round(4).tolist(),
        "angles": playback.angles.round(3).tolist(),
        "focus": playback.focus().round(4).tolist(),
        "captions": [playback.caption(sample) for sample in range(len(playback))],
    }


def _body(body: RigidBody) -> dict[str, object]:
    return {
        "name": body.name,
        "parent": body.parent,
        "anchor": anchor(body).round(4).tolist(),
        "axis": LINKS[body.name].axis if body.parent else None,
        "shells": [_shell(shell) for shell in shells(body.name)],
    }


def _shell(shell: Shell) -> dict[str, object]:
    # Whole numbers take half the space: tenths of a millimetre, and hundredths.
    vertices, normals = shell.mesh()
    return {
        "colour": ImageColor.getrgb(shell.colour),
        "vertices": np.rint(vertices * 1e4).astype(int).ravel().tolist(),
        "normals": np.rint(normals * 100).astype(int).ravel().tolist(),
    }
