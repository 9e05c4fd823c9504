"""What stands between a control law and a real robot: a check of each reading, and of each target.

An exported controller calls `before_law`, then the law if that allows it, and then `after_law`. They are
written as a law is, so that Python and C get the same guards. With good readings they change nothing.

`robot` is a record of constants, and `guard` is what the guards remember. Lists have an entry for each joint.
The law counts an angle from the pose with straight legs, and the robot as `offset` plus `sign` times that.
"""

from collections.abc import MutableSequence, Sequence
from math import cos, pi
from typing import Any

from gait_opt.gaits.calibration import normalized
from gait_opt.gaits.episode import LEAD_IN_S
from gait_opt.gaits.law import Record, clip

STATES = ("starting", "standing", "walking", "fallen", "blind")
STARTING, STANDING, WALKING, FALLEN, BLIND = range(len(STATES))

UPRIGHT = 0.5  # the least cosine of the torso's tilt, which is 60 degrees
FALL_S = 0.03  # A tilt that lasts longer than this is no glitch.
BLIND_S = 0.1  # Readings that stay bad for longer than this stop the walk.
GIVE_UP_S = 2.5  # After so long without good readings, it holds still until it is reset.
MOST_TILT, MOST_YAW = 6.3, 10000.0  # rad, that an inertial unit can report
TILT_SLACK = 0.25  # rad by which a reading may move further than the fastest spin can take it
IN_STANCE = 0.02  # rad. A joint that is so near needs no easing.
PAST_RANGE = 1.0  # rad by which a joint can be measured outside its range
HUGE = 1e30  # Nothing is smaller than NaN, so a test against this also finds those.


def memory(joints: int) -> dict[str, Any]:
    """The fields of `guard` at the start, for a robot with so many joints."""
    return {
        "status": float(STARTING),
        "fast_servos": 0.0,
        "posed": 0.0,
        "begun": 0.0,
        "halted": 0.0,
        "age_s": 0.0,
        "tilted_s": 0.0,
        "unread_s": 0.0,
        "easing_s": 0.0,
        **{name: [0.0] * 3 for name in ("command", "orientation", "gyro")},
        **{name: [0.0] * joints for name in ("angles", "set_down", "shift", "targets", "sent")},
    }


def before_law(
    robot: Record,
    guard: Record,
    command: Sequence[float],
    orientation: Sequence[float],
    gyro: Sequence[float],
    joints: Sequence[float],
) -> bool:
    """Leave a safe command and readings in `guard`. Returns False if the robot must hold still instead."""
    if guard.halted:
        return False
    imu_good = read_inertial_unit(robot, guard, orientation, gyro)
    joints_good = read_joints(robot, guard, joints)
    good = imu_good and joints_good
    guard.unread_s = 0.0 if good else guard.unread_s + robot.dt
    fallen = guard.tilted_s - robot.dt > FALL_S
    if fallen or guard.unread_s > GIVE_UP_S:
        guard.halted, guard.status = 1.0, FALLEN if fallen else BLIND
        return False
    if not guard.begun:
        if not good or guard.tilted_s:
            guard.status = BLIND if guard.unread_s > BLIND_S else STARTING
            return False
        guard.begun = 1.0
    obeys = guard.unread_s <= BLIND_S and guard.age_s + robot.dt >= guard.easing_s
    if obeys and abs(command[0]) < HUGE and abs(command[1]) < HUGE and abs(command[2]) < HUGE:
        guard.command[0], guard.command[1], guard.command[2] = normalized(robot.curves, command)
    else:
        guard.command[0], guard.command[1], guard.command[2] = 0.0, 0.0, 0.0
    return True


