"""A robot of one's own at the command line: from its file to a walk, and what is refused on the way."""

import json
import math
import re
import runpy
import shutil
from copy import deepcopy
from xml.etree.ElementTree import SubElement, fromstring, tostring

import mujoco
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

import gait_opt
from gait_opt.cli.main import app
from gait_opt.config.loading import load_config
from gait_opt.config.robot_file import parse_robot_file
from gait_opt.errors import InputError
from gait_opt.gaits.steerable import STEERABLE
from gait_opt.robots.reading import xml
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import RunFolder
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from tests.export.strict_parsers import read_csv
from tests.robots.bipeds import Biped
from tests.robots.fuzzing import assert_is_read_or_refused
from tests.robots.plain_mujoco import control_steps, on_a_floor

URDF, MJCF = Biped().urdf(), Biped().mjcf()
SCRAMBLED = Biped(seed=3, base=Biped().parts[0].frame)
BRIEFLY = [
    "search={population: 6, generations: 1, selection_trials: 0}",
    "problem.walk_s=2",
    "robustness.worlds=1",
]


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def refusal(*arguments):
    """The message with which the command ends with status 2."""
    with pytest.raises(InputError) as refused:
        run(*arguments)
    return str(refused.value)


def with_four_legs():
    root = fromstring(MJCF)
    torso = root.find("worldbody/body")
    for hip in [body for body in torso.findall("body") if "hip" in body.get("name")]:
        torso.append(hind := deepcopy(hip))
        hind.set("pos", hip.get("pos").replace("0", "-0.3", 1))
        for element in hind.iterfind(".//*[@name]"):
            element.set("name", "hind_" + element.get("name"))
        hind.set("name", "hind_" + hip.get("name"))
    return tostring(root, encoding="unicode")


def an_arm():
    root = fromstring("<mujoco><worldbody/></mujoco>")
    body = root[0]
    for number in range(6):
        body = SubElement(body, "body", pos="0 0 0.1")
        SubElement(body, "joint", name=f"axis_{number}")
        SubElement(body, "geom", size="0.03")
    return tostring(root, encoding="unicode")


def without(tag, text):
    return re.sub(rf"<{tag}>.*?</{tag}>", "", text, flags=re.S)


BAD = {
    "it has 4 legs": with_four_legs(),
    "as in an arm": an_arm(),
    "no mass; give each <link> an <inertial>": without("inertial", URDF),
    "'left_ankle_roll_link' has no collision shape": without("collision", URDF),
    "no torque limit; give its actuator a forcerange": re.sub(' forcerange="[^"]*"', "", MJCF),
    "line 7: not valid XML": URDF.replace("</inertial>", "</inertia>", 1),
    "--expand-xacro robot.urdf": URDF.replace("<link", '<xacro:property name="l" value="1"/><link', 1),
    "a URDF begins with <robot>": "<sdf><model/></sdf>",
    "entity 'big' is not read": '<!DOCTYPE robot [<!ENTITY big "0">]>' + URDF,
    "included twice, or in itself": '<mujoco><include file="robot.xml"/></mujoco>',
    "5,000,000 bytes": URDF + " " * xml.MAX_BYTES,
    "500 links": "<robot>" + "<link/>" * (xml.MAX_LINKS + 1) + "</robot>",
    "100 levels of nesting": "<mujoco>" + "<body>" * xml.MAX_DEPTH,
}


@pytest.mark.parametrize("cause", BAD)
def test_what_is_no_biped_is_refused_with_the_cause(tmp_path, cause):
    (path := tmp_path / "robot.xml").write_text(BAD[cause])
    for command in (["robot", path], ["optimize", "steer", "--robot", path, "--out", tmp_path / "run"]):
        assert cause in refusal(*command)
    assert not (tmp_path / "run").exists()


