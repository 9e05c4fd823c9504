"""What the mock makes of a world's nodes: one robot with its devices, on a level floor."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gait_opt.arrays import Floats, Vector, vector
from gait_opt.errors import InputError
from gait_opt.robots.built_in import ROBOTS
from gait_opt.robots.robot import Link, Mass, Motor, Robot, Sole, WebotsMotor
from gait_opt.robots.scaling import FALL_SHARE
from gait_opt.simulators.approximations import USUAL_SOFTNESS
from gait_opt.webots.mock.world_file import Node, read_world

_OTHER_DEVICES = re.compile(r"accelerometer|gps|gyro|inertial unit|[LR]Fsr|Camera.+|[LR]Phalanx.+|.+/.+")
_TORSO_SENSORS = {"InertialUnit": "inertial unit", "Gyro": "gyro"}  # and their default names
_ON_THE_FLOOR_M = 0.005
_RIGHT_HIP_ROLL_RAD = -0.738  # In the NAO's PROTO this one range ends sooner than a NAO's.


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
    """Where the torso is at first and after a reset, in m."""
    torso_sensors: dict[str, str]
    """The kind of each sensor on the torso, `InertialUnit` or `Gyro`, by its name."""

    def body(self) -> "RobotNodes":
        """The robot, as its fields now describe it. It starts at the height that the world gives it."""
        body = read_robot_nodes(self.robot_node)
        return replace(body, robot=replace(body.robot, standing_height=self.start[2]))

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
    start = top.vector("translation", (0, 0, height if is_nao else 0))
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


@dataclass(frozen=True)
class RobotNodes:
    """A link has its motor's name. Its range has Webots' angles, and `offset` is the one at the start."""

    robot: Robot
    position_sensors: dict[str, str]
    """The name of each position sensor, by its motor's."""
    gains: dict[str, float]
    """Each motor's P, in 1/s."""
    sole_material: str


def read_robot_nodes(top: Node) -> RobotNodes:
    """The robot of a `Nao` or a `Robot` node. Raises `InputError`, naming what the mock does not support."""
    if top.kind == "Nao":
        nao = ROBOTS["nao-webots"]
        nao = replace(nao, links=tuple(map(_with_the_proto_s_range, nao.links)))
        sensors = {joint: f"{joint}S" for joint in nao.joints}
        return RobotNodes(nao, sensors, dict.fromkeys(nao.joints, WebotsMotor.GAIN), "NAO foot material")
    return _Reader(top).whole()


def _with_the_proto_s_range(link: Link) -> Link:
    """Every range there includes the zero pose, which a real NAO's elbows do not quite reach."""
    lower = _RIGHT_HIP_ROLL_RAD if link.name == "RHipRoll" else min(link.motor.lower, 0)
    return replace(link, motor=replace(link.motor, lower=lower, upper=max(link.motor.upper, 0)))


