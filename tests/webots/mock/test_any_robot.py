"""Robots other than the NAO, in the worlds that we write for them, under the mock that we ship."""

import json
import re
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import gait_opt
from gait_opt.cli.projects import init
from gait_opt.config.robot_file import parse_robot_file
from gait_opt.errors import GaitOptError, GaitOptWarning
from gait_opt.export.recorded import webots_motion
from gait_opt.gaits.controller import Script
from gait_opt.robots.built_in import ROBOTS
from gait_opt.robots.robot import Servo
from gait_opt.simulators.simulator import open_simulator
from gait_opt.simulators.world import Push, World
from gait_opt.webots.mock.engine import Engine
from gait_opt.webots.mock.opening import open_world
from gait_opt.webots.worlds import world_text
from tests.robots.bipeds import Biped

pytest.importorskip("panda3d")
pytestmark = [pytest.mark.webots, pytest.mark.filterwarnings("ignore::gait_opt.errors.GaitOptWarning")]


@pytest.fixture(scope="module")
def robot(tmp_path_factory):
    """Its model counts some angles backwards, and from a bent pose."""
    biped = Biped(1.5, seed=5)
    biped.driven[3].name = 'a "knee", ::bent'
    (model := tmp_path_factory.mktemp("model") / "biped.urdf").write_text(biped.urdf())
    found = parse_robot_file(model).robot
    assert {link.sign for link in found.links} == {1, -1} and any(link.offset for link in found.links)
    return found


def swaying(robot, episodes=1):
    sway = 0.08 * np.sin(np.arange(25)[:, None] / 4 + np.arange(len(robot.links)))
    return np.tile(robot.within_ranges(sway), (episodes, 1, 1))


def with_motors(robot, **figures):
    return replace(
        robot, links=tuple(replace(one, motor=replace(one.motor, **figures)) for one in robot.links)
    )


@pytest.mark.parametrize("servos", [False, True])
def test_it_moves_as_in_ode_in_every_episode(robot, servos):
    actuator = {"actuator": Servo(80, 1, 0.2, 0.02, 0.1, no_load_speed=6)} if servos else {}
    gains = (
        np.stack([np.full((len(robot.links), 2), gain) for gain in (np.nan, (150, 6))]) if servos else None
    )
    script = Script(with_motors(robot, backlash=0.02, **actuator), 0.02, swaying(robot, 2), gains)
    worlds = [World(0.005), World(0.005, friction=0.5, servo_gain=8, pushes=(Push(0.1, 9, 4),))]
    with open_simulator("mock", 1) as mock, open_simulator("ode", 1) as ode:
        played, expected = mock.play(script, worlds), ode.play(script, worlds)
    assert np.abs(expected.angles[0] - expected.angles[1]).max() > 0.005
    np.testing.assert_allclose(played.angles, expected.angles, atol=5e-4)
    np.testing.assert_allclose(played.poses, expected.poses, atol=5e-4)
    assert np.abs(played.torques - expected.torques).mean() < 0.05 * np.abs(expected.torques).mean()


def own_project(folder, robot, source, edit=lambda text: text):
    (folder / "controllers/gait_replay").mkdir(parents=True, exist_ok=True)
    (folder / "controllers/gait_replay/gait_replay.py").write_text(source)
    (folder / "worlds").mkdir(exist_ok=True)
    (world := folder / "worlds/own.wbt").write_text(edit(world_text("replay", robot, 0.01)))
    return world


PLAYER = """
from controller import Supervisor
robot = Supervisor()
header, *rows = (line.split(",") for line in open("../../walk.motion").read().splitlines())
for row in rows[:-1:2]:
    for name, angle in zip(header[2:], row[2:]):
        robot.getDevice(name).setPosition(float(angle))
    robot.step(20)
print(robot.getSelf().getPose()[3:12:4])
"""


