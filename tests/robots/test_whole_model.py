"""The maker's whole model: it walks as in plain MuJoCo, has the last word, and is safe to store."""

import base64
import json
import re
import runpy
import zlib
from dataclasses import replace

import mujoco
import numpy as np
import pytest
import yaml

import gait_opt
from gait_opt.api.robot import inspect_robot
from gait_opt.api.starting import start_walk
from gait_opt.config.loading import load_config
from gait_opt.config.robot_file import parse_robot_file
from gait_opt.errors import GaitOptError, GaitOptWarning, InputError
from gait_opt.evaluation.examination import play_gait
from gait_opt.gaits.controller import Script
from gait_opt.robots.reading.whole import set_at_zero_pose, unpacked
from gait_opt.search.run_folder import RunFolder
from gait_opt.simulators.mujoco.physics import MujocoSimulator, play
from gait_opt.simulators.mujoco.whole import WholePhysics
from gait_opt.simulators.world import Push, Terrain, World
from gait_opt.viewer.posing import PosedModel
from tests.robots.bipeds import Biped
from tests.robots.humanoids import Humanoid
from tests.robots.plain_mujoco import drive

pytestmark = pytest.mark.filterwarnings("ignore:.*have no gains")
CHEST = Humanoid(from_chest=True).mjcf()
# Its chest topples until it rests on its pelvis.
FLOPPY = re.sub(
    r'(joint="waist_(pitch|roll)" ctrlrange=)"[^"]*"', r'\1"-1 1"', CHEST.replace("-0.5 0.5", "-2 2")
)
BRIEFLY = {"problem.walk_s": 3, "robustness.worlds": 1}
CUBE = "".join(f"v {x} {y} {z}\n" for x in (0, 0.1) for y in (0, 0.1) for z in (0, 0.1))
CUBE += "f 1 2 4 3\nf 5 7 8 6\nf 1 5 6 2\nf 3 4 8 7\nf 1 3 7 5\nf 2 6 8 4\n"


@pytest.fixture
def saved(tmp_path):
    """Saves a model, and a YAML with any keys that are given. Returns the file for --robot."""

    def save(text, **keys):
        (tmp_path / "model.xml").write_text(text)
        (tmp_path / "robot.yaml").write_text(json.dumps({"model": "model.xml", **keys}))
        return tmp_path / ("robot.yaml" if keys else "model.xml")

    return save


def walk_on(path, simulator=None):
    """The plain episode of the start values at full speed, with no calibration."""
    gait = gait_opt.load_gait("humanoid", robot=path).changed(BRIEFLY, simulator)
    return play_gait(MujocoSimulator(1), gait)


def test_an_export_goes_as_far_in_plain_mujoco_as_we_say(saved, tmp_path):
    gait = gait_opt.load_gait("humanoid", robot=saved(CHEST))
    gait = gait_opt.Gait(gait.prepared(settings=BRIEFLY))
    gait.export(tmp_path / "walker.py")  # Only for a NAO does that ending mean NAOqi.
    walker = runpy.run_path(str(tmp_path / "walker.py"))["Walker"]()
    assert (
        walker.imu_link == "waist_yaw_link" and "on the maker's model" in (tmp_path / "walker.py").read_text()
    )
    _, (stood, walked) = drive(CHEST, walker, [(1, (0, 0, 0)), (3, (9, 0, 0))])
    ours = play_gait(MujocoSimulator(1), gait.content).displacement()[0, 0]
    assert ours == pytest.approx(walked.qpos[-1, 0] - stood.qpos[-1, 0], rel=0.04) and ours > 2


def test_a_waist_too_weak_to_hold_falls_only_on_the_model(saved):
    weak = saved(FLOPPY.replace('mass="6.5"', 'mass="6.5" contype="0" conaffinity="0"'))
    assert not walk_on(weak, "mujoco").fell[0] and walk_on(weak).fell[0]


