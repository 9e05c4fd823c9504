"""Servos whose torque falls with their speed, and a robot's own control period and delay."""

from dataclasses import replace

import numpy as np
import pytest

from gait_opt import InputError
from gait_opt.config.loading import change_config, load_config
from gait_opt.config.robot_file import parse_robot_file, robot_yaml
from gait_opt.evaluation.setup import resolve
from gait_opt.robots.robot import Mass
from gait_opt.simulators.mujoco.physics import MujocoPhysics
from gait_opt.simulators.world import World
from tests.robots.bipeds import Biped


@pytest.fixture
def described(tmp_path):
    """From keys of the robot's YAML to its path."""

    def write(keys):
        (tmp_path / "biped.urdf").write_text(Biped().urdf())
        (tmp_path / "robot.yaml").write_text(f"model: biped.urdf\n{keys}\n")
        return tmp_path / "robot.yaml"

    return write


def swinging_arm(robot, step_s, flywheel):
    """The speeds and torques of a shoulder that is told to go far, and carries a `flywheel` (kg m^2)."""
    arm = robot.links.index(robot.roles["left_shoulder_pitch"])
    links = list(robot.links)
    links[arm] = replace(links[arm], mass=Mass(0.1, (0, 0, 0), (flywheel, flywheel, flywheel, 0, 0, 0)))
    heavy = replace(robot.torso, inertia=(1e4, 1e4, 1e4, 0, 0, 0))
    physics = MujocoPhysics(replace(robot, links=tuple(links), torso=heavy), [World(step_s)], torques=True)
    angles, torques = [0.0], []
    for _ in range(round(0.3 / step_s)):
        physics.advance(np.array([0]), 100 * np.eye(len(links))[[arm]], np.zeros((1, 2)), 1)
        angles.append(physics.angles()[0, arm])
        torques.append(physics.torques()[0, arm])
    return np.diff(angles) / step_s, np.array(torques)


def test_a_flywheel_spins_up_as_a_dc_motor_s_equation_says(described):
    robot = parse_robot_file(described("motors: {torque_nm: 4, speed_rad_s: 5, kp: 30, kv: 0.3}")).robot
    speeds, torques = swinging_arm(robot, 0.002, flywheel=0.1)
    times = 0.002 * np.arange(1, len(speeds) + 1)
    np.testing.assert_allclose(speeds, 5 * (1 - np.exp(-times * 4 / (5 * 0.1))), atol=0.04)
    np.testing.assert_allclose(torques, 4 * (1 - speeds / 5), atol=0.1)


def test_a_light_link_settles_at_the_no_load_speed_even_with_a_long_step(described):
    robot = parse_robot_file(described("motors: {torque_nm: 4, speed_rad_s: 5, kp: 3, kv: 0}")).robot
    np.testing.assert_allclose(swinging_arm(robot, 0.01, flywheel=1e-4)[0][-5:], 5, rtol=0.01)


def test_a_damped_joint_with_no_armature_turns_at_the_speed_that_balances_its_torques(described):
    robot = parse_robot_file(described("motors: {torque_nm: 400, kp: 0.02, kv: 0.3}")).robot
    damped = (replace(one.motor, actuator=replace(one.motor.actuator, damping=1)) for one in robot.links)
    robot = replace(robot, links=tuple(replace(one, motor=next(damped)) for one in robot.links))
    assert swinging_arm(robot, 0.01, flywheel=1e-4)[0][-1] == pytest.approx(0.02 * 100 / (1 + 0.3), rel=0.02)


@pytest.mark.parametrize("damping", [0.3, 1.1])
@pytest.mark.parametrize("motors", ["{servo: xm430-w350, kp: 20}", "{torque_nm: 4.1, speed_rad_s: 4.82}"])
def test_a_stated_speed_is_reached_whatever_damping_and_friction_the_model_has(described, motors, damping):
    path = described(f"motors: {motors}")
    losses = f'<dynamics damping="{damping}" friction="0.3"/><limit'
    path.with_name("biped.urdf").write_text(Biped().urdf().replace("<limit", losses))
    robot = parse_robot_file(path).robot
    assert robot.actuators("friction").min() == 0.3
    assert swinging_arm(robot, 0.005, flywheel=1e-3)[0][-1] == pytest.approx(4.82, rel=0.03)


def test_a_stated_speed_leaves_a_servo_s_lag_as_the_model_has_it(described):
    path = described("motors: {servo: xm430-w350, kp: 20, kv: 0.3}")
    path.with_name("biped.urdf").write_text(
        Biped().urdf().replace("<limit", '<dynamics damping="1.1"/><limit')
    )
    knee = parse_robot_file(path).robot.roles["left_knee"].motor.actuator
    assert knee.lag_s == pytest.approx((0.3 + 1.1) / 20) and knee.kv - knee.back_emf == pytest.approx(0.3)


def test_a_servo_s_name_gives_its_figures_and_others_may_override_them(described):
    keys = "motors: {servo: XM430-W350, kp: 20}\njoints: {left_knee: {servo: mx-64, torque_nm: 5}}"
    roles = parse_robot_file(described(keys)).robot.roles
    hip, knee = roles["left_hip_pitch"].motor, roles["left_knee"].motor
    assert (hip.torque, hip.actuator.kp, knee.torque, knee.actuator.kp) == (4.1, 20, 5, 20)
    rpm = [60 * motor.actuator.no_load_speed / (2 * np.pi) for motor in (hip, knee)]
    assert rpm == pytest.approx([46, 63], abs=0.1) and np.degrees(hip.backlash) == pytest.approx(0.25, 1e-3)


def test_the_written_yaml_gives_the_same_robot(described):
    path = described("motors: {servo: sts3215}\ncontrol: {period_s: 0.025, delay_s: 0.03}")
    found = parse_robot_file(path)
    path.write_text(robot_yaml(found, path.parent))
    assert parse_robot_file(path).robot == found.robot and found.robot.bus.delay_s == (0.03, 0.03)


@pytest.mark.parametrize("name", ["default", "steer", "humanoid"])
def test_the_robot_s_timing_replaces_a_shipped_config_s_but_not_the_user_s(described, name):
    robot = f"robot={described('control: {period_s: 0.025, delay_s: [0.025, 0.05]}')}"
    for config in (load_config(name, [robot]), change_config(load_config(name), [robot])):
        assert (config.control.period_s, config.control.delay_s) == (0.025, (0.025, 0.05))
        assert resolve(config).step_s == resolve(config).for_search(None).step_s == 0.005
    assert load_config(name, [robot, "control.period_s=0.01"]).control.period_s == 0.01


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("motors: {servo: xm999}", "line 2.*unknown servo 'xm999'; choose from ax-12a"),
        ("motors: {servo: xm430-w350, speed_rad_s: 46}", "line 2.*looks like rpm: the xm430-w350 has 4.82"),
        ("motors: {servo: sts3215-12v}\njoints: {left_knee: {torque_nm: 30}}", "line 3.*looks like kg cm"),
        ("control: {period_s: 0.0125}", "line 2.*whole number of milliseconds"),
        ("control: {period_s: 25}", "line 2.*period_s must be less than or equal to 0.05"),
        ("control: {delay_s: [0.05, 0.02]}", "line 2.*reversed"),
    ],
)
def test_a_wrong_figure_is_refused_with_its_line(described, keys, cause):
    with pytest.raises(InputError, match=cause):
        parse_robot_file(described(keys))
