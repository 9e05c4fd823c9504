"""What every optimizer shares: ask and tell, the budget, the best point so far, and saving its state."""

from abc import ABC, abstractmethod
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gait_opt.arrays import Booleans, Floats
from gait_opt.errors import GaitOptError, InputError
from gait_opt.optimizers.bounds import BoundsLike, read_bounds
from gait_opt.optimizers.population import Population, Solution, is_better

SMALLEST_POPULATION = 4  # A member and its three partners.


class Optimizer(ABC):
    """Minimises by turns: `ask` for points, evaluate them anywhere, `tell` the values, until `done`.

    Args:
        bounds: SciPy's `Bounds`, or D pairs (lower, upper).
        population: Points in a generation.
        max_evaluations: Points in all. No more are ever asked for.
        seed: The same seed and the same told values give the same points.
        initial: Points (k, D) that replace the first k random members.
    """

    def __init__(
        self,
        bounds: BoundsLike,
        *,
        population: int,
        max_evaluations: int,
        seed: int | None = None,
        initial: ArrayLike | None = None,
    ) -> None:
        self.lower, self.upper = read_bounds(bounds)
        self.population = whole_number("population", population, SMALLEST_POPULATION)
        self.max_evaluations = whole_number("max_evaluations", max_evaluations, self.population)
        self.evaluations = 0
        self._rng = np.random.default_rng(None if seed is None else whole_number("seed", seed, 0))
        self._initial = self._read_initial(initial)
        self._best = Population.undefined(((self.lower + self.upper) / 2)[None])
        self._asked: Floats | None = None

    @property
    def done(self) -> bool:
        """Whether the budget is spent."""
        return self.evaluations >= self.max_evaluations

    @property
    def best(self) -> Solution:
        """The best point told, by the feasibility rule. Its values are infinite while there is none."""
        return self._best[0]

    def ask(self) -> Floats:
        """The next points to evaluate, (n, D), within the bounds. At times n is below the population."""
        if self._asked is not None:
            raise GaitOptError("ask() was called twice: tell() the values of the last points first")
        if self.done:
            raise GaitOptError(f"the budget of {self.max_evaluations} evaluations is spent: check `done`")
        self._asked = self._propose()
        return self._asked[: self.max_evaluations - self.evaluations].copy()

    def tell(self, objective: ArrayLike, constraints: ArrayLike | None = None) -> None:
        """Give the values at the points last asked for. A point with a NaN or infinite value ranks last.

        Args:
            objective: Shape (n,). Smaller is better.
            constraints: Shape (n, m), each satisfied at or below 0; or (n,), a total violation.
        """
        told, g = self._read_told(objective, constraints)
        self._asked = None
        self.evaluations += len(g)
        if is_better(candidate := told[told.best_index()], self._best[0]):
            self._best[0] = candidate
        self._update(told, g)

    def contenders(self, objective: ArrayLike, constraints: ArrayLike | None = None) -> Booleans:
        """Which of the points asked for could still be kept, if `objective` holds only lower bounds.

        Call it before `tell`, to spare the rest of a costly evaluation where it returns False. Shape (n,).
        """
        told, g = self._read_told(objective, constraints)
        return (self._could_keep(told) | told.beats(self._best) | np.isinf(told.objective))[: len(g)]

    def diagnostics(self) -> dict[str, float]:
        """Figures that show what the algorithm is doing. NaN where not yet known."""
        return {}

    def state(self) -> dict[str, Any]:
        """Everything that changes during a search, the random generator too, as data that JSON can hold."""
        if self._asked is not None:
            raise GaitOptError("state() was called between ask() and tell()")
        return {
            "format": 1,
            "algorithm": type(self).__name__,
            "evaluations": self.evaluations,
            "rng": self._rng.bit_generator.state,
            "best": self._best.to_data(),
            **self._save(),
        }

    def restore(self, state: dict[str, Any]) -> None:
        """Go on exactly from `state`. A larger `max_evaluations` than before extends the search."""
        try:
            if (state["format"], state["algorithm"]) != (1, type(self).__name__):
                raise ValueError(f"it is format {state['format']} of {state['algorithm']}")
            self.evaluations = whole_number("evaluations", state["evaluations"], 0)
            self._rng.bit_generator.state = state["rng"]
            self._best.load(state["best"])
            if ((self._best.x < self.lower) | (self._best.x > self.upper)).any():
                raise ValueError("its best point is outside these bounds")
            self._load(state)
        except (KeyError, TypeError, ValueError, OverflowError) as error:
            cause = f"it lacks {error}" if isinstance(error, KeyError) else error
            raise InputError(f"cannot restore {type(self).__name__} from this state: {cause}") from error
        self._asked = None

    @abstractmethod
    def _propose(self) -> Floats:
        """The next points, (n, D), whatever is left of the budget."""

    @abstractmethod
    def _update(self, told: Population, constraints: Floats) -> None:
        """Learn from all n proposed points. Those that the budget cut off are undefined in `told`.

        `constraints` holds the values as told, (evaluated points, m), for an algorithm that needs each one.
        """

    @abstractmethod
    def _save(self) -> dict[str, Any]:
        """The algorithm's own part of `state`."""

    @abstractmethod
    def _load(self, state: dict[str, Any]) -> None:
        """The reverse of `_save`."""

    def _could_keep(self, told: Population) -> Booleans:
        """False where `_update` would discard a point with these values, or with a larger objective."""
        return np.ones(len(told), dtype=bool)

    def _read_told(self, objective: ArrayLike, constraints: ArrayLike | None) -> tuple[Population, Floats]:
        if self._asked is None:
            raise GaitOptError("values were given with no points outstanding: ask() first")
        count = min(len(self._asked), self.max_evaluations - self.evaluations)
        f, g = _read_values(objective, constraints, count)
        return _assessed(self._asked, f, g), g

    def _random_points(self, count: int) -> Floats:
        """Uniform points, (count, D). In the first generation the initial points come first."""
        points = self._rng.uniform(self.lower, self.upper, (count, len(self.lower)))
        if self.evaluations == 0:
            points[: len(self._initial)] = self._initial
        return points

    def _read_initial(self, initial: ArrayLike | None) -> Floats:
        dim = len(self.lower)
        points = np.empty((0, dim)) if initial is None else np.atleast_2d(_numbers("initial", initial))
        if points.shape[1:] != (dim,) or len(points) > self.population:
            raise InputError(
                f"initial must have shape (at most {self.population}, {dim}), not {points.shape}"
            )
        for row, column in np.argwhere(~((points >= self.lower) & (points <= self.upper))):
            raise InputError(
                f"initial point {row} has x[{column}] = {points[row, column]:g}, "
                f"outside its bounds ({self.lower[column]:g}, {self.upper[column]:g})"
            )
        return points


