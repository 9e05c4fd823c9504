"""Understanding a model: its legs, which way it faces, its straight pose, its soles and its motors."""

from dataclasses import dataclass, field, replace
from itertools import chain as chain_of
from pathlib import Path
from typing import Any

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.robots.diagnosis import findings
from gait_opt.robots.reading.assembly import assemble
from gait_opt.robots.reading.compiling import read_mechanism
from gait_opt.robots.reading.description import Description, SoleEntry
from gait_opt.robots.reading.drives import (
    check_chains,
    check_ties,
    known_ranges,
    motor_entries,
    note_passive_joints,
)
from gait_opt.robots.reading.limbs import Leg, find_legs, find_shoulders, leg_roles, require_hinges
from gait_opt.robots.reading.mechanism import Mechanism
from gait_opt.robots.reading.notes import Notes, listed
from gait_opt.robots.reading.posture import (
    AXES,
    Ranges,
    arm_droop,
    knee_room,
    nearest_axis,
    straightening,
    torso_frame,
)
from gait_opt.robots.reading.soles import ankle_place, measure_sole, sole_normal
from gait_opt.robots.reading.source import Source
from gait_opt.robots.robot import LEG_ROLES, NEEDED_ROLES, SIDES, Bus, Robot

_ABOUT_TURN = np.diag([-1.0, -1.0, 1.0])
_LEAST_BEND = 0.5  # rad, of a knee


@dataclass
class ParsedModel:
    """What was found. Without a `robot`, `lacks` says why, and `found` has None for each blank."""

    model: Path
    found: dict[str, Any] = field(default_factory=dict)
    """By the keys of the robot's YAML."""
    notes: Notes = field(default_factory=Notes)
    """What was assumed, turned or mended."""
    lacks: list[str] = field(default_factory=list)
    robot: Robot | None = None


def parse_model(model: Path, given: Description) -> ParsedModel:
    """Read `model`. What is `given` overrides it. Raises `InputError` for what no YAML could supply."""
    mechanism, source = read_mechanism(model)
    name = given.name or source.root.get("name") or source.root.get("model") or model.stem
    result = ParsedModel(model, {"name": name[:200]}, source.notes)
    _estimate_if_allowed(source, given, result)
    try:
        _understand(mechanism, given, result, servos=source.root.tag == "mujoco")
    except InputError as error:
        if str(error).startswith(f"{model} line "):
            raise
        raise InputError(f"{model}: {error}") from error
    return result


def _estimate_if_allowed(source: Source, given: Description, result: ParsedModel) -> None:
    """The mechanism has estimates in place of impossible inertias, but only the user may accept them."""
    if not source.impossible:
        return
    result.found["estimate_inertias"] = given.estimate_inertias
    names = ", ".join(map(repr, source.impossible))
    if given.estimate_inertias:
        result.notes.add(
            f"impossible inertias are estimated from their shapes, for {listed(source.impossible)}"
        )
    else:
        result.lacks.append(
            f"these have an inertia that no body can have: {names:.1500}. Each principal moment must be "
            "above 0, at most the sum of the others, and fit the robot's size. Correct them, or set "
            "estimate_inertias: true in the robot's YAML"
        )


