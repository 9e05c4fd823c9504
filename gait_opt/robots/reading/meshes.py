"""Finding and reading meshes, whose files are opened only where a sole, a mass or an estimate needs them.

A mesh never makes us open another file, such as a material or a texture.
"""

import io
import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath
from urllib.parse import unquote

import numpy as np
from scipy.spatial.transform import Rotation

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.robots.reading.description import Notes
from gait_opt.robots.reading.xml import DECLARATION, LFS_POINTER, NOT_PULLED
from gait_opt.text import decode

_LARGEST_M = 5.0
MAX_MESH_BYTES = 200_000_000
_FOLDERS_ABOVE = 4
_DEEPEST = 20  # parts of a name
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


class MeshError(InputError):
    """A mesh cannot be used. The message begins with "the mesh"."""


@dataclass(frozen=True)
class Mesh:
    """A mesh as the model names it. Its `file` may be a `package://` address."""

    file: str
    model: Path
    folder: str
    """The model's `meshdir`."""
    notes: Notes
    scale: Floats
    shift: Floats
    quaternion: Floats

    @cached_property
    def triangles(self) -> Floats:
        """The triangles' corners as the file has them, with no scale. Shape (triangles, 3, 3)."""
        path = self._find()
        try:
            with path.open("rb") as file:
                content = file.read(MAX_MESH_BYTES + 1)
        except OSError as error:
            raise MeshError(f"the mesh {path} cannot be read ({error.strerror})") from error
        if len(content) > MAX_MESH_BYTES:
            raise MeshError(f"the mesh {path} is past the limit of {MAX_MESH_BYTES:,} bytes")
        if content.startswith(LFS_POINTER):
            raise MeshError(f"the mesh {path} {NOT_PULLED}")
        try:
            triangles = READERS[path.suffix.lower()](content)
            if not (len(triangles) and (np.abs(triangles) < 1e9).all()):
                raise ValueError("it has no vertices, or some that are no numbers")
        except (ValueError, OverflowError) as error:
            raise MeshError(f"the mesh {path} is damaged: {error!s:.100}") from error
        return triangles

    def points(self) -> Floats:
        """Its vertices (n, 3) in its shape's frame, in m."""
        turn = Rotation.from_quat(self.quaternion, scalar_first=True).inv()
        points: Floats = turn.apply(self.triangles.reshape(-1, 3) - self.shift) * self.scale
        if (length := np.ptp(points, axis=0).max()) > _LARGEST_M:
            raise MeshError(
                f"the mesh {self.file!r} is {length:.0f} m long. If it is in millimetres, "
                'give its <mesh> scale="0.001 0.001 0.001"'
            )
        return points

    def _find(self) -> Path:
        """The mesh's file. One of another format will do in a place that has none of its own."""
        named = PurePosixPath(re.sub(r"^\w+://", "", unquote(self.file).replace("\\", "/")))
        names = [named.name] if named.suffix.lower() in READERS else []
        names += [named.stem + ending for ending in READERS]
        for start, folders, guessed in self._places(named.parts[-_DEEPEST:]):
            for name in names:
                if (path := _in_any_case(start, (*folders, name))) and os.path.isfile(path):  # noqa: PTH113
                    if guessed or path.suffix.lower() != named.suffix.lower():
                        fault = f"is not where its name leads, and {path} is taken for it"
                        self.notes.add(f"the mesh {self.file!r} {fault}", "a guessed mesh", self.file)
                    return path
        raise MeshError(f"the mesh {self.file!r} cannot be opened; put it beside the model as {names[0]!r}")

    def _places(self, parts: tuple[str, ...]) -> Iterator[tuple[Path, tuple[str, ...], bool]]:
        """Each place to look in: a folder, the folders below it, and whether it may be another robot's.

        First is where the name leads, then come its ever shorter tails beside the model, and only then above.
        """
        here, in_a_package = self.model.absolute().parent, re.match(r"(package|model)://", self.file)
        if in_a_package and len(parts) > 1 and (root := package_folder(parts[0], here)):
            yield root, parts[1:-1], False
        tails = [parts[start:-1] for start in range(len(parts))]
        for tail in tails:
            for start in (here / self.folder, here, here / "meshes"):
                yield start, tail, False
        for above in here.parents[: _FOLDERS_ABOVE - 1]:
            for tail in tails[:-1]:  # A bare name up there is too likely to be another robot's.
                yield above, tail, True