@pytest.mark.filterwarnings("ignore::gait_opt.errors.GaitOptWarning")
def test_what_falls_only_on_the_model_is_no_winner_and_is_not_exported(saved, tmp_path):
    weak = saved(
        CHEST.replace('<joint name="left_knee"', '<joint stiffness="900" springref="2" name="left_knee"')
    )
    with pytest.raises(GaitOptError, match="nothing was exported"):
        gait_opt.load_gait("humanoid", robot=weak).export(tmp_path / "walker", settings=BRIEFLY)
    options = {"population": 4, "generations": 1, "workers": 1, "out": tmp_path / "run"}
    with pytest.raises(GaitOptError, match="on the maker's model it falls"):
        gait_opt.optimize(
            "humanoid", robot=weak, settings=BRIEFLY | {"search.selection_trials": 0}, **options
        )


def test_a_winner_is_measured_on_the_model_which_its_digest_covers(saved, tmp_path):
    settings = {"problem.walk_s": 1, "search.selection_trials": 0, "robustness.push_n": 0}
    options = {"population": 4, "generations": 1, "workers": 1, "settings": settings}
    model = saved(Biped().urdf())
    gait_opt.optimize("steer", robot=model, out=tmp_path / "run", **options)
    model.unlink()
    gait = gait_opt.load_gait(tmp_path / "run").content
    assert gait.config.simulator == "model" and RunFolder(tmp_path / "run").config().simulator == "mujoco"
    assert gait.figures.distance_m == play_gait(MujocoSimulator(1), gait).displacement()[0, 0]
    robot = gait.config.robot
    finer = replace(robot, model=replace(robot.model, step_s=0.001))
    assert gait.model_copy(update={"config": gait.config.model_copy(update={"robot": finer})}).figures is None


def test_a_robot_without_a_model_says_so():
    with pytest.raises(InputError, match=r"no maker's model.*--robot FILE"):
        gait_opt.load_gait("default").evaluate(simulator="model")
    assert gait_opt.load_gait("humanoid").changed({"robot": "nao"}).config.simulator == "mujoco"


def test_it_says_when_the_robot_hits_itself(saved):
    assert walk_on(saved(CHEST)).hits[0] == ""
    assert walk_on(saved(FLOPPY)).hits[0] == "'chest' against 'waist_yaw_link'"


def test_arms_that_hang_down_to_the_hips_are_held_outwards(saved):
    text = Humanoid().mjcf()
    for side, sign in (("left", 1), ("right", -1)):
        roll = f'<joint name="{side}_roll" axis="{sign} 0 0" range="-1 1"/>'
        text = re.sub(f'(<joint name="{side}_shoulder_pitch".*)', rf"\1{roll}", text)
        text = text.replace("</actuator>", f'<motor joint="{side}_roll" ctrlrange="-40 40"/></actuator>')
    robot = parse_robot_file(saved(text)).robot
    data = set_at_zero_pose(unpacked(robot.model).compile(), robot)[0]
    for side, sign in (("left", 1), ("right", -1)):
        _, left, up = data.body(f"{side}_elbow_link").xipos - data.joint(f"{side}_roll").xanchor
        assert np.arctan2(sign * left, -up) == pytest.approx(0.25, abs=0.01)
    held = dict(parse_robot_file(saved(text, hold={"left_roll": 0})).robot.held)
    assert held["left_roll"] == 0 < held["right_roll"]