def _understand(mechanism: Mechanism, given: Description, result: ParsedModel, *, servos: bool) -> None:
    named = _named_roles(mechanism, given)
    legs = [_leg_of(named, side) for side in SIDES] if named else []
    chains = (list(legs[0].values()), list(legs[1].values())) if named else find_legs(mechanism)
    check_chains(mechanism, chains)
    for chain in chains:
        require_hinges(mechanism, chain)
    frame = torso_frame(mechanism, chains, given.up)
    mechanism = mechanism.moved(frame, np.zeros(3))
    try:
        legs = legs or _alike([leg_roles(mechanism, chain) for chain in chains])
    except InputError as error:
        if min(map(len, chains)) < 5:
            raise
        result.found["joints"] = {f"{side}_{role}": {"joint": None} for side in SIDES for role in LEG_ROLES}
        result.lacks.append(f"{error}. Name the joints to drive; the others are held")
        return
    # The origin goes between the hips.
    hips = np.array([mechanism.joints[leg["hip_pitch"]].anchor for leg in legs])
    hips[:, 1] = [mechanism.joints[leg["hip_roll"]].anchor[1] for leg in legs]
    mechanism = mechanism.moved(np.eye(3), -hips.mean(axis=0))

    ranges = known_ranges(mechanism, named, given)
    ahead = _facing(mechanism, legs, ranges, frame, given, result)
    if not ahead:
        mechanism = mechanism.moved(_ABOUT_TURN, np.zeros(3))
    if (mechanism.load(min(legs[0].values()))[1] - mechanism.load(min(legs[1].values()))[1])[1] < 0:
        if named:
            raise InputError(
                f"facing {result.found['forward']}, the joints named for the left leg are on the right. "
                "Swap the sides, or remove 'joints' to have them found again"
            )
        legs.reverse()
    roles = named or _all_roles(legs, find_shoulders(mechanism, legs))
    check_ties(mechanism, roles, result.notes)
    note_passive_joints(mechanism, roles, result.notes)
    if not named:  # The entries can only now be matched with joints.
        ranges = known_ranges(mechanism, roles, given)
    _check_knees(mechanism, legs, ranges, result)
    for leg in legs:
        mechanism = mechanism.turned(straightening(mechanism, leg, sole_normal(mechanism, leg), ranges))
    mechanism, droop = _with_even_arms(mechanism, roles, ranges)

    sole = result.found["sole"] = _sole(mechanism, legs, given.sole, result)
    reach = mechanism.joints[legs[0]["hip_pitch"]].anchor[2] - ankle_place(mechanism, legs[0])[2]
    if not 0.03 <= reach <= 2.5:
        raise InputError(f"its legs are {reach:.3g} m from hip to ankle; lengths must be in metres")
    entries = motor_entries(mechanism, roles, given, reach, result.notes, result.lacks, servos=servos)
    if control := given.control.model_dump(exclude_none=True):
        result.found["control"] = control
    result.found |= _with_shared_blanks(entries)
    if not result.lacks:
        robot = assemble(result.found["name"], mechanism, roles, entries, sole, droop, result.notes)
        result.robot = replace(robot, bus=Bus(**control) if control else None)
        for sentence in chain_of(*findings(result.robot).values()):
            result.notes.add(sentence)


