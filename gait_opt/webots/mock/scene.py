"""What the mock makes of a world's nodes: one robot with its devices, on a level floor."""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from gait_opt.arrays import Vector
from gait_opt.errors import InputError
from gait_opt.simulators.stand_ins import USUAL_SOFTNESS
from gait_opt.webots.mock.robot_nodes import RobotNodes, read_robot_nodes
from gait_opt.webots.mock.world_file import Node, read_world

_OTHER_DEVICES = re.compile(r"accelerometer|gps|gyro|inertial unit|[LR]Fsr|Camera.+|[LR]Phalanx.+|.+/.+")
_TORSO_SENSORS = {"InertialUnit": "inertial unit", "Gyro": "gyro"}  # and their default names
_ON_THE_FLOOR_M = 0.005


@dataclass(frozen=True)
class Scene:
    """A world that the mock can simulate. Its nodes' fields are the live ones, which a supervisor may set."""

    project: Path
    """The folder that holds `controllers/`."""
    nodes: list[Node]
    step_ms: int
    robot_node: Node
    name: str
    is_supervisor: bool
    controller: str
    controller_arguments: list[str]
    start: Vector
    """m. Where the torso is at first, and after a reset."""
    torso_sensors: dict[str, str]
    """`InertialUnit` or `Gyro`, by the device's name."""

    def body(self) -> RobotNodes:
        """The robot, as its fields now describe it."""
        return read_robot_nodes(self.robot_node)

    def floor(self, material: str) -> tuple[float, float, float]:
        """The friction, bounce and softCFM under soles of `material`. As in Webots, the first match wins."""
        pairs = (node for node in self.nodes if node.kind == "ContactProperties")
        for node in [*pairs, Node("ContactProperties", None, "", {"material1": [material]})]:
            if {node.one("material1", "default"), node.one("material2", "default")} == {material, "default"}:
                break
        return node.one("coulombFriction", 1.0), node.one("bounce", 0.5), node.one("softCFM", USUAL_SOFTNESS)

    def omits(self, device: str) -> bool:
        """Whether the robot has this device in Webots, though not here."""
        return self.robot_node.kind == "Nao" and bool(_OTHER_DEVICES.fullmatch(device))


def read_scene(path: Path) -> Scene:
    """The scene of a world file. Raises `InputError`, naming what the mock does not support."""
    nodes = read_world(path)
    info, top = _only(("WorldInfo",), nodes, path), _only(("Nao", "Robot"), nodes, path)
    inside = set(map(id, top.family()))
    for node in (node for node in nodes if id(node) not in inside):
        touches = node.each("boundingObject", Node)
        is_floor = all(one.kind == "Plane" for one in touches) and not node.vector("translation")[2]
        if (
            node.kind in ("Physics", "HingeJoint")
            or "contactMaterial" in node.fields
            or (touches and not is_floor)
        ):
            raise InputError(f"{node.place}: beside the robot, the mock simulates only a floor at height 0")
    if not any(shape.kind == "Plane" for node in nodes for shape in node.each("boundingObject", Node)):
        raise InputError(f"{path} has no floor. The mock needs a Solid whose boundingObject is a Plane")
    step_ms = info.one("basicTimeStep", 32.0)
    if not (step_ms >= 1 and step_ms.is_integer()):
        raise InputError(f"{info.place}: the mock supports only a basicTimeStep of whole milliseconds")
    body, is_nao = read_robot_nodes(top), top.kind == "Nao"
    height = body.robot.standing_height
    start = top.vector("translation", (0, 0, height * is_nao))
    if abs(start[2] - height) > _ON_THE_FLOOR_M:
        raise InputError(
            f"{top.place}: the mock supports only a robot that stands on the floor, with a translation of "
            f"X Y {height:g}"
        )
    held = top.each("bodySlot", Node) + top.each("children", Node)
    sensors = [node for node in nodes if node.kind in _TORSO_SENSORS]
    if astray := [node for node in sensors if not any(node is one for one in held)]:
        raise InputError(f"{astray[0].place}: the mock supports {astray[0].kind} only on the robot's torso")
    names = [node.one("name", _TORSO_SENSORS[node.kind]) for node in sensors]
    devices = Counter([*names, *body.robot.joints, *body.position_sensors.values()])
    if twice := [name for name, count in devices.items() if count > 1]:
        raise InputError(f"{top.place}: two of the robot's devices are named {twice[0]!r}")
    scene = Scene(
        project=path.resolve().parent.parent,
        nodes=nodes,
        step_ms=int(step_ms),
        robot_node=top,
        name=top.one("name", body.robot.name),
        is_supervisor=top.one("supervisor", False),
        controller=top.one("controller", "nao_demo" if is_nao else "<generic>"),
        controller_arguments=top.each("controllerArgs", str),
        start=start,
        torso_sensors={name: node.kind for name, node in zip(names, sensors, strict=True)},
    )
    friction, bounce, softness = scene.floor(body.sole_material)
    if not (min(friction, softness) > 0 and 0 <= bounce <= 1):
        raise InputError(
            f"{info.place}: the mock needs a coulombFriction and a softCFM above 0, and a bounce from 0 to 1"
        )
    return scene


def _only(kinds: tuple[str, ...], nodes: list[Node], path: Path) -> Node:
    found = [node for node in nodes if node.kind in kinds]
    if len(found) != 1:
        raise InputError(
            f"{path} has {len(found)} {' or '.join(kinds)} nodes, and the mock needs exactly one"
        )
    return found[0]
