"""What a simulator reports: the robot's motion in a batch of episodes."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from gait_opt.arrays import Booleans, Floats, Integers
from gait_opt.gait.episode import WALK_START, has_fallen
from gait_opt.gait.nao import JOINTS, STANDING_HEIGHT

START_POSE = (0.0, 0.0, STANDING_HEIGHT, 1.0, 0.0, 0.0, 0.0)
_IMPOSSIBLE_MOVE_M = 0.2  # in one control step: 10 m/s


@dataclass(frozen=True)
class Recording:
    """The state at every sample of every episode, up to its end. What follows the end has no meaning.

    A simulator starts from `blank`, fills in samples, and passes them to `judge`.
    """

    poses: Floats
    """The torso's position (m) and quaternion (w, x, y, z). Shape (episodes, samples, 7)."""
    angles: Floats
    """Shape (episodes, samples, joints), in radians."""
    torques: Floats
    """Each motor's mean torque over the control step before the sample. Shape as `angles`, in N m."""
    ends: Integers
    """The last sample of each episode. Shape (episodes,)."""
    fell: Booleans
    blew_up: Booleans
    """The physics went unstable. That counts as a fall, at the last sound sample."""

    @classmethod
    def blank(cls, episodes: int, samples: int) -> Self:
        """A recording that holds only sample 0: every robot upright at the zero pose."""
        poses = np.zeros((episodes, samples, 7))
        poses[:, 0] = START_POSE
        angles, torques = np.zeros((2, episodes, samples, len(JOINTS)))
        fell, blew_up = np.zeros((2, episodes), dtype=bool)
        return cls(poses, angles, torques, np.full(episodes, samples - 1), fell, blew_up)

    @classmethod
    def concatenate(cls, recordings: Sequence[Self]) -> Self:
        """The episodes of several recordings of one length."""
        return cls(*(np.concatenate([getattr(part, f.name) for part in recordings]) for f in fields(cls)))

    def judge(self, episodes: Integers, first: int, stop: int) -> Integers:
        """End those of `episodes` that fall in the samples from `first` up to `stop`; return the others."""
        poses = self.poses[episodes, first - 1 : stop]
        moves = poses[:, 1:, :3] - poses[:, :-1, :3]
        unsound = ~(np.einsum("ijk,ijk->ij", moves, moves) < _IMPOSSIBLE_MOVE_M**2)
        over = has_fallen(poses[:, 1:]) | unsound
        ended = over.any(axis=1)
        if ended.any():
            when = over[ended].argmax(axis=1)
            blew_up = unsound[ended, when]
            self.ends[episodes[ended]] = first + when - blew_up
            self.fell[episodes[ended]] = True
            self.blew_up[episodes[ended]] = blew_up
        return episodes.compress(~ended)

    def displacement(self) -> Floats:
        """How far the torso went, forward and left, from the walk's start. Shape (episodes, 2), in m."""
        episodes = np.arange(len(self.ends))
        start = self.poses[episodes, np.minimum(self.ends, WALK_START), :2]
        return self.poses[episodes, self.ends, :2] - start
