"""A URDF's traps: MuJoCo drops its motors' speeds, takes bad limits for none, and skips misspelt names."""

import difflib
import math
import os
import re
from pathlib import Path

import numpy as np

from gait_opt.errors import InputError
from gait_opt.files import check_limit
from gait_opt.robots.reading.description import Notes
from gait_opt.robots.reading.mechanism import Drive
from gait_opt.robots.reading.meshes import package_folder
from gait_opt.robots.reading.source import Source, mended, range_fault
from gait_opt.robots.reading.xml import MAX_LINKS, Node, nodes, remove, require_unique_names

_MOMENTS = {"ixx": (0, 0), "iyy": (1, 1), "izz": (2, 2), "ixy": (0, 1), "ixz": (0, 2), "iyz": (1, 2)}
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


def prepare_urdf(source: Source, *, visuals: bool) -> dict[str, Drive]:
    """Cut a `<robot>` down to its links and joints, and any `visuals`. Returns each joint's drive."""
    root = source.root
    links, joints = nodes(root.findall("link")), nodes(root.findall("joint"))
    check_limit(str(source.path), len(links), MAX_LINKS, "links")
    _note_unknown_names(root, source.notes)
    root[:] = [*root.findall("material"), *links, *joints]
    remove(root, *(("texture",) if visuals else ("visual", "material")))
    _check_tree(source.path, links, joints)
    _drop_idle_mimics(joints, source.notes)
    drives = {joint.attrib["name"]: _drive(joint) for joint in joints}
    for joint in joints:
        if joint.get("type") == "floating":  # We give the base its freedom ourselves.
            joint.set("type", "fixed")
        if joint.find("axis") is None:  # URDF's default is not MuJoCo's.
            joint.append(Node("axis", xyz="1 0 0"))
    remove(root, "limit", "dynamics", "safety_controller", "calibration")
    _without_world(root)
    _weigh(source, links)
    if visuals:  # MuJoCo puts them in group 1.
        root.append(Node("mujoco"))
        root[-1].append(Node("compiler", discardvisual="false", inertiagrouprange="0 0"))
    return drives


def _drop_idle_mimics(joints: list[Node], notes: Notes) -> None:
    """Leave only each `<mimic>` that MuJoCo makes an equality of. It would skip the others in silence."""
    moving = {one.get("name") for one in joints if one.get("type") in ("revolute", "continuous", "prismatic")}
    for joint in joints:
        name = joint.attrib["name"]
        for number, mimic in enumerate(joint.findall("mimic")):
            if number or name not in moving:
                joint.remove(mimic)
            elif mimic.get("joint") not in moving - {name}:
                joint.remove(mimic)
                notes.about("joint", name, "has a <mimic> that names no other moving joint, and is ignored")


def _check_tree(path: Path, links: list[Node], joints: list[Node]) -> None:
    for element in links + joints:
        if not element.get("name"):
            raise InputError(f"{element.place}: this <{element.tag}> has no name; give it one")
    require_unique_names(links)
    require_unique_names(joints)
    names = {link.attrib["name"] for link in links}
    parents: dict[str, str] = {}
    for joint in joints:
        who, ends = f"{joint.place}: joint {joint.get('name')!r}", []
        for tag in ("parent", "child"):
            found = joint.findall(tag)
            if len(found) != 1 or found[0].get("link") not in names:
                raise InputError(f'{who} needs one <{tag} link="..."/> that names a <link> of this file')
            ends.append(found[0].attrib["link"])
        above: str | None = ends[0]
        while above not in (None, ends[1]):
            above = parents.get(str(above))
        if ends[1] in parents or above:
            raise InputError(f"{who} closes a chain at link {ends[1]!r}; only a tree of links can be read")
        parents[ends[1]] = ends[0]
    roots = sorted(names - parents.keys())
    if len(roots) != 1:
        found_roots = f"links {roots[0]!r} and {roots[1]!r} are not joined" if roots else "it has no <link>"
        raise InputError(f"{path}: {found_roots}; a robot is one tree of links and joints")


def _drive(joint: Node) -> Drive:
    tags = ("limit", "dynamics", "safety_controller")
    limit, dynamics, safety = ([*nodes(joint.findall(tag)), Node(tag)][0] for tag in tags)
    damping, friction = (max(dynamics.number(name), 0) for name in ("damping", "friction"))
    endless = joint.get("type") == "continuous"
    unstated = [end for end in ("lower", "upper") if end not in limit.attrib and not endless]
    brakes = safety.number("k_position") or safety.number("k_velocity")
    drive = Drive(
        passive=(damping, 0.0, friction),
        motorised=joint.find("mimic") is None,
        ignored=("<safety_controller>'s braking",) if brakes else (),
        assumed=tuple(f"has no {end} limit, which URDF takes for 0" for end in unstated),
    )
    for key, attribute, unit in (("torque_nm", "effort", "N m"), ("speed_rad_s", "velocity", "rad/s")):
        if (value := limit.number(attribute)) > 0:
            setattr(drive.stated, key, value)
        else:
            written = limit.get(attribute)
            found = f"no {attribute}" if written is None else f'{attribute}="{written}"'
            drive.faults[key] = f"has {found}; give its <limit> the motor's {attribute}, in {unit}"
    lower, upper = limit.number("lower"), limit.number("upper")
    if endless:
        drive.stated.range_rad = (-math.pi, math.pi)
    elif fault := range_fault(lower, upper):
        drive.faults["range_rad"] = fault
    else:
        soft = safety.number("soft_lower_limit", lower), safety.number("soft_upper_limit", upper)
        narrowed = max(lower, soft[0]), min(upper, soft[1])  # Exporters write 0 and 0 for no soft limits.
        drive.stated.range_rad = narrowed if narrowed[0] < narrowed[1] else (lower, upper)
    return drive


