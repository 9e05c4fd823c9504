"""What a robot's figures tell before any search: weak joints, placeholders, unlike legs, a poor stance."""

import math
import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from gait_opt.robots.robot import (
    LEG_ROLES,
    MODEL_STEPS_S,
    MOST_CORNERS,
    NEEDED_ROLES,
    ROLES,
    SIDES,
    Link,
    Mass,
    Robot,
    Servo,
)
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


_MOST_SHELLS = 100


def check_robot(robot: Robot) -> Robot:
    """Return `robot`, or raise a `ValueError` about its first fault."""
    roles = [link.role for link in robot.links]
    used = [role for role in ROLES if role in NEEDED_ROLES or f"left_{role}" in roles]
    wanted = [f"{side}_{role}" for side in SIDES for role in used]
    _require(sorted(map(str, roles)) == sorted(wanted), f"the links' roles must be {', '.join(wanted)}")
    _check_mass(robot.torso, "the torso")
    above: set[str | None] = {None}
    for link in robot.links:
        _require(bool(link.name) and link.name not in above, f"two joints are named {link.name!r}")
        _require(link.parent in above, f"joint {link.name!r} must come after its parent {link.parent!r}")
        above.add(link.name)
        _check_link(link, f"joint {link.name!r}")
    models = {type(link.motor.actuator) for link in robot.links}
    _require(len(models) == 1, "all motors or none must be servos")
    for sole in robot.soles:
        lengths = np.abs([*sole.size, *sole.centre, *chain(*sole.corners)])
        sound = min(sole.size) >= 1e-4 and lengths.max() <= 10 and len(sole.corners) <= MOST_CORNERS
        _require(sole.link in above and sound, "a sole needs a joint's name, and a size from 0.0001 to 10 m")
    _require(0 < robot.fall_height < robot.standing_height <= 10, "it must stand above its fall_height")
    _require(0.02 <= robot.leg_length <= 5, "its legs must be from 0.02 to 5 m long")
    _require(abs(robot.arm_droop) <= 10, "arm_droop must be in radians")
    for motor in robot.held_motors:
        _require(motor.joint in dict(robot.held), f"held_motors names {motor.joint!r}, which is not held")
        sound = all(0 <= figure <= 1e7 for figure in (motor.torque, *(motor.gains or ())))
        _require(sound, f"the held joint {motor.joint!r} needs a torque and gains from 0 to 1e7")
    if contact := robot.contact:
        sound = all(0 <= figure <= 1e4 for figure in vars(contact).values()) and contact.impedance <= 1
        springy = min(contact.time_s, contact.damping_ratio) > 0
        _require(sound and springy, "its soles' contact has impossible figures")
    if robot.model:
        finest, longest = MODEL_STEPS_S
        _require(
            finest <= robot.model_step_s <= longest, f"its model needs a step from {finest} to {longest} s"
        )
    shells = [*robot.shells, *(shell for link in robot.links for shell in link.shells)]
    _require(len(shells) <= _MOST_SHELLS, f"it has more than {_MOST_SHELLS} shells")
    for shell in shells:
        sound = min(shell.size) >= 0.1 and np.abs([shell.size, shell.centre]).max() <= 1e5
        rounded = 0.1 <= min(shell.ends, shell.section) <= max(shell.ends, shell.section) <= 1
        coloured = bool(re.fullmatch("#[0-9a-f]{6}", shell.colour))
        _require(
            sound and rounded and coloured and abs(shell.taper) < 1, "a shell's colour or shape is wrong"
        )
    return robot


def _check_link(link: Link, who: str) -> None:
    motor = link.motor
    _check_mass(link.mass, who)
    _require(abs(math.hypot(*link.axis) - 1) < 0.005, f"{who} needs an axis of length 1")
    upright = not str(link.role).endswith("hip_yaw") or abs(link.axis[2]) > 0.3
    _require(upright, f"{who} is a hip yaw, so its axis must point up or down")
    _require(np.abs(link.anchor).max() <= 10, f"{who} is more than 10 m from its parent")
    counted = link.sign in (1, -1) and abs(link.offset) <= 20
    _require(counted, f"{who} needs a sign of 1 or -1, and an offset in rad")
    _require(-30 <= motor.lower < motor.upper <= 30, f"{who} needs a lower limit below its upper, in rad")
    own = vars(motor.actuator)
    figures = [motor.speed, motor.torque, motor.rated_torque, own.get("kp", 1)]
    _require(1e-6 <= min(figures) <= max(figures) <= 1e6, f"{who} needs motor figures from 1e-6 to 1e6")
    _require(all(0 <= figure <= 1e6 for figure in own.values()), f"{who} needs servo figures from 0 to 1e6")
    _require(0 <= motor.backlash <= 1, f"{who} needs a backlash from 0 to 1 rad")


def _check_mass(mass: Mass, who: str) -> None:
    sound = 1e-9 <= mass.kg <= 1e4 and np.abs(mass.centre).max() <= 10 and np.abs(mass.inertia).max() <= 1e6
    _require(sound, f"{who} needs a mass of up to 10,000 kg, within 10 m; check the units")
    least, middle, most = np.linalg.eigvalsh(mass.tensor)
    _require(least > 1e-14 and least + middle >= most, f"{who} has an inertia that no body can have")


def _require(holds: bool | np.bool_, fault: str) -> None:
    if not holds:
        raise ValueError(fault)
