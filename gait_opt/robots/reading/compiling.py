"""From a model file to a `Mechanism`, through MuJoCo's own parser and compiler."""

import itertools
import re
from pathlib import Path
from xml.etree.ElementTree import tostring

import mujoco
import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.errors import InputError
from gait_opt.robots.quiet_mujoco import quietly
from gait_opt.robots.reading.backlash import take_play
from gait_opt.robots.reading.contacts import contact_of, solid_shapes
from gait_opt.robots.reading.inertia import NEGLIGIBLE, estimated, is_too_large
from gait_opt.robots.reading.limits import MAX_LINKS, MAX_SHAPES, check_limit
from gait_opt.robots.reading.mechanism import BASE, Joint, Mechanism, Part, Shape, Tie
from gait_opt.robots.reading.meshes import Mesh, MeshError
from gait_opt.robots.reading.mjcf import mjcf_source
from gait_opt.robots.reading.notes import Notes
from gait_opt.robots.reading.source import Coupling, Source
from gait_opt.robots.reading.unsimulated import features_of, options_of
from gait_opt.robots.reading.urdf import urdf_source
from gait_opt.robots.reading.xml_file import nodes, read_xml

_FORMATS = {"robot": urdf_source, "mujoco": mjcf_source}
_KINDS = ("free", "ball", "slide", "hinge")
_GEOM = mujoco.mjtGeom
_CORNERS = np.array(list(itertools.product((-1.0, 1.0), repeat=3)))
_RING = np.array([(np.cos(angle), np.sin(angle), 0) for angle in np.arange(16) * np.pi / 8])
_POLES = np.array([(0.0, 0.0, -1.0), (0.0, 0.0, 1.0)])
_NOTHING = 1e-9  # kg, for a part without mass, which MuJoCo does not let move


@quietly()
def read_mechanism(path: Path) -> tuple[Mechanism, Source]:
    """The robot in a URDF or an MJCF, whatever the file's name, in the pose in which it is modelled."""
    notes = Notes()
    root = read_xml(path, notes)
    if root.tag not in _FORMATS:
        raise InputError(
            f"{path} begins with <{root.tag}>; a URDF begins with <robot>, an MJCF with <mujoco>"
        )
    source = _FORMATS[root.tag](path, root, notes)
    for tags, limit, name in (
        (("geom", "collision"), MAX_SHAPES, "shapes"),
        (("joint",), MAX_LINKS, "joints"),
    ):
        check_limit(str(path), sum(node.tag in tags for node in root.iter()), limit, name)
    # With an element on each line, MuJoCo's line numbers lead back to the file's.
    elements = nodes(root.iter())
    for element in elements:
        element.text = "\n" if len(element) else None
        for child in element[:-1]:
            child.tail = "\n"
    try:
        spec = mujoco.MjSpec.from_string(tostring(root, encoding="unicode"))
        spec.compiler.fusestatic = spec.compiler.discardvisual = spec.compiler.alignfree = False
        spec.compiler.boundmass = max(spec.compiler.boundmass, _NOTHING)
        spec.compiler.boundinertia = max(spec.compiler.boundinertia, 1e-14)
        meshes = _take_meshes(spec, source)
        model = spec.compile()
    except InputError:
        raise
    except (ValueError, mujoco.FatalError) as error:
        line = re.search(r",? line (\d+)", str(error))
        place = elements[int(line[1]) - 1].place if line and 0 < int(line[1]) <= len(elements) else ""
        cause = " ".join(re.sub(r",? line \d+|^(XML )?Error:", "", str(error)).split())
        raise InputError(f"{place or path}: MuJoCo cannot read this: {cause:.300}") from error
    return _mechanism(model, source, {geom.id: mesh for geom, mesh in meshes}, spec), source


def _is_weighed_by_shapes(spec: mujoco.MjSpec, body: mujoco.MjsBody) -> bool:
    rule = int(spec.compiler.inertiafromgeom)
    return rule == 1 or (rule == 2 and not body.explicitinertial)


