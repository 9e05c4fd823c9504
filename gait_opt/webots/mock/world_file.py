"""Reading a .wbt file, whose nodes and fields must have the names and types that Webots gives them.

Webots has more of both. The mock would not simulate those, and so it refuses them too.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from gait_opt.arrays import Vector
from gait_opt.errors import InputError
from gait_opt.text import decode

_SOLID = {"SFVec3f": "translation", "MFNode": "children", "SFNode": "boundingObject physics"}
_CONTROLLED = {"SFBool": "supervisor", "MFString": "controllerArgs"}
_BY_TYPE = {
    "WorldInfo": {
        "SFString": "title",
        "MFString": "info",
        "SFFloat": "basicTimeStep",
        "SFInt32": "optimalThreadCount randomSeed",
        "MFNode": "contactProperties",
    },
    "ContactProperties": {
        "SFString": "material1 material2 bumpSound rollSound slideSound",
        "MFFloat": "coulombFriction",
        "SFFloat": "bounce bounceVelocity softCFM",
    },
    "Viewpoint": {"SFRotation": "orientation", "SFVec3f": "position", "SFString": "follow"},
    "Background": {"MFColor": "skyColor"},
    "DirectionalLight": {
        "SFFloat": "ambientIntensity intensity",
        "SFVec3f": "direction",
        "SFBool": "castShadows",
    },
    "Solid": _SOLID | {"SFString": "name contactMaterial", "SFBool": "locked"},
    "Robot": _SOLID | _CONTROLLED | {"SFString": "name model controller customData"},
    "Nao": _CONTROLLED | {"SFVec3f": "translation", "SFString": "name controller", "MFNode": "bodySlot"},
    "Physics": {"SFFloat": "density mass", "MFVec3f": "centerOfMass inertiaMatrix"},
    "HingeJoint": {"SFNode": "jointParameters endPoint", "MFNode": "device"},
    "HingeJointParameters": {"SFFloat": "position dampingConstant staticFriction", "SFVec3f": "axis anchor"},
    "RotationalMotor": {
        "SFString": "name sound",
        "SFVec3f": "controlPID",
        "SFFloat": "minPosition maxPosition maxVelocity maxTorque",
    },
    "PositionSensor": {"SFString": "name"},
    "InertialUnit": {"SFString": "name"},
    "Gyro": {"SFString": "name"},
    "Pose": {"SFVec3f": "translation", "MFNode": "children"},
    "Transform": {"SFVec3f": "translation scale", "SFRotation": "rotation", "MFNode": "children"},
    "Shape": {"SFNode": "appearance geometry"},
    "PBRAppearance": {"SFColor": "baseColor", "SFFloat": "roughness metalness"},
    "Appearance": {"SFNode": "material"},
    "Material": {"SFColor": "emissiveColor"},
    "Box": {"SFVec3f": "size"},
    "Sphere": {"SFFloat": "radius"},
    "Plane": {"SFVec2f": "size"},
    "IndexedLineSet": {"SFNode": "coord", "MFInt32": "coordIndex"},
    "IndexedFaceSet": {"SFNode": "coord", "MFInt32": "coordIndex", "SFFloat": "creaseAngle"},
    "Coordinate": {"MFVec3f": "point"},
}
FIELDS = {
    node: {name: kind for kind, names in by_type.items() for name in names.split()}
    for node, by_type in _BY_TYPE.items()
}
"""The type of each field, by its node's kind and its own name."""

TOP_LEVEL = "WorldInfo Viewpoint Background DirectionalLight Solid Robot Nao Pose Shape"
PLACES = {
    "contactProperties": "ContactProperties",
    "children": "Solid HingeJoint InertialUnit Gyro Pose Transform Shape Box Sphere",
    "bodySlot": "InertialUnit Gyro Pose Shape",
    "boundingObject": "Pose Box Sphere Plane",
    "physics": "Physics",
    "jointParameters": "HingeJointParameters",
    "device": "RotationalMotor PositionSensor",
    "endPoint": "Solid",
    "appearance": "PBRAppearance Appearance",
    "geometry": "Box Sphere Plane IndexedLineSet IndexedFaceSet",
    "material": "Material",
    "coord": "Coordinate",
}
"""The kinds of node that each field may hold."""

_NUMBERS = {"Float": 1, "Int32": 1, "Vec2f": 2, "Vec3f": 3, "Color": 3, "Rotation": 4}


def _fits(kind: str, values: Sequence[object], *, bracketed: bool) -> bool:
    """Whether `values` are those of a field of this type. Only a list has brackets."""
    item, size = kind[2:], _NUMBERS.get(kind[2:], 1)
    counted = kind.startswith("MF") and len(values) % size == 0 if bracketed else len(values) == size
    return counted and all(_is_part_of(item, value) for value in values)


def _is_part_of(item: str, value: object) -> bool:
    if isinstance(value, float):
        in_range = {"Int32": value.is_integer(), "Color": 0 <= value <= 1}.get(item, math.isfinite(value))
        return item in _NUMBERS and in_range
    return item == {str: "String", bool: "Bool"}.get(type(value), "Node")


_LOOKS = ("PBRAppearance", "IndexedFaceSet")
_WORD = re.compile(r'"(?:[^"\\\n]|\\.)*"|#.*|[][{}]|[^][{}\s,]+')
_STRING = re.compile(r'"(?:[^"\\]|\\["\\n])*"')
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")

