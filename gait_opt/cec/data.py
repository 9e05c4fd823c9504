"""Fetching and reading the organisers' shift vectors and matrices, which are not ours to ship."""

import hashlib
import http.client
import io
import os
import urllib.request
import zipfile
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import numpy as np
import platformdirs

from gait_opt.arrays import Floats
from gait_opt.errors import GaitOptError, InputError
from gait_opt.files import expand_home, write_atomically

_TIMEOUT_S = 30


@dataclass(frozen=True)
class Archive:
    """Where a suite's data is published: the address, its hash, and the folder in it with the .mat files."""

    url: str
    sha256: str
    folder: str

    def instructions(self, wanted: Path) -> str:
        """Say how to provide the file `wanted` by hand."""
        return (
            f"Download {self.url}, and put {wanted.name} and the other .mat files "
            f"from its folder '{self.folder}' into {wanted.parent}."
        )


_ORGANISERS = "https://raw.githubusercontent.com/P-N-Suganthan"
ARCHIVES = {
    "cec2010": Archive(
        f"{_ORGANISERS}/CEC2010-Constrained/5969a951dd0ff07fb0901ba7bec946c19e9ce2f9/Problems.rar",
        "bacba8fc04b73e87196214ebf73fa2d3b4aee28947aafb53898d70bdf6754431",
        "Problems",
    ),
    "cec2017": Archive(
        f"{_ORGANISERS}/CEC2017/a8426383a5afd171ca0474d02c9eb030518e0344/CEC2017%20Matlab-Sept-2024.zip",
        "5188e0c57a221bec82c7326b0e22cf1524c997e59d5291a04ff309c9f609d8dd",
        "CEC2017 Matlab-Sept-2024/CEC2017 Pure Matlab",
    ),
}


def download(archive: Archive, wanted: Path) -> None:
    """Provide the file `wanted`, and beside it the archive's other .mat files, or raise `GaitOptError`."""
    from filelock import FileLock

    try:
        wanted.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(wanted.parent / ".lock"):
            # Of several workers that start together, only the first downloads.
            if not wanted.is_file():
                for name, content in _unpack(io.BytesIO(_fetch(archive))).items():
                    if (path := PurePosixPath(name)).parent == PurePosixPath(archive.folder):
                        write_atomically(wanted.parent / path.name, content)
    except OSError as error:
        raise GaitOptError(f"cannot write to {wanted.parent}: {error.strerror}") from error
    if not wanted.is_file():
        raise GaitOptError(f"the download has no {wanted.name}")


def _fetch(archive: Archive) -> bytes:
    try:
        with urllib.request.urlopen(archive.url, timeout=_TIMEOUT_S) as response:
            packed: bytes = response.read()
    except (OSError, http.client.HTTPException) as error:
        raise GaitOptError(f"the download failed ({getattr(error, 'reason', error)})") from error
    if (found := hashlib.sha256(packed).hexdigest()) != archive.sha256:
        raise GaitOptError(f"the download has the SHA-256 {found}, not {archive.sha256}")
    return packed


def _unpack(packed: io.BytesIO) -> dict[str, bytes]:
    """Give the contents of an archive's .mat files, by their paths."""
    # CEC2010 comes as a RAR, which takes libarchive. Its Windows wheel cannot inflate a ZIP.
    if zipfile.is_zipfile(packed):
        with zipfile.ZipFile(packed) as archive:
            return {name: archive.read(name) for name in archive.namelist() if name.endswith(".mat")}
    import archi  # type: ignore[import-not-found]  # A C extension without stubs.

    packed.seek(0)
    try:
        return {one.filename: one.read() for one in archi.Archive(packed) if one.filename.endswith(".mat")}
    except archi.Error as error:
        raise GaitOptError(f"the download cannot be unpacked ({error})") from error


DATA_VARIABLE = "GAIT_OPT_CEC_DATA"


def read_array(suite: str, file: str, variable: str, shape: tuple[int, ...]) -> Floats:
    """Read one variable of one of the suite's MATLAB files."""
    from scipy.io import loadmat  # Slow to import, and CEC2006 has no use for it.

    path = _find(suite, file)
    try:
        array = np.array(loadmat(path, squeeze_me=True)[variable], dtype=float)
        usable = array.shape == shape and np.isfinite(array).all()
    except Exception:  # SciPy reports a damaged file with errors of many types.
        usable = False
    if not usable:
        raise InputError(
            f"cannot read a finite array {variable!r} of shape {shape} from {path}. "
            + ARCHIVES[suite].instructions(path)
        )
    return array


def _find(suite: str, file: str) -> Path:
    """Look in the user's own folder where one is named, or else in the cache, and download if need be."""
    archive = ARCHIVES[suite]
    if named := os.environ.get(DATA_VARIABLE):
        path = expand_home(named) / suite / file
        if not path.is_file():
            raise InputError(
                f"{DATA_VARIABLE} is set, but there is no {path}. {archive.instructions(path)} "
                f"Or unset {DATA_VARIABLE} to have the data downloaded."
            )
        return path
    path = platformdirs.user_cache_path("gait-opt", appauthor=False) / suite / file
    if not path.is_file():
        try:
            download(archive, path)
        except GaitOptError as error:
            raise GaitOptError(
                f"no data for {suite}: {error}. {archive.instructions(path)} "
                f"Or set {DATA_VARIABLE} to a folder that has them in {suite}/."
            ) from error
    return path
