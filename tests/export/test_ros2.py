"""The exported ROS 2 node drives a robot in a plain MuJoCo loop: under a mock, and under rclpy."""

import ast
import errno
import importlib
import itertools
import os
import runpy
import subprocess
import sys
import time
from types import SimpleNamespace
from unittest.mock import MagicMock
from xml.etree import ElementTree

import mujoco
import numpy as np
import pytest
import yaml

from gait_opt import GaitOptError, InputError, load_gait
from gait_opt.export.ros2 import ros2_package
from gait_opt.files import write_folder
from tests.export import mock_rclpy
from tests.export.walkers import untried
from tests.robots.bipeds import Biped
from tests.robots.plain_mujoco import on_a_floor

pytestmark = pytest.mark.filterwarnings("ignore::gait_opt.errors.GaitOptWarning")


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ros2")
    (folder / "biped.xml").write_text(Biped().mjcf())
    load_gait("steer", robot=folder / "biped.xml").export(
        folder / "package", "ros2", settings={"robustness.worlds": 1, "problem.walk_s": 2}
    )
    return folder / "package"


class Robot:
    """What a robot's driver and its position controller do. `wait` lets 20 ms pass for the walker."""

    def __init__(self, package, wait, command="Twist"):
        from rclpy.node import Node
        from sensor_msgs.msg import Imu, JointState
        from std_msgs.msg import Float64MultiArray, String

        twist = getattr(importlib.import_module("geometry_msgs.msg"), command)
        config = yaml.safe_load((package / "config/controllers.yaml").read_text())
        self.joints = config["forward_position_controller"]["ros__parameters"]["joints"]
        self.model, self.data = on_a_floor(mujoco.MjSpec.from_string(Biped().mjcf()))
        self.node, self.wait, self.state = Node("robot"), wait, None
        self.kinds = {"cmd_vel": twist, "imu": Imu, "joint_states": JointState}
        self.publishers = {
            topic: self.node.create_publisher(kind, topic, 1) for topic, kind in self.kinds.items()
        }
        self.node.create_subscription(Float64MultiArray, "forward_position_controller/commands", self.obey, 1)
        self.node.create_subscription(String, "walker/state", lambda one: setattr(self, "state", one.data), 1)

    def obey(self, message):
        motors = [self.model.joint(joint).name for joint in self.model.actuator_trnid[:, 0]]
        self.data.ctrl[[motors.index(joint) for joint in self.joints]] = list(message.data)

    def run(self, seconds, silent=()):
        """How far ahead the torso goes, in m, while the topics in `silent` say nothing."""
        start = self.data.qpos[0]
        for _ in range(round(seconds / 0.02)):
            messages = {topic: kind() for topic, kind in self.kinds.items()}
            turn, spin = messages["imu"].orientation, messages["imu"].angular_velocity
            turn.w, turn.x, turn.y, turn.z, spin.x, spin.y, spin.z = np.r_[
                self.data.qpos[3:7], self.data.qvel[3:6]
            ].tolist()
            messages["joint_states"].name = self.joints[::-1]
            messages["joint_states"].position = [
                self.data.joint(one).qpos.item() for one in self.joints[::-1]
            ]
            getattr(messages["cmd_vel"], "twist", messages["cmd_vel"]).linear.x = 0.2
            for topic in messages.keys() - set(silent):
                self.publishers[topic].publish(messages[topic])
            self.wait(self.node)
            mujoco.mj_step(self.model, self.data, round(0.02 / self.model.opt.timestep))
        assert abs(self.data.qpos[4:6]).max() < 0.2, "it fell"
        return self.data.qpos[0] - start


def walks_and_stops(robot):
    robot.run(0.5, silent=["joint_states"])
    assert robot.state is None
    robot.run(2, silent=["cmd_vel"])
    assert robot.state == "standing"
    assert robot.run(4) > 0.5 and robot.state == "walking"
    robot.run(2.5, silent=["cmd_vel"])
    assert abs(robot.run(1, silent=["cmd_vel"])) < 0.005 and robot.state == "standing"
    assert robot.run(2) > 0.15
    robot.run(3, silent=["imu"])
    assert abs(robot.run(1)) < 0.005 and robot.state == "blind"


def test_under_a_mock_it_walks_and_stops_when_commands_or_readings_cease(package, monkeypatch):
    graph = mock_rclpy.install(monkeypatch)
    monkeypatch.syspath_prepend(package)
    importlib.import_module("gait_opt_walker.node").WalkerNode()
    walks_and_stops(robot := Robot(package, lambda _node: graph.tick()))
    assert graph.services["walker/reset"](None, SimpleNamespace()).success
    assert robot.run(4) > 0.3
    graph.listeners["forward_position_controller/commands"].clear()
    assert graph.services["walker/reset"](None, SimpleNamespace()).success
    assert Robot(package, lambda _node: graph.tick(), "TwistStamped").run(4) > 0.3


def test_with_check_the_node_sends_nothing_and_says_what_to_do(package, monkeypatch):
    graph = mock_rclpy.install(monkeypatch, check=True)
    monkeypatch.syspath_prepend(package)
    importlib.import_module("gait_opt_walker.node").WalkerNode()
    (robot := Robot(package, lambda _node: graph.tick())).run(0.2)
    assert "tip the robot forward" in robot.state and not robot.data.ctrl.any()


