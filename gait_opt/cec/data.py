"""Reading the organisers' shift vectors and matrices, which are not ours to ship."""

import os
from pathlib import Path

import numpy as np

from gait_opt.arrays import Floats


def read_array(suite: str, file: str, variable: str, shape: tuple[int, ...]) -> Floats:
    """One variable of one of the suite's MATLAB files."""
    from scipy.io import loadmat

    path = Path(os.environ["GAIT_OPT_CEC_DATA"]) / suite / file
    return np.array(loadmat(path)[variable], dtype=float).reshape(shape)
