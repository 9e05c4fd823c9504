"""A biped as data: its links, the roles of their joints, its motors and its soles.

x is forward, y left and z up. At the zero pose the legs are straight, the soles are level, and every
link's frame is parallel to the torso's, with its origin at its joint. Angles count from that pose.
"""

from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Self
from urllib.parse import quote

import numpy as np

from gait_opt.arrays import Floats, Vector, vector
from gait_opt.robots.actuators import Actuator, WebotsMotor
from gait_opt.robots.shell import Shell

SIDES = ("left", "right")
LEG_ROLES = ("hip_yaw", "hip_roll", "hip_pitch", "knee", "ankle_pitch", "ankle_roll")
ROLES = (*LEG_ROLES, "shoulder_pitch")
NEEDED_ROLES = ("hip_roll", "hip_pitch", "knee", "ankle_pitch")
ROLL, PITCH, YAW = (1, 0, 0), (0, 1, 0), (0, 0, 1)


@dataclass(frozen=True)
class Mass:
    """A mass (kg), its centre in the link's frame (m), and its inertia about that centre.

    The inertia is xx, yy, zz, xy, xz, yz, in kg m^2.
    """

    kg: float
    centre: Vector
    inertia: tuple[float, float, float, float, float, float]

    @classmethod
    def of(cls, kg: float, centre: Floats, tensor: Floats) -> Self:
        """The mass with this `centre` (3,) and this inertia `tensor` (3, 3)."""
        (xx, xy, xz), (_, yy, yz), (_, _, zz) = tensor.tolist()
        return cls(kg, vector(centre), (xx, yy, zz, xy, xz, yz))

    @property
    def tensor(self) -> Floats:
        """The inertia as a matrix (3, 3)."""
        xx, yy, zz, xy, xz, yz = self.inertia
        return np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])


@dataclass(frozen=True)
class Motor:
    """A joint's range (rad) and top speed (rad/s), its rated torque and its simulated limit (N m)."""

    lower: float
    upper: float
    speed: float
    rated_torque: float
    torque: float
    actuator: Actuator = field(default_factory=WebotsMotor)
    backlash: float = 0.0
    """The whole play between the motor and its link, in rad."""


@dataclass(frozen=True)
class Link:
    """A joint and the part that it carries."""

    name: str
    parent: str | None
    """The name of the joint above, or None for the torso."""
    anchor: Vector
    """The joint's place in the parent's frame, in m."""
    axis: Vector
    motor: Motor
    mass: Mass
    role: str | None = None
    """What a gait calls the joint, such as `left_knee`."""
    shells: tuple[Shell, ...] = ()
    sign: int = 1
    offset: float = 0.0
    """The robot's own model counts the angle as `offset` (rad) plus `sign` times ours."""


@dataclass(frozen=True)
class Sole:
    """A box on a link, with its centre in that link's frame and its full lengths, in m."""

    link: str
    centre: Vector
    size: Vector


@dataclass(frozen=True)
class Contact:
    """How a sole meets the floor in its maker's model. The defaults are MuJoCo's."""

    time_s: float = 0.02
    """The time constant with which it springs back."""
    damping_ratio: float = 1.0
    impedance: float = 0.95
    """The contact's hardness, from 0 to 1, where 1 is rigid."""
    friction: float = 1.0
    twisting_m: float = 0.0
    """The most moment about the vertical, over the normal force."""
    rolling_m: float = 0.0
    """The most moment about a level axis, over the normal force."""


@dataclass(frozen=True)
class HeldMotor:
    """The motor of a joint that no gait moves. If it takes a torque, `torque` is its limit in N m."""

    joint: str
    torque: float
    takes_torque: bool
    """Whether it has no servo, and so needs gains to hold its joint."""


@dataclass(frozen=True)
class Bus:
    """The timing of a robot's own control loop, in s. A figure that its owner did not give is None."""

    period_s: float | None = None
    delay_s: tuple[float, float] | None = None
    """The least and the most by which the sensors' readings are late."""


