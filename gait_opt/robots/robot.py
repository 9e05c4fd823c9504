"""A biped as data: its links, the roles of their joints, its motors and its soles.

x is forward, y left and z up. At the zero pose the legs are straight, the soles are level, and every
link's frame is parallel to the torso's, with its origin at its joint. Angles count from that pose.
"""

from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import ClassVar, Literal, Self
from urllib.parse import quote

import numpy as np

from gait_opt.arrays import Floats, Integers, Vector, vector


@dataclass(frozen=True)
class WebotsMotor:
    """A motor whose speed is a gain times its error, up to its top speed. It is rigid up to its torque.

    Its joint's `damping` (N m s/rad) and dry `friction` (N m) use up some of that torque.
    """

    damping: float = 0.0
    friction: float = 0.0
    GAIN: ClassVar[float] = 10.0
    """The speed that it asks for per unit of error, in 1/s."""
    takes_gains: ClassVar[bool] = False

    @property
    def lag_s(self) -> float:
        """The time by which the joint follows its target."""
        return 1 / self.GAIN


@dataclass(frozen=True)
class Servo:
    """A torque of `kp` (N m/rad) times the error, less `kv` (N m s/rad) times the speed, up to a limit.

    Its joint has `damping` (N m s/rad), the rotor's inertia `armature` (kg m^2) and dry `friction` (N m).
    """

    kp: float
    kv: float
    damping: float
    armature: float
    friction: float
    assumed: bool = False
    """Whether the motor takes a torque, so that kp and kv are ours and not the robot's."""
    no_load_speed: float = 0.0
    """The limit falls in a line with the speed, to nothing at this one (rad/s). With 0 it does not fall."""
    back_emf: float = 0.0
    """The part of `kv` that is the motor's own, and no gain that it must be given."""
    takes_gains: ClassVar[bool] = True
    """Whether a gait may choose its kp and kv."""

    @property
    def lag_s(self) -> float:
        """The time by which the joint follows its target."""
        return (self.kv + self.damping) / self.kp


Actuator = Servo | WebotsMotor


_AROUND, _ALONG = 20, 11  # vertices on a ring, and rings from pole to pole


@dataclass(frozen=True)
class Shell:
    """A convex part. `centre` and the half-lengths `size` are in mm, in the frame of its wearer."""

    colour: str
    centre: Vector
    size: Vector
    axis: Literal["x", "y", "z"] = "z"
    ends: float = 1.0
    """How round it is along `axis`: from 1, a ball's, towards 0, cut off flat."""
    section: float = 1.0
    """How round it is across `axis`: from 1, an ellipse, towards 0, a rectangle."""
    taper: float = 0.0
    """The share by which it is wider at the far end of `axis`, and narrower at the near end."""

    def mirrored(self) -> Self:
        """The same part on the robot's other side."""
        x, y, z = self.centre
        return replace(self, centre=(x, -y, z), taper=-self.taper if self.axis == "y" else self.taper)

    def moved(self, offset: Floats) -> Self:
        """The same part, moved by `offset` (3,), in m."""
        return replace(self, centre=vector(1000 * offset + self.centre))

    def mesh(self) -> tuple[Floats, Floats]:
        """The vertices (m) that `triangles` joins, and their unit normals. Each has shape (vertices, 3)."""
        latitude = np.linspace(-np.pi / 2, np.pi / 2, _ALONG).repeat(_AROUND)
        longitude = np.tile(np.arange(_AROUND) * 2 * np.pi / _AROUND, _ALONG)

        def surface(ends: float, section: float) -> Floats:
            radius = _signed_power(np.cos(latitude), ends)
            across = [radius * _signed_power(wave(longitude), section) for wave in (np.cos, np.sin)]
            return np.stack([*across, _signed_power(np.sin(latitude), ends)], axis=1)

        # A superellipsoid's normals lie on its dual, whose exponents are 2 less its own.
        points, normals = surface(self.ends, self.section), surface(2 - self.ends, 2 - self.section)
        width = 1 + self.taper * points[:, 2]
        normals[:, 2] = width * normals[:, 2] - self.taper * (normals * points)[:, :2].sum(axis=1)
        points[:, :2] *= width[:, None]

        turn = "zxy".index(self.axis)
        points, normals = np.roll(points, turn, axis=1), np.roll(normals, turn, axis=1) / self.size
        return (points * self.size + self.centre) / 1000, normals / np.linalg.norm(normals, axis=1)[:, None]


