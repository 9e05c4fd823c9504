"""Models as CAD exporters and ROS write them. MuJoCo alone would take most for another robot, silently."""

import itertools
from xml.etree.ElementTree import SubElement, fromstring, tostring

import numpy as np
import pytest
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

from gait_opt.config.robot_file import how_to_fill_in, parse_robot_file, whole_robot
from gait_opt.errors import InputError
from tests.robots.bipeds import Biped

BIPED = Biped()
FEET = ("left_ankle_roll_link", "right_ankle_roll_link")


@pytest.fixture
def urdf():
    return fromstring(BIPED.urdf())


@pytest.fixture
def mjcf():
    return fromstring(BIPED.mjcf())


@pytest.fixture
def read(tmp_path):
    """From a tree, a text or bytes to the robot and its notes."""

    def save_and_read(model, name="biped.urdf"):
        content = model.encode() if isinstance(model, str) else model
        (path := tmp_path / name).write_bytes(content if isinstance(content, bytes) else tostring(content))
        found = parse_robot_file(path)
        return whole_robot(found, how_to_fill_in(path, found)), " ".join(found.notes)

    return save_and_read


def assert_is_the_biped(robot):
    assert {link.name: link.role for link in robot.links} == {part.name: part.role for part in BIPED.driven}
    assert (robot.kg, robot.leg_length) == pytest.approx((BIPED.kg, 0.25), rel=1e-3)
    assert robot.soles[0].size[:2] == pytest.approx((0.14, 0.08), rel=1e-4)
    assert robot.soles[0].centre[0] == pytest.approx(0.015, rel=1e-3)  # The toes point forward.


def named(root, tag, name):
    return root.find(f".//{tag}[@name='{name}']")


def with_mesh_feet(urdf, filename, **attributes):
    for foot in FEET:
        geometry = named(urdf, "link", foot).find("collision/geometry")
        geometry.clear()
        SubElement(geometry, "mesh", attributes, filename=filename)
    return urdf


def foot_as_ascii_stl(unit=1):
    corners = np.array(list(itertools.product((-0.07, 0.07), (-0.04, 0.04), (-0.01, 0.01)))) * unit
    faces = (
        "".join(f"vertex {x} {y} {z}\n" for x, y, z in corners[one]) for one in ConvexHull(corners).simplices
    )
    return "solid\n" + "".join(f"facet normal 0 0 0\nouter loop\n{one}endloop\nendfacet\n" for one in faces)


def test_a_urdf_s_effort_and_velocity_are_the_motor_s(urdf, read):
    named(urdf, "joint", "left_knee").find("limit").attrib.update(effort="2.5", velocity="3.5")
    robot, notes = read(urdf)
    assert_is_the_biped(robot)
    assert (robot.roles["left_knee"].motor.torque, robot.roles["left_knee"].motor.speed, notes) == (
        2.5,
        3.5,
        "the legs differ in torque, though a gait treats them alike: "
        "'left_knee' and 'right_knee' (2.5 and 6 N m)",
    )


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ({"effort": "0"}, 'has effort="0"'),
        ({"velocity": "0"}, 'has velocity="0"'),
        ({"lower": "2", "upper": "-0.1"}, "has its limits reversed"),
        ({"lower": "0", "upper": "0"}, "cannot move"),
        ({"lower": "-5", "upper": "130"}, "has the limits .* look like degrees"),
        (None, "has no effort"),
    ],
)
def test_a_wrong_or_missing_limit_is_asked_for(urdf, read, limit, cause):
    knee = named(urdf, "joint", "left_knee")
    knee.find("limit").attrib.update(limit) if limit else knee.remove(knee.find("limit"))
    with pytest.raises(InputError, match=f"joint 'left_knee' {cause}"):
        read(urdf)


def test_an_mjcf_in_radians_that_does_not_say_so_is_refused(mjcf, read):
    mjcf.remove(mjcf.find("compiler"))
    with pytest.raises(InputError, match=r"joint 'left_hip_yaw' has a range of only.*angle=\"radian\""):
        read(mjcf)


