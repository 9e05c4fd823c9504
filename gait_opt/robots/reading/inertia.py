"""Inertias that no body can have: a small fault is mended, and a large one can be estimated."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.robots.reading.mechanism import Part
from gait_opt.robots.reading.meshes import MeshError
from gait_opt.robots.reading.source import Source

NEGLIGIBLE = 1e-3  # of the robot's mass: a sensor's frame, or a screw
_SMALL_FAULT = 0.2  # of the largest moment
_FURTHEST = 1.0  # of the span of the robot's joints
_DENSITY = 1000  # kg/m^3, where nothing else tells a part's size


def mended(inertia: Floats, kg: float, total_kg: float, name: str, source: Source) -> Floats | None:
    """`inertia` (3, 3) of the part called `name` as MuJoCo takes it, or None if it is to be estimated."""
    moments, axes = np.linalg.eigh(inertia)
    least, middle, most = moments
    if least > 1e-14 and least + middle >= most * (1 + 1e-9):
        return inertia
    fault = max(most - middle - least, -least)
    if kg <= NEGLIGIBLE * total_kg:
        return None
    if np.abs(moments).max() <= 1e-12:
        source.notes.about(source.word, name, "has an inertia of zero, so one is estimated from its size")
        return None
    if fault > _SMALL_FAULT * most:
        source.impossible.append(name)
        return None
    if fault > 1e-3 * most:
        by = f"breaks the triangle rule by {fault / most:.1%}; it is mended"
        source.notes.add(f"{source.word} {name!r} has an inertia that {by}", "the triangle rule", name)
    least = max(least, most - middle) + 1e-4 * most
    return np.asarray(axes * (least, middle, most) @ axes.T)


def is_too_large(part: Part, span: float, total_kg: float) -> bool:
    """Whether its inertia matters, and puts its mass further out than the robot's `span` (m) allows."""
    spread = part.inertia.trace() / 2  # its mass times its mean squared distance from its centre
    return bool(spread > part.kg * (_FURTHEST * span) ** 2 and spread > NEGLIGIBLE * total_kg * span**2)


def ball_moment(kg: float) -> float:
    """The moment of inertia of a solid ball of this mass, in kg m^2."""
    return float(0.4 * kg * (3 * kg / (4 * np.pi * _DENSITY)) ** (2 / 3))


def estimated(part: Part) -> Part:
    """`part` with the inertia of an even box around its shapes, and no less than a ball's."""
    corners = []
    for shape in part.shapes:
        with suppress(MeshError):
            points = shape.placed(shape.mesh.points() if shape.mesh else shape.points)
            corners += [points - shape.radius, points + shape.radius]
    squares = np.ptp(np.vstack(corners), axis=0) ** 2 if corners else np.zeros(3)
    moments = np.maximum(part.kg * (squares.sum() - squares) / 12, ball_moment(part.kg))
    return replace(part, inertia=np.diag(moments))
