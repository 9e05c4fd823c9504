"""The names that a URDF's links and joints may hold. Parsers pass over any other in silence."""

import difflib

from gait_opt.robots.reading.notes import Notes
from gait_opt.robots.reading.xml_file import Node, nodes

# For each element that matters: its attributes, and its children.
_SCHEMA = {
    "link": ("name type", "inertial visual collision"),
    "inertial": ("", "origin mass inertia"),
    "origin": ("xyz rpy", ""),
    "mass": ("value", ""),
    "inertia": ("ixx ixy ixz iyy iyz izz iyx izx izy", ""),
    "collision": ("name group", "origin geometry material"),
    "geometry": ("name", "box cylinder sphere capsule mesh"),
    "box": ("size", ""),
    "cylinder": ("radius length", ""),
    "capsule": ("radius length", ""),
    "sphere": ("radius", ""),
    "mesh": ("filename scale", ""),
    "joint": (
        "name type dont_collapse",
        "origin parent child axis limit dynamics mimic safety_controller calibration",
    ),
    "parent": ("link", ""),
    "child": ("link", ""),
    "axis": ("xyz", ""),
    "limit": ("lower upper effort velocity", ""),
    "dynamics": ("damping friction", ""),
    "mimic": ("joint multiplier offset", ""),
    "safety_controller": ("soft_lower_limit soft_upper_limit k_position k_velocity", ""),
}
_FOR_OTHER_PROGRAMS = ("gazebo", "transmission", "ros2_control", "mujoco", "material", "sensor")


def note_unknown_names(root: Node, notes: Notes) -> None:
    """Note each name in a link or a joint that URDF does not have, and each misspelled link or joint."""
    for element in nodes(root):
        if element.tag in ("link", "joint"):
            _check(element, element.get("name", ""), notes)
        elif element.tag not in _FOR_OTHER_PROGRAMS and _nearest(element.tag, "link joint"):
            _note(
                element,
                f"<{element.tag}>",
                _nearest(element.tag, "link joint"),
                element.get("name", ""),
                notes,
            )


def _check(element: Node, owner: str, notes: Notes) -> None:
    attributes, children = _SCHEMA[element.tag]
    for name in element.attrib:
        if name not in attributes.split() and not name.startswith("xmlns"):
            _note(element, f"{name}= of <{element.tag}>", _nearest(name, attributes), owner, notes)
    seen: set[str] = set()
    for child in nodes(element):
        if child.tag not in (*children.split(), *_FOR_OTHER_PROGRAMS):
            _note(child, f"<{child.tag}> in <{element.tag}>", _nearest(child.tag, children), owner, notes)
        elif child.tag in seen - {"collision"}:
            _note(child, f"a second <{child.tag}> in <{element.tag}>", "", owner, notes)
        elif child.tag in _SCHEMA:
            seen.add(child.tag)
            _check(child, owner, notes)


def _nearest(name: str, known: str) -> str:
    return "".join(difflib.get_close_matches(name.lower(), known.split(), 1))


def _note(element: Node, what: str, meant: str, owner: str, notes: Notes) -> None:
    hint = f"; did you mean {meant}?" if meant else ""
    notes.add(
        f"{element.place}: {what:.80} is not part of URDF, and is ignored in {owner!r}{hint}", what, owner
    )
