"""The CORCO paper's protocol (Table I) and its results on the suites (Tables II, III, VI and IX).

`paper.csv` has the figures as printed, but for these misprints. The exponents of g08 and g18 are mended.
CORCO's standard deviation on C04 at 30D, which its mean rules out, is left blank. The labels of Table IX
are wrong; by their values, its 22 rows are C01 to C16 and C20 to C25.

`suite` is in lower case, `function` as `names` spells it, and `dim` is None for CEC2006.
"""

import csv
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path

RUNS = 25
RIVALS = {
    "nses": "NSES",
    "ais-irp": "AIS-IRP",
    "apf-ga": "APF-GA",
    "edeag": "eDEag",
    "de-aops": "DE-AOPS",
    "echt-de": "ECHT-DE",
    "lshade44": "LSHADE44",
    "frofi": "FROFI",
}
"""The algorithms that the paper compares CORCO with: the key of each for `figures`, and its name."""


@dataclass(frozen=True)
class Budget:
    """The evaluations and the population that one run gets."""

    max_evaluations: int
    population: int


@dataclass(frozen=True)
class Published:
    """The final objective value over the paper's 25 runs."""

    mean: float | None  # None where some runs ended infeasible.
    std: float | None
    digits: int  # The significant digits to which the mean is printed.


def budget(suite: str, dim: int | None) -> Budget:
    """Look up Table I. The paper does not run CEC2017 at 10D or 30D; there it is as for CEC2010."""
    if suite == "cec2006" or dim is None:
        return Budget(500_000, 100)
    return Budget(20_000 * dim, 60 if dim == 10 else 100)


def functions(suite: str) -> list[str]:
    """The functions that the paper reports: it leaves out those on which nothing feasible was found."""
    return sorted({function for listed, _, function, _ in _table() if listed == suite})


def figures(suite: str, dim: int | None, function: str, algorithm: str) -> Published | None:
    """The paper's result for "corco" or one of the `RIVALS`, or None where it prints none."""
    return _table().get((suite, dim, function, algorithm))


def rivals(suite: str, dim: int | None) -> list[str]:
    """List those of the `RIVALS` that have figures on this suite."""
    return [rival for rival in RIVALS if figures(suite, dim, functions(suite)[0], rival)]


@cache
def _table() -> dict[tuple[str, int | None, str, str], Published]:
    _, *rows = csv.reader(Path(__file__).with_suffix(".csv").read_text(encoding="utf-8").splitlines())
    return {
        (suite, int(dim) if dim else None, function, algorithm): Published(
            mean=float(mean) if mean else None,
            std=float(std) if std else None,
            digits=len(Decimal(mean or 0).as_tuple().digits),
        )
        for suite, dim, function, algorithm, mean, std in rows
    }