Kind = TypeVar("Kind")


@dataclass
class Node:
    """`name` is what DEF gives it, and `place` its file and line. Each field is a list of values."""

    kind: str
    name: str | None
    place: str
    fields: dict[str, list["str | float | bool | Node"]] = field(default_factory=dict)

    def each(self, name: str, kind: type[Kind]) -> list[Kind]:
        """The values of a field, whose type is of this kind. There are none if the file omits it."""
        return [value for value in self.fields.get(name, []) if isinstance(value, kind)]

    def one(self, name: str, default: Kind) -> Kind:
        """The first value of a field, which must be of the kind of `default`."""
        return next(iter(self.each(name, type(default))), default)

    def vector(self, name: str, default: Vector = (0.0, 0.0, 0.0)) -> Vector:
        """The first three numbers of a field."""
        x, y, z = self.each(name, float)[:3] or default
        return x, y, z

    def family(self) -> Iterator["Node"]:
        """This node and all that are inside it."""
        yield self
        for name in self.fields:
            for child in self.each(name, Node) if name in PLACES else ():
                yield from child.family()


def read_world(path: Path) -> list[Node]:
    """List every node of the world, at any depth."""
    try:
        text = decode(path.read_bytes()) or ""
    except OSError as error:
        raise InputError(f"cannot read the world {path}: {error.strerror}") from error
    if not re.match(r"#VRML_SIM R20\d\d[ab] utf8", text):
        raise InputError(f"{path} is not a Webots world, whose first line is like '#VRML_SIM R2023b utf8'")
    try:
        return [node for top in _Parser(path, text).nodes() for node in top.family()]
    except RecursionError:
        raise InputError(f"{path} nests its nodes too deeply") from None


class _Parser:
    def __init__(self, path: Path, text: str) -> None:
        self._path, self._declared, self._defined = path, set[str](), dict[str, Node]()
        lines = enumerate(re.split(r"\r\n?|\n", text), 1)
        words = [(word, number) for number, line in lines for word in _WORD.findall(line)]
        self._words: list[tuple[str, int]] = [
            (word, number) for word, number in reversed(words) if not word.startswith("#")
        ]

    @property
    def _place(self) -> str:
        return f"{self._path}, line {self._line}"

    def nodes(self) -> Iterator[Node]:
        while self._words:
            if self._skip("EXTERNPROTO"):
                self._declared.add(Path(self._take().strip('"')).stem)
            else:
                yield self._placed(self._node(), TOP_LEVEL, "the top of a world")

    def _node(self) -> Node:
        if self._skip("USE"):
            if (used := self._take()) not in self._defined:
                raise InputError(f"{self._place}: no DEF comes before USE {used:.40}")
            if self._defined[used].kind not in _LOOKS:
                raise InputError(f"{self._place}: the mock supports USE only of {', '.join(_LOOKS)}")
            return self._defined[used]
        name = self._take() if self._skip("DEF") else None
        node = Node(self._take(), name, self._place)
        if node.kind not in FIELDS:
            raise InputError(f"{node.place}: the mock does not support the node {node.kind:.40}")
        if node.kind == "Nao" and "Nao" not in self._declared:
            raise InputError(f"{node.place}: the world has no EXTERNPROTO line for {node.kind}")
        if self._take() != "{":
            raise InputError(f"{self._place}: a {{ must follow {node.kind}")
        while (key := self._take()) != "}":
            if key not in FIELDS[node.kind]:
                raise InputError(
                    f"{self._place}: the mock does not support the field {node.kind}.{key:.40}. "
                    f"It knows {', '.join(FIELDS[node.kind])}"
                )
            place, bracketed = self._place, self._next() == "["
            node.fields[key] = values = list(self._values())
            if not _fits(kind := FIELDS[node.kind][key], values, bracketed=bracketed):
                raise InputError(f"{place}: {node.kind}.{key} has a value of the wrong type. It is {kind}")
            for child in node.each(key, Node) if kind.endswith("Node") else ():
                self._placed(child, PLACES[key], f"{node.kind}.{key}")
        if name:
            self._defined[name] = node
        return node

    def _placed(self, node: Node, kinds: str, where: str) -> Node:
        if node.kind not in kinds.split():
            raise InputError(f"{node.place}: {node.kind} cannot be in {where}")
        return node

    def _values(self) -> Iterator[str | float | bool | Node]:
        if self._skip("["):
            while not self._skip("]"):
                yield self._value()
        else:
            yield self._value()
            while _NUMBER.fullmatch(self._next()):
                yield self._value()

    def _value(self) -> str | float | bool | Node:
        word = self._next()
        if word.startswith('"'):
            if not _STRING.fullmatch(self._take()):
                raise InputError(f'{self._place}: a string must end on its line, and escape only \\, " and n')
            return re.sub(r"\\(.)", lambda found: "\n" if found[1] == "n" else found[1], word[1:-1])
        if word in ("TRUE", "FALSE"):
            return self._take() == "TRUE"
        return float(self._take()) if _NUMBER.fullmatch(word) else self._node()

    def _next(self) -> str:
        if not self._words:
            raise InputError(f"{self._path} ends in the middle of a node")
        return self._words[-1][0]

    def _take(self) -> str:
        word = self._next()
        _, self._line = self._words.pop()
        return word

    def _skip(self, word: str) -> bool:
        """Take the next word if it is this one, and say whether it was."""
        return self._next() == word and bool(self._take())
