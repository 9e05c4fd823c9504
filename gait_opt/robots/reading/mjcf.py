"""An MJCF, cut down to its bodies and their actuators, and what those actuators are."""

import math
from functools import partial
from pathlib import Path

import mujoco
import numpy as np

from gait_opt.errors import InputError
from gait_opt.robots.reading.inertia import ball_moment, mended
from gait_opt.robots.reading.limits import MAX_LINKS, check_limit
from gait_opt.robots.reading.mechanism import Drive
from gait_opt.robots.reading.source import Coupling, Source
from gait_opt.robots.reading.xml_file import Node, nodes, remove, require_unique_names

# These play no part in a walk, and some would open files or load plugins.
_UNUSED = (
    *("extension", "plugin", "size", "visual", "statistic", "custom", "keyframe", "sensor", "contact"),
    *("deformable", "tendon", "equality", "texture", "material", "hfield", "skin", "model"),
    *("camera", "light", "site", "muscle", "lengthrange"),
)
_GENERATORS = ("attach", "replicate", "composite", "flexcomp")
_NARROWEST = 0.15  # rad. A whole turn in radians, read as degrees, is 0.11.


def mjcf_source(path: Path, root: Node) -> Source:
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
    source = Source(
        path,
        root,
        "body",
        partial(_drive, faults, compiler.get("angle") == "radian"),
        compiler.get("meshdir", compiler.get("assetdir", "")),
        _couplings(root),
    )
    remove(root, *_UNUSED)
    for parent in list(root.iter()):
        parent.attrib.pop("material", None)
        parent[:] = [
            child
            for child in parent
            if not (child.tag == "geom" and child.get("type") in ("plane", "hfield", "sdf"))
            and (parent.tag != "actuator" or "joint" in child.attrib)
        ]
    if compiler.get("inertiafromgeom") != "true":
        _weigh(source, bodies)
    return source


def _take_bad_range(joint: Node) -> str | None:
    ends = joint.numbers("range", 2)
    if ends is None or ends[0] < ends[1] or joint.get("limited") == "false":
        return None
    del joint.attrib["range"]
    joint.set("limited", "false")
    return _bad_range(*ends)


def _bad_range(lower: float, upper: float) -> str:
    if lower == upper:
        return f"cannot move, as both ends of its range are {lower:g}; give its limits, or no range"
    return f"has its range reversed, {lower:g} before {upper:g}; swap them"


def _couplings(root: Node) -> list[Coupling]:
    owners = {
        site.get("name"): body.attrib["name"]
        for body in root.findall("worldbody//body")
        for site in body.iter("site")  # An inner body comes later, and wins.
    }
    tendons = {tendon.get("name"): tendon for tendon in root.findall("tendon/*")}
    couplings = []
    for node in nodes(root.findall("equality/*")):
        if node.get("active") == "false":
            continue
        named = {key: value for key, value in node.attrib.items() if key[-1] in "12"}
        wraps = [wrap for key in ("tendon1", "tendon2") for wrap in tendons.get(named.get(key, ""), ())]
        joints = [named.get("joint1"), named.get("joint2"), *(wrap.get("joint") for wrap in wraps)]
        sites = [named.get("site1"), named.get("site2"), *(wrap.get("site") for wrap in wraps)]
        bodies = [named.get("body1"), named.get("body2"), *(owners.get(site) for site in sites if site)]
        terms = node.numbers("polycoef", len(node.get("polycoef", "").split())) or [0, 1]
        linear = node.tag == "joint" and len(terms) > 1 and not any([terms[0], *terms[2:]])
        couplings.append(
            Coupling(
                f"{node.place}: the equality <{node.tag}>",
                tuple(filter(None, joints)),
                tuple(filter(None, bodies)),
                terms[1] if linear else None,
            )
        )
    return couplings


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
        inertia = mended(given, kg, sum(masses), who, source.notes)
        if inertia is None:
            inertia, full = ball_moment(kg) * np.eye(3), None
            node.attrib.pop("fullinertia", None)
            source.without_inertia.add(body.attrib["name"])
        moments = [*inertia.diagonal(), *(inertia[np.triu_indices(3, 1)] if full else ())]
        node.set("fullinertia" if full else "diaginertia", " ".join(repr(float(one)) for one in moments))


def _drive(range_faults: dict[str, str], radians: bool, model: mujoco.MjModel, number: int) -> Drive:
    dof = model.jnt_dofadr[number]
    damping, armature, friction = (
        max(float(figure[dof]), 0)
        for figure in (model.dof_damping, model.dof_armature, model.dof_frictionloss)
    )
    lower, upper = model.jnt_range[number].tolist()
    fault = range_faults.get(model.joint(number).name)
    if lower > upper:
        fault = _bad_range(lower, upper)
    elif not model.jnt_limited[number]:
        lower, upper = -math.inf, math.inf
    elif upper - lower < _NARROWEST:
        fix = "widen it" if radians else 'if it is in radians, add <compiler angle="radian"/>'
        fault = f"has a range of only {upper - lower:.2g} rad; {fix}"

    torque, kp, kv, ignored = 0.0, 0.0, 0.0, ["stiffness"] * bool(model.jnt_stiffness[number])
    actuators = np.flatnonzero(model.actuator_trnid[:, 0] == number)
    for one in map(model.actuator, actuators):
        gear, gain = float(one.gear[0]), float(one.gainprm[0])
        _, spring, damper = one.biasprm[:3].tolist() if one.biastype[0] else (0.0, 0.0, 0.0)
        most = _both_ways(one.forcerange, one.forcelimited[0])
        if not (spring or damper):
            most = min(most, abs(gain) * _both_ways(one.ctrlrange, one.ctrllimited[0]))
        elif gear and spring == -gain and one.ctrllimited[0] and not one.dyntype[0]:
            least, utmost = sorted((one.ctrlrange / gear).tolist())
            lower, upper = max(lower, least), min(upper, utmost)
        torque, kp, kv = torque + abs(gear) * most, kp - spring * gear**2, kv - damper * gear**2
        ignored += ["dyntype"] * bool(one.dyntype[0])
    own_limit = _both_ways(model.jnt_actfrcrange[number], model.jnt_actfrclimited[number])
    torque = min(torque if len(actuators) else math.inf, own_limit)

    driven = bool(len(actuators))
    drive = Drive({}, {}, (damping, armature, friction), tuple(ignored), driven, driven and kp <= 0)
    if fault or lower >= upper:
        drive.faults["range_rad"] = (
            fault or "has a range that its actuator's ctrlrange leaves out; correct one"
        )
    else:
        drive.figures["range_rad"] = (lower, upper)
    if 0 < torque < math.inf:
        drive.figures["torque_nm"] = torque
    elif len(actuators):
        drive.faults["torque_nm"] = "has no torque limit; give its actuator a forcerange, in N m"
    else:
        drive.faults["torque_nm"] = "has no actuator, so no torque limit; add a <position> with a forcerange"
    if kp > 0:
        drive.figures.update(kp=kp, kv=max(kv, 0.0))
    return drive


def _both_ways(ends: list[float], limited: bool) -> float:
    return float(min(-ends[0], ends[1])) if limited else math.inf
