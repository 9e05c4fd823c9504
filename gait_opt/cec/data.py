"""Reading the organisers' shift vectors and matrices, which are not ours to ship."""

import os
from pathlib import Path

import numpy as np
import platformdirs

from gait_opt.arrays import Floats
from gait_opt.cec.download import ARCHIVES, download
from gait_opt.errors import GaitOptError, InputError
from gait_opt.files import expand_home

DATA_VARIABLE = "GAIT_OPT_CEC_DATA"


def read_array(suite: str, file: str, variable: str, shape: tuple[int, ...]) -> Floats:
    """One variable of one of the suite's MATLAB files."""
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
    """The file in the user's own folder where one is named, or else in the cache, downloaded if need be."""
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
