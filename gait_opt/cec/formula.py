"""How a test function is written down, and how it is evaluated on a population.

A formula takes its points as columns, shape (D, n). Then `x1, x2 = x` names the coordinates as the
reports do, and each sum over coordinates runs along whole rows, which NumPy does fastest.
"""

from collections.abc import Callable, Sequence

import numpy as np

from gait_opt.arrays import Floats

# The objective, shape (n,); then the inequalities and the equalities, one row of shape (n,) each.
Rows = list[Floats] | Floats
Values = tuple[Floats, Rows, Rows]
Formula = Callable[..., Values]  # It takes the points, and in CEC2010 and CEC2017 perhaps matrices.

# Over the coordinates: (D, n) to (n,).
total: Callable[[Floats], Floats] = np.add.reduce
product: Callable[[Floats], Floats] = np.multiply.reduce
largest: Callable[[Floats], Floats] = np.maximum.reduce


def column(*entries: float) -> Floats:
    """Make a column (D, 1) of one constant for each coordinate."""
    return np.array(entries, dtype=float)[:, None]


@np.errstate(all="ignore")  # Some formulas are undefined on an edge of their box, and give NaN there.
def evaluate(formula: Formula, x: Floats) -> tuple[Floats, Floats, Floats]:
    """Map points (n, D) to f (n,), g (n, inequalities) and h (n, equalities)."""
    n = len(x)
    # NumPy would sum a lone point in another order, and that last bit can make a feasible result infeasible.
    f, g, h = formula(x.T.repeat(2, axis=1) if n == 1 else x.T.copy())
    return f[:n], np.asarray(g).reshape(len(g), len(f)).T[:n], np.asarray(h).reshape(len(h), len(f)).T[:n]


def shifted(formula: Formula, shift: Floats, matrices: Sequence[Floats], x: Floats) -> Values:
    """A function of CEC2010 or CEC2017 is its `formula` of z = x - o. The `shift` o is (D,)."""
    return formula(x - shift[:, None], *matrices)


# The terms that several test functions share. Each maps points (D, n) to one value a point, (n,).


def _indices(v: Floats) -> Floats:
    return np.arange(1.0, len(v) + 1)[:, None]


def sphere(v: Floats) -> Floats:
    return total(v * v)


def keane_bump(v: Floats) -> Floats:
    c = np.cos(v) ** 2
    return -np.abs(sphere(c) - 2 * product(c)) / np.sqrt(total(_indices(v) * v * v))


def rosenbrock(v: Floats) -> Floats:
    return 100 * bends(v) + sphere(v[:-1] - 1)


def rastrigin(v: Floats) -> Floats:
    return total(v * v - 10 * np.cos(2 * np.pi * v) + 10)


def griewank(v: Floats) -> Floats:
    return sphere(v) / 4000 - product(np.cos(v / np.sqrt(_indices(v)))) + 1


def running_sums(v: Floats) -> Floats:
    """Schwefel's problem 1.2: the sum over k of (v[1] + ... + v[k])^2."""
    return sphere(v.cumsum(axis=0))


def steps(v: Floats) -> Floats:
    """The sum of (v[k] - v[k + 1])^2."""
    return sphere(v[:-1] - v[1:])


def bends(v: Floats) -> Floats:
    """The sum of (v[k]^2 - v[k + 1])^2."""
    return sphere(v[:-1] ** 2 - v[1:])


def root_sines(v: Floats, rate: float = 1.0) -> Floats:
    """The sum of v sin(rate sqrt|v|)."""
    return total(v * np.sin(rate * np.sqrt(np.abs(v))))


def root_cosines(v: Floats, rate: float = 1.0) -> Floats:
    """The sum of v cos(rate sqrt|v|)."""
    return total(v * np.cos(rate * np.sqrt(np.abs(v))))


def ripples(v: Floats, height: float, rate: float, offset: float) -> Floats:
    """The sum of v^2 - height cos(rate v) + offset."""
    return sphere(v) - height * total(np.cos(rate * v)) + offset * len(v)
