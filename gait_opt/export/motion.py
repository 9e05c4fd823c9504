"""Joint targets as a Webots .motion file."""

import warnings

from gait_opt.arrays import Floats
from gait_opt.errors import GaitOptWarning
from gait_opt.export.trajectory import decimals
from gait_opt.robots.actuators import Servo
from gait_opt.robots.robot import Robot
from gait_opt.simulators.webots.names import motor_name


def webots_motion(robot: Robot, targets: Floats, period_s: float) -> str:
    """Its player checks no joint limit, so `targets` (samples, joints) stop at them here.

    The player interpolates, but an episode holds each target for a control period. So each is written twice,
    at that period's first and last millisecond, and the walk is the same at any physics step.
    The columns name the motors of the worlds that `init` writes.
    """
    if renamed := [joint for joint in robot.joints if motor_name(joint) != joint]:
        note = f"as in our worlds, the motor of the joint {renamed[0]!r} is called {motor_name(renamed[0])}"
        warnings.warn(note + ", and likewise for others" * (len(renamed) > 1), GaitOptWarning, stacklevel=2)
    if robot.actuator_model is Servo:
        note = "Webots plays a motion with its own motors, which are stiffer than this robot's servos"
        warnings.warn(note, GaitOptWarning, stacklevel=2)
    step_ms = round(1000 * period_s)
    rows, end = robot.own_angles(robot.within_ranges(targets)), (len(targets) - 1) * step_ms
    times = [time for time in range(end + 1) if time % step_ms in (0, step_ms - 1)]
    lines = [",".join(["#WEBOTS_MOTION", "V1.0", *map(motor_name, robot.joints)])]
    for pose, time in enumerate(times, start=1):
        clock = f"{time // 60_000:02}:{time // 1000 % 60:02}:{time % 1000:03}"
        lines.append(f"{clock},Pose{pose},{decimals(rows[time // step_ms], ',')}")
    return "\n".join(lines) + "\n"
