"""`Walk`: every signal of one walk, as users get it, and the measures that they write of it."""

import math
import traceback
from collections.abc import Callable, Mapping
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.errors import GaitOptError
from gait_opt.measures.built_in import Measure, Walks
from gait_opt.simulators.recording import CHANNELS
from gait_opt.simulators.sensors import orientation


class Walk:
    """The signals of one walk, from `Gait.record`. A measure of your own is given one too.

    Each array has a row for each control step, from the walk's start to its end or its fall. The world's x is
    ahead at the start, y left and z up. Joints have the signs and the zeros of the robot's own model.
    """

    def __init__(self, walks: Walks, episode: int) -> None:
        self._walks, self._episode, self._robot = walks, episode, walks.robot
        self.joint_names: tuple[str, ...] = walks.robot.joints
        """The joints that the gait moves, in the order of the arrays' columns."""
        self.fell = bool(walks.recording.fell[episode])
        """Whether the walk ended in a fall."""

    @cached_property
    def time_s(self) -> Floats:
        """The seconds since the walk began. Shape (steps,)."""
        return np.asarray(np.arange(self._walks.poses.shape[1]) * self._walks.recording.period_s).round(9)

    @cached_property
    def targets(self) -> Floats:
        """The angle that each motor was told to reach, in rad. Shape (steps, joints)."""
        return self._robot.own_angles(self._cut(self._walks.recording.targets))

    @cached_property
    def angles(self) -> Floats:
        """Each joint's angle in rad. Shape (steps, joints)."""
        return self._robot.own_angles(self._cut(self._walks.recording.angles))

    @cached_property
    def speeds(self) -> Floats:
        """Each joint's mean speed since the step before, in rad/s. Shape (steps, joints)."""
        recording = self._walks.recording
        moves = np.diff(self._robot.own_angles(recording.angles[self._episode]), axis=0, prepend=0)
        return np.asarray(moves[self._walks.walked] / recording.period_s)

    @cached_property
    def torques(self) -> Floats:
        """Each motor's mean torque since the step before, in N m, with its sign. Shape (steps, joints)."""
        return self._cut(self._walks.recording.torques) * [link.sign for link in self._robot.links]

    @cached_property
    def torso_position(self) -> Floats:
        """The torso's x, y and z in the world, in m. Shape (steps, 3)."""
        return self._cut(self._walks.recording.poses)[:, :3].copy()

    @cached_property
    def torso_rpy(self) -> Floats:
        """The torso's roll, pitch and yaw in rad. Yaw turns first, and roll last. Shape (steps, 3)."""
        return orientation(self._cut(self._walks.recording.poses)).T

    @cached_property
    def com(self) -> Floats:
        """The whole robot's centre of mass in the world, in m. Shape (steps, 3)."""
        return np.array(self._walks.com[self._episode])

    @cached_property
    def contacts(self) -> Booleans:
        """Whether a corner of the left sole, and of the right one, is on the ground. Shape (steps, 2)."""
        return np.array(self._walks.contacts[self._episode])

    def columns(self) -> dict[str, Any]:
        """Every signal as an array of shape (steps,), by a name with its unit, for `pandas.DataFrame`."""
        groups: list[tuple[str, Any, Any]] = [
            ("torso_{}_m", "xyz", self.torso_position),
            ("torso_{}_rad", ("roll", "pitch", "yaw"), self.torso_rpy),
            ("com_{}_m", "xyz", self.com),
            ("{}_contact", ("left", "right"), self.contacts.astype(int)),
            ("{}_target_rad", self.joint_names, self.targets),
            ("{}_angle_rad", self.joint_names, self.angles),
            ("{}_speed_rad_s", self.joint_names, self.speeds),
            ("{}_torque_nm", self.joint_names, self.torques),
        ]
        return {"time_s": self.time_s} | {
            pattern.format(name): column
            for pattern, names, table in groups
            for name, column in zip(names, table.T, strict=True)
        }

    def __repr__(self) -> str:
        end = ", to a fall" if self.fell else ""
        return f"<Walk: {len(self.time_s)} steps of {len(self.joint_names)} joints{end}>"

    def _cut(self, signal: Floats) -> Floats:
        return signal[self._episode, self._walks.walked]


OwnMeasures = Mapping[str, Callable[[Walk], float]]
"""Functions by name. Each takes one walk, and gives one number."""


class MeasureError(GaitOptError):
    """A user's measure raised an exception, or gave no finite number."""


def own_measures(functions: OwnMeasures | None) -> dict[str, Measure]:
    """A user's `functions`, as measures of a batch of walks."""
    return {
        name: Measure(name, partial(_of_each, name, function), "{:z.4g}".format, CHANNELS)
        for name, function in (functions or {}).items()
    }


def _of_each(name: str, function: Callable[[Walk], float], walks: Walks) -> Floats:
    values = np.empty(len(walks.poses))
    for episode in range(len(values)):
        try:
            value = function(Walk(walks, episode))
        except Exception as error:
            raise MeasureError(f"the measure {name!r} raised {error!r}{_place(function, error)}") from error
        one = np.asarray(value)
        if (
            one.size != 1
            or one.dtype.kind not in "biuf"
            or np.ma.is_masked(value)
            or not math.isfinite(one.item())
        ):
            shown = f"an array of shape {one.shape}" if one.size > 1 else f"{value!r:.60}"
            raise MeasureError(
                f"the measure {name!r} returned {shown}, not one finite number{_place(function)}"
            )
        values[episode] = one.item()
    return values


def _place(function: object, error: Exception | None = None) -> str:
    """The user's own line: the last that ran in the function's file, or else the function's first."""
    code = getattr(getattr(function, "func", function), "__code__", None)
    frames = traceback.extract_tb(error.__traceback__)[1:] if error else []
    file = code.co_filename if code else frames[0].filename if frames else None
    frames = [frame for frame in frames if frame.filename == file]
    if not frames and code:
        frames = [traceback.FrameSummary(code.co_filename, code.co_firstlineno, code.co_name)]
    return "".join(
        f", in {Path(one.filename).name} line {one.lineno}:\n    {one.line}" for one in frames[-1:]
    )
