"""A mechanism that stands straight, as a `Robot` in which only the joints with a role move."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from gait_opt.arrays import Floats, Vector, vector
from gait_opt.errors import InputError
from gait_opt.robots.actuators import Servo, WebotsMotor
from gait_opt.robots.checks import check_robot
from gait_opt.robots.reading.drives import assumed_kp
from gait_opt.robots.reading.inertia import NEGLIGIBLE, ball_moment
from gait_opt.robots.reading.limbs import ALONG
from gait_opt.robots.reading.looks import segment_shells, sole_shell
from gait_opt.robots.reading.mechanism import BASE, Joint, Mechanism, Part
from gait_opt.robots.reading.notes import Notes
from gait_opt.robots.reading.soles import ankle_place, sole_contact
from gait_opt.robots.robot import LEG_ROLES, SIDES, HeldMotor, Link, Mass, Motor, Robot, Sole
from gait_opt.robots.scaling import FALL_SHARE, ORIGIN_SHARE
from gait_opt.robots.welding import one_mass

_LIGHTEST = 1e-4  # of the robot's mass, for a link between two hinges in one place
_THICKNESS = 0.04  # of a sole, as a share of the leg's length
_UNLIMITED_NM = 1e6
_FASTEST = 100.0  # rad/s, for a servo that nothing slows


def assemble(
    name: str,
    mechanism: Mechanism,
    roles: dict[str, int],
    entries: dict[str, dict[str, Any]],
    sole: dict[str, Any],
    droop: float,
    notes: Notes,
) -> Robot:
    """`entries` and `sole` are as in the robot's YAML, with no blanks. The origin is between the hips."""
    joints, total = mechanism.joints, mechanism.load(BASE)[0]
    legs = [{one: roles[role] for one in LEG_ROLES if (role := f"{side}_{one}") in roles} for side in SIDES]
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
    shells = segment_shells(mechanism, carriers, origins, legs, length)

    soles = []
    for leg, ankle, side in zip(legs, ankles, (1, -1), strict=True):
        foot, thickness = max(leg.values()), _THICKNESS * length
        centre = ankle + np.array(
            [sole["ahead_m"], side * sole["outward_m"], thickness / 2 - sole["below_ankle_m"]]
        )
        size = np.array([sole["length_m"], sole["width_m"], thickness])
        soles.append(Sole(joints[foot].name, _tidy(centre - origins[foot]), _tidy(size)))
        shells[foot] = (sole_shell(soles[-1]),)
    links, assumed = [], assumed_kp(mechanism, joints[legs[0]["hip_pitch"]].anchor[2] - ankles[0][2])
    for role in sorted(roles, key=lambda role: (role.startswith("right"), "shoulder" in role, roles[role])):
        number = roles[role]
        joint, parent = joints[number], carriers[joints[number].parent]
        sign, offset = _sign(joint, role), round(joint.angle, 7) + 0.0
        links.append(
            Link(
                joint.name,
                None if parent == BASE else joints[parent].name,
                _tidy(joint.anchor - origins[parent]),
                _tidy(np.where(np.abs(joint.axis) < 1e-3, 0, sign * joint.axis), 5),
                _motor(entries[role], joint, sign, offset, assumed),
                _mass(parts[number], origins[number], _LIGHTEST * total),
                role,
                shells[number],
                sign,
                offset,
            )
        )
    height = round(float(origins[BASE][2] - floor), 7)
    torso = _mass(parts[BASE], origins[BASE], 0)
    robot = Robot(
        name, torso, tuple(links), (soles[0], soles[1]), height, round(FALL_SHARE * height, 4), shells[BASE]
    )
    others = [joint for number, joint in enumerate(joints) if number not in roles.values()]
    held = tuple((joint.name, round(joint.angle, 7) + 0.0) for joint in others)
    motors = tuple(_held_motor(joint) for joint in others if joint.drive.motorised and joint.name)
    try:
        robot = replace(robot, arm_droop=round(float(droop), 4), held=held, held_motors=motors)
        return check_robot(replace(robot, contact=sole_contact(mechanism, legs[0], notes)))
    except ValueError as error:
        raise InputError(str(error)) from error


def _tidy(values: Floats, decimals: int = 7) -> Vector:
    return vector(values.round(decimals) + 0.0)


def _check_order(mechanism: Mechanism, legs: list[dict[str, int]]) -> None:
    """Roles that a user named must fit the tree."""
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
    if abs(joint.axis[axis]) < (0.4 if axis == 2 else ALONG - 0.15):
        shown = " ".join(f"{value:z.2f}" for value in joint.axis)
        raise InputError(
            f"joint {joint.name!r} cannot be the {role}: with the legs straight its axis is {shown} "
            f"(forward, left, up), not near {'xyz'[axis]}"
        )
    slants = axis == 2 and abs(joint.axis[1]) > 0.3
    return 1 if joint.axis[1 if slants else axis] > 0 else -1


def _motor(entry: dict[str, Any], joint: Joint, sign: int, offset: float, assumed_kp: float) -> Motor:
    lower, upper = sorted(round(sign * (end - offset), 7) + 0.0 for end in entry["range_rad"])
    torque, backlash = entry["torque_nm"], round(float(np.radians(entry.get("backlash_deg", 0))), 7)
    damping, _, friction = joint.drive.passive
    if "kp" not in entry:
        return Motor(
            lower, upper, entry["speed_rad_s"], torque, torque, WebotsMotor(damping, friction), backlash
        )
    # The robot's YAML lists our assumed gains too. Only other ones are the user's choice.
    assumed = "kp" not in joint.drive.figures and entry["kp"] == assumed_kp
    servo = Servo(entry["kp"], entry["kv"], *joint.drive.passive, assumed, entry.get("speed_rad_s", 0.0))
    drag = servo.damping + (torque / servo.no_load_speed if servo.no_load_speed else 0)
    return Motor(
        lower, upper, round(torque / max(drag, torque / _FASTEST), 3), torque, torque, servo, backlash
    )


def _held_motor(joint: Joint) -> HeldMotor:
    torque = joint.drive.figures.get("torque_nm")
    limit = (
        float(f"{torque:.7g}") if isinstance(torque, float) and joint.drive.takes_torque else _UNLIMITED_NM
    )
    return HeldMotor(joint.name, min(limit, _UNLIMITED_NM), joint.drive.takes_torque)


def _mass(parts: list[Part], origin: Floats, least: float) -> Mass:
    pieces = []
    for part in parts:
        (xx, xy, xz), (_, yy, yz), (_, _, zz) = part.inertia.tolist()
        pieces.append((-origin, Mass(part.kg, vector(part.centre), (xx, yy, zz, xy, xz, yz))))
    if sum(part.kg for part in parts) < least:
        pieces.append((np.zeros(3), Mass(least, (0, 0, 0), (*[ball_moment(least)] * 3, 0, 0, 0))))  # type: ignore[arg-type]
    mass = one_mass(pieces)
    # Rounding must not break the triangle rule for a flat part.
    unit = 10 ** (np.floor(np.log10(max(mass.inertia[:3]))) - 6)
    moments = (
        float(f"{round(moment / unit + 5 * (i < 3)) * unit:.7g}") for i, moment in enumerate(mass.inertia)
    )
    return Mass(float(f"{mass.kg:.7g}"), _tidy(np.array(mass.centre)), tuple(moments))  # type: ignore[arg-type]


def _check_masses(
    mechanism: Mechanism,
    legs: list[dict[str, int]],
    parts: dict[int, list[Part]],
    notes: Notes,
) -> None:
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
