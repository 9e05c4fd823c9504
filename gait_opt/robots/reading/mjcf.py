"""An MJCF, cut down so that compiling it opens no file and loads no plugin, and what only it can state."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import mujoco
import numpy as np

from gait_opt.arrays import Booleans, Floats, significant
from gait_opt.errors import InputError
from gait_opt.files import check_limit
from gait_opt.robots.reading.description import JointEntry, Notes
from gait_opt.robots.reading.mechanism import Drive
from gait_opt.robots.reading.source import Source, mended, range_fault
from gait_opt.robots.reading.xml import MAX_LINKS, Node, nodes, remove, require_unique_names
from gait_opt.robots.robot import Contact

# These play no part in a walk.
_UNUSED = (
    *("extension", "size", "visual", "statistic", "custom", "keyframe", "sensor", "texture", "material"),
    *("hfield", "skin", "model", "camera", "light", "lengthrange"),
)
_NOT_SIMULATED = ("plugin", "muscle", "flex", "flexvert", "flexstrain")
# MuJoCo has dropped these attributes. They set how a model was solved or sensed, and not what it is.
_RETIRED = {
    "flag": ("sensornoise",),
    "option": ("apirate", "collision", "mpr_iterations", "mpr_tolerance"),
    "compiler": ("convexhull", "exactmeshinertia"),
}
_GENERATORS = ("attach", "replicate", "composite", "flexcomp")
_STANDING = ("home", "stand")  # A keyframe whose name begins so is preferred to the first.
_NARROWEST = 0.15  # rad. A whole turn in radians, read as degrees, is 0.11.
_VOLTAGE_INPUT = 8  # a DC motor's `ctrlspec` if it has no controller
_MOST_PLAY = 0.1  # rad
_GAIN, _BIAS = mujoco.mjtGain, mujoco.mjtBias
_ON_JOINTS = (mujoco.mjtTrn.mjTRN_JOINT, mujoco.mjtTrn.mjTRN_JOINTINPARENT)


def prepare_mjcf(source: Source) -> dict[str, str]:
    """Cut a `<mujoco>` down to what can move its robot. Returns the faults of joints' ranges, by name."""
    root = source.root
    for node in nodes(root.iter()):
        if node.tag in _GENERATORS:
            raise InputError(
                f"{node.place}: <{node.tag}> is not read; save the model from MuJoCo, which expands it"
            )
    bodies = nodes(root.findall("worldbody//body"))
    check_limit(str(source.path), len(bodies), MAX_LINKS, "bodies")
    joints = nodes(root.findall("worldbody//joint"))
    require_unique_names(bodies)
    require_unique_names(joints)
    for number, body in enumerate(bodies, start=1):
        body.set("name", body.get("name") or f"(number {number})")
    faults = {joint.get("name", ""): fault for joint in joints if (fault := _take_bad_range(joint))}
    if keys := nodes(root.findall("keyframe/key[@qpos]")):
        key = next((one for one in keys if one.get("name", "").lower().startswith(_STANDING)), keys[0])
        source.keyframe.extend(key.numbers("qpos", len(key.attrib["qpos"].split())) or ())
    _cut_down(root, source.notes)
    if source.compiler.get("inertiafromgeom") != "true":
        _weigh(source, bodies)
    return faults


def _cut_down(root: Node, notes: Notes) -> None:
    colours = {one.get("name"): one.attrib["rgba"] for one in root.findall("asset/material[@rgba]")}
    for geom in root.iterfind(".//geom[@material]"):  # A material may name a texture's file, so it goes.
        if geom.get("material") in colours:
            geom.attrib.setdefault("rgba", colours[geom.get("material")])
    remove(root, *_UNUSED)
    for floor in root.findall("worldbody/geom[@type='hfield']"):  # Pairs may name it.
        floor.attrib = {"name": floor.get("name", ""), "type": "plane", "size": "0 0 1"}
    gone = set()
    for parent in list(root.iter()):
        for attribute in ("material", *_RETIRED.get(parent.tag, ())):
            parent.attrib.pop(attribute, None)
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
    masses = [node.number("mass") for _, node in stated]
    for (body, node), kg in zip(stated, masses, strict=True):
        if kg < 0:
            raise InputError(f"{node.place}: body {body.get('name')!r} has a mass below 0; correct it")
        full = node.numbers("fullinertia", 6)
        xx, yy, zz, xy, xz, yz = full or [*(node.numbers("diaginertia", 3) or [0, 0, 0]), 0, 0, 0]
        given = np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]], dtype=float)
        inertia = mended(given, kg, sum(masses), body.attrib["name"], source)
        moments = [*inertia.diagonal(), *(inertia[np.triu_indices(3, 1)] if full else ())]
        node.set("fullinertia" if full else "diaginertia", " ".join(repr(float(one)) for one in moments))


