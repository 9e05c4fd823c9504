"""The maker's whole model as a robot keeps it: one MJCF that needs no other file, packed into a line of text.

It has every body, joint and collision shape of the robot, a floor, and the marks that are named below.
"""

import base64
import re
import zlib
from collections.abc import Sequence
from pathlib import Path

import mujoco
import numpy as np
from scipy.spatial import ConvexHull, QhullError
from scipy.spatial.transform import Rotation

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.robots.quiet_mujoco import quietly
from gait_opt.robots.reading.anatomy import legs_of
from gait_opt.robots.reading.description import Notes
from gait_opt.robots.reading.holding import pelvis_of
from gait_opt.robots.reading.mechanism import BASE, Mechanism, Part
from gait_opt.robots.reading.meshes import MeshError
from gait_opt.robots.reading.mjcf import prepare_mjcf
from gait_opt.robots.reading.model import Compiled, spec_of
from gait_opt.robots.reading.source import Source
from gait_opt.robots.reading.xml import MAX_BYTES, parse_xml
from gait_opt.robots.robot import MODEL_STEPS_S, SIDES, Meshes, Model, Robot

TORSO, IMU = "gait-opt torso", "gait-opt imu"
"""Sites that have the torso's axes at the zero pose: at its origin on the pelvis, and on the `imu_link`."""
SOLES = tuple(f"gait-opt {side} sole" for side in SIDES)
"""Boxes where the reduced robot has its soles. They collide only if the model's own shapes cannot serve."""
FLOOR = "gait-opt floor"
PLAY = "gait-opt play"
"""The name of each hinge that states a motor's backlash begins so."""

_GEOM = mujoco.mjtGeom
_EVERYTHING, _FLOOR_ONLY = 2**28 - 1, 2**27  # bits of `contype` and `conaffinity`
_HULL, _FOOT_HULL = 48, 600  # vertices at most
_ESCAPES = {ord(one): f"&#{ord(one)};" for one in "\t\n\r"}  # MuJoCo writes a name's as they are.
_MOST_LETTERS = 400_000  # A gait file may have 1 MB.
# What a model's `<default>` may have set, and what a new actuator must have in its place.
_PLAIN_ACTUATOR = {
    "gaintype": mujoco.mjtGain.mjGAIN_FIXED,
    "biastype": mujoco.mjtBias.mjBIAS_AFFINE,
    "dyntype": mujoco.mjtDyn.mjDYN_NONE,
    "gainprm": np.zeros(mujoco.mjNGAIN),
    "biasprm": np.zeros(mujoco.mjNBIAS),
    "gear": (1, 0, 0, 0, 0, 0),
    "damping": (0, 0, 0),
    "actdim": -1,
    **dict.fromkeys(("ctrllimited", "forcelimited", "actlimited", "inheritrange", "armature", "ctrlspec"), 0),
}
_FILTERS = (mujoco.mjtDyn.mjDYN_FILTER, mujoco.mjtDyn.mjDYN_FILTEREXACT)


@quietly()
def packed(
    read: Compiled, mechanism: Mechanism, roles: dict[str, int], robot: Robot, *, own_soles: bool
) -> Model | None:
    """The model from which `robot` was assembled, or None with a note. This uses up what was `read`.

    The `mechanism` has the robot's zero pose. Without `own_soles`, the feet get the robot's boxes.
    """
    spec, source = read.spec, read.source
    parts = {part.name: part for part in mechanism.carried(BASE)}
    feet = [mechanism.carried(max(leg.values())) for leg in legs_of(roles)]
    try:
        _keep_shapes(read, {part.name for foot in feet for part in foot}, own_soles=own_soles)
        _keep_joints(read, robot)
        _keep_floor_and_robot(read)
        for name, part in parts.items():
            _weigh(spec.body(name), part)
        spec.compiler.inertiafromgeom, spec.compiler.settotalmass, spec.compiler.balanceinertia = 0, -1, True

        knee = robot.roles["left_knee"].name
        origin = mechanism.joints[roles["left_knee"]].anchor - robot.origins[knee]
        for name, part in ((TORSO, pelvis_of(mechanism, roles)), (IMU, parts[str(robot.imu_link)])):
            spec.body(part.name).add_site(name=name, **_in_frame_of(part, origin))
        for name, sole, (part, *_) in zip(SOLES, robot.soles, feet, strict=True):
            place = _in_frame_of(part, origin + robot.origins[sole.link] + sole.centre)
            box = spec.body(part.name).add_geom(name=name, type=_GEOM.mjGEOM_BOX, group=3, **place)
            box.size, box.contype, box.conaffinity = np.divide(sole.size, 2), not own_soles, not own_soles
        _exclude_false_contacts(spec, in_each_limb=not source.is_mjcf)
        spec.compile()
        mjcf = re.sub('"[^"]*"', lambda value: value[0].translate(_ESCAPES), spec.to_xml())
        text = base64.b64encode(zlib.compress(mjcf.encode(), 9)).decode()
        if len(text) > _MOST_LETTERS:
            raise ValueError(f"its shapes take more than {_MOST_LETTERS:,} bytes")
        step_s = float(np.clip(spec.option.timestep, *MODEL_STEPS_S)) if source.is_mjcf else None
        model = Model(step_s, text, Meshes(source.path.absolute()))
        unpacked(model).compile()
    except (ValueError, mujoco.FatalError) as error:
        cause = " ".join(str(error).split())
        source.notes.add(f"gaits are judged on the reduced robot, as the whole model fails: {cause:.200}")
        return None
    return model


