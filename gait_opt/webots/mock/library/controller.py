"""The mock's `controller` module, which a controller imports in place of Webots' own.

Its classes have only names and signatures that the real ones have (R2023b to R2025a), and fewer of them.
Where the real module prints an error about an argument and carries on, this one raises. Commands travel with
the next request, as they do there. It runs in the controller's Python, which may be 3.7 with no packages.
"""

from __future__ import annotations

import math
import os
import pickle
import signal
import socket
import sys
import traceback
from collections.abc import Sequence
from types import TracebackType
from typing import Any, NoReturn

IS_MOCK = True
"""Webots' own module lacks this name."""

_outbox: list[tuple[Any, ...]] = []
_state: dict[str, Any] = {}


class _RefusedError(Exception):
    """The controller asked for something wrong, or for something that the mock lacks."""


class _MissingError(_RefusedError, AttributeError):
    """The controller named a method that the mock lacks."""


def _report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """Print a refusal as one line, with the controller's line that met it."""
    if not isinstance(error, _RefusedError):
        return sys.__excepthook__(kind, error, trace)
    call = [frame for frame in traceback.extract_tb(trace) if frame.filename != __file__][-1]
    print(f"error: {call.filename}, line {call.lineno}: {error}", file=sys.stderr)


sys.excepthook = _report


def __getattr__(name: str) -> NoReturn:
    # An import statement would replace an AttributeError's message.
    kind = _RefusedError if name[:1].isupper() else _MissingError
    raise kind(f"the mock does not support controller.{name}")


def _require(condition: object, message: str) -> None:
    if not condition:
        raise _RefusedError(message)


def _end(status: int, reason: str) -> NoReturn:
    print(f"mock: {reason}", file=sys.stderr, flush=True)
    os._exit(status)  # The real library exits from C, which skips `finally` blocks.


def _connect() -> None:
    port = int(os.environ["WEBOTS_CONTROLLER_URL"].split("/")[2])
    link = _state["link"] = socket.create_connection(("127.0.0.1", port))
    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    link.sendall(os.environ["GAIT_OPT_MOCK_KEY"].encode() + b"\n")
    _state["answers"] = link.makefile("rb")
    _ask("hello")


def _ask(*request: Any) -> Any:
    if _state.get("quit"):
        _end(0, "the controller asked for more after `step` had returned -1. As in Webots, that ends it")
    requests = pickle.dumps([*_outbox, request], 4)  # the newest protocol of Python 3.7
    _outbox.clear()
    try:
        _state["link"].sendall(requests)
        answer = pickle.load(_state["answers"])
    except (OSError, EOFError, pickle.UnpicklingError):
        _end(1, "the simulation has ended without a word to its controller")
    _require("refused" not in answer, answer.get("refused"))
    _state.update(answer)
    return answer.get("value")


def _supervise(call: str, *request: Any, ignored: Any = None) -> Any:
    if _state["supervisor"]:
        return _ask(*request)
    print(f"Error: {call} is ignored, since the robot's `supervisor` field is not TRUE.", file=sys.stderr)
    return ignored


def _duration(call: str, milliseconds: int) -> int:
    step_ms = _state["step_ms"]
    if type(milliseconds) is not int or milliseconds < 0 or milliseconds % step_ms:
        raise _RefusedError(
            f"{call} takes an int that is a multiple of basicTimeStep, {step_ms}, not {milliseconds!r}"
        )
    return milliseconds


def _finite(call: str, value: float) -> float:
    if not (hasattr(value, "__float__") and math.isfinite(value)):
        raise _RefusedError(f"{call} takes finite numbers, not {value!r}")
    return float(value)


class _Partial:
    """A class that has only a part of the methods of Webots' class."""

    def __getattr__(self, name: str) -> NoReturn:
        ours = next(kind for kind in type(self).__mro__ if kind.__module__ == __name__)
        raise _MissingError(f"the mock does not support {ours.__name__}.{name}")


