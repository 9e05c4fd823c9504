"""From a model's file to what MuJoCo compiles of it, within our limits, and on to a `Mechanism`."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from xml.etree.ElementTree import tostring

import mujoco
import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.errors import InputError
from gait_opt.files import check_limit
from gait_opt.robots.quiet_mujoco import quietly
from gait_opt.robots.reading import mjcf
from gait_opt.robots.reading.description import Notes
from gait_opt.robots.reading.mechanism import BASE, Drive, Joint, Mechanism, Part, Shape, Tie
from gait_opt.robots.reading.meshes import Mesh, MeshError
from gait_opt.robots.reading.source import NEGLIGIBLE, Source, estimated, is_too_large
from gait_opt.robots.reading.urdf import prepare_urdf
from gait_opt.robots.reading.xml import MAX_LINKS, MAX_SHAPES, Node, nodes, read_xml

_KINDS = ("free", "ball", "slide", "hinge")
_GEOM, _EQUALITY, _WRAP = mujoco.mjtGeom, mujoco.mjtEq, mujoco.mjtWrap
_CORNERS = np.array(list(itertools.product((-1.0, 1.0), repeat=3)))
_RING = np.array([(np.cos(angle), np.sin(angle), 0) for angle in np.arange(16) * np.pi / 8])
_POLES = np.array([(0.0, 0.0, -1.0), (0.0, 0.0, 1.0)])
_NOTHING = 1e-9  # kg, for a part without mass, which MuJoCo does not let move


@dataclass(frozen=True)
class Compiled:
    """A model as MuJoCo has compiled it, with a point in place of each mesh that no mass depends on."""

    source: Source
    spec: mujoco.MjSpec
    model: mujoco.MjModel
    meshes: dict[int, Mesh]
    """The meshes that the points stand for, by geom."""
    root: int
    """The robot's first body."""
    drives: dict[int, Drive]
    """The robot's joints by number, without those of its floating base."""
    play: set[int]
    """The hinges among them that state backlash."""

    @cached_property
    def solid(self) -> Booleans:
        """Whether each geom collides."""
        return mjcf.solid_shapes(self.model, list(self.meshes))

    def triangles(self, geom: int) -> Floats | None:
        """A geom's mesh (triangles, 3, 3) in its compiled frame, in m, or None if it is another shape."""
        model = self.model
        if geom in self.meshes:
            return self.meshes[geom].points().reshape(-1, 3, 3)
        if model.geom_type[geom] != _GEOM.mjGEOM_MESH:
            return None
        mesh = model.mesh(model.geom_dataid[geom])
        faces = model.mesh_face[mesh.faceadr[0] :][: mesh.facenum[0]]
        return np.asarray(model.mesh_vert[mesh.vertadr[0] :][faces], dtype=float)


@quietly()
def read_model(path: Path, *, visuals: bool = False) -> Compiled:
    """Read a URDF or an MJCF, whatever its name. MuJoCo itself opens no file and loads no plugin.

    With `visuals`, a URDF keeps the shapes that are only drawn, as an MJCF always does.
    """
    notes = Notes()
    root = read_xml(path, notes)
    if root.tag not in ("robot", "mujoco"):
        raise InputError(
            f"{path} begins with <{root.tag}>; a URDF begins with <robot>, an MJCF with <mujoco>"
        )
    compilers = root.findall("compiler" if root.tag == "mujoco" else "mujoco/compiler")
    source = Source(path, root, {key: value for one in compilers for key, value in one.items()}, notes)
    faults = mjcf.prepare_mjcf(source) if source.is_mjcf else {}
    drives = {} if source.is_mjcf else prepare_urdf(source, visuals=visuals)
    spec = spec_of(source)
    with _refusing(source):
        taken = _take_meshes(spec, source)
        model = spec.compile()
    if not model.njnt:
        raise InputError(f"{source.path}: nothing in it moves; a biped needs two legs of five or six joints")

    def drive(joint: int) -> Drive:
        if source.is_mjcf:
            return mjcf.read_drive(source, faults, model, joint)
        return drives.get(model.joint(joint).name, Drive())

    # A scene may hold other things, such as a ball. The robot is the one with the most joints.
    first = int(np.bincount(model.body_rootid[model.jnt_bodyid]).argmax())
    # Joints that carry the whole robot are its floating base, however the file builds that.
    partly = model.body_subtreemass < (1 - NEGLIGIBLE) * model.body_subtreemass[first]
    own = np.flatnonzero((partly & (model.body_rootid == first))[model.jnt_bodyid])
    by_number = {joint: drive(joint) for joint in own.tolist()}
    mujoco.mj_kinematics(model, data := mujoco.MjData(model))
    meshes = {geom.id: mesh for geom, mesh in taken}
    return Compiled(source, spec, model, meshes, first, by_number, mjcf.take_play(model, data, by_number))


