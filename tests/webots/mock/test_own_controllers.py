"""Worlds and controllers that a user wrote, under the mock that we ship."""

import json
import math
import pickle
import re
import runpy
import socket
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from gait_opt.cli.main import app
from gait_opt.errors import GaitOptError, GaitOptWarning, InputError
from gait_opt.webots.mock.opening import open_world, serve
from gait_opt.webots.mock.scene import read_scene
from gait_opt.webots.mock.simulation import Simulation

pytestmark = pytest.mark.webots

START = "from controller import Supervisor\nrobot = Supervisor()\n"


def mock(world, *options):
    """The command's exit status. What the controller prints is for `capfd`."""
    return CliRunner().invoke(app, ["mock", str(world), *options], catch_exceptions=False).exit_code


def test_the_manual_s_example(own_world, project):
    page = (Path(__file__).parents[3] / "docs/mock.md").read_text("utf-8")
    controller, tests = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    own_world(controller, name="squat")
    (project / "test_project.py").write_text(tests)
    example = runpy.run_path("test_project.py")
    example["test_the_robot_squats"]()
    example["test_the_config_finds_a_gait"](project / "run")
    assert "simulator: mock" in (project / "run/best.yaml").read_text()
    assert "the mock" in (project / "run/report.html").read_text("utf-8")


SERVOS = """
import json
from controller import Robot
robot = Robot()
robot.step(20)
names = "HeadYaw", "LShoulderPitch", "RShoulderPitch", "LWristYaw"
plain, slow, soft, spinning = motors = [robot.getDevice(name) for name in names]
slow.setVelocity(0.5)
soft.setControlPID(2, 0, 0)
spinning.setVelocity(-1)
for motor in motors:
    motor.setPosition(float("inf") if motor is spinning else 0.3)
    motor.getPositionSensor().enable(10)
robot.step(200)
print(json.dumps([robot.getTime(), *(motor.getPositionSensor().getValue() for motor in motors)]))
plain.setPosition(9)
robot.step()
"""


@pytest.mark.parametrize("engine", ["ODE", "MuJoCo"])
def test_any_motor_follows_webots_servo_law_on_either_engine(own_world, capfd, caplog, monkeypatch, engine):
    if engine == "ODE":
        pytest.importorskip("panda3d")
    else:
        monkeypatch.setitem(sys.modules, "panda3d", None)
    assert open_world(own_world(SERVOS), math.inf) == 0
    said = capfd.readouterr()
    expected = [0.22, 0.3 * (1 - 0.9**20), 0.5 * 0.2, 0.3 * (1 - 0.98**20), -0.2]  # after 20 steps of 10 ms
    assert json.loads(said.out.splitlines()[0]) == pytest.approx(expected, abs=0.002)
    assert f"mock of it, on {engine}" in caplog.text and "position of HeadYaw was cut" in said.err


def test_a_fall_and_the_labels_are_told_and_the_seconds_end_an_endless_controller(own_world, capfd):
    source = """
    import math
    from controller import Supervisor
    robot = Supervisor()
    unit, node = robot.getDevice("gait-opt inertial unit"), robot.getFromDef("ME")
    unit.enable(10)
    assert node.getField("translation").getSFVec3f() == node.getPosition() == [2, -0.01, 0.334]
    while robot.step(10) != -1:
        node.addForce([40, 0, 0], False)
        robot.setLabel(0, "early" if robot.getTime() < 0.2 else "late\\nagain", 0, 0, 0.1, 0)
        pitch = unit.getRollPitchYaw()[1]
        assert abs(node.getOrientation()[6] + math.sin(pitch)) < 1e-5
    """
    world = own_world(source, ("Nao {", "DEF ME Nao {"), ("translation 0 0", "translation 2 -1e-02"))
    assert open_world(world, 1) == 0
    assert capfd.readouterr().out.splitlines() == [
        "mock label: early",
        "mock label: late | again",
        "mock: closed after 100 physics steps, or 1.00 simulated s. The robot has fallen.",
    ]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("def", "SyntaxError"),
        (START + "while robot.step() != -1: pass\nassert False, 'too late'", "too late"),
        ("from controller import Camera", "line 1: the mock does not support controller.Camera"),
        (START + "robot.worldReload()", "line 3: the mock does not support Supervisor.worldReload"),
        (START + "robot.getDevice('LFsr')", "line 3: the mock does not support the device 'LFsr'"),
        (START + "robot.getSelf().getField('rotation')", "does not support the field Nao.rotation"),
        (START + "robot.getSelf().addForce([float('nan'), 0, 0], False)", "addForce takes finite numbers"),
        (START + "robot.step(32)", "multiple of basicTimeStep, 10, not 32"),
        (
            START + "for side in 'LR': robot.getDevice(side + 'AnkleRoll').setAvailableTorque(5.0)\n"
            "robot.step()\n"
            "robot.getDevice('HeadYaw').setPosition(1)\nrobot.step()",
            "has welded HeadYaw",
        ),
    ],
)
def test_a_controller_that_fails_or_asks_too_much_fails_the_command(own_world, capfd, source, words):
    with pytest.raises(GaitOptError, match="the controller mine failed"):
        mock(own_world(source), "--seconds=0.1")
    said = capfd.readouterr().err
    assert words in said and ("Traceback" not in said or words == "too late")