def package_folder(package: str, here: Path) -> Path | None:
    """The nearest folder around `here` that has this name, or whose package.xml gives it that name."""
    for folder in (here, *here.parents[:_FOLDERS_ABOVE]):
        with suppress(OSError, ValueError):
            if folder.name == package or _declares(folder / "package.xml", package):
                return folder
            if (folder / package).is_dir():
                return folder / package
    return None


def _declares(manifest: Path, package: str) -> bool:
    if not manifest.is_file():
        return False
    with manifest.open("rb") as file:
        return f"<name>{package}</name>".encode() in file.read(10_000)


def _in_any_case(start: Path, parts: Sequence[str]) -> Path | None:
    """The path below `start` as Windows would find it, since many models are made there."""
    for part in parts:
        if not os.path.exists(start / part):  # noqa: PTH110  Path.exists raises on a name that is too long.
            try:
                part = min(one.name for one in start.iterdir() if one.name.lower() == part.lower())
            except (OSError, ValueError):
                return None
        start /= part
    return start


def _text(content: bytes) -> str:
    if (text := decode(content)) is None:
        raise ValueError("it is cut short, or is of another format")
    return text


def _stl(content: bytes) -> Floats:
    count = int.from_bytes(content[80:84], "little")
    if count and len(content) >= 84 + _FACET.itemsize * count:  # Text there would be a count of 150 million.
        return np.frombuffer(content, _FACET, count, 84)["corners"].astype(float)
    return _numbers(re.findall(r"(?i)vertex\s+(\S+)\s+(\S+)\s+(\S+)", _text(content))).reshape(-1, 3, 3)


def _obj(content: bytes) -> Floats:
    rows, corners = [], []
    for kind, *words in filter(None, map(str.split, _text(content).splitlines())):
        if kind == "v":
            rows.append(words[:3])
        elif kind == "f":  # An index counts from 1, or back from the latest vertex.
            face = [int(word.split("/")[0]) for word in words if not word.startswith("#")]
            face = [index - 1 if index > 0 else len(rows) + index for index in face]
            corners += [(face[0], *face[start : start + 2]) for start in range(1, len(face) - 1)]
    points = _numbers(rows)
    # With no faces, a mesh is the hull of its points, each of which then is a triangle of no size.
    indices = np.reshape(corners, (-1, 3)) if corners else np.arange(len(points)).repeat(3).reshape(-1, 3)
    if indices.size and not 0 <= indices.min() <= indices.max() < len(points):
        raise ValueError("a face has a vertex that does not exist")
    return points[indices]


def _collada(content: bytes) -> Floats:
    """The triangles are in metres. As in ROS, the file's own idea of which axis is up is not applied."""
    from collada import Collada, common

    text = DECLARATION.sub("", _text(content), count=1)
    if "<!ENTITY" in text:
        raise ValueError("it has an XML entity")
    try:
        harmless = [common.DaeUnsupportedError, common.DaeBrokenRefError]
        file = Collada(io.BytesIO(text.encode()), ignore=harmless)
        pieces = (piece for shape in file.scene.objects("geometry") for piece in shape.primitives())
        sets = (one.triangleset() if hasattr(one, "triangleset") else one for one in pieces)
        surfaces = (one for one in sets if len(one) and one.vertex_index.shape[1] == 3)
        triangles = [one.vertex[one.vertex_index] for one in surfaces]
        return np.asarray(np.concatenate(triangles).astype(float) * (file.assetInfo.unitmeter or 1))
    except Exception as error:  # The library raises many kinds for a damaged file.
        raise ValueError("it is no valid Collada") from error


def _numbers(rows: list[list[str]]) -> Floats:
    if any("," in word for row in rows for word in row):
        raise ValueError("its numbers have commas; export it with a point for decimals")
    return np.array(rows, dtype=float).reshape(-1, 3)


READERS: dict[str, Callable[[bytes], Floats]] = {".stl": _stl, ".obj": _obj, ".dae": _collada}
"""Each gives the triangles (n, 3, 3) in a file's bytes, or raises a `ValueError`."""