@dataclass(frozen=True)
class _Actuator:
    """An actuator as its joint feels it. `reach` is the range of its targets in rad."""

    torque: float
    ignored: list[str]
    kp: float = 0.0
    kv: float = 0.0
    damping: float = 0.0
    reach: tuple[float, float] = (-math.inf, math.inf)


def read_drive(source: Source, faults: dict[str, str], model: mujoco.MjModel, number: int) -> Drive:
    """The drive of the joint with this `number`. `faults` are what `prepare_mjcf` gave."""
    dof, numbers = model.jnt_dofadr[number], _actuators_of(model, number)
    actuators, gears = [_actuator(model, one) for one in numbers], model.actuator_gear[numbers, 0] ** 2
    damping = model.dof_damping[dof] + gears @ model.actuator_damping[numbers]
    armature = model.dof_armature[dof] + gears @ model.actuator_armature[numbers]
    losses = (damping + sum(one.damping for one in actuators), armature, model.dof_frictionloss[dof])
    damping, armature, friction = (max(float(figure), 0) for figure in losses)
    ignored = [*features_of(model, "jnt", number), *features_of(model, "dof", dof)]
    ignored += [feature for one in actuators for feature in one.ignored]
    kp, kv, driven = sum(one.kp for one in actuators), sum(one.kv for one in actuators), bool(actuators)
    drive = Drive(JointEntry(), {}, (damping, armature, friction), tuple(ignored), driven, driven and kp <= 0)

    lower, upper = model.jnt_range[number].tolist() if model.jnt_limited[number] else (-math.inf, math.inf)
    fault = faults.get(model.joint(number).name) or range_fault(lower, upper)
    if not fault and upper - lower < _NARROWEST:
        radians = source.compiler.get("angle") == "radian"
        fix = "widen it" if radians else 'if it is in radians, add <compiler angle="radian"/>'
        fault = f"has a range of only {upper - lower:.2g} rad; {fix}"
    for one in actuators:
        lower, upper = max(lower, one.reach[0]), min(upper, one.reach[1])
    if fault:
        drive.faults["range_rad"] = fault
    elif lower >= upper:
        drive.faults["range_rad"] = "has a range that its actuator's ctrlrange leaves out; correct one"
    else:
        drive.stated.range_rad = (lower, upper)

    own_limit = _both_ways(model.jnt_actfrcrange[number], model.jnt_actfrclimited[number])
    torque = min(sum(one.torque for one in actuators) if driven else math.inf, own_limit)
    if 0 < torque < math.inf:
        drive.stated.torque_nm = torque
    elif driven:
        drive.faults["torque_nm"] = "has no torque limit; give its actuator a forcerange, in N m"
    else:
        drive.faults["torque_nm"] = (
            "has no actuator that acts on it directly and is switched on, so no torque limit; "
            "add a <position> with a forcerange"
        )
    if kp > 0:
        drive.stated.kp, drive.stated.kv = kp, max(kv, 0.0)
    return drive


def _actuators_of(model: mujoco.MjModel, joint: int) -> list[int]:
    """The numbers of the actuators that drive the joint, and whose group is not switched off."""
    on_joints = np.isin(model.actuator_trntype, _ON_JOINTS)
    numbers = np.flatnonzero(on_joints & (model.actuator_trnid[:, 0] == joint)).tolist()
    groups, off = model.actuator_group.tolist(), model.opt.disableactuator
    return [one for one in numbers if not (0 <= groups[one] <= 30 and off >> groups[one] & 1)]


