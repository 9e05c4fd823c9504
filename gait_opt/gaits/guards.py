"""What stands between a control law and a real robot: a check of each reading, and of each target.

An exported controller calls `before_law`, then the law if that allows it, and then `after_law`. They are
written as a law is, so that Python and C get the same guards. With good readings they change nothing.

`robot` is a record of constants, and `guard` is what the guards remember. Lists have an entry for each joint,
and the first `robot.moving` are those of the law. It counts an angle from the pose with straight legs, and
the robot as `offset` plus `sign` times that. A held joint counts from the angle at which it is held.
"""

from collections.abc import MutableSequence, Sequence
from math import cos, pi, sin
from typing import Any

from gait_opt.gaits.calibration import normalized
from gait_opt.gaits.episode import LEAD_IN_S
from gait_opt.gaits.law import Record, clip

STATES = ("starting", "standing", "walking", "fallen", "blind", "lifted")
STARTING, STANDING, WALKING, FALLEN, BLIND, LIFTED = range(len(STATES))

UPRIGHT = 0.5  # the least cosine of the torso's tilt, which is 60 degrees
FALL_S = 0.03  # A tilt that lasts longer than this is no glitch.
BLIND_S = 0.1  # Readings that stay bad for longer than this stop the walk.
GIVE_UP_S = 2.5  # After so long without good readings, it holds still until it is reset.
MOST_TILT, MOST_YAW = 6.3, 10000.0  # rad, that an inertial unit can report
TILT_SLACK = 0.25  # rad by which a reading may move further than the fastest spin can take it
YAW_SLACK = 0.1  # rad by which the yaw may move otherwise than the gyro says
TURNING = 0.3  # rad/s, at which even a coarse orientation changes
IN_STANCE = 0.02  # rad. A joint that is so near needs no easing.
PAST_RANGE = 1.0  # rad by which a joint can be measured outside its range
IN_THE_AIR, KICKING, ON_THE_GROUND = 0.25, 0.45, 0.5  # shares of the robot's weight on its legs
BENT = 0.6  # of their bend in the stance. Straighter legs carry a load with too little torque to tell.
SETTLING_S = 0.3  # for lifted legs to come to rest
TOPPLING = 0.3  # rad. A robot that is so tilted as it walks is falling, and its feet may well be in the air.
ASKEW = 0.06  # rad. A robot that starts so tilted, and off its balance, is taken to hang.
HUGE = 1e30  # Nothing is smaller than NaN, so a test against this also finds those.


