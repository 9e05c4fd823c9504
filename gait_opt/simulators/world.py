"""The conditions of one episode. The defaults are the plain world."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise
from typing import Self

import numpy as np

from gait_opt.arrays import Floats, Vector
from gait_opt.gaits.episode import steps_in
from gait_opt.robots.robot import Robot, WebotsMotor

_LEVEL, _TILE = 0.8, 0.55  # in lengths of the leg
_ENDLESS_M = 200.0  # the width of a tile on a smooth slope
_PATTERN = 64  # tiles, after which their heights repeat


@dataclass(frozen=True)
class Terrain:
    """Square tiles that begin `level_m` ahead of the start. The defaults are a level floor.

    Falls, and the feet's lift and slip, are measured from its `height`, never from the world's origin.
    """

    slope_deg: float = 0.0
    """A slope above 0 goes uphill."""
    rough_m: float = 0.0
    """Each tile is raised by a random height, up to this."""
    seed: int = 0
    level_m: float = 0.0
    tile_m: float = _ENDLESS_M

    @classmethod
    def under(cls, robot: Robot, slope_deg: float, rough_m: float, seed: int = 0) -> "Terrain":
        """A terrain whose tiles suit the robot's size. A sole never reaches over more than two in a row."""
        if not (slope_deg or rough_m):
            return cls()
        tile_m = max(_TILE * robot.leg_length, 1.1 * math.hypot(*robot.soles[0].size[:2]))
        level_m = max(_LEVEL * robot.leg_length, tile_m)
        return cls(slope_deg, rough_m, seed, round(level_m, 3), round(tile_m, 3) if rough_m else _ENDLESS_M)

    @property
    def is_level(self) -> bool:
        return not (self.slope_deg or self.rough_m)

    @property
    def raised(self) -> Floats:
        """The height (m) by which each tile is raised, by its row and its column. The pattern repeats."""
        return self.rough_m * _pattern(self.seed)

    def tile_at(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Points (m) counted in tiles: the row ahead, from 0, and the column to the left, with fractions."""
        return (x - self.level_m) / self.tile_m, y / self.tile_m + 0.5

    def height(self, x: Floats, y: Floats) -> Floats:
        """The ground's height under points whose `x` and `y` have any one shape, all in m."""
        if self.is_level:
            return np.zeros(np.shape(x))
        row, column = (
            np.floor(np.nan_to_num(one) % _PATTERN).astype(int) % _PATTERN for one in self.tile_at(x, y)
        )
        risen = math.tan(math.radians(self.slope_deg)) * (x - self.level_m) + self.raised[row, column]
        return np.where(x < self.level_m, 0, risen)

    def patches(self, lower: Floats, upper: Floats) -> Floats:
        """The flat pieces of the ground between two corners (2,), in m, to draw. Shape (pieces, 4, 3).

        Each one's corners go counterclockwise from above. The start is the first. A level floor has none.
        """
        if self.is_level:
            return np.empty((0, 4, 3))
        upper = np.maximum(upper, (self.level_m, upper[1]))
        start = max(lower[0], self.level_m)
        (row, column), (last_row, last_column) = self.tile_at(np.array(start), lower[1]), self.tile_at(*upper)
        rows = np.arange(math.floor(row), math.floor(last_row) + 2)
        columns = np.arange(math.floor(column), math.floor(last_column) + 2)
        xs = (self.level_m + self.tile_m * rows).clip(start, upper[0])
        ys = (self.tile_m * (columns - 0.5)).clip(lower[1], upper[1])
        boxes = [(min(lower[0], start), start, lower[1], upper[1])]
        boxes += [(*along, *across) for along in pairwise(xs) for across in pairwise(ys)]
        corners = np.array(boxes)[:, [[0, 2], [1, 2], [1, 3], [0, 3]]]
        inside = corners + 1e-6 * np.sign(corners.mean(axis=1, keepdims=True) - corners)
        return np.dstack([corners, self.height(inside[..., 0], inside[..., 1])])


@lru_cache(maxsize=512)
def _pattern(seed: int) -> Floats:
    return np.random.default_rng(seed).random((_PATTERN, _PATTERN))


PUSH_S = 0.1
PUSH_LENGTHS = (1, 2, 3)
"""The times `PUSH_S` that pushes last for a correction, which would else fit itself to the shortest."""


@dataclass(frozen=True)
class Push:
    """A level force (N, world frame) on the torso's centre of mass, for `PUSH_S` from `time_s`."""

    time_s: float
    forward: float
    left: float


@dataclass(frozen=True)
class World:
    """A floor, a robot and its disturbances. A simulator varies what it can, and its docstring says what."""

    step_s: float = 0.01
    """The physics step. It divides the control period."""
    friction: float = 1.0
    bounce: float = 0.0
    servo_gain: float = WebotsMotor.GAIN
    """A motor asks for this (1/s) times its error as a speed, up to its top speed and its torque."""
    hardness: float = 0.97
    """The impedance of the soles' contacts in MuJoCo, up to 1. This value comes closest to ODE's floor."""
    torso_mass_scale: float = 1.0
    """A factor on the mass, but not the inertia, of the torso's rigid body, which includes the head."""
    torso_shift: Vector = (0.0, 0.0, 0.0)
    """How far the torso's centre of mass is moved, in m."""
    pushes: tuple[Push, ...] = ()
    sensor_delay_s: float = 0.02
    """A reading is at least this old when the controller gets it."""
    noise_seed: int | None = None
    """The seed of the sensors' noise. With None, they have no noise."""
    terrain: Terrain = field(default_factory=Terrain)
    zero_error: float = 0.0
    """The most (rad) by which the roll, the pitch and each joint's zero are off. `noise_seed` draws them."""
    whole: bool = False
    """Whether the robot is its maker's whole model, and not our reduced one. Only MuJoCo has that."""

    def pushed_by(self, share: float) -> Self:
        """This world with that `share` of each push's force."""
        pushes = (Push(push.time_s, share * push.forward, share * push.left) for push in self.pushes)
        return replace(self, pushes=tuple(pushes))

    def drawn_out(self, times: int) -> Self:
        """This world with gentler pushes that last so many `times` as long, and are about as hard to take."""
        pushes = self.pushed_by(times**-0.75).pushes
        parts = (replace(push, time_s=push.time_s + k * PUSH_S) for push in pushes for k in range(times))
        return replace(self, pushes=tuple(parts))


def push_forces(pushes: Sequence[Push], period_s: float, first: int, count: int) -> Floats:
    """The force on the torso in `count` control periods from the sample `first`. Shape (count, 2), in N.

    A push takes whole periods, and has the same impulse however long those are.
    """
    forces, steps = np.zeros((count, 2)), steps_in(PUSH_S, period_s)
    scale = PUSH_S / (steps * period_s)
    for push in pushes:
        begin = steps_in(push.time_s, period_s) - first
        forces[max(begin, 0) : max(begin + steps, 0)] += scale * push.forward, scale * push.left
    return forces