def _take_meshes(spec: mujoco.MjSpec, source: Source) -> list[tuple[mujoco.MjsGeom, Mesh]]:
    """Make each mesh a point without mass, unless a mass depends on it. So few files need to exist."""
    files = {mesh.name or Path(mesh.file.replace("\\", "/")).stem: mesh for mesh in spec.meshes if mesh.file}
    first, last = spec.compiler.inertiagrouprange
    taken, contents = [], {}
    for geom in spec.geoms:
        if (asset := files.get(geom.meshname)) is None:
            continue
        placing = (np.array(values) for values in (asset.scale, asset.refpos, asset.refquat))
        mesh, body = Mesh(asset.file, source.path, source.mesh_folder, source.notes, *placing), geom.parent
        heavy = geom.density > 0 if np.isnan(geom.mass) else geom.mass > 0
        if not (heavy and first <= geom.group <= last and body.name != "world") or not _is_weighed_by_shapes(
            spec, body
        ):
            geom.type, geom.meshname, geom.size, geom.mass = _GEOM.mjGEOM_SPHERE, "", (1e-6, 0, 0), 0
            taken.append((geom, mesh))
        elif geom.meshname not in contents:
            try:
                mesh.points()
                contents[geom.meshname] = mesh.triangles
            except MeshError as error:
                raise InputError(
                    f"{source.path}: {source.word} {body.name!r} has no <inertial>, so its mass depends on "
                    f"its shape, but {error}. Or add an <inertial>"
                ) from error
    for name, asset in files.items():
        if name in contents:
            vertices, corners = np.unique(contents[name].reshape(-1, 3), axis=0, return_inverse=True)
            faces = corners.reshape(-1, 3)
            asset.name, asset.file, asset.content_type = name, "", ""
            asset.uservert, asset.userface = vertices.ravel(), faces[np.ptp(faces, axis=1) > 0].ravel()
        else:
            spec.delete(asset)
    spec.meshdir = ""
    return taken


def _mechanism(
    model: mujoco.MjModel, source: Source, meshes: dict[int, Mesh], spec: mujoco.MjSpec
) -> Mechanism:
    if not model.njnt:
        raise InputError(f"{source.path}: nothing in it moves; a biped needs two legs of five or six joints")
    data = mujoco.MjData(model)
    mujoco.mj_kinematics(model, data)
    # A scene may hold other things, such as a ball. The robot is the one with the most joints.
    root = np.bincount(model.body_rootid[model.jnt_bodyid]).argmax()
    bodies = np.flatnonzero(model.body_rootid == root).tolist()
    figures = (data.xipos, data.geom_xpos, data.xanchor, data.xaxis, model.body_mass, model.body_inertia)
    if not all((np.abs(values) < 1e7).all() for values in (*figures, model.geom_size, data.geom_xmat)):
        raise InputError(f"{source.path}: a length or a mass is huge, or no number; they are in m and kg")
    total = model.body_mass[bodies].sum()
    if total < 1e3 * _NOTHING * len(bodies):
        raise InputError(f"{source.path}: the robot has no mass; give each {source.word} an <inertial>")
    own_joints = np.flatnonzero((model.body_rootid[model.jnt_bodyid] == root) & (model.jnt_type > 0)).tolist()
    drives = {one: source.drive(model, one) for one in own_joints}
    play, span = take_play(model, data, drives), float(np.linalg.norm(np.ptp(data.xpos[bodies], axis=0)))
    solid = solid_shapes(
        model, np.isin(np.arange(model.ngeom), list(meshes)) | (model.geom_type == _GEOM.mjGEOM_MESH)
    )
    joints: list[Joint] = []
    parts: dict[int, list[Part]] = {BASE: []}
    carriers = {0: BASE}
    for body in bodies:
        carrier = carriers[model.body_parentid[body]]
        for one in (one for one in own_joints if model.jnt_bodyid[one] == body and one not in play):
            name, kind, angle = model.joint(one).name, _KINDS[model.jnt_type[one]], model.joint(one).qpos0[0]
            anchor, axis = data.xanchor[one].copy(), data.xaxis[one].copy()
            joints.append(Joint(name, kind, carrier, anchor, axis, float(angle), drives[one]))
            carrier = len(joints) - 1
            parts[carrier] = []
        carriers[body] = carrier
        part = _part(model, data, body, meshes, solid, states_contacts=source.word == "body")
        if part.name not in source.without_inertia and span and is_too_large(part, span, total):
            source.without_inertia.add(part.name)
            source.impossible.append(part.name)
        parts[carrier].append(estimated(part) if part.name in source.without_inertia else part)

    _note_what_is_left_out(model, spec, source, bodies)
    by_name = {model.body(body).name: carrier for body, carrier in carriers.items()}
    return Mechanism(
        tuple(joints), parts, tuple(_tie(one, joints, by_name) for one in source.couplings(model))
    )


