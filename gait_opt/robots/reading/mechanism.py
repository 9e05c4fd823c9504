"""What a model file holds, before any of it is understood: a tree of joints, and the parts that they carry.

Every place and direction is in one frame for the whole robot, in m.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.spatial.transform import Rotation

from gait_opt.arrays import Floats
from gait_opt.robots.reading.description import JointEntry, listed
from gait_opt.robots.reading.meshes import Mesh
from gait_opt.robots.robot import Contact

BASE = -1  # in place of a joint's number: what no joint carries


@dataclass(frozen=True)
class Shape:
    """A collision shape: the hull of balls of `radius` at `points` (n, 3) in its own frame, or a mesh."""

    rotation: Floats
    place: Floats
    points: Floats
    radius: float = 0.0
    mesh: Mesh | None = None
    contact: Contact | None = None
    """How it meets the floor, if the file's format can state one."""
    ignored: tuple[str, ...] = ()
    """The file's attributes that we do not simulate."""

    def placed(self, points: Floats) -> Floats:
        """Carry `points` (n, 3) from the shape's frame to the robot's."""
        return points @ self.rotation.T + self.place


@dataclass(frozen=True)
class Part:
    """A URDF's link or an MJCF's body. `inertia` (3, 3) is about its `centre` of mass, in kg m^2."""

    name: str
    kg: float
    centre: Floats
    inertia: Floats
    shapes: tuple[Shape, ...]
    origin: Floats
    axes: Floats
    """The axes (3, 3) of its own frame, as columns."""

    def moved(self, rotation: Floats, shift: Floats) -> Self:
        shapes = (
            replace(shape, rotation=rotation @ shape.rotation, place=rotation @ shape.place + shift)
            for shape in self.shapes
        )
        centre, inertia = rotation @ self.centre + shift, rotation @ self.inertia @ rotation.T
        origin, axes = rotation @ self.origin + shift, rotation @ self.axes
        return replace(self, centre=centre, inertia=inertia, shapes=tuple(shapes), origin=origin, axes=axes)


@dataclass(frozen=True)
class Drive:
    """What the file says of a joint's range and motor."""

    stated: JointEntry = field(default_factory=JointEntry)
    faults: dict[str, str] = field(default_factory=dict)
    """For a key that is not stated, this has the cause and the fix, in the file's terms."""
    passive: tuple[float, float, float] = (0.0, 0.0, 0.0)
    """The joint's damping, armature and dry friction, as in a `Servo`."""
    ignored: tuple[str, ...] = ()
    """The file's attributes that we do not simulate."""
    motorised: bool = True
    takes_torque: bool = False
    """Whether the file gives it a motor with no servo."""
    assumed: tuple[str, ...] = ()
    """What had to be assumed of its range, as predicates for notes."""


@dataclass(frozen=True)
class Joint:
    """One degree of freedom, or a ball joint."""

    name: str
    kind: str
    """It is "hinge", "slide" or "ball"."""
    parent: int
    anchor: Floats
    axis: Floats
    angle: float
    """Its angle (rad) in this pose, as the file counts it."""
    drive: Drive
    keyframe: float | None = None
    """Its angle (rad) in the model's keyframe, if that has one."""

    @property
    def has_a_motor(self) -> bool:
        """Whether a controller can give it a target."""
        return bool(self.name) and self.drive.motorised and self.kind != "ball"


@dataclass(frozen=True)
class Tie:
    """Joints that cannot move apart. `what` is the file's word for it."""

    what: str
    joints: tuple[int, ...]
    ratio: float | None = None
    """The first joint's angle over the second's, if that is constant."""
    follows: bool = False
    """Whether the first joint only follows the second, which is free."""
    only_limits: bool = False
    """Whether it acts only at the ends of a range."""


@dataclass(frozen=True)
class Mechanism:
    """A tree of joints in one pose. Parents come before their children in `joints`."""

    joints: tuple[Joint, ...]
    parts: dict[int, list[Part]]
    """The parts, by the number of the joint that carries them."""
    ties: tuple[Tie, ...]

    @cached_property
    def below(self) -> dict[int, list[int]]:
        """For each joint, its own number and those of all the joints that it carries."""
        below = {number: [number] for number in range(BASE, len(self.joints))}
        for number in reversed(range(len(self.joints))):
            below[self.joints[number].parent] += below[number]
        return below

    def names(self, numbers: Iterable[int]) -> str:
        """These joints' names, for a message."""
        return listed([self.joints[number].name for number in numbers], 8)

    def carried(self, number: int) -> list[Part]:
        """All the parts that a joint moves, its own first."""
        return [part for one in self.below[number] for part in self.parts[one]]

    def load(self, number: int) -> tuple[float, Floats]:
        """The mass (kg) that a joint carries, and its centre."""
        parts = self.carried(number)
        masses = np.array([part.kg for part in parts])
        return float(masses.sum()), masses @ np.array([part.centre for part in parts]) / masses.sum()

    def moved(self, rotation: Floats, shift: Floats, top: int = BASE) -> Self:
        """A copy with the joint `top` and all that it carries turned about the origin, then shifted."""
        joints, parts = list(self.joints), dict(self.parts)
        for number in self.below[top]:
            parts[number] = [part.moved(rotation, shift) for part in parts[number]]
            if number != BASE:
                anchor, axis = rotation @ joints[number].anchor + shift, rotation @ joints[number].axis
                joints[number] = replace(joints[number], anchor=anchor, axis=axis)
        return replace(self, joints=tuple(joints), parts=parts)

    def turned(self, angles: Mapping[int, float]) -> Self:
        """A copy with these hinges turned on by so many radians."""
        turned = self
        for number, angle in angles.items():
            if angle:
                joint = turned.joints[number]
                rotation = turn(joint.axis, angle)
                turned = turned.moved(rotation, joint.anchor - rotation @ joint.anchor, number)
                joints = list(turned.joints)
                joints[number] = replace(joint, angle=joint.angle + angle)
                turned = replace(turned, joints=tuple(joints))
        return turned


def turn(axis: Floats, angle: float) -> Floats:
    """The rotation (3, 3) about a unit `axis`."""
    return Rotation.from_rotvec(axis * angle).as_matrix()


def angle_about(axis: Floats, start: Floats, end: Floats) -> float:
    """The turn about a unit `axis` that brings the direction `start` nearest to `end`."""
    return float(np.arctan2(np.linalg.det([axis, start, end]), start @ end - (start @ axis) * (end @ axis)))
