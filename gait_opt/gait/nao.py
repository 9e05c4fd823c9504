"""The NAO V5's lengths, masses and motors.

The figures are Aldebaran's, as published in the BSD-licensed robot description of ros-naoqi/nao_robot.
The soles and `Motor.torque` are the values with which Webots simulates the robot. The right side mirrors
the left; where the published ranges of the two sides differ, both get the narrower.

x is forward, y left and z up. At the zero pose the legs are straight, the arms point forward, and every
link's frame is parallel to the torso's, with its origin at the joint.
"""

from dataclasses import dataclass, replace

Vector = tuple[float, float, float]
ROLL, PITCH, YAW = (1, 0, 0), (0, 1, 0), (0, 0, 1)


@dataclass(frozen=True)
class Mass:
    """A mass (kg), its centre in the link's frame (m), and its inertia about that centre.

    The inertia is xx, yy, zz, xy, xz, yz, in kg mm^2.
    """

    kg: float
    centre: Vector
    inertia: tuple[float, float, float, float, float, float]


@dataclass(frozen=True)
class Motor:
    """A joint's range (rad) and top speed (rad/s), its rated torque and its torque in Webots (N m)."""

    lower: float
    upper: float
    speed: float
    rated_torque: float
    torque: float


@dataclass(frozen=True)
class Link:
    """A joint and the part that it carries. `anchor` is the joint's place in the parent's frame (m)."""

    name: str
    parent: str
    anchor: Vector
    axis: Vector
    motor: Motor
    mass: Mass


STANDING_HEIGHT = 0.334  # m, of the torso's origin at the zero pose
SOLE_SIZE = (0.147, 0.089, 0.01)  # m
SOLE_CENTRES = {"LAnkleRoll": (0.02, 0.007, -0.041), "RAnkleRoll": (0.02, -0.007, -0.041)}  # m

