"""How figures that suit one robot carry over to a robot of another size.

Under the same gravity, robots of one shape move alike if times go with the root of their lengths.
"""

import math

from gait_opt.arrays import significant
from gait_opt.robots.nao import NAO
from gait_opt.robots.robot import Robot

GRAVITY = 9.81  # m/s^2

ORIGIN_SHARE = NAO.standing_height / NAO.leg_length - 1
"""How far the torso's origin is above the hips, as a share of the leg's length."""
FALL_SHARE = NAO.fall_height / NAO.standing_height

# Powers of the size and of the mass. A push lasts 0.1 s at any size, so its force goes with momentum.
_POWERS = {
    "m": (1, 0),
    "s": (0.5, 0),
    "1/s": (-0.5, 0),
    "m/s": (0.5, 0),
    "rad/s": (-0.5, 0),
    "N": (0.5, 1),
    "N m": (1, 1),
}


def size_of(robot: Robot, beside: Robot = NAO) -> float:
    """The length of the robot's legs over that of the robot `beside` it."""
    return robot.leg_length / beside.leg_length


def time_unit_s(robot: Robot) -> float:
    """The robot's own unit of time, T: the root of its leg's length L over g."""
    return math.sqrt(robot.leg_length / GRAVITY)


def scaled(value: float, unit: str, robot: Robot, suits: Robot = NAO) -> float:
    """Scale a `value` that `suits` one robot to another, to 3 digits. Angles and ratios stay."""
    of_size, of_mass = _POWERS.get(unit, (0, 0))
    factor = size_of(robot, suits) ** of_size * (robot.kg / suits.kg) ** of_mass
    return value if abs(factor - 1) < 0.005 else significant(value * factor, 3)


def slowness(robot: Robot) -> float:
    """How many times a NAO's knee outruns the robot's at the same size, kept within 1 and 1.3."""
    usual, own = (one.roles["left_knee"].motor.speed for one in (NAO, robot))
    return round(min(max(scaled(usual, "rad/s", robot) / own, 1), 1.3), 2)


def swing_scale(robot: Robot, period_s: float) -> float:
    """What to multiply a target's swing by, so that the joint swings as far as a NAO's does in `period_s`.

    A motor that lags by less, or whose stride takes longer, follows more of a swing.
    """
    usual_lag_s, lag_s = (one.roles["left_knee"].motor.actuator.lag_s for one in (NAO, robot))
    own = math.hypot(1, math.tau * lag_s / scaled(period_s, "s", robot))
    return round(own / math.hypot(1, math.tau * usual_lag_s / period_s), 2)