def whole_number(name: str, value: object, least: int) -> int:
    """`value` as an int of at least `least`. A budget may be written 2e5."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def _numbers(name: str, values: ArrayLike) -> Floats:
    try:
        return np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be numbers, in rows of one length, not {values!r:.60}") from None


def _read_values(objective: ArrayLike, constraints: ArrayLike | None, count: int) -> tuple[Floats, Floats]:
    f = _numbers("objective", objective)
    g = np.empty((count, 0)) if constraints is None else _numbers("constraints", constraints)
    if f.shape != (count,):
        raise InputError(f"objective must have shape ({count},), one value a point, not {f.shape}")
    if g.ndim not in (1, 2) or len(g) != count:
        raise InputError(f"constraints must have shape ({count}, m) or ({count},), not {g.shape}")
    return f, g if g.ndim == 2 else g[:, None]


def _assessed(x: Floats, f: Floats, g: Floats) -> Population:
    """The points `x` with their violations (equation 2). Any beyond the told values are undefined."""
    violation = np.einsum("ij->i", np.maximum(g, 0.0))  # Twice as fast as sum() over short rows.
    if (
        len(x) == len(f)
        and np.count_nonzero(np.isfinite(f)) + np.count_nonzero(np.isfinite(g)) == f.size + g.size
    ):
        return Population(x, f, violation)
    told = Population.undefined(x)
    defined = np.flatnonzero(np.isfinite(f) & np.isfinite(g).all(axis=1))
    told.objective[defined], told.violation[defined] = f[defined], violation[defined]
    return told
