"""Names for the array types in signatures. Docstrings give the shapes."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Booleans = NDArray[np.bool_]
Vector = tuple[float, float, float]


def vector(values: Floats) -> Vector:
    """Shape (3,) as a tuple, which can be hashed and stored."""
    x, y, z = values.tolist()
    return x, y, z


def significant(value: float, digits: int) -> float:
    """`value`, rounded to so many significant `digits`."""
    return float(f"{value:.{digits}g}")
