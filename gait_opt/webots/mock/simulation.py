"""The running world inside the mock. Each method `on_NAME` answers a controller's request of that name."""

import math
import sys
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gait_opt.errors import GaitOptError
from gait_opt.simulators.recording import has_fallen
from gait_opt.simulators.world import World
from gait_opt.webots.mock.engine import Engine
from gait_opt.webots.mock.scene import Scene
from gait_opt.webots.mock.world_file import FIELDS, Node

Answer = dict[str, Any]

_SETTABLE = (("coulombFriction", 0), ("bounce", None))  # a field, and its index if it is a list
_SETTABLE_IN_A_RESET = (("dampingConstant", None), ("maxTorque", None))
_STEPS_BETWEEN_LOOKS = 20  # for a fall


class Simulation:
    """Runs as fast as it can in every mode. It closes after `seconds` of simulated time, or at a pause."""

    def __init__(self, scene: Scene, seconds: float = math.inf) -> None:
        self.scene, self._seconds = scene, seconds
        self.mode = "fast"
        self.status: int | None = None
        """The exit status, once the world is closing."""
        self.all_steps = self.resets = 0
        """How many physics steps and resets there have been since the world was opened."""
        self.labels: dict[int, str] = {}
        self.pass_on_output: Callable[[], None] = lambda: None
        """Called in each step, which is when Webots prints what a controller has written."""
        self.was_told_to_quit = False
        self._warned: set[str] = set()
        self._body = scene.body()
        self._named = {node.name: node for node in reversed(scene.nodes)}
        self._gains = dict(self._body.gains)
        self._offsets = {link.name: link.offset for link in self._body.robot.links}
        self._joint_of = {sensor: joint for joint, sensor in self._body.position_sensors.items()}
        self._devices: dict[int, list[str]] = {}  # those that are enabled, by their period in ms
        self._readings: dict[str, Any] = {}
        self._measures_torques = False
        self._stand()

    def answer(self, requests: Sequence[Sequence[Any]]) -> Answer:
        """Carry out each request, which is a name and then its values. Only the last has an answer."""
        try:
            return [getattr(self, f"on_{name}")(*values) for name, *values in requests][-1] or {}
        except GaitOptError as error:
            return {"refused": str(error)}

    def close(self) -> None:
        """Close the world as a user would, so that the controller's next step returns -1."""
        self.status = self.status or 0

    def warn(self, text: str) -> None:
        """Print what Webots would log and let pass, once."""
        if text not in self._warned:
            self._warned.add(text)
            print(f"warning: {text}", file=sys.stderr, flush=True)

    def torso(self) -> list[float]:
        """The torso's position (m) and quaternion (w, x, y, z), in the world."""
        x, y, *others = self._engine.pose()
        return [x + self.scene.start[0], y + self.scene.start[1], *others]

    def has_fallen(self) -> bool:
        """Whether the robot is down, or was so at a look since the last reset."""
        self._fell: bool = self._fell or bool(
            has_fallen(self._body.robot, np.array(self.torso()), np.zeros(()))
        )
        return self._fell

    def _stand(self) -> None:
        """Put the robot back. As in Webots, the gains, sensors' periods, labels and edited fields survive."""
        self._engine = Engine(self._body.robot, self._gains, self.warn)
        self.steps, self.resetting, self.push, self._fell = 0, False, [0.0, 0.0], False
        self._was_edited = False

    def step_physics(self) -> None:
        """Let one basicTimeStep pass. A reset that was asked for happens at its end."""
        self.steps, self.all_steps = self.steps + 1, self.all_steps + 1
        if self.resetting:
            self._engine.close()
            self.resets += 1
            self._body = self.scene.body() if self._was_edited else self._body
            self._stand()
            return
        if not self._engine.has_begun:
            friction, bounce, softness = self.scene.floor(self._body.sole_material)
            self._engine.begin(World(self.scene.step_ms / 1000, friction=friction, bounce=bounce), softness)
        self._engine.step(self.push, torques=self._measures_torques)
        self.push = [0.0, 0.0]
        if self.steps % _STEPS_BETWEEN_LOOKS == 0:
            self.has_fallen()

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
        step_ms = self.scene.step_ms
        if milliseconds and self.status is None:
            self.pass_on_output()
        for left_ms in range(milliseconds - step_ms, -1, -step_ms):
            if self.mode == "pause" or self.all_steps * step_ms >= 1000 * self._seconds:
                self.close()  # Nobody is there to press play.
            if self.status is not None:
                break
            self.step_physics()
            for period_ms, devices in self._devices.items():
                # The controller sees only the last reading of its step.
                if devices and self.steps * step_ms % period_ms == 0 and period_ms > left_ms:
                    self._read(devices)
        time_s = (self.steps + min(self.resets, 1)) * step_ms / 1000  # A reset's step advances the new clock.
        is_closing = self.status is not None
        return {"readings": self._readings, "time_s": time_s, "quit": is_closing, "pose": self._matrix()}

    def on_enable(self, device: str, period_ms: int) -> None:
        """A period of 0 disables the device."""
        for devices in self._devices.values():
            if device in devices:
                devices.remove(device)
        if period_ms:
            self._devices.setdefault(period_ms, []).append(device)
        else:
            self._readings.pop(device, None)
        self._measures_torques = any(self._offsets.keys() & devices for devices in self._devices.values())

    def on_enable_keyboard(self, period_ms: int) -> None:
        """Nobody types."""

    def on_miss_device(self, name: str) -> None:
        if self.scene.omits(name):
            raise GaitOptError(
                f"the mock does not support the device {name!r}. It has the joints' motors and position "
                "sensors, and any InertialUnit or Gyro in the robot's bodySlot"
            )

    def on_motor(self, command: str, joint: str, value: float) -> None:
        getattr(self._engine, command)(joint, value)

    def on_has_node(self, name: str) -> Answer:
        return {"value": name in self._named}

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
        at_rest = not self._engine.has_begun and (field, index) in _SETTABLE
        if not (at_rest or (self.resetting and (field, index) in _SETTABLE_IN_A_RESET)):
            raise GaitOptError(
                f"the mock cannot set {field} here. It sets the first coulombFriction and bounce at the "
                "start or right after a reset, and dampingConstant and maxTorque between simulationReset "
                "and its step"
            )
        self._node(name).fields[field] = [value]
        self._was_edited |= not at_rest

    def on_pose(self, name: str | None) -> Answer:
        self._require_robot(name, "a pose")
        return {"value": self._matrix()}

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
        self.status, self.was_told_to_quit = status, True

    def _node(self, name: str | None) -> Node:
        """The node with this DEF name. None is the robot."""
        return self._named[name] if name else self.scene.robot_node

    def _require_robot(self, name: str | None, what: str) -> None:
        if self._node(name) is not self.scene.robot_node:
            raise GaitOptError(f"the mock supports {what} only for the robot, not for {name}")

    def _matrix(self) -> tuple[float, ...]:
        """The torso's pose, as the rows of a 4 x 4 matrix."""
        forward, left, up, w, x, y, z = self.torso()
        two = 2 / (w * w + x * x + y * y + z * z)
        first = 1 - two * (y * y + z * z), two * (x * y - w * z), two * (x * z + w * y), forward
        second = two * (x * y + w * z), 1 - two * (x * x + z * z), two * (y * z - w * x), left
        third = two * (x * z - w * y), two * (y * z + w * x), 1 - two * (x * x + y * y), up
        return *first, *second, *third, 0.0, 0.0, 0.0, 1.0

    def _read(self, devices: list[str]) -> None:
        angles = self._engine.angles()
        torques = self._engine.torques() if self._measures_torques else {}
        for device in devices:
            if joint := self._joint_of.get(device):
                self._readings[device] = self._offsets[joint] + angles.get(joint, 0.0)
            elif device in self._offsets:
                self._readings[device] = torques.get(device, 0.0)
            elif self.scene.torso_sensors[device] == "Gyro":
                self._readings[device] = self._engine.spin()
            else:
                w, x, y, z = self.torso()[3:]
                self._readings[device] = [x, y, z, w]
