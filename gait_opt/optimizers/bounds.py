"""The box that a search stays in."""

from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from gait_opt.arrays import Floats
from gait_opt.errors import InputError

if TYPE_CHECKING:
    from scipy.optimize import Bounds

BoundsLike: TypeAlias = "Bounds | ArrayLike"


def read_bounds(bounds: BoundsLike) -> tuple[Floats, Floats]:
    """Read-only lower and upper bounds, each (D,), from SciPy's `Bounds` or D pairs (lower, upper)."""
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
