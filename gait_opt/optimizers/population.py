"""Points with their objective values and violations, and the feasibility rule that orders them."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from gait_opt.arrays import Booleans, Floats, Integers


class Solution(NamedTuple):
    """One point (D,), its objective value, and its total violation, which is 0 if it is feasible."""

    x: Floats
    objective: float
    violation: float


@dataclass(frozen=True, slots=True)
class Population:
    """Points `x` (n, D) with the paper's f and G, each (n,). An undefined point has infinite f and G."""

    x: Floats
    objective: Floats
    violation: Floats

    @classmethod
    def undefined(cls, x: Floats) -> Self:
        """Points that lose to any that has been evaluated."""
        return cls(x, np.full(len(x), np.inf), np.full(len(x), np.inf))

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, index: int) -> Solution:
        return Solution(self.x[index].copy(), self.objective.item(index), self.violation.item(index))

    def __setitem__(self, index: int, member: Solution) -> None:
        self.x[index], self.objective[index], self.violation[index] = member

    def copy(self) -> "Population":
        return Population(self.x.copy(), self.objective.copy(), self.violation.copy())

    def adopt(self, other: "Population", where: Booleans) -> None:
        """Replace the members at `where` (n,) by those of `other` at the same places."""
        places = where.nonzero()[0]
        if len(places):
            self.x[places] = other.x.take(places, axis=0)
            self.objective[places] = other.objective[places]
            self.violation[places] = other.violation[places]

    def beats(self, other: "Population") -> Booleans:
        """Deb's feasibility rule, member by member: less violation wins, and then the smaller objective."""
        tied: Booleans = self.violation == other.violation
        return (self.violation < other.violation) | (tied & (self.objective < other.objective))

    def best_index(self) -> int:
        """The first member that none beats."""
        least = self.violation == self.violation[self.violation.argmin()]
        return int(np.where(least, self.objective, np.inf).argmin())

    def ranking(self) -> Integers:
        """The members' indices (n,) in the order of the feasibility rule, the best first."""
        return np.lexsort((self.objective, self.violation))

    def to_data(self) -> list[list[float | None]]:
        """Rows of x, f and G. JSON has no infinity, so that is None."""
        rows = np.column_stack([self.x, self.objective, self.violation]).tolist()
        return [[None if value == np.inf else value for value in row] for row in rows]

    def load(self, data: list[list[float | None]]) -> None:
        """Become what `to_data` gave for a population of this shape."""
        rows = np.array(data, dtype=float)
        if rows.shape != (len(self), self.x.shape[1] + 2) or not np.isfinite(rows[:, :-2]).all():
            raise ValueError(f"it does not hold {len(self)} points of {self.x.shape[1]} variables")
        rows[np.isnan(rows)] = np.inf
        self.x[:], self.objective[:], self.violation[:] = rows[:, :-2], rows[:, -2], rows[:, -1]


def is_better(one: Solution, other: Solution) -> bool:
    """The feasibility rule for two points."""
    return (one.violation, one.objective) < (other.violation, other.objective)