def test_hold_keyframe_and_payload_are_in_both_robots(saved):
    key = " ".join(["0 0 1 1 0 0 0", *["-0.1"] * 19])
    keyed = CHEST.replace("</mujoco>", f'<keyframe><key qpos="{key}"/></keyframe></mujoco>')
    path = saved(keyed, hold={"left_elbow": -1.5, "waist_pitch": 0.3}, payload={"left_elbow_link": 2})
    robot = parse_robot_file(path).robot
    held = {
        "left_elbow": -1.5,
        "right_elbow": -0.1,
        "waist_pitch": 0.3,
        "waist_roll": -0.1,
        "waist_yaw": -0.1,
    }
    assert dict(robot.held) == held and robot.kg == pytest.approx(53)

    # The file's own model, with the payload and in that pose, seen from its pelvis.
    model = mujoco.MjModel.from_xml_string(CHEST)
    model.body("left_elbow_link").mass += 2
    data = mujoco.MjData(model)
    for name, angle in held.items() | {(link.name, link.offset) for link in robot.links}:
        data.joint(name).qpos = angle
    mujoco.mj_kinematics(model, data)
    pelvis, centre = data.body("waist_yaw_link"), model.body_mass @ data.xipos / model.body_mass.sum()
    expected = (centre - pelvis.xpos) @ pelvis.xmat.reshape(3, 3) + (0, 0, robot.leg_length)
    assert robot.centre_of_mass + np.array([0, 0, robot.standing_height]) == pytest.approx(expected, abs=1e-4)
    whole = unpacked(robot.model).compile()
    posed = set_at_zero_pose(whole, robot)[0]
    assert whole.body_mass @ posed.xipos / robot.kg == pytest.approx(expected, abs=1e-4)

    inspect_robot(path, str(path.with_name("again.yaml")))
    assert parse_robot_file(path.with_name("again.yaml")).robot == robot


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"hold": {"Left_Elbow": -1}}, "'Left_Elbow', which is no hinge of the model; choose from 'waist_"),
        ({"hold": {"left_knee": 1}}, "which is a joint that a gait moves"),
        ({"hold": {"left_elbow": 1}}, "outside its range, -2.2 to 0.1"),
        ({"payload": {"hand": 1}}, "'hand', which is no link"),
        ({"payload": {"chest": -1}}, "payload.chest"),
        ({"imu_link": "left_knee_link"}, "which a gait moves"),
    ],
)
def test_a_wrong_name_or_figure_is_refused(saved, keys, cause):
    with pytest.raises(InputError, match=rf"robot.yaml line 1: .*{re.escape(cause)}"):
        parse_robot_file(saved(CHEST, **keys))


def test_a_held_waist_gives_way_by_under_two_degrees_and_the_yaml_s_motors_rule(saved):
    path = saved(CHEST, imu_link="chest", motors={"kp": 900, "kv": 20, "speed_rad_s": 0.5})
    robot = parse_robot_file(path).robot
    physics, targets = WholePhysics(robot, [World(whole=True)]), np.zeros((1, len(robot.links)))
    arm = robot.joints.index("left_shoulder_pitch")
    targets[0, arm] = -2
    physics.advance(np.zeros(1, int), targets, np.array([[100.0, 0]]), 20)
    assert physics.angles()[0, arm] == pytest.approx(-0.5 * 0.2, rel=0.15)
    pelvis_pitch = 2 * np.arcsin(physics.poses()[0, 5])
    assert 1e-4 < abs(physics.inertial()[0][0, 1] - pelvis_pitch) < np.radians(2)


def test_it_climbs_a_slope_and_no_episode_depends_on_its_batch(saved):
    gait = gait_opt.load_gait("humanoid", robot=saved(CHEST)).changed(BRIEFLY)
    plain, robot = gait.setup.plain_world, gait.setup.robot
    worlds = [
        replace(plain, terrain=Terrain.under(robot, 4, 0)),
        replace(plain, pushes=(Push(2, 0, 90),)),
        plain,
    ]
    one = gait.controller()
    three = replace(one[np.zeros(3, int)], commands=0.5 * one.commands.repeat(3, axis=0))
    played = play(three, worlds, ())
    (x, _, z), level_z = played.poses[0, -1, :3], played.poses[2, -1, 2]
    assert z - level_z == pytest.approx(np.tan(np.radians(4)) * (x - worlds[0].terrain.level_m), abs=0.015)
    assert x > 1.2 and not played.fell.any()
    np.testing.assert_array_equal(play(three[1:2], worlds[1:2], ()).poses[0], played.poses[1])


