"""An episode's joint trajectories, as text that other programs play.

Each function takes one row of radians a control step, from time 0: shape (samples, joints). A simulator's
servos lag behind their targets as ours did, so it gets the targets. A robot's do not, so it gets the
angles that the simulated joints reached.
"""

import textwrap
from importlib.resources import files
from string import Template

from gait_opt.arrays import Floats
from gait_opt.gait.episode import CONTROL_STEP_S
from gait_opt.gait.joint_limits import within_ranges
from gait_opt.gait.nao import JOINTS, LINKS

_STEP_MS = round(1000 * CONTROL_STEP_S)


def csv_table(targets: Floats) -> str:
    """The targets to the last digit, so that playing them repeats the episode exactly."""
    lines = [",".join(["time_s", *JOINTS])]
    for sample, row in enumerate(targets.tolist()):
        lines.append(",".join([f"{sample * CONTROL_STEP_S:.2f}", *(f"{angle:z}" for angle in row)]))
    return "\n".join(lines) + "\n"


def webots_motion(targets: Floats) -> str:
    """A Webots .motion file. Its player checks no joint limit, so the targets stop at them here.

    The player interpolates, but an episode holds each target for a control step. So each is written twice,
    at that step's first and last millisecond, and the walk is the same at any physics step.
    """
    rows, end = within_ranges(targets), (len(targets) - 1) * _STEP_MS
    times = [time for time in range(end + 1) if time % _STEP_MS in (0, _STEP_MS - 1)]
    lines = [",".join(["#WEBOTS_MOTION", "V1.0", *JOINTS])]
    for pose, time in enumerate(times, start=1):
        clock = f"{time // 60_000:02}:{time // 1000 % 60:02}:{time % 1000:03}"
        lines.append(f"{clock},Pose{pose},{_numbers(rows[time // _STEP_MS], ',')}")
    return "\n".join(lines) + "\n"


def ros_trajectory(reached: Floats) -> str:
    """A ROS 2 trajectory_msgs/JointTrajectory as YAML. The robot is to start at the zero pose."""
    lines = [f"joint_names: [{', '.join(JOINTS)}]", "points:"]
    for sample, row in enumerate(within_ranges(reached[1:]), start=1):
        seconds, milliseconds = divmod(sample * _STEP_MS, 1000)
        lines.append(f"- positions: [{_numbers(row, ', ')}]")
        lines.append(f"  time_from_start: {{sec: {seconds}, nanosec: {milliseconds * 1_000_000}}}")
    return "\n".join(lines) + "\n"


def naoqi_script(reached: Floats) -> str:
    """A script for Python 2.7 or 3 that takes a NAO to the zero pose and plays the episode on ALMotion."""
    # One motor turns both HipYawPitch joints, and an elbow stops just short of straight.
    zero_pose = {
        name: min(max(0.0, link.motor.lower), link.motor.upper)
        for name, link in LINKS.items()
        if name != "RHipYawPitch"
    }
    template = Template((files("gait_opt.output") / "templates" / "naoqi.py.in").read_text("utf-8"))
    return template.substitute(
        step=CONTROL_STEP_S,
        zero_pose=_wrapped(", ".join(f"({name!r},{angle})" for name, angle in zero_pose.items())),
        joints=_wrapped(", ".join(map(repr, JOINTS))),
        rows="\n".join(f"    [{_numbers(row, ', ')}]," for row in within_ranges(reached[1:])),
    )


def _numbers(row: Floats, separator: str) -> str:
    # As many decimals as the limits have, and never an exponent: YAML 1.1 reads 1e-05 as text.
    return separator.join(f"{angle:z.7f}" for angle in row)


def _wrapped(items: str) -> str:
    return textwrap.indent(textwrap.fill(items, 96), "    ")
