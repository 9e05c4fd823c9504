"""Joint targets as a Webots .motion file."""

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.export.trajectory import decimals
from gait_opt.robots.robot import Robot


def webots_motion(robot: Robot, targets: Floats, period_s: float) -> str:
    """Its player checks no joint limit, so `targets` (samples, joints) stop at them here.

    The player interpolates, but an episode holds each target for a control period. So each is written twice,
    at that period's first and last millisecond, and the walk is the same at any physics step.
    """
    for name in (name for name in robot.joints if "," in name or not name.isprintable()):
        raise InputError(
            f"a motion file cannot name the joint {name!r}; rename it, or choose another --format"
        )
    step_ms = round(1000 * period_s)
    rows, end = robot.own_angles(robot.within_ranges(targets)), (len(targets) - 1) * step_ms
    times = [time for time in range(end + 1) if time % step_ms in (0, step_ms - 1)]
    lines = [",".join(["#WEBOTS_MOTION", "V1.0", *robot.joints])]
    for pose, time in enumerate(times, start=1):
        clock = f"{time // 60_000:02}:{time // 1000 % 60:02}:{time % 1000:03}"
        lines.append(f"{clock},Pose{pose},{decimals(rows[time // step_ms], ',')}")
    return "\n".join(lines) + "\n"
