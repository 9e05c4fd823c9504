"""What a robot's figures tell before any search: weak joints, placeholders, unlike legs, a poor stance."""

import math
from collections.abc import Iterator

import numpy as np

from gait_opt.robots.actuators import Servo
from gait_opt.robots.robot import LEG_ROLES, SIDES, Link, Robot
from gait_opt.robots.scaling import GRAVITY

_BENT_KNEE = 0.7  # rad
_LIKELY_TORQUE = 6.0  # times the weight times the leg's length. Real humanoids have less than 1.5.
_LIKELY_SPEED = 60.0  # rad/s
_LEAST_MARGIN = 0.15  # of the sole's length, from the centre of mass to the heel or the toes


def findings(robot: Robot) -> dict[str, list[str]]:
    """The robot's likely faults in sentences, by their kind. A sound robot has none."""
    return {
        "weak_joints": list(weak_joints(robot)),
        "placeholder_limits": list(placeholder_limits(robot)),
        "asymmetries": list(asymmetries(robot)),
    }


def weak_joints(robot: Robot) -> Iterator[str]:
    """One sentence that names each motor which cannot carry the robot on one bent leg, if there is one."""
    hip, ankle = (robot.origins[robot.roles[f"left_{role}"].name] for role in ("hip_pitch", "ankle_pitch"))
    reach, aside = hip[2] - ankle[2], robot.origins[robot.roles["left_hip_roll"].name][1]
    levers = {  # m, at which the weight acts
        "hip_roll": 0.75 * abs(aside),  # The standing leg's own quarter of the weight does not count.
        "hip_pitch": 0.05 * reach,
        "knee": reach / 2 * math.sin(_BENT_KNEE / 2),
        "ankle_pitch": robot.soles[0].size[0] / 6,
    }
    weak = [
        f"{link.name!r} has {link.motor.torque:.3g} N m and needs {need:.2g}"
        for role, lever in levers.items()
        for link in _pair(robot, role)
        if link.motor.torque < (need := robot.kg * GRAVITY * lever)
    ]
    if weak:
        yield f"motors are too weak to carry the robot on one bent leg: {'; '.join(weak)}"


def placeholder_limits(robot: Robot) -> Iterator[str]:
    """A sentence for each kind of limit that no real robot of this size is likely to have."""
    most = _LIKELY_TORQUE * robot.kg * GRAVITY * robot.leg_length
    stated_speed = robot.actuator_model is not Servo
    if strong := [link for link in robot.links if link.motor.torque > most]:
        yield (
            f"the torque limits of {_some(strong)} look like placeholders: no motor of "
            f"{strong[0].motor.torque:g} N m is likely on a robot of {robot.kg:.3g} kg"
        )
    if quick := [link for link in robot.links if stated_speed and link.motor.speed > _LIKELY_SPEED]:
        yield f"the top speeds of {_some(quick)} look like placeholders: {quick[0].motor.speed:g} rad/s"
    legs = (link for link in robot.links if "shoulder" not in str(link.role))
    if free := [link for link in legs if link.motor.upper - link.motor.lower > 6.2]:
        yield f"the ranges of {_some(free)} are absent or a whole turn wide, so a gait may pass real ones"


def asymmetries(robot: Robot) -> Iterator[str]:
    """A sentence for each kind of figure in which the left leg is not the mirror image of the right."""
    found: dict[str, list[str]] = {}
    for role in (role for role in LEG_ROLES if f"left_{role}" in robot.roles):
        left, right = _pair(robot, role)
        mirror = np.array([1, -1, 1])
        # An axis is a direction of turning, so its mirror image has the opposite sense.
        sense = np.sign(-mirror * left.axis @ right.axis)
        ends = sorted((sense * left.motor.lower, sense * left.motor.upper))
        gap = mirror * robot.origins[left.name] - robot.origins[right.name]
        apart = float(np.linalg.norm(np.cross(gap, right.axis)))  # A joint may lie anywhere on its axis.
        heavier, torques = abs(left.mass.kg - right.mass.kg), (left.motor.torque, right.motor.torque)
        differences = {}
        if heavier > max(0.1 * left.mass.kg, 0.003 * robot.kg):
            differences["mass"] = f"{left.mass.kg:.3g} and {right.mass.kg:.3g} kg"
        if not math.isclose(*torques, rel_tol=0.05):
            differences["torque"] = "{:g} and {:g} N m".format(*torques)
        if apart > 0.02 * robot.leg_length:
            differences["place"] = f"by {1000 * apart:.0f} mm"
        if not np.allclose(ends, (right.motor.lower, right.motor.upper), atol=0.1):
            differences["range"] = "not mirrored"
        for what, text in differences.items():
            found.setdefault(what, []).append(f"{left.name!r} and {right.name!r} ({text})")
    for what, pairs in found.items():
        yield f"the legs differ in {what}, though a gait treats them alike: {', '.join(pairs)}"


def why_it_falls(robot: Robot) -> Iterator[str]:
    """The causes for which a robot may fall while its motors hold its legs straight."""
    sole, centre = robot.soles[0], robot.centre_of_mass
    ahead = centre[0] - robot.origins[sole.link][0] - sole.centre[0]
    if (margin := sole.size[0] / 2 - abs(ahead)) < _LEAST_MARGIN * sole.size[0]:
        where = f"{abs(1000 * margin):.0f} mm {'inside' if margin > 0 else 'outside'}"
        yield f"its centre of mass is {where} its {'toes' if ahead > 0 else 'heels'}"
    pitches = [robot.roles[f"left_{role}"] for role in ("hip_pitch", "knee", "ankle_pitch")]
    if robot.actuator_model is Servo:
        # Each joint gives way under what it carries, and their compliances add up.
        gains = robot.actuators("kp")[[robot.links.index(link) for link in pitches]]
        heights = np.array([max(centre[2] - robot.origins[link.name][2], 0) for link in pitches])
        loads = robot.kg * GRAVITY * heights / (2 * gains)
        if loads.sum() > 0.8:
            name, kp = pitches[loads.argmax()].name, gains[loads.argmax()]
            needed = kp * loads.sum() / 0.8
            yield f"its gains are too soft: {name!r} has a kp of {kp:g}, and needs about {needed:.0f}"
    yield from weak_joints(robot)


def _pair(robot: Robot, role: str) -> tuple[Link, Link]:
    left, right = (robot.roles[f"{side}_{role}"] for side in SIDES)
    return left, right


def _some(links: list[Link]) -> str:
    return f"{links[0].name!r} and {len(links) - 1} more" if len(links) > 1 else repr(links[0].name)
