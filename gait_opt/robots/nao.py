"""The NAO V5's lengths, masses, motors and looks.

The figures are Aldebaran's, as published in the BSD-licensed robot description of ros-naoqi/nao_robot.
The soles and `Motor.torque` are the values with which Webots simulates the robot. The right side mirrors
the left; where the published ranges of the two sides differ, both get the narrower.
"""

from dataclasses import replace

from gait_opt.arrays import Vector
from gait_opt.robots.robot import PITCH, ROLL, YAW, Link, Mass, Motor, Robot, Shell, Sole


def _mass(kg: float, centre: Vector, *inertia_kg_mm2: float) -> Mass:
    xx, yy, zz, xy, xz, yz = (1e-6 * moment for moment in inertia_kg_mm2)
    return Mass(kg, centre, (xx, yy, zz, xy, xz, yz))


# fmt: off
_TORSO = _mass(1.04956, (-0.00413, 0, 0.04342), 3083.6, 2883.5, 1592.4, 14.3, -33, -27.1)
_HEAD = (
    Link(
        "HeadYaw", None, (0, 0, 0.1265), YAW,
        Motor(-2.08567, 2.08567, 8.26797, 1.547, 4.0),
        _mass(0.07842, (-1e-05, 0, -0.02742), 16, 17, 5.5, 0, 0, -0.1),
    ),
    Link(
        "HeadPitch", "HeadYaw", (0, 0, 0), PITCH,
        Motor(-0.671952, 0.514872, 7.19407, 1.532, 5.0),
        _mass(0.60533, (-0.00112, 0, 0.05258), 957.8, 816.8, 985, 8.8, 5.3, -30),
    ),
)
_LEFT = (
    Link(
        "LHipYawPitch", None, (0, 0.05, -0.085), (0, 0.707107, -0.707107),
        Motor(-1.14529, 0.740718, 4.16174, 3.348, 14.8),
        _mass(0.06981, (-0.00781, -0.01114, 0.02661), 23.4, 47.6, 49.7, 1.1, -1.8, 2.8),
        role="left_hip_yaw",
    ),
    Link(
        "LHipRoll", "LHipYawPitch", (0, 0, 0), ROLL,
        Motor(-0.379435, 0.79046, 4.16174, 3.348, 14.8),
        _mass(0.14053, (-0.01549, 0.00029, -0.00515), 23.8, 60.8, 54.4, -0.7, 7.1, -0.2),
        role="left_hip_roll",
    ),
    Link(
        "LHipPitch", "LHipRoll", (0, 0, 0), PITCH,
        Motor(-1.53589, 0.48398, 6.40239, 3.023, 9.8),
        _mass(0.38968, (0.00138, 0.00221, -0.05373), 509.8, 465.4, 301.1, 2.1, 56.4, -7.9),
        role="left_hip_pitch",
    ),
    Link(
        "LKneePitch", "LHipPitch", (0, 0, -0.1), PITCH,
        Motor(-0.0923279, 2.11255, 6.40239, 3.023, 9.8),
        _mass(0.30142, (0.00453, 0.00225, -0.04936), 446.2, 388.1, 185.5, 3.7, -30.9, 6),
        role="left_knee",
    ),
    Link(
        "LAnklePitch", "LKneePitch", (0, 0, -0.1029), PITCH,
        Motor(-1.1863, 0.922581, 6.40239, 3.023, 9.8),
        _mass(0.13416, (0.00045, 0.00029, 0.00685), 32.2, 67.9, 54.8, -0, 4.3, 0.3),
        role="left_ankle_pitch",
    ),
    Link(
        "LAnkleRoll", "LAnklePitch", (0, 0, 0), ROLL,
        Motor(-0.397761, 0.768992, 4.16174, 3.348, 14.8),
        _mass(0.17184, (0.02542, 0.0033, -0.03239), 87.3, 353, 412.8, 8.7, -2.1, 0.4),
        role="left_ankle_roll",
    ),
    Link(
        "LShoulderPitch", None, (0, 0.098, 0.1), PITCH,
        Motor(-2.08567, 2.08567, 8.26797, 1.329, 4.0),
        _mass(0.09304, (-0.00165, -0.02663, 0.00014), 18.3, 13.9, 20.2, 2.1, 0, -0.4),
        role="left_shoulder_pitch",
    ),
    Link(
        "LShoulderRoll", "LShoulderPitch", (0, 0, 0), YAW,
        Motor(-0.314159, 1.32645, 7.19407, 1.7835, 5.0),
        _mass(0.15777, (0.02455, 0.00563, 0.0033), 87.2, 274.7, 241.8, -25.3, -14.2, 0.5),
    ),
    Link(
        "LElbowYaw", "LShoulderRoll", (0.105, 0.015, 0), ROLL,
        Motor(-2.08567, 2.08567, 8.26797, 1.547, 4.0),
        _mass(0.06483, (-0.02744, 0, -0.00014), 5.6, 26.6, 27.6, 0, 0.3, -0),
    ),
    Link(
        "LElbowRoll", "LElbowYaw", (0, 0, 0), YAW,
        Motor(-1.54462, -0.0349066, 7.19407, 1.532, 5.0),
        _mass(0.07761, (0.02556, 0.00281, 0.00076), 24.7, 38.4, 36, 3.2, 1.6, 0.1),
    ),
    Link(
        "LWristYaw", "LElbowRoll", (0.05595, 0, 0), ROLL,
        Motor(-1.82387, 1.82387, 24.6229, 0.4075, 1.5),
        _mass(0.18533, (0.03434, -0.00088, 0.00308), 68.6, 135.8, 133.2, 0.1, -2.9, 2.7),
    ),
)
# fmt: on


