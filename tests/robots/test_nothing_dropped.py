"""What changes a robot's motion is simulated, or is named in a note, or the file is refused for its cause."""

import json
import re
from dataclasses import replace
from pathlib import Path

import mujoco
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

import gait_opt
from gait_opt.cli.main import app
from gait_opt.config.loading import change_config, load_config, to_yaml
from gait_opt.config.robot_file import parse_robot_file, whole_robot
from gait_opt.errors import InputError
from gait_opt.evaluation.setup import resolve
from gait_opt.gaits.controller import Script
from gait_opt.robots.reading import mjcf
from gait_opt.simulators.simulator import open_simulator
from gait_opt.simulators.world import World
from tests.robots.bipeds import Biped
from tests.robots.fuzzing import assert_is_read_or_refused
from tests.robots.hanging import largest_differences
from tests.robots.humanoids import Humanoid

URDF, MJCF = Biped().urdf(), Biped().mjcf()
SERVO = r'<position (joint="\w+") kp="30" forcerange="-6 6" />'
KNEE = '<joint name="left_knee" '
JOINED = '<joint joint="left_knee" coef="1"/><joint joint="left_ankle_pitch" coef="1"/>'
TENDON = "<tendon><fixed {}>" + JOINED + "</fixed></tendon>"


def edited(text, old, new):
    changed = re.sub(old, new, text, flags=re.S)
    assert changed != text
    return changed


def added(element):
    return edited(MJCF, "<actuator>", element + "<actuator>")


@pytest.fixture
def read(tmp_path):
    """From a model's text, and any keys of the robot's YAML, to the robot and its notes."""

    def save_and_read(text, keys=""):
        (tmp_path / "robot.xml").write_bytes(text if isinstance(text, bytes) else text.encode())
        (tmp_path / "robot.yaml").write_text(f"model: robot.xml\n{keys}")
        found = parse_robot_file(tmp_path / "robot.yaml")
        return whole_robot(found, ""), list(found.notes)

    return save_and_read


def inspected(path, text, *options):
    path.write_text(text)
    return json.loads(
        CliRunner().invoke(app, ["robot", str(path), "--json", *options], catch_exceptions=False).stdout
    )


BACKLASH = edited(
    MJCF,
    r'<joint name="(\w+_knee)" (axis="[^"]*")[^>]*>',
    r'\g<0><joint name="\1_play" \2 range="-0.04 0.04"/>',
)
SIMULATED = {
    "a servo": MJCF,
    "a DC motor": edited(MJCF, SERVO, r'<dcmotor \1 motorconst="2" resistance="6" ctrlrange="-12 12"/>'),
    "an actuator's armature and damping": edited(
        MJCF, 'kp="30"', 'kp="7" gear="2" armature="0.05" damping="0.4"'
    ),
    "a joint in its parent": edited(MJCF, "<position joint=", "<position jointinparent="),
}


@pytest.mark.parametrize("case", SIMULATED)
def test_it_moves_as_in_mujoco(read, tmp_path, case):
    assert all("have no gains" in note for note in read(SIMULATED[case])[1])
    assert max(largest_differences(tmp_path / "robot.xml").values()) < 0.01


def test_joints_with_torque_limits_and_no_actuators_move_as_in_mujoco(read, tmp_path):
    read(edited(edited(MJCF, SERVO, ""), "<joint name=", '<joint actuatorfrcrange="-6 6" name='))
    assert max(largest_differences(tmp_path / "robot.xml").values()) < 0.01


def test_a_dc_motor_has_its_stall_torque_and_its_speed_without_load(read):
    motor = read(edited(SIMULATED["a DC motor"], 'damping="0.8"', 'damping="0"'))[0].links[0].motor
    assert (motor.torque, motor.speed) == pytest.approx((4, 6))


def test_a_hinge_for_backlash_becomes_its_motor_s_play(read):
    robot, _ = read(BACKLASH)
    assert {link.name for link in robot.links if link.motor.backlash == 0.08} == {"left_knee", "right_knee"}
    assert robot.joints == read(MJCF)[0].joints