@pytest.mark.parametrize(
    ("root", "joint"), [("world", "fixed"), ("world", "floating"), ("base_link", "fixed")]
)
def test_a_root_without_mass_loses_none(urdf, read, root, joint):
    SubElement(urdf, "link", name=root)
    mount = SubElement(urdf, "joint", name="mount", type=joint)
    SubElement(mount, "parent", link=root)
    SubElement(mount, "child", link="torso_link")
    SubElement(mount, "origin", xyz="0 0 0.3")
    assert_is_the_biped(read(urdf)[0])


@pytest.mark.parametrize(("axis", "words"), [("x", "-y up and +x forward"), ("z", "+z up and -y forward")])
def test_a_base_that_lies_or_faces_sideways_is_turned_with_a_note(read, axis, words):
    robot, notes = read(
        Biped(base=Rotation.from_euler(axis, 90 if axis == "z" else -90, degrees=True)).urdf()
    )
    assert_is_the_biped(robot)
    assert words in notes


def test_where_neither_knees_nor_toes_tell_the_front_it_is_asked_for(read):
    biped = Biped(base=Rotation.from_euler("z", 90, degrees=True))
    for part in biped.parts:
        if part.role.endswith("knee"):
            part.ends = np.array([-2, 2])
        part.centre[0] = 0
    with pytest.raises(InputError, match=r"whether forward is \+y or -y"):
        read(biped.urdf())


@pytest.mark.parametrize(
    ("moments", "note"), [((0, 0, 0), "inertia of zero"), ((2.4e-4, 2.9e-4, 4e-5), "triangle rule")]
)
def test_a_small_fault_in_an_inertia_is_mended_with_a_note(urdf, read, moments, note):
    inertia = named(urdf, "link", "left_knee_link").find("inertial/inertia")
    inertia.attrib.update(zip(("ixx", "iyy", "izz"), map(str, moments), strict=True))
    robot, notes = read(urdf)
    assert "'left_knee_link'" in notes and note in notes
    mended, true = (robot.roles[knee].mass.inertia[:2] for knee in ("left_knee", "right_knee"))
    assert mended == pytest.approx(true, rel=0.25)


def test_a_large_fault_in_an_inertia_names_the_link(urdf, read):
    named(urdf, "link", "left_knee_link").find("inertial/inertia").set("izz", "0.04")
    with pytest.raises(InputError, match="an inertia that no body can have: 'left_knee_link'"):
        read(urdf)


def test_a_mass_that_comes_from_shapes_is_said(urdf, read):
    (torso := named(urdf, "link", "torso_link")).remove(torso.find("inertial"))
    assert "link 'torso_link' has no <inertial>, so its mass of 2.43 kg" in read(urdf)[1]


@pytest.mark.parametrize("filename", ["foot.stl", "package://biped/meshes/foot.stl", "meshes/foot.dae"])
def test_a_sole_s_mesh_is_looked_for_beside_the_file_and_else_asked_for(urdf, read, tmp_path, filename):
    with pytest.raises(InputError, match=r"foot\..* cannot be opened.* give the sole's length_m, width_m"):
        read(with_mesh_feet(urdf, filename))
    (tmp_path / "foot.stl").write_text(foot_as_ascii_stl())
    assert_is_the_biped(read(urdf)[0])


def test_a_missing_mesh_that_no_sole_or_mass_depends_on_does_not_matter(urdf, read):
    (geometry := named(urdf, "link", "torso_link").find("collision/geometry")).clear()
    SubElement(geometry, "mesh", filename="package://biped/torso.dae")
    assert_is_the_biped(read(urdf)[0])


def test_a_mesh_in_millimetres_needs_its_scale(urdf, read, tmp_path):
    (tmp_path / "foot.stl").write_text(foot_as_ascii_stl(1000))
    with pytest.raises(InputError, match=r'140 m long.*scale="0\.001'):
        read(with_mesh_feet(urdf, "foot.stl"))
    assert_is_the_biped(read(with_mesh_feet(urdf, "foot.stl", scale="0.001 0.001 0.001"))[0])


