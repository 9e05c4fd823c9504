"""The running world inside the mock. Each method `on_NAME` answers a controller's request of that name."""

import math
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from gait_opt.errors import GaitOptError
from gait_opt.simulators.recording import has_fallen
from gait_opt.simulators.world import World
from gait_opt.webots.mock.engine import Engine
from gait_opt.webots.mock.fields import FIELDS
from gait_opt.webots.mock.motors import Motors
from gait_opt.webots.mock.scene import Scene
from gait_opt.webots.mock.world_file import Node

Answer = dict[str, Any]

_SETTABLE = (("coulombFriction", 0), ("bounce", None))  # a field, and its index if it is a list
_SETTABLE_IN_A_RESET = (("dampingConstant", None), ("maxTorque", None))
_STEPS_BETWEEN_LOOKS = 5  # for a fall


class Simulation:
    """Runs as fast as it can in every mode. It closes after `seconds` of simulated time, or at a pause."""

    def __init__(self, scene: Scene, seconds: float = math.inf) -> None:
        self.scene, self._seconds = scene, seconds
        self.mode = "fast"
        self.status: int | None = None
        """The exit status, once the world is closing."""
        self.elapsed_ms = 0
        """Simulated time, over all resets."""
        self.resets = 0
        self.labels: dict[int, str] = {}
        self._warned: set[str] = set()
        self._motors = Motors(scene.body(), self.warn)
        self._periods_ms: dict[str, int] = {}
        self._readings: dict[str, Any] = {}
        self._engine: Engine | None = None
        self.restart()
        self._clock_start_ms = 0

    def answer(self, requests: Sequence[Sequence[Any]]) -> Answer:
        """Carry out each request, which is a name and then its values. Only the last has an answer."""
        try:
            return [getattr(self, f"on_{name}")(*values) for name, *values in requests][-1] or {}
        except GaitOptError as error:
            return {"refused": str(error)}

    def close(self) -> None:
        """As a user who closes the window: the controller's next step returns -1."""
        self.status = self.status or 0

    def warn(self, text: str) -> None:
        """Print what Webots would log and let pass, once."""
        if text not in self._warned:
            self._warned.add(text)
            print(f"warning: {text}", file=sys.stderr, flush=True)

    def torso(self) -> list[float]:
        """Its position (m) and its quaternion (w, x, y, z), in the world."""
        if not self._engine:
            return [*self.scene.start, 1, 0, 0, 0]
        x, y, *others = self._engine.pose()
        return [x + self.scene.start[0], y + self.scene.start[1], *others]

    def restart(self) -> None:
        """Put the robot back. As in Webots, the sensors' periods, the labels and edited fields survive."""
        if self._engine:
            self._engine.close()
        self._engine, self._joints = None, list[str]()
        self._body = self.scene.body()
        self._motors.reset(self._body.robot)
        self.steps, self.resetting, self.push, self.fell = 0, False, [0.0, 0.0], False
        self._clock_start_ms = self.scene.step_ms  # The step that resets the clock also advances it.
        self._angles = dict.fromkeys(self._body.robot.joints, 0.0)  # from the pose in which it was written
        self._torques = dict(self._angles)

    def step_physics(self) -> None:
        """Let one basicTimeStep pass. A reset that was asked for happens at its end."""
        if not self._engine:
            robot, gain = self._motors.begin()
            friction, bounce, softness = self.scene.floor(self._body.sole_material)
            world = World(step_s=self.scene.step_ms / 1000, friction=friction, bounce=bounce, servo_gain=gain)
            self._engine, self._joints = Engine(robot, world, softness), list(robot.joints)
        self._engine.step(self._motors.targets([self._angles[joint] for joint in self._joints]), self.push)
        self._angles.update(zip(self._joints, self._engine.angles(), strict=True))
        if not self._motors.applied:  # Webots' feedback leaves out a torque that was set.
            self._torques.update(zip(self._joints, self._engine.torques(), strict=True))
        self.steps, self.elapsed_ms, self.push = self.steps + 1, self.elapsed_ms + self.scene.step_ms, [0, 0]
        if self.steps % _STEPS_BETWEEN_LOOKS == 0 and not self.fell:
            self.fell = bool(has_fallen(self._body.robot, np.array(self.torso()), np.zeros(())))
        if self.resetting:
            self.resets += 1
            self.restart()

    def on_hello(self) -> Answer:
        scene, sensors = self.scene, self._body.position_sensors
        limits = ("lower", "upper", "speed", "torque")
        motors = {
            link.name: {"sensor": sensors[link.name], **{name: getattr(link.motor, name) for name in limits}}
            for link in self._body.robot.links
        }
        kinds = dict.fromkeys(motors, "Motor") | dict.fromkeys(sensors.values(), "PositionSensor")
        return self.on_step(0) | {
            "name": scene.name,
            "step_ms": scene.step_ms,
            "supervisor": scene.is_supervisor,
            "custom_data": scene.robot_node.one("customData", ""),
            "project": str(scene.project),
            "motors": motors,
            "devices": kinds | scene.torso_sensors,
        }

    def on_step(self, milliseconds: int) -> Answer:
        for _ in range(milliseconds // self.scene.step_ms):
            if self.mode == "pause" or self.elapsed_ms >= 1000 * self._seconds:
                self.close()  # Nobody is there to press play.
            if self.status is not None:
                break
            self.step_physics()
            self._read_sensors()
        time_s = (self._clock_start_ms + self.steps * self.scene.step_ms) / 1000
        return {"readings": self._readings, "time_s": time_s, "quit": self.status is not None}

    def on_enable(self, device: str, period_ms: int) -> None:
        self._periods_ms[device] = period_ms

    def on_enable_keyboard(self, period_ms: int) -> None:
        """Nobody types."""

    def on_miss_device(self, name: str) -> None:
        if self.scene.omits(name):
            raise GaitOptError(
                f"the mock does not support the device {name!r}. It has the joints' motors and position "
                "sensors, and any InertialUnit or Gyro in the robot's bodySlot"
            )

    def on_set_position(self, joint: str, angle: float) -> None:
        self._motors.set_position(joint, angle)

    def on_set_velocity(self, joint: str, velocity: float) -> None:
        self._motors.set_velocity(joint, velocity)

    def on_set_gain(self, joint: str, gain: float) -> None:
        self._motors.set_gain(joint, gain)

    def on_set_torque(self, joint: str, torque: float) -> None:
        self._motors.set_torque(joint, torque)

    def on_set_available_torque(self, joint: str, torque: float) -> None:
        self._motors.set_available_torque(joint, torque)

    def on_has_node(self, name: str) -> Answer:
        return {"value": any(node.name == name for node in self.scene.nodes)}

    def on_find_field(self, name: str | None, field: str) -> None:
        if field not in FIELDS[kind := self._node(name).kind]:
            raise GaitOptError(f"the mock does not support the field {kind}.{field}")

    def on_get_vector(self, name: str | None, field: str) -> Answer:
        if self._node(name) is not self.scene.robot_node or field != "translation":
            raise GaitOptError(
                f"the mock supports getSFVec3f only of the robot's translation, not of {field}"
            )
        return {"value": self.torso()[:3]}

    def on_set_field(self, name: str | None, field: str, index: int | None, value: float) -> None:
        at_rest = not self._engine and (field, index) in _SETTABLE
        if not (at_rest or (self.resetting and (field, index) in _SETTABLE_IN_A_RESET)):
            raise GaitOptError(
                f"the mock cannot set {field} here. It sets the first coulombFriction and bounce at the "
                "start or right after a reset, and dampingConstant and maxTorque between simulationReset "
                "and its step"
            )
        self._node(name).fields[field] = [value]

    def on_pose(self, name: str | None) -> Answer:
        self._require_robot(name, "a pose")
        forward, left, up, w, x, y, z = self.torso()
        two = 2 / (w * w + x * x + y * y + z * z)
        rows = (
            (1 - two * (y * y + z * z), two * (x * y - w * z), two * (x * z + w * y), forward),
            (two * (x * y + w * z), 1 - two * (x * x + z * z), two * (y * z - w * x), left),
            (two * (x * z - w * y), two * (y * z + w * x), 1 - two * (x * x + y * y), up),
            (0.0, 0.0, 0.0, 1.0),
        )
        return {"value": [number for row in rows for number in row]}

    def on_add_force(self, name: str | None, x: float, y: float) -> None:
        self._require_robot(name, "addForce")
        self.push = [self.push[0] + x, self.push[1] + y]

    def on_label(self, number: int, text: str) -> None:
        if text and text != self.labels.get(number):
            print("mock label:", " | ".join(text.splitlines()), flush=True)
        self.labels[number] = text

    def on_reset(self) -> None:
        self.resetting = True

    def on_set_mode(self, mode: str) -> None:
        self.mode = mode

    def on_quit(self, status: int) -> None:
        self.status = status

    def _node(self, name: str | None) -> Node:
        """The node with this DEF name. None is the robot."""
        return next((node for node in self.scene.nodes if name and node.name == name), self.scene.robot_node)

    def _require_robot(self, name: str | None, what: str) -> None:
        if self._node(name) is not self.scene.robot_node:
            raise GaitOptError(f"the mock supports {what} only for the robot, not for {name}")

    def _read_sensors(self) -> None:
        now_ms, sensors = self.steps * self.scene.step_ms, self._body.position_sensors
        truth: dict[str, Any] = {
            sensors[link.name]: link.offset + self._angles[link.name] for link in self._body.robot.links
        }
        truth |= self._torques
        for device, period_ms in self._periods_ms.items():
            if period_ms and now_ms % period_ms == 0:
                self._readings[device] = truth[device] if device in truth else self._read_torso(device)

    def _read_torso(self, device: str) -> list[float]:
        if self.scene.torso_sensors[device] == "Gyro":
            return self._engine.spin() if self._engine else [0.0] * 3
        w, x, y, z = self.torso()[3:]
        return [x, y, z, w]