def _actuator(model: mujoco.MjModel, number: int) -> _Actuator:
    gear, control = float(model.actuator_gear[number, 0]), model.actuator_ctrladr[number]
    gains, biases = model.actuator_gainprm[number].tolist(), model.actuator_biasprm[number].tolist()
    kind = _GAIN(int(model.actuator_gaintype[number])), _BIAS(int(model.actuator_biastype[number]))
    limited, ends = control >= 0 and model.actuator_ctrllimited[control], model.actuator_ctrlrange[control]
    forces, force_limited = model.actuator_forcerange[number], model.actuator_forcelimited[number]
    most, strongest_input = abs(gear) * _both_ways(forces, force_limited), _both_ways(ends, limited)
    ignored = features_of(model, "actuator", number)
    if force_limited and _is_lopsided(forces):
        ignored.append("lopsided force range")

    if kind[0] == _GAIN.mjGAIN_DCMOTOR and model.actuator_ctrlspec[number] == _VOLTAGE_INPUT:
        # Its torque is K / R times the voltage, less its back EMF, which is a damping.
        resistance, constant = gains[:2]
        stall = abs(gear) * constant / resistance * strongest_input
        if any([*gains[2:], *biases, *model.actuator_dynprm[number]]):
            ignored.append("DC motor's further features")
        return _Actuator(min(most, stall), ignored, damping=(gear * constant) ** 2 / resistance)

    if model.actuator_dyntype[number]:
        ignored.append("dyntype")
    offset, spring, damper = biases[:3] if kind[1] == _BIAS.mjBIAS_AFFINE else (0.0, 0.0, 0.0)
    is_affine = kind[0] == _GAIN.mjGAIN_FIXED and kind[1] in (_BIAS.mjBIAS_NONE, _BIAS.mjBIAS_AFFINE)
    if not is_affine or offset or (damper and not spring):
        return _Actuator(most, [*ignored, "kind of actuator"])
    if not spring:
        if limited and _is_lopsided(ends):
            ignored.append("lopsided force range")
        return _Actuator(min(most, abs(gear * gains[0]) * strongest_input), ignored)
    if not math.isclose(spring, -gains[0]):
        ignored.append("scale of targets")
    in_radians = limited and gear and spring == -gains[0] and not model.actuator_dyntype[number]
    lower, upper = sorted((ends / gear).tolist()) if in_radians else _Actuator.reach
    return _Actuator(most, ignored, -spring * gear**2, -damper * gear**2, reach=(lower, upper))


def _is_lopsided(ends: Floats) -> bool:
    return bool(abs(ends.sum()) > 0.01 * np.ptp(ends))


def _both_ways(ends: list[float], limited: bool) -> float:
    return float(min(-ends[0], ends[1])) if limited else math.inf


def take_play(model: mujoco.MjModel, data: mujoco.MjData, drives: Mapping[int, Drive]) -> set[int]:
    """Add backlash to the motors among `drives`, which are by joint. Returns the hinges that state it.

    A model states backlash as a hinge with no motor and a narrow range, on the axis of a motor's hinge.
    """
    hinges = [one for one in drives if model.jnt_type[one] == mujoco.mjtJoint.mjJNT_HINGE]
    taken = set()
    for loose in (one for one in hinges if model.jnt_limited[one] and not drives[one].motorised):
        play = float(np.ptp(model.jnt_range[loose]))
        motors = (one for one in hinges if drives[one].motorised and _in_line(model, data, one, loose))
        if play < _MOST_PLAY and (motor := next(motors, None)) is not None:
            stated = drives[motor].stated
            stated.backlash_deg = (stated.backlash_deg or 0) + math.degrees(play)
            taken.add(loose)
    return taken


def _in_line(model: mujoco.MjModel, data: mujoco.MjData, one: int, other: int) -> bool:
    """Whether two hinges share an axis, on one body or on a body and its parent."""
    upper, lower = sorted(model.jnt_bodyid[[one, other]].tolist())
    askew = np.cross(data.xaxis[one], [data.xaxis[other], data.xanchor[one] - data.xanchor[other]])
    return upper in (lower, model.body_parentid[lower]) and bool(np.abs(askew).max() < 1e-3)


def solid_shapes(model: mujoco.MjModel, replaced: list[int]) -> Booleans:
    """Whether each geom collides. Shape (geoms,). The `replaced` ones were meshes in the file."""
    meshes = model.geom_type == mujoco.mjtGeom.mjGEOM_MESH
    meshes[replaced] = True
    solid = (model.geom_contype | model.geom_conaffinity) > 0
    solid[model.pair_geom1] = solid[model.pair_geom2] = True
    # A scene's explicit pairs may be all that collides, so the robot's own file marks no shape.
    return np.asarray(solid if solid[model.geom_bodyid > 0].any() else ~meshes)


def contact_of(model: mujoco.MjModel, geom: int) -> Contact:
    """How a geom meets the floor: by an explicit pair, or else by MuJoCo's rule for mixing their figures."""
    floors = np.flatnonzero(model.geom_type == mujoco.mjtGeom.mjGEOM_PLANE).tolist()
    for pair, ends in enumerate(zip(model.pair_geom1.tolist(), model.pair_geom2.tolist(), strict=True)):
        if geom in ends and set(ends) & set(floors):
            friction = model.pair_friction[pair, [0, 2, 3]]
            return _contact(model.pair_solref[pair], model.pair_solimp[pair], friction, model.pair_dim[pair])
    geoms = np.array([geom, *floors[:1]])
    geoms = geoms[model.geom_priority[geoms] == model.geom_priority[geoms].max()]
    springs = model.geom_solref[geoms]
    spring = springs.mean(axis=0) if (springs > 0).all() else springs.min(axis=0)
    friction, dimensions = model.geom_friction[geoms].max(axis=0), model.geom_condim[geoms].max()
    return _contact(spring, model.geom_solimp[geoms].mean(axis=0), friction, dimensions)