# The looks are our own likeness of it, and play no part in the physics.
WHITE, GREY, DARK, ACCENT, GLOW = "#f7f8fa", "#9aa1aa", "#2a3038", "#f0641e", "#4cc3f5"

_MIDDLE = (
    Shell(WHITE, (2, 0, 66), (54, 70, 58), ends=0.65, section=0.8, taper=0.17),  # chest
    Shell(ACCENT, (27, 0, 92), (35, 47, 25), ends=0.8, section=0.8, taper=0.2),  # breastplate
    Shell(GLOW, (54, 0, 56), (4, 13, 13), "x", ends=0.4),  # chest button's ring
    Shell(WHITE, (56, 0, 56), (4, 9.5, 9.5), "x", ends=0.6),  # chest button
    Shell(WHITE, (-42, 0, 55), (24, 42, 48), ends=0.5, section=0.5),  # battery
    Shell(GREY, (0, 0, 0), (39, 45, 36), ends=0.6, section=0.85),  # waist
    Shell(WHITE, (0, 0, -50), (39, 45, 38), ends=0.6, section=0.7, taper=0.3),  # pelvis
    Shell(GREY, (0, 0, 130), (19, 19, 20), ends=0.3),  # neck
    Shell(WHITE, (4, 0, 186), (56, 63, 50), "y", ends=0.65, section=0.92),  # head
    Shell(WHITE, (20, 0, 163), (37, 40, 24), ends=0.85),  # chin
    Shell(ACCENT, (-2, 0, 194), (53, 26, 47.5), "y", ends=0.45),  # crest
    Shell(DARK, (53.5, 0, 208), (2, 3, 3), "x"),  # camera
    Shell(DARK, (56, 0, 160), (2, 6, 2.5), "x"),  # mouth
)

_SIDE = (
    Shell(ACCENT, (0, 61, 186), (31, 8, 31), "y", ends=0.4),  # ear
    Shell(GLOW, (0, 67, 186), (23, 3.5, 23), "y", ends=0.3),
    Shell(GREY, (0, 68, 186), (19, 4, 19), "y", ends=0.5),
    Shell(GLOW, (56, 26, 186), (5, 12.5, 12), "x", ends=0.5),  # eye
    Shell(DARK, (60, 26, 186), (2.5, 6, 6), "x", ends=0.7),
    Shell(GREY, (0, 76, 100), (23, 16, 23), "y", ends=0.4),  # shoulder's axle
)
TORSO_SHELLS = (*_MIDDLE, *_SIDE, *map(Shell.mirrored, _SIDE))

