"""The names by which our controllers find the parts of a world."""

import re
from urllib.parse import quote

from gait_opt.robots.robot import Robot

FOOT_CONTACT = "FOOT_CONTACT"  # the DEF name of the soles' ContactProperties
# The NAO's own inertial unit is mounted askew, and its gyro has no z axis.
INERTIAL_UNIT, GYRO = "gait-opt inertial unit", "gait-opt gyro"


def motor_name(joint: str) -> str:
    """The joint's own name, with all but ASCII letters, digits and `_.-~/` escaped as in a URL.

    So different joints have different motors. No motor's name has the `::` that couples motors, the comma
    that ends a motion file's column, or the space that the name of every other device of ours has.
    """
    return quote(joint, errors="surrogatepass")


def definition(kind: str, joint: str) -> str:
    """The DEF name of the joint's `HINGE` or `MOTOR` node. Different joints have different ones."""
    escaped = re.sub(r"[^A-Za-z0-9_]|_(?![A-Za-z0-9])", lambda odd: f"__{ord(odd[0]):x}_", joint)
    return f"{kind}_{escaped}"


def build_of(robot: Robot) -> str:
    """A few words that tell the robot from most others, whichever of its joints are welded."""
    return f"{robot.kg:.4g} kg, with legs of {robot.leg_length:.4g} m"