@dataclass(frozen=True)
class Robot:
    """A biped. Parents come before their children in `links`, whose order is that of every joint array."""

    name: str
    torso: Mass
    links: tuple[Link, ...]
    soles: tuple[Sole, Sole]
    """The left sole, then the right one."""
    standing_height: float
    """The height of the torso's origin at the zero pose, in m."""
    fall_height: float
    """A torso lower than this (m) has fallen."""
    shells: tuple[Shell, ...] = ()
    """The shapes in which the torso is drawn."""
    arm_droop: float = 0.0
    """How far below forward the arms point at the zero pose, in rad."""
    held: tuple[tuple[str, float], ...] = ()
    """The joints that are welded into its links: each one's name, and its angle in the robot's own model."""
    held_motors: tuple[HeldMotor, ...] = ()
    """The motors of the held joints that have one."""
    contact: Contact | None = None
    """How its soles meet the floor, if its model states that."""
    bus: Bus | None = None
    """Its own timing, if its YAML states one. It takes the place of a shipped config's `control`."""

    @property
    def joints(self) -> tuple[str, ...]:
        """The joints' names."""
        return tuple(link.name for link in self.links)

    @property
    def kg(self) -> float:
        return sum([self.torso.kg, *(link.mass.kg for link in self.links)])

    @property
    def centre_of_mass(self) -> Floats:
        """The centre of mass at the zero pose, in the torso's frame. Shape (3,), in m."""
        masses = [(None, self.torso), *((link.name, link.mass) for link in self.links)]
        moment = sum(mass.kg * (self.origins[name] + mass.centre) for name, mass in masses)
        return np.asarray(moment / self.kg)

    @property
    def leg_length(self) -> float:
        """The height of the hip's pitch axis above the floor, in m."""
        return self.standing_height + float(self.origins[self.roles["left_hip_pitch"].name][2])

    @property
    def actuator_model(self) -> type[Actuator]:
        """The model that all its actuators have."""
        return type(self.links[0].motor.actuator)

    @cached_property
    def roles(self) -> dict[str, Link]:
        """The links that have a role, by that role."""
        return {link.role: link for link in self.links if link.role}

    @cached_property
    def origins(self) -> dict[str | None, Floats]:
        """Each joint's place (3,) in the torso's frame at the zero pose, in m."""
        origins: dict[str | None, Floats] = {None: np.zeros(3)}
        for link in self.links:
            origins[link.name] = origins[link.parent] + link.anchor
        return origins

    def motors(self, figure: str) -> Floats:
        """One field of every `Motor`, such as "speed". Shape (joints,)."""
        return np.array([getattr(link.motor, figure) for link in self.links])

    def actuators(self, figure: str) -> Floats:
        """One field of every actuator, such as "damping". Shape (joints,)."""
        return np.array([getattr(link.motor.actuator, figure) for link in self.links], dtype=float)

    def within_ranges(self, targets: Floats) -> Floats:
        """Stop `targets` (..., joints), in radians, at the ends of the ranges, as the motors do."""
        return np.clip(targets, self.motors("lower"), self.motors("upper"))

    def own_angles(self, angles: Floats) -> Floats:
        """Convert `angles` (..., joints), in radians, to how the robot's own model counts them."""
        return angles * [link.sign for link in self.links] + [link.offset for link in self.links]


@cache
def at_rated_torque(robot: Robot) -> Robot:
    """A copy of `robot` with motors that give no more than they are rated for."""
    links = (replace(link, motor=replace(link.motor, torque=link.motor.rated_torque)) for link in robot.links)
    return replace(robot, links=tuple(links))


def motor_name(joint: str) -> str:
    """The joint's own name, with all but ASCII letters, digits and `_.-~/` escaped as in a URL.

    So different joints have different motors. No motor's name has the `::` that couples motors, the comma
    that ends a motion file's column, or the space that the name of every other device of ours has.
    """
    return quote(joint, errors="surrogatepass")
