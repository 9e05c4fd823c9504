"""Meshes, whose files are opened only where a sole, a mass or an estimate depends on them."""

import codecs
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PureWindowsPath

import numpy as np
from scipy.spatial.transform import Rotation

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.robots.reading.limits import MAX_MESH_BYTES
from gait_opt.robots.reading.mesh_files import find_mesh
from gait_opt.robots.reading.mesh_formats import READERS
from gait_opt.robots.reading.notes import Notes

_LARGEST_M = 5.0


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
        """As the file has them, with no scale. Shape (triangles, 3, 3)."""
        path = self._find()
        try:
            with path.open("rb") as file:
                content = file.read(MAX_MESH_BYTES + 1)
        except OSError as error:
            raise MeshError(f"the mesh {path} cannot be read ({error.strerror})") from error
        if len(content) > MAX_MESH_BYTES:
            raise MeshError(f"the mesh {path} is past the limit of {MAX_MESH_BYTES:,} bytes")
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) and path.suffix.lower() != ".dae":
            content = content.decode("utf-16", errors="replace").encode()
        try:
            is_text = path.suffix.lower() == ".obj"
            triangles = READERS[path.suffix.lower()](
                content.removeprefix(codecs.BOM_UTF8) if is_text else content
            )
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
        found, named = (
            find_mesh(self.file, self.model, self.folder, list(READERS)),
            PureWindowsPath(self.file),
        )
        if found is None:
            wanted = named.name if named.suffix.lower() in READERS else f"{named.stem}.stl"
            raise MeshError(f"the mesh {self.file!r} cannot be opened; put it beside the model as {wanted!r}")
        path, guessed = found
        if guessed or path.suffix.lower() != named.suffix.lower():
            text = f"the mesh {self.file!r} is not where its name leads, and {path} is taken for it"
            self.notes.add(text, "a guessed mesh", self.file)
        return path