def _contact(spring: np.ndarray, impedance: np.ndarray, friction: np.ndarray, dimensions: int) -> Contact:
    time_s, damping_ratio = spring.tolist()
    if time_s <= 0:  # These are minus a stiffness and minus a damping.
        time_s, damping_ratio = 2 / max(-damping_ratio, 1e-3), -damping_ratio / 2 / max(-time_s, 1e-6) ** 0.5
    sliding, twisting, rolling = (friction * (dimensions >= np.array([3, 4, 6]))).tolist()
    figures = (time_s, damping_ratio, float(impedance[1]), sliding, twisting, rolling)
    return Contact(*(significant(figure, 7) for figure in figures))


# What we do not simulate is found by comparing every field of a model with that of a plain one. So a feature
# of MuJoCo that we have never heard of still gets its note, unless it is listed here as read or as harmless.
_PLAIN = """<mujoco><worldbody><body><joint name="joint"/><geom size="1"/></body></worldbody>
<tendon><fixed><joint joint="joint" coef="1"/></fixed></tendon>
<actuator><motor joint="joint"/></actuator></mujoco>"""

# Fields with these endings are indices, counts, users' data or what the compiler derives.
_BOOKKEEPING = ("id", "adr", "num", "0", "user", "group", "type", "sameframe", "rgba")
_KNOWN = {
    "jnt": "actfrclimited actfrcrange axis limited pos range margin solimp solref",
    "dof": "armature damping frictionloss length solimp solref",
    "actuator": "actearly armature biasprm ctrllimited ctrlrange ctrlspec damping dynprm "
    "forcelimited forcerange gainprm gear history lengthrange actlimited actrange",
    "body": "conaffinity contype inertia ipos iquat margin mass pos quat simple subtreemass",
    "geom": "aabb castshadow conaffinity condim friction pos priority quat rbound size solimp solref",
    "tendon": "lengthspring margin range solimp_fri solimp_lim solref_fri solref_lim width",
}
# The solver's settings change how exactly a model is solved, but not the model.
_SOLVER = ("ccd_", "sdf_", "ls_", "noslip_", "sleep_", "o_", "iterations", "tolerance", "jacobian", "solver")
_KNOWN_OPTIONS = (*_SOLVER, "integrator", "timestep", "magnetic", "disable", "enable", "solmix", "fricmix")
_FLAGS_OF_THE_SOLVER = (
    "AUTORESET CONTACT DIAGEXACT ENERGY EULERDAMP FILTERPARENT FWDINV INVDISCRETE ISLAND MIDPHASE MULTICCD "
    "NATIVECCD REFSAFE SENSOR SLEEP WARMSTART"
)


@cache
def _plain() -> mujoco.MjModel:
    return mujoco.MjModel.from_xml_string(_PLAIN)


@cache
def _fields(element: str) -> list[str]:
    names = (name.removeprefix(f"{element}_") for name in dir(_plain()) if name.startswith(f"{element}_"))
    return [name for name in names if not name.endswith(_BOOKKEEPING) and name not in _KNOWN[element].split()]


def features_of(model: mujoco.MjModel, element: str, number: int) -> list[str]:
    """The fields, such as `stiffness`, in which an `element` such as a `jnt` differs from a plain one."""

    def differs(name: str) -> bool:
        return not np.array_equal(getattr(model, name)[number], getattr(_plain(), name)[-1])

    return [name for name in _fields(element) if differs(f"{element}_{name}")]


def options_of(model: mujoco.MjModel) -> list[str]:
    """The model's options and flags that change its physics, such as `wind`."""
    own, plain = model.opt, _plain().opt
    names = (name for name in dir(plain) if not name.startswith(("_", *_KNOWN_OPTIONS)))
    found = [name for name in names if not np.allclose(getattr(own, name), getattr(plain, name), rtol=2e-3)]
    for flags, bits in ((own.disableflags, mujoco.mjtDisableBit), (own.enableflags, mujoco.mjtEnableBit)):
        for name, bit in bits.__members__.items():
            prefix, _, word = name.partition("_")
            if word and prefix != "mjN" and flags & int(bit) and word not in _FLAGS_OF_THE_SOLVER.split():
                found.append(f"flag {word.lower()}")
    return found
