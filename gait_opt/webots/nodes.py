"""A robot in Webots' base nodes, and the names by which our controllers find its parts."""

import re
from collections.abc import Sequence
from functools import cache

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.robots.robot import Link, Mass, Robot, Servo, Shell, WebotsMotor, motor_name, triangles

FOOT_CONTACT = "FOOT_CONTACT"  # the DEF name of the soles' ContactProperties
# The NAO's own inertial unit is mounted askew, and its gyro has no z axis.
INERTIAL_UNIT, GYRO = "gait-opt inertial unit", "gait-opt gyro"


def definition(kind: str, joint: str) -> str:
    """The DEF name of the joint's `HINGE` or `MOTOR` node. Different joints have different ones."""
    escaped = re.sub(r"[^A-Za-z0-9_]|_(?![A-Za-z0-9])", lambda odd: f"__{ord(odd[0]):x}_", joint)
    return f"{kind}_{escaped}"


def build_of(robot: Robot) -> str:
    """A few words that tell the robot from most others, whichever of its joints are welded."""
    return f"{robot.kg:.4g} kg, with legs of {robot.leg_length:.4g} m"


Value = bool | float | str | Sequence[float] | Floats | Sequence[str]


class Text(str):
    """Text that is in Webots' syntax already, unlike a plain `str`, which is put in quotes."""


def node(kind: str, **fields: Value) -> Text:
    """A node with a line for each field. A tuple or an array is one vector, and a list has brackets."""
    return Text(f"{kind} {{{_indented([f'{name} {_written(value)}' for name, value in fields.items()])}}}")


def listed(*vectors: Sequence[float]) -> Text:
    """The value of a field that holds a list of vectors, or of numbers."""
    return Text(f"[ {', '.join(map(_written, vectors))} ]")


def strings(items: Sequence[str]) -> Text:
    """The value of a field that holds a list of strings."""
    return _written(list(items))


