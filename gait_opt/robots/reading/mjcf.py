"""An MJCF, cut down to what can move its robot, so that compiling it opens no file and loads no plugin."""

from functools import partial
from pathlib import Path

import numpy as np

from gait_opt.errors import InputError
from gait_opt.robots.reading.inertia import ball_moment, mended
from gait_opt.robots.reading.limits import MAX_LINKS, check_limit
from gait_opt.robots.reading.mjcf_couplings import read_couplings
from gait_opt.robots.reading.mjcf_drives import read_drive
from gait_opt.robots.reading.notes import Notes
from gait_opt.robots.reading.ranges import range_fault
from gait_opt.robots.reading.source import Source
from gait_opt.robots.reading.xml_file import Node, nodes, remove, require_unique_names

# These play no part in a walk.
_UNUSED = (
    *("extension", "size", "visual", "statistic", "custom", "keyframe", "sensor", "texture", "material"),
    *("hfield", "skin", "model", "camera", "light", "lengthrange"),
)
_NOT_SIMULATED = ("plugin", "muscle", "flex", "flexvert", "flexstrain")
_GENERATORS = ("attach", "replicate", "composite", "flexcomp")


def mjcf_source(path: Path, root: Node, notes: Notes) -> Source:
    """`root` is a `<mujoco>`, which this changes."""
    for node in nodes(root.iter()):
        if node.tag in _GENERATORS:
            raise InputError(
                f"{node.place}: <{node.tag}> is not read; save the model from MuJoCo, which expands it"
            )
    bodies = nodes(root.findall("worldbody//body"))
    check_limit(str(path), len(bodies), MAX_LINKS, "bodies")
    joints = nodes(root.findall("worldbody//joint"))
    require_unique_names(bodies)
    require_unique_names(joints)
    for number, body in enumerate(bodies, start=1):
        body.set("name", body.get("name") or f"(number {number})")
    compiler = {key: value for one in root.findall("compiler") for key, value in one.attrib.items()}
    faults = {joint.get("name", ""): fault for joint in joints if (fault := _take_bad_range(joint))}
    _cut_down(root, notes)
    source = Source(
        path,
        root,
        "body",
        partial(read_drive, faults, compiler.get("angle") == "radian"),
        partial(read_couplings, nodes(root.findall("equality/*")), nodes(root.findall("tendon/*"))),
        compiler.get("meshdir", compiler.get("assetdir", "")),
        notes,
    )
    if compiler.get("inertiafromgeom") != "true":
        _weigh(source, bodies)
    return source


def _cut_down(root: Node, notes: Notes) -> None:
    remove(root, *_UNUSED)
    for floor in root.findall("worldbody/geom[@type='hfield']"):  # Pairs may name it.
        floor.attrib = {"name": floor.get("name", ""), "type": "plane", "size": "0 0 1"}
    gone = set()
    for parent in list(root.iter()):
        parent.attrib.pop("material", None)
        for child in nodes(parent):
            off_joints = parent.tag == "actuator" and not child.attrib.keys() & {"joint", "jointinparent"}
            shape = child.get("type") if child.tag == "geom" else None
            if child.tag in _NOT_SIMULATED or off_joints or shape in ("hfield", "sdf"):
                what = "an actuator that acts on no joint" if off_joints else f"<{shape or child.tag}>"
                notes.add(f"{child.place}: {what} is not simulated", what, child.get("name", child.place))
                gone.add(child.get("name"))
                parent.remove(child)
    for pairs in root.findall("contact"):
        pairs[:] = [pair for pair in pairs if not (gone - {None}) & {pair.get("geom1"), pair.get("geom2")}]


def _take_bad_range(joint: Node) -> str | None:
    ends = joint.numbers("range", 2)
    if ends is None or ends[0] < ends[1] or joint.get("limited") == "false":
        return None
    del joint.attrib["range"]
    joint.set("limited", "false")
    return range_fault(ends[0], ends[1])


def _weigh(source: Source, bodies: list[Node]) -> None:
    stated = [(body, node) for body in bodies for node in nodes(body.findall("inertial"))]
    masses = [(node.numbers("mass") or [0])[0] for _, node in stated]
    for (body, node), kg in zip(stated, masses, strict=True):
        who = f"{node.place}: body {body.get('name')!r}"
        if kg < 0:
            raise InputError(f"{who} has a mass below 0; correct it")
        full = node.numbers("fullinertia", 6)
        xx, yy, zz, xy, xz, yz = full or [*(node.numbers("diaginertia", 3) or [0, 0, 0]), 0, 0, 0]
        given = np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]], dtype=float)
        inertia = mended(given, kg, sum(masses), body.attrib["name"], source)
        if inertia is None:
            inertia, full = ball_moment(kg) * np.eye(3), None
            node.attrib.pop("fullinertia", None)
            source.without_inertia.add(body.attrib["name"])
        moments = [*inertia.diagonal(), *(inertia[np.triu_indices(3, 1)] if full else ())]
        node.set("fullinertia" if full else "diaginertia", " ".join(repr(float(one)) for one in moments))
