"""`Walk`: every signal of one walk, as users get it, and the measures that they write of it."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property, partial
from typing import Any

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.measures.built_in import Measure, Walks
from gait_opt.own_code import OwnCodeError, place
from gait_opt.robots.kinematics import centre_of_mass, sole_corners
from gait_opt.robots.scaling import GRAVITY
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
        return self._rate(self._robot.own_angles(self._walks.recording.angles[self._episode]))

    @cached_property
    def torques(self) -> Floats:
        """Each motor's mean torque since the step before, in N m, with its sign. Shape (steps, joints)."""
        return self._cut(self._walks.recording.torques) * [link.sign for link in self._robot.links]

    @cached_property
    def torso_position(self) -> Floats:
        """The torso's x, y and z in the world, in m. Shape (steps, 3)."""
        return self._cut(self._walks.recording.poses)[:, :3].copy()

    @cached_property
    def torso_velocity(self) -> Floats:
        """The torso's mean velocity in the world since the step before, in m/s. Shape (steps, 3)."""
        return self._rate(self._walks.recording.poses[self._episode, :, :3])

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

    @cached_property
    def feet(self) -> Floats:
        """The middle of the left sole's underside in the world, and of the right's, in m: (steps, 2, 3)."""
        poses, angles = self._walks.poses[self._episode], self._walks.angles[self._episode]
        return np.asarray(sole_corners(self._robot, poses, angles).mean(axis=1).transpose(2, 0, 1))

    @cached_property
    def ground_force(self) -> Floats:
        """The ground's force on both feet together, along the world's axes, in N. Shape (steps, 3).

        It follows from the acceleration of the centre of mass, and so is a mean over the control periods
        before and after each step. The last row repeats the one before it.
        """
        recording, walked = self._walks.recording, self._walks.walked
        samples = self._episode, slice(walked.start - 1, walked.stop)
        com = centre_of_mass(self._robot, recording.poses[samples], recording.angles[samples]).T
        force = self._robot.kg * (np.diff(com, 2, axis=0) / recording.period_s**2 + (0, 0, GRAVITY))
        return np.vstack([force, force[-1:]])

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
            ("torso_velocity_{}_m_s", "xyz", self.torso_velocity),
            ("left_foot_{}_m", "xyz", self.feet[:, 0]),
            ("right_foot_{}_m", "xyz", self.feet[:, 1]),
            ("ground_force_{}_n", "xyz", self.ground_force),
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

    def _rate(self, signal: Floats) -> Floats:
        """The change in a second of a whole episode's `signal` (samples, n), at each step of the walk."""
        moves = np.diff(signal, axis=0, prepend=0)
        return np.asarray(moves[self._walks.walked] / self._walks.recording.period_s)


OwnMeasures = Mapping[str, Callable[[Walk], float]]
"""A user's measures are functions by name, each of which takes one walk and gives one number."""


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
            raise OwnCodeError(f"the measure {name!r} raised {error!r}{place(function, error)}") from error
        one = np.asarray(value)
        is_a_number = one.size == 1 and one.dtype.kind in "biuf" and not np.ma.is_masked(value)
        if not (is_a_number and math.isfinite(one.item())):
            shown = f"an array of shape {one.shape}" if one.size > 1 else f"{value!r:.60}"
            raise OwnCodeError(
                f"the measure {name!r} returned {shown}, not one finite number{place(function)}"
            )
        values[episode] = one.item()
    return values