def memory(joints: int) -> dict[str, Any]:
    """The fields of `guard` at the start, for a robot with so many joints."""
    return {
        "status": float(STARTING),
        **dict.fromkeys(("fast_servos", "posed", "begun", "halted", "limp", "lifted", "weighed"), 0.0),
        **dict.fromkeys(("age_s", "tilted_s", "unread_s", "repeated_s", "easing_s"), 0.0),
        **dict.fromkeys(("unloaded_s", "lifted_s", "yaw_offset"), 0.0),
        "load": ON_THE_GROUND,
        "mean_load": 1.0,
        **{name: [0.0] * 3 for name in ("command", "orientation", "gyro", "last_angles", "last_rates")},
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
    """Leave a safe command and readings in `guard`. Returns False if the law must not run.

    While `guard.age_s` is 0, the law must begin anew, from its first state.
    """
    if guard.halted:
        return False
    imu_good = read_inertial_unit(robot, guard, orientation, gyro)
    if robot.feels_load and guard.begun:
        feel_load(robot, guard, joints)
    joints_good = read_joints(robot, guard, joints)
    good = imu_good and joints_good
    guard.unread_s = 0.0 if good else max(guard.unread_s + robot.dt, guard.repeated_s)
    fallen = guard.tilted_s - robot.dt > FALL_S
    if fallen or guard.unread_s > GIVE_UP_S:
        guard.halted, guard.status = 1.0, FALLEN if fallen else BLIND
        guard.limp = 1.0 if fallen else guard.lifted  # Blind and off its feet, it has probably fallen too.
        return False
    if not guard.begun:
        if not good or guard.tilted_s:
            guard.status = BLIND if guard.unread_s > BLIND_S else STARTING
            return False
        guard.begun = 1.0
    if guard.lifted:
        hang(robot, guard)
        return False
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
    new_yaw = orientation[2] != guard.last_angles[2]
    frozen = is_frozen(robot, guard, orientation, gyro)
    has_roll, has_pitch = abs(orientation[0]) < MOST_TILT and not frozen, abs(orientation[1]) < MOST_TILT
    roll = wrapped(orientation[0]) if has_roll else guard.orientation[0]
    pitch = wrapped(orientation[1]) if has_pitch else guard.orientation[1]
    guard.tilted_s = guard.tilted_s + robot.dt if cos(roll) * cos(pitch) < UPRIGHT else 0.0
    jump = max(abs(roll - guard.orientation[0]), abs(pitch - guard.orientation[1]))
    reachable = not guard.begun or jump < TILT_SLACK + robot.fastest_spin * (robot.dt + guard.unread_s)
    if reachable and not guard.tilted_s:
        guard.orientation[0], guard.orientation[1] = roll, pitch
    has_yaw, blind = abs(orientation[2]) < MOST_YAW, guard.unread_s > BLIND_S
    good = has_roll and has_pitch and has_yaw and reachable
    if blind and not has_roll:  # An old sway would lean the robot to one side for ever.
        guard.orientation[0] = 0.0
    for axis in range(3):
        if abs(gyro[axis]) < robot.fastest_spin and not frozen:
            guard.gyro[axis] = gyro[axis]
        else:
            good, guard.gyro[axis] = False, 0.0 if blind else guard.gyro[axis]
    follow_yaw(robot, guard, orientation[2], has_yaw and new_yaw)
    return good


def is_frozen(robot: Record, guard: Record, orientation: Sequence[float], gyro: Sequence[float]) -> bool:
    """Whether the orientation or the gyro has stayed exactly the same for too long, while the robot stepped.

    At rest, a simulator's readings repeat too. Zeros stand for a sensor that the robot lacks.
    """
    same_angles, same_rates, spin = orientation[0] != 0 or orientation[1] != 0, True, 0.0
    for axis in range(3):
        same_angles = same_angles and orientation[axis] == guard.last_angles[axis]
        same_rates = same_rates and gyro[axis] == guard.last_rates[axis]
        guard.last_angles[axis], guard.last_rates[axis] = orientation[axis], gyro[axis]
        spin = max(spin, abs(gyro[axis]))
    if not ((same_rates and spin > 0) or (same_angles and (same_rates or spin > TURNING))):
        guard.repeated_s = 0.0
    elif guard.status == WALKING:
        guard.repeated_s += robot.dt
    return bool(guard.repeated_s > BLIND_S + robot.delay_s)


def follow_yaw(robot: Record, guard: Record, yaw: float, is_new: bool) -> None:
    """Take a new `yaw`, less all the jumps that the gyro did not see. Without one, go by the gyro."""
    roll, pitch = guard.orientation[0], guard.orientation[1]
    rate = (sin(roll) * guard.gyro[1] + cos(roll) * guard.gyro[2]) / cos(pitch)
    expected = wrapped(guard.orientation[2] + robot.dt * rate)
    if is_new:
        jump = wrapped(yaw - guard.yaw_offset - expected)
        if guard.begun and abs(jump) > YAW_SLACK + robot.fastest_spin * (robot.dt + guard.unread_s) / 6:
            guard.yaw_offset = wrapped(guard.yaw_offset + jump)
        expected = wrapped(yaw - guard.yaw_offset)
    guard.orientation[2] = expected


def wrapped(angle: float) -> float:
    """An `angle` as one from -pi to pi."""
    return (angle + pi) % (2 * pi) - pi if abs(angle) > pi else angle


def feel_load(robot: Record, guard: Record, joints: Sequence[float]) -> None:
    """Find out whether the robot is lifted, from how far its legs' servos give way."""
    load, bend, usual_bend = 0.0, 0.0, 0.0
    for joint in range(int(robot.moving)):
        angle = law_angle(robot, joint, joints[joint])
        if not is_possible(robot, joint, angle):
            return
        trail = robot.lag[joint] * (angle - guard.angles[joint] - guard.shift[joint])
        error = guard.sent[joint] - angle - trail
        error -= clip(error, -robot.play[joint], robot.play[joint])
        load += robot.load_per_error[joint] * clip(error, -robot.most_error[joint], robot.most_error[joint])
        bend += robot.load_per_error[joint] * angle
        usual_bend += robot.load_per_error[joint] * robot.stance[joint]
    if bend / usual_bend > BENT and not (guard.status == WALKING and tilt_of(guard) > TOPPLING):
        weigh(robot, guard, load * max(usual_bend / bend, 1.0))


def tilt_of(guard: Record) -> float:
    """The larger of the roll and the pitch, in rad."""
    return float(max(abs(guard.orientation[0]), abs(guard.orientation[1])))


def weigh(robot: Record, guard: Record, load: float) -> None:
    """Take the `load` on the legs now, as a share of the robot's weight.

    Legs that hang still show none. Legs that kick in the air show any load, but little in the mean.
    """
    guard.load += robot.load_share * (load - guard.load)
    guard.mean_load += robot.mean_load_share * (load - guard.mean_load)
    guard.weighed = 1.0
    if guard.lifted:
        guard.lifted_s = min(guard.lifted_s + robot.dt, SETTLING_S)
        if guard.lifted_s == SETTLING_S and guard.load > ON_THE_GROUND:
            guard.lifted, guard.lifted_s, guard.unloaded_s, guard.mean_load = 0.0, 0.0, 0.0, 1.0
            guard.age_s, guard.easing_s = 0.0, LEAD_IN_S
    else:
        passed = robot.dt / 2 if guard.status == WALKING else robot.dt  # A robot that stumbles may leap.
        guard.unloaded_s = guard.unloaded_s + passed if guard.load < IN_THE_AIR else 0.0
        guard.lifted = float(guard.unloaded_s > robot.longest_flight_s or guard.mean_load < KICKING)


def hang(robot: Record, guard: Record) -> None:
    """Move slowly to the targets with which it stands, ready to be set down."""
    for joint in range(len(guard.sent)):
        most = robot.easing_speed * robot.dt
        guard.sent[joint] += clip(robot.resting[joint] - guard.sent[joint], -most, most)
        guard.angles[joint] += guard.shift[joint]
        guard.targets[joint], guard.set_down[joint], guard.shift[joint] = guard.sent[joint], 0.0, 0.0
    guard.status = BLIND if guard.unread_s > BLIND_S else LIFTED


def law_angle(robot: Record, joint: int, measured: float) -> float:
    """A joint's `measured` angle, as the law counts it."""
    return float(robot.sign[joint] * (measured - robot.offset[joint]))


def is_possible(robot: Record, joint: int, angle: float) -> bool:
    """Whether a joint can be at this `angle`, as the law counts it."""
    return bool(robot.lower[joint] - PAST_RANGE < angle < robot.upper[joint] + PAST_RANGE)


def read_joints(robot: Record, guard: Record, joints: Sequence[float]) -> bool:
    """Take the joints' angles, as far as they matter and can be true. True if all can be.

    A law can begin anywhere from the zero pose to its stance. A pose beyond that is `shift`, which fades.
    """
    good = True
    left = (1 + cos(pi * guard.age_s / guard.easing_s)) / 2 if guard.age_s < guard.easing_s else 0.0
    for joint in range(len(guard.angles)):
        angle = law_angle(robot, joint, joints[joint])
        possible = is_possible(robot, joint, angle)
        if not guard.posed:  # Only once: targets that followed the readings would let the robot sink.
            stance = robot.stance[joint]
            guard.targets[joint] = guard.sent[joint] = angle if possible else stance
            beyond = guard.targets[joint] - clip(guard.targets[joint], min(stance, 0.0), max(stance, 0.0))
            guard.set_down[joint] = beyond if abs(beyond) > IN_STANCE else 0.0
            guard.easing_s = max(guard.easing_s, abs(guard.set_down[joint]) / robot.easing_speed)
        guard.shift[joint] = guard.set_down[joint] * (left if guard.begun else 1.0)
        if possible:
            guard.angles[joint] = angle - guard.shift[joint]
        elif joint < robot.moving and (robot.reads_joints or not guard.posed):
            good = False
    if good:
        guard.posed = 1.0
    return good


def after_law(robot: Record, guard: Record, wanted: Sequence[float], stepping: float) -> None:
    """Move the targets towards those that the law has `wanted`, within their ranges and their speeds."""
    if (
        robot.feels_load
        and not guard.weighed
        and stepping
        and tilt_of(guard) > ASKEW
        and guard.age_s < BLIND_S
    ):
        guard.lifted, guard.load = 1.0, 0.0  # Straight legs would kick before they could feel the load.
        return
    for joint in range(len(guard.targets)):
        last, most = guard.targets[joint], robot.fastest_target[joint] * robot.dt
        target = wanted[joint] if joint < robot.moving else 0.0
        target = target + guard.shift[joint] if abs(target) < HUGE else last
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