def _written(value: Value) -> Text:
    if isinstance(value, Text):
        return value
    if isinstance(value, bool):
        return Text(str(value).upper())
    if isinstance(value, str):  # Webots knows these three escapes, and no others.
        return Text('"' + value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"')
    if isinstance(value, list):
        return Text(f"[{_indented([_written(item) for item in value])}]")
    # Rounding drops the noise of sums that cancel, which differs from one processor to another.
    return Text(" ".join(f"{number:z.12g}" for number in np.atleast_1d(value).round(16)))


def _indented(lines: list[str]) -> str:
    if not lines:
        return ""
    return "".join(f"\n{line}" for line in lines).replace("\n", "\n  ") + "\n"


NAME, SOLE_MATERIAL = "robot", "sole"
_TORSO_BALL, _LINK_BALL = 0.2, 0.02  # radii, as shares of the leg's length
_TAPER_STEP = 0.15
_QUICKEST = 0.5  # the most of its error that a motor closes in one physics step


@cache
def robot_node(robot: Robot, step_s: float) -> Text:
    """A supervisor that stands at the origin, at the zero pose. It has no controller yet."""
    defined: set[str] = set()
    sensors = [node("InertialUnit", name=INERTIAL_UNIT), node("Gyro", name=GYRO)]
    return node(
        "Robot",
        translation=(0, 0, robot.standing_height),
        name=NAME,
        model=motor_name(robot.name),
        customData=build_of(robot),
        supervisor=True,
        controller="<none>",
        controllerArgs=[],
        boundingObject=_ball(robot, None, _TORSO_BALL),
        physics=_physics(robot.torso),
        children=[*sensors, *_carried(robot, None, step_s, defined)],
    )


def _carried(robot: Robot, link: Link | None, step_s: float, defined: set[str]) -> list[Text]:
    """The shells and the joints on a link, or on the torso. `defined` holds the DEF names so far."""
    shapes = [_shape(shell, defined) for shell in (link or robot).shells]
    children = [one for one in robot.links if one.parent == (link and link.name)]
    return shapes + [_joint(robot, child, step_s, defined) for child in children]


def _joint(robot: Robot, link: Link, step_s: float, defined: set[str]) -> Text:
    parameters = node(
        f"DEF {definition('HINGE', link.name)} HingeJointParameters",
        position=link.offset,
        axis=np.multiply(link.sign, link.axis),
        anchor=link.anchor,
        dampingConstant=link.motor.actuator.damping,
        staticFriction=link.motor.actuator.friction,
    )
    solid = node(
        "Solid",
        translation=link.anchor,
        name=f"link {robot.links.index(link) + 1}",
        **_touching(robot, link),
        physics=_physics(link.mass),
        children=_carried(robot, link, step_s, defined),
    )
    devices = [_motor(link, step_s), node("PositionSensor", name=f"{motor_name(link.name)} sensor")]
    return node("HingeJoint", jointParameters=parameters, device=devices, endPoint=solid)


def _motor(link: Link, step_s: float) -> Text:
    """For a servo, this motor lags as much. That serves other controllers, since ours set its torque."""
    motor, gain = link.motor, WebotsMotor.GAIN
    if isinstance(motor.actuator, Servo):
        gain = 1 / max(motor.actuator.lag_s, step_s / _QUICKEST)
    # Webots would itself widen a range to hold the pose in which the robot starts.
    ends = [link.offset + link.sign * angle for angle in (motor.lower, 0, motor.upper)]
    return node(
        f"DEF {definition('MOTOR', link.name)} RotationalMotor",
        name=motor_name(link.name),
        controlPID=(gain, 0, 0),
        minPosition=min(ends),
        maxPosition=max(ends),
        maxVelocity=motor.speed,
        maxTorque=motor.torque,
        sound="",  # The default is a download.
    )


def _touching(robot: Robot, link: Link) -> dict[str, Value]:
    """The fields that say with what the link meets the floor."""
    for sole in robot.soles:
        if sole.link == link.name:
            box = node("Pose", translation=sole.centre, children=[node("Box", size=sole.size)])
            return {"contactMaterial": SOLE_MATERIAL, "boundingObject": box}
    return {"boundingObject": _ball(robot, link.name, _LINK_BALL)}


def _ball(robot: Robot, link: str | None, share: float) -> Text:
    """Webots wants a shape for each mass. This one stays clear of the floor until the robot falls."""
    radius, height = share * robot.leg_length, robot.standing_height + robot.origins[link][2]
    raised = max(4 * radius - height, 0)
    return node("Pose", translation=(0, 0, raised), children=[node("Sphere", radius=radius)])


def _physics(mass: Mass) -> Text:
    matrix = listed(mass.inertia[:3], mass.inertia[3:])
    return node("Physics", density=-1, mass=mass.kg, centerOfMass=listed(mass.centre), inertiaMatrix=matrix)


def _shape(shell: Shell, defined: set[str]) -> Text:
    """A shell is a mesh of unit size, stretched and turned. Shells of nearly one form share their mesh."""
    ends, section = (max(round(3 * exponent), 1) for exponent in (shell.ends, shell.section))
    taper, turn = round(shell.taper / _TAPER_STEP), "zxy".index(shell.axis)
    form = f"FORM_{ends}_{section}_{taper}".replace("-", "MINUS")
    colour = np.array(list(bytes.fromhex(shell.colour[1:]))) / 255
    paint = node("PBRAppearance", baseColor=colour.round(3), roughness=0.6, metalness=0)
    shape = node(
        "Shape",
        appearance=_shared(f"PAINT_{shell.colour[1:]}", paint, defined),
        geometry=_shared(form, _mesh(ends / 3, section / 3, taper * _TAPER_STEP), defined),
    )
    return node(
        "Transform",
        translation=np.divide(shell.centre, 1000).round(5),
        rotation=np.round([*[3**-0.5] * 3, turn * 2 * np.pi / 3], 6),  # A third of a turn takes z to x.
        scale=(np.roll(shell.size, -turn) / 1000).round(6),
        children=[shape],
    )


@cache
def _mesh(ends: float, section: float, taper: float) -> Text:
    """The faces of a shell whose half-lengths are 1 m."""
    vertices, _ = Shell("", (0, 0, 0), (1000, 1000, 1000), "z", ends, section, taper).mesh()
    points, merged = np.unique(vertices.round(2) + 0.0, axis=0, return_inverse=True)  # Each pole is a ring.
    faces = [(*face, -1) for face in merged.ravel()[triangles()].tolist()]
    corners = node("Coordinate", point=listed(*points))
    return node("IndexedFaceSet", coord=corners, coordIndex=listed(*faces), creaseAngle=1.5)


def _shared(name: str, text: Text, defined: set[str]) -> Text:
    """The node under a DEF name where it first appears, and only its name after that."""
    if name in defined:
        return Text(f"USE {name}")
    defined.add(name)
    return Text(f"DEF {name} {text}")
