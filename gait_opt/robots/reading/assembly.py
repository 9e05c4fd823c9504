"""A mechanism that stands straight, as a `Robot` in which only the joints with a role move."""

import math
from itertools import pairwise

import numpy as np

from gait_opt.arrays import Floats, Vector, significant, vector
from gait_opt.errors import InputError
from gait_opt.robots.diagnosis import check_robot
from gait_opt.robots.kinematics import one_mass
from gait_opt.robots.reading.anatomy import ALONG, SLANTED, Leg, legs_of
from gait_opt.robots.reading.description import Description, JointEntry, Notes
from gait_opt.robots.reading.holding import held_motor
from gait_opt.robots.reading.mechanism import BASE, Joint, Mechanism, Part
from gait_opt.robots.reading.motors import assumed_kp, drags
from gait_opt.robots.reading.soles import ankle_place, own_corners, reach_of, sole_contact
from gait_opt.robots.reading.source import NEGLIGIBLE, ball_moment
from gait_opt.robots.robot import Link, Mass, Motor, Robot, Servo, Shell, Sole, WebotsMotor
from gait_opt.robots.scaling import FALL_SHARE, ORIGIN_SHARE

_LIGHTEST = 1e-4  # of the robot's mass, for a link between two hinges in one place
_THICKNESS = 0.04  # of a sole, as a share of the leg's length
_FASTEST = 100.0  # rad/s, for a servo that nothing slows
_GIRTH = 0.075  # a limb's least radius, as a share of the leg's length
_MOST_SEGMENTS = 40  # that are drawn, the heaviest first
_BODY, _JOINT, _FOOT = "#f7f8fa", "#9aa1aa", "#f0641e"


def assemble(
    mechanism: Mechanism,
    roles: dict[str, int],
    found: Description,
    droop: float,
    notes: Notes,
    *,
    own_soles: bool,
) -> Robot:
    """Build the robot from a description with no blanks. The mechanism's origin is between the hips.

    With `own_soles`, the description's sole is that of the model's own shapes.
    """
    joints, total, legs = mechanism.joints, mechanism.load(BASE)[0], legs_of(roles)
    sole = found.sole.model_dump()
    _check_order(mechanism, legs)
    ankles = [ankle_place(mechanism, leg) for leg in legs]
    floor = min(ankle[2] for ankle in ankles) - sole["below_ankle_m"]
    length = joints[legs[0]["hip_pitch"]].anchor[2] - floor
    origins = {BASE: np.array([0, 0, ORIGIN_SHARE * length])} | {n: joints[n].anchor for n in roles.values()}
    carriers, parts = {BASE: BASE}, {number: list[Part]() for number in origins}
    for number in range(BASE, len(joints)):
        carriers[number] = number if number in origins else carriers[joints[number].parent]
        parts[carriers[number]] += mechanism.parts[number]
    _check_masses(mechanism, legs, parts, notes)
    shells = _segment_shells(mechanism, carriers, origins, legs, length)

    soles = []
    for leg, ankle, side in zip(legs, ankles, (1, -1), strict=True):
        foot, thickness = max(leg.values()), _THICKNESS * length
        shift = sole["ahead_m"], side * sole["outward_m"], thickness / 2 - sole["below_ankle_m"]
        size = np.array([sole["length_m"], sole["width_m"], thickness])
        corners = tuple(map(tuple, own_corners(mechanism, leg).round(5).tolist())) if own_soles else ()
        soles.append(Sole(joints[foot].name, _tidy(ankle + shift - origins[foot]), _tidy(size), corners))
        # The foot is drawn twice as thick as its sole.
        half = np.multiply(soles[-1].size, (0.5, 0.5, 1))
        shells[foot] = (_box(_FOOT, np.add(soles[-1].centre, (0, 0, half[2] / 2)), half),)
    links, assumed = [], assumed_kp(mechanism, reach_of(mechanism, legs[0]))
    for role in sorted(roles, key=lambda role: (role.startswith("right"), "shoulder" in role, roles[role])):
        number = roles[role]
        joint, parent = joints[number], carriers[joints[number].parent]
        sign, offset = _sign(joint, role), round(joint.angle, 7) + 0.0
        link = Link(
            joint.name,
            None if parent == BASE else joints[parent].name,
            _tidy(joint.anchor - origins[parent]),
            _tidy(np.where(np.abs(joint.axis) < 1e-3, 0, sign * joint.axis), 5),
            _motor(found.entries[role], joint, sign, offset, assumed),
            _mass(parts[number], origins[number], _LIGHTEST * total),
            role,
            shells[number],
            sign,
            offset,
        )
        links.append(link)
    height = round(float(origins[BASE][2] - floor), 7)
    others = {number: joint for number, joint in enumerate(joints) if number not in roles.values()}
    motorised = [number for number, joint in others.items() if joint.has_a_motor]
    robot = Robot(
        str(found.name),
        _mass(parts[BASE], origins[BASE], 0),
        tuple(links),
        (soles[0], soles[1]),
        standing_height=height,
        fall_height=round(FALL_SHARE * height, 4),
        shells=shells[BASE],
        arm_droop=round(float(droop), 4),
        held=tuple((joint.name, round(joint.angle, 7) + 0.0) for joint in others.values()),
        held_motors=tuple(held_motor(mechanism, number, roles["left_knee"]) for number in motorised),
        imu_link=found.imu_link,
        contact=sole_contact(mechanism, legs[0], notes),
    )
    try:
        return check_robot(robot)
    except ValueError as error:
        raise InputError(str(error)) from error


