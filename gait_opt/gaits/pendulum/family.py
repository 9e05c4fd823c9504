"""The pendulum gait as a family: what it takes from a robot's legs, soles and servos, and its parameters."""

from dataclasses import replace
from typing import Any

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.gaits.family import Family, Parameter
from gait_opt.gaits.law import LEG, Record
from gait_opt.gaits.pendulum.correction import CORRECTABLE
from gait_opt.gaits.pendulum.law import QUICK_LAG, STATE, step
from gait_opt.robots.robot import ROLES, SIDES, Link, Robot, Servo
from gait_opt.robots.scaling import GRAVITY, time_unit_s

_STRAIGHTEST = 0.15  # rad, of a knee. A straight leg cannot tell which way to bend.
_BENT_ENOUGH = 1.3  # rad. A knee with less room, and more the other way, bends as a bird's.
_STIFFNESS = 1.5  # of a servo that the gait chooses
_FULL_TORQUE_AT = 0.2  # rad of error, at the least
_PLACEHOLDER = 0.3  # A knee that is softer than this cannot carry the robot.
_HANGING = 0.9  # rad from straight down, within which arms rest as the model has them
_TORQUE_MOTOR_SPEED = 2.5  # rad in the unit of time. The servos of small bipeds reach about 1.
_FASTEST_TARGET = 24.0  # rad in the unit of time, if it is not hastened. Undisturbed walks need up to 15.
_RIGID = 1e6


def constants(robot: Robot) -> dict[str, Any]:
    """The fields of the law's `gait` that describe the robot. Those of joints have shape (2, 6, ...)."""
    leg, centre = robot.leg_length, robot.centre_of_mass
    links = [[robot.roles.get(f"{side}_{role}") for role in LEG] for side in SIDES]
    rows = [[_joint(robot, link, centre) for link in side] for side in links]
    half_sole = np.array(robot.soles[0].size[:2]) / 2 / leg
    whole = None not in links[0]
    hastens = robot.actuator_model is Servo  # A rigid motor that is hastened shakes the robot.
    lag = max(joint["friction"] / joint["stiffness"] for joint in rows[0]) if hastens else 0
    return {
        "fastest_target": _FASTEST_TARGET * max(lag / QUICK_LAG, 1) / time_unit_s(robot),
        "time_s": time_unit_s(robot),
        "height": (robot.standing_height + centre[2]) / leg,
        "arm_rest": 0 if abs(robot.arm_droop - np.pi / 2) < _HANGING else np.pi / 2 - robot.arm_droop,
        "hastens": hastens,
        "half_sole": half_sole,
        "leverage": half_sole * (1, "left_ankle_roll" in robot.roles),
        "soles": [np.subtract(sole.centre, (0, 0, sole.size[2] / 2)) / leg for sole in robot.soles],
        "chain": [np.argsort([robot.links.index(one) if one else -1 for one in side]) for side in links],
        "rotation_weight": 0.1 if whole else 0.01,  # Five joints cannot give a sole every rotation.
        **{key: [[joint[key] for joint in side] for side in rows] for key in rows[0][0]},
    }


def driven_by_torque(robot: Robot) -> Robot:
    """`robot` with torque motors, if its model gives only a top speed, and one that no geared servo has."""
    knee = robot.roles["left_knee"].motor
    if robot.actuator_model is Servo or knee.speed * time_unit_s(robot) < _TORQUE_MOTOR_SPEED:
        return robot

    def with_a_servo(link: Link) -> Link:
        motor, kp = link.motor, _usual_kp(robot, link.motor.torque)
        servo = Servo(kp, 0.0, motor.actuator.damping, 0.0, motor.actuator.friction, assumed=True)
        return replace(link, motor=replace(motor, actuator=servo))

    return replace(robot, links=tuple(map(with_a_servo, robot.links)))


