"""Joint targets as CSV."""

from gait_opt.arrays import Floats
from gait_opt.files import csv_field
from gait_opt.robots.robot import Robot


def csv_table(robot: Robot, targets: Floats, period_s: float) -> str:
    """`targets` (samples, joints) to the last digit, so that playing them repeats the episode exactly."""
    digits = 3 if round(1000 * period_s) % 10 else 2
    lines = [",".join(["time_s", *map(csv_field, robot.joints)])]
    for sample, row in enumerate(robot.own_angles(targets).tolist()):
        lines.append(",".join([f"{sample * period_s:.{digits}f}", *(f"{angle:z}" for angle in row)]))
    return "\n".join(lines) + "\n"
