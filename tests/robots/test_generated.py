"""Whatever a model's size, names, axes and frames, the same robot is found in it."""

import mujoco
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gait_opt.config.robot_file import parse_robot_file
from gait_opt.robots.kinematics import sole_corners
from tests.robots.bipeds import Biped


@settings(max_examples=40)
@given(
    size=st.floats(0.5, 3),
    seed=st.integers(0, 2**32),
    arms=st.booleans(),
    without=st.sampled_from([None, "hip_yaw", "ankle_roll"]),
    kind=st.sampled_from([Biped.urdf, Biped.mjcf]),
)
def test_roles_signs_and_the_straight_pose_are_always_found(
    tmp_path_factory, size, seed, arms, without, kind
):
    biped, path = Biped(size, seed, arms=arms, without=without), tmp_path_factory.getbasetemp() / "biped"
    path.write_text(kind(biped))
    robot = parse_robot_file(path).robot
    found = {link.name: (link.role, link.sign, pytest.approx(link.offset, abs=2e-4)) for link in robot.links}
    assert found == {part.name: (part.role, part.sign, -part.sign * part.bend) for part in biped.driven}
    assert robot.kg == pytest.approx(biped.kg, rel=1e-5)
    assert robot.leg_length == pytest.approx(0.25 * size, abs=1e-4)
    assert robot.soles[0].size[:2] == pytest.approx((0.14 * size, 0.08 * size), abs=1e-4)


def test_in_any_pose_the_feet_are_where_mujoco_puts_those_of_the_model(tmp_path):
    biped, rng = Biped(1.7, seed=5), np.random.default_rng(0)
    (tmp_path / "biped.xml").write_text(biped.mjcf())
    robot, model = (
        parse_robot_file(tmp_path / "biped.xml").robot,
        mujoco.MjModel.from_xml_string(biped.mjcf()),
    )
    data, angles = mujoco.MjData(model), rng.uniform(-0.6, 0.6, len(robot.links))
    for name, angle in zip(robot.joints, robot.own_angles(angles), strict=True):
        data.joint(name).qpos = angle
    mujoco.mj_kinematics(model, data)
    middles = []
    for sole in robot.soles:
        box = data.geom(model.body(f"{sole.link}_link").geomadr[0])
        middles.append(box.xpos - 0.01 * 1.7 * box.xmat[2::3])
    ours = sole_corners(robot, np.array([[0.0, 0, 0, 1, 0, 0, 0]]), angles[None]).mean(axis=1)[..., 0]
    assert ours[0] - ours[1] == pytest.approx(biped.parts[0].frame.apply(middles[0] - middles[1]), abs=1e-4)
