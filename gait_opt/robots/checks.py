"""Whether a `Robot` that was read or stored can be simulated and drawn."""

import math
import re

import numpy as np

from gait_opt.robots.robot import NEEDED_ROLES, ROLES, SIDES, Link, Mass, Robot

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
        sound = min(sole.size) >= 1e-4 and np.abs([sole.size, sole.centre]).max() <= 10
        _require(sole.link in above and sound, "a sole needs a joint's name, and a size from 0.0001 to 10 m")
    _require(0 < robot.fall_height < robot.standing_height <= 10, "it must stand above its fall_height")
    _require(0.02 <= robot.leg_length <= 5, "its legs must be from 0.02 to 5 m long")
    _require(abs(robot.arm_droop) <= 10, "arm_droop must be in radians")
    for motor in robot.held_motors:
        _require(motor.joint in dict(robot.held), f"held_motors names {motor.joint!r}, which is not held")
    if contact := robot.contact:
        sound = all(0 <= figure <= 1e4 for figure in vars(contact).values()) and contact.impedance <= 1
        springy = min(contact.time_s, contact.damping_ratio) > 0
        _require(sound and springy, "its soles' contact has impossible figures")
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
