"""Reading the state that release 0.1 stored of CMA-ES, which is a log of every generation."""

import base64
import io
from collections.abc import Iterator

import numpy as np

from gait_opt.arrays import Floats


def logged_generations(log: list[str], population: int, dim: int) -> Iterator[tuple[Floats, Floats, Floats]]:
    """Each generation's points in the unit box (population, dim), their objectives and their constraints."""
    for entry in log:
        rows = np.load(io.BytesIO(base64.b64decode(entry)), allow_pickle=False)
        if len(rows) != population:
            raise ValueError(f"its population is {len(rows)}")
        yield rows[:, :dim], rows[:, dim], rows[:, dim + 1 :]
