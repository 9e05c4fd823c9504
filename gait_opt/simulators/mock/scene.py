"""What the mock makes of a world's nodes: one robot with its devices, on a level floor."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from gait_opt.arrays import Vector
from gait_opt.errors import InputError
from gait_opt.robots.built_in import ROBOTS
from gait_opt.robots.robot import Link, Robot
from gait_opt.simulators.mock.world_file import Node, read_world

_SOLES = "NAO foot material"
_RIGHT_HIP_ROLL_RAD = -0.738  # In the PROTO this one range ends sooner than a NAO's.
_OTHER_DEVICES = re.compile(r"accelerometer|gps|gyro|inertial unit|[LR]Fsr|Camera.+|[LR]Phalanx.+|.+/.+")
_ON_THE_FLOOR_M = 0.005


@dataclass(frozen=True)
class Scene:
    """A world that the mock can simulate. Its nodes' fields are the live ones, which a supervisor may set."""

    project: Path
    """The folder that holds `controllers/`."""
    nodes: list[Node]
    step_ms: int
    robot_node: Node
    robot: Robot
    name: str
    is_supervisor: bool
    controller: str
    controller_arguments: list[str]
    start: Vector
    """m. Where the torso is at first, and after a reset."""
    position_sensors: dict[str, str]
    """The name of each one, by its joint's. A motor has its joint's name."""
    torso_sensors: dict[str, str]
    """`InertialUnit` or `Gyro`, by the device's name."""

    def floor(self) -> tuple[float, float]:
        """The friction and the bounce under the soles. As in Webots, the first pair that matches wins."""
        for node in self.nodes:
            materials = {node.one("material1", "default"), node.one("material2", "default")}
            if node.kind == "ContactProperties" and materials == {_SOLES, "default"}:
                return node.one("coulombFriction", 1.0), node.one("bounce", 0.5)
        return 1.0, 0.5

    def omits(self, device: str) -> bool:
        """Whether the robot has this device in Webots, though not here."""
        return bool(_OTHER_DEVICES.fullmatch(device))


def read_scene(path: Path) -> Scene:
    """The scene of a world file. Raises `InputError`, naming what the mock does not support."""
    nodes = read_world(path)
    info, nao = (_only(kind, nodes, path) for kind in ("WorldInfo", "Nao"))
    if not any(shape.kind == "Plane" for node in nodes for shape in node.each("boundingObject", Node)):
        raise InputError(f"{path} has no floor. The mock needs a Solid whose boundingObject is a Plane")
    step_ms = info.one("basicTimeStep", 32.0)
    if not (step_ms >= 1 and step_ms.is_integer()):
        raise InputError(f"{info.place}: the mock supports only a basicTimeStep of whole milliseconds")
    robot = ROBOTS["nao-webots"]
    start = nao.each("translation", float) or [0, 0, robot.standing_height]
    if len(start) != 3 or abs(start[2] - robot.standing_height) > _ON_THE_FLOOR_M:
        raise InputError(
            f"{nao.place}: the mock supports only a NAO that stands on the floor, with a translation of "
            f"X Y {robot.standing_height}"
        )
    sensors = [node for node in nao.each("bodySlot", Node) if node.kind in ("InertialUnit", "Gyro")]
    scene = Scene(
        project=path.resolve().parent.parent,
        nodes=nodes,
        step_ms=int(step_ms),
        robot_node=nao,
        robot=replace(robot, links=tuple(map(_with_the_proto_s_range, robot.links))),
        name=nao.one("name", "NAO"),
        is_supervisor=nao.one("supervisor", False),
        controller=nao.one("controller", "nao_demo"),
        controller_arguments=nao.each("controllerArgs", str),
        start=(start[0], start[1], start[2]),
        position_sensors={joint: f"{joint}S" for joint in robot.joints},
        torso_sensors={node.one("name", ""): node.kind for node in sensors},
    )
    friction, bounce = scene.floor()
    if not (friction > 0 and 0 <= bounce <= 1):
        raise InputError(f"{info.place}: the mock needs a coulombFriction above 0, and a bounce from 0 to 1")
    return scene


def _only(kind: str, nodes: list[Node], path: Path) -> Node:
    found = [node for node in nodes if node.kind == kind]
    if len(found) != 1:
        raise InputError(f"{path} has {len(found)} {kind} nodes, and the mock needs exactly one")
    return found[0]


def _with_the_proto_s_range(link: Link) -> Link:
    """Every range there includes the zero pose, which a real NAO's elbows do not quite reach."""
    lower = _RIGHT_HIP_ROLL_RAD if link.name == "RHipRoll" else min(link.motor.lower, 0)
    return replace(link, motor=replace(link.motor, lower=lower, upper=max(link.motor.upper, 0)))
