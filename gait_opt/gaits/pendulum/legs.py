"""A leg's kinematics on the robot's own axes, so its joints may come in any order and at any slant.

A leg's angles are six numbers, in the order of `law.LEG`. A joint that the robot lacks has an axis of length
0. Places are in the torso's frame, and count from the centre of mass. A law has no arrays, so vectors
(x, y, z) and unit quaternions (w, x, y, z) are plain tuples.
"""

from collections.abc import Sequence
from math import cos, sin

from gait_opt.arrays import Vector
from gait_opt.gaits.law import Record, clip

Rotation = tuple[float, float, float, float]


def plus(a: Sequence[float], b: Sequence[float]) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


def minus(a: Sequence[float], b: Sequence[float]) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def cross(a: Sequence[float], b: Sequence[float]) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def about(axis: Sequence[float], angle: float) -> Rotation:
    """The rotation by `angle` (rad) about a unit `axis`."""
    half = sin(angle / 2)
    return cos(angle / 2), half * axis[0], half * axis[1], half * axis[2]


def from_angles(roll: float, pitch: float, yaw: float) -> Rotation:
    """The rotation that turns by `yaw` first, and by `roll` last, in rad."""
    level = times(about((0.0, 0.0, 1.0), yaw), about((0.0, 1.0, 0.0), pitch))
    return times(level, about((1.0, 0.0, 0.0), roll))


def times(a: Rotation, b: Rotation) -> Rotation:
    """The rotation `a`, and then `b` about the axes that `a` has turned."""
    return (
        a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3],
        a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2],
        a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1],
        a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0],
    )


def inverse(rotation: Rotation) -> Rotation:
    return rotation[0], -rotation[1], -rotation[2], -rotation[3]


def rotated(rotation: Rotation, vector: Sequence[float]) -> Vector:
    w, x, y, z = rotation
    twice = cross((2 * x, 2 * y, 2 * z), vector)
    return plus(plus(vector, (w * twice[0], w * twice[1], w * twice[2])), cross((x, y, z), twice))


DAMPING = 0.0003  # of a Newton step, which keeps it short where the knee is nearly straight
LONGEST_STEP = 0.3  # rad


def sole_pose(gait: Record, state: Record, side: int, angles: Sequence[float]) -> tuple[Vector, Rotation]:
    """The place of the sole's centre, and its rotation. It leaves the Jacobian in `state.jacobian`.

    That has a row for each joint: the sole's velocity and then its angular velocity, for 1 rad/s.
    """
    place, rotation = (0.0, 0.0, 0.0), (1.0, 0.0, 0.0, 0.0)
    for link in range(6):
        joint = int(gait.chain[side][link])
        row, axis = state.jacobian[joint], gait.axes[side][joint]
        place = plus(place, rotated(rotation, gait.anchors[side][joint]))
        row[0], row[1], row[2] = place
        row[3], row[4], row[5] = rotated(rotation, axis)
        rotation = times(rotation, about(axis, angles[joint]))
    place = plus(place, rotated(rotation, gait.soles[side]))
    for joint in range(6):
        row = state.jacobian[joint]
        row[0], row[1], row[2] = cross((row[3], row[4], row[5]), minus(place, row))
    return place, rotation


def reach_for(gait: Record, state: Record, side: int, place: Vector, rotation: Rotation) -> None:
    """Move `state.solution[side]` by one damped Newton step towards this pose of the sole."""
    angles, system = state.solution[side], state.system
    now, turned = sole_pose(gait, state, side, angles)
    twist = times(rotation, inverse(turned))
    shift, turn = minus(place, now), (2 * twist[1], 2 * twist[2], 2 * twist[3])
    for joint in range(6):
        row, weight = state.jacobian[joint], gait.rotation_weight
        linear, angular = (row[0], row[1], row[2]), (weight * row[3], weight * row[4], weight * row[5])
        for other in range(joint, 6):
            system[joint][other] = along(state.jacobian[other], linear, angular)
        system[joint][joint] += DAMPING
        system[joint][6] = along(row, shift, (weight * turn[0], weight * turn[1], weight * turn[2]))
    for joint in range(6):  # Gaussian elimination, on the upper half of a symmetric matrix.
        for later in range(joint + 1, 6):
            factor = system[joint][later] / system[joint][joint]
            for column in range(later, 7):
                system[later][column] -= factor * system[joint][column]
    # The knee is solved first. So where it meets a limit, the other joints make up for that.
    for joint in range(5, -1, -1):
        wanted = clip(system[joint][6] / system[joint][joint], -LONGEST_STEP, LONGEST_STEP)
        angle = clip(angles[joint] + wanted, gait.lower[side][joint], gait.upper[side][joint])
        for earlier in range(joint):
            system[earlier][6] -= system[earlier][joint] * (angle - angles[joint])
        angles[joint] = angle


def along(row: Sequence[float], linear: Vector, angular: Vector) -> float:
    """A `row` of the Jacobian times six numbers. For a force and a moment, that is the joint's torque."""
    moving = row[0] * linear[0] + row[1] * linear[1] + row[2] * linear[2]
    return moving + row[3] * angular[0] + row[4] * angular[1] + row[5] * angular[2]