def test_only_torque_motors_get_controllers_for_gains_and_those_follow_a_fall(package, tmp_path, monkeypatch):
    assert "kp" not in (package / "config/controllers.yaml").read_text()
    write_folder(tmp_path, ros2_package(untried(load_gait("humanoid"))))
    graph, sent = mock_rclpy.install(monkeypatch), {}
    monkeypatch.syspath_prepend(tmp_path)
    node = importlib.import_module("gait_opt_walker.node")
    walker, config = (
        node.WalkerNode().walker,
        yaml.safe_load((tmp_path / "config/controllers.yaml").read_text()),
    )
    graph.published["cmd_vel"] = node.Twist
    for name in config["controller_manager"]["ros__parameters"]:
        own = config[name]["ros__parameters"]

        def keep(message, own=own):
            sent[own["interface_name"]] = dict(zip(own["joints"], message.data, strict=True))

        graph.listeners[f"{name}/commands"].append((object, keep))
    for tilt, knee_kp in ((0.0, walker.gains["left_knee"][0]), (1.0, 0)):
        for _ in range(6):
            (imu := node.Imu()).orientation.y = 0.9 * tilt
            graph.publish("imu", imu)
            graph.publish(
                "joint_states", node.JointState(name=[*walker.stance], position=[*walker.stance.values()])
            )
            graph.tick()
        assert sent["kp"]["left_knee"] == knee_kp and min(sent["kd"].values()) > 0
        assert sent["kp"].keys() == sent["position"].keys() >= {"waist_yaw"}


def test_the_launch_file_starts_the_walker_only_once_the_spawner_has_ended_well(package, monkeypatch):
    ros = MagicMock(LaunchDescription=list, Node=SimpleNamespace)
    for name in ("", ".actions", ".event_handlers", ".substitutions"):
        monkeypatch.setitem(sys.modules, f"launch{name}", ros)
        monkeypatch.setitem(sys.modules, f"launch_ros{name}", ros)
    at_once = runpy.run_path(str(package / "launch/walk.launch.py"))["generate_launch_description"]()
    handler = SimpleNamespace(**ros.OnProcessExit.call_args.kwargs)
    assert [one for one in at_once if isinstance(one, SimpleNamespace)] == [handler.target_action]
    assert [one.executable for one in handler.on_exit(SimpleNamespace(returncode=0), None)] == ["walker"]
    with pytest.raises(RuntimeError, match="not started"):
        handler.on_exit(SimpleNamespace(returncode=1), None)


@pytest.mark.slow
def test_under_rclpy_it_walks_and_stops_when_commands_or_readings_cease(package, monkeypatch):
    monkeypatch.setenv("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
    monkeypatch.setenv("ROS_LOG_DIR", str(package.parent))
    rclpy = pytest.importorskip("rclpy")
    clock = SimpleNamespace(due=0.0)

    def wait(node):
        clock.due = max(clock.due, time.monotonic() - 0.02) + 0.02
        while (left_s := clock.due - time.monotonic()) > 0:
            rclpy.spin_once(node, timeout_sec=left_s)

    walker = subprocess.Popen([sys.executable, "-m", "gait_opt_walker.node"], cwd=package, env=os.environ)
    rclpy.init()
    try:
        robot, deadline = Robot(package, wait), time.monotonic() + 30
        while not all(one.get_subscription_count() for one in robot.publishers.values()):
            assert time.monotonic() < deadline, "the node did not appear"
            time.sleep(0.1)
        walks_and_stops(robot)
    finally:
        walker.terminate()
        rclpy.shutdown()
    assert walker.wait(10) == 0


def test_the_package_declares_what_it_imports_and_installs_what_exists(package):
    declared = {one.text for one in ElementTree.parse(package / "package.xml").iter("exec_depend")}
    for source in ("gait_opt_walker/node.py", "launch/walk.launch.py"):
        nodes = ast.walk(ast.parse((package / source).read_text()))
        assert {
            one.module.split(".")[0] for one in nodes if isinstance(one, ast.ImportFrom) and not one.level
        } <= declared
    texts = [
        one.value
        for one in ast.walk(ast.parse((package / "setup.py").read_text()))
        if isinstance(one, ast.Constant)
    ]
    listed = [text for text in texts if text.endswith((".py", ".xml", ".yaml"))]
    assert len(listed) == 3 and all((package / name).is_file() for name in listed)


BRIEFLY = {"settings": {"problem.walk_s": 0.2, "robustness.worlds": 1, "k11": 0.1, "k3": 0, "k5": 0}}


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_it_replaces_only_an_unedited_package_of_its_own(tmp_path):
    gait = load_gait("default")
    (tmp_path / "setup.py").write_text("mine")
    for out, cause in (
        (tmp_path, "no export"),
        (tmp_path / "setup.py", "is a file"),
        (None, "name it with --out"),
    ):
        with pytest.raises(InputError, match=cause):
            gait.export(out, "ros2")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    for _ in range(2):
        gait.export(tmp_path / "new", "ros2", **BRIEFLY)
    for path, original in contents(tmp_path / "new").items():
        if path.is_file():
            path.write_bytes(b" " + original)
            before = contents(tmp_path)
            with pytest.raises(InputError, match=f"{path.name} would be lost"):
                gait.export(tmp_path / "new", "ros2")
            assert contents(tmp_path) == before
            path.write_bytes(original)


@pytest.mark.parametrize("exists", [False, True])
def test_an_export_that_fills_the_disk_changes_nothing(tmp_path, monkeypatch, exists):
    gait, written = load_gait("default"), itertools.count()
    if exists:
        gait.export(tmp_path / "src/new", "ros2", **BRIEFLY)
    before = contents(tmp_path)

    def fill_up(_file):
        if next(written) == 4:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", fill_up)
    with pytest.raises(GaitOptError, match="No space left"):
        gait.replace(k9=0.1).export(tmp_path / "src/new", "ros2", **BRIEFLY)
    assert contents(tmp_path) == before
