"""Which shapes of a compiled model collide, and how each meets the floor."""

import mujoco
import numpy as np

from gait_opt.arrays import Booleans
from gait_opt.robots.robot import Contact


def solid_shapes(model: mujoco.MjModel, meshes: Booleans) -> Booleans:
    """Whether each geom collides. `meshes` (geoms,) tells those that the file gives as a mesh."""
    solid = (model.geom_contype | model.geom_conaffinity) > 0
    solid[model.pair_geom1] = solid[model.pair_geom2] = True
    # A scene's explicit pairs may be all that collides, so the robot's own file marks no shape.
    return np.asarray(solid if solid[model.geom_bodyid > 0].any() else ~meshes)


def contact_of(model: mujoco.MjModel, geom: int) -> Contact:
    """By an explicit pair, or else by MuJoCo's rule for mixing a geom's figures with the floor's."""
    floors = np.flatnonzero(model.geom_type == mujoco.mjtGeom.mjGEOM_PLANE).tolist()
    for pair, ends in enumerate(zip(model.pair_geom1.tolist(), model.pair_geom2.tolist(), strict=True)):
        if geom in ends and set(ends) & set(floors):
            friction = model.pair_friction[pair, [0, 2, 3]]
            return _contact(model.pair_solref[pair], model.pair_solimp[pair], friction, model.pair_dim[pair])
    geoms = np.array([geom, *floors[:1]])
    geoms = geoms[model.geom_priority[geoms] == model.geom_priority[geoms].max()]
    springs = model.geom_solref[geoms]
    spring = springs.mean(axis=0) if (springs > 0).all() else springs.min(axis=0)
    friction, dimensions = model.geom_friction[geoms].max(axis=0), model.geom_condim[geoms].max()
    return _contact(spring, model.geom_solimp[geoms].mean(axis=0), friction, dimensions)


def _contact(spring: np.ndarray, impedance: np.ndarray, friction: np.ndarray, dimensions: int) -> Contact:
    time_s, damping_ratio = spring.tolist()
    if time_s <= 0:  # These are minus a stiffness and minus a damping.
        time_s, damping_ratio = 2 / max(-damping_ratio, 1e-3), -damping_ratio / 2 / max(-time_s, 1e-6) ** 0.5
    sliding, twisting, rolling = (friction * (dimensions >= np.array([3, 4, 6]))).tolist()
    figures = (time_s, damping_ratio, float(impedance[1]), sliding, twisting, rolling)
    return Contact(*(float(f"{figure:.7g}") for figure in figures))
