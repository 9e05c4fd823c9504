"""Turns the functions that a user writes into ones that take a population and return checked shapes."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gait_opt.arrays import Floats
from gait_opt.errors import InputError

Function = Callable[[Floats], ArrayLike]

_PLAIN = (float, int, np.float64)


def constraint_columns(
    function: Function, role: str, vectorized: bool, *, signed: bool = False
) -> Callable[[Floats], Floats]:
    """`function` as a map from points (n, D) to values (n, m). `role` and `signed` are as for `as_floats`."""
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
    """`function` as a map from points (n, D) to values (n,)."""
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
    """SciPy's lb <= c(x) <= ub as a map from points (n, D) to (g, h). lb = ub makes an equality."""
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
    """Users' numbers, with NaN for any that are masked. `role` names them in an error.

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
