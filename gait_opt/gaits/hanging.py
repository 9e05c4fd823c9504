"""The checks before a robot's first steps: the controller watches while the user moves the robot.

`watch` is written as a law is, so that Python and C get the same checks. It gives the number of one of the
`messages`: what to do next, or what is wrong. `robot` is the guards' record, and `check` what it remembers.
"""

from collections.abc import Sequence
from typing import Any

from gait_opt.gaits.guards import HUGE, MOST_TILT, is_possible, law_angle, wrapped
from gait_opt.gaits.law import Record
from gait_opt.robots.robot import Link, Robot

_GENERAL = (
    "From upright, tip the robot forward by 30 degrees, and hold it there.",
    "Bring it upright.",
    "Turn it to its left by a quarter turn.",
    "Lower its right shoulder by 30 degrees, and hold it there.",
    "PASSED: every sign, unit and frame is right.",
    "WRONG: the orientation or the gyro is no number.",
    "WRONG: the orientation is in degrees. Give it in rad.",
    "WRONG: upright, the roll and the pitch are not 0. Turn the unit's frame to x forward, y left and z up.",
    "WRONG: the roll and the pitch are swapped. Turn the unit's frame to x forward, y left and z up.",
    "WRONG: the roll has the wrong sign. It must rise as the right shoulder sinks.",
    "WRONG: the pitch has the wrong sign. It must rise as the robot tips forward.",
    "WRONG: the yaw has the wrong sign. It must rise as the robot turns left.",
    "WRONG: the gyro's x has the wrong sign.",
    "WRONG: the gyro's y has the wrong sign.",
    "WRONG: the gyro's z has the wrong sign.",
    "WRONG: the gyro is in deg/s, or in another unit. Give it in rad/s.",
    "WRONG: the gyro turns about other axes than the robot. Give it in the link's frame, not the world's.",
    "WRONG: the gyro shows too little of that movement. Give it in rad/s, and keep to the period.",
)
TIP, RIGHTEN, TURN, LEAN, PASSED, NO_NUMBER, DEGREES, NOT_LEVEL, SWAPPED, ANGLE_SIGN = range(10)
GYRO_SIGN, GYRO_UNIT, GYRO_FRAME, GYRO_WEAK, FIRST_JOINT = 12, 15, 16, 17, 18
JOINT_SIGN, JOINT_UNIT, JOINT_NAME, EACH_JOINT = 1, 2, 3, 4  # from the message that asks to move that joint

# For each role: what to do, and the ways in which that makes the law's angle fall and rise.
_MOVES = {
    "hip_yaw": ("Turn the {} leg's toes", "to the robot's right", "to the robot's left"),
    "hip_roll": ("Swing the {} leg", "to the robot's right", "to the robot's left"),
    "hip_pitch": ("Swing the {} thigh", "forward", "backward"),
    "knee": ("Swing the {} shin", "forward", "backward"),
    "ankle_pitch": ("Tip the {} foot's toes", "up", "down"),
    "ankle_roll": ("Raise the {} sole's edge", "on the robot's right", "on the robot's left"),
    "shoulder_pitch": ("Swing the {} arm", "forward and up", "down and backward"),
}

UNMOVED, LEVEL, MOVED, TURNED = 0.05, 0.15, 0.25, 1.0  # rad
HELD_S = 1.0  # for which a movement must last, since a hanging robot also swings


def messages(robot: Robot) -> list[str]:
    """All that `watch` may say of this robot, by number."""
    texts = list(_GENERAL)
    for link in robot.links:
        side, role = str(link.role).split("_", 1)
        action, *ways = _MOVES[role]
        way = -direction(link) if role == "hip_yaw" and link.axis[2] < 0 else direction(link)
        texts += [
            f"{action.format(side)} {ways[way > 0]} by 20 degrees, and hold it there ({link.name}).",
            f"WRONG: {link.name} has the wrong sign. It must count as it does in the model.",
            f"WRONG: {link.name} reads far outside its range. Give it in rad, from the model's zero.",
            f"WRONG: another joint moved in place of {link.name}. Check the joints' names and order.",
        ]
    return texts


def direction(link: Link) -> float:
    """The way in which the user is asked to move a joint, 1 or -1: that in which it has more room."""
    return 1.0 if link.motor.upper >= -link.motor.lower else -1.0


def memory(joints: int) -> dict[str, Any]:
    """The fields of `check` at the start, for a robot with so many moving joints."""
    lists = {"start": [0.0] * 3, "turned": [0.0] * 3, "pose": [0.0] * joints}
    return {"message": 0.0, "begun": 0.0, "ended": 0.0, "settled": 0.0, "held_s": 0.0, **lists}


