"""A batch of walks, cut from a recording, with what can be worked out from it."""

from functools import cached_property

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.robots.kinematics import centre_of_mass, sole_corners
from gait_opt.simulators.recording import Recording

TOUCHING_M = 0.0002  # A corner of a sole lower than this is on the floor.


class Walks:
    """Episodes without their lead-in, up to the sample `end`.

    `poses` has shape (episodes, samples, 7), and `angles` (rad) has shape (episodes, samples, joints).
    `torques` (N m, without their signs) has a sample less. A search's short walks stand for longer ones,
    which last `whole_s`.
    """

    def __init__(self, recording: Recording, end: int, whole_s: float = 0) -> None:
        self.recording, self.end, start = recording, end, recording.walk_start
        self.walked = slice(start, end + 1)
        self.robot, self.seconds = recording.robot, (end - start) * recording.period_s
        self.whole_s = max(whole_s, self.seconds)
        self.poses, self.angles = recording.poses[:, self.walked], recording.angles[:, self.walked]
        self.torques = np.abs(recording.torques[:, start + 1 : end + 1])
        self.measured: dict[object, Floats] = {}

    def until(self, end: int) -> "Walks":
        """The walks up to the sample `end`, which share the work of finding the soles."""
        if end == self.end:
            return self
        part = Walks(self.recording, end, self.whole_s)
        if self.angles.size:
            part.corners = self.corners[..., : part.poses.shape[1]]
        return part

    @cached_property
    def moved(self) -> Floats:
        """How far the torso went, forward and left, in m. Shape (2, episodes)."""
        return (self.poses[:, -1, :2] - self.poses[:, 0, :2]).T

    @cached_property
    def corners(self) -> Floats:
        """The soles' corners in m: x, y and height above the ground. Shape (2, 4, 3, episodes, samples)."""
        corners = sole_corners(self.robot, self.poses, self.angles)
        corners[:, :, 2] -= self.recording.ground(corners[:, :, 0], corners[:, :, 1])
        return corners

    @cached_property
    def contacts(self) -> Booleans:
        """Whether the left and the right sole touch the ground. Shape (episodes, samples, 2)."""
        return np.asarray(self.corners[:, :, 2].min(axis=1).transpose(1, 2, 0) < TOUCHING_M)

    @cached_property
    def com(self) -> Floats:
        """The centre of mass in the world, in m. Shape (episodes, samples, 3)."""
        return np.moveaxis(centre_of_mass(self.robot, self.poses, self.angles), 0, -1)
