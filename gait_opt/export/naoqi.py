"""Joint angles as a script that plays them on a NAO."""

import textwrap
from importlib.resources import files
from itertools import pairwise
from string import Template

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.export.trajectory import decimals, played
from gait_opt.robots.nao import NAO
from gait_opt.robots.robot import Robot

_COUPLED = "RHipYawPitch"  # One motor turns both HipYawPitch joints, and obeys the left.
_SAFE_SPEED = 0.98  # of a joint's top speed, beyond which ALMotion may refuse the whole motion


def naoqi_export(gait: GaitSpec) -> str:
    """The script of a gait, which knows how hard the simulated motors worked."""
    if isinstance(gait.config.robot, Robot):  # The robots that are built in are all NAOs.
        raise InputError(
            f"NAOqi runs on a NAO, not on {gait.setup.robot.name!r}; for its controller in Python, use "
            "--format controller"
        )
    recording = played(gait)
    load = np.abs(recording.torques[0]) / recording.robot.motors("rated_torque")
    return naoqi_script(recording.robot, recording.angles[0], recording.period_s, float(load.max()))


def naoqi_script(robot: Robot, reached: Floats, period_s: float, peak_over_rated: float = 0) -> str:
    """For Python 2.7 or 3. It takes a NAO to the zero pose and plays `reached` (samples, joints)."""
    # An elbow stops just short of straight.
    zero_pose = {
        link.name: min(max(0.0, link.motor.lower), link.motor.upper)
        for link in NAO.links
        if link.name != _COUPLED
    }
    driven = [index for index, joint in enumerate(robot.joints) if joint != _COUPLED]
    template = Template((files("gait_opt.export") / "naoqi.py.in").read_text("utf-8"))
    return template.substitute(
        step=period_s,
        peak_over_rated=round(peak_over_rated, 2),
        zero_pose=_wrapped(", ".join(f"({name!r},{angle})" for name, angle in zero_pose.items())),
        joints=_wrapped(", ".join(repr(robot.joints[index]) for index in driven)),
        rows="\n".join(f"    [{decimals(row[driven], ', ')}]," for row in _slowed(robot, reached, period_s)),
    )


def _slowed(robot: Robot, reached: Floats, period_s: float) -> Floats:
    """The rows of `reached` (samples, joints) after the first, within each joint's range and safe speed."""
    rows, most = robot.within_ranges(reached), _SAFE_SPEED * robot.motors("speed") * period_s
    for before, row in pairwise(rows):
        row.clip(before - most, before + most, out=row)
    return rows[1:]


def _wrapped(items: str) -> str:
    return textwrap.indent(textwrap.fill(items, 96), "    ")