def test_too_many_includes_are_refused(tmp_path):
    for number in range(xml.MAX_INCLUDES + 1):
        (tmp_path / f"{number}.xml").write_text("<mujoco/>")
    includes = "".join(f'<include file="{path.name}"/>' for path in tmp_path.iterdir())
    (tmp_path / "robot.xml").write_text(f"<mujoco>{includes}</mujoco>")
    assert "limit of 50 includes" in refusal("robot", tmp_path / "robot.xml")


def test_the_yaml_marks_what_the_model_lacks_and_once_filled_in_gives_the_robot(tmp_path):
    (tmp_path / "whole.urdf").write_text(URDF)
    (model := tmp_path / "lacking.urdf").write_text(URDF.replace('effort="6"', 'effort="0"'))
    message = refusal("robot", model, "--out", path := tmp_path / "robot.yaml")
    assert 'effort="0"' in message and "FILL_IN" in message
    path.write_text(path.read_text().replace("torque_nm: FILL_IN", "torque_nm: 6"))
    assert parse_robot_file(path).robot.links == parse_robot_file(tmp_path / "whole.urdf").robot.links
    assert "would be lost" in refusal("robot", model, "--out", path) and "torque_nm: 6" in path.read_text()


def test_the_example_stands():
    figures = json.loads(run("robot", "biped", "--json").stdout)
    assert figures["stands"] and len(figures["joints"]) == 14 and not figures["notes"]
    assert all(name == role for name, role in figures["joints"].items())


@pytest.mark.parametrize(
    ("file", "kg", "joints"),
    [
        ("robotis_op3/op3.xml", 3.147, {"l_knee": "left_knee", "r_hip_yaw": "right_hip_yaw"}),
        ("robotis_op3/scene.xml", 3.147, {"r_sho_pitch": "right_shoulder_pitch"}),
        ("wolfgang/robot.urdf", 6.117, {"LAnkleRoll": "left_ankle_roll", "RKnee": "right_knee"}),
    ],
)
def test_public_models_are_read_as_they_are(shared, file, kg, joints):
    figures = json.loads(run("robot", shared / "robots" / file, "--json").stdout)
    assert figures["mass_kg"] == pytest.approx(kg, abs=0.001) and figures["stands"]
    assert joints.items() <= figures["joints"].items()


def test_a_config_s_figures_grow_with_the_robot(tmp_path):
    configs = []
    for size in (0.5, 2):
        (tmp_path / "biped.urdf").write_text(Biped(size).urdf())
        configs.append(load_config("steer", [f"robot={tmp_path / 'biped.urdf'}"]))
    small, large = configs
    assert large.bounds["period"][0] == pytest.approx(2 * small.bounds["period"][0], rel=0.01)
    assert large.steering.forward_m_s == pytest.approx(2 * small.steering.forward_m_s, rel=0.01)
    assert large.robustness.push_n == pytest.approx(2 * 4**3 * small.robustness.push_n, rel=0.01)
    assert large.robot.fall_height == pytest.approx(4 * small.robot.fall_height, rel=0.01)
    assert large.bounds["crouch"] == small.bounds["crouch"]


def test_a_faster_motor_starts_with_smaller_swings(tmp_path):
    starts = []
    for text in (URDF, MJCF):  # Their motors lag by 0.1 and 0.027 s.
        (tmp_path / "biped.xml").write_text(text)
        starts.append(STEERABLE.start_values(parse_robot_file(tmp_path / "biped.xml").robot))
    slow, fast = starts
    followed = [abs(1 / (1 + 1j * lag_s * math.tau / slow["period"])) for lag_s in (0.1, 0.027)]
    assert fast["hip_swing"] * followed[1] == pytest.approx(slow["hip_swing"] * followed[0], rel=0.02)
    assert fast["crouch"] == slow["crouch"]


def test_a_slow_motor_starts_with_slower_steps(tmp_path):
    starts, biped = [], Biped()
    for biped.speed in (20, 7, 5):  # A NAO's knee does 6.4 rad/s.
        (tmp_path / "biped.urdf").write_text(biped.urdf())
        starts.append(STEERABLE.start_values(parse_robot_file(tmp_path / "biped.urdf").robot))
    ample, enough, slow = starts
    assert ample == enough
    assert slow["period"] == pytest.approx(enough["period"] * 6.4 / 5, rel=0.02)


