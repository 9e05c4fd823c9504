"""CEC2010 (Mallipeddi and Suganthan, 2010): C01 to C18, as the organisers' C code of April 2010 has them.

Each formula maps shifted points z (D, n) to f, the inequalities and the equalities.
"""

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.cec.data import read_array
from gait_opt.cec.formula import (
    Formula,
    Values,
    bends,
    griewank,
    keane_bump,
    largest,
    product,
    ripples,
    root_cosines,
    root_sines,
    rosenbrock,
    sphere,
    steps,
    total,
)

DIMENSIONS = (10, 30)


def c01(z: Floats) -> Values:
    return keane_bump(z), [0.75 - product(z), total(z) - 7.5 * len(z)], []


def c02(z: Floats) -> Values:
    # Moving z by a half only turns the sign of Rastrigin's cosines, so they are computed once.
    waves = 10 * total(np.cos(2 * np.pi * z))
    at_z = (sphere(z) - waves) / len(z) + 10
    moved = (sphere(z - 0.5) + waves) / len(z) + 10
    return largest(z), [10 - at_z, at_z - 15], [moved - 20]


def c03(z: Floats) -> Values:
    return rosenbrock(z), [], [steps(z)]


def c04(z: Floats) -> Values:
    half = len(z) // 2
    return largest(z), [], [root_cosines(z) / len(z), steps(z[:half]), bends(z[half:]), total(z)]


def _c05_equalities(y: Floats) -> list[Floats]:
    return [root_sines(y) / -len(y), root_cosines(y, 0.5) / -len(y)]


def c05(z: Floats) -> Values:
    return largest(z), [], _c05_equalities(z)


def c06(z: Floats, matrix: Floats) -> Values:
    return largest(z), [], _c05_equalities(matrix @ (z + 483.6106156535) - 483.6106156535)


def _c07_inequality(y: Floats) -> Floats:
    radius, waves = np.sqrt(sphere(y) / len(y)), total(np.cos(0.1 * y)) / len(y)
    g1: Floats = 0.5 + np.e - np.exp(-0.1 * radius) - 3 * np.exp(waves)
    return g1


def c07(z: Floats) -> Values:
    return rosenbrock(z + 1), [_c07_inequality(z)], []


def c08(z: Floats, matrix: Floats) -> Values:
    return rosenbrock(z + 1), [_c07_inequality(matrix @ z)], []


def c09(z: Floats) -> Values:
    return rosenbrock(z + 1), [], [root_sines(z)]


def c10(z: Floats, matrix: Floats) -> Values:
    return rosenbrock(z + 1), [], [root_sines(matrix @ z)]


def c11(z: Floats, matrix: Floats) -> Values:
    return root_cosines(matrix @ z, 2) / -len(z), [], [rosenbrock(z + 1)]


def c12(z: Floats) -> Values:
    return root_sines(z), [total(z - 100 * np.cos(0.1 * z)) + 10 * len(z)], [bends(z)]


def c13(z: Floats) -> Values:
    dim = len(z)
    g = [sphere(z) / (100 * dim) - 50, 50 / dim * total(np.sin(np.pi / 50 * z)), 75 - 50 * griewank(z)]
    return root_sines(z) / -dim, g, []


def _c14_inequalities(y: Floats) -> list[Floats]:
    cosines = root_cosines(y)
    return [-len(y) - cosines, cosines - len(y), root_sines(y) - 10 * len(y)]


def c14(z: Floats) -> Values:
    return rosenbrock(z + 1), _c14_inequalities(z), []


def c15(z: Floats, matrix: Floats) -> Values:
    return rosenbrock(z + 1), _c14_inequalities(matrix @ z), []


def c16(z: Floats) -> Values:
    sines = root_sines(z)
    return griewank(z), [ripples(z, 100, np.pi, 10), product(z)], [-sines, sines]


def c17(z: Floats) -> Values:
    return steps(z), [product(z), total(z)], [root_sines(z, 4)]


def c18(z: Floats) -> Values:
    sines = root_sines(z) / len(z)
    return steps(z), [-sines], [sines]


# Each has its formula, and the lower and upper bound of every coordinate.
FUNCTIONS: dict[str, tuple[Formula, float, float]] = {
    "C01": (c01, 0, 10),
    "C02": (c02, -5.12, 5.12),
    "C03": (c03, -1000, 1000),
    "C04": (c04, -50, 50),
    "C05": (c05, -600, 600),
    "C06": (c06, -600, 600),
    "C07": (c07, -140, 140),
    "C08": (c08, -140, 140),
    "C09": (c09, -500, 500),
    "C10": (c10, -500, 500),
    "C11": (c11, -100, 100),
    "C12": (c12, -1000, 1000),
    "C13": (c13, -500, 500),
    "C14": (c14, -1000, 1000),
    "C15": (c15, -1000, 1000),
    "C16": (c16, -10, 10),
    "C17": (c17, -10, 10),
    "C18": (c18, -50, 50),
}


def read_data(number: int, dim: int) -> tuple[Floats, list[Floats]]:
    """Read the shift (D,) and the matrices (D, D) of function `number`."""
    shift = read_array("cec2010", f"Function{number}.mat", "o", (30,))[:dim]
    if number not in (6, 8, 10, 11, 15):
        return shift, []
    # This suite multiplies rows from the left, z M; our points are columns.
    return shift, [read_array("cec2010", f"Function{number}_M_{dim}D.mat", "M", (dim, dim)).T]
