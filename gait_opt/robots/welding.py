"""The robot that is simulated: the joints that a gait does not move are welded at the zero pose."""

from dataclasses import replace
from functools import cache

import numpy as np

from gait_opt.arrays import Floats, vector
from gait_opt.robots.robot import SIDES, Link, Mass, Robot, Sole
from gait_opt.robots.shell import Shell


@cache
def welded(robot: Robot, roles: tuple[str, ...]) -> Robot:
    """A copy of `robot` with only the joints that have one of `roles`, such as "knee", on either side."""
    moving = {f"{side}_{role}" for side in SIDES for role in roles}
    origins = robot.origins
    carriers: dict[str | None, str | None] = {None: None}
    parts: dict[str | None, list[tuple[Floats, Mass]]] = {None: [(origins[None], robot.torso)]}
    worn: dict[str | None, list[Shell]] = {None: list(robot.shells)}
    for link in robot.links:
        carrier = carriers[link.name] = link.name if link.role in moving else carriers[link.parent]
        offset = origins[link.name] - origins[carrier]
        parts.setdefault(carrier, []).append((offset, link.mass))
        worn.setdefault(carrier, []).extend(shell.moved(offset) for shell in link.shells)

    def carrying(link: Link) -> Link:
        parent = carriers[link.parent]
        anchor = vector(origins[link.name] - origins[parent])
        mass, shells = one_mass(parts[link.name]), tuple(worn[link.name])
        return replace(link, parent=parent, anchor=anchor, mass=mass, shells=shells)

    def carried(sole: Sole) -> Sole:
        link = str(carriers[sole.link])
        return replace(sole, link=link, centre=vector(origins[sole.link] - origins[link] + sole.centre))

    soles = carried(robot.soles[0]), carried(robot.soles[1])
    links = tuple(carrying(link) for link in robot.links if link.role in moving)
    held = robot.held + tuple((link.name, link.offset) for link in robot.links if link.role not in moving)
    return replace(
        robot, torso=one_mass(parts[None]), links=links, soles=soles, shells=tuple(worn[None]), held=held
    )


def one_mass(parts: list[tuple[Floats, Mass]]) -> Mass:
    """Join masses into one. Each comes with its frame's origin (3,), in m."""
    masses = np.array([part.kg for _, part in parts])
    centres = np.array([origin + part.centre for origin, part in parts])
    centre = masses @ centres / masses.sum()
    inertia = np.zeros((3, 3))
    for (_, part), offset in zip(parts, centres - centre, strict=True):
        inertia += part.tensor
        inertia += part.kg * (offset @ offset * np.eye(3) - np.outer(offset, offset))
    return Mass.of(float(masses.sum()), centre, inertia)