def reached(robot, simulator, target):
    """The left shoulder's angle after 0.5 s."""
    if simulator == "ode":
        pytest.importorskip("panda3d")
    targets, arm = np.zeros((1, 26, len(robot.links))), robot.joints.index("left_shoulder_pitch")
    targets[..., arm] = target
    with open_simulator(simulator, 1) as opened:
        return opened.play(Script(robot, 0.02, targets), [World()]).angles[0, -1, arm]


@pytest.mark.parametrize("simulator", ["mujoco", "ode"])
def test_a_urdf_s_damping_and_friction_use_up_torque_and_backlash_leaves_a_gap(read, simulator):
    lossy, notes = read(edited(URDF, "<limit ", '<dynamics damping="2" friction="4"/><limit '))
    assert not notes and reached(lossy, simulator, -2) == pytest.approx(-0.5 * (6 - 4) / 2, abs=0.06)
    loose, _ = read(URDF, "motors: {backlash_deg: 10}")
    assert reached(loose, simulator, -0.3) == pytest.approx(-0.3 + np.radians(5), abs=0.005)


@pytest.mark.parametrize("text", [BACKLASH, edited(URDF, "<limit ", '<dynamics damping="2"/><limit ')])
def test_a_stored_robot_keeps_what_was_read(read, tmp_path, text):
    robot, _ = read(text.replace('conaffinity="0"', 'conaffinity="0" solref="0.004 1"'))
    (tmp_path / "config.yaml").write_text(to_yaml(load_config("steer", usual_robot=robot)))
    assert load_config(tmp_path / "config.yaml", stored=True).robot == robot


NOTED = {
    "delay of joint": edited(MJCF, 'kp="30"', 'kp="30" delay="0.01" nsample="8"'),
    "dampingpoly of joint 'left_knee'": edited(MJCF, KNEE, KNEE + 'damping="0.1 0.2" '),
    "stiffness of joint 'left_knee'": edited(MJCF, KNEE, KNEE + 'stiffness="3" '),
    "dyntype of joint": edited(MJCF, 'kp="30"', 'kp="30" timeconst="0.02"'),
    "has a gravcomp": edited(MJCF, "<body ", '<body gravcomp="1" '),
    "not simulated: viscosity, flag gravity": added(
        '<option viscosity="1"><flag gravity="disable"/></option>'
    ),
    "with its limits, on 'left_knee', 'left_ankle_pitch'": added(TENDON.format('range="-1 1"')),
    "lopsided force range": edited(MJCF, "-6 6", "-6 9"),
    "acts on no joint": edited(
        MJCF, "</actuator>", '<adhesion body="torso_link" ctrlrange="0 1"/></actuator>'
    ),
    "'neck' has no motor": edited(MJCF, '<position joint="neck"[^>]*>', ""),
    "a shape with a adhesion": edited(MJCF, "<geom ", '<geom adhesion="1" '),
    "xzy= of <origin> is not part of URDF, and is ignored in 'torso_link'; did you mean xyz?": URDF.replace(
        "xyz=", "xzy=", 1
    ),
    "<Origin> in <inertial>": URDF.replace("<origin", "<Origin", 1),
    "<orgin> in <inertial>": URDF.replace("<origin", "<orgin", 1),
    "has no lower limit": edited(URDF, 'lower="-0.1" ', ""),
    "<safety_controller>": edited(URDF, "<limit ", '<safety_controller k_velocity="9"/><limit '),
    "a whole turn wide": edited(URDF, 'lower="-0.8" upper="0.8"', 'lower="-12.566" upper="12.566"'),
    "are absent": edited(MJCF, ' range="[^"]*"', ""),
    "no motor of 300 N m is likely": edited(URDF, 'effort="6"', 'effort="300"'),
    "top speeds of": edited(URDF, 'velocity="7"', 'velocity="100"'),
    "differ in mass, though a gait treats them alike: 'left_hip_pitch'": URDF.replace(
        'value="0.3"', 'value="1.2"', 2
    ).replace('value="1.2"', 'value="0.3"', 1),
    "differ in range": URDF.replace('lower="-0.6" upper="0.6"', 'lower="-0.2" upper="0.6"'),
    "on one bent leg: 'left_knee' has 0.3 N m": edited(
        URDF, 'upper="2.3" effort="6"', 'upper="2.3" effort="0.3"'
    ),
    "follows a driven joint": edited(
        URDF, '(<joint name="left_elbow"[^>]*>)', r'\1<mimic joint="left_shoulder_pitch" offset="0.1"/>'
    ),
    "names no other moving joint": edited(
        URDF, '(<joint name="left_knee"[^>]*>)', r'\1<mimic joint="gone"/>'
    ),
    "so check its names": (
        '<?xml version="1.0" encoding="UTF-8"?>' + URDF.replace("neck", "\u8116\u5b50")
    ).encode("gbk"),
}