# fmt: off
TORSO = Mass(1.04956, (-0.00413, 0, 0.04342), (3083.6, 2883.5, 1592.4, 14.3, -33, -27.1))
_HEAD = (
    Link(
        "HeadYaw", "Torso", (0, 0, 0.1265), YAW,
        Motor(-2.08567, 2.08567, 8.26797, 1.547, 4.0),
        Mass(0.07842, (-1e-05, 0, -0.02742), (16, 17, 5.5, 0, 0, -0.1)),
    ),
    Link(
        "HeadPitch", "HeadYaw", (0, 0, 0), PITCH,
        Motor(-0.671952, 0.514872, 7.19407, 1.532, 5.0),
        Mass(0.60533, (-0.00112, 0, 0.05258), (957.8, 816.8, 985, 8.8, 5.3, -30)),
    ),
)
_LEFT = (
    Link(
        "LHipYawPitch", "Torso", (0, 0.05, -0.085), (0, 0.707107, -0.707107),
        Motor(-1.14529, 0.740718, 4.16174, 3.348, 14.8),
        Mass(0.06981, (-0.00781, -0.01114, 0.02661), (23.4, 47.6, 49.7, 1.1, -1.8, 2.8)),
    ),
    Link(
        "LHipRoll", "LHipYawPitch", (0, 0, 0), ROLL,
        Motor(-0.379435, 0.79046, 4.16174, 3.348, 14.8),
        Mass(0.14053, (-0.01549, 0.00029, -0.00515), (23.8, 60.8, 54.4, -0.7, 7.1, -0.2)),
    ),
    Link(
        "LHipPitch", "LHipRoll", (0, 0, 0), PITCH,
        Motor(-1.53589, 0.48398, 6.40239, 3.023, 9.8),
        Mass(0.38968, (0.00138, 0.00221, -0.05373), (509.8, 465.4, 301.1, 2.1, 56.4, -7.9)),
    ),
    Link(
        "LKneePitch", "LHipPitch", (0, 0, -0.1), PITCH,
        Motor(-0.0923279, 2.11255, 6.40239, 3.023, 9.8),
        Mass(0.30142, (0.00453, 0.00225, -0.04936), (446.2, 388.1, 185.5, 3.7, -30.9, 6)),
    ),
    Link(
        "LAnklePitch", "LKneePitch", (0, 0, -0.1029), PITCH,
        Motor(-1.1863, 0.922581, 6.40239, 3.023, 9.8),
        Mass(0.13416, (0.00045, 0.00029, 0.00685), (32.2, 67.9, 54.8, -0, 4.3, 0.3)),
    ),
    Link(
        "LAnkleRoll", "LAnklePitch", (0, 0, 0), ROLL,
        Motor(-0.397761, 0.768992, 4.16174, 3.348, 14.8),
        Mass(0.17184, (0.02542, 0.0033, -0.03239), (87.3, 353, 412.8, 8.7, -2.1, 0.4)),
    ),
    Link(
        "LShoulderPitch", "Torso", (0, 0.098, 0.1), PITCH,
        Motor(-2.08567, 2.08567, 8.26797, 1.329, 4.0),
        Mass(0.09304, (-0.00165, -0.02663, 0.00014), (18.3, 13.9, 20.2, 2.1, 0, -0.4)),
    ),
    Link(
        "LShoulderRoll", "LShoulderPitch", (0, 0, 0), YAW,
        Motor(-0.314159, 1.32645, 7.19407, 1.7835, 5.0),
        Mass(0.15777, (0.02455, 0.00563, 0.0033), (87.2, 274.7, 241.8, -25.3, -14.2, 0.5)),
    ),
    Link(
        "LElbowYaw", "LShoulderRoll", (0.105, 0.015, 0), ROLL,
        Motor(-2.08567, 2.08567, 8.26797, 1.547, 4.0),
        Mass(0.06483, (-0.02744, 0, -0.00014), (5.6, 26.6, 27.6, 0, 0.3, -0)),
    ),
    Link(
        "LElbowRoll", "LElbowYaw", (0, 0, 0), YAW,
        Motor(-1.54462, -0.0349066, 7.19407, 1.532, 5.0),
        Mass(0.07761, (0.02556, 0.00281, 0.00076), (24.7, 38.4, 36, 3.2, 1.6, 0.1)),
    ),
    Link(
        "LWristYaw", "LElbowRoll", (0.05595, 0, 0), ROLL,
        Motor(-1.82387, 1.82387, 24.6229, 0.4075, 1.5),
        Mass(0.18533, (0.03434, -0.00088, 0.00308), (68.6, 135.8, 133.2, 0.1, -2.9, 2.7)),
    ),
)
# fmt: on


def _mirrored(link: Link) -> Link:
    def flip(vector: Vector) -> Vector:
        return vector[0], -vector[1], vector[2]

    motor, axis = link.motor, link.axis
    if axis in (ROLL, YAW):  # These keep their axis on the right side, so their angles change sign.
        motor = replace(motor, lower=-motor.upper, upper=-motor.lower)
    else:
        axis = (-axis[0], axis[1], -axis[2])
    xx, yy, zz, xy, xz, yz = link.mass.inertia
    mass = Mass(link.mass.kg, flip(link.mass.centre), (xx, yy, zz, -xy, xz, -yz))
    parent = link.parent if link.parent == "Torso" else "R" + link.parent[1:]
    return Link("R" + link.name[1:], parent, flip(link.anchor), axis, motor, mass)


LINKS = {link.name: link for link in (*_HEAD, *_LEFT, *map(_mirrored, _LEFT))}
"""All 24 links, parents before their children."""

JOINTS = tuple(
    side + joint
    for side in "LR"
    for joint in ("HipRoll", "HipPitch", "KneePitch", "AnklePitch", "AnkleRoll", "ShoulderPitch")
)
"""The 12 joints that a gait drives, in the order of every array's joint axis."""

MOTORS = tuple(LINKS[joint].motor for joint in JOINTS)
