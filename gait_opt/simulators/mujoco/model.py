"""A robot on a floor, as a MuJoCo model that holds nothing but what the physics needs."""

from collections.abc import Sequence
from functools import cache
from itertools import product

import mujoco
import numpy as np
from mujoco.batch import Batch

from gait_opt.robots.robot import SIDES, Mass, Robot
from gait_opt.simulators.mujoco.actuators import ACTUATORS
from gait_opt.simulators.world import Terrain

TORSO = 1  # its body's number


_UNUSED = ("ACTUATION", "EQUALITY", "ISLAND", "LIMIT", "MIDPHASE", "SENSOR", "SPRING")


@cache
def build_model(robot: Robot, step_s: float, level: bool = True) -> mujoco.MjModel:
    """The robot's model, in which only the soles touch the ground: a `level` floor, or else blocks.

    `qpos` begins with the torso's pose, then the joints.
    """
    spec = mujoco.MjSpec()
    spec.memory = 2**18 if level else 2**21
    spec.option.timestep = step_s
    spec.option.jacobian = mujoco.mjtJacobian.mjJAC_DENSE
    spec.option.disableflags = sum(int(getattr(mujoco.mjtDisableBit, f"mjDSBL_{name}")) for name in _UNUSED)
    _add_contacts(spec, robot, add_skeleton(spec, robot), level)
    ACTUATORS[robot.actuator_model].add_to(spec, robot)
    return spec.compile()


def add_skeleton(spec: mujoco.MjSpec, robot: Robot) -> dict[str | None, mujoco.MjsBody]:
    """Add the robot's bodies, joints and masses. Returns the bodies by link; None is the torso."""
    torso = spec.worldbody.add_body(pos=(0, 0, robot.standing_height))
    torso.add_freejoint()
    _weigh(torso, robot.torso)
    bodies: dict[str | None, mujoco.MjsBody] = {None: torso}
    for index, link in enumerate(robot.links):
        body = bodies[link.name] = bodies[link.parent].add_body(pos=link.anchor)
        body.add_joint(name=f"joint {index}", axis=link.axis)
        _weigh(body, link.mass)
    return bodies


def _weigh(body: mujoco.MjsBody, mass: Mass) -> None:
    body.explicitinertial, body.mass, body.ipos, body.fullinertia = True, mass.kg, mass.centre, mass.inertia


def _add_contacts(
    spec: mujoco.MjSpec, robot: Robot, bodies: dict[str | None, mujoco.MjsBody], level: bool
) -> None:
    paired_only = {"contype": 0, "conaffinity": 0}
    if level:
        spec.worldbody.add_geom(name="floor", type=mujoco.mjtGeom.mjGEOM_PLANE, size=(0, 0, 1), **paired_only)
    beneath = [["floor"]] * 2 if level else add_blocks(spec)
    for side, sole, grounds in zip(SIDES, robot.soles, beneath, strict=True):
        box = {"type": mujoco.mjtGeom.mjGEOM_BOX, "size": np.divide(sole.size, 2), "pos": sole.centre}
        balls = {
            f"{side} corner {number}": {
                "size": (sole.size[2] / 2, 0, 0),
                "pos": np.add(sole.centre, (*at, 0)),
            }
            for number, at in enumerate(sole.corners)
        }
        for name, shape in ({side: box} | balls).items():
            bodies[sole.link].add_geom(name=name, **shape, **paired_only)
        for ground, name in product(grounds, balls or [side]):
            pair = spec.add_pair(geomname1=ground, geomname2=name)
            if contact := robot.contact:  # Each world sets the sliding friction and the impedance.
                pair.solref = contact.time_s, contact.damping_ratio
                pair.condim = 6 if contact.rolling_m else 4 if contact.twisting_m else 3
                pair.friction[2:] = contact.twisting_m, contact.rolling_m, contact.rolling_m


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
    """Each robot's slope and tiles, as blocks, since small shapes sink through a height field.

    Each sole has four blocks of its own, which are moved to the tiles nearest to it. So the ground has no
    end, and costs no more than those few blocks.
    """

    def __init__(self, batch: Batch, soles: Sequence[int], terrains: Sequence[Terrain]) -> None:
        """`soles` are the numbers of the soles' geoms, and `terrains` has one for each robot in the batch."""
        self._places, self._turns = batch.expand("geom_pos")[:, :8], batch.expand("geom_quat")[:, :8]
        self._sizes, self._reaches = batch.expand("geom_size")[:, :8], batch.expand("geom_rbound")[:, :8]
        self._geoms, self._soles = batch.bind("geom_xpos"), np.repeat(soles, 4)
        self._slope = np.radians([[one.slope_deg] for one in terrains])
        self._level_m = np.array([[one.level_m] for one in terrains])
        self._tile_m = np.array([[one.tile_m] for one in terrains])
        self._raised = np.stack([one.raised for one in terrains])
        self._robots = np.arange(len(terrains))[:, None]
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
