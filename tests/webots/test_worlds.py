"""The worlds that we write for any robot, as the mock and as urdf2webots see that robot."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from gait_opt.config.defaults import example_robot
from gait_opt.errors import InputError
from gait_opt.robots.built_in import ROBOTS
from gait_opt.robots.kinematics import one_mass
from gait_opt.shipped import EXAMPLE_ROBOTS, SHIPPED
from gait_opt.webots.mock.scene import read_scene
from gait_opt.webots.mock.world_file import FIELDS
from gait_opt.webots.worlds import CONTROLLERS, is_in_webots, world_text
from tests.episodes import setup_of

pytestmark = pytest.mark.webots

BIPED = example_robot("biped")


def scene_of(folder, text):
    (world := folder / "world.wbt").write_text(text, "utf-8")
    return read_scene(world)


def test_the_mock_s_fields_have_the_names_and_types_of_webots_own(shared):
    nodes = json.loads((shared / "data/webots_nodes.json").read_text())["nodes"]
    for kind in FIELDS.keys() - {"Nao", "Transform"}:  # The reference lacks these two.
        assert FIELDS[kind] == {name: nodes[kind][name]["type"] for name in FIELDS[kind]}


@pytest.mark.parametrize("name", CONTROLLERS)
def test_a_world_needs_no_download_and_no_other_file(tmp_path, name):
    text = world_text(name, example_robot("humanoid"), 0.005, ['a "b" \\1\n'])
    scene = scene_of(tmp_path, text)
    assert not re.search("PROTO|://|url|Nao|NAO", text)
    assert (scene.controller, scene.controller_arguments) == (CONTROLLERS[name], ['a "b" \\1\n'])
    sounds = {"RotationalMotor": ["sound"], "ContactProperties": ["bumpSound", "rollSound", "slideSound"]}
    assert {node.one(key, "?") for node in scene.nodes for key in sounds.get(node.kind, ())} == {""}
    assert [node.one("follow", "") for node in scene.nodes if node.kind == "Viewpoint"] == [scene.name]


def test_the_shipped_search_world_is_what_we_write_for_the_default_config():
    setup = setup_of("default")
    text = world_text("optimize", setup.robot, setup.step_s, ["configs/default.yaml", "--generations=88"])
    assert (SHIPPED / "webots_world/optimize.wbt").read_text("utf-8").splitlines() == text.splitlines()
    assert not re.search("PROTO|://|url", text) and len(text) < 200_000


@pytest.mark.parametrize(("config", "joints"), [("paper", 12), ("hardware", 12), ("steer", 14)])
def test_a_search_has_webots_nao_with_only_the_gait_s_joints(tmp_path, config, joints):
    robot = setup_of(config).robot
    written = scene_of(tmp_path, world_text("optimize", robot, 0.01)).body().robot
    expected = setup_of(config, "robot=nao-webots", "physics.torque=webots").robot
    assert written.joints == robot.joints and len(robot.joints) == joints
    assert written.torso.inertia == pytest.approx(expected.torso.inertia)
    assert written.motors("torque") == pytest.approx(expected.motors("torque"))
    assert "PROTO" not in world_text("optimize", robot, 0.01, extern=True)
    for name in ("replay", "drive"):
        assert world_text(name, robot, 0.01) == (SHIPPED / f"webots_world/{name}.wbt").read_text("utf-8")


@pytest.mark.parametrize("robot", [setup_of("default").robot, BIPED], ids=["NAO", "biped"])
def test_each_shell_is_drawn_where_it_is_with_its_faces_outward(tmp_path, robot):
    nodes = scene_of(tmp_path, world_text("optimize", robot, 0.01)).nodes
    shells = [*robot.shells, *(shell for link in robot.links for shell in link.shells)]
    for shell, node in zip(shells, [node for node in nodes if node.kind == "Transform"], strict=True):
        [mesh] = node.fields["children"][0].fields["geometry"]
        *axis, angle = node.fields["rotation"]
        unit = np.reshape(mesh.fields["coord"][0].fields["point"], (-1, 3))
        points = Rotation.from_rotvec(np.multiply(axis, angle)).apply(unit * node.fields["scale"])
        gaps, _ = KDTree(shell.mesh()[0]).query(points + node.fields["translation"])
        assert gaps.max() < 0.25 * max(shell.size) / 1000
        corners = points[np.reshape(mesh.fields["coordIndex"], (-1, 4))[:, :3].astype(int)]
        assert (np.linalg.det(corners) > 0).all()


def test_a_world_that_an_editor_saved_in_another_encoding_is_the_same(tmp_path):
    text = world_text("replay", ROBOTS["nao"], 0.01, ["läufe/größte übung"]).replace("\n", "\r\n")
    for encoding in ("utf-8-sig", "utf-16"):
        (tmp_path / "world.wbt").write_bytes(text.encode(encoding))
        assert read_scene(tmp_path / "world.wbt").controller_arguments == ["läufe/größte übung"]


def test_only_the_built_in_robots_are_left_to_webots_own_model():
    nao = ROBOTS["nao"]
    assert all(
        map(is_in_webots, [*ROBOTS.values(), setup_of("paper").robot, setup_of("steer-hardware").robot])
    )
    assert not is_in_webots(replace(BIPED, name=nao.name))
    assert not is_in_webots(replace(nao, torso=replace(nao.torso, kg=2)))


AWKWARD = ["a", "aS", "a sensor", "a::b", "a::c", 'x" } }', "\\", "two\nlines", "# no", "膝 🦵", "a%20sensor"]
AWKWARD += ["gait-opt gyro", "a__2e_", "a."]


@settings(max_examples=10)
@given(st.lists(st.text(min_size=1), min_size=14, max_size=14, unique=True))
@example(AWKWARD)
@example(['controller "x"', "controllerArgs [ ]", "basicTimeStep 1", "Nao {", *"0123456789"])
def test_any_names_give_a_valid_world_whose_devices_differ(tmp_path_factory, names):
    new = dict(zip(BIPED.joints, names, strict=True))
    links = tuple(replace(link, name=new[link.name], parent=new.get(link.parent)) for link in BIPED.links)
    soles = tuple(replace(sole, link=new[sole.link]) for sole in BIPED.soles)
    text = world_text("replay", replace(BIPED, name=names[5], links=links, soles=soles), 0.01, extern=True)
    scene = scene_of(tmp_path_factory.getbasetemp(), text)
    body, defined = scene.body(), re.findall(r"(?m)^[^\"]*?DEF (\S+)", text)
    devices = [*body.robot.joints, *body.position_sensors.values(), *scene.torso_sensors]
    assert text.isascii() and len(set(devices)) == 30 and not re.search("[:,]", "".join(devices))
    assert len(set(defined)) == len(defined) > 29 and all(map(str.isidentifier, defined))
    assert (scene.controller, scene.step_ms) == ("<extern>", 10)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("maxTorque", "maxTorgue", "the field RotationalMotor.maxTorgue"),
        ("axis 0 0 1", "axis 0 1", r"line \d+: HingeJointParameters.axis .* It is SFVec3f"),
        ("axis 0 0 1", "axis [ 0 0 1 ]", "It is SFVec3f"),
        ("density -1", 'density "-1"', "It is SFFloat"),
        ("density -1", "density 1000", "only with density -1"),
        ("randomSeed 0", "randomSeed 0.5", "It is SFInt32"),
        ("centerOfMass [", "centerOfMass [ 1", "It is MFVec3f"),
        ("inertiaMatrix [ ", "inertiaMatrix [ -", "not positive definite"),
        ("baseColor 0.6", "baseColor 1.6", "It is SFColor"),
        ('name "link 1"', 'name "link\\t1"', "escape only"),
        ('name "link 1"', 'name "link:1"', "no colon"),
        ('name "link 1"', 'name "link 7"', "a sibling's"),
        ('"left_knee sensor"', '"left_knee"', "devices are named 'left_knee'"),
        ('name "left_knee"', 'name "right_knee"', "devices are named 'right_knee'"),
        ("PositionSensor {", "Gyro {", "Gyro cannot be in HingeJoint.device"),
        ('contactMaterial "sole"', "", "with one contactMaterial"),
        ("DEF FORM", "DEF OTHER", "no DEF comes before USE FORM"),
        ("locked TRUE", "translation 0 0 1", "only a floor at height 0"),
    ],
)
def test_the_mock_refuses_a_robot_with_a_fault(tmp_path, old, new, words):
    text = world_text("replay", BIPED, 0.01)
    assert old in text
    with pytest.raises(InputError, match=words):
        scene_of(tmp_path, text.replace(old, new, 1))


def nested(words):
    """The fields of a node whose opening brace has been read. Each is a list of words, and of nodes."""
    fields, values = {}, []
    while (word := next(words)) != "}":
        if word == "{":
            values.append(nested(words))
        elif word[0].islower():
            values = fields.setdefault(word, [])
        elif not word[0].isupper():
            values.append(word.strip('"'))
    return fields


def numbers(node, field, default=(0, 0, 0)):
    return np.array(node.get(field, default), dtype=float)


def test_the_example_biped_agrees_with_the_proto_from_urdf2webots(tmp_path):
    importer = pytest.importorskip("urdf2webots.importer")
    importer.convertUrdfFile(input=str(EXAMPLE_ROBOTS["biped"]), output=str(tmp_path / "Biped.proto"))
    text = re.sub(r"\w+ IS \w+", "", (tmp_path / "Biped.proto").read_text().partition("Robot {")[2])
    scene = scene_of(tmp_path, world_text("replay", BIPED, 0.01))
    ours = scene.body().robot
    links, parts, seen = {link.name: link for link in ours.links}, {}, []
    # Our torso's origin is above the hips, and the model's is between them.
    origins = {name: place - ours.origins["left_hip_yaw"] * (1, 0, 1) for name, place in ours.origins.items()}

    def visit(solid, place, carrier):
        """We weld the joints that no gait moves, so their masses go to the `carrier`."""
        assert "rotation" not in solid
        [physics] = solid["physics"]
        figures = (numbers(physics, field) for field in ("mass", "centerOfMass", "inertiaMatrix"))
        parts.setdefault(carrier, []).append(
            (place - origins[carrier], type(ours.torso)(next(figures)[0], *figures))
        )
        for joint in (child for child in solid.get("children", ()) if "endPoint" in child):
            [hinge], [motor, _], [child] = joint["jointParameters"], joint["device"], joint["endPoint"]
            seen.append(name := motor["name"][0])
            if link := links.get(name):
                assert link.parent == carrier
                assert origins[name] == pytest.approx(place + numbers(hinge, "anchor"), abs=1e-6)
                assert link.axis == pytest.approx(numbers(hinge, "axis", (1, 0, 0)), abs=1e-6)
                limits = [
                    float(motor[key][0]) for key in ("minPosition", "maxPosition", "maxVelocity", "maxTorque")
                ]
                assert [link.motor.lower, link.motor.upper, link.motor.speed, link.motor.torque] == limits
            visit(child, place + numbers(child, "translation"), name if link else carrier)

    visit(nested(iter(re.findall(r'"[^"]*"|[{}]|[^][{}\s,]+', text))), np.zeros(3), None)
    assert set(seen) - set(links) == {"neck", "left_elbow", "right_elbow"} and set(links) < set(seen)
    for name, mass in {None: ours.torso, **{link.name: link.mass for link in ours.links}}.items():
        theirs = one_mass(parts[name])
        assert [mass.kg, *mass.centre] == pytest.approx([theirs.kg, *theirs.centre], abs=1e-6)
        assert mass.inertia == pytest.approx(theirs.inertia, rel=1e-4, abs=1e-9)