def _without_world(root: Node) -> None:
    """Make a link named `world` an empty one like any other, as MuJoCo would take it for its own."""
    for element in list(root.iter()):
        key = "name" if element.tag == "link" else "link"
        if element.get(key) == "world":
            element.set(key, "(world)")
            element[:] = []


def _weigh(source: Source, links: list[Node]) -> None:
    masses = {}
    for link in links:
        if len(inertials := link.findall("inertial")) > 1:
            raise InputError(f"{link.place}: link {link.get('name')!r} has two <inertial>; keep one")
        if inertials:
            kg = next((mass.number("value", -1) for mass in nodes(link.findall("inertial/mass"))), -1)
            if kg < 0:
                raise InputError(
                    f'{link.place}: link {link.get("name")!r} needs a <mass value="..."/> of 0 kg or more'
                )
            masses[link] = kg
    if not (total := sum(masses.values())):
        raise InputError(
            f"{source.path}: the robot has no mass; give each <link> an <inertial> with <mass> and <inertia>"
        )
    for link, kg in masses.items():
        if link.find("inertial/inertia") is None:
            link.findall("inertial")[0].append(Node("inertia"))
        node, stated = nodes(link.findall("inertial/inertia"))[0], np.zeros((3, 3))
        for name, (row, column) in _MOMENTS.items():
            stated[row, column] = stated[column, row] = node.number(name)
        inertia = mended(stated, kg, total, link.attrib["name"], source)
        node.attrib = {name: repr(float(inertia[where])) for name, where in _MOMENTS.items()}


def _note_unknown_names(root: Node, notes: Notes) -> None:
    """Note each name in a link or a joint that URDF does not have, and each misspelled link or joint."""

    def note(element: Node, what: str, meant: list[str], owner: str) -> None:
        hint = f"; did you mean {meant[0]}?" if meant else ""
        text = f"{element.place}: {what:.80} is not part of URDF, and is ignored in {owner!r}{hint}"
        notes.add(text, what, owner)

    def check(element: Node, owner: str) -> None:
        attributes, children = map(str.split, _SCHEMA[element.tag])
        for name in element.attrib:
            if name not in attributes and not name.startswith("xmlns"):
                note(element, f"{name}= of <{element.tag}>", _like(name, attributes), owner)
        seen: set[str] = set()
        for child in nodes(element):
            if child.tag not in (*children, *_FOR_OTHER_PROGRAMS):
                note(child, f"<{child.tag}> in <{element.tag}>", _like(child.tag, children), owner)
            elif child.tag in seen - {"collision"}:
                note(child, f"a second <{child.tag}> in <{element.tag}>", [], owner)
            elif child.tag in _SCHEMA:
                seen.add(child.tag)
                check(child, owner)

    for element in nodes(root):
        if element.tag in ("link", "joint"):
            check(element, element.get("name", ""))
        elif element.tag not in _FOR_OTHER_PROGRAMS and (meant := _like(element.tag, ["link", "joint"])):
            note(element, f"<{element.tag}>", meant, element.get("name", ""))


def _like(name: str, known: list[str]) -> list[str]:
    return difflib.get_close_matches(name.lower(), known)


def expanded(path: Path, folder: Path) -> str:
    """The URDF of a xacro file, to be saved in `folder`. ROS packages are looked for around the file.

    This runs the file's code, so only a user's explicit request may lead here.
    """
    from unittest.mock import patch

    try:
        import xacro
        from xacro import substitution_args
    except ImportError as error:
        raise InputError("expanding a xacro file needs its package: pip install xacro") from error

    def find(package: str) -> str:
        if (found := package_folder(package, path.absolute().parent)) is None:
            raise InputError(f"the package {package!r} is in no folder around it")
        return found.as_posix()

    def seen_from_the_folder(address: re.Match[str]) -> str:
        found = package_folder(address[1], path.absolute().parent)
        if found is None or found.drive != folder.absolute().drive:
            return address[0]
        return Path(os.path.relpath(found, folder.absolute())).as_posix() + "/"

    try:
        with patch.object(substitution_args, "_eval_find", find):  # xacro itself would ask an installed ROS.
            text = xacro.process_file(str(path)).toprettyxml(indent="  ")
    except Exception as error:  # It runs the file's expressions, which may raise anything.
        raise InputError(f"{path}: xacro cannot expand this: {' '.join(str(error).split()):.300}") from error
    return re.sub(r"package://([^/\"]+)/", seen_from_the_folder, text)
