"""A URDF's traps. MuJoCo drops its motors' speeds and its mimic joints, and takes bad limits for none."""

import math
from pathlib import Path

import numpy as np

from gait_opt.errors import InputError
from gait_opt.robots.reading.inertia import ball_moment, mended
from gait_opt.robots.reading.limits import MAX_LINKS, check_limit
from gait_opt.robots.reading.mechanism import Drive
from gait_opt.robots.reading.notes import Notes
from gait_opt.robots.reading.ranges import range_fault
from gait_opt.robots.reading.source import Coupling, Source
from gait_opt.robots.reading.urdf_names import note_unknown_names
from gait_opt.robots.reading.xml_file import Node, nodes, remove, require_unique_names

_SAFETY_GAINS = ("k_position", "k_velocity")
_MOMENTS = {"ixx": (0, 0), "iyy": (1, 1), "izz": (2, 2), "ixy": (0, 1), "ixz": (0, 2), "iyz": (1, 2)}


def urdf_source(path: Path, root: Node, notes: Notes) -> Source:
    """`root` is a `<robot>`, which this changes."""
    compiler = root.find("mujoco/compiler")
    links, joints = nodes(root.findall("link")), nodes(root.findall("joint"))
    check_limit(str(path), len(links), MAX_LINKS, "links")
    note_unknown_names(root, notes)
    root[:] = [*links, *joints]
    remove(root, "visual", "material")
    _check_tree(path, links, joints)
    drives, couplings = {joint.attrib["name"]: _drive(joint) for joint in joints}, list[Coupling]()
    source = Source(
        path,
        root,
        "link",
        lambda model, number: drives.get(model.joint(number).name, Drive()),
        lambda _model: couplings,
        "" if compiler is None else compiler.get("meshdir", ""),
        notes,
    )
    for joint in joints:
        for mimic in nodes(joint.findall("mimic")):
            pair = (joint.attrib["name"], mimic.get("joint", ""))
            ratio = None if _number(mimic, "offset", 0) else _number(mimic, "multiplier", 1)
            couplings.append(Coupling(f"{mimic.place}: the <mimic>", pair, ratio=ratio, follows=True))
        if joint.get("type") == "floating":  # We give the base its freedom ourselves.
            joint.set("type", "fixed")
        if joint.find("axis") is None:  # URDF's default is not MuJoCo's.
            joint.append(Node("axis", xyz="1 0 0"))
    remove(root, "limit", "mimic", "dynamics", "safety_controller", "calibration")
    _without_world(root)
    _weigh(source, links)
    return source


def _number(node: Node, attribute: str, default: float) -> float:
    return (node.numbers(attribute) or [default])[0]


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
    damping, friction = (max(_number(dynamics, name, 0), 0) for name in ("damping", "friction"))
    unstated = [
        end for end in ("lower", "upper") if end not in limit.attrib and joint.get("type") != "continuous"
    ]
    drive = Drive(
        passive=(damping, 0.0, friction),
        ignored=("<safety_controller>'s braking",) * any(_number(safety, key, 0) for key in _SAFETY_GAINS),
        assumed=tuple(f"has no {end} limit, which URDF takes for 0" for end in unstated),
    )
    for key, attribute, unit in (("torque_nm", "effort", "N m"), ("speed_rad_s", "velocity", "rad/s")):
        if (value := _number(limit, attribute, 0)) > 0:
            drive.figures[key] = value
        else:
            found = (
                f'{attribute}="{limit.get(attribute)}"' if attribute in limit.attrib else f"no {attribute}"
            )
            drive.faults[key] = f"has {found}; give its <limit> the motor's {attribute}, in {unit}"
    lower, upper = _number(limit, "lower", 0), _number(limit, "upper", 0)
    if joint.get("type") == "continuous":
        drive.figures["range_rad"] = (-math.pi, math.pi)
    elif fault := range_fault(lower, upper):
        drive.faults["range_rad"] = fault
    else:
        soft = _number(safety, "soft_lower_limit", lower), _number(safety, "soft_upper_limit", upper)
        narrowed = max(lower, soft[0]), min(upper, soft[1])  # Exporters write 0 and 0 for no soft limits.
        drive.figures["range_rad"] = narrowed if narrowed[0] < narrowed[1] else (lower, upper)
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
            kg = next((_number(mass, "value", -1) for mass in nodes(link.findall("inertial/mass"))), -1)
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
            stated[row, column] = stated[column, row] = _number(node, name, 0)
        inertia = mended(stated, kg, total, link.attrib["name"], source)
        if inertia is None:
            inertia = ball_moment(kg) * np.eye(3)
            source.without_inertia.add(link.attrib["name"])
        node.attrib = {name: repr(float(inertia[where])) for name, where in _MOMENTS.items()}
