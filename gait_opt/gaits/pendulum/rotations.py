"""Vectors (x, y, z) and unit quaternions (w, x, y, z) as plain tuples, for a control law."""

from collections.abc import Sequence
from math import cos, sin

from gait_opt.arrays import Vector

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
