"""The triangles in a mesh file. Each reader gives shape (triangles, 3, 3), or raises a `ValueError`."""

import io
import re
from collections.abc import Callable

import numpy as np

from gait_opt.arrays import Floats

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def _stl(content: bytes) -> Floats:
    count = int.from_bytes(content[80:84], "little")
    if count and len(content) >= 84 + _FACET.itemsize * count:  # Text there would be a count of 150 million.
        return np.frombuffer(content, _FACET, count, 84)["corners"].astype(float)
    return _numbers(re.findall(rb"(?i)vertex\s+(\S+)\s+(\S+)\s+(\S+)", content)).reshape(-1, 3, 3)


def _obj(content: bytes) -> Floats:
    rows, corners = [], []
    for kind, *words in filter(None, map(bytes.split, content.splitlines())):
        if kind == b"v":
            rows.append(words[:3])
        elif kind == b"f":  # An index counts from 1, or back from the latest vertex.
            face = [int(word.split(b"/")[0]) for word in words if not word.startswith(b"#")]
            face = [index - 1 if index > 0 else len(rows) + index for index in face]
            corners += [(face[0], *face[start : start + 2]) for start in range(1, len(face) - 1)]
    return _faces(_numbers(rows), corners)


def _msh(content: bytes) -> Floats:
    """MuJoCo's own: four counts, and then the vertices, the normals, the texture's places and the faces."""
    vertices, normals, places, faces = np.frombuffer(content, "<i4", 4).tolist()
    first_face = 16 + 4 * (3 * vertices + 3 * normals + 2 * places)
    points = np.frombuffer(content, "<f4", 3 * vertices, 16).reshape(-1, 3).astype(float)
    return _faces(points, np.frombuffer(content, "<i4", 3 * faces, first_face).tolist())


def _collada(content: bytes) -> Floats:
    """In metres. As in ROS, the file's own idea of which axis is up is not applied."""
    from collada import Collada, common

    if b"<!ENTITY" in content:
        raise ValueError("it has an XML entity")
    try:
        file = Collada(io.BytesIO(content), ignore=[common.DaeUnsupportedError, common.DaeBrokenRefError])
        pieces = (piece for shape in file.scene.objects("geometry") for piece in shape.primitives())
        sets = (one.triangleset() if hasattr(one, "triangleset") else one for one in pieces)
        triangles = [
            one.vertex[one.vertex_index] for one in sets if len(one) and one.vertex_index.shape[1] == 3
        ]
        return np.asarray(np.concatenate(triangles).astype(float) * (file.assetInfo.unitmeter or 1))
    except Exception as error:  # The library raises many kinds for a damaged file.
        raise ValueError("it is no valid Collada") from error


def _numbers(rows: list[list[bytes]]) -> Floats:
    words = np.array(rows, dtype=bytes).reshape(-1, 3)
    if words.size and (np.char.find(words, b",") >= 0).any():
        raise ValueError("its numbers have commas; export it with a point for decimals")
    return words.astype(float)


def _faces(points: Floats, corners: list[tuple[int, ...]]) -> Floats:
    """With no faces, a mesh is the hull of its points, each of which then is a triangle of no size."""
    indices = np.reshape(corners, (-1, 3)) if corners else np.arange(len(points)).repeat(3).reshape(-1, 3)
    if indices.size and not 0 <= indices.min() <= indices.max() < len(points):
        raise ValueError("a face has a vertex that does not exist")
    return points[indices]


READERS: dict[str, Callable[[bytes], Floats]] = {".stl": _stl, ".obj": _obj, ".msh": _msh, ".dae": _collada}
