"""Where the soles are, from the torso's pose and the joint angles."""

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.gait.nao import JOINTS, LINKS, ROLL, SOLE_CENTRES, SOLE_SIZE

_LEG = ("HipRoll", "HipPitch", "KneePitch", "AnklePitch", "AnkleRoll")
_AROUND = ((1, 1), (1, -1), (-1, -1), (-1, 1))


def sole_corners(poses: Floats, angles: Floats) -> Floats:
    """The corners of both soles' undersides, left foot first. Shape (2, 4, 3, ...), in m.

    `poses` is (..., 7), a position and a quaternion (w, x, y, z), and `angles` (..., joints), in radians.
    The corners go round each sole. The leading axes of the arguments come last, which is fastest.
    """
    pose, angle = (np.ascontiguousarray(np.moveaxis(array, -1, 0)) for array in (poses, angles))
    cosines, sines = np.cos(angle), np.sin(angle)
    w, x, y, z = pose[3:]
    torso = (
        np.array([1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)]),
        np.array([2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)]),
        np.array([2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)]),
    )
    corners = np.empty((2, 4, 3, *poses.shape[:-1]))
    for foot, side in enumerate("LR"):
        forward, left, up = torso
        _, hip_y, hip_z = LINKS[side + "HipYawPitch"].anchor
        place = pose[:3] + hip_y * left + hip_z * up
        for joint in _LEG:
            link, index = LINKS[side + joint], JOINTS.index(side + joint)
            place += link.anchor[2] * up  # Each leg joint lies straight below the one before.
            cos, sin = cosines[index], sines[index]
            if link.axis == ROLL:
                left, up = cos * left + sin * up, cos * up - sin * left
            else:
                up, forward = cos * up + sin * forward, cos * forward - sin * up
        centre_x, centre_y, centre_z = SOLE_CENTRES[side + "AnkleRoll"]
        place += centre_x * forward + centre_y * left + (centre_z - SOLE_SIZE[2] / 2) * up
        for corner, (along, across) in enumerate(_AROUND):
            corners[foot, corner] = (
                place + along * SOLE_SIZE[0] / 2 * forward + across * SOLE_SIZE[1] / 2 * left
            )
    return corners