def _tidy(values: Floats, decimals: int = 7) -> Vector:
    return vector(values.round(decimals) + 0.0)


def _check_order(mechanism: Mechanism, legs: list[Leg]) -> None:
    """Refuse roles that a user named, if they do not fit the tree."""
    for leg in legs:
        bends = [leg[role] for role in ("hip_pitch", "knee", "ankle_pitch")]
        for upper, lower in [*pairwise(sorted(leg.values())), *pairwise(bends)]:
            if lower not in mechanism.below[upper]:
                raise InputError(
                    f"joint {mechanism.joints[lower].name!r} is not below {mechanism.joints[upper].name!r} "
                    "in one leg; correct their roles"
                )


def _sign(joint: Joint, role: str) -> int:
    """Roll is about +x, pitch about +y and yaw about +z, though a yaw that slants leans to +y."""
    axis = {"roll": 0, "yaw": 2}.get(role.rsplit("_", 1)[1], 1)
    if abs(joint.axis[axis]) < (SLANTED if "hip" in role else ALONG - 0.15):
        shown = " ".join(f"{value:z.2f}" for value in joint.axis)
        raise InputError(
            f"joint {joint.name!r} cannot be the {role}: with the legs straight its axis is {shown} "
            f"(forward, left, up), not near {'xyz'[axis]}"
        )
    slants = axis == 2 and abs(joint.axis[1]) > 0.3
    return 1 if joint.axis[1 if slants else axis] > 0 else -1


def _motor(entry: JointEntry, joint: Joint, sign: int, offset: float, assumed_kp: float) -> Motor:
    assert entry.range_rad and entry.torque_nm, "the description has no blanks"
    lower, upper = sorted(round(sign * (end - offset), 7) + 0.0 for end in entry.range_rad)
    torque, speed = entry.torque_nm, entry.speed_rad_s or 0.0
    backlash = round(math.radians(entry.backlash_deg or 0), 7)
    whole_damping, armature, friction = joint.drive.passive
    damping, no_load_speed = drags(entry, joint)
    if entry.kp is None:
        return Motor(lower, upper, speed, torque, torque, WebotsMotor(damping, friction), backlash)
    # The robot's YAML lists our assumed gains too. Only other ones are the user's choice.
    assumed = joint.drive.stated.kp is None and entry.kp == assumed_kp
    cut = round(whole_damping - damping, 7)  # As a part of kv, it leaves the lag as the model has it.
    servo = Servo(entry.kp, (entry.kv or 0.0) + cut, damping, armature, friction, assumed, no_load_speed, cut)
    speed = speed or round(torque / max(damping, torque / _FASTEST), 3)
    return Motor(lower, upper, speed, torque, torque, servo, backlash)


