"""What a simulator reports: the robot's motion in a batch of episodes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from gait_opt.arrays import Booleans, Floats, Integers
from gait_opt.gaits.controller import Controller
from gait_opt.gaits.episode import LEAD_IN_S, steps_in
from gait_opt.robots.robot import Robot
from gait_opt.simulators.world import Terrain, World

CHANNELS = ("targets", "angles", "torques")
"""What can be recorded of the joints. A channel that was not asked for has no columns."""

FALL_TILT_COSINE = 0.5  # 60 degrees
_IMPOSSIBLE_M_S = 10.0
_MOTION = ("poses", *CHANNELS, "ends", "fell", "blew_up", "hits", "notes")


@dataclass(frozen=True)
class Recording:
    """The state at every sample of every episode, up to its end. What follows the end has no meaning."""

    robot: Robot
    period_s: float
    """The control period, which is the time from one sample to the next."""
    terrains: tuple[Terrain, ...]
    """The ground of each episode."""
    poses: Floats
    """The torso's position (m) and quaternion (w, x, y, z). Shape (episodes, samples, 7)."""
    targets: Floats
    """What the motors were told at the sample. Shape (episodes, samples, joints), in radians."""
    angles: Floats
    """The joints' angles. Shape (episodes, samples, joints), in radians."""
    torques: Floats
    """Each motor's mean torque since the sample before. Shape (episodes, samples, joints), in N m."""
    ends: Integers
    """The last sample of each episode. Shape (episodes,)."""
    fell: Booleans
    blew_up: Booleans
    """Whether the physics went unstable. That counts as a fall, at the last sound sample."""
    hits: NDArray[np.object_]
    """For each upright episode, the first of the robot's parts that hit each other, in words, or else ""."""
    notes: NDArray[np.object_]
    """What the control step noted of each episode, if it keeps `notes`."""

    @classmethod
    def blank(
        cls, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Self:
        """A recording of the controller's episodes that holds only sample 0, upright at the zero pose."""
        robot, episodes, samples = controller.robot, len(worlds), controller.samples
        poses = np.zeros((episodes, samples, 7))
        poses[:, 0] = start_pose(robot)
        targets, angles, torques = (
            np.zeros((episodes, samples, len(robot.links) if name in channels else 0)) for name in CHANNELS
        )
        fell, blew_up = np.zeros((2, episodes), dtype=bool)
        terrains, ends = tuple(world.terrain for world in worlds), np.full(episodes, samples - 1)
        motion = poses, targets, angles, torques, ends, fell, blew_up, np.full(episodes, "", dtype=object)
        return cls(robot, controller.period_s, terrains, *motion, np.full(episodes, None))

    @property
    def walk_start(self) -> int:
        """The sample at which the lead-in ends, and from which distance is measured."""
        return steps_in(LEAD_IN_S, self.period_s)

    def arrays(self) -> dict[str, Any]:
        """What the simulator filled in, by name. Each array has a row for each episode."""
        return {name: getattr(self, name) for name in _MOTION}

    def __getitem__(self, episodes: Integers | slice) -> Self:
        terrains = tuple(self.terrains[index] for index in np.arange(len(self.ends))[episodes])
        arrays = {name: array[episodes] for name, array in self.arrays().items()}
        return replace(self, terrains=terrains, **arrays)

    def __setitem__(self, episodes: Integers | slice, part: "Recording") -> None:
        for name, array in self.arrays().items():
            array[episodes] = getattr(part, name)

    def ground(self, x: Floats, y: Floats, episodes: Integers | slice = slice(None)) -> Floats:
        """The ground's height (m) under points (..., episodes, samples), each in its episode's terrain."""
        if self._one_terrain:
            return self.terrains[0].height(x, y)
        rows = enumerate(np.arange(len(self.ends))[episodes])
        return np.stack([self.terrains[one].height(x[..., row, :], y[..., row, :]) for row, one in rows], -2)

    @cached_property
    def _one_terrain(self) -> bool:
        return len(set(self.terrains)) == 1

    def judge(self, episodes: Integers, first: int, stop: int) -> Integers:
        """End those of `episodes` that fall in the samples from `first` up to `stop`; return the others."""
        poses = self.poses[episodes, first - 1 : stop]
        moves = poses[:, 1:, :3] - poses[:, :-1, :3]
        unsound = ~(np.einsum("ijk,ijk->ij", moves, moves) < (_IMPOSSIBLE_M_S * self.period_s) ** 2)
        ground = self.ground(poses[:, 1:, 0], poses[:, 1:, 1], episodes)
        over = has_fallen(self.robot, poses[:, 1:], ground) | unsound
        ended = over.any(axis=1)
        if ended.any():
            when = over[ended].argmax(axis=1)
            blew_up = unsound[ended, when]
            self.ends[episodes[ended]] = first + when - blew_up
            self.fell[episodes[ended]] = True
            self.blew_up[episodes[ended]] = blew_up
        return episodes.compress(~ended)

    def seconds(self) -> Floats:
        """How long each episode lasted, with its lead-in. Shape (episodes,)."""
        return np.asarray(self.ends * self.period_s)

    def displacement(self, until: int | None = None) -> Floats:
        """How far the torso went, forward and left, from the walk's start. Shape (episodes, 2), in m."""
        episodes, ends = np.arange(len(self.ends)), self.ends if until is None else self.ends.clip(max=until)
        return self.poses[episodes, ends, :2] - self.poses[episodes, ends.clip(max=self.walk_start), :2]

    def until_ends(self) -> Self:
        """A copy with each robot held at its last sample, so that whole arrays can be measured."""
        held = self[np.arange(len(self.ends))]
        for episode in np.flatnonzero(self.fell):
            for array in (held.poses, held.targets, held.angles, held.torques):
                array[episode, self.ends[episode] :] = array[episode, self.ends[episode]]
        return held


def start_pose(robot: Robot) -> Floats:
    """The torso's position (m) and quaternion when an episode begins. Shape (7,)."""
    return np.array([0, 0, robot.standing_height, 1, 0, 0, 0])


def has_fallen(robot: Robot, poses: Floats, ground: Floats) -> Booleans:
    """Whether torso poses (..., 7) are too near the `ground` (...) under them, too tilted or not numbers."""
    tilt_cosine = 1 - 2 * (poses[..., 4] ** 2 + poses[..., 5] ** 2)
    return ~((poses[..., 2] - ground >= robot.fall_height) & (tilt_cosine >= FALL_TILT_COSINE))