@pytest.mark.parametrize("words", NOTED)
def test_it_gets_one_note(read, words):
    [note] = read(NOTED[words])[1]
    assert words in note


def test_a_misspelled_limit_is_named_beside_what_it_causes(read):
    assert "did you mean lower?" in read(edited(URDF, 'lower="-0.1"', 'Lower="-0.1"'))[1][0]


def test_a_feature_that_is_not_listed_anywhere_gets_a_note(read, monkeypatch):
    """As a later MuJoCo's would: here, damping is struck from what the reader is said to know."""
    monkeypatch.setitem(mjcf._KNOWN, "dof", mjcf._KNOWN["dof"].replace("damping", ""))
    monkeypatch.setattr(mjcf, "_fields", mjcf._fields.__wrapped__)
    assert "the damping of joint" in read(MJCF)[1][0]


REFUSED = {
    "the tendon 'fixed', with its stiffness, couples 'left_knee'": added(TENDON.format('stiffness="200"')),
    "is switched on": edited(
        added('<option actuatorgroupdisable="2"/>'), 'joint="left_knee" kp', 'group="2" joint="left_knee" kp'
    ),
    "look like degrees": edited(MJCF, 'range="-0.1 2.3"', 'range="-5 130"'),
    "do not let both bend the same way": URDF.replace(
        'lower="-0.1" upper="2.3"', 'lower="-2.3" upper="0.1"', 1
    ),
    "in a closed chain": edited(
        added('<equality><connect body1="left_knee_link" body2="torso_link" anchor="0 0 0"/></equality>'),
        KNEE,
        '<joint name="spring" axis="1 0 0"/>' + KNEE,
    ),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_it_is_refused_for_its_cause(read, cause):
    with pytest.raises(InputError, match=re.escape(cause)) as refusal:
        read(REFUSED[cause])
    path = re.split(r": | line ", str(refusal.value))[0]
    assert Path(path).is_file() and str(refusal.value).count(path) == 1


HARMLESS = {
    "an equality that a default switches off": edited(
        added('<equality><joint joint1="left_knee" joint2="right_knee"/></equality>'),
        "<default>",
        '<default><equality active="false"/>',
    ),
    "a tendon that only measures": added(TENDON.format("")),
    "a macro for Gazebo": edited(
        URDF, "</robot>", "<gazebo><plugin filename='${home}/a.so'/></gazebo></robot>"
    ),
    "a solver's settings": added(
        '<option iterations="2" timestep="0.001"><flag eulerdamp="disable"/></option>'
    ),
}


@pytest.mark.parametrize("case", HARMLESS)
def test_it_is_the_same_robot(read, case):
    (robot, notes), (usual, usual_notes) = read(HARMLESS[case]), read(URDF if "Gazebo" in case else MJCF)
    assert replace(robot, model=usual.model) == usual and notes == usual_notes


def test_soft_limits_narrow_the_range(read):
    robot, _ = read(
        edited(URDF, "<limit ", '<safety_controller soft_lower_limit="-0.05" soft_upper_limit="2"/><limit ')
    )
    assert (robot.roles["left_knee"].motor.lower, robot.roles["left_knee"].motor.upper) == (-0.05, 2)


def test_impossible_inertias_are_named_together_and_one_key_estimates_them(read):
    huge = re.sub(r'ixx="[^"]*" iyy="[^"]*" izz="[^"]*"', 'ixx="3" iyy="3" izz="3"', URDF, count=2)
    both = huge.replace('ixx="3" iyy="3" izz="3"', 'ixx="1" iyy="0.001" izz="0.001"', 1)
    with pytest.raises(InputError, match=r"no body can have: 'torso_link', 'neck_link'\..*estimate_inertias"):
        read(both)
    robot, [note] = read(both, "estimate_inertias: true")
    assert "estimated" in note and robot.torso.inertia == pytest.approx(read(URDF)[0].torso.inertia, rel=0.05)


def test_long_heavy_arms_are_not_taken_for_legs(read):
    arm = "".join(
        f'<body pos="0 {{0}}0.12 0"><joint name="{{1}}{n}" axis="{n % 2} {1 - n % 2} 0"/><geom size="0.06"/>'
        for n in range(7)
    )
    arms = "".join(arm.format(sign, name) + "</body>" * 7 for sign, name in (("", "l"), ("-", "r")))
    robot, _ = read(
        edited(Biped(arms=False).mjcf(), "<freejoint />", "<freejoint/>" + arms), "motors: {torque_nm: 20}"
    )
    assert robot.roles["left_knee"].name == "left_knee"


def test_a_hip_pitch_may_slant(read):
    slanted = edited(MJCF, r'(name="left_hip_pitch" axis=)"0 1 0"', r'\1"0 0.82 -0.57"')
    robot, notes = read(edited(slanted, r'(name="right_hip_pitch" axis=)"0 1 0"', r'\1"0 0.82 0.57"'))
    assert not notes and all(link.role == link.name for link in robot.links)


def test_knees_that_bend_as_a_bird_s_walk(read, tmp_path):
    text = edited(Humanoid(servos=True).mjcf(), 'range="0 2.4"', 'range="-2.4 0"')
    assert "as a bird's" in read(edited(text, 'range="-0.9 0.7"', 'range="-0.9 0.9"'), "forward: +x")[1][0]
    gait = gait_opt.load_gait("humanoid", robot=tmp_path / "robot.yaml")
    figures = gait.evaluate(command=(0.3, 0, 0), workers=1, settings={"problem.walk_s": 5})
    assert not figures.fell and figures.distance_m > 1


def test_the_shape_in_a_pair_is_the_sole_and_the_pair_s_contact_is_kept(read):
    text = edited(MJCF, 'conaffinity="0"', 'contype="0" conaffinity="0"')
    text = edited(
        text,
        r'<joint name="(\w+)_ankle_roll"',
        r'<geom name="\1" type="box" size="0.05 0.03 0.01" pos="0.015 0 -0.02" '
        r'contype="0" conaffinity="0"/>\g<0>',
    )
    pairs = "".join(
        f'<pair geom1="{side}" geom2="floor" condim="4" solref="0.008 1" friction="0.7 0.7 0.02 0 0"/>'
        for side in ("left", "right")
    )
    text = edited(
        text,
        "</worldbody>",
        f'<geom name="floor" type="plane" size="0 0 1"/></worldbody><contact>{pairs}</contact>',
    )
    robot, notes = read(text)
    assert not notes and robot.soles[0].size[:2] == (0.1, 0.06)
    config = load_config("steer", usual_robot=robot)
    setup = resolve(config)
    assert (setup.plain_world.step_s, setup.plain_world.friction) == (0.004, 0.7)
    assert setup.for_search(1).plain_world.step_s == 0.01
    assert resolve(change_config(config, ["physics.friction=1"])).plain_world.friction == 1

    # It sinks into the floor as far as the model does in MuJoCo, and much less than with usual contacts.
    def sunk(one):
        with open_simulator("mujoco", 1) as simulator:
            still = Script(one, 0.02, np.zeros((1, 50, len(one.links))))
            return (
                one.standing_height
                - simulator.play(still, [replace(setup.plain_world, friction=1)]).poses[0, -1, 2]
            )

    model = mujoco.MjModel.from_xml_string(
        text.replace("0.7 0.7", "1 1").replace('pos="0 0 0.275"', 'pos="0 0 0.265"')
    )
    data = mujoco.MjData(model)
    mujoco.mj_step(model, data, 500)
    assert sunk(robot) == pytest.approx(-data.contact.dist.mean(), rel=0.5)
    assert sunk(replace(robot, contact=None)) > 3 * sunk(robot)


@pytest.mark.parametrize(
    ("cause", "text"),
    [
        ("gains are too soft: 'left_ankle_pitch'", edited(MJCF, 'kp="30"', 'kp="1"')),
        ("outside its heels", edited(MJCF, '<inertial pos="0.005 0', '<inertial pos="-0.2 0')),
        ("too weak", edited(MJCF, "-6 6", "-0.01 0.01").replace('damping="0.8"', 'damping="0"')),
    ],
)
def test_the_robot_command_says_why_it_does_not_stand(tmp_path, cause, text):
    figures = inspected(tmp_path / "robot.xml", text)
    assert not figures["stands"] and len(figures["why_it_falls"]) == 1 and cause in figures["why_it_falls"][0]
    assert figures["start_values"]["steer"] == "tips over in its stance"
    assert bool(figures["weak_joints"]) == (cause == "too weak")


def test_a_xacro_is_expanded_only_on_request(tmp_path):
    (tmp_path / "legs").mkdir()
    (tmp_path / "legs" / "sizes.xacro").write_text(
        '<robot xmlns:xacro="x"><xacro:property name="nm" value="3"/></robot>'
    )
    text = URDF.replace('effort="6"', 'effort="${2 * nm}"').replace(
        '<robot name="biped">',
        '<robot name="biped" xmlns:xacro="x"><xacro:include filename="$(find legs)/sizes.xacro"/>',
    )
    with pytest.raises(InputError, match="--expand-xacro"):
        inspected(tmp_path / "legs" / "robot.xacro", text)
    figures = inspected(tmp_path / "legs" / "robot.xacro", text, f"--expand-xacro={tmp_path / 'out.urdf'}")
    assert figures["motors"]["left_knee"]["torque_nm"] == 6 and parse_robot_file(tmp_path / "out.urdf").robot


@pytest.mark.parametrize("typed", ["{}", "'{}'", '"{}"', "\u201c{}\u201d"])
@pytest.mark.parametrize("name", ["Bob\u2019s robot.urdf", "mark 1\u20132.urdf"])
def test_a_model_s_name_is_kept_as_typed(tmp_path, typed, name):
    (tmp_path / name).write_text(URDF)
    (tmp_path / "robot.yaml").write_text(f"model: {typed.format(name)}\r\n", "utf-16")
    assert parse_robot_file(tmp_path / "robot.yaml").robot


@pytest.mark.parametrize(
    "keys", ["forward: +y", "joints: {left_knee: {joint: nee}}", "joints: {left_knee: {range_rad: [1, 0]}}"]
)
def test_a_mistake_in_the_yaml_names_the_yaml(read, keys):
    with pytest.raises(InputError, match=r"robot\.yaml line 2: "):
        read(URDF, keys)


@settings(max_examples=60)
@given(
    text=st.sampled_from([BACKLASH, *SIMULATED.values(), *HARMLESS.values(), *REFUSED.values()]),
    place=st.integers(0, 10_000),
    change=st.sampled_from(["drop", "double", "", "0", "-1", "1e30", "nan", "x", "left_knee"]),
)
def test_a_damaged_model_is_read_or_refused(tmp_path_factory, text, place, change):
    found = list(re.finditer(r"<[^>]*/>" if change in ("drop", "double") else r'(?<==")[^"]*', text))
    at = found[place % len(found)]
    path = tmp_path_factory.getbasetemp() / "damaged.xml"
    path.write_text(
        text[: at.start()] + {"drop": "", "double": 2 * at[0]}.get(change, change) + text[at.end() :]
    )
    assert_is_read_or_refused(path)


@pytest.mark.parametrize("overridden", [["left_knee"], None])
def test_a_servo_that_every_joint_overrides_gets_a_note(read, overridden):
    roles = [link.role for link in read(URDF)[0].links]
    own = ", ".join(f"{role}: {{torque_nm: 9}}" for role in overridden or roles)
    _, notes = read(URDF, f"motors: {{servo: mx-28}}\njoints: {{{own}}}")
    assert any("for torque_nm is not used" in note for note in notes) == (overridden is None)
