"""Chooses the result of a noisy search by measuring a few finalists many times.

The best of a thousand noisy draws is three standard deviations too good, and is likely to break a constraint
that it seems to meet. So a result is judged by the mean of new draws, and has to be feasible beyond doubt.
"""

import math
from typing import Any

import numpy as np

from gait_opt.arrays import Floats, Integers
from gait_opt.optimizers.optimizer import Constraints, Optimizer, Population, Solution, is_better

REMEASUREMENT = "remeasurement"
"""The author of these points."""

_GAUGING = 8  # Draws at one point, which give the size of the noise.
_DEPTH = 9  # Standard deviations inside the constraints. No draw is so lucky, even if they were gauged low.
_FINAL_SHARE, _SHORTEST_FINAL, _LONGEST_FINAL = 0.15, 20, 400  # Of the budget, and in evaluations.
_TOWARDS_SAFETY = np.array([1, 1 / 2, 1 / 4, 1 / 8, 0])[:, None]
_DOUBT = 2.5  # Standard errors.


class Remeasurement:
    """Gauges the noise, keeps a safe point while the others search, and ends the budget with a final.

    A point's values are a row (1 + m,) of f and the constraints, which hold at or below 0.
    """

    def __init__(self, run: Optimizer) -> None:
        self._run = run
        self.reset(noisy=False)

    def reset(self, noisy: bool) -> None:
        """Forget all. If the function may be `noisy`, the next points gauge that."""
        self.noisy = noisy
        self._deviations = np.empty(0)  # Of each of a point's values, once they are gauged.
        self._safe = Population.undefined(self._run.best.x[None])  # The best by tightened constraints.
        self._finalists = np.empty(0)  # Points (k, D).
        self._draws: Floats = np.empty(0)  # Rows of a finalist's index and its values.

    @property
    def is_due(self) -> bool:
        """Whether the next points are its own."""
        return self.noisy and (
            not self._deviations.size or self._left <= self._final_length + self._run.population // 2
        )

    def ask(self, centre: Floats) -> Floats:
        """Give up to a generation (n, D). `centre` (D,) is the search's middle, which luck moves least."""
        run = self._run
        if not self._deviations.size:
            return np.tile(run.best.x, (min(_GAUGING, run.population), 1))
        if not self._finalists.size:
            # The centre may be outside a constraint, so there are steps of retreat, the safest first.
            retreat = centre + _TOWARDS_SAFETY * (self._safe.x - centre)
            finalists = np.vstack([retreat, (centre + run.best.x) / 2, run.best.x])
            self._finalists = finalists.clip(run.lower, run.upper)
            self._draws = np.empty((0, 1 + len(self._deviations)))
        # The field narrows, until the leader has the final's second half to itself.
        leaders = max(math.ceil(len(self._finalists) * (2 * self._left / self._final_length - 1)), 1)
        field = self._standings(more=self._left).ranking()[:leaders]
        field = field[np.argsort(self._counts[field], kind="stable")]
        self._asked = np.resize(field, max(len(field), self._final_length // 20))[: run.population]
        return self._finalists[self._asked]

    def tell(self, told: Population, constraints: Constraints) -> Solution | None:
        """Take the values of those points. In the final, give its leader, with the mean of its f."""
        places, values = _defined(told, constraints)
        if not self._deviations.size:
            self.reset(noisy=len(values) > 1 and differ(values))
            if self.noisy:
                self._deviations = values.std(axis=0, ddof=1)
                self._keep_safest(told.x[places], values)
        elif values.shape[1] != len(self._deviations):
            self.reset(noisy=True)
        elif len(values):
            self._draws = np.vstack([self._draws, np.column_stack([self._asked[places], values])])
            if freedom := len(self._draws) - np.count_nonzero(self._counts):
                scatter = self._draws[:, 1:] - self._means[self._draws[:, 0].astype(int)]
                self._deviations = np.sqrt((scatter**2).sum(axis=0) / freedom)
            standings = self._standings(more=0)
            leader = standings.best_index()
            return standings[leader]._replace(objective=self._means.item(leader, 0))
        return None

    def watch(self, told: Population, constraints: Constraints) -> None:
        """Look for a better safe point among those of another strategy."""
        places, values = _defined(told, constraints)
        self._finalists = self._draws = np.empty(0)  # If there was a final, the budget has grown since.
        if len(values) and values.shape[1] == len(self._deviations):
            self._keep_safest(told.x[places], values)

    def _keep_safest(self, x: Floats, values: Floats) -> None:
        points = _judged(x, values + _DEPTH * self._deviations)
        if is_better(best := points[points.best_index()], self._safe[0]):
            self._safe[0] = best

    def _standings(self, more: int) -> Population:
        """The finalists at their worst, within the doubt that would remain after `more` draws of each."""
        counts = self._counts[:, None]
        doubt = _DOUBT * self._deviations / np.sqrt(np.maximum(counts + more, 1))
        return _judged(self._finalists, np.where(counts, self._means + doubt, np.inf))

    @property
    def _counts(self) -> Integers:
        return np.bincount(self._draws[:, 0].astype(int), minlength=len(self._finalists))

    @property
    def _means(self) -> Floats:
        sums = np.zeros((len(self._finalists), len(self._deviations)))
        np.add.at(sums, self._draws[:, 0].astype(int), self._draws[:, 1:])
        return sums / np.maximum(self._counts, 1)[:, None]

    @property
    def _left(self) -> int:
        return self._run.max_evaluations - self._run.evaluations

    @property
    def _final_length(self) -> int:
        return min(max(int(_FINAL_SHARE * self._run.max_evaluations), _SHORTEST_FINAL), _LONGEST_FINAL)

    def save(self) -> dict[str, Any]:
        known = [self._deviations, self._finalists, self._draws]
        return {"noise": {"known": known, "safe": self._safe.rows()}} if self.noisy else {}

    def load(self, data: dict[str, Any]) -> None:
        self.reset(noisy="noise" in data)
        if self.noisy:
            known = (np.array(one, dtype=float) for one in data["noise"]["known"])
            self._deviations, self._finalists, draws = known
            self._draws = draws.reshape(-1, 1 + len(self._deviations))
            self._safe.load(data["noise"]["safe"])


def differ(values: Floats) -> bool:
    """Whether these evaluations (n, 1 + m) of one point differ by more than rounding."""
    return not np.allclose(values, values[0], rtol=1e-9, atol=1e-12)


def _defined(told: Population, constraints: Constraints) -> tuple[Integers, Floats]:
    """The places (n,) and values (n, 1 + m) of the points that were evaluated and gave numbers."""
    places = np.flatnonzero(told.objective < np.inf)
    return places, np.column_stack([told.objective[places], constraints.smooth()[places]])


def _judged(x: Floats, values: Floats) -> Population:
    return Population(x, values[:, 0], np.maximum(values[:, 1:], 0).sum(axis=1))