def test_output_that_no_step_follows_is_lost_at_a_quit_as_in_webots(own_world, capfd):
    source = START + "print('first')\nrobot.step()\nprint('last')\nrobot.simulationQuit(0)"
    assert open_world(own_world(source), 1) == 0
    said = capfd.readouterr()
    assert "first" in said.out and "last" not in said.out and "output is lost" in said.err


EPISODES = """
for push in {pushes}:
    robot.simulationReset()
    robot.step(10)
    for _ in range(100):
        robot.getSelf().addForce([push, 0, 0], False)
        robot.step(10)
"""


@pytest.mark.parametrize(("pushes", "end"), [([40, 0], "the robot upright at"), ([0, 40], "a fall.")])
def test_the_closing_line_counts_all_steps_and_speaks_only_of_the_last_episode(own_world, capfd, pushes, end):
    assert open_world(own_world(START + EPISODES.format(pushes=pushes)), math.inf) == 0
    closing = f"202 physics steps, or 2.02 simulated s. The last of 2 episodes ended with {end}"
    assert closing in capfd.readouterr().out


def test_the_status_that_a_controller_quits_with_is_the_command_s(own_world):
    assert mock(own_world(START + "robot.simulationQuit(3)\nrobot.step()")) == 3


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("Background {", "RectangleArena {", r"mine.wbt, line \d+: .* the node RectangleArena"),
        ("supervisor TRUE", "selfCollision TRUE", "the field Nao.selfCollision"),
        ("supervisor TRUE", 'supervisor "yes"', "Nao.supervisor has a value of the wrong type"),
        ("EXTERNPROTO", "# EXTERNPROTO", "no EXTERNPROTO line for Nao"),
        ("#VRML_SIM", "", "not a Webots world"),
        ("    }\n  ]\n}\n", "", "does not support|ends in the middle"),
        ("boundingObject Plane {\n    size 100 100\n  }", "", "has no floor"),
        ("boundingObject", "children", "Plane cannot be in Solid.children"),
        ("basicTimeStep 10", "basicTimeStep 0.5", "whole milliseconds"),
        ("0 0 0.334", "0 0 1", "stands on the floor"),
        ('controller "mine"', 'controller "<extern>"', "the controller <extern>"),
        ('controller "mine"', 'controller "absent"', r"there is no .*absent\.py"),
    ],
)
def test_a_world_that_the_mock_cannot_open_is_refused_by_name(own_world, old, new, words):
    with pytest.raises(InputError, match=words):
        mock(own_world(START, (old, new)))


def test_a_runtime_ini_from_another_machine_is_passed_over_but_unread_settings_are_not(own_world, project):
    world, settings = own_world(START), project / "controllers/mine/runtime.ini"
    settings.write_text(f"[python]\nCOMMAND = {project / 'gone'}\n")
    with pytest.warns(GaitOptWarning, match="gone, from runtime.ini, does not exist"):
        assert open_world(world, 1) == 0
    settings.write_text("[environment variables]\nSPEED = 2\n")
    with pytest.raises(InputError, match=r"does not support \[environment variables\]"):
        open_world(world, 1)


def test_only_the_holder_of_the_key_is_answered(own_world):
    port = int(serve(Simulation(read_scene(own_world(START))), "right").split("/")[2])

    def greet(key):
        with socket.create_connection(("127.0.0.1", port)) as link, link.makefile("rb") as answers:
            link.sendall(key + b"\n" + pickle.dumps([["hello"]]))
            try:
                return pickle.load(answers)["name"]
            except (ConnectionError, EOFError):
                return None

    assert greet(b"wrong") is None
    assert greet(b"right") == "NAO"