def gains(gaits: Record, robot: Robot) -> dict[str, tuple[Floats, Floats]]:
    """kp (N m/rad) and kv (N m s/rad) for each motor that takes them from the gait, by its joint's name."""
    shares = {"hip": gaits.hip_stiffness, "knee": gaits.knee_stiffness, "ankle": gaits.ankle_stiffness}
    driven = ((role, link) for role, link in robot.roles.items() if _takes_gains(robot, link))
    motors = [(link.name, link.motor.torque, role.split("_")[1]) for role, link in driven]
    limp = (motor for motor in robot.held_motors if motor.takes_torque and not motor.gains)
    motors += [(motor.joint, motor.torque, "held") for motor in limp]
    chosen = {}
    for name, torque, part in motors:
        kp = _usual_kp(robot, torque) * shares.get(part, np.ones_like(gaits.period))
        chosen[name] = kp, kp * gaits.servo_damping * time_unit_s(robot)
    return chosen


def _takes_gains(robot: Robot, link: Link) -> bool:
    """Whether its motor takes torque, or the model's position gains are only placeholders."""
    own, knee = link.motor.actuator, robot.roles["left_knee"].motor.actuator
    if not (isinstance(own, Servo) and isinstance(knee, Servo)):
        return False
    return own.assumed or knee.kp < _PLACEHOLDER * _unit_torque(robot)


def _usual_kp(robot: Robot, torque: float) -> float:
    return min(_STIFFNESS * _unit_torque(robot), torque / _FULL_TORQUE_AT)


def _unit_torque(robot: Robot) -> float:
    return robot.kg * GRAVITY * robot.leg_length


def _joint(robot: Robot, link: Link | None, centre: Floats) -> dict[str, Any]:
    """One joint's row of each table. One that the robot lacks stays at 0."""
    if link is None:
        idle = {"lower": 0, "upper": 0, "stiffness": _RIGID, "friction": 0, "chosen": 0}
        return {"anchors": np.zeros(3), "axes": np.zeros(3), **idle}
    motor, own, chosen = link.motor, link.motor.actuator, _takes_gains(robot, link)
    if chosen and isinstance(own, Servo):
        kp = _usual_kp(robot, motor.torque)
        stiffness, lag_s = kp / _unit_torque(robot), own.damping / kp
    else:
        stiffness, lag_s = own.kp / _unit_torque(robot) if isinstance(own, Servo) else _RIGID, own.lag_s
    lower, upper = motor.lower, motor.upper
    if str(link.role).endswith("knee"):
        as_a_bird = upper < min(_BENT_ENOUGH, -lower)
        lower, upper = (lower, min(upper, -_STRAIGHTEST)) if as_a_bird else (max(lower, _STRAIGHTEST), upper)
    return {
        "anchors": np.subtract(link.anchor, 0 if link.parent else centre) / robot.leg_length,
        "axes": np.divide(link.axis, np.linalg.norm(link.axis)),
        "lower": lower,
        "upper": upper,
        "stiffness": stiffness,
        "friction": stiffness * lag_s / time_unit_s(robot),
        "chosen": chosen,
    }


_ABOVE_0 = (0.001, 100)


def _fixed(
    name: str, meaning: str, unit: str, value: float, allowed: tuple[float, float] = (-100, 100)
) -> Parameter:
    """A parameter that does not pay for its search, unless a config gives it bounds."""
    return Parameter(name, meaning, unit, (value, value), allowed, start=value)


