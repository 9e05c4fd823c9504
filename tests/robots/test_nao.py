import mujoco
import numpy as np
import pytest
import yaml

from gait_opt.config.loading import load_config
from gait_opt.robots.kinematics import sole_corners, welded
from gait_opt.robots.nao import NAO, WEBOTS_NAO
from gait_opt.robots.robot import ROLES
from gait_opt.simulators.mujoco.model import build_model
from gait_opt.simulators.recording import start_pose
from tests.episodes import BODY

LINKS = {link.name: link for link in NAO.links}


def test_links_agree_with_the_published_figures(shared):
    published = yaml.safe_load((shared / "data" / "nao_v5.yaml").read_text())
    assert {joint["name"] for joint in published["joints"]} == set(LINKS)
    for joint in published["joints"]:
        link = LINKS[joint["name"]]
        ours = [
            *link.anchor,
            *link.axis,
            link.mass.kg,
            *link.mass.centre,
            link.motor.speed,
            link.motor.torque,
        ]
        theirs = [
            *joint["anchor"],
            *joint["axis"],
            joint["mass"],
            *joint["com"],
            joint["speed"],
            joint["webots_torque"],
        ]
        assert ours == pytest.approx(theirs, abs=1e-5)
        assert joint["range"][0] <= link.motor.lower <= joint["range"][0] + 0.01
        assert joint["range"][1] >= link.motor.upper >= joint["range"][1] - 0.01


def test_welding_keeps_the_mass_of_a_nao():
    assert BODY.kg == pytest.approx(5.305, abs=1e-3)


@pytest.mark.parametrize("robot", [BODY, NAO], ids=["welded", "with slanted hips"])
def test_sole_corners_agree_with_mujoco(robot):
    rng, model = np.random.default_rng(1), build_model(robot, 0.01)
    data = mujoco.MjData(model)
    data.qpos = rng.normal(size=model.nq)
    data.qpos[3:7] /= np.linalg.norm(data.qpos[3:7])
    mujoco.mj_kinematics(model, data)
    signs = np.array([(1, 1, -1), (1, -1, -1), (-1, -1, -1), (-1, 1, -1)])
    for corners, foot in zip(
        sole_corners(robot, data.qpos[:7], data.qpos[7 : 7 + len(robot.links)]),
        ("left", "right"),
        strict=True,
    ):
        sole = data.geom(foot)
        np.testing.assert_allclose(
            corners, sole.xpos + signs * model.geom(foot).size @ sole.xmat.reshape(3, 3).T
        )


def test_a_welded_ankle_carries_its_sole_to_the_same_place():
    whole, stiff = (welded(NAO, roles) for roles in (ROLES, ("hip_pitch",)))
    corners = [sole_corners(one, start_pose(one), np.zeros(len(one.links))) for one in (whole, stiff)]
    np.testing.assert_allclose(*corners, atol=1e-12)
    assert ("LAnkleRoll", 0) in stiff.held and stiff.soles[0].link == "LHipPitch"


def test_webots_nao_has_each_link_s_inertia_about_its_origin():
    for ours, theirs in zip(NAO.links, WEBOTS_NAO.links, strict=True):
        centre = np.array(ours.mass.centre)
        moved = ours.mass.kg * (centre @ centre * np.eye(3) - np.outer(centre, centre))
        added = np.subtract(theirs.mass.inertia, ours.mass.inertia)
        np.testing.assert_allclose(added, moved[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]], atol=1e-12)
    assert 1.6 < WEBOTS_NAO.torso.inertia[0] / NAO.torso.inertia[0] < 1.7


def test_the_configs_for_webots_search_its_nao_and_those_for_hardware_the_real_one():
    names = ("paper", "default", "steer", "hardware", "steer-hardware")
    assert [load_config(name).robot for name in names] == ["nao-webots"] * 3 + ["nao"] * 2