def test_an_exported_motion_moves_the_world_s_robot_as_its_targets_do_in_ode(robot, tmp_path, capfd):
    with pytest.warns(GaitOptWarning, match="is called a%20%22knee"):
        (tmp_path / "walk.motion").write_text(webots_motion(robot, swaying(robot)[0], 0.02))
    assert open_world(own_project(tmp_path, robot, PLAYER), 5) == 0
    with open_simulator("ode", 1) as ode:
        start, *_, end = ode.play(Script(robot, 0.02, swaying(robot)), [World()]).poses[0, :, :3]
    assert np.abs(end - start).max() > 0.01
    assert json.loads(capfd.readouterr().out.splitlines()[0]) == pytest.approx(end, abs=1e-4)


TWIST = """
from controller import Robot
robot = Robot()
motors = [robot.getDevice(name) for name in {names}]
for motor in motors:
    motor.setTorque(0.0)
motors[-1].setTorque(1.0)
(sensor := motors[-1].getPositionSensor()).enable(10)
robot.step(10)
before = sensor.getValue()
robot.step(10)
print((sensor.getValue() - before) / 0.01)
"""


@pytest.mark.parametrize("engine", ["ODE", "MuJoCo"])
def test_a_torque_turns_a_joint_against_the_damper_in_the_world_s_text(tmp_path, capfd, monkeypatch, engine):
    if engine == "MuJoCo":
        monkeypatch.setitem(sys.modules, "panda3d", None)
    biped = gait_opt.load_gait("default", robot="biped").content.config.robot
    source = TWIST.format(names=[*biped.joints, "left_hip_yaw"])
    world = own_project(tmp_path, biped, source, lambda text: text.replace("Constant 0\n", "Constant 20\n"))
    assert open_world(world, 1) == 0
    assert 0 < float(capfd.readouterr().out.splitlines()[0]) < 1.1 / 20

    own_project(tmp_path, biped, TWIST.format(names=["left_hip_yaw"]))
    with pytest.raises(GaitOptError, match="failed"):
        open_world(world, 1)
    assert "only if every joint that moves has a torque" in capfd.readouterr().err


def test_a_project_replays_its_robot_s_newest_run_and_refuses_another_robot_s_gait(
    tmp_path, monkeypatch, capfd
):
    monkeypatch.chdir(tmp_path)
    init("steer", Path(), "biped")
    gait = gait_opt.Gait(gait_opt.load_gait("steer", robot="biped").prepared(settings={"problem.walk_s": 1}))
    gait.save("runs/own/best.yaml")
    gait_opt.load_gait("default").save("runs/the NAO's/best.yaml")
    world = Path("webots_world/replay.wbt")
    assert open_world(world, 10) == 0
    [walked] = re.findall(r"runs.own.best.yaml: walked (\S+) m", capfd.readouterr().out)
    in_ode = gait.prepared("ode")
    with open_simulator("ode", 1) as ode:
        expected = ode.play(in_ode.controller(), [in_ode.setup.plain_world]).displacement()[0, 0]
    assert float(walked) == pytest.approx(expected, abs=0.002) and expected > 0.05

    world.write_text(world.read_text().replace("controllerArgs [", 'controllerArgs [ "default"'))
    assert open_world(world, 10) == 1
    assert "has no motor LHipRoll. For a world that holds the gait's robot" in capfd.readouterr().err


def test_torques_are_measured_only_when_asked_for_and_that_changes_no_motion():
    pytest.importorskip("panda3d")
    poses, largest = [], []
    for torques in (False, True):
        nao = ROBOTS["nao-webots"]
        with closing(Engine(nao, dict.fromkeys(nao.joints, 10.0), print)) as engine:
            engine.begin(World(), 1e-3)
            engine.set_position("LKneePitch", 0.3)
            for _ in range(10):
                engine.step((0, 0), torques=torques)
            poses.append(engine.pose())
            largest.append(max(map(abs, engine.torques().values())))
    assert poses[0] == poses[1] and largest[0] == 0 < largest[1]
