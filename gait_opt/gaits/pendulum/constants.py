"""What the pendulum gait takes from a robot: its legs, its soles and its servos, in the gait's units."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.gaits.law import Record
from gait_opt.gaits.pendulum.legs import JOINTS
from gait_opt.robots.actuators import Servo
from gait_opt.robots.robot import SIDES, Link, Robot
from gait_opt.robots.scaling import GRAVITY, time_unit_s

_STRAIGHTEST = 0.15  # rad, of a knee. A straight leg cannot tell which way to bend.
_BENT_ENOUGH = 1.3  # rad. A knee with less room, and more the other way, bends as a bird's.
_STIFFNESS = 1.5  # of a servo that the gait chooses
_FULL_TORQUE_AT = 0.2  # rad of error, at the least
_PLACEHOLDER = 0.3  # A knee that is softer than this cannot carry the robot.
_HANGING = 0.9  # rad from straight down, within which arms rest as the model has them
_TORQUE_MOTOR_SPEED = 2.5  # rad in the unit of time. The servos of small bipeds reach about 1.
_RIGID = 1e6


def constants(robot: Robot) -> dict[str, Any]:
    """The fields of the law's `gait` that describe the robot. Those of joints have shape (2, 6, ...)."""
    leg, centre = robot.leg_length, robot.centre_of_mass
    links = [[robot.roles.get(f"{side}_{role}") for role in JOINTS] for side in SIDES]
    rows = [[_joint(robot, link, centre) for link in side] for side in links]
    half_sole = np.array(robot.soles[0].size[:2]) / 2 / leg
    whole = None not in links[0]
    return {
        "time_s": time_unit_s(robot),
        "height": (robot.standing_height + centre[2]) / leg,
        "arm_rest": 0 if abs(robot.arm_droop - np.pi / 2) < _HANGING else np.pi / 2 - robot.arm_droop,
        "hastens": robot.actuator_model is Servo,  # A rigid motor that is hastened shakes the robot.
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
    chosen = {}
    for name, role, torque in _tuned(robot):
        kp = _usual_kp(robot, torque) * shares.get(role, np.ones_like(gaits.period))
        chosen[name] = kp, kp * gaits.servo_damping * time_unit_s(robot)
    return chosen


def _tuned(robot: Robot) -> Iterator[tuple[str, str, float]]:
    """Each joint whose gains the gait chooses: its name, its part of the leg if any, and its torque (N m)."""
    for role, link in robot.roles.items():
        if _takes_gains(robot, link):
            yield link.name, role.split("_")[1], link.motor.torque
    for motor in robot.held_motors:
        if motor.takes_torque:
            yield motor.joint, "", motor.torque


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