@pytest.fixture(scope="module")
def moved_run(tmp_path_factory):
    """A finished run on a model with shuffled names and flipped axes, moved, and with the model gone."""
    folder = tmp_path_factory.mktemp("first")
    (model := folder / "biped.xml").write_text(SCRAMBLED.mjcf())
    config = load_config("steer", [f"robot={model}", "constraints.min_sole_gap_m=null", *BRIEFLY])
    assert run_search(RunFolder.create(folder / "run", config), MujocoSimulator(1))
    model.unlink()
    return (folder / "run").rename(tmp_path_factory.mktemp("second") / "run")


def test_its_exported_controller_walks_the_original_model_in_plain_mujoco(moved_run, tmp_path):
    gait = gait_opt.load_gait(moved_run)
    gait.export(tmp_path / "walker.py", "controller")
    walker = runpy.run_path(str(tmp_path / "walker.py"))["Walker"]()
    model, data = on_a_floor(mujoco.MjSpec.from_string(SCRAMBLED.mjcf()))
    for part in SCRAMBLED.driven:
        data.joint(part.name).qpos = -part.sign * part.bend
    data.qpos[2] = 0.275
    list(control_steps(model, data, lambda step, *sensed: walker.step((step >= 50, 0, 0), *sensed), 150))
    assert data.qpos[0] == pytest.approx(gait.content.results.distance_m, rel=0.25) and data.qpos[0] > 0.2


@pytest.mark.filterwarnings("ignore:this export falls")
def test_recorded_exports_have_its_own_names_and_signs(moved_run, tmp_path):
    gait = gait_opt.load_gait(moved_run)
    gait.export(tmp_path / "walk.csv", force=True)
    names, _, rows = read_csv(tmp_path / "walk.csv")
    for knee in (part for part in SCRAMBLED.driven if part.role.endswith("knee")):
        bend = knee.sign * rows[:, names.index(knee.name)] + knee.bend
        assert bend[50] == pytest.approx(gait.parameters["crouch"], abs=0.1)
    assert yaml.safe_load(gait.export(format="ros", force=True))["joint_names"] == names


@pytest.mark.slow
def test_a_moved_run_resumes_and_reports_without_the_model(moved_run, tmp_path):
    folder = shutil.copytree(moved_run, tmp_path / "run")
    assert run("resume", folder, "--generations=2", "--workers=2").exit_code == 0
    assert "biped" in (folder / "report.html").read_text("utf-8")


def test_what_only_a_nao_can_do_is_refused_in_a_line(moved_run):
    assert re.fullmatch(".*NAO.*", refusal("export", "--format=naoqi", moved_run))


def test_a_gait_file_cannot_make_us_open_a_model(tmp_path):
    (tmp_path / "biped.urdf").write_text(URDF)
    gait = {"parameters": gait_opt.load_gait("default").parameters, "config": {"robot": "biped.urdf"}}
    (tmp_path / "gait.yaml").write_text(json.dumps(gait))
    assert "never opens another file" in refusal("evaluate", tmp_path / "gait.yaml")


@settings(max_examples=60)
@given(
    text=st.sampled_from([URDF, MJCF]),
    edits=st.lists(
        st.tuples(
            st.integers(0, 400),
            st.sampled_from(["", "0", "-1", "1e30", "nan", "0,5", "0 0 0", "x", "torso_link"]),
        ),
        min_size=1,
        max_size=3,
    ),
)
def test_a_model_with_any_values_is_read_or_refused(tmp_path_factory, text, edits):
    pieces = text.split('"')
    for place, value in edits:
        pieces[1 + 2 * (place % (len(pieces) // 2))] = value
    (path := tmp_path_factory.getbasetemp() / "fuzzed.xml").write_text('"'.join(pieces))
    assert_is_read_or_refused(path)