class Device(_Partial):
    def __init__(self, name: str) -> None:
        self._name = name

    def getName(self) -> str:
        return self._name

    def _enable(self, call: str, milliseconds: int) -> None:
        _outbox.append(("enable", self._name, _duration(call, milliseconds)))

    def _read(self, unread: Any) -> Any:
        return _state["readings"].get(self._name, unread)


class Motor(Device):
    def setPosition(self, position: float) -> None:
        is_plain = isinstance(position, float) and not math.isnan(position)  # Infinity is allowed here.
        angle = float(position) if is_plain else _finite("setPosition", position)
        _outbox.append(("motor", "set_position", self._name, angle))

    def setVelocity(self, velocity: float) -> None:
        _outbox.append(("motor", "set_velocity", self._name, _finite("setVelocity", velocity)))

    def setControlPID(self, p: float, i: float, d: float) -> None:
        _require(p > 0 and i == d == 0, "the mock supports setControlPID only with P above 0, and no I or D")
        _outbox.append(("motor", "set_gain", self._name, _finite("setControlPID", p)))

    def setAvailableTorque(self, torque: float) -> None:
        _outbox.append(("motor", "set_available_torque", self._name, _finite("setAvailableTorque", torque)))

    def setTorque(self, torque: float) -> None:
        _outbox.append(("motor", "set_torque", self._name, _finite("setTorque", torque)))

    def getMinPosition(self) -> float:
        return self._limit("lower")

    def getMaxPosition(self) -> float:
        return self._limit("upper")

    def getMaxVelocity(self) -> float:
        return self._limit("speed")

    def getMaxTorque(self) -> float:
        return self._limit("torque")

    def getPositionSensor(self) -> PositionSensor:
        return PositionSensor(_state["motors"][self._name]["sensor"])

    def enableTorqueFeedback(self, sampling_period: int) -> None:
        self._enable("enableTorqueFeedback", sampling_period)

    def disableTorqueFeedback(self) -> None:
        self._enable("disableTorqueFeedback", 0)

    def getTorqueFeedback(self) -> float:
        return float(self._read(math.nan))

    def _limit(self, name: str) -> float:
        return float(_state["motors"][self._name][name])


class _Sensor(Device):
    def enable(self, p: int) -> None:
        self._enable("enable", p)

    def disable(self) -> None:
        self._enable("disable", 0)


class PositionSensor(_Sensor):
    def getValue(self) -> float:
        return float(self._read(math.nan))


class Gyro(_Sensor):
    def getValues(self) -> list[float]:
        return list(self._read([math.nan] * 3))


class InertialUnit(_Sensor):
    def getQuaternion(self) -> list[float]:
        return list(self._read([0.5, -0.5, 0.5, 0.5]))  # Until it has been read, Webots' gives any numbers.

    def getRollPitchYaw(self) -> list[float]:
        x, y, z, w = self.getQuaternion()
        roll = math.atan2(2 * (w * x + y * z), 1 - 2 * (x * x + y * y))
        yaw = math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z))
        return [roll, math.asin(max(-1, min(2 * (w * y - x * z), 1))), yaw]


_DEVICES = {kind.__name__: kind for kind in (Motor, PositionSensor, Gyro, InertialUnit)}


class Keyboard(_Partial):
    LEFT, UP, RIGHT, DOWN = range(314, 318)
    KEY, SHIFT, CONTROL = 0xFFFF, 0x10000, 0x20000

    def enable(self, p: int) -> None:
        _outbox.append(("enable_keyboard", _duration("enable", p)))

    def getKey(self) -> int:
        return int(_state["keys"].pop()) if _state.get("keys") else -1