def spec_of(source: Source) -> mujoco.MjSpec:
    """What MuJoCo parses of a model that its format's reader has made safe, if it is within our limits."""
    tags = Counter(node.tag for node in source.root.iter())
    check_limit(str(source.path), tags["geom"] + tags["collision"] + tags["visual"], MAX_SHAPES, "shapes")
    check_limit(str(source.path), tags["joint"], MAX_LINKS, "joints")
    with _refusing(source):
        spec = mujoco.MjSpec.from_string(tostring(source.root, encoding="unicode"))
    spec.compiler.fusestatic = spec.compiler.discardvisual = spec.compiler.alignfree = False
    spec.compiler.boundmass = max(spec.compiler.boundmass, _NOTHING)
    spec.compiler.boundinertia = max(spec.compiler.boundinertia, 1e-14)
    return spec


@contextmanager
def _refusing(source: Source) -> Iterator[None]:
    """Turn MuJoCo's error into ours. Each element gets a line, so that its line leads back to the file's."""
    elements = nodes(source.root.iter())
    for element in elements:
        element.text = "\n" if len(element) else None
        for child in element[:-1]:
            child.tail = "\n"
    try:
        yield
    except InputError:
        raise
    except (ValueError, mujoco.FatalError) as error:
        line = re.search(r",? line (\d+)", str(error))
        place = elements[int(line[1]) - 1].place if line and 0 < int(line[1]) <= len(elements) else ""
        cause = " ".join(re.sub(r",? line \d+|^(XML )?Error:", "", str(error)).split())
        raise InputError(f"{place or source.path}: MuJoCo cannot read this: {cause:.300}") from error


def _is_weighed_by_shapes(spec: mujoco.MjSpec, body: mujoco.MjsBody) -> bool:
    rule = int(spec.compiler.inertiafromgeom)
    return rule == 1 or (rule == 2 and not body.explicitinertial)


def _take_meshes(spec: mujoco.MjSpec, source: Source) -> list[tuple[mujoco.MjsGeom, Mesh]]:
    """Make each mesh a point without mass, unless a mass depends on it. So few files need to exist."""
    files = {mesh.name or Path(mesh.file.replace("\\", "/")).stem: mesh for mesh in spec.meshes if mesh.file}
    first, last = spec.compiler.inertiagrouprange
    folder = source.compiler.get("meshdir", source.compiler.get("assetdir", ""))
    taken, contents = [], {}
    for geom in spec.geoms:
        if (asset := files.get(geom.meshname)) is None:
            continue
        placing = (np.array(values) for values in (asset.scale, asset.refpos, asset.refquat))
        mesh, body = Mesh(asset.file, source.path, folder, source.notes, *placing), geom.parent
        heavy = geom.density > 0 if np.isnan(geom.mass) else geom.mass > 0
        counts = heavy and first <= geom.group <= last and body.name != "world"
        if not (counts and _is_weighed_by_shapes(spec, body)):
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


@quietly()
def mechanism_of(read: Compiled) -> Mechanism:
    """The robot in a compiled model, as it is posed there."""
    source, model, meshes, drives = read.source, read.model, read.meshes, read.drives
    mujoco.mj_kinematics(model, data := mujoco.MjData(model))
    bodies = np.flatnonzero(model.body_rootid == read.root).tolist()
    figures = (data.xipos, data.geom_xpos, data.xanchor, data.xaxis, model.body_mass, model.body_inertia)
    if not all((np.abs(values) < 1e7).all() for values in (*figures, model.geom_size, data.geom_xmat)):
        raise InputError(f"{source.path}: a length or a mass is huge, or no number; they are in m and kg")
    total = model.body_mass[bodies].sum()
    if total < 1e3 * _NOTHING * len(bodies):
        raise InputError(f"{source.path}: the robot has no mass; give each {source.word} an <inertial>")
    span = float(np.linalg.norm(np.ptp(data.xpos[bodies], axis=0)))
    joints: list[Joint] = []
    parts: dict[int, list[Part]] = {BASE: []}
    numbers, carriers = {}, {0: BASE}  # Our joints' numbers, by MuJoCo's joints and by the bodies on them.
    for body in bodies:
        carrier = carriers[model.body_parentid[body]]
        for one in (one for one in drives if model.jnt_bodyid[one] == body and one not in read.play):
            name, kind, angle = model.joint(one).name, _KINDS[model.jnt_type[one]], model.joint(one).qpos0[0]
            anchor, axis = data.xanchor[one].copy(), data.xaxis[one].copy()
            keyed = source.keyframe[model.jnt_qposadr[one]] if len(source.keyframe) == model.nq else None
            joints.append(Joint(name, kind, carrier, anchor, axis, float(angle), drives[one], keyed))
            carrier = numbers[one] = len(joints) - 1
            parts[carrier] = []
        carriers[body] = carrier
        geoms = np.flatnonzero(read.solid & (model.geom_bodyid == body)).tolist()
        part = _part(model, data, body, [_shape(source, model, data, one, meshes.get(one)) for one in geoms])
        if part.name not in source.without_inertia and span and is_too_large(part, span, total):
            source.without_inertia.add(part.name)
            source.impossible.append(part.name)
        parts[carrier].append(estimated(part) if part.name in source.without_inertia else part)
    _note_omissions(source, read.spec, model, bodies)
    return Mechanism(tuple(joints), parts, tuple(_ties(source.root, model, joints, numbers, carriers)))


