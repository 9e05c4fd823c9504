"""Each driven joint's range and motor: what the user gives, or else the model, or else a blank."""

import math
from collections import defaultdict
from typing import Any

from gait_opt.arrays import significant
from gait_opt.errors import InputError
from gait_opt.robots.reading.anatomy import Ranges
from gait_opt.robots.reading.description import (
    SERVOS,
    Description,
    JointEntry,
    Joints,
    MotorEntry,
    Notes,
    ParsedModel,
)
from gait_opt.robots.reading.mechanism import BASE, Joint, Mechanism, Tie
from gait_opt.robots.scaling import GRAVITY

# A servo for a torque motor, in proportion to the robot: about as stiff as those of small humanoids.
_KP_PER_WEIGHT_AND_REACH, _LAG_S_PER_ROOT_REACH = 4.0, 0.1
_SLIP = 1.6  # A figure within this factor of the data sheet's, in another unit, is taken to be in that unit.


def known_ranges(mechanism: Mechanism, roles: dict[str, int], given: Description) -> Ranges:
    """The user's ranges, or else the model's. A joint without limits gets half a turn each way."""
    ranges = {}
    for number, joint in enumerate(mechanism.joints):
        if ends := joint.drive.stated.range_rad:
            lower, upper = (end if abs(end) < 10 else math.copysign(math.pi, end) for end in ends)
            ranges[number] = (_short(lower), _short(upper))
    for role, entry in given.entries.items():
        if role in roles and entry.range_rad:
            if entry.range_rad[0] >= entry.range_rad[1]:
                raise InputError(f"joints.{role}.range_rad must be a lower end, then a higher one")
            ranges[roles[role]] = entry.range_rad
    return ranges


def _short(value: float) -> float:
    """Round a figure as the YAML will show it, so that the YAML gives the same robot as the model."""
    return significant(value, 7)


def check_chains(mechanism: Mechanism, chains: list[list[int]]) -> None:
    """Refuse legs that a closed chain or a tendon acts on, whatever their joints' roles."""
    for tie in mechanism.ties:
        if not (tie.follows or tie.only_limits) and set(tie.joints) & {*chains[0], *chains[1]}:
            raise _coupled(mechanism, tie)


def check_ties(mechanism: Mechanism, roles: dict[str, int], notes: Notes) -> None:
    """Refuse driven joints that cannot move on their own, but for hip yaws that mirror each other."""
    yaws = {number for role, number in roles.items() if role.endswith("hip_yaw")}
    for tie in (tie for tie in mechanism.ties if set(tie.joints) & set(roles.values())):
        names, follows = mechanism.names(tie.joints), tie.follows and len(tie.joints) == 2
        upward = [mechanism.joints[number].axis[2] for number in tie.joints]
        if tie.only_limits:
            notes.add(f"{tie.what} on {names} is not simulated", "a tendon's limits", names)
        elif follows and tie.joints[0] not in roles.values():
            follower = mechanism.joints[tie.joints[0]].name
            notes.about("joint", follower, "follows a driven joint in the model, but is held still here")
        elif follows and set(tie.joints) == yaws and abs((tie.ratio or 0) * upward[0] + upward[1]) < 0.01:
            notes.add(
                f"{tie.what} ties the hip yaws {names}, which move on their own here. steer mirrors them"
            )
        else:
            raise _coupled(mechanism, tie)


def _coupled(mechanism: Mechanism, tie: Tie) -> InputError:
    return InputError(
        f"{tie.what} couples {mechanism.names(tie.joints)} in a closed chain, but a gait "
        "drives each joint on its own; model the limb as an open chain of hinges"
    )


def note_passive_joints(mechanism: Mechanism, roles: dict[str, int], notes: Notes) -> None:
    """Name the joints that swing freely in the model, and are welded here."""
    followers = {tie.joints[0] for tie in mechanism.ties if tie.follows and tie.joints}
    for number, joint in enumerate(mechanism.joints):
        if not joint.drive.motorised and number not in {*roles.values(), *followers}:
            notes.about("joint", joint.name, "has no motor, and is held still here")


def assumed_kp(mechanism: Mechanism, reach: float) -> float:
    """The kp (N m/rad) that a motor with no servo is given. `reach` is from hip to ankle, in m."""
    return significant(_KP_PER_WEIGHT_AND_REACH * GRAVITY * mechanism.load(BASE)[0] * reach, 2)


