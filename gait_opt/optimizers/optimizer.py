"""What every optimizer shares: populations, ask and tell, the budget, the best point and the state."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from numbers import Integral
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from pydantic_core import to_jsonable_python

from gait_opt.arrays import Booleans, Floats, Integers
from gait_opt.errors import GaitOptError, InputError
from gait_opt.optimizers.migrations import FORMAT, migrated
from gait_opt.optimizers.problem import EQUALITY_TOLERANCE, BoundsLike, as_floats, one_sided, read_bounds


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
        """Make points that lose to any that has been evaluated."""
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

    @property
    def feasible_share(self) -> float:
        """The share of the members that are feasible, which is the paper's feasRate."""
        return (len(self) - int(np.count_nonzero(self.violation))) / len(self)

    def best_index(self) -> int:
        """Find the first member that none beats."""
        least = self.violation == self.violation[self.violation.argmin()]
        return int(np.where(least, self.objective, np.inf).argmin())

    def ranking(self) -> Integers:
        """The members' indices (n,) in the order of the feasibility rule, the best first."""
        return np.lexsort((self.objective, self.violation))

    def rows(self) -> Floats:
        """Give x, f and G side by side, (n, D + 2), as a state holds them."""
        return np.column_stack([self.x, self.objective, self.violation])

    def load(self, data: list[list[float | None]]) -> None:
        """Become the `rows` that a state holds of a population of this shape."""
        rows = np.array(data, dtype=float)
        if rows.shape != (len(self), self.x.shape[1] + 2) or not np.isfinite(rows[:, :-2]).all():
            raise ValueError(f"it does not hold {len(self)} points of {self.x.shape[1]} variables")
        rows[np.isnan(rows)] = np.inf
        self.x[:], self.objective[:], self.violation[:] = rows[:, :-2], rows[:, -2], rows[:, -1]


def is_better(one: Solution, other: Solution) -> bool:
    """Whether `one` beats `other` by the feasibility rule."""
    return (one.violation, one.objective) < (other.violation, other.objective)


SMALLEST_POPULATION = 4  # A member and its three partners.

Seed: TypeAlias = int | np.random.Generator | np.random.BitGenerator | np.random.SeedSequence | None


class Constraints(NamedTuple):
    """The constraints at the n points that were evaluated."""

    values: Floats
    """They are (n, m), and hold at or below 0. The last columns are equalities, as |h| less the tolerance."""
    equalities: Floats
    """These are the signed values h of the equalities, (n, equalities)."""
    tolerance: float

    def smooth(self) -> Floats:
        """Give `values` with two columns for an equality, since |h| has a kink."""
        h, tolerance = self.equalities, self.tolerance
        if not h.size:
            return self.values
        return np.hstack([self.values[:, : -h.shape[1]], h - tolerance, -h - tolerance])