class Field(_Partial):
    def __init__(self, node: str | None, name: str) -> None:
        self._path = node, name

    def getSFVec3f(self) -> list[float]:
        return list(_ask("get_vector", *self._path))

    def setSFFloat(self, value: float) -> None:
        _require(isinstance(value, float), f"setSFFloat takes a float, not {value!r}")
        _outbox.append(("set_field", *self._path, None, _finite("setSFFloat", value)))

    def setMFFloat(self, index: int, value: float) -> None:
        _outbox.append(("set_field", *self._path, index, _finite("setMFFloat", value)))


class Node(_Partial):
    def __init__(self, DEF: str | None = None) -> None:
        self._def = DEF  # None is the controller's own robot.

    def getField(self, fieldName: str) -> Field:
        _ask("find_field", self._def, fieldName)
        return Field(self._def, fieldName)

    def getPose(self, fromNode: Node | None = None) -> list[float]:
        _require(fromNode is None, "the mock supports getPose only in the world's frame")
        if self._def is None and _state["supervisor"]:
            return list(_state["pose"])  # It came with the last step, which saves an exchange.
        return list(_supervise("getPose", "pose", self._def, ignored=[math.nan] * 16))

    def getPosition(self) -> list[float]:
        return self.getPose()[3:12:4]

    def getOrientation(self) -> list[float]:
        pose = self.getPose()
        return pose[0:3] + pose[4:7] + pose[8:11]

    def addForce(self, force: Sequence[float], relative: bool) -> None:
        x, y, z = (_finite("addForce", part) for part in force)
        _require(not relative and z == 0, "the mock supports addForce only if level, in the world's frame")
        _outbox.append(("add_force", self._def, x, y))


class Robot(_Partial):
    created: Robot | None = None

    def __init__(self) -> None:
        _require(Robot.created is None, "a controller can create only one Robot or Supervisor")
        Robot.created = self
        for number in (signal.SIGINT, signal.SIGTERM):  # The real library takes these over.
            signal.signal(number, signal.SIG_DFL)
        _connect()

    def getName(self) -> str:
        return str(_state["name"])

    def getTime(self) -> float:
        return float(_state["time_s"])

    def getBasicTimeStep(self) -> float:
        return float(_state["step_ms"])

    def getSupervisor(self) -> bool:
        return bool(_state["supervisor"])

    def getCustomData(self) -> str:
        return str(_state["custom_data"])

    def getProjectPath(self) -> str:
        return str(_state["project"])

    def getDevice(self, name: str) -> Device | None:
        if name in _state["devices"]:
            return _DEVICES[_state["devices"][name]](name)
        _ask("miss_device", name)
        print(f'Device "{name}" was not found', file=sys.stderr)
        return None

    def getKeyboard(self) -> Keyboard:
        return Keyboard()

    def step(self, time_step: int | None = None) -> int:
        _ask("step", _duration("step", _state["step_ms"] if time_step is None else time_step))
        return -1 if _state["quit"] else 0


class Supervisor(Robot):
    SIMULATION_MODE_PAUSE, SIMULATION_MODE_REAL_TIME, SIMULATION_MODE_FAST = range(3)

    def getSelf(self) -> Node:
        return Node()

    def getFromDef(self, d: str) -> Node | None:
        return Node(d) if _supervise("getFromDef", "has_node", d) else None

    def setLabel(
        self,
        id: int,
        label: str,
        x: float,
        y: float,
        size: float,
        color: int,
        transparency: float = 0,
        font: str = "Arial",
    ) -> None:
        shares = x, y, size, transparency
        _require(all(0 <= one <= 1 for one in shares), "setLabel's x, y, size and transparency are 0 to 1")
        _require(type(id) is type(color) is int, "setLabel's id and color are ints")
        _require(isinstance(label, str), "setLabel's label is a str")
        _supervise("setLabel", "label", id, label)

    def simulationReset(self) -> None:
        _supervise("simulationReset", "reset")

    def simulationSetMode(self, mode: int) -> None:
        _supervise("simulationSetMode", "set_mode", ["pause", "realtime", "fast"][mode])

    def simulationQuit(self, status: int) -> None:
        _supervise("simulationQuit", "quit", int(status))