class _Reader:
    """A link's frame has its origin at the joint's anchor, from which its Solid's origin may be shifted."""

    def __init__(self, top: Node) -> None:
        self._top, self._links, self._soles, self._materials = top, list[Link](), list[Sole](), set[str]()
        self._sensors, self._gains = dict[str, str](), dict[str, float]()
        self._read_joints(top, None, np.zeros(3))

    def whole(self) -> RobotNodes:
        top, kinds = self._top, Counter(node.kind for node in self._top.family())
        joined = kinds["HingeJoint"] == kinds["Solid"] == len(self._links)
        _require(joined, top, "only Solids that are the endPoint of a HingeJoint, in a Solid's own children")
        soled = len(self._soles) == 2 and len(self._materials) == 1 and not _boxes(top)
        _require(soled, top, "only a robot with two soles: links bounded by a Box, with one contactMaterial")
        soles = self._soles[0], self._soles[1]
        robot = Robot("robot", _mass(top, np.zeros(3)), tuple(self._links), soles, 0, 0)
        height = max(one.size[2] / 2 - one.centre[2] - robot.origins[one.link][2] for one in soles)
        robot = replace(robot, standing_height=float(height), fall_height=float(FALL_SHARE * height))
        return RobotNodes(robot, self._sensors, self._gains, min(self._materials))

    def _read_joints(self, solid: Node, parent: str | None, shift: Floats) -> None:
        siblings = set[str]()
        for joint in (child for child in solid.each("children", Node) if child.kind == "HingeJoint"):
            hinge, child = _one(joint, "jointParameters"), _one(joint, "endPoint")
            motor, sensor = (_one(joint, "device", kind) for kind in ("RotationalMotor", "PositionSensor"))
            name, solid_name = motor.one("name", "rotational motor"), child.one("name", "solid")
            if ":" in solid_name or solid_name in siblings:
                raise InputError(f"{child.place}: a Solid's name must have no colon, nor be a sibling's")
            if name in self._sensors:
                raise InputError(f"{motor.place}: two of the robot's devices are named {name!r}")
            siblings.add(solid_name)
            gain, *others = motor.vector("controlPID", (WebotsMotor.GAIN, 0, 0))
            _require(gain > 0 and not any(others), motor, "a controlPID only with P above 0, and no I or D")
            _require("::" not in name, motor, "no coupled motors, which `::` in a name asks for")
            self._sensors[name], self._gains[name] = sensor.one("name", "position sensor"), gain
            axis, anchor = np.array(hinge.vector("axis", (1, 0, 0))), hinge.vector("anchor")
            _require(bool(axis.any()), hinge, "only an axis that has a length")
            own_shift = np.subtract(child.vector("translation"), anchor)
            link = Link(
                name,
                parent,
                vector(shift + anchor),
                vector(axis / np.linalg.norm(axis)),
                _motor(motor, hinge),
                _mass(child, own_shift),
                role=f"left_{name}",  # A world has no roles. With one of its own, any joint can be welded.
                offset=hinge.one("position", 0.0),
            )
            self._links.append(link)
            for centre, box in _boxes(child):
                self._soles.append(Sole(name, vector(own_shift + centre), box.vector("size", (2, 2, 2))))
                _require(min(self._soles[-1].size) > 0, box, "only a Box with a size above 0")
                self._materials.add(child.one("contactMaterial", "default"))
            self._read_joints(child, name, own_shift)


def _boxes(solid: Node) -> list[tuple[Floats, Node]]:
    """Each Box of the Solid's boundingObject, with its centre (m) in the Solid's frame."""

    def within(node: Node, place: Floats) -> list[tuple[Floats, Node]]:
        moved = place + node.vector("translation")
        inner = [box for child in node.each("children", Node) for box in within(child, moved)]
        return [(place, node)] if node.kind == "Box" else inner

    return within(_one(solid, "boundingObject"), np.zeros(3))


def _motor(motor: Node, hinge: Node) -> Motor:
    lower, upper = motor.one("minPosition", 0.0), motor.one("maxPosition", 0.0)
    start = hinge.one("position", 0.0)
    if lower != upper:  # Webots widens a range to hold the angle at the start.
        lower, upper = min(lower, start), max(upper, start)
    speed, torque = motor.one("maxVelocity", 10.0), motor.one("maxTorque", 10.0)
    losses = hinge.one("dampingConstant", 0.0), hinge.one("staticFriction", 0.0)
    _require(min(speed, torque, *losses) >= 0, motor, "no speed, torque, damping or friction below 0")
    return Motor(lower, upper, speed, torque, torque, WebotsMotor(*losses))


def _mass(solid: Node, shift: Floats) -> Mass:
    physics = _one(solid, "physics")
    kg = physics.one("mass", -1.0)
    centre, inertia = physics.each("centerOfMass", float), physics.each("inertiaMatrix", float)
    stated = kg > 0 and physics.one("density", 1000.0) == -1 and (len(centre), len(inertia)) == (3, 6)
    _require(stated, physics, "Physics only with density -1, a mass, one centerOfMass and an inertiaMatrix")
    xx, yy, zz, xy, xz, yz = inertia
    if np.linalg.eigvalsh([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])[0] <= 0:
        raise InputError(f"{physics.place}: the inertiaMatrix is not positive definite")
    return Mass(kg, vector(shift + centre), (xx, yy, zz, xy, xz, yz))


def _one(node: Node, field: str, kind: str | None = None) -> Node:
    found = [child for child in node.each(field, Node) if kind in (None, child.kind)]
    _require(len(found) == 1, node, f"a robot's {node.kind} only with one {kind or field}")
    return found[0]


def _require(holds: bool, node: Node, what: str) -> None:
    if not holds:
        raise InputError(f"{node.place}: the mock supports {what}")