class Optimizer(ABC):
    """Minimises by turns: `ask` for points, evaluate them anywhere, `tell` the values, until `done`.

    `create_optimizer` makes one, and describes these arguments.
    """

    name: str
    """The algorithm's name, as `create_optimizer` takes it."""

    def __init__(
        self,
        bounds: BoundsLike,
        *,
        population: int,
        max_evaluations: int,
        seed: Seed = None,
        initial: ArrayLike | None = None,
    ) -> None:
        self.lower, self.upper = read_bounds(bounds)
        self.population = whole_number("population", population, SMALLEST_POPULATION)
        self.max_evaluations = whole_number("max_evaluations", max_evaluations, self.population)
        self.evaluations = 0
        self.rng = _generator(seed)
        self._initial = self._read_initial(initial)
        self._best = Population.undefined(((self.lower + self.upper) / 2)[None])
        self._asked: Floats | None = None

    @property
    def done(self) -> bool:
        """Whether the budget is spent."""
        return self.evaluations >= self.max_evaluations

    @property
    def best(self) -> Solution:
        """The best point told, as `(x, objective, violation)`. Before any, its values are infinite.

        Where "corco" finds noise, it ends as the winner of repeated evaluations, with their mean.
        """
        return self._best[0]

    @property
    def author(self) -> str:
        """The name of the algorithm that made the points of the latest `ask`. `tell` and `restore` keep it.

        It is the optimizer's own name, except in the hybrid "corco". There it is "corco" for the points
        that CORCO bred, "sqp" for those of a local search, "cma-es" for those of the rough search,
        "roughness-test" for the row of points that decides whether there is to be a rough search, and
        "remeasurement" for points that are evaluated repeatedly, because of noise.
        """
        return self.name

    @property
    def mean(self) -> Floats | None:
        """The middle (D,) of the distribution from which "cma-es" draws its points. The others have none."""
        return None

    def feasible_members(self, most: float) -> Floats:
        """Internal. The population's feasible points (n, D) whose objective is at most `most`."""
        members = self._breeders()
        return members.x.compress((members.violation == 0) & (members.objective <= most), axis=0)

    def ask(self) -> Floats:
        """The next points to evaluate, (n, D), within the bounds.

        n can be below the population: at the budget's end, for FROFI's mutation, and in the hybrid.
        """
        if self._asked is not None:
            raise GaitOptError("ask() was called twice: tell() the values of the last points first")
        if self.done:
            raise GaitOptError(f"the budget of {self.max_evaluations} evaluations is spent: check `done`")
        self._asked = self._propose()
        return self._asked[: self.max_evaluations - self.evaluations].copy()

    def tell(
        self,
        objective: ArrayLike,
        constraints: ArrayLike | None = None,
        equalities: ArrayLike | None = None,
        tolerance: float = EQUALITY_TOLERANCE,
    ) -> None:
        """Give the values at the points last asked for. A point with a NaN or infinite value ranks last.

        The local searches of "corco" do best with a column for each constraint, and signed equalities.

        Args:
            objective: Shape (n,). Smaller is better.
            constraints: Shape (n, m), each satisfied at or below 0; or (n,), a total violation.
            equalities: Shape (n, k) or (n,), each satisfied within `tolerance` of 0.
            tolerance: How far from 0 an equality may be.
        """
        told, g = self._read_told(objective, constraints, equalities, tolerance)
        self._asked = None
        self.evaluations += len(g.values)
        best, index = self._best, told.best_index()
        if (told.violation[index], told.objective[index]) < (best.violation[0], best.objective[0]):
            best[0] = told[index]
        self._update(told, g)

    def contenders(self, objective: ArrayLike, constraints: ArrayLike | None = None) -> Booleans:
        """Which of the points asked for could still be kept, if `objective` holds only lower bounds.

        Call it before `tell`, to spare the rest of a costly evaluation where it returns False. Shape (n,).
        `constraints` includes any equalities, as |h| less the tolerance.
        """
        told, g = self._read_told(objective, constraints)
        return (self._could_keep(told) | told.beats(self._best) | np.isinf(told.objective))[: len(g.values)]

    def diagnostics(self) -> dict[str, float]:
        """CORCO gives `learning` (1 or 0), `ci`, `dv`, `weight_low` and `weight_high`. Others give nothing.

        The weights are the objective's in the next generation. `ci` and `dv` are NaN while it learns.
        """
        return {}

    def state(self) -> dict[str, Any]:
        """Everything that changes during a search, the random generator too, as data that JSON can hold."""
        if self._asked is not None:
            raise GaitOptError("state() was called between ask() and tell()")
        shared = {"format": FORMAT, "algorithm": self.name, "evaluations": self.evaluations}
        state = shared | {"rng": self.rng.bit_generator.state, "best": self._best.rows()} | self._save()
        # JSON has no NaN or infinity, so those become None.
        return dict(to_jsonable_python(state, inf_nan_mode="null", fallback=lambda array: array.tolist()))

    def restore(self, state: dict[str, Any]) -> None:
        """Go on exactly from `state`. A larger `max_evaluations` than before extends the search.

        Given so large a one that a new search would still be learning, "corco-released" and "corco-printed"
        start again, and keep only their best point.
        """
        try:
            state = migrated(state, self.population)
            if (state["format"], state["algorithm"]) != (FORMAT, self.name):
                raise ValueError(f"it is format {state['format']} of {state['algorithm']}")
            self.evaluations = whole_number("evaluations", state["evaluations"], 0)
            self.rng.bit_generator.state = state["rng"]
            self._best.load(state["best"])
            if ((self._best.x < self.lower) | (self._best.x > self.upper)).any():
                raise ValueError("its best point is outside these bounds")
            self._load(state)
        except (KeyError, TypeError, ValueError, OverflowError, IndexError, EOFError) as error:
            cause = f"it lacks {error}" if isinstance(error, KeyError) else error
            raise InputError(f"cannot restore {self.name} from this state: {cause}") from error
        self._asked = None

    @abstractmethod
    def _propose(self) -> Floats:
        """Make the next points, (n, D), whatever is left of the budget."""

    @abstractmethod
    def _update(self, told: Population, constraints: Constraints) -> None:
        """Learn from all n proposed points. Those that the budget cut off are undefined in `told`.

        `constraints` is for an algorithm that needs more than the total violation.
        """

    @abstractmethod
    def _save(self) -> dict[str, Any]:
        """Give the algorithm's own part of `state`. It may hold arrays and dataclasses."""

    @abstractmethod
    def _load(self, state: dict[str, Any]) -> None:
        """Go on from what `_save` gave, in which arrays are now lists and dataclasses are dicts."""

    def _breeders(self) -> Population:
        """Give the population from which new points are bred, or else the best point alone."""
        return self._best

    def _could_keep(self, told: Population) -> Booleans:
        """Give False where `_update` would discard a point with these values, or with a larger objective."""
        return np.ones(len(told), dtype=bool)

    def _read_told(
        self,
        objective: ArrayLike,
        constraints: ArrayLike | None,
        equalities: ArrayLike | None = None,
        tolerance: float = EQUALITY_TOLERANCE,
    ) -> tuple[Population, Constraints]:
        if self._asked is None:
            raise GaitOptError("values were given with no points outstanding: ask() first")
        count = min(len(self._asked), self.max_evaluations - self.evaluations)
        f = as_floats(objective, "objective").copy()
        if f.shape != (count,):
            raise InputError(f"objective must have shape ({count},), one value a point, not {f.shape}")
        g, h = _columns("constraints", constraints, count), _columns("equalities", equalities, count)
        g = one_sided(g, h, tolerance)
        return _assessed(self._asked, f, g), Constraints(g, h, tolerance)

    def random_points(self, count: int) -> Floats:
        """Internal. Draw uniform points (count, D). In the first generation the initial points come first."""
        points = self.rng.uniform(self.lower, self.upper, (count, len(self.lower)))
        if self.evaluations == 0:
            points[: len(self._initial)] = self._initial
        return points

    def _read_initial(self, initial: ArrayLike | None) -> Floats:
        dim = len(self.lower)
        points = np.empty((0, dim)) if initial is None else np.atleast_2d(as_floats(initial, "initial"))
        if points.shape[1:] != (dim,) or len(points) > self.population:
            raise InputError(
                f"initial must have shape (at most {self.population}, {dim}), not {points.shape}"
            )
        for row, column in np.argwhere(~((points >= self.lower) & (points <= self.upper))):
            raise InputError(
                f"initial point {row} has x[{column}] = {points[row, column]:g}, "
                f"outside its bounds ({self.lower[column]:g}, {self.upper[column]:g})"
            )
        return points.copy()