def read_inertial_unit(
    robot: Record, guard: Record, orientation: Sequence[float], gyro: Sequence[float]
) -> bool:
    """Take each reading that can be true, and keep the last one in place of any other. True if all can be."""
    has_roll, has_pitch = abs(orientation[0]) < MOST_TILT, abs(orientation[1]) < MOST_TILT
    roll = wrapped(orientation[0]) if has_roll else guard.orientation[0]
    pitch = wrapped(orientation[1]) if has_pitch else guard.orientation[1]
    guard.tilted_s = guard.tilted_s + robot.dt if cos(roll) * cos(pitch) < UPRIGHT else 0.0
    jump = max(abs(roll - guard.orientation[0]), abs(pitch - guard.orientation[1]))
    reachable = not guard.begun or jump < TILT_SLACK + robot.fastest_spin * (robot.dt + guard.unread_s)
    if reachable and not guard.tilted_s:
        guard.orientation[0], guard.orientation[1] = roll, pitch
    good, blind = has_roll and has_pitch and reachable, guard.unread_s > BLIND_S
    if blind and not has_roll:  # An old sway would lean the robot to one side for ever.
        guard.orientation[0] = 0.0
    if abs(orientation[2]) < MOST_YAW:
        guard.orientation[2] = orientation[2]
    else:
        good = False
    for axis in range(3):
        if abs(gyro[axis]) < robot.fastest_spin:
            guard.gyro[axis] = gyro[axis]
        else:
            good, guard.gyro[axis] = False, 0.0 if blind else guard.gyro[axis]
    return good


def wrapped(angle: float) -> float:
    """An `angle` of up to a turn either way, as one from -pi to pi."""
    return angle - 2 * pi if angle > pi else angle + 2 * pi if angle < -pi else angle


def read_joints(robot: Record, guard: Record, joints: Sequence[float]) -> bool:
    """Take the joints' angles, as far as they matter and can be true. True if all can be.

    A law can begin anywhere from the zero pose to its stance. A pose beyond that is `shift`, which fades.
    """
    good = True
    left = (1 + cos(pi * guard.age_s / guard.easing_s)) / 2 if guard.age_s < guard.easing_s else 0.0
    for joint in range(len(guard.angles)):
        angle = robot.sign[joint] * (joints[joint] - robot.offset[joint])
        possible = robot.lower[joint] - PAST_RANGE < angle < robot.upper[joint] + PAST_RANGE
        if not guard.posed:  # Only once: targets that followed the readings would let the robot sink.
            stance = robot.stance[joint]
            guard.targets[joint] = guard.sent[joint] = angle if possible else stance
            beyond = guard.targets[joint] - clip(guard.targets[joint], min(stance, 0.0), max(stance, 0.0))
            guard.set_down[joint] = beyond if abs(beyond) > IN_STANCE else 0.0
            guard.easing_s = max(guard.easing_s, abs(guard.set_down[joint]) / robot.easing_speed)
        guard.shift[joint] = guard.set_down[joint] * (left if guard.begun else 1.0)
        if possible:
            guard.angles[joint] = angle - guard.shift[joint]
        elif robot.reads_joints or not guard.posed:
            good = False
    if good:
        guard.posed = 1.0
    return good


def after_law(robot: Record, guard: Record, wanted: Sequence[float], stepping: float) -> None:
    """Move the targets towards those that the law has `wanted`, within their ranges and their speeds."""
    for joint in range(len(guard.targets)):
        last, most = guard.targets[joint], robot.fastest_target[joint] * robot.dt
        target = wanted[joint] + guard.shift[joint] if abs(wanted[joint]) < HUGE else last
        target = clip(clip(target, robot.lower[joint], robot.upper[joint]), last - most, last + most)
        guard.targets[joint] = target
        if guard.fast_servos:
            sent, most = guard.sent[joint], robot.top_speed[joint] * robot.dt
            target = sent + clip(robot.servo_share * (target - sent), -most, most)
        guard.sent[joint] = target
    starting_s = max(guard.easing_s, LEAD_IN_S)
    guard.age_s = min(guard.age_s + robot.dt, starting_s)
    if guard.unread_s > BLIND_S:
        guard.status = BLIND
    elif guard.age_s < starting_s:
        guard.status = STARTING
    elif stepping or guard.command[0] or guard.command[1] or guard.command[2]:
        guard.status = WALKING
    else:
        guard.status = STANDING


def send(robot: Record, guard: Record, targets: MutableSequence[float]) -> None:
    """Fill in the `targets`, as the robot counts them. Only a joint that began outside its range is there."""
    for joint in range(len(guard.sent)):
        targets[joint] = robot.offset[joint] + robot.sign[joint] * guard.sent[joint]
