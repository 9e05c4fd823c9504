"""A slope and tiles in MuJoCo, as blocks. Small shapes sink through a height field.

Each sole has four blocks of its own, which are moved to the tiles nearest to it. So the ground has no end,
and costs no more than those few blocks.
"""

from collections.abc import Sequence

import mujoco
import numpy as np
from mujoco.batch import Batch

from gait_opt.robots.robot import SIDES
from gait_opt.simulators.world import Terrain

_HALF_DEPTH_M = 0.25
_ROWS, _COLUMNS = np.array([0, 0, 1, 1] * 2), np.array([0, 1, 0, 1] * 2)  # for each block, from the first


def add_blocks(spec: mujoco.MjSpec) -> list[list[str]]:
    """Add the blocks, which become the model's first geoms. Returns their names, for each sole."""
    names = [[f"block {number} of the {side} sole" for number in range(4)] for side in SIDES]
    for name in (name for side in names for name in side):
        # MuJoCo would never move a geom that began in its body's own frame.
        askew = {"pos": (1, 1, -1), "quat": (1, 0, 0.1, 0), "size": (1, 1, 1)}
        spec.worldbody.add_geom(name=name, type=mujoco.mjtGeom.mjGEOM_BOX, contype=0, conaffinity=0, **askew)
    return names


class Blocks:
    """The blocks of a batch, in which each robot has one of `terrains`."""

    def __init__(self, batch: Batch, soles: Sequence[int], terrains: Sequence[Terrain]) -> None:
        """`soles` are the numbers of their geoms."""
        self._places, self._turns = batch.expand("geom_pos")[:, :8], batch.expand("geom_quat")[:, :8]
        self._sizes, self._reaches = batch.expand("geom_size")[:, :8], batch.expand("geom_rbound")[:, :8]
        self._geoms, self._soles = batch.bind("geom_xpos"), np.repeat(soles, 4)
        self._slope = np.radians([[one.slope_deg] for one in terrains])
        self._level_m, self._tile_m = np.array([[(one.level_m, one.tile_m)] for one in terrains]).transpose(
            2, 0, 1
        )
        self._raised, self._robots = (
            np.stack([one.raised for one in terrains]),
            np.arange(len(terrains))[:, None],
        )
        self._tiles = np.empty(0)

    def follow(self) -> None:
        """Put the blocks under the soles, where the last physics step had them."""
        soles, tile_m = np.nan_to_num(self._geoms[:, self._soles, :2]), self._tile_m
        row = np.floor((soles[..., 0] - self._level_m) / tile_m - 0.5) + _ROWS
        column = np.floor(soles[..., 1] / tile_m) + _COLUMNS
        if np.array_equal(tiles := np.stack([row, column]), self._tiles):
            return
        self._tiles, ahead = tiles, row >= 0
        slope, (rows, columns) = self._slope * ahead, (tiles % self._raised.shape[1]).astype(int)
        along = (row + 0.5) * tile_m
        top = np.tan(slope) * along + ahead * self._raised[self._robots, rows, columns]
        self._places[..., 0] = self._level_m + along + _HALF_DEPTH_M * np.sin(slope)
        self._places[..., 1] = column * tile_m
        self._places[..., 2] = top - _HALF_DEPTH_M * np.cos(slope)
        self._turns[..., 0], self._turns[..., 2] = np.cos(slope / 2), -np.sin(slope / 2)
        self._sizes[..., 0], self._sizes[..., 1] = tile_m / 2 / np.cos(slope), tile_m / 2
        self._sizes[..., 2] = _HALF_DEPTH_M
        self._reaches[:] = np.linalg.norm(self._sizes, axis=-1)
