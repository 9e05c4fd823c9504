"""Where the soles and the centre of mass are, from the torso's pose and the joint angles."""

from dataclasses import replace
from functools import cache

import numpy as np

from gait_opt.arrays import Floats, Vector, vector
from gait_opt.robots.robot import PITCH, ROLL, SIDES, YAW, HeldMotor, Link, Mass, Robot, Servo, Shell, Sole

Frame = list[Floats]
"""A link's x, y and z axes in the world, each of shape (3, ...)."""

_STIFF, _LAG_S = 0.05, 0.01  # rad of error for a motor's full torque, and its kd over its kp
_UPRIGHT = (0.0, 0, 0, 1, 0, 0, 0)
_AROUND = ((1, 1), (1, -1), (-1, -1), (-1, 1))


def sole_corners(robot: Robot, poses: Floats, angles: Floats) -> Floats:
    """The corners of both soles' undersides, left foot first. Shape (2, 4, 3, ...), in m.

    `poses` is (..., 7), a position and a quaternion (w, x, y, z), and `angles` (..., joints), in radians.
    The corners go round each sole, from the front left. The arguments' leading axes come last, for speed.
    """
    pose, angle, torso = _unpacked(poses, angles)
    corners = np.empty((2, 4, 3, *poses.shape[:-1]))
    for foot, sole in enumerate(robot.soles):
        place, frame = _placed(robot, sole.link, pose, angle, torso)
        (length, width, height), (forward, left, up) = sole.size, sole.centre
        place = place + _in_world(frame, (forward, left, up - height / 2))
        for corner, (along, across) in enumerate(_AROUND):
            corners[foot, corner] = place + along * length / 2 * frame[0] + across * width / 2 * frame[1]
    return corners


def soles_apart(robot: Robot, angles: Floats) -> Floats:
    """The gap (...) in m between the soles, sideways or else ahead, at `angles` (..., joints) in rad.

    It is seen from above the torso. Below 0, one sole is over the other.
    """
    corners = sole_corners(robot, np.broadcast_to(_UPRIGHT, (*angles.shape[:-1], 7)), angles)[:, :, :2]
    (left_least, right_least), (left_most, right_most) = corners.min(axis=1), corners.max(axis=1)
    return np.asarray(np.maximum((left_least - right_most).max(axis=0), right_least[0] - left_most[0]))


def knees_apart(robot: Robot, angles: Floats) -> Floats:
    """The distance (...) in m between the knees, sideways or else ahead, at `angles` (..., joints) in rad."""
    pose, angle, torso = _unpacked(np.broadcast_to(_UPRIGHT, (*angles.shape[:-1], 7)), angles)
    left, right = (_placed(robot, robot.roles[f"{side}_knee"].name, pose, angle, torso)[0] for side in SIDES)
    return np.asarray(np.maximum(left[1] - right[1], np.abs(left[0] - right[0])))


def _placed(robot: Robot, name: str, pose: Floats, angle: Floats, frame: Frame) -> tuple[Floats, Frame]:
    """The place (3, ...) and the frame of the named link, from what `_unpacked` gives."""
    place = pose[:3]
    for link in _chain(robot, name):
        place = place + _in_world(frame, link.anchor)
        frame = _turned(frame, link.axis, angle[robot.joints.index(link.name)])
    return place, frame


def centre_of_mass(robot: Robot, poses: Floats, angles: Floats) -> Floats:
    """The centre of mass (3, ...) in m, for torso `poses` (..., 7) and `angles` (..., joints) in rad."""
    pose, angle, torso = _unpacked(poses, angles)
    placed: dict[str | None, tuple[Floats, Frame]] = {None: (pose[:3], torso)}
    moment = robot.torso.kg * (pose[:3] + _in_world(torso, robot.torso.centre))
    for link, turn in zip(robot.links, angle, strict=True):
        place, frame = placed[link.parent]
        place, frame = place + _in_world(frame, link.anchor), _turned(frame, link.axis, turn)
        placed[link.name] = place, frame
        moment += link.mass.kg * (place + _in_world(frame, link.mass.centre))
    return np.asarray(moment / robot.kg)


def _unpacked(poses: Floats, angles: Floats) -> tuple[Floats, Floats, Frame]:
    """Both arrays with their last axis first, and the torso's frame."""
    pose, angle = (np.ascontiguousarray(np.moveaxis(array, -1, 0)) for array in (poses, angles))
    w, x, y, z = pose[3:]
    torso = [
        np.array([1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y)]),
        np.array([2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)]),
        np.array([2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)]),
    ]
    return pose, angle, torso