def test_a_foot_with_a_pointed_heel_tips_as_the_model_s_does(saved):
    corners = ("0.085 0.04", "0.085 -0.04", "-0.055 0")
    balls = "".join(f'<geom pos="{at} -0.035" size="0.005" conaffinity="0"/>' for at in corners)
    text = re.sub('<geom pos="0.015 [^>]*>', balls, Biped().mjcf())
    config = load_config("humanoid", [f"robot={saved(text)}"])
    robot = config.model_validate(config.model_dump(mode="json")).robot  # as it is stored
    boxed = replace(robot, soles=tuple(replace(sole, corners=()) for sole in robot.soles))

    def falls(robot, whole):
        """How many pushes fell it, which all come from its left and a little ahead."""
        worlds = [World(whole=whole, pushes=(Push(0.5, -n / 3, -n),)) for n in np.linspace(8, 24, 16)]
        return play(Script(robot, 0.01, np.zeros((16, 250, 14))), worlds, ()).fell.sum()

    on_the_model = falls(robot, True)
    assert abs(falls(robot, False) - on_the_model) <= 1 and falls(boxed, False) < on_the_model - 3
    assert replace(boxed, imu_link=None, model=None).is_same(robot)  # as format 3 stored it


def test_a_sole_that_the_yaml_gives_takes_the_place_of_the_model_s(saved):
    def stands(**keys):
        robot = parse_robot_file(saved(Biped().mjcf(), name="biped", **keys)).robot
        return not play(Script(robot, 0.01, np.zeros((1, 150, 14))), [World(whole=True)], ()).fell[0]

    assert stands() and not stands(sole={"length_m": 0.04, "ahead_m": 0.08})


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda xml: xml.replace("<worldbody>", '<include file="a.xml"/><worldbody>'), "names no file"),
        (lambda xml: xml.replace("<worldbody>", '<asset><mesh file="a.stl"/></asset><worldbody>'), "no file"),
        (lambda xml: '<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "entity"),
        (lambda xml: xml.replace("<worldbody>", '<worldbody><replicate count="99999"/>'), "is not read"),
        (lambda xml: xml + " " * 6_000_000, "past the limit of 5,000,000 bytes"),
        (lambda xml: xml.replace("gait-opt imu", "other"), "does not fit its robot"),
    ],
)
def test_a_stored_model_has_the_limits_of_one_that_is_read(tmp_path, edit, cause):
    gait_opt.load_gait("humanoid").save(path := tmp_path / "gait.yaml")
    data = yaml.safe_load(path.read_text())
    model = data["config"]["robot"]["model"]
    xml = edit(zlib.decompress(base64.b64decode(model["mjcf"])).decode())
    model["mjcf"] = base64.b64encode(zlib.compress(xml.encode())).decode()
    path.write_text(json.dumps(data))
    with pytest.raises(InputError, match=cause):
        gait_opt.load_gait(path).evaluate(workers=1)


def test_a_stored_model_loads_no_plugin_and_names_no_meshes(tmp_path):
    gait = gait_opt.load_gait("humanoid")
    model = gait.content.config.robot.model
    plugin = '<extension><plugin plugin="mujoco.pid"/></extension><worldbody>'
    xml = zlib.decompress(base64.b64decode(model.mjcf)).decode().replace("<worldbody>", plugin)
    packed = base64.b64encode(zlib.compress(xml.encode())).decode()
    assert "plugin" not in unpacked(replace(model, mjcf=packed)).to_xml()
    gait.save(path := tmp_path / "gait.yaml")
    path.write_text(path.read_text().replace("      mjcf:", "      meshes: {path: other.xml}\n      mjcf:"))
    with pytest.raises(InputError, match=r"damaged \(model.meshes"):
        gait_opt.load_gait(path)


