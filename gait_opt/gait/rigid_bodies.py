"""The NAO as 13 rigid bodies: the joints that no gait moves are welded at the zero pose."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.gait.nao import JOINTS, LINKS, TORSO, Mass


@dataclass(frozen=True)
class RigidBody:
    """The torso, or a driven link, with all that is welded to it.

    `origin` (3,) is its joint's place in the torso's frame at the zero pose, and `centre` (3,) its centre
    of mass relative to that origin, both in m. `inertia` (3, 3) is about that centre, in kg m^2.
    """

    name: str
    parent: str | None
    origin: Floats
    mass: float
    centre: Floats
    inertia: Floats


@cache
def rigid_bodies() -> tuple[RigidBody, ...]:
    """The torso, then one body for each of `JOINTS`, in that order."""
    origins = {"Torso": np.zeros(3)}
    carriers = {"Torso": "Torso"}
    parts = {"Torso": [(origins["Torso"], TORSO)]}
    for name, link in LINKS.items():
        origins[name] = origins[link.parent] + link.anchor
        carrier = carriers[name] = name if name in JOINTS else carriers[link.parent]
        parts.setdefault(carrier, []).append((origins[name] - origins[carrier], link.mass))
    parents = {"Torso": None} | {joint: carriers[LINKS[joint].parent] for joint in JOINTS}
    return tuple(RigidBody(name, parents[name], origins[name], *_weld(parts[name])) for name in parents)


def _weld(parts: list[tuple[Floats, Mass]]) -> tuple[float, Floats, Floats]:
    """The joint mass, centre and inertia of parts, each given with its frame's origin."""
    masses = np.array([part.kg for _, part in parts])
    centres = np.array([origin + part.centre for origin, part in parts])
    centre = masses @ centres / masses.sum()
    inertia = np.zeros((3, 3))
    for (_, part), offset in zip(parts, centres - centre, strict=True):
        xx, yy, zz, xy, xz, yz = part.inertia
        inertia += 1e-6 * np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
        inertia += part.kg * (offset @ offset * np.eye(3) - np.outer(offset, offset))
    return float(masses.sum()), centre, inertia
