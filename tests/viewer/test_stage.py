import mujoco
import numpy as np
import pytest

from gait_opt.robots.built_in import ROBOTS
from gait_opt.robots.kinematics import sole_corners
from gait_opt.simulators.recording import start_pose
from gait_opt.viewer.playback import height_of
from gait_opt.viewer.posing import PosedModel
from tests.episodes import BODY, JOINTS


def test_the_feet_are_shown_where_the_physics_has_them():
    rng = np.random.default_rng(1)
    poses, angles = rng.normal(size=(3, 7)), rng.uniform(-1, 1, (3, 12))
    poses[:, 3:] /= np.linalg.norm(poses[:, 3:], axis=1)[:, None]
    stage = PosedModel(BODY, [], np.empty((0, 4, 3)))
    stage.pose(poses[2], angles[2], np.zeros(3))
    for corners, sole in zip(sole_corners(BODY, poses, angles)[..., 2], BODY.soles, strict=True):
        foot = stage.data.body(stage.model.joint(f"joint {JOINTS.index(sole.link)}").bodyid[0])
        underside = foot.xpos + foot.xmat.reshape(3, 3) @ (np.array(sole.centre) - (0, 0, sole.size[2] / 2))
        np.testing.assert_allclose(underside, corners.mean(axis=0), atol=1e-9)


def test_the_robot_stands_on_the_floor_and_is_as_tall_as_a_nao():
    stage = PosedModel(BODY, [], np.empty((0, 4, 3)))
    stage.pose(start_pose(BODY), np.zeros(12), np.zeros(3))
    model, data, heights = stage.model, stage.data, []
    for geom in np.flatnonzero(model.geom_type == mujoco.mjtGeom.mjGEOM_MESH):
        mesh = model.mesh(model.geom_dataid[geom])
        vertices = model.mesh_vert[mesh.vertadr[0] :][: mesh.vertnum[0]]
        heights.extend(data.geom_xpos[geom, 2] + vertices @ data.geom_xmat[geom, 6:])
    assert min(heights) == pytest.approx(0, abs=0.001)
    assert max(heights) == pytest.approx(0.574, abs=0.005)
    assert height_of(BODY) == pytest.approx(max(heights), abs=1e-6)


def test_a_robot_that_is_driven_far_still_has_the_floor_under_it_with_its_lines_a_metre_apart():
    nao = ROBOTS["nao"]
    posed, far = PosedModel(nao, [], np.empty((0, 4, 3))), np.array([250.3, -170.6, 0.3])
    posed.pose(np.array([*far, 1, 0, 0, 0]), np.zeros(len(nao.links)), far)
    posed.fill(scene := mujoco.MjvScene(posed.model, 200))
    floor = scene.geoms[0]
    assert floor.type == mujoco.mjtGeom.mjGEOM_PLANE and not (floor.pos % 1).any()
    assert (np.abs(floor.pos - far)[:2] < floor.size[:2] / 2).all()
