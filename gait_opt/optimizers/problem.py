"""A constrained problem: minimise f(x) within bounds, subject to g(x) <= 0 and h(x) = 0."""

import math
from collections.abc import Callable, Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from gait_opt.arrays import Floats
from gait_opt.errors import InputError

if TYPE_CHECKING:
    from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

BoundsLike: TypeAlias = "Bounds | ArrayLike"
Function = Callable[[Floats], ArrayLike]
_Columns = Callable[[Floats], Floats]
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
        self.lower, self.upper = read_bounds(bounds)
        self.tolerance, self.name, self.optimum = number_within("tolerance", tolerance), name, optimum
        f = _in_columns(objective, "objective", vectorized)
        gs = [_in_columns(g, "inequalities", vectorized, signed=True) for g in _listed(inequalities)]
        hs = [_in_columns(h, "equalities", vectorized, signed=True) for h in _listed(equalities)]
        two_sided = [_from_scipy(constraint, self.dim, vectorized) for constraint in _listed(constraints)]

        def evaluator(x: Floats) -> tuple[Floats, Floats, Floats]:
            parts, values, none = [split(x) for split in two_sided], f(x), [np.empty((len(x), 0))]
            if values.shape[1] != 1:
                raise InputError(f"objective must return one number a point, not {values.shape[1]}")
            all_g = [g(x) for g in gs] + [g for g, _ in parts]
            all_h = [h(x) for h in hs] + [h for _, h in parts]
            return values[:, 0], np.hstack(all_g or none), np.hstack(all_h or none)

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
        return f, one_sided(g, h, self.tolerance)

    def __repr__(self) -> str:
        return f"<Problem {self.name!r} with {self.dim} variables>"


def one_sided(g: Floats, h: Floats, tolerance: float) -> Floats:
    """Equation 1: inequalities (n, m) and equalities (n, k) as (n, m + k) values that hold at or below 0."""
    return np.hstack([g, np.abs(h) - number_within("tolerance", tolerance)]) if h.size else g


def _checked(values: Any, count: int) -> tuple[Floats, Floats, Floats]:
    found = f"a {type(values).__name__} that is not three arrays"
    if np.iterable(values) and len(parts := list(values)) == 3:
        f, g, h = [as_floats(part, "the evaluator", signed=place > 0) for place, part in enumerate(parts)]
        if f.shape == g.shape[:-1] == h.shape[:-1] == (count,):
            return f, g, h
        found = f"shapes {f.shape}, {g.shape} and {h.shape}"
    raise InputError(
        f"the evaluator must return f ({count},), g ({count}, inequalities) and h ({count}, equalities), "
        f"not {found}. For no constraints of a kind, return np.empty((len(x), 0))"
    )


def _listed(one_or_many: Any) -> list[Any]:
    if one_or_many is None:
        return []
    return list(one_or_many) if isinstance(one_or_many, list | tuple) else [one_or_many]


def _in_columns(function: Function, role: str, vectorized: bool, *, signed: bool = False) -> _Columns:
    """Make `function` map points (n, D) to values (n, m). `role` and `signed` are as for `as_floats`."""
    if not callable(function):
        raise InputError(f"{role} must be a function, not {function!r}")

    def call(x: Floats) -> Floats:
        if (returned := function(x)) is None:  # NumPy would read it as NaN.
            raise InputError(f"{role} returned None")
        return np.array(as_floats(returned, role, signed=signed))  # A copy, as it may reuse its buffer.

    def columns(x: Floats) -> Floats:
        x = x.copy()  # The function may write to its argument.
        values = call(x) if vectorized else as_floats([call(point) for point in x], role)
        if values.ndim not in (1, 2) or len(values) != len(x):
            expected = f"({len(x)},) or ({len(x)}, m) for {len(x)} points" if vectorized else "() or (m,)"
            found = values.shape if vectorized else values.shape[1:]
            raise InputError(f"{role} must return shape {expected}, not {found}")
        return values if values.ndim == 2 else values[:, None]

    return columns


def _from_scipy(constraint: Any, dim: int, vectorized: bool) -> Callable[[Floats], tuple[Floats, Floats]]:
    """Make SciPy's lb <= c(x) <= ub map points (n, D) to (g, h). lb = ub makes an equality."""
    if hasattr(constraint, "A"):
        if constraint.A.shape[1] != dim:
            raise InputError(f"a LinearConstraint needs {dim} columns, not {constraint.A.shape[1]}")
        columns = _in_columns(lambda x: (constraint.A @ x.T).T, "a LinearConstraint", True)
    elif hasattr(constraint, "fun"):
        columns = _in_columns(constraint.fun, "a NonlinearConstraint", vectorized)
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
    try:
        if isinstance(values, list | tuple) and any(type(x) not in (float, int, np.float64) for x in values):
            return np.array([as_floats(one, role, signed=signed) for one in values])
        numbers = np.asarray(values, dtype=float)
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError(
            f"{role} must give numbers, equally many for every point, not {values!r:.60}"
        ) from None
    if signed and np.asarray(values).dtype == bool:
        raise InputError(
            f"{role} gave True or False, but must give numbers. For a <= b, write the inequality a - b, "
            "which holds at or below 0. For a == b, write the equality a - b"
        )
    return np.where(np.ma.getmask(values), np.nan, numbers) if np.ma.isMaskedArray(values) else numbers


def number_within(name: str, value: object, most: float = math.inf) -> float:
    """Read `value` as a finite float from 0 to `most`."""
    if not isinstance(value, Real) or not 0 <= float(value) <= most or math.isinf(value):
        raise InputError(f"{name} must be a number from 0 to {most:g}, not {value!r}")
    return float(value)


def true_or_false(name: str, value: object) -> bool:
    """Return `value`, which must be a bool."""
    if not isinstance(value, bool):
        raise InputError(f"{name} must be true or false, not {value!r}")
    return value
