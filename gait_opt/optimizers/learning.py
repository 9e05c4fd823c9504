"""What CORCO learns in its first stage: the correlation index CI and the diversity variation DV."""

import math
from dataclasses import dataclass, field

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.optimizers.population import Population


def diversity(x: Floats, lower: Floats, upper: Floats) -> float:
    """Equations 3 and 4: the spread of the points `x` (n, D), as a share of the bounds."""
    free = upper > lower
    return float(np.mean(x.std(axis=0, ddof=1)[free] / (upper - lower)[free])) if free.any() else 0.0


@dataclass
class Learning:
    """The tally of the learning stage, which lasts `length` generations (the paper's LearnGen)."""

    length: int
    first_diversity: float = 0.0
    last_diversity: float = 0.0
    began_feasible: bool = False
    generations: int = 0
    counter_1: int = 0
    counter_2: int = 0
    moments: list[list[float]] = field(default_factory=lambda: np.zeros((3, 3)).tolist())
    """Sums of the products of 1, f and G, each measured from `origin`. Only for Pearson's coefficient."""
    origin: list[float] = field(default_factory=list)

    @property
    def over(self) -> bool:
        return self.generations >= self.length

    @property
    def ci(self) -> float:
        """Equation 6."""
        return min(self.counter_1, self.counter_2) / self.length

    @property
    def dv(self) -> float:
        """Equation 5."""
        return self.first_diversity - self.last_diversity

    @property
    def pearson(self) -> float:
        """Pearson's coefficient of f and G over the sampled points; 0 if negative or undefined."""
        (count, f, g), (_, ff, fg), (_, _, gg) = self.moments
        spread = (count * ff - f * f) * (count * gg - g * g)
        return min(max((count * fg - f * g) / math.sqrt(spread), 0.0), 1.0) if 0 < spread < math.inf else 0.0

    def count(self, members: Population, archive: Population, *, ties_count: bool) -> None:
        """Check conditions 1 and 2 of section II-C after a generation."""
        least, most = members.violation.min(), archive.violation.max()
        self.counter_1 += bool(archive.objective.min() < members.objective.max())
        self.counter_2 += bool(least <= most if ties_count else least < most)
        self.generations += 1

    def sample(self, points: Population) -> None:
        """Add `points` to those that `pearson` is taken over."""
        values = np.array([points.objective, points.violation])[:, points.violation < np.inf]
        if values.size:
            # Sums about a point of the data keep their precision when f has a large constant part.
            self.origin = self.origin or values[:, 0].tolist()
            terms = np.vstack([np.ones(values.shape[1]), values - np.array(self.origin)[:, None]])
            self.moments = (self.moments + terms @ terms.T).tolist()