@quietly()
def unpacked(model: Model) -> mujoco.MjSpec:
    """The model, which may be a stranger's. It has the limits of any that is read, and can name no file."""
    path = Path("the stored model")
    try:
        content = zlib.decompressobj().decompress(base64.b64decode(model.mjcf), MAX_BYTES + 1)
    except (ValueError, zlib.error) as error:
        raise InputError(f"{path} is damaged. Restore it, or give --robot FILE") from error
    root = parse_xml(content, path)
    if root.tag != "mujoco" or any(key.startswith("file") for one in root.iter() for key in one.attrib):
        raise InputError(f"{path} must be an MJCF that names no file. Restore it, or give --robot FILE")
    prepare_mjcf(source := Source(path, root, {"inertiafromgeom": "true"}, Notes()))
    return spec_of(source)


def _keep_shapes(read: Compiled, in_feet: set[str], *, own_soles: bool) -> None:
    """Leave the shapes that collide, with a hull in place of each mesh. One with no file is left out."""
    spec, model, unread = read.spec, read.model, Notes()
    marked = (model.geom_contype | model.geom_conaffinity)[model.geom_bodyid > 0].any() or model.npair
    old_meshes, gone = list(spec.meshes), []
    for number, geom in [(geom.id, geom) for geom in spec.geoms if geom.parent.name != "world"]:
        in_foot = geom.parent.name in in_feet
        if not read.solid[number] or (in_foot and not own_soles):
            gone.append(geom)
            continue
        if not marked:
            geom.conaffinity = _FLOOR_ONLY
        try:
            points = read.triangles(number)
        except MeshError as error:
            unread.add(
                f"on the whole model, {geom.parent.name!r} lacks a shape, as {error}",
                "mesh",
                geom.parent.name,
            )
            gone.append(geom)
            continue
        if points is None:
            continue
        try:
            hull = _hull(points.reshape(-1, 3), _FOOT_HULL if in_foot else _HULL)
        except QhullError:  # It is flat.
            gone.append(geom)
            continue
        if number not in read.meshes:  # The compiler has moved this mesh to its own centre and axes.
            asset = model.geom_dataid[number]
            hull = (
                Rotation.from_quat(model.mesh_quat[asset], scalar_first=True).apply(hull)
                + model.mesh_pos[asset]
            )
        mesh = spec.add_mesh(name=f"gait-opt hull {number}", uservert=hull.ravel(), maxhullvert=-1)
        mesh.scale, mesh.refpos, mesh.refquat = (1, 1, 1), (0, 0, 0), (1, 0, 0, 0)
        geom.type, geom.meshname, geom.mass = _GEOM.mjGEOM_MESH, mesh.name, 0
    _delete_geoms(spec, gone)
    for mesh in old_meshes:
        spec.delete(mesh)
    for note in unread:
        read.source.notes.add(note)


def _hull(points: Floats, most: int) -> Floats:
    """Up to `most` vertices of the hull of `points` (n, 3), in m: those that reach furthest."""
    corners = points[ConvexHull(points, qhull_options=f"TA{most - 4}").vertices]
    ConvexHull(rounded := corners.round(5 if most > _HULL else 4))
    return np.asarray(rounded)


def _delete_geoms(spec: mujoco.MjSpec, geoms: Sequence[mujoco.MjsGeom]) -> None:
    names = {geom.name for geom in geoms}
    for element in [*(one for one in spec.pairs if {one.geomname1, one.geomname2} & names), *geoms]:
        spec.delete(element)


def _keep_joints(read: Compiled, robot: Robot) -> None:
    """Give the root one free joint, and each motor one actuator, which keeps only its filter and delay."""
    spec, model = read.spec, read.model
    own = {one.target: one for one in spec.actuators if one.dyntype in _FILTERS or one.delay}
    lags = {
        name: {"delay": one.delay, "nsample": one.nsample, "interp": one.interp}
        | ({"dyntype": one.dyntype, "dynprm": one.dynprm.copy()} if one.dyntype in _FILTERS else {})
        for name, one in own.items()
    }
    joints = {joint.id: joint for joint in spec.joints}
    for actuator in spec.actuators:
        spec.delete(actuator)
    for number, joint in joints.items():
        if number in read.play:
            joint.name = f"{PLAY} {number}"
        elif number in read.drives:
            joint.damping[0], joint.armature, _ = read.drives[number].passive
        elif model.body_rootid[model.jnt_bodyid[number]] == read.root:
            spec.delete(joint)
    spec.body(model.body(read.root).name).add_freejoint(align=False)
    for name in (*robot.joints, *(motor.joint for motor in robot.held_motors)):
        actuator = spec.add_actuator(name=name, target=name, trntype=mujoco.mjtTrn.mjTRN_JOINT)
        for key, value in (_PLAIN_ACTUATOR | lags.get(name, {})).items():
            setattr(actuator, key, value)


