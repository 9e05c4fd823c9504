"""Each driven joint's range and motor: what the user gives, or else the model, or else a blank."""

import math
from typing import Any

from gait_opt.errors import InputError
from gait_opt.robots.reading.description import Description, JointEntry, MotorEntry
from gait_opt.robots.reading.limbs import names_of
from gait_opt.robots.reading.mechanism import BASE, Mechanism, Tie
from gait_opt.robots.reading.notes import Notes
from gait_opt.robots.robot import ROLES, SIDES
from gait_opt.robots.scaling import GRAVITY

# A servo for a torque motor, in proportion to the robot: about as stiff as those of small humanoids.
_KP_PER_WEIGHT_AND_REACH, _LAG_S_PER_ROOT_REACH = 4.0, 0.1


def known_ranges(
    mechanism: Mechanism, roles: dict[str, int], given: Description
) -> dict[int, tuple[float, float]]:
    """By joint, in the model's own angles (rad). A joint without limits gets half a turn each way."""
    ranges = {}
    for number, joint in enumerate(mechanism.joints):
        if isinstance(ends := joint.drive.figures.get("range_rad"), tuple):
            lower, upper = (end if abs(end) < 10 else math.copysign(math.pi, end) for end in ends)
            ranges[number] = (_short(lower), _short(upper))
    for role, entry in given.entries.items():
        if role in roles and entry.range_rad:
            if entry.range_rad[0] >= entry.range_rad[1]:
                raise InputError(f"joints.{role}.range_rad must be a lower end, then a higher one")
            ranges[roles[role]] = entry.range_rad
    return ranges


def _short(value: float) -> float:
    """As the YAML will show it, so that this gives the same robot as the model does."""
    return float(f"{value:.7g}")


def check_chains(mechanism: Mechanism, chains: tuple[list[int], list[int]]) -> None:
    """Refuse legs that a closed chain or a tendon acts on, whatever their joints' roles."""
    for tie in mechanism.ties:
        if not (tie.follows or tie.only_limits) and set(tie.joints) & {*chains[0], *chains[1]}:
            raise _coupled(mechanism, tie)


def check_ties(mechanism: Mechanism, roles: dict[str, int], notes: Notes) -> None:
    """Refuse driven joints that cannot move on their own, but for hip yaws that mirror each other."""
    yaws = {number for role, number in roles.items() if role.endswith("hip_yaw")}
    for tie in (tie for tie in mechanism.ties if set(tie.joints) & set(roles.values())):
        names, follows = names_of(mechanism, list(tie.joints)), tie.follows and len(tie.joints) == 2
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
        f"{tie.what} couples {names_of(mechanism, list(tie.joints))} in a closed chain, but a gait "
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
    return float(f"{_KP_PER_WEIGHT_AND_REACH * GRAVITY * mechanism.load(BASE)[0] * reach:.2g}")


def _note_overridden(given: Description, entries: list[JointEntry], notes: Notes) -> None:
    """Name the figures under `motors` that reach no joint, as in a YAML that lists each joint's own."""
    idle = [key for key in given.motors.figures() if all(key in entry.figures() for entry in entries)]
    if idle:
        notes.add(
            f"what motors gives for {', '.join(idle)} is not used, since every joint has its own under "
            "joints. Delete those to use it"
        )


def motor_entries(
    mechanism: Mechanism,
    roles: dict[str, int],
    given: Description,
    reach: float,
    notes: Notes,
    lacks: list[str],
    *,
    servos: bool,
) -> dict[str, dict[str, Any]]:
    """The YAML's `joints`. `reach` is from hip to ankle (m), and `servos` the format's usual motor."""
    if unused := given.entries.keys() - roles.keys():
        raise InputError(f"no joint was found for joints.{min(unused)}; name every joint, or remove this one")
    stated: list[MotorEntry] = [given.motors, *given.entries.values()]
    speeds = any(one.speed_rad_s for one in stated)
    gains = any(one.kp or one.kv or one.servo for one in stated)
    keys = ("torque_nm", "kp", "kv") if gains or (servos and not speeds) else ("torque_nm", "speed_rad_s")
    kp = assumed_kp(mechanism, reach)
    ranges, entries, chosen = known_ranges(mechanism, roles, given), {}, []
    faults: dict[str, list[int]] = {}
    for role in (role for side in SIDES for one in ROLES if (role := f"{side}_{one}") in roles):
        number, own = roles[role], given.entries.get(role, JointEntry())
        joint = mechanism.joints[number]
        figures: dict[str, Any] = {
            key: _short(min(value, 1e6))
            for key, value in joint.drive.figures.items()
            if isinstance(value, float)
        }
        figures |= (corrections := given.motors.figures() | own.figures())
        if "kp" in keys and not {"kp", "kv"} <= figures.keys():
            figures.setdefault("kp", kp)
            figures.setdefault("kv", float(f"{figures['kp'] * _LAG_S_PER_ROOT_REACH * math.sqrt(reach):.2g}"))
            chosen.append(role)
        entry = {"joint": joint.name, "range_rad": ranges.get(number)} | {
            key: figures.get(key) for key in keys
        }
        if "speed_rad_s" in corrections:
            entry["speed_rad_s"] = corrections["speed_rad_s"]
        elif "kp" in keys and "speed_rad_s" in figures:
            notes.about("joint", joint.name, "has a top speed, which its servo keeps only as speed_rad_s")
        entry |= {"backlash_deg": figures["backlash_deg"]} if "backlash_deg" in figures else {}
        entries[role] = entry
        for key in (key for key, value in entry.items() if value is None):
            faults.setdefault(joint.drive.faults.get(key, f"has no {key}; give it one"), []).append(number)
        for what in joint.drive.ignored:
            notes.add(f"the {what} of joint {joint.name!r} is not simulated", what, joint.name)
        for predicate in joint.drive.assumed * (not own.range_rad):
            notes.about("joint", joint.name, predicate)
        if "kp" not in keys and joint.drive.passive[1]:
            notes.about("joint", joint.name, "has an armature, which Webots' motor does not simulate")
    for fault, (first, *others) in faults.items():
        more = f" (and so for {len(others)} more)" * bool(others)
        lacks.append(f"joint {mechanism.joints[first].name!r} {fault}{more}")
    if chosen and not lacks:
        first_entry = entries[chosen[0]]
        notes.add(
            f"{len(chosen)} joints, such as {first_entry['joint']!r}, have no gains, so they are position "
            f"servos with kp {first_entry['kp']:g} and kv {first_entry['kv']:g}, or with the gains that a "
            "pendulum gait chooses. The robot's YAML can set others"
        )
    _note_overridden(given, [given.entries.get(role, JointEntry()) for role in entries], notes)
    return entries