def _mass(parts: list[Part], origin: Floats, least: float) -> Mass:
    pieces = [(-origin, Mass.of(part.kg, part.centre, part.inertia)) for part in parts]
    if sum(part.kg for part in parts) < least:
        pieces.append((np.zeros(3), Mass.of(least, np.zeros(3), ball_moment(least) * np.eye(3))))
    mass = one_mass(pieces)
    # Rounding must not break the triangle rule for a flat part.
    unit = 10 ** (np.floor(np.log10(max(mass.inertia[:3]))) - 6)
    moments = (
        significant(round(moment / unit + 5 * (i < 3)) * unit, 7) for i, moment in enumerate(mass.inertia)
    )
    return Mass(significant(mass.kg, 7), _tidy(np.array(mass.centre)), tuple(moments))  # type: ignore[arg-type]


def _check_masses(mechanism: Mechanism, legs: list[Leg], parts: dict[int, list[Part]], notes: Notes) -> None:
    total, above = mechanism.load(BASE)[0], mechanism.joints[min(legs[0].values())].parent
    if sum(part.kg for part in parts[BASE]) < NEGLIGIBLE * total:
        torso = mechanism.parts[above][-1].name if mechanism.parts[above] else parts[BASE][0].name
        raise InputError(f"the torso, {torso!r}, has no mass; give it an <inertial> with its mass")
    # Only a link between two hinges in one place, or a mere frame, can do without a mass.
    spans = [above]
    for leg in legs:
        spans += [mechanism.joints[leg["knee"]].parent, leg["knee"], max(leg.values())]
    for carried in (mechanism.parts[number] for number in spans):
        if carried and max(part.kg for part in carried) < _LIGHTEST * total:
            notes.about(
                "the part", carried[0].name, "has no mass, and is taken so; if it has, give it an <inertial>"
            )


def _segment_shells(
    mechanism: Mechanism, carriers: dict[int, int], origins: dict[int, Floats], legs: list[Leg], length: float
) -> dict[int, tuple[Shell, ...]]:
    """What each driven joint and the torso wear: a rounded box for each rigid segment that they carry."""
    joints, girth, total = mechanism.joints, _GIRTH * length, mechanism.load(BASE)[0]
    # A leg's joints are drawn on its line, wherever on their axes the model puts them.
    places = {number: joint.anchor for number, joint in enumerate(joints)}
    for leg in legs:
        line = joints[leg["hip_pitch"]].anchor[0], joints[leg["hip_roll"]].anchor[1]
        places |= {number: np.array([*line, joints[number].anchor[2]]) for number in leg.values()}
    in_legs = {number for leg in legs for number in leg.values()}
    masses = {number: sum(part.kg for part in parts) for number, parts in mechanism.parts.items()}
    shells: dict[int, tuple[Shell, ...]] = dict.fromkeys(origins, ())
    by_importance = sorted(masses, key=lambda number: (number not in origins, -masses[number]))
    for number in by_importance[:_MOST_SEGMENTS]:
        if number not in in_legs and masses[number] < 1e-3 * total:
            continue
        ends = [place for one, place in places.items() if number in (one, joints[one].parent)]
        points = [end + side * girth * (0.3 if number == BASE else 1) for end in ends for side in (-1, 1)]
        if number not in in_legs:
            heaviest = max(mechanism.parts[number], key=lambda part: part.kg)
            # The half-lengths of an even box with its inertia.
            spread = heaviest.inertia.trace() / 2 - heaviest.inertia.diagonal()
            half = np.sqrt(3 * spread.clip(min=0) / heaviest.kg).clip(girth / 2, length / 2)
            points += [heaviest.centre - half, heaviest.centre + half]
        least, most = np.min(points, axis=0), np.max(points, axis=0)
        colour = _BODY if (most - least).max() > 4 * girth else _JOINT
        carrier = carriers[number]
        shells[carrier] += (_box(colour, (least + most) / 2 - origins[carrier], (most - least) / 2),)
    return shells


def _box(colour: str, centre: Floats, half: Floats) -> Shell:
    centre_mm, half_mm = ((1000 * lengths).round(1) + 0.0 for lengths in (centre, half))
    return Shell(colour, vector(centre_mm), vector(half_mm.clip(min=0.1)), ends=0.45, section=0.55)