PARAMETERS = (
    # What full commands ask for.
    Parameter("top_speed", "the fastest walk ahead", "L/T", (0.1, 1.2), start=0.5),
    Parameter("backing_speed", "the fastest walk backwards", "L/T", (0.05, 0.26), start=0.168),
    Parameter("side_speed", "the fastest sidestep", "L/T", (0.03, 0.19), start=0.165),
    Parameter("turn_rate", "the fastest turn", "rad/T", (0.1, 0.4), start=0.264),
    Parameter("acceleration", "of a change in speed", "g", (0.2, 0.4), _ABOVE_0, start=0.247),
    _fixed("speed_gain", "the integrator that makes up for missing speed", "1/T", 0.15),
    _fixed("heading_gain", "turning against an error in heading", "1/T", 0.5),
    # The step.
    Parameter("period", "time of two steps on the spot", "T", (2.6, 4.2), _ABOVE_0, start=2.74),
    Parameter(
        "quickening", "share by which steps quicken with speed", "T/L", (-0.3, 0.55), (-0.9, 100), start=0.523
    ),
    Parameter("double_support", "share of a step on both feet", "", (0.01, 0.2), (0.001, 0.9), start=0.0509),
    Parameter("width", "gap between the soles", "L", (0.12, 0.38), start=0.217),
    Parameter("lift", "height of the lifted foot", "L", (0.05, 0.17), start=0.124),
    _fixed("lift_delay", "above 1, the foot is highest later", "", 0.73, _ABOVE_0),
    Parameter(
        "arrival", "share of the swing that puts the foot in place", "", (0.95, 1.3), _ABOVE_0, start=1.11
    ),
    Parameter("landing_height", "by which the foot aims above the ground", "L", (-0.01, 0.06), start=0.0178),
    _fixed("toe_lift", "toes raised in the air", "rad", 0.05),
    Parameter("heel_off", "heel raised as the foot trails", "rad/L", (0.8, 4), start=2.08),
    # The posture.
    Parameter("crouch", "below straight legs", "L", (0.02, 0.11), (-0.1, 0.4), start=0.0667),
    Parameter("crouch_at_speed", "more with speed", "T", (-0.06, 0.1), (-0.2, 0.4), start=0.00791),
    Parameter(
        "vault", "share of a stiff leg's sinking as the legs spread", "", (0.4, 1.5), (0, 1.5), start=0.872
    ),
    Parameter("lean", "forward lean of the torso", "rad", (-0.1, 0.2), start=0.0888),
    Parameter("lean_at_speed", "more with speed", "rad T/L", (-0.45, 0.05), start=-0.201),
    _fixed("arm_swing", "against the leg on the same side", "rad/L", 0.8),
    # The estimate of the pendulum. x is ahead, and y sideways.
    Parameter("frequency", "the pendulum's, against a point mass's", "", (0.8, 1.3), _ABOVE_0, start=1.04),
    Parameter("mass_ahead", "taken as the centre of mass's lead", "L", (-0.04, 0.08), start=0.0345),
    Parameter("mass_ahead_at_speed", "more with speed", "T", (-0.28, 0.02), start=-0.161),
    _fixed("place_rate_x", "towards the measured place ahead", "1/T", 6, (0, 100)),
    Parameter("place_rate_y", "towards the measured place sideways", "1/T", (0.2, 6), (0, 100), start=1.92),
    _fixed("speed_rate_x", "towards the measured speed ahead", "1/T", 9, (0, 100)),
    Parameter("speed_rate_y", "towards the measured speed sideways", "1/T", (0.2, 6), (0, 100), start=2.87),
    _fixed("spin_x", "speed ahead that the torso's pitching adds", "L", -0.25),
    _fixed("spin_y", "speed sideways that its rolling adds", "L", 0.1),
    _fixed("landing_trust", "share of a landing's measured miss that is accepted", "", 0.8),
    # Balance.
    Parameter("ankle_gain_x", "pressure towards the capture point's error ahead", "", (0, 2), start=0.662),
    Parameter("ankle_gain_y", "pressure towards its error sideways", "", (0, 2.4), start=1.35),
    _fixed("sole_share", "of the sole, within which it presses", "", 1.2),
    _fixed("roll_through", "pressure from heel to toe, with speed", "T/L", 3.1),
    Parameter("press_inside", "pressure on the sole's inner half", "", (-1, 1.2), start=-0.144),
    Parameter(
        "step_gain_x", "share of the error ahead that the next foot takes", "", (0.66, 1.08), start=0.797
    ),
    Parameter("step_gain_y", "share of the error sideways that it takes", "", (0.4, 1.8), start=0.988),
    Parameter("hurry_x", "the clock quickens with an error ahead or back", "1/L", (0, 0.8), start=0.247),
    Parameter("hurry_y", "it quickens in a fall towards the lifted foot", "1/L", (0, 9), start=3),
    _fixed("wait_y", "it slows in a sway away from that foot", "1/L", 0),
    Parameter("hurry_over", "it quickens in a fall over the standing foot", "1/L", (0, 24), start=17.4),
    _fixed("fastest_clock", "times its usual rate", "", 3.2, (0.5, 100)),
    Parameter("hip_gain_pitch", "the standing hip against pitch", "", (0, 2.6), start=1.09),
    Parameter("hip_gain_roll", "the standing hip against roll", "", (0, 2), start=0.578),
    Parameter("hip_damping_pitch", "the standing hip against the rate of pitch", "T", (0, 0.8), start=0.329),
    Parameter("hip_damping_roll", "the standing hip against the rate of roll", "T", (-0.1, 0.7), start=0.292),
    Parameter(
        "ankle_damping_pitch", "the standing ankle against the rate of pitch", "T", (-0.1, 0.6), start=0.25
    ),
    _fixed("ankle_damping_roll", "the standing ankle against the rate of roll", "T", 0.05),
    Parameter(
        "levelling", "share of the torso's tilt that the lifted leg undoes", "", (0.9, 2.1), start=1.34
    ),
    # The servos.
    Parameter("weight_share", "of the weight's torque that is fed forward", "", (0.6, 1.5), start=1.12),
    Parameter("thrust_share", "of the pendulum's level force, fed forward", "", (0, 1.8), start=0.698),
    Parameter("moment_share", "of the ankle's moment, fed forward", "", (0.3, 1.4), start=0.741),
    _fixed("lead_lifted", "share of a lifted leg's lag that is made up for", "", 0),
    Parameter(
        "lead_standing", "share of a standing leg's lag that is made up for", "", (-0.4, 0.6), start=0.199
    ),
    Parameter(
        "hip_stiffness", "of the usual kp, where the gait chooses it", "", (0.5, 1.2), _ABOVE_0, start=1.09
    ),
    Parameter(
        "knee_stiffness", "of the usual kp, where the gait chooses it", "", (0.5, 1.2), _ABOVE_0, start=0.929
    ),
    Parameter(
        "ankle_stiffness", "of the usual kp, where the gait chooses it", "", (0.3, 1.2), _ABOVE_0, start=1.01
    ),
    Parameter(
        "servo_damping", "kv over kp, where the gait chooses them", "T", (0.06, 0.14), _ABOVE_0, start=0.125
    ),
    # The run. Most of these terms grow with the speed.
    Parameter("bob", "sinking as a step begins, and rising in its middle", "T", (-0.2, 0.01), start=-0.0596),
    Parameter("press_cos", "swing of the weight fed forward, as a cosine", "T/L", (-1.6, 0.2), start=-0.709),
    Parameter("press_sin", "the same, as a sine", "T/L", (-1.4, 0.3), start=-0.579),
    Parameter("push_off", "heel raised as the foot leaves", "rad T/L", (-0.2, 1.4), start=0.472),
    Parameter("heel_strike", "toes raised as the foot lands", "rad T/L", (0, 0.6), start=0.358),
    Parameter("twist", "the pelvis turns with the stride", "rad/L", (-0.2, 0.5), start=-0.0164),
    Parameter("hip_drop", "the pelvis rolls as a foot is lifted", "rad", (-0.2, 0.05), start=-0.0274),
    _fixed("lift_in_haste", "more lift as a fall quickens the clock", "", 1.3),
    _fixed("leak", "the integrator empties, with the square of the speed", "T/L²", 1, (0, 10)),
)

PENDULUM = Family(
    "pendulum",
    PARAMETERS,
    period="period",
    pace="top_speed",
    correctable=CORRECTABLE,
    roles=ROLES,
    law=step,
    state=STATE,
    senses=("orientation", "gyro", "angles"),
    obeys="velocity",
    has_cpg=False,
    task="push-recovery",
    config="humanoid",
    constants=constants,
    gains=gains,
    drives=driven_by_torque,
)