def _with_shared_blanks(entries: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """A figure that every motor lacks is asked for once."""
    first = next(iter(entries.values()))
    lacking = [
        key
        for key in first
        if key != "range_rad" and all(one.get(key, 0) is None for one in entries.values())
    ]
    joints = {role: {key: one[key] for key in one if key not in lacking} for role, one in entries.items()}
    return ({"motors": dict.fromkeys(lacking)} if lacking else {}) | {"joints": joints}


def _named_roles(mechanism: Mechanism, given: Description) -> dict[str, int]:
    numbers = {joint.name: number for number, joint in enumerate(mechanism.joints)}
    named: dict[str, int] = {}
    if not any(entry.joint for entry in given.entries.values()):
        return named
    for role, entry in given.entries.items():
        if entry.joint not in numbers:
            known = ", ".join(map(repr, numbers))
            raise InputError(f"joints.{role}.joint is {entry.joint!r}; choose from {known:.600}")
        if numbers[entry.joint] in named.values():
            raise InputError(f"joint {entry.joint!r} has two roles, one of them {role}; correct one")
        named[role] = numbers[entry.joint]
    require_hinges(mechanism, list(named.values()))
    left, right = ({role.split("_", 1)[1] for role in named if role.startswith(side)} for side in SIDES)
    if lacking := sorted((left ^ right) | (set(NEEDED_ROLES) - left)):
        raise InputError(f"joints needs both left_{lacking[0]} and right_{lacking[0]}")
    return named


def _leg_of(roles: dict[str, int], side: str) -> Leg:
    leg = {role: roles[f"{side}_{role}"] for role in LEG_ROLES if f"{side}_{role}" in roles}
    return dict(sorted(leg.items(), key=lambda item: item[1]))


def _alike(legs: list[Leg]) -> list[Leg]:
    if odd := legs[0].keys() ^ legs[1].keys():
        raise InputError(f"only one leg has a {min(odd)} joint")
    return legs


def _all_roles(legs: list[Leg], shoulders: list[int]) -> dict[str, int]:
    roles = {
        f"{side}_{role}": one for side, leg in zip(SIDES, legs, strict=True) for role, one in leg.items()
    }
    return roles | {f"{side}_shoulder_pitch": one for side, one in zip(SIDES, shoulders, strict=False)}


def _facing(
    mechanism: Mechanism,
    legs: list[Leg],
    ranges: Ranges,
    frame: Floats,
    given: Description,
    result: ParsedModel,
) -> bool:
    """Whether it faces the frame's +x. Knees bend forwards, and toes are longer than heels."""
    one, other, up = nearest_axis(frame[0]), nearest_axis(-frame[0]), nearest_axis(frame[2])
    if given.forward:
        if abs(cosine := AXES[given.forward] @ frame[0]) < 0.5:
            raise InputError(f"forward cannot be {given.forward}: by the legs, it is {one} or {other}")
        votes = [np.sign(cosine)]
    else:
        leg, usual = legs[0], bool(np.allclose(frame, np.eye(3), atol=0.1))
        forwards, backwards = knee_room(mechanism, leg, ranges)
        level = mechanism.turned(straightening(mechanism, leg, sole_normal(mechanism, leg), {}))
        toes = measure_sole(level, leg, Notes())[0]["ahead_m"] / np.linalg.norm(ankle_place(level, leg))
        clues = ((forwards - backwards, 0.5), (toes, 0.02))
        votes = [np.sign(clue) for clue, least in clues if abs(clue) > least]
        if usual and sum(votes) > -2:  # The convention holds, unless the first clue is against it.
            votes = [] if votes[:1] == [-1] else [1]
    ahead = sum(votes) >= 0
    result.found["forward"] = (one if ahead else other) if sum(votes) else None
    if AXES[up] @ frame[2] > 0.9999:
        result.found["up"] = up
    if not sum(votes):
        result.lacks.append(f"its knees and toes do not tell whether forward is {one} or {other}; say which")
    elif not (given.forward or (ahead and np.allclose(frame, np.eye(3), atol=0.01))):
        result.notes.add(
            f"the model has {up} up and {result.found['forward']} forward, by its legs, so it is turned to "
            "z up and x forward. An exported controller takes its readings in the turned frame"
        )
    return ahead


def _check_knees(mechanism: Mechanism, legs: list[Leg], ranges: Ranges, result: ParsedModel) -> None:
    """Both knees must bend the same way: as a person's, or else as a bird's."""
    rooms = np.array([knee_room(mechanism, leg, ranges) for leg in legs])  # forwards, then backwards
    one, other = (mechanism.joints[legs[side]["knee"]].name for side in np.argsort(rooms[:, 0]))
    if rooms.min(axis=0).max() < _LEAST_BEND:
        how = "the same way" if rooms.max(axis=1).min() >= _LEAST_BEND else "far enough"
        raise InputError(
            f"the limits of the knees {one!r} and {other!r} do not let both bend {how}. Check their axes and "
            "limits, or give their range_rad in the robot's YAML"
        )
    if not result.found["forward"] or rooms[:, 0].min() >= _LEAST_BEND:
        return
    result.notes.add(
        f"facing {result.found['forward']}, its knees bend only as a bird's, so only humanoid can walk it"
    )


def _with_even_arms(mechanism: Mechanism, roles: dict[str, int], ranges: Ranges) -> tuple[Mechanism, float]:
    """The left arm stays as it is modelled, if its range lets it, and the right one matches it."""
    droop = None
    for number in (roles[role] for role in roles if role.endswith("shoulder_pitch")):
        joint, own = mechanism.joints[number], arm_droop(mechanism, number)
        sign = np.sign(joint.axis[1])
        change = 0.0 if droop is None or abs(droop - own) < 0.05 else sign * (droop - own)
        change = float(np.clip(joint.angle + change, *ranges.get(number, (-np.inf, np.inf)))) - joint.angle
        mechanism, droop = mechanism.turned({number: change}), own + sign * change if droop is None else droop
    return mechanism, droop or 0.0


def _sole(
    mechanism: Mechanism, legs: list[Leg], given: SoleEntry, result: ParsedModel
) -> dict[str, float | None]:
    stated, notes = given.model_dump(exclude_none=True), Notes()
    (left, why), (right, why_right) = (measure_sole(mechanism, leg, notes) for leg in legs)
    sole: dict[str, float | None] = dict.fromkeys(SoleEntry.model_fields)
    for key in sorted((left.keys() & right.keys()) - stated.keys()):
        sole[key] = round(float(left[key] + right[key]) / 2, 5) + 0.0
        if abs(left[key] - right[key]) > 0.02 * np.linalg.norm(ankle_place(mechanism, legs[0])):
            notes.add(f"the soles differ in {key}, {left[key]:.3g} and {right[key]:.3g}; the mean is taken")
    sole |= stated
    if blanks := [key for key, value in sole.items() if value is None]:
        result.lacks.append(f"{why or why_right}. Or give the sole's {', '.join(blanks)}")
    elif len(stated) < len(sole):
        guessed = ", ".join(f"{key} {value:g}" for key, value in sole.items() if key not in stated)
        for note in [f"the sole's place is taken from the foot: {guessed}"] if why or why_right else notes:
            result.notes.add(note)
    return sole