def test_two_joints_with_one_name_are_refused(urdf, mjcf, read):
    for model in (urdf, mjcf):
        named(model, "joint", "right_knee").set("name", "left_knee")
        with pytest.raises(InputError, match="a second <joint> is named 'left_knee'"):
            read(model)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("BIPED.URDF", "utf-8-sig"), ("biped.mjcf", "utf-16"), ("biped.xml", "cp1252"), ("biped.txt", "utf-8")],
)
def test_the_content_tells_the_format_and_the_encoding(read, name, encoding):
    for text in (BIPED.urdf(), BIPED.mjcf()):
        text = '<?xml version="1.0" encoding="UTF-8"?>\n' + text.replace('"biped"', '"bipède"')
        robot, _ = read(text.replace("\n", "\r\n").encode(encoding), name)
        assert_is_the_biped(robot)
        assert robot.name == "bipède"


def test_gazebo_s_and_ros_control_s_additions_are_passed_over(read):
    additions = """<gazebo><sensor:camera name="eye"/><plugin filename="libcontrol.so"/></gazebo>
        <transmission name="gear"><joint name="left_knee"/></transmission></robot>"""
    assert read(BIPED.urdf().replace("</robot>", additions)) == read(BIPED.urdf())


def test_two_hinges_in_one_body_and_a_keyframe_are_read(mjcf, read):
    for side in ("left", "right"):
        shin, ankle, foot = (
            named(mjcf, "body", f"{side}_{one}_link") for one in ("knee", "ankle_pitch", "ankle_roll")
        )
        foot.insert(0, ankle.find("joint"))
        foot.set("pos", ankle.get("pos"))
        foot.find("inertial").set("mass", "0.27")
        shin.remove(ankle)
        shin.append(foot)
    SubElement(SubElement(mjcf, "keyframe"), "key", qpos="0 0 0.3 1 0 0 0" + " 0.1" * 17)
    assert_is_the_biped(read(mjcf)[0])


def test_a_ball_joint_in_a_leg_is_refused(mjcf, read):
    named(mjcf, "joint", "left_hip_roll").attrib.update(type="ball", range="0 1")
    mjcf.remove(mjcf.find("actuator"))
    with pytest.raises(InputError, match=r"'left_hip_roll'.* is a ball joint"):
        read(mjcf)


def test_a_closed_chain_in_a_leg_is_refused(urdf, mjcf, read):
    SubElement(
        SubElement(mjcf, "equality"), "connect", body1=FEET[0], body2="left_hip_pitch_link", anchor="0 0 0"
    )
    SubElement(named(urdf, "joint", "left_ankle_pitch"), "mimic", joint="left_knee", multiplier="-0.5")
    for model in (urdf, mjcf):
        with pytest.raises(InputError, match=r"'left_knee'.* in a closed chain"):
            read(model)


@pytest.mark.parametrize("order", [1, -1])
def test_the_mimic_that_couples_a_leg_is_named_by_its_line(urdf, read, order):
    SubElement(named(urdf, "joint", "left_elbow"), "mimic", joint="neck")
    SubElement(named(urdf, "joint", "right_elbow"), "mimic", joint="gone")
    SubElement(named(urdf, "joint", "right_ankle_pitch"), "mimic", joint="right_knee")
    urdf[:] = urdf[::order]
    text = tostring(urdf, encoding="unicode").replace("<mimic", "\n<mimic")
    line = text[: text.index('<mimic joint="right_knee"')].count("\n") + 1
    with pytest.raises(
        InputError, match=f"line {line}: the <mimic> couples 'right_ankle_pitch', 'right_knee'"
    ):
        read(text)


def test_a_mimic_on_a_fixed_joint_couples_nothing(urdf, read):
    (elbow := named(urdf, "joint", "left_elbow")).set("type", "fixed")
    SubElement(elbow, "mimic", joint="left_knee")
    assert_is_the_biped(read(urdf)[0])