LEFT_SHELLS = {
    "LShoulderPitch": (
        Shell(WHITE, (2, 6, 0), (35, 27, 33), "y", ends=0.8),
        Shell(ACCENT, (2, 18, 0), (30, 19, 28), "y", ends=0.85),  # shoulder cap
        Shell(WHITE, (56, 12, 0), (42, 23, 25), "x", ends=0.55, taper=-0.08),  # upper arm
        Shell(GREY, (105, 15, 0), (21, 20, 21)),  # elbow
        Shell(WHITE, (156, 15, 0), (44, 25, 27), "x", ends=0.6, taper=-0.12),  # forearm
        Shell(ACCENT, (160, 27, 0), (28, 15, 18), "x", ends=0.7),
        Shell(GREY, (204, 15, 0), (16, 15, 20), "x", ends=0.7),  # palm
        Shell(WHITE, (226, 19, 10), (19, 7, 7), "x", ends=0.6),  # three fingers
        Shell(WHITE, (226, 19, -10), (19, 7, 7), "x", ends=0.6),
        Shell(WHITE, (220, 1, 0), (15, 7, 7), "x", ends=0.6),
    ),
    "LHipRoll": (Shell(GREY, (0, 0, 0), (31, 31, 31)),),
    "LHipPitch": (
        Shell(WHITE, (4, 2, -45), (39, 37, 49), ends=0.55, section=0.8, taper=0.1),  # thigh
        Shell(GREY, (0, 1, -100), (26, 34, 26), "y", ends=0.3),  # knee
    ),
    "LKneePitch": (
        Shell(WHITE, (1, 2, -52), (38, 37, 45), ends=0.5, section=0.75, taper=-0.12),  # shin
        Shell(ACCENT, (22, 1, -12), (17, 24, 25), ends=0.8, section=0.8),  # kneecap
        Shell(WHITE, (0, 2, -96), (29, 41, 29), "y", ends=0.35),  # ankle's cover
        Shell(GREY, (0, 2, -99), (15, 43, 15), "y", ends=0.15),
    ),
    "LAnklePitch": (Shell(GREY, (0, 0, -4), (33, 26, 22)),),
    "LAnkleRoll": (
        Shell(GREY, (20, 7, -41), (76, 45, 5), ends=0.25, section=0.6),  # sole
        Shell(WHITE, (20, 7, -28), (68, 41, 15), ends=0.65, section=0.7, taper=-0.14),  # foot
        Shell(ACCENT, (48, 6, -20), (32, 26, 13), section=0.85),  # instep
    ),
}


def _flipped(vector: Vector) -> Vector:
    return vector[0], -vector[1], vector[2]


def _mirrored(link: Link) -> Link:
    motor, axis = link.motor, link.axis
    if axis in (ROLL, YAW):  # These keep their axis on the right side, so their angles change sign.
        motor = replace(motor, lower=-motor.upper, upper=-motor.lower)
    else:
        axis = (-axis[0], axis[1], -axis[2])
    xx, yy, zz, xy, xz, yz = link.mass.inertia
    return Link(
        name="R" + link.name[1:],
        parent=link.parent and "R" + link.parent[1:],
        anchor=_flipped(link.anchor),
        axis=axis,
        motor=motor,
        mass=Mass(link.mass.kg, _flipped(link.mass.centre), (xx, yy, zz, -xy, xz, -yz)),
        role=link.role and link.role.replace("left", "right"),
        shells=tuple(shell.mirrored() for shell in link.shells),
    )


_left = [replace(link, shells=LEFT_SHELLS.get(link.name, ())) for link in _LEFT]
_sole = Sole("LAnkleRoll", centre=(0.02, 0.007, -0.041), size=(0.147, 0.089, 0.01))

NAO = Robot(
    name="NAO",
    torso=_TORSO,
    links=(*_HEAD, *_left, *map(_mirrored, _left)),
    soles=(_sole, Sole("RAnkleRoll", _flipped(_sole.centre), _sole.size)),
    standing_height=0.334,
    fall_height=0.17,
    shells=TORSO_SHELLS,
)


def _as_in_the_proto(mass: Mass) -> Mass:
    """Nao.proto states a link's inertia about its origin, and Webots takes it about its centre of mass."""
    (x, y, z), (xx, yy, zz, xy, xz, yz), kg = mass.centre, mass.inertia, mass.kg
    moments = (xx + kg * (y * y + z * z), yy + kg * (x * x + z * z), zz + kg * (x * x + y * y))
    return replace(mass, inertia=(*moments, xy - kg * x * y, xz - kg * x * z, yz - kg * y * z))


WEBOTS_NAO = replace(
    NAO,
    torso=_as_in_the_proto(NAO.torso),
    links=tuple(replace(link, mass=_as_in_the_proto(link.mass)) for link in NAO.links),
)
"""The NAO that Webots simulates. Its torso, thighs and shins have 1.6 to 3.4 times Aldebaran's inertias."""
