"""A constrained problem: minimise f(x) within bounds, subject to g(x) <= 0 and h(x) = 0."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from gait_opt.arrays import Floats
from gait_opt.errors import InputError

if TYPE_CHECKING:
    from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

BoundsLike: TypeAlias = "Bounds | ArrayLike"
Function = Callable[[Floats], ArrayLike]
Evaluator = Callable[[Floats], tuple[Floats, Floats, Floats]]

EQUALITY_TOLERANCE = 1e-4
"""An equality holds where |h| is at most this, which is the delta of the paper's equation 1."""


def read_bounds(bounds: BoundsLike) -> tuple[Floats, Floats]:
    """Give read-only lower and upper bounds, each (D,), from SciPy's `Bounds` or D pairs (lower, upper)."""
    try:
        # Told by its attributes, since importing scipy.optimize takes longer than a small search.
        is_scipy = hasattr(bounds, "lb") and hasattr(bounds, "ub")
        pairs = np.array(np.column_stack([bounds.lb, bounds.ub]) if is_scipy else bounds, dtype=float)  # type: ignore[union-attr]
    except (TypeError, ValueError) as error:
        raise InputError(f"bounds must be pairs of numbers (lower, upper), not {bounds!r}") from error
    if pairs.ndim != 2 or pairs.shape[1] != 2 or not len(pairs):
        raise InputError(f"bounds must have shape (D, 2), one (lower, upper) a variable, not {pairs.shape}")
    for index, (low, high) in enumerate(pairs.tolist()):
        if not np.isfinite(high - low):
            raise InputError(f"bounds of x[{index}] must be finite, not ({low:g}, {high:g})")
        if low > high:
            raise InputError(f"bounds of x[{index}] are reversed: lower {low:g} is above upper {high:g}")
    sides = pairs.T.copy()
    sides.flags.writeable = False
    return sides[0], sides[1]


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


_PLAIN = (float, int, np.float64)


def constraint_columns(
    function: Function, role: str, vectorized: bool, *, signed: bool = False
) -> Callable[[Floats], Floats]:
    """Make `function` map points (n, D) to values (n, m). `role` and `signed` are as for `as_floats`."""
    if not callable(function):
        raise InputError(f"{role} must be a function, not {function!r}")

    def columns(x: Floats) -> Floats:
        x = x.copy()  # The function may write to its argument.
        if vectorized:
            values = _numbers(function(x), role, signed)
        else:
            # Each is copied at once, as the function may fill the same buffer every time.
            values = _numbers([_numbers(function(point), role, signed) for point in x], role, False)
        if values.ndim not in (1, 2) or len(values) != len(x):
            expected = f"({len(x)},) or ({len(x)}, m) for {len(x)} points" if vectorized else "() or (m,)"
            found = values.shape if vectorized else values.shape[1:]
            raise InputError(f"{role} must return shape {expected}, not {found}")
        return values if values.ndim == 2 else values[:, None]

    return columns


def objective_values(function: Function, vectorized: bool) -> Callable[[Floats], Floats]:
    """Make `function` map points (n, D) to values (n,)."""
    columns = constraint_columns(function, "objective", vectorized)

    def values(x: Floats) -> Floats:
        found = columns(x)
        if found.shape[1] != 1:
            raise InputError(f"objective must return one number a point, not {found.shape[1]}")
        return found[:, 0]

    return values


def scipy_constraint(
    constraint: Any, dim: int, vectorized: bool
) -> Callable[[Floats], tuple[Floats, Floats]]:
    """Make SciPy's lb <= c(x) <= ub map points (n, D) to (g, h). lb = ub makes an equality."""
    if hasattr(constraint, "A"):
        if constraint.A.shape[1] != dim:
            raise InputError(f"a LinearConstraint needs {dim} columns, not {constraint.A.shape[1]}")
        columns = constraint_columns(lambda x: (constraint.A @ x.T).T, "a LinearConstraint", True)
    elif hasattr(constraint, "fun"):
        columns = constraint_columns(constraint.fun, "a NonlinearConstraint", vectorized)
    elif isinstance(constraint, dict):
        raise InputError(
            "constraints takes SciPy's NonlinearConstraint or LinearConstraint, not its dicts. Give the "
            "function of an 'eq' as equalities. Give that of an 'ineq' as inequalities, but negated: SciPy's "
            "sign is the opposite of ours, as it wants fun(x) >= 0 and we want g(x) <= 0"
        )
    else:
        raise InputError(
            f"constraints takes SciPy's NonlinearConstraint or LinearConstraint, not {constraint!r}; "
            "give plain functions as inequalities or equalities"
        )

    def split(x: Floats) -> tuple[Floats, Floats]:
        values = columns(x)
        try:
            lb, ub = (np.broadcast_to(side, values.shape[1:]) for side in (constraint.lb, constraint.ub))
        except ValueError as error:
            raise InputError(f"a constraint gives {values.shape[1]} values, unlike its lb and ub") from error
        if not (lb <= ub).all():
            raise InputError(f"a constraint's lb {constraint.lb} must not be above its ub {constraint.ub}")
        equal = lb == ub
        floor, ceiling = np.isfinite(lb) & ~equal, np.isfinite(ub) & ~equal
        g = np.hstack([lb[floor] - values[:, floor], values[:, ceiling] - ub[ceiling]])
        return g, values[:, equal] - lb[equal]

    return split


def as_floats(values: Any, role: str, *, signed: bool = False) -> Floats:
    """Read a user's numbers, with NaN for any that are masked. `role` names them in an error.

    A constraint's values are `signed`. There True would count as 1, which is violated, and so is refused.
    """
    if type(values) is np.ndarray and values.dtype == float:
        return values
    if isinstance(values, list | tuple) and not all(type(one) in _PLAIN for one in values):
        return np.array([as_floats(one, role, signed=signed) for one in values])
    if signed and np.asarray(values).dtype == bool:
        raise InputError(
            f"{role} gave True or False, but must give numbers. For a <= b, write the inequality a - b, "
            "which holds at or below 0. For a == b, write the equality a - b"
        )
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.nan, np.asarray(values, dtype=float))
    return np.asarray(values, dtype=float)


def _numbers(returned: Any, role: str, signed: bool) -> Floats:
    if returned is None:  # NumPy would read it as NaN.
        raise InputError(f"{role} returned None")
    try:
        return np.array(as_floats(returned, role, signed=signed))
    except InputError:
        raise
    except (TypeError, ValueError) as error:
        raise InputError(f"{role} must return numbers, equally many for every point: {error}") from error