def triangles() -> Integers:
    """Every shell's faces, anticlockwise from outside. Shape (faces, 3), of indices into its vertices."""
    grid = np.arange(_ALONG * _AROUND).reshape(_ALONG, _AROUND)
    east = np.roll(grid, -1, axis=1)
    lower = np.stack([grid[1:-1], east[1:-1], east[2:]], axis=-1)
    upper = np.stack([grid[:-2], east[1:-1], grid[1:-1]], axis=-1)
    return np.concatenate([lower, upper]).reshape(-1, 3)


def _signed_power(values: Floats, exponent: float) -> Floats:
    # Rounding keeps cos(pi / 2), which is 6e-17, from growing under a small exponent.
    powers: Floats = np.sign(values) * np.abs(values.round(12)) ** exponent
    return powers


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


MOST_CORNERS = 6
"""A sole with more corners than this is round, and counts as its box."""


@dataclass(frozen=True)
class Sole:
    """A box on a link, with its centre in that link's frame and its full lengths, in m."""

    link: str
    centre: Vector
    size: Vector
    corners: tuple[tuple[float, float], ...] = ()
    """If the foot stands on much less than the box, the corners of that: ahead and left of the centre."""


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
    """The motor of a joint that no gait moves. `torque` is its limit in N m."""

    joint: str
    torque: float
    takes_torque: bool
    """Whether it has no servo, and so needs gains to hold its joint."""
    gains: tuple[float, float] | None = None
    """The kp (N m/rad) and kd (N m s/rad) that hold it. A robot that was stored in format 3 has none."""


@dataclass(frozen=True)
class Bus:
    """The timing of a robot's own control loop, in s. A figure that its owner did not give is None."""

    period_s: float | None = None
    delay_s: tuple[float, float] | None = None
    """The least and the most by which the sensors' readings are late."""


MODEL_STEPS_S = (0.0005, 0.01)
"""The finest and the longest physics step that a maker's model may ask for."""


MESHES = "meshes.npz"
"""The file in which a run keeps the meshes that its robot is drawn with."""


class Meshes:
    """Where a model's meshes are on this machine: its own file, or a run's `MESHES`.

    That makes no robot differ from another. It is no dataclass, so no stored file can give one.
    """

    def __init__(self, path: Path | None = None) -> None:
        self.path = path

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Meshes)

    def __hash__(self) -> int:
        return 0


@dataclass(frozen=True)
class Model:
    """The maker's whole model, on which gaits are judged. `reading/whole.py` packs and unpacks it."""

    step_s: float | None
    """Its own physics step. A URDF states none."""
    mjcf: str = field(repr=False)
    meshes: Meshes = field(default_factory=Meshes, repr=False)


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
    imu_link: str | None = None
    """Its model's name for the link whose orientation and gyro a controller must be given."""
    model: Model | None = None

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

    @property
    def model_step_s(self) -> float:
        """The physics step of its `model`. Where that states none, servos on light feet need a fine one."""
        return (self.model and self.model.step_s) or (0.002 if self.actuator_model is Servo else 0.005)

    def is_same(self, other: "Robot") -> bool:
        """Whether they are equal, but for what one of them lacks since an earlier format stored it."""
        if self.imu_link and other.imu_link:
            return self == other
        left, right = (replace(a, corners=b.corners) for a, b in zip(self.soles, other.soles, strict=True))
        newer = replace(self, imu_link=other.imu_link, model=other.model, held_motors=other.held_motors)
        return replace(newer, soles=(left, right)) == other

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