def _note_what_is_left_out(
    model: mujoco.MjModel, spec: mujoco.MjSpec, source: Source, bodies: list[int]
) -> None:
    total = model.body_mass[bodies].sum()
    if options := options_of(model):
        source.notes.add(f"these options of the model are not simulated: {', '.join(options)}")
    for body in bodies:
        for feature in features_of(model, "body", body):
            source.notes.about(source.word, model.body(body).name, f"has a {feature}, which is not simulated")
    by_shapes = [body.name for body in spec.bodies if body.id in bodies and _is_weighed_by_shapes(spec, body)]
    # An MJCF in which no body has an <inertial> means it so.
    for name in by_shapes if len(by_shapes) < len(bodies) else ():
        if (kg := model.body(name).mass[0]) > NEGLIGIBLE * total:
            text = (
                f"{source.word} {name!r} has no <inertial>, so its mass of {kg:.3g} kg comes from its shapes"
            )
            source.notes.add(text, "a mass from shapes", name)


def _part(
    model: mujoco.MjModel,
    data: mujoco.MjData,
    body: int,
    meshes: dict[int, Mesh],
    solid: Booleans,
    *,
    states_contacts: bool,
) -> Part:
    shapes = tuple(
        Shape(
            data.geom_xmat[geom].reshape(3, 3).copy(),
            data.geom_xpos[geom].copy(),
            *_outline(model, geom),
            meshes.get(geom),
            contact_of(model, geom) if states_contacts else None,
            tuple(features_of(model, "geom", geom)),
        )
        for geom in np.flatnonzero(solid & (model.geom_bodyid == body)).tolist()
    )
    axes = data.ximat[body].reshape(3, 3)
    inertia = axes * model.body_inertia[body] @ axes.T
    return Part(model.body(body).name, float(model.body_mass[body]), data.xipos[body].copy(), inertia, shapes)


def _outline(model: mujoco.MjModel, geom: int) -> tuple[Floats, float]:
    kind, size = model.geom_type[geom], model.geom_size[geom]
    if kind == _GEOM.mjGEOM_BOX:
        return _CORNERS * size, 0.0
    if kind == _GEOM.mjGEOM_CYLINDER:
        return (_RING * size[0] + _POLES[:, None] * size[1]).reshape(-1, 3), 0.0
    if kind == _GEOM.mjGEOM_ELLIPSOID:
        return np.vstack([_RING, _POLES]) * size, 0.0
    if kind == _GEOM.mjGEOM_MESH:
        mesh = model.mesh(model.geom_dataid[geom])
        return model.mesh_vert[mesh.vertadr[0] :][: mesh.vertnum[0]].astype(float), 0.0
    return _POLES * (size[1] if kind == _GEOM.mjGEOM_CAPSULE else 0), float(size[0])


def _tie(coupling: Coupling, joints: list[Joint], carriers: dict[str, int]) -> Tie:
    numbers = {joint.name: number for number, joint in enumerate(joints)}
    tied = [numbers[name] for name in coupling.joints if name in numbers]
    loop: set[int] = set()
    for body in coupling.bodies:  # The chain's joints are above one of its ends, but not above both.
        above = carriers.get(body, BASE)
        while above != BASE:
            loop ^= {above}
            above = joints[above].parent
    return Tie(coupling.what, (*tied, *sorted(loop)), coupling.ratio, coupling.follows, coupling.only_limits)
