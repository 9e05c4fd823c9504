"""How a test function is written down, and how it is evaluated on a population.

A formula takes its points as columns, shape (D, n). Then `x1, x2 = x` names the coordinates as the
reports do, and each sum over coordinates runs along whole rows, which NumPy does fastest.
"""

from collections.abc import Callable

import numpy as np

from gait_opt.arrays import Floats

# The objective, shape (n,); then the inequalities and the equalities, one row of shape (n,) each.
Rows = list[Floats] | Floats
Values = tuple[Floats, Rows, Rows]
Formula = Callable[[Floats], Values]

# Over the coordinates: (D, n) to (n,).
total: Callable[[Floats], Floats] = np.add.reduce
product: Callable[[Floats], Floats] = np.multiply.reduce
largest: Callable[[Floats], Floats] = np.maximum.reduce


def column(*entries: float) -> Floats:
    """One constant for each coordinate, shape (D, 1)."""
    return np.array(entries, dtype=float)[:, None]


@np.errstate(all="ignore")  # Some formulas are undefined on an edge of their box, and give NaN there.
def evaluate(formula: Formula, x: Floats) -> tuple[Floats, Floats, Floats]:
    """Map points (n, D) to f (n,), g (n, inequalities) and h (n, equalities)."""
    n = len(x)
    # NumPy would sum a lone point in another order, and that last bit can make a feasible result infeasible.
    f, g, h = formula(x.T.repeat(2, axis=1) if n == 1 else x.T.copy())
    return f[:n], np.asarray(g).reshape(len(g), len(f)).T[:n], np.asarray(h).reshape(len(h), len(f)).T[:n]