def _note_omissions(source: Source, spec: mujoco.MjSpec, model: mujoco.MjModel, bodies: list[int]) -> None:
    total = model.body_mass[bodies].sum()
    if options := mjcf.options_of(model):
        source.notes.add(f"these options of the model are not simulated: {', '.join(options)}")
    for body in bodies:
        for feature in mjcf.features_of(model, "body", body):
            source.notes.about(source.word, model.body(body).name, f"has a {feature}, which is not simulated")
    by_shapes = [body.name for body in spec.bodies if body.id in bodies and _is_weighed_by_shapes(spec, body)]
    # An MJCF in which no body has an <inertial> means it so.
    for name in by_shapes if len(by_shapes) < len(bodies) else ():
        if (kg := model.body(name).mass[0]) > NEGLIGIBLE * total:
            why = f"has no <inertial>, so its mass of {kg:.3g} kg comes from its shapes"
            source.notes.add(f"{source.word} {name!r} {why}", "a mass from shapes", name)


def _part(model: mujoco.MjModel, data: mujoco.MjData, body: int, shapes: list[Shape]) -> Part:
    axes, name = data.ximat[body].reshape(3, 3), model.body(body).name
    inertia = axes * model.body_inertia[body] @ axes.T
    frame = data.xpos[body].copy(), data.xmat[body].reshape(3, 3).copy()
    return Part(name, float(model.body_mass[body]), data.xipos[body].copy(), inertia, tuple(shapes), *frame)


def _shape(source: Source, model: mujoco.MjModel, data: mujoco.MjData, geom: int, mesh: Mesh | None) -> Shape:
    rotation, place = data.geom_xmat[geom].reshape(3, 3).copy(), data.geom_xpos[geom].copy()
    contact = mjcf.contact_of(model, geom) if source.is_mjcf else None
    ignored = tuple(mjcf.features_of(model, "geom", geom))
    return Shape(rotation, place, *_outline(model, geom), mesh, contact, ignored)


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


def _ties(
    root: Node, model: mujoco.MjModel, joints: list[Joint], numbers: dict[int, int], carriers: dict[int, int]
) -> Iterator[Tie]:
    """The equalities and tendons that act. MuJoCo has made an equality of each `<mimic>` of a URDF."""

    def tied(named: list[int], ends: list[int]) -> tuple[int, ...]:
        """Our numbers for MuJoCo's joints, and for those of the chain between two of its bodies."""
        chain: set[int] = set()
        for body in ends:  # The chain's joints are above one of its ends, but not above both.
            above = carriers.get(body, BASE)
            while above != BASE:
                chain ^= {above}
                above = joints[above].parent
        return (*(numbers[one] for one in named if one in numbers), *sorted(chain))

    for number, node in enumerate(nodes(root.findall("equality/*") + root.findall("joint/mimic"))):
        if not model.eq_active0[number]:
            continue
        what = f"{node.place}: the " + ("<mimic>" if node.tag == "mimic" else f"equality <{node.tag}>")
        ends = [int(end) for end in (model.eq_obj1id[number], model.eq_obj2id[number]) if end >= 0]
        if model.eq_type[number] == _EQUALITY.mjEQ_JOINT:
            offset, ratio, *higher = model.eq_data[number, :5].tolist()
            yield Tie(what, tied(ends, []), None if offset or any(higher) else ratio, follows=len(ends) == 2)
        elif model.eq_type[number] == _EQUALITY.mjEQ_TENDON:
            yield from (Tie(what, tied(*_wrapped(model, end))) for end in ends)
        else:
            on_sites = model.eq_objtype[number] == mujoco.mjtObj.mjOBJ_SITE
            yield Tie(what, tied([], model.site_bodyid[ends].tolist() if on_sites else ends))
    for number, node in enumerate(nodes(root.findall("tendon/*"))):
        if features := [name for name in mjcf.features_of(model, "tendon", number) if "actfrc" not in name]:
            only_limits = features == ["limited"]
            has = "limits" if only_limits else ", ".join(name for name in features if name != "limited")
            what = f"{node.place}: the tendon {model.tendon(number).name or node.tag!r}, with its {has},"
            yield Tie(what, tied(*_wrapped(model, number)), only_limits=only_limits)


def _wrapped(model: mujoco.MjModel, tendon: int) -> tuple[list[int], list[int]]:
    """The joints of a fixed tendon, and the bodies at the ends of a spatial one."""
    wraps = model.tendon_adr[tendon] + np.arange(model.tendon_num[tendon])
    kinds, objects = model.wrap_type[wraps], model.wrap_objid[wraps]
    bodies = model.site_bodyid[objects[kinds == _WRAP.mjWRAP_SITE]].tolist()
    return objects[kinds == _WRAP.mjWRAP_JOINT].tolist(), bodies[:1] + bodies[-1:]