def _chain(robot: Robot, name: str | None) -> list[Link]:
    """The links from the torso down to the named one."""
    if name is None:
        return []
    link = robot.links[robot.joints.index(name)]
    return [*_chain(robot, link.parent), link]


def _in_world(frame: Frame, offset: Vector) -> Floats | int:
    return sum(length * axis for length, axis in zip(offset, frame, strict=True) if length)


def _turned(frame: Frame, axis: Vector, angle: Floats) -> Frame:
    cos, sin = np.cos(angle), np.sin(angle)
    if axis in (ROLL, PITCH, YAW):  # Most axes are one of these, which takes a fifth of the work.
        fixed = axis.index(1)
        a, b, turned = (fixed + 1) % 3, (fixed + 2) % 3, list(frame)
        turned[a], turned[b] = cos * frame[a] + sin * frame[b], cos * frame[b] - sin * frame[a]
        return turned
    # Rodrigues' formula.
    unit = np.divide(axis, np.linalg.norm(axis))
    along = (1 - cos) * _in_world(frame, tuple(unit))
    return [
        cos * old + sin * _in_world(frame, tuple(np.cross(unit, basis))) + share * along
        for old, basis, share in zip(frame, np.eye(3), unit, strict=True)
    ]


@cache
def welded(robot: Robot, roles: tuple[str, ...]) -> Robot:
    """A copy of `robot` with only the joints that have one of `roles`, such as "knee", on either side."""
    moving = {f"{side}_{role}" for side in SIDES for role in roles}
    origins = robot.origins
    carriers: dict[str | None, str | None] = {None: None}
    parts: dict[str | None, list[tuple[Floats, Mass]]] = {None: [(origins[None], robot.torso)]}
    worn: dict[str | None, list[Shell]] = {None: list(robot.shells)}
    for link in robot.links:
        carrier = carriers[link.name] = link.name if link.role in moving else carriers[link.parent]
        offset = origins[link.name] - origins[carrier]
        parts.setdefault(carrier, []).append((offset, link.mass))
        worn.setdefault(carrier, []).extend(shell.moved(offset) for shell in link.shells)

    def carrying(link: Link) -> Link:
        parent = carriers[link.parent]
        anchor = vector(origins[link.name] - origins[parent])
        mass, shells = one_mass(parts[link.name]), tuple(worn[link.name])
        return replace(link, parent=parent, anchor=anchor, mass=mass, shells=shells)

    def carried(sole: Sole) -> Sole:
        link = str(carriers[sole.link])
        return replace(sole, link=link, centre=vector(origins[sole.link] - origins[link] + sole.centre))

    soles = carried(robot.soles[0]), carried(robot.soles[1])
    links = tuple(carrying(link) for link in robot.links if link.role in moving)
    still = [link for link in robot.links if link.role not in moving]
    servos = (_holding(link) for link in still if robot.model or robot.actuator_model is Servo)
    return replace(
        robot,
        torso=one_mass(parts[None]),
        links=links,
        soles=soles,
        shells=tuple(worn[None]),
        held=(*robot.held, *((link.name, link.offset) for link in still)),
        held_motors=(*robot.held_motors, *servos),
    )


def _holding(link: Link) -> HeldMotor:
    """The link's own servo or, in place of a rigid motor, a stiff one."""
    torque, own = link.motor.torque, link.motor.actuator
    if isinstance(own, Servo):
        return HeldMotor(link.name, torque, own.assumed, (own.kp, round(own.kv - own.back_emf, 7)))
    return HeldMotor(
        link.name, torque, False, (round(torque / _STIFF, 4), round(torque / _STIFF * _LAG_S, 4))
    )


def one_mass(parts: list[tuple[Floats, Mass]]) -> Mass:
    """Join masses into one. Each comes with its frame's origin (3,), in m."""
    masses = np.array([part.kg for _, part in parts])
    centres = np.array([origin + part.centre for origin, part in parts])
    centre = masses @ centres / masses.sum()
    inertia = np.zeros((3, 3))
    for (_, part), offset in zip(parts, centres - centre, strict=True):
        inertia += part.tensor
        inertia += part.kg * (offset @ offset * np.eye(3) - np.outer(offset, offset))
    return Mass.of(float(masses.sum()), centre, inertia)
