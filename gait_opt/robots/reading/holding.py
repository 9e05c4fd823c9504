"""What no gait moves: the held joints' pose and gains, a payload, and the link with the inertial unit."""

import math
from dataclasses import replace

import numpy as np

from gait_opt.arrays import significant
from gait_opt.errors import InputError
from gait_opt.robots.reading.description import ParsedModel, listed
from gait_opt.robots.reading.mechanism import BASE, Mechanism, Part, turn
from gait_opt.robots.reading.source import ball_moment
from gait_opt.robots.robot import HeldMotor
from gait_opt.robots.scaling import GRAVITY

_GIVE = 0.03  # rad, by which a held joint gives way if its load is pulled round with its own weight
_PLACEHOLDER = 0.3  # of the kp for that. A model's softer servo does not hold its joint.
_UNLIMITED_NM = 1e6
_ARMS_OUT = 0.25  # rad from the vertical, so that a hanging hand passes a thigh that steps aside
_LONG_ARM = 0.75  # of the way from a shoulder down to the hips


def in_held_pose(mechanism: Mechanism, roles: dict[str, int], result: ParsedModel) -> Mechanism:
    """A copy with each held hinge at the YAML's angle, or else at its usual one. The legs stay in place."""
    joints, given = mechanism.joints, result.given.hold
    held = {one.name: n for n, one in enumerate(joints) if one.kind == "hinge" and n not in roles.values()}
    if unknown := sorted(given.keys() - held.keys()):
        driven = unknown[0] in (joint.name for joint in joints)
        what = "a joint that a gait moves" if driven else "no hinge of the model"
        raise InputError(
            f"hold names {unknown[0]!r}, which is {what}; choose from {listed([*held], 50):.900}"
        )
    angles = {}
    for name, number in held.items():
        joint = joints[number]
        lower, upper = joint.drive.stated.range_rad or (-math.inf, math.inf)
        if not lower <= given.get(name, lower) <= upper:
            raise InputError(f"hold puts {name!r} outside its range, {lower:.4g} to {upper:.4g} rad")
        usual = (
            joint.angle + _outwards(mechanism, roles, number) if joint.keyframe is None else joint.keyframe
        )
        angle = given.get(name, min(max(usual, lower), upper))
        if name not in given and not (joint.has_a_motor and angle != joint.angle):
            continue
        angles[name] = round(angle, 7)
        mechanism = mechanism.turned({number: angles[name] - joint.angle})
        if roles["left_knee"] in mechanism.below[number]:  # A waist under a chest that is the model's root.
            waist = mechanism.joints[number]
            back = turn(waist.axis, joint.angle - angles[name])
            mechanism = mechanism.moved(back, waist.anchor - back @ waist.anchor)
    if angles:
        result.found.hold = angles
    return mechanism


def _outwards(mechanism: Mechanism, roles: dict[str, int], number: int) -> float:
    """The turn (rad) of a shoulder's roll that keeps a long, hanging arm clear of the thigh. Otherwise 0."""
    joint, parts = mechanism.joints[number], mechanism.carried(number)
    shoulders = [one for role, one in roles.items() if role.endswith("shoulder_pitch")]
    if joint.parent not in shoulders or abs(joint.axis[0]) < 0.9 or not parts:
        return 0.0
    arm = max((part.centre - joint.anchor for part in parts), key=lambda lever: lever @ lever)
    if np.linalg.norm(arm) < _LONG_ARM * joint.anchor[2]:  # The origin is between the hips.
        return 0.0
    side = np.sign(joint.anchor[1])
    lacking = max(_ARMS_OUT - abs(math.atan2(side * arm[1], -arm[2])), 0)
    return round(float(lacking * side * np.sign(joint.axis[0])), 2)


def with_payload(mechanism: Mechanism, result: ParsedModel) -> Mechanism:
    """A copy with the YAML's payload, as a ball at the centre of mass of each link that it names."""
    parts = {number: list(own) for number, own in mechanism.parts.items()}
    for name, kg in result.given.payload.items():
        number, part = _find_link(mechanism, name, "payload")
        loaded = replace(part, kg=part.kg + kg, inertia=part.inertia + ball_moment(kg) * np.eye(3))
        parts[number] = [loaded if one is part else one for one in parts[number]]
    if result.given.payload:
        result.found.payload = result.given.payload
    return replace(mechanism, parts=parts)


def pelvis_of(mechanism: Mechanism, roles: dict[str, int]) -> Part:
    """The heaviest of the parts from which the legs hang."""
    above = mechanism.joints[min(n for role, n in roles.items() if "hip" in role)].parent
    while not mechanism.parts[above]:
        above = mechanism.joints[above].parent
    return max(mechanism.parts[above], key=lambda part: part.kg)


def imu_link_of(mechanism: Mechanism, roles: dict[str, int], given: str | None) -> str:
    """The link that the YAML names, or else the pelvis, whose orientation no waist's giving way falsifies."""
    if given is None:
        return pelvis_of(mechanism, roles).name
    number = _find_link(mechanism, given, "imu_link")[0]
    if any(number in mechanism.below[driven] for driven in roles.values()):
        raise InputError(f"imu_link is {given!r}, which a gait moves; name the pelvis, or the chest")
    return given


def _find_link(mechanism: Mechanism, name: str, key: str) -> tuple[int, Part]:
    links = {part.name: (number, part) for number, parts in mechanism.parts.items() for part in parts}
    if name not in links:
        raise InputError(f"{key} names {name!r}, which is no link; choose from {listed([*links], 80):.1500}")
    return links[name]


def held_motor(mechanism: Mechanism, number: int, knee: int) -> HeldMotor:
    """The motor of a held joint, with gains that suit its load: all on the side that has no `knee`."""
    joint, stated = mechanism.joints[number], mechanism.joints[number].drive.stated
    beyond = set(mechanism.below[number])
    beyond = set(mechanism.below[BASE]) - beyond if knee in beyond else beyond
    parts = [part for one in sorted(beyond) for part in mechanism.parts[one]]
    kg = sum(part.kg for part in parts)
    levers = (np.cross(joint.axis, part.centre - joint.anchor) for part in parts)
    moment = sum(
        joint.axis @ part.inertia @ joint.axis + part.kg * lever @ lever
        for part, lever in zip(parts, levers, strict=True)
    )
    inertia, (damping, armature, _) = float(moment) if joint.kind == "hinge" else kg, joint.drive.passive
    kp = GRAVITY * math.sqrt(kg * inertia) / _GIVE  # The lever is the load's radius of gyration.
    if stated.kp and stated.kp >= _PLACEHOLDER * kp:
        gains = significant(stated.kp, 7), significant(stated.kv or 0, 7)
    else:
        gains = significant(kp, 2), significant(max(2 * math.sqrt(kp * (inertia + armature)) - damping, 0), 2)
    limit = significant(min(stated.torque_nm or math.inf, _UNLIMITED_NM), 7)
    return HeldMotor(joint.name, limit, joint.drive.takes_torque, gains)