def with_arrays(fields: dict[str, Any]) -> dict[str, Any]:
    """Turn the lists among a stored dataclass's `fields` back into arrays, with NaN for None."""
    return {name: np.array(one, dtype=float) if type(one) is list else one for name, one in fields.items()}


def whole_number(name: str, value: object, least: int, most: float = np.inf) -> int:
    """Read `value` as an int from `least` to `most`. A budget may be written 2e5."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not (isinstance(value, Integral) and least <= int(value) <= most):
        ends = f"from {least} to {most:,}" if most < np.inf else f"of at least {least}"
        raise InputError(f"{name} must be a whole number {ends}, not {value!r:.60}")
    return int(value)


def _generator(seed: Seed) -> np.random.Generator:
    if isinstance(seed, np.random.Generator | np.random.BitGenerator):
        # One draw seeds a generator of our own. So the state is of one kind, and the caller's draws stay out.
        seed = int(np.random.default_rng(seed).integers(2**63))
    elif not (seed is None or isinstance(seed, np.random.SeedSequence)):
        seed = whole_number("seed, if not a Generator or SeedSequence,", seed, 0)
    return np.random.default_rng(seed)


def _columns(name: str, values: ArrayLike | None, count: int) -> Floats:
    g = np.empty((count, 0)) if values is None else as_floats(values, name, signed=True)
    if g.ndim not in (1, 2) or len(g) != count:
        raise InputError(f"{name} must have shape ({count}, m) or ({count},), not {g.shape}")
    return g if g.ndim == 2 else g[:, None]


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