def watch(
    robot: Record,
    check: Record,
    orientation: Sequence[float],
    gyro: Sequence[float],
    joints: Sequence[float],
    has_joints: bool,
) -> int:
    """Take one period's readings, and return the number of a message. A verdict stays."""
    asked = int(check.message)
    if check.ended:
        return asked
    if asked < FIRST_JOINT:
        said = watch_torso(robot, check, asked, orientation, gyro)
    else:
        said = watch_joint(robot, check, (asked - FIRST_JOINT) // EACH_JOINT, joints)
    if said == FIRST_JOINT and asked < FIRST_JOINT:
        for joint in range(len(check.pose)):
            check.pose[joint] = law_angle(robot, joint, joints[joint])
    if said >= FIRST_JOINT + EACH_JOINT * (len(check.pose) if has_joints else 0):
        said = PASSED
    check.ended = float(said >= PASSED if said < FIRST_JOINT else (said - FIRST_JOINT) % EACH_JOINT > 0)
    check.message, check.begun = float(said), float(said == asked)
    return int(said)


def watch_torso(
    robot: Record, check: Record, asked: int, orientation: Sequence[float], gyro: Sequence[float]
) -> int:
    """Compare the orientation's change, and the gyro's sum, with the movement that was `asked` for."""
    for axis in range(3):
        if not (abs(orientation[axis]) < HUGE and abs(gyro[axis]) < HUGE):
            return NO_NUMBER
        if not check.begun:
            check.start[axis], check.turned[axis], check.held_s = orientation[axis], 0.0, 0.0
        check.turned[axis] += robot.dt * gyro[axis]
    if max(abs(orientation[0]), abs(orientation[1])) > MOST_TILT:
        return DEGREES
    if asked == RIGHTEN:
        return TURN if abs(wrapped(orientation[1])) < LEVEL else asked
    if asked == TURN:
        yaw = orientation[2] - check.start[2]
        if abs(yaw) > MOST_TILT or (abs(wrapped(yaw)) > TURNED and abs(check.turned[2]) < MOVED):
            return DEGREES
        if abs(check.turned[2]) < TURNED:
            return asked
        return ANGLE_SIGN + 2 if wrapped(yaw) < -MOVED else GYRO_SIGN + 2 if check.turned[2] < 0 else LEAN
    roll, pitch = wrapped(orientation[0] - check.start[0]), wrapped(orientation[1] - check.start[1])
    if max(abs(roll), abs(pitch)) < UNMOVED:  # So the gyro's bias does not add up while the user waits.
        check.turned[0], check.turned[1] = roll, pitch
    check.held_s = check.held_s + robot.dt if max(abs(roll), abs(pitch)) > MOVED else 0.0
    if check.held_s < HELD_S:
        return asked
    if asked == LEAN:
        return judge_tilt(check, 0, roll, pitch, FIRST_JOINT)
    if max(abs(wrapped(check.start[0])), abs(wrapped(check.start[1]))) > LEVEL:
        return NOT_LEVEL
    return judge_tilt(check, 1, pitch, roll, RIGHTEN)


def judge_tilt(check: Record, axis: int, along: float, across: float, following: int) -> int:
    """What is wrong with a tilt about an `axis` that read `along` and `across` it, or else `following`."""
    turned, astray = check.turned[axis], abs(check.turned[1 - axis] - across)
    if abs(across) > abs(along):
        return SWAPPED
    if along < 0:
        return ANGLE_SIGN + axis
    if max(abs(turned), astray) > 3 * along:
        return GYRO_UNIT
    if astray > along / 2:
        return GYRO_FRAME
    return GYRO_SIGN + axis if turned < -along / 2 else GYRO_WEAK if turned < along / 2 else following


def watch_joint(robot: Record, check: Record, joint: int, joints: Sequence[float]) -> int:
    """See whether this `joint` is moved, and which way. Those before it are known to be right."""
    asked, others = FIRST_JOINT + EACH_JOINT * joint, 0.0
    for other in range(joint, len(check.pose)):
        angle = law_angle(robot, other, joints[other])
        if not is_possible(robot, other, angle):
            return FIRST_JOINT + EACH_JOINT * other + JOINT_UNIT
        others = max(others, abs(angle - check.pose[other]))
    moved = robot.direction[joint] * (law_angle(robot, joint, joints[joint]) - check.pose[joint])
    telling = abs(moved) > MOVED or (abs(moved) < UNMOVED and others > MOVED and check.settled)
    check.settled = float(check.begun and (check.settled or others < MOVED))
    check.held_s = check.held_s + robot.dt if telling and check.begun else 0.0
    if check.held_s < HELD_S:
        return asked
    return asked + (EACH_JOINT if moved > MOVED else JOINT_SIGN if moved < -MOVED else JOINT_NAME)