def _keep_floor_and_robot(read: Compiled) -> None:
    """Clear the scene of all else, and of whatever ties the robot to the world."""
    spec, root = read.spec, read.model.body(read.root).name
    for tie in spec.equalities:
        if tie.objtype == mujoco.mjtObj.mjOBJ_BODY and {tie.name1, tie.name2} & {"", "world"}:
            spec.delete(tie)
    for body in [body for body in spec.worldbody.bodies if body.name != root]:
        spec.delete(body)
    planes = [geom for geom in spec.worldbody.geoms if geom.type == _GEOM.mjGEOM_PLANE]
    floor = planes[0] if planes else spec.worldbody.add_geom(type=_GEOM.mjGEOM_PLANE)
    for pair in spec.pairs:
        pair.geomname1, pair.geomname2 = (
            FLOOR if one == floor.name else one for one in (pair.geomname1, pair.geomname2)
        )
    floor.name, floor.size, floor.pos, floor.quat = FLOOR, (0, 0, 1), (0, 0, 0), (1, 0, 0, 0)
    floor.alt.type = mujoco.mjtOrientation.mjORIENTATION_QUAT
    if not (planes and spec.pairs):
        floor.contype = floor.conaffinity = _EVERYTHING
    _delete_geoms(spec, [geom for geom in spec.worldbody.geoms if geom.name != FLOOR])


def _weigh(body: mujoco.MjsBody, part: Part) -> None:
    """Give a body the part's mass, which has any payload and estimate, and depends on no shape."""
    moments, axes = np.linalg.eigh(part.axes.T @ part.inertia @ part.axes)
    body.explicitinertial, body.mass, body.inertia = True, part.kg, moments.clip(min=1e-14)
    body.ipos, body.fullinertia[0] = _in_frame_of(part, part.centre)["pos"], np.nan
    body.iquat = Rotation.from_matrix(axes * np.linalg.det(axes)).as_quat(scalar_first=True)
    body.ialt.type = mujoco.mjtOrientation.mjORIENTATION_QUAT


def _in_frame_of(part: Part, place: Floats) -> dict[str, Floats]:
    """The `pos` and `quat` in a part's body of the mechanism's axes at `place` (3,)."""
    quaternion = Rotation.from_matrix(part.axes.T).as_quat(scalar_first=True)
    return {"pos": part.axes.T @ (place - part.origin), "quat": quaternion}


def _exclude_false_contacts(spec: mujoco.MjSpec, *, in_each_limb: bool) -> None:
    """Let bodies overlap that do so as the model is drawn, since a hull fills the hollows of a housing.

    A URDF cannot say which may collide, so there no body meets those that it hangs from.
    """
    model = spec.compile()
    mujoco.mj_fwdPosition(model, data := mujoco.MjData(model))
    pairs = {tuple(sorted(ends)) for ends in model.geom_bodyid[data.contact.geom].tolist()}
    for body in np.unique(model.geom_bodyid).tolist() if in_each_limb else ():
        above = body
        while above := int(model.body_parentid[above]):
            if model.body_geomnum[above]:
                pairs.add((above, body))
    known = {divmod(signature, 2**16) for signature in model.exclude_signature.tolist()}
    for one, other in sorted(pairs - known):
        if one:
            spec.add_exclude(bodyname1=model.body(one).name, bodyname2=model.body(other).name)


def set_at_zero_pose(model: mujoco.MjModel, robot: Robot) -> tuple[mujoco.MjData, dict[int, str | None]]:
    """The data of a model that stands as `robot` does at the start, and the link that carries each body."""
    data, angles = mujoco.MjData(model), dict(robot.held) | {link.name: link.offset for link in robot.links}
    names = [model.joint(number).name for number in range(model.njnt)]
    for number, name in enumerate(names):
        if name and name in angles and model.jnt_type[number] == mujoco.mjtJoint.mjJNT_HINGE:
            data.qpos[model.jnt_qposadr[number]] = angles[name]
    data.qpos[:7] = 0, 0, 0, 1, 0, 0, 0
    mujoco.mj_kinematics(model, data)
    back = Rotation.from_matrix(data.site(TORSO).xmat.reshape(3, 3)).inv()
    data.qpos[:3] = (0, 0, robot.standing_height) - back.apply(data.site(TORSO).xpos)
    data.qpos[3:7] = back.as_quat(scalar_first=True)
    mujoco.mj_kinematics(model, data)

    driven = {int(model.joint(name).bodyid[0]): name for name in robot.joints}
    carriers: dict[int, str | None] = {}
    for body in np.flatnonzero(model.body_rootid == 1).tolist():
        carriers[body] = driven.get(body, carriers.get(model.body_parentid[body]))
    return data, carriers