def describe_motors(
    mechanism: Mechanism,
    roles: dict[str, int],
    ranges: Ranges,
    reach: float,
    result: ParsedModel,
    *,
    servos: bool,
) -> None:
    """Fill in the joints' entries. `reach` is from hip to ankle (m), and `servos` the format's default."""
    given, notes = result.given, result.notes
    if unused := given.entries.keys() - roles.keys():
        raise InputError(f"no joint was found for joints.{min(unused)}; name every joint, or remove this one")
    keys = _needed_keys(given, servos=servos)
    owns = {role: given.entries.get(role, JointEntry()) for role in Joints.model_fields if role in roles}
    entries: dict[str, dict[str, Any]] = {}
    without_gains, faults = [], defaultdict[str, list[str]](list)
    for role, own in owns.items():
        joint, corrections = mechanism.joints[roles[role]], given.motors.figures() | own.figures()
        _check_units(given.motors, own, role)
        stated = joint.drive.stated.model_dump(exclude_none=True, exclude={"range_rad"})
        figures = {key: _short(min(value, 1e6)) for key, value in stated.items()} | corrections
        if "kp" in keys and not {"kp", "kv"} <= figures.keys():
            figures.setdefault("kp", assumed_kp(mechanism, reach))
            figures.setdefault("kv", significant(figures["kp"] * _LAG_S_PER_ROOT_REACH * math.sqrt(reach), 2))
            without_gains.append(role)
        if "kp" in keys and "speed_rad_s" in figures.keys() - corrections.keys():
            del figures["speed_rad_s"]
            notes.about("joint", joint.name, "has a top speed, which its servo keeps only as speed_rad_s")
        entry = entries[role] = {"joint": joint.name, "range_rad": ranges.get(roles[role])}
        entry |= {key: figures.get(key) for key in keys}
        entry |= {key: figures[key] for key in ("speed_rad_s", "backlash_deg") if key in figures}
        for key in (key for key, value in entry.items() if value is None):
            faults[joint.drive.faults.get(key, f"has no {key}; give it one")].append(joint.name)
        _note_losses(joint, own, keys, notes)

    _record(entries, keys, result.found)
    for fault, (name, *others) in faults.items():
        more = f" (and so for {len(others)} more)" if others else ""
        result.lacks.append(f"joint {name!r} {fault}{more}")
    if without_gains and not result.lacks:
        first = entries[without_gains[0]]
        notes.add(
            f"{len(without_gains)} joints, such as {first['joint']!r}, have no gains, so they are position "
            f"servos with kp {first['kp']:g} and kv {first['kv']:g}, or with the gains that a "
            "pendulum gait chooses. The robot's YAML can set others"
        )
    if idle := [key for key in given.motors.figures() if all(key in own.figures() for own in owns.values())]:
        notes.add(
            f"what motors gives for {', '.join(idle)} is not used, since every joint has its own under "
            "joints. Delete those to use it"
        )


def drags(entry: JointEntry, joint: Joint) -> tuple[float, float]:
    """The joint's damping (N m s/rad), and the speed (rad/s) at which a servo has no torque left, or 0.

    Unloaded, the joint reaches the speed that the user states. A model's damping often is its motor's
    back-EMF already. So the torque falls only by what that damping lacks, and too much damping is cut.
    """
    (damping, _, friction), own = joint.drive.passive, joint.drive.stated.speed_rad_s
    torque, speed = entry.torque_nm, entry.speed_rad_s
    if not (torque and speed) or (entry.kp is None and own and _short(own) == speed):
        return damping, 0.0
    most = max(torque - friction, 0) / speed
    return (damping, _short(min(torque / (most - damping), 1e6))) if damping < most else (_short(most), 0.0)


def _check_units(every: MotorEntry, own: JointEntry, role: str) -> None:
    """Refuse a figure beside a named servo, if it looks like that servo's in another unit."""
    if not (servo := own.servo or every.servo):
        return
    sheet, figures = SERVOS[servo], every.figures() | own.figures()
    speed, torque = sheet["speed_rad_s"], sheet["torque_nm"]
    for key, unit, slip in (
        ("speed_rad_s", "rpm", speed * 60 / math.tau),
        ("speed_rad_s", "degrees a second", math.degrees(speed)),
        ("speed_rad_s", "seconds for 60 degrees", math.radians(60) / speed),
        ("torque_nm", "kg cm", 100 * torque / GRAVITY),
        ("backlash_deg", "minutes of arc", 60 * sheet.get("backlash_deg", 0)),
    ):
        if slip / _SLIP < figures.get(key, 0) < slip * _SLIP:
            place = "motors" if getattr(own, key) is None else f"joints.{role}"
            raise InputError(
                f"{place}.{key} is {figures[key]:g}, which looks like {unit}: the {servo} has "
                f"{sheet[key]:g}. Convert it, or remove it to use that"
            )


def _needed_keys(given: Description, *, servos: bool) -> tuple[str, ...]:
    """The figures that each motor needs. Given gains make them servos, and a speed alone Webots' motors."""
    stated = [given.motors, *given.entries.values()]
    speeds = any(one.speed_rad_s for one in stated)
    gains = any(one.kp or one.kv or one.servo for one in stated)
    return ("torque_nm", "kp", "kv") if gains or (servos and not speeds) else ("torque_nm", "speed_rad_s")


def _note_losses(joint: Joint, own: JointEntry, keys: tuple[str, ...], notes: Notes) -> None:
    for what in joint.drive.ignored:
        notes.add(f"the {what} of joint {joint.name!r} is not simulated", what, joint.name)
    if not own.range_rad:
        for predicate in joint.drive.assumed:
            notes.about("joint", joint.name, predicate)
    if "kp" not in keys and joint.drive.passive[1]:
        notes.about("joint", joint.name, "has an armature, which Webots' motor does not simulate")


def _record(entries: dict[str, dict[str, Any]], keys: tuple[str, ...], found: Description) -> None:
    """Put the entries into `found`. A figure that every motor lacks is asked for once, under `motors`."""
    if lacking := [key for key in keys if all(entry[key] is None for entry in entries.values())]:
        found.motors = MotorEntry.model_validate(dict.fromkeys(lacking))
    found.joints = Joints()
    for role, entry in entries.items():
        own = {key: value for key, value in entry.items() if key not in lacking}
        setattr(found.joints, role, JointEntry.model_construct(**own))
