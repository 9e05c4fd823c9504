"""A model's file on its way to MuJoCo, and the faults of inertias and ranges that both formats can have."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.robots.reading.description import Notes
from gait_opt.robots.reading.mechanism import Part
from gait_opt.robots.reading.meshes import MeshError
from gait_opt.robots.reading.xml import Node

NEGLIGIBLE = 1e-3  # of the robot's mass: a sensor's frame, or a screw
_SMALL_FAULT = 0.2  # of the largest moment
_FURTHEST = 1.0  # of the span of the robot's joints
_DENSITY = 1000  # kg/m^3, where nothing else tells a part's size


@dataclass(frozen=True)
class Source:
    """A model's XML, which its format's reader changes in place, and what is learnt on the way."""

    path: Path
    root: Node
    compiler: dict[str, str]
    """The attributes of the file's `<compiler>` elements."""
    notes: Notes
    without_inertia: set[str] = field(default_factory=set)
    """The names of the parts whose inertia is to be estimated."""
    impossible: list[str] = field(default_factory=list)
    """The names of those among them whose stated inertia no body can have."""
    keyframe: list[float] = field(default_factory=list)
    """The `qpos` of the keyframe in which the robot stands, if it has one."""

    @property
    def is_mjcf(self) -> bool:
        return self.root.tag == "mujoco"

    @property
    def word(self) -> str:
        """What the format calls a part."""
        return "body" if self.is_mjcf else "link"


def mended(inertia: Floats, kg: float, total_kg: float, name: str, source: Source) -> Floats:
    """The `inertia` (3, 3) of the part called `name`, made fit for MuJoCo. A ball's awaits an estimate."""
    moments, axes = np.linalg.eigh(inertia)
    least, middle, most = moments
    if least > 1e-14 and least + middle >= most * (1 + 1e-9):
        return inertia
    fault = max(most - middle - least, -least)
    matters, is_zero = kg > NEGLIGIBLE * total_kg, np.abs(moments).max() <= 1e-12
    if matters and not is_zero and fault <= _SMALL_FAULT * most:
        if fault > 1e-3 * most:
            by = f"breaks the triangle rule by {fault / most:.1%}; it is mended"
            source.notes.add(f"{source.word} {name!r} has an inertia that {by}", "the triangle rule", name)
        least = max(least, most - middle) + 1e-4 * most
        return np.asarray(axes * (least, middle, most) @ axes.T)
    if matters and is_zero:
        source.notes.about(source.word, name, "has an inertia of zero, so one is estimated from its size")
    elif matters:
        source.impossible.append(name)
    source.without_inertia.add(name)
    return ball_moment(kg) * np.eye(3)


def is_too_large(part: Part, span: float, total_kg: float) -> bool:
    """Whether a part's inertia matters, and puts its mass further out than the robot's `span` (m) allows."""
    spread = part.inertia.trace() / 2  # its mass times its mean squared distance from its centre
    return bool(spread > part.kg * (_FURTHEST * span) ** 2 and spread > NEGLIGIBLE * total_kg * span**2)


def ball_moment(kg: float) -> float:
    """The moment of inertia of a solid ball of this mass, in kg m^2."""
    return float(0.4 * kg * (3 * kg / (4 * np.pi * _DENSITY)) ** (2 / 3))


def estimated(part: Part) -> Part:
    """A copy of `part` with the inertia of an even box around its shapes, and no less than a ball's."""
    corners = []
    for shape in part.shapes:
        with suppress(MeshError):
            points = shape.placed(shape.mesh.points() if shape.mesh else shape.points)
            corners += [points - shape.radius, points + shape.radius]
    squares = np.ptp(np.vstack(corners), axis=0) ** 2 if corners else np.zeros(3)
    moments = np.maximum(part.kg * (squares.sum() - squares) / 12, ball_moment(part.kg))
    return replace(part, inertia=np.diag(moments))


def range_fault(lower: float, upper: float) -> str | None:
    """What is wrong with a range in rad and how to fix it, or None if it is sound."""
    if lower > upper:
        return f"has its limits reversed, lower {lower:g} and upper {upper:g}; swap them"
    if lower == upper:
        return f"cannot move, as its lower and upper limits are both {lower:g}; give others, in rad"
    widest = max(-lower, upper)
    if 10 <= widest <= 360 and not _is_whole_half_turns(widest):
        return f"has the limits lower {lower:g} and upper {upper:g}, which look like degrees; write radians"
    return None


def _is_whole_half_turns(angle: float) -> bool:
    """Whether it is a multiple of pi, such as 12.566. A whole number, such as 22, does not count."""
    return abs(math.remainder(angle, math.pi)) < 0.01 and abs(math.remainder(angle, 1)) > 1e-6