@pytest.mark.parametrize("format", ["urdf", "mjcf"])
def test_a_run_is_drawn_with_its_meshes_once_the_model_is_gone(saved, tmp_path, format):
    (tmp_path / "cube.obj").write_text(CUBE)
    if format == "mjcf":
        assets = '<asset><mesh file="cube.obj"/><material name="red" rgba="1 0 0 1"/></asset><worldbody>'
        drawn = '<geom type="mesh" mesh="cube" material="red" pos="0 0 0.5" mass="0"/>'
        text = CHEST.replace("<worldbody>", assets).replace("<freejoint />", "<freejoint />" + drawn)
    else:
        drawn = '<visual><origin xyz="0 0 0.5"/><geometry><mesh filename="cube.obj"/></geometry>'
        drawn += '<material name="red"><color rgba="1 0 0 1"/></material></visual><inertial>'
        text = Biped().urdf().replace("<inertial>", drawn, 1)
    config = load_config("humanoid", {"robot": saved(text)})

    def red_places(robot):
        posed = PosedModel(robot, [], np.empty((0, 4, 3)))
        mujoco.mj_forward(posed.model, posed.data)
        red = (posed.model.geom_rgba == (1, 0, 0, 1)).all(axis=1)
        return posed.data.geom_xpos[red].round(3).tolist()

    [place] = red_places(config.robot)
    assert place[:2] == [0.05, 0.05] and (format == "urdf" or place[2] == 0.96 + 0.55)
    folder = RunFolder.create(tmp_path / "run", config)
    (tmp_path / "cube.obj").unlink(), (tmp_path / "model.xml").unlink()
    assert red_places(folder.config().robot) == [place]
    (tmp_path / "run" / "meshes.npz").write_bytes(b"PK no archive")
    with pytest.warns(GaitOptWarning, match="drawn without its meshes"):
        assert red_places(folder.config().robot) == []


@pytest.mark.parametrize("slant", [0.7854, 1.05])
def test_a_hip_s_pitch_axis_may_have_any_slant(saved, slant):
    text = Humanoid(hip=("pitch", "roll", "yaw")).mjcf()
    for side, up in (("left", 1), ("right", -1)):
        axis = f'"{side}_hip_pitch" axis="0 {np.cos(slant)} {up * np.sin(slant)}"'
        text = text.replace(f'"{side}_hip_pitch" axis="0 1 0"', axis)
    assert all(link.name == link.role for link in parse_robot_file(saved(text)).robot.links)


def test_hips_at_45_degrees_have_the_same_roles_in_both_legs(saved):
    roles = parse_robot_file(saved(Humanoid(slant_rad=np.pi / 4).mjcf())).robot.roles
    assert all(link.name == role for role, link in roles.items())


def test_a_base_of_slides_and_a_ball_floats_and_a_retired_flag_is_passed_over(saved):
    base = "".join(f'<joint type="slide" axis="{axis}"/>' for axis in ("1 0 0", "0 1 0", "0 0 1"))
    text = CHEST.replace("<freejoint />", base + '<joint type="ball"/>')
    text = text.replace("<worldbody>", '<option><flag sensornoise="enable"/></option><worldbody>')
    assert parse_robot_file(saved(text)).robot == parse_robot_file(saved(CHEST)).robot


def test_a_joint_that_follows_another_is_held_only_if_it_has_a_motor_of_its_own(saved):
    def motors(text):
        return {motor.joint for motor in parse_robot_file(saved(text)).robot.held_motors}

    tied = '<equality><joint joint1="right_elbow" joint2="left_elbow"/></equality></mujoco>'
    assert "right_elbow" in motors(CHEST.replace("</mujoco>", tied))
    mimic = re.sub('(<joint name="right_elbow".*?>)', r'\1<mimic joint="left_elbow"/>', Biped().urdf())
    assert motors(mimic) == {"neck", "left_elbow"}


def test_a_git_lfs_pointer_is_named(saved, tmp_path):
    (tmp_path / "foot.stl").write_text(pointer := "version https://git-lfs.github.com/spec/v1\nsize 9\n")
    text = re.sub("<box [^>]*>", '<mesh filename="foot.stl"/>', Biped().urdf())
    assert "git lfs pull" in parse_robot_file(saved(text)).lacks[0]
    with pytest.raises(InputError, match="git lfs pull"):
        parse_robot_file(saved(pointer))


def test_staying_up_is_not_walking():
    outcomes = [start_walk(load_config(name, ["robot=nao"]))[0] for name in ("steer", "humanoid")]
    assert outcomes == ["walks", "stays up but hardly advances"]
