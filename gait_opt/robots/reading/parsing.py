"""The steps from a model to a robot: its legs, which way it faces, its straight pose, soles and motors."""

from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.robots.diagnosis import findings
from gait_opt.robots.reading import anatomy, holding, motors
from gait_opt.robots.reading.anatomy import AXES, Leg, Ranges, knee_room, nearest_axis, straightening
from gait_opt.robots.reading.assembly import assemble
from gait_opt.robots.reading.description import ControlEntry, Description, Joints, Notes, ParsedModel, listed
from gait_opt.robots.reading.mechanism import Mechanism
from gait_opt.robots.reading.model import Compiled, mechanism_of, read_model
from gait_opt.robots.reading.soles import ankle_place, describe_sole, measure_sole, reach_of, sole_normal
from gait_opt.robots.reading.whole import packed
from gait_opt.robots.robot import LEG_ROLES, SIDES, Bus

_ABOUT_TURN = np.diag([-1.0, -1.0, 1.0])
_LEAST_BEND = 0.5  # rad, of a knee


def parse_model(model: Path, given: Description) -> ParsedModel:
    """Read `model`. What is `given` overrides it. Raises `InputError` for what no YAML could supply."""
    read = read_model(model)
    source, mechanism = read.source, mechanism_of(read)
    name = given.name or source.root.get("name") or source.root.get("model") or model.stem
    result = ParsedModel(model, given, Description.model_construct(name=name[:200]), source.notes)
    if source.impossible:
        _estimate_if_allowed(source.impossible, result)
    try:
        _understand(read, mechanism, result)
    except InputError as error:
        if str(error).startswith(f"{model} line "):
            raise
        raise InputError(f"{model}: {error}") from error
    return result


def _estimate_if_allowed(parts: list[str], result: ParsedModel) -> None:
    """The mechanism has estimates in place of impossible inertias, but only the user may accept them."""
    result.found.estimate_inertias = result.given.estimate_inertias
    if result.given.estimate_inertias:
        result.notes.add(f"impossible inertias are estimated from their shapes, for {listed(parts)}")
    else:
        result.lacks.append(
            f"these have an inertia that no body can have: {listed(parts, 50):.1500}. Each principal moment "
            "must be above 0, at most the sum of the others, and fit the robot's size. Correct them, or set "
            "estimate_inertias: true in the robot's YAML"
        )


