"""How a robot looks as its maker drew it: read from its model's meshes, or from the copy that a run keeps."""

import hashlib
import io
import warnings
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

import mujoco
import numpy as np

from gait_opt.arrays import Floats, Integers, vector
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.files import check_limit, write_atomically
from gait_opt.robots.reading.meshes import MAX_MESH_BYTES, MeshError
from gait_opt.robots.reading.model import Compiled, read_model
from gait_opt.robots.reading.xml import MAX_SHAPES
from gait_opt.robots.robot import MESHES, Model, Shell, triangles

_GEOM = mujoco.mjtGeom
_SHOWN_GROUPS = 3  # as in MuJoCo's viewer
# A `Shell`'s ends and section, for each of MuJoCo's plain shapes.
_ROUNDNESS = {_GEOM.mjGEOM_BOX: (0.1, 0.1), _GEOM.mjGEOM_CYLINDER: (0.1, 1), _GEOM.mjGEOM_CAPSULE: (0.5, 1)}


@dataclass(frozen=True)
class Look:
    """One shape that is drawn: `vertices` (n, 3) in its body's frame in m, and `faces` (m, 3) of indices."""

    body: str
    rgba: Floats
    vertices: Floats
    faces: Integers


def looks_of(model: Model | None) -> list[Look]:
    """The shapes that the model is drawn with. There are none if it has no meshes, or most are missing."""
    if not (model and (path := model.meshes.path)):
        return []
    try:
        return _kept(path, model) if path.name == MESHES else _drawn(read_model(path, visuals=True))
    except InputError as error:
        warnings.warn(f"the robot is drawn without its meshes: {error}", GaitOptWarning, stacklevel=2)
        return []


def keep_looks(model: Model | None, folder: Path) -> None:
    """Write the model's looks, if it has any, into a new `folder` of ours."""
    if model and (looks := looks_of(model)):
        np.savez_compressed(
            file := io.BytesIO(),
            model=_digest(model),
            bodies=[look.body for look in looks],
            rgba=[look.rgba for look in looks],
            ends=np.cumsum([(len(look.vertices), len(look.faces)) for look in looks], axis=0),
            vertices=np.vstack([look.vertices for look in looks], dtype=np.float32),
            faces=np.vstack([look.faces for look in looks], dtype=np.int32),
        )
        write_atomically(folder / MESHES, file.getvalue())


def _digest(model: Model) -> str:
    return hashlib.sha256(model.mjcf.encode()).hexdigest()


def _kept(path: Path, model: Model) -> list[Look]:
    """What `keep_looks` wrote, if that was for this model. The file may be a stranger's."""
    try:
        with zipfile.ZipFile(path) as archive:
            check_limit(str(path), sum(one.file_size for one in archive.filelist), MAX_MESH_BYTES, "bytes")
        with np.load(path, allow_pickle=False) as file:
            if str(file["model"]) != _digest(model):
                return []
            bodies, ends = file["bodies"].tolist(), file["ends"][:-1]
            check_limit(str(path), max(len(bodies), len(ends)), MAX_SHAPES, "shapes")
            vertices = np.split(file["vertices"].astype(float).reshape(-1, 3), ends[:, 0])
            faces = np.split(file["faces"].astype(np.intp).reshape(-1, 3), ends[:, 1])
            colours = file["rgba"].astype(float).reshape(-1, 4)
            looks = [Look(*one) for one in zip(map(str, bodies), colours, vertices, faces, strict=True)]
        for look in looks:
            if not (0 <= look.faces.min() <= look.faces.max() < len(look.vertices) > 3):
                raise ValueError("a face has a vertex that does not exist")
            if not (np.abs(look.vertices) < 100).all():
                raise ValueError("a vertex is huge, or no number")
    except InputError:
        raise
    except (
        OSError,
        ValueError,
        TypeError,
        LookupError,
        MemoryError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        raise InputError(f"{path} is damaged ({error!s:.100})") from error
    return looks


def _drawn(read: Compiled) -> list[Look]:
    model, looks, meshes, faults = read.model, [], 0, []
    shown = (model.geom_group < _SHOWN_GROUPS) & (model.geom_rgba[:, 3] > 0)
    for body in np.flatnonzero(model.body_rootid == read.root):
        own = shown & (model.geom_bodyid == body)
        # Shapes that collide often are rough copies of those that do not.
        only_drawn = own & ((model.geom_contype | model.geom_conaffinity) == 0)
        for geom in np.flatnonzero(only_drawn if only_drawn.any() else own).tolist():
            try:
                corners = read.triangles(geom)
            except MeshError as error:
                faults.append(error)
                continue
            meshes += corners is not None
            points, faces = _plain(model, geom) if corners is None else _joined(corners)
            mujoco.mju_quat2Mat(turn := np.empty(9), model.geom_quat[geom])
            points = points @ turn.reshape(3, 3).T + model.geom_pos[geom]
            if len(points) > 3 and len(faces):
                looks.append(Look(model.body(body).name, model.geom_rgba[geom].copy(), points, faces))
    if faults and meshes > len(faults):
        warnings.warn(f"a part is not drawn, as {faults[0]}", GaitOptWarning, stacklevel=3)
    return looks if meshes > len(faults) else []


def _joined(corners: Floats) -> tuple[Floats, Integers]:
    """The distinct vertices of triangles (n, 3, 3), and the faces that have an area."""
    points = np.ascontiguousarray(corners.reshape(-1, 3), dtype=np.float32)
    _, first, faces = np.unique(points.view("V12").ravel(), return_index=True, return_inverse=True)
    faces = faces.reshape(-1, 3)
    return points[first].astype(float), faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]


def _plain(model: mujoco.MjModel, geom: int) -> tuple[Floats, Integers]:
    half = 1000 * model.geom_aabb[geom, 3:]
    ends, section = _ROUNDNESS.get(_GEOM(int(model.geom_type[geom])), (1, 1))
    return Shell("", (0, 0, 0), vector(half), "z", ends, section).mesh()[0], triangles()
