"""The recorded formats, which each print a trajectory: CSV, Webots' motion, NAOqi and ROS."""

import re
import textwrap
import warnings
from dataclasses import replace
from importlib.resources import files
from itertools import pairwise
from string import Template

from gait_opt.arrays import Floats
from gait_opt.config.yaml import quoted
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.export.trajectory import Trajectory, for_a_robot
from gait_opt.files import FileKind, csv_line, table_kind
from gait_opt.robots.nao import NAO
from gait_opt.robots.robot import Robot, Servo, motor_name
from gait_opt.simulators.simulator import Simulator


def csv_table(robot: Robot, targets: Floats, period_s: float) -> str:
    """Print `targets` (samples, joints) to the last digit, so that they repeat the episode exactly."""
    digits = 3 if round(1000 * period_s) % 10 else 2
    rows = enumerate((robot.own_angles(targets) + 0.0).tolist())  # Adding turns -0.0 into 0.0.
    lines = (csv_line([f"{sample * period_s:.{digits}f}", *row]) for sample, row in rows)
    return csv_line(["time_s", *robot.joints]) + "".join(lines)


def csv_kind(robot: Robot) -> FileKind:
    """Many logs begin with `time_s`, so an export is known by this robot's joints and by every row."""
    header = re.escape(csv_line(["time_s", *robot.joints])[:-1]) + r"(?=\n0\.000?,)"
    return table_kind("csv export for these joints", header, r"\d+\.\d{2,3}")


def webots_motion(robot: Robot, targets: Floats, period_s: float) -> str:
    """Its player checks no joint limit, so `targets` (samples, joints) stop at them here.

    The player interpolates, but an episode holds each target for a control period. So each is written twice,
    at that period's first and last millisecond, and the walk is the same at any physics step.
    The columns name the motors of the worlds that `init` writes.
    """
    if renamed := [joint for joint in robot.joints if motor_name(joint) != joint]:
        note = f"as in our worlds, the motor of the joint {renamed[0]!r} is called {motor_name(renamed[0])}"
        warnings.warn(f"{note}, and likewise for any others", GaitOptWarning, stacklevel=2)
    if robot.actuator_model is Servo:
        note = "Webots plays a motion with its own motors, which are stiffer than this robot's servos"
        warnings.warn(note, GaitOptWarning, stacklevel=2)
    step_ms = round(1000 * period_s)
    rows, end = robot.own_angles(robot.within_ranges(targets)), (len(targets) - 1) * step_ms
    times = [time for time in range(end + 1) if time % step_ms in (0, step_ms - 1)]
    lines = [",".join(["#WEBOTS_MOTION", "V1.0", *map(motor_name, robot.joints)])]
    for pose, time in enumerate(times, start=1):
        clock = f"{time // 60_000:02}:{time // 1000 % 60:02}:{time % 1000:03}"
        lines.append(f"{clock},Pose{pose},{_decimals(rows[time // step_ms], ',')}")
    return "\n".join(lines) + "\n"


def _is_a_motion(text: str) -> bool:
    header, *lines = text.splitlines()
    angles = rf"(,-?\d+\.\d{{7}}){{{header.count(',') - 1}}}"
    row = re.compile(rf"\d+:\d\d:\d{{3}},Pose(\d+){angles}")
    poses = [int(found[1]) if (found := row.fullmatch(line)) else None for line in lines]
    return header.startswith("#WEBOTS_MOTION,V1.0,") and poses == list(range(1, max(len(lines), 1) + 1))


MOTION = FileKind("motion export", layout=_is_a_motion)

_COUPLED = "RHipYawPitch"  # One motor turns both HipYawPitch joints, and obeys the left.
_SAFE_SPEED = 0.98  # of a joint's top speed, beyond which ALMotion may refuse the whole motion


def for_naoqi(simulator: Simulator, gait: GaitSpec) -> Trajectory:
    """The trajectory that a NAO is given, which stays below each joint's top speed."""
    if isinstance(gait.config.robot, Robot):  # The robots that are built in are all NAOs.
        raise InputError(
            f"NAOqi runs on a NAO, not on {gait.setup.robot.name!r}; for its controller in Python, use "
            "--format controller"
        )
    trajectory, robot = for_a_robot(simulator, gait), gait.setup.robot
    rows = _slowed(robot, trajectory.rows, gait.setup.period_s)
    if _COUPLED in robot.joints:
        rows[:, robot.joints.index(_COUPLED)] = rows[:, robot.joints.index("LHipYawPitch")]
    return replace(trajectory, rows=rows)


def naoqi_script(robot: Robot, angles: Floats, period_s: float, *, falls: bool = False) -> str:
    """A script for Python 2.7 or 3, which goes to the zero pose and plays `angles` (samples, joints)."""
    # An elbow stops just short of straight.
    zero_pose = {
        link.name: min(max(0.0, link.motor.lower), link.motor.upper)
        for link in NAO.links
        if link.name != _COUPLED
    }
    rows = robot.within_ranges(angles[1:])
    driven = [index for index, joint in enumerate(robot.joints) if joint != _COUPLED]
    template = Template((files("gait_opt.export") / "naoqi.py.in").read_text("utf-8"))
    return template.substitute(
        step=period_s,
        falls=falls,
        zero_pose=_wrapped(", ".join(f"({name!r},{angle})" for name, angle in zero_pose.items())),
        joints=_wrapped(", ".join(repr(robot.joints[index]) for index in driven)),
        rows="\n".join(f"    [{_decimals(row[driven], ', ')}]," for row in rows),
    )


def _slowed(robot: Robot, angles: Floats, period_s: float) -> Floats:
    """The rows of `angles` (samples, joints), within each joint's range and safe speed."""
    rows, most = robot.within_ranges(angles), _SAFE_SPEED * robot.motors("speed") * period_s
    for before, row in pairwise(rows):
        row.clip(before - most, before + most, out=row)
    return rows


def _decimals(row: Floats, separator: str) -> str:
    """Print as many decimals as joint limits have, and never an exponent: YAML 1.1 reads 1e-05 as text."""
    return separator.join(f"{angle:z.7f}" for angle in row)


def _wrapped(items: str) -> str:
    return textwrap.indent(textwrap.fill(items, 96), "    ")


_PARTIAL = (
    "# A joint_trajectory_controller with more joints than these needs allow_partial_joints_goal: true."
)


def ros_trajectory(robot: Robot, angles: Floats, period_s: float) -> str:
    """A trajectory through `angles` (samples, joints), from the zero pose."""
    lines = [f"joint_names: [{', '.join(map(quoted, robot.joints))}]", _PARTIAL, "points:"]
    for sample, row in enumerate(robot.own_angles(robot.within_ranges(angles[1:])), start=1):
        seconds, milliseconds = divmod(round(1000 * sample * period_s), 1000)
        lines.append(f"- positions: [{_decimals(row, ', ')}]")
        lines.append(f"  time_from_start: {{sec: {seconds}, nanosec: {milliseconds * 1_000_000}}}")
    return "\n".join(lines) + "\n"
