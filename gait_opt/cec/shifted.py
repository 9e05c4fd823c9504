"""A test function of CEC2010 or CEC2017: a formula in z = x - o that may take matrices too."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from gait_opt.arrays import Floats
from gait_opt.cec.formula import Formula, Values


@dataclass(frozen=True)
class ShiftedFunction:
    """`formula(z, *matrices)` inside the box [low, high]^D."""

    formula: Callable[..., Values]
    low: float
    high: float

    def placed(self, shift: Floats, matrices: Sequence[Floats]) -> Formula:
        """The formula in x. It carries its shift (D,) and matrices (D, D), so a worker needs no files."""
        return partial(_shift, self.formula, shift[:, None], matrices)


def _shift(formula: Callable[..., Values], shift: Floats, matrices: Sequence[Floats], x: Floats) -> Values:
    return formula(x - shift, *matrices)