def _understand(read: Compiled, mechanism: Mechanism, result: ParsedModel) -> None:
    """Fill in `result`."""
    given, found = result.given, result.found
    named = anatomy.named_roles(mechanism, given)
    chains = [list(leg.values()) for leg in anatomy.legs_of(named)] if named else anatomy.find_legs(mechanism)
    motors.check_chains(mechanism, chains)
    anatomy.require_hinges(mechanism, chains[0] + chains[1])
    frame = anatomy.torso_frame(mechanism, chains, given.up)
    mechanism = mechanism.moved(frame, np.zeros(3))
    try:
        legs = anatomy.legs_of(named) if named else anatomy.roles_of_legs(mechanism, chains)
    except InputError as error:
        if min(map(len, chains)) < 5:
            raise
        found.joints = Joints(**{f"{side}_{role}": {"joint": None} for side in SIDES for role in LEG_ROLES})
        result.lacks.append(f"{error}. Name the joints to drive; the others are held")
        return
    # The origin goes between the hips.
    hips = np.array([mechanism.joints[leg["hip_pitch"]].anchor for leg in legs])
    hips[:, 1] = [mechanism.joints[leg["hip_roll"]].anchor[1] for leg in legs]
    mechanism = mechanism.moved(np.eye(3), -hips.mean(axis=0))

    if not _faces_ahead(mechanism, legs[0], motors.known_ranges(mechanism, named, given), frame, result):
        mechanism = mechanism.moved(_ABOUT_TURN, np.zeros(3))
    if (mechanism.load(min(legs[0].values()))[1] - mechanism.load(min(legs[1].values()))[1])[1] < 0:
        if named:
            raise InputError(
                f"facing {found.forward}, the joints named for the left leg are on the right. "
                "Swap the sides, or remove 'joints' to have them found again"
            )
        legs.reverse()
    roles = named or anatomy.all_roles(mechanism, legs)
    motors.check_ties(mechanism, roles, result.notes)
    motors.note_passive_joints(mechanism, roles, result.notes)
    # Entries that name no joint have only now found theirs.
    ranges = motors.known_ranges(mechanism, roles, given)
    _check_knees(mechanism, legs, ranges, result)
    for leg in legs:
        mechanism = mechanism.turned(straightening(mechanism, leg, sole_normal(mechanism, leg), ranges))
    found.imu_link = holding.imu_link_of(mechanism, roles, given.imu_link)
    mechanism = holding.in_held_pose(mechanism, roles, result)
    mechanism, droop = anatomy.with_even_arms(mechanism, roles, ranges)
    mechanism = holding.with_payload(mechanism, result)

    own_soles = describe_sole(mechanism, legs, result)
    if not 0.03 <= (reach := reach_of(mechanism, legs[0])) <= 2.5:
        raise InputError(f"its legs are {reach:.3g} m from hip to ankle; lengths must be in metres")
    motors.describe_motors(mechanism, roles, ranges, reach, result, servos=read.source.is_mjcf)
    if control := given.control.model_dump(exclude_none=True):
        found.control = ControlEntry(**control)
    if not result.lacks:
        robot = assemble(mechanism, roles, found, droop, result.notes, own_soles=own_soles)
        model = packed(read, mechanism, roles, robot, own_soles=own_soles)
        result.robot = replace(robot, bus=Bus(**control) if control else None, model=model)
        for sentence in chain(*findings(result.robot).values()):
            result.notes.add(sentence)


def _faces_ahead(mechanism: Mechanism, leg: Leg, ranges: Ranges, frame: Floats, result: ParsedModel) -> bool:
    """Whether the robot faces the frame's +x. Knees bend forwards, and toes are longer than heels."""
    given, found = result.given, result.found
    one, other, up = nearest_axis(frame[0]), nearest_axis(-frame[0]), nearest_axis(frame[2])
    if given.forward:
        if abs(cosine := AXES[given.forward] @ frame[0]) < 0.5:
            raise InputError(f"forward cannot be {given.forward}: by the legs, it is {one} or {other}")
        votes = [np.sign(cosine)]
    else:
        usual = bool(np.allclose(frame, np.eye(3), atol=0.1))
        forwards, backwards = knee_room(mechanism, leg, ranges)
        level = mechanism.turned(straightening(mechanism, leg, sole_normal(mechanism, leg), {}))
        toes = measure_sole(level, leg, Notes())[0]["ahead_m"] / np.linalg.norm(ankle_place(level, leg))
        clues = ((forwards - backwards, 0.5), (toes, 0.02))
        votes = [np.sign(clue) for clue, least in clues if abs(clue) > least]
        if usual and sum(votes) > -2:  # The convention holds, unless the first clue is against it.
            votes = [] if votes[:1] == [-1] else [1]
    ahead = sum(votes) >= 0
    found.forward = (one if ahead else other) if sum(votes) else None
    if AXES[up] @ frame[2] > 0.9999:
        found.up = up
    if not sum(votes):
        result.lacks.append(f"its knees and toes do not tell whether forward is {one} or {other}; say which")
    elif not (given.forward or (ahead and np.allclose(frame, np.eye(3), atol=0.01))):
        result.notes.add(
            f"the model has {up} up and {found.forward} forward, by its legs, so it is turned to "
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
    if (forward := result.found.forward) and rooms[:, 0].min() < _LEAST_BEND:
        result.notes.add(f"facing {forward}, its knees bend only as a bird's, so only humanoid can walk it")
