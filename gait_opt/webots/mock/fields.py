"""The nodes and fields that the mock reads, with the types that Webots gives them.

Webots has more of both. The mock would not simulate those, and so it refuses them too.
"""

import math
from collections.abc import Sequence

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
    "Shape": {"SFNode": "appearance geometry"},
    "PBRAppearance": {"SFColor": "baseColor", "SFFloat": "roughness metalness"},
    "Appearance": {"SFNode": "material"},
    "Material": {"SFColor": "emissiveColor"},
    "Box": {"SFVec3f": "size"},
    "Sphere": {"SFFloat": "radius"},
    "Plane": {"SFVec2f": "size"},
    "IndexedLineSet": {"SFNode": "coord", "MFInt32": "coordIndex"},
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
    "children": "Solid HingeJoint InertialUnit Gyro Pose Shape Box Sphere",
    "bodySlot": "InertialUnit Gyro Pose Shape",
    "boundingObject": "Pose Box Sphere Plane",
    "physics": "Physics",
    "jointParameters": "HingeJointParameters",
    "device": "RotationalMotor PositionSensor",
    "endPoint": "Solid",
    "appearance": "PBRAppearance Appearance",
    "geometry": "Box Sphere Plane IndexedLineSet",
    "material": "Material",
    "coord": "Coordinate",
}
"""The kinds of node that each field may hold."""

_NUMBERS = {"Float": 1, "Int32": 1, "Vec2f": 2, "Vec3f": 3, "Color": 3, "Rotation": 4}


def fits(kind: str, values: Sequence[object], *, bracketed: bool) -> bool:
    """Whether `values` are those of a field of this type. Only a list has brackets."""
    item, size = kind[2:], _NUMBERS.get(kind[2:], 1)
    counted = kind.startswith("MF") and len(values) % size == 0 if bracketed else len(values) == size
    return counted and all(_is_part_of(item, value) for value in values)


def _is_part_of(item: str, value: object) -> bool:
    if isinstance(value, float):
        in_range = {"Int32": value.is_integer(), "Color": 0 <= value <= 1}.get(item, math.isfinite(value))
        return item in _NUMBERS and in_range
    return item == {str: "String", bool: "Bool"}.get(type(value), "Node")
