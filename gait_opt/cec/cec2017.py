"""CEC2017 (Wu, Mallipeddi and Suganthan, 2016): C01 to C28, as the organisers' C++ of 2024 has them.

Each formula maps shifted points z (D, n) to f, the inequalities and the equalities.
"""

from functools import partial

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.cec.data import read_array
from gait_opt.cec.formula import (
    Formula,
    Values,
    bends,
    griewank,
    largest,
    product,
    rastrigin,
    ripples,
    root_sines,
    rosenbrock,
    running_sums,
    sphere,
    steps,
    total,
)

DIMENSIONS = (10, 30, 50, 100)


def c01(z: Floats) -> Values:
    return running_sums(z), [ripples(z, 5000, 0.1 * np.pi, -4000)], []


def c02(z: Floats, matrix: Floats) -> Values:
    return running_sums(z), [ripples(matrix @ z, 5000, 0.1 * np.pi, -4000)], []


def c03(z: Floats) -> Values:
    f, g, _ = c01(z)
    return f, g, [-total(z * np.sin(0.1 * np.pi * z))]


def c04(z: Floats) -> Values:
    return rastrigin(z), [-total(z * np.sin(2 * z)), total(z * np.sin(z))], []


def c05(z: Floats, first: Floats, second: Floats) -> Values:
    return rosenbrock(z), [ripples(matrix @ z, 50, 2 * np.pi, -40) for matrix in (first, second)], []


def c06(z: Floats) -> Values:
    sine, roots = np.sin(np.pi * z), root_sines(z, 2)
    f = sphere(z) + 20 * sphere(sine)  # Rastrigin's function, from the sines at hand.
    h = [-total(z * np.sin(z)), total(z * sine), -total(z * np.cos(z)), total(z * np.cos(np.pi * z))]
    return f, [], [*h, roots, -roots]


def c07(z: Floats) -> Values:
    h1 = total(z - 100 * np.cos(0.5 * z) + 100)
    return total(z * np.sin(z)), [], [h1, -h1]


def c08(z: Floats) -> Values:
    return largest(z), [], [running_sums(z[::2]), running_sums(z[1::2])]


def c09(z: Floats) -> Values:
    return largest(z), [product(z[1::2])], [bends(z[::2])]


def c10(z: Floats) -> Values:
    return largest(z), [], [running_sums(z), steps(z)]


def c11(z: Floats) -> Values:
    return total(z), [product(z)], [steps(z)]


def c12(z: Floats) -> Values:
    return rastrigin(z), [4 - total(np.abs(z)), sphere(z) - 4], []


def c13(z: Floats) -> Values:
    summed = total(z)
    return rosenbrock(z), [rastrigin(z) - 100, summed - 2 * len(z), 5 - summed], []


def c14(z: Floats) -> Values:
    squares, waves = sphere(z), total(np.cos(2 * np.pi * z))
    f = 20 + np.e - 20 * np.exp(-0.2 * np.sqrt(squares / len(z))) - np.exp(waves / len(z))
    return f, [sphere(z[1:]) + 1 - np.abs(z[0])], [squares - 4]


def c15(z: Floats) -> Values:
    f = largest(np.abs(z))
    return f, [sphere(z) - 100 * len(z)], [np.cos(f) + np.sin(f)]


def c16(z: Floats) -> Values:
    f = total(np.abs(z))
    c = np.cos(f) + np.sin(f)
    return f, [sphere(z) - 100 * len(z)], [c * c - np.exp(c) - 1 + np.e]


def c17(z: Floats) -> Values:
    squares = sphere(z)
    return griewank(z), [1 - total(np.sign(np.abs(z) + z * z - (squares + 1)))], [squares - 4 * len(z)]


def c18(z: Floats) -> Values:
    # Rounds to halves with ties away from zero, as C does. Rastrigin's function ignores the sign.
    size = np.abs(z)
    rounded = np.where(size < 0.5, size, np.floor(2 * size + 0.5) / 2)
    h1 = 100 * bends(z) + product(np.sin(np.pi * (z - 1)) ** 2)
    return rastrigin(rounded), [1 - total(size), sphere(z) - 100 * len(z)], [h1]


def c19(z: Floats) -> Values:
    squares = z * z
    f = total(np.sqrt(np.abs(z)) + 2 * np.sin(squares * z))
    g1 = 10 * (len(z) - 1) * np.exp(5) - 10 * total(np.exp(-0.2 * np.sqrt(squares[:-1] + squares[1:])))
    return f, [g1, sphere(np.sin(2 * z)) - 0.5 * len(z)], []


def c20(z: Floats) -> Values:
    squares = z * z
    r = np.sqrt(squares + np.roll(squares, -1, axis=0))
    c = np.cos(total(z))
    f = total(0.5 + (np.sin(r) ** 2 - 0.5) / (1 + 0.001 * r) ** 2)
    return f, [c * c - 0.25 * c - 0.125, np.exp(c) - np.exp(0.25)], []


def _transformed(formula: Formula, z: Floats, matrix: Floats) -> Values:
    return formula(matrix @ z)


# Each has its formula, and the lower and upper bound of every coordinate.
FUNCTIONS: dict[str, tuple[Formula, float, float]] = {
    "C01": (c01, -100, 100),
    "C02": (c02, -100, 100),
    "C03": (c03, -100, 100),
    "C04": (c04, -10, 10),
    "C05": (c05, -10, 10),
    "C06": (c06, -20, 20),
    "C07": (c07, -50, 50),
    "C08": (c08, -100, 100),
    "C09": (c09, -10, 10),
    "C10": (c10, -100, 100),
    "C11": (c11, -100, 100),
    "C12": (c12, -100, 100),
    "C13": (c13, -100, 100),
    "C14": (c14, -100, 100),
    "C15": (c15, -100, 100),
    "C16": (c16, -100, 100),
    "C17": (c17, -100, 100),
    "C18": (c18, -100, 100),
    "C19": (c19, -50, 50),
    "C20": (c20, -100, 100),
}
# C21 to C28 are C12 to C19 behind a matrix.
FUNCTIONS |= {
    f"C{number}": (partial(_transformed, plain), low, high)
    for number, (plain, low, high) in enumerate(list(FUNCTIONS.values())[11:19], start=21)
}


def read_data(number: int, dim: int) -> tuple[Floats, list[Floats]]:
    """Read the shift (D,) and the matrices (D, D) of function `number`."""
    file = f"Function{number}.mat" if number <= 11 else "ShiftAndRotation.mat"
    matrices = ["M1", "M2"] if number == 5 else ["M"] if number == 2 or number >= 21 else []
    shift = read_array("cec2017", file, "o", (100,))[:dim]
    return shift, [read_array("cec2017", file, f"{matrix}_{dim}", (dim, dim)) for matrix in matrices]
