"""A constrained problem: minimise f(x) within bounds, subject to g(x) <= 0 and h(x) = 0."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.optimizers.bounds import BoundsLike, read_bounds
from gait_opt.optimizers.functions import (
    Function,
    as_floats,
    constraint_columns,
    objective_values,
    scipy_constraint,
)

if TYPE_CHECKING:
    from scipy.optimize import LinearConstraint, NonlinearConstraint

EQUALITY_TOLERANCE = 1e-4
"""The paper's delta, equation 2: an equality holds where |h| is at most this."""

Evaluator = Callable[[Floats], tuple[Floats, Floats, Floats]]


class Problem:
    """A function to minimise, its bounds and its constraints.

    Args:
        objective: f(x).
        bounds: SciPy's `Bounds`, or one finite (lower, upper) for each of D variables. Equal ends fix one.
        inequalities: g(x), satisfied at or below 0. One function or a list; each gives one value or several.
        equalities: h(x), satisfied within `tolerance` of 0. One function or a list; each gives one value
            or several.
        constraints: SciPy's `NonlinearConstraint` or `LinearConstraint`, one or a list. Where `lb` equals
            `ub` it is an equality.
        vectorized: If false, every function takes one point, (D,). If true, it takes n points, (n, D), and
            returns (n,), or (n, m) for m constraints.
        tolerance: How far from 0 an equality may be.
        name: A label for tables.
        optimum: The best objective value, where it is known.
    """

    def __init__(
        self,
        objective: Function,
        bounds: BoundsLike,
        *,
        inequalities: Function | Sequence[Function] | None = None,
        equalities: Function | Sequence[Function] | None = None,
        constraints: "NonlinearConstraint | LinearConstraint | Sequence[Any]" = (),
        vectorized: bool = False,
        tolerance: float = EQUALITY_TOLERANCE,
        name: str = "problem",
        optimum: float | None = None,
    ) -> None:
        if not (isinstance(tolerance, float | int | np.floating) and 0 <= tolerance < np.inf):
            raise InputError(f"tolerance must be 0 or more, not {tolerance!r}")
        self.lower, self.upper = read_bounds(bounds)
        self.tolerance, self.name, self.optimum = tolerance, name, optimum
        f = objective_values(objective, vectorized)
        gs = [constraint_columns(g, "inequalities", vectorized, signed=True) for g in _listed(inequalities)]
        hs = [constraint_columns(h, "equalities", vectorized, signed=True) for h in _listed(equalities)]
        two_sided = [
            scipy_constraint(constraint, self.dim, vectorized) for constraint in _listed(constraints)
        ]

        def evaluator(x: Floats) -> tuple[Floats, Floats, Floats]:
            parts = [split(x) for split in two_sided]
            return (
                f(x),
                _side_by_side([g(x) for g in gs] + [g for g, _ in parts], len(x)),
                _side_by_side([h(x) for h in hs] + [h for _, h in parts], len(x)),
            )

        self._evaluator: Evaluator = evaluator

    @classmethod
    def from_evaluator(
        cls, evaluator: Evaluator, bounds: BoundsLike, *, name: str = "problem", optimum: float | None = None
    ) -> Self:
        """A problem from one function, so that the objective and the constraints can share their terms.

        It takes n points (n, D), and returns the objective (n,), the inequalities (n, m) and the
        equalities (n, k).
        """
        problem = cls(lambda x: evaluator(x)[0], bounds, vectorized=True, name=name, optimum=optimum)
        problem._evaluator = evaluator
        return problem

    @property
    def dim(self) -> int:
        """D, the number of variables."""
        return len(self.lower)

    @property
    def bounds(self) -> Floats:
        """Lower and upper bounds, shape (D, 2)."""
        return np.column_stack([self.lower, self.upper])

    def evaluate(self, x: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """The objective (n,), the inequalities (n, m) and the equalities (n, k) at the points `x` (n, D)."""
        points = np.asarray(x, dtype=float)
        if points.ndim != 2 or points.shape[1] != self.dim:
            raise InputError(f"x must have shape (n, {self.dim}), one point a row, not {points.shape}")
        return _checked(self._evaluator(points), len(points))

    def assess(self, x: ArrayLike) -> tuple[Floats, Floats]:
        """The objective (n,) and all constraints (n, m) at the points `x` (n, D), for `Optimizer.tell`.

        Each constraint is met at or below 0. An equality is given as its size less the tolerance.
        """
        f, g, h = self.evaluate(x)
        return f, one_sided(g, h, self.tolerance) if h.size else g

    def __repr__(self) -> str:
        return f"<Problem {self.name!r} with {self.dim} variables>"


def one_sided(g: Floats, h: Floats, tolerance: float) -> Floats:
    """Equation 1: inequalities (n, m) and equalities (n, k) as (n, m + k) values that hold at or below 0."""
    return np.concatenate([g, np.abs(h) - tolerance], axis=1)


def _side_by_side(blocks: list[Floats], count: int) -> Floats:
    if len(blocks) == 1:
        return blocks[0]
    return np.concatenate(blocks, axis=1) if blocks else np.empty((count, 0))


def _checked(values: Any, count: int) -> tuple[Floats, Floats, Floats]:
    try:
        f, g, h = [as_floats(part, "the evaluator", signed=place > 0) for place, part in enumerate(values)]
        if f.shape == g.shape[:-1] == h.shape[:-1] == (count,):
            return f, g, h
        found = f"shapes {f.shape}, {g.shape} and {h.shape}"
    except InputError:
        raise
    except (TypeError, ValueError):
        found = f"{values!r:.60}"
    raise InputError(
        f"the evaluator must return f ({count},), g ({count}, inequalities) and h ({count}, equalities), "
        f"not {found}. For no constraints of a kind, return np.empty((len(x), 0))"
    )


def _listed(one_or_many: Any) -> list[Any]:
    if one_or_many is None:
        return []
    return list(one_or_many) if isinstance(one_or_many, list | tuple) else [one_or_many]
