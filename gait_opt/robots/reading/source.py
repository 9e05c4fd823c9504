"""A model file made fit for MuJoCo's parser, with what that parser would drop or get wrong."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import mujoco

from gait_opt.robots.reading.mechanism import Drive
from gait_opt.robots.reading.notes import Notes
from gait_opt.robots.reading.xml_file import Node


@dataclass(frozen=True)
class Coupling:
    """A `Tie`, by the names of its joints or of the bodies between which it closes a chain."""

    what: str
    joints: tuple[str, ...] = ()
    bodies: tuple[str, ...] = ()
    ratio: float | None = None
    follows: bool = False
    only_limits: bool = False


@dataclass(frozen=True)
class Source:
    """`root` names no other file but meshes, and holds no plugin."""

    path: Path
    root: Node
    word: str
    """What the format calls a part: link or body."""
    drive: Callable[[mujoco.MjModel, int], Drive]
    """Of the joint with this number in the compiled model."""
    couplings: Callable[[mujoco.MjModel], list[Coupling]]
    """Of the compiled model."""
    mesh_folder: str
    notes: Notes
    without_inertia: set[str] = field(default_factory=set)
    """The parts whose inertia is a stand-in."""
    impossible: list[str] = field(default_factory=list)
    """Of those, the ones whose stated inertia no body can have."""
