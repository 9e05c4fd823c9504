"""CMA-ES within bounds, with an augmented Lagrangian or a fixed penalty for constraints.

The equations are those of Hansen's tutorial, arXiv:1604.00772.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from gait_opt.arrays import Booleans, Floats
from gait_opt.errors import InputError
from gait_opt.optimizers.optimizer import Constraints, Optimizer, Population
from gait_opt.optimizers.problem import BoundsLike

_MOST_ELONGATED = 1e14  # The covariance's condition number, beyond which rounding decides its shape.


@cache
def _rates(dim: int, size: int) -> tuple[Floats, float, float, float, float, float, float]:
    """Give the weights (size,) and the learning rates of the tutorial's Table 1."""
    raw = np.log((size + 1) / 2) - np.log(np.arange(1, size + 1))  # Equation 49.
    positive, negative = np.maximum(raw, 0), np.minimum(raw, 0)
    mu_eff, mu_minus = (part.sum() ** 2 / (part @ part) for part in (positive, negative))
    c_sigma = (mu_eff + 2) / (dim + mu_eff + 5)  # Equation 55.
    d_sigma = 1 + 2 * max(0, np.sqrt((mu_eff - 1) / (dim + 1)) - 1) + c_sigma
    c_c = (4 + mu_eff / dim) / (dim + 4 + 2 * mu_eff / dim)  # Equation 56.
    c_1 = 2 / ((dim + 1.3) ** 2 + mu_eff)  # Equation 57.
    c_mu = min(1 - c_1, 2 * (0.25 + mu_eff - 2 + 1 / mu_eff) / ((dim + 2) ** 2 + mu_eff))  # Equation 58.
    # Equations 50 to 53.
    against = min(1 + c_1 / c_mu, 1 + 2 * mu_minus / (mu_eff + 2), (1 - c_1 - c_mu) / (dim * c_mu))
    weights = positive / positive.sum() - against * negative / negative.sum()
    return weights, mu_eff, c_sigma, d_sigma, c_c, c_1, c_mu


@dataclass(frozen=True)
class Gaussian:
    """N(`mean`, `sigma`^2 `covariance`) in D dimensions, with the two evolution paths, each (D,)."""

    mean: Floats
    sigma: float
    covariance: Floats
    sigma_path: Floats
    covariance_path: Floats
    generation: int

    @classmethod
    def around(cls, mean: Floats, sigma: float) -> Self:
        """Make a distribution with the same standard deviation in every direction."""
        return cls(mean, sigma, np.eye(len(mean)), np.zeros(len(mean)), np.zeros(len(mean)), 0)

    def shaped_like(self, points: Floats, round_share: float) -> "Gaussian":
        """Put all of its variance but `round_share` into the directions in which `points` (n, D) differ."""
        offsets = points - points.mean(axis=0)
        scatter, dim = offsets.T @ offsets, len(self.mean)
        if not scatter.any():
            return self
        shape = dim * scatter / scatter.trace()
        return replace(self, covariance=(1 - round_share) * shape + round_share * np.eye(dim))

    @property
    def widest(self) -> float:
        """The largest standard deviation of a coordinate."""
        return self.sigma * float(np.sqrt(self.covariance.diagonal().max()))

    def sample(self, rng: np.random.Generator, count: int) -> Floats:
        """Draw points (count, D), by equations 38 to 40."""
        axes, lengths = self._shape
        points: Floats = self.mean + self.sigma * (rng.standard_normal((count, len(axes))) * lengths) @ axes.T
        return points

    def updated(self, ranked: Floats) -> "Gaussian":
        """The next distribution, from a generation's points (n, D), the best first."""
        dim, (axes, lengths), generation = len(self.mean), self._shape, self.generation + 1
        weights, mu_eff, c_sigma, d_sigma, c_c, c_1, c_mu = _rates(dim, len(ranked))
        y = (ranked - self.mean) / self.sigma
        z = (y @ axes / lengths) @ axes.T
        parents = np.maximum(weights, 0)
        mean = self.mean + self.sigma * (parents @ y)  # Equations 41 and 42.

        # Equations 43 and 44.
        sigma_path = (1 - c_sigma) * self.sigma_path + np.sqrt(c_sigma * (2 - c_sigma) * mu_eff) * parents @ z
        length = np.linalg.norm(sigma_path) / (np.sqrt(dim) * (1 - 1 / (4 * dim) + 1 / (21 * dim**2)))
        sigma = self.sigma * float(np.exp(min(c_sigma / d_sigma * (length - 1), 1)))

        # Equations 45 to 47.
        steady = float(length / np.sqrt(1 - (1 - c_sigma) ** (2 * generation)) < 1.4 + 2 / (dim + 1))
        path = (1 - c_c) * self.covariance_path + steady * np.sqrt(c_c * (2 - c_c) * mu_eff) * parents @ y
        scaled = np.where(weights < 0, weights * dim / np.maximum((z * z).sum(axis=1), 1e-12), weights)
        kept = 1 + c_1 * (1 - steady) * c_c * (2 - c_c) - c_1 - c_mu * weights.sum()
        covariance = kept * self.covariance + c_1 * np.outer(path, path) + c_mu * (y.T * scaled) @ y

        # Only sigma^2 C matters. With C's scale moved into sigma, neither can drift out of range.
        scale = float(np.sqrt(max(covariance.diagonal().max(), 1e-12)))
        covariance = (covariance + covariance.T) / (2 * scale**2)
        return Gaussian(mean, sigma * scale, covariance, sigma_path, path / scale, generation)

    @classmethod
    def from_data(cls, data: dict[str, Any], dim: int) -> Self:
        """Read what a state holds of a distribution of `dim` variables."""
        shapes = {"mean": dim, "covariance": (dim, dim), "sigma_path": dim, "covariance_path": dim}
        arrays = {name: np.array(data[name], dtype=float).reshape(shape) for name, shape in shapes.items()}
        if not (0 < data["sigma"] < np.inf and all(np.isfinite(array).all() for array in arrays.values())):
            raise ValueError("its distribution is damaged")
        return cls(sigma=float(data["sigma"]), generation=int(data["generation"]), **arrays)

    @cached_property
    def _shape(self) -> tuple[Floats, Floats]:
        """The covariance's principal axes, as columns (D, D), and the standard deviation along each."""
        variances, axes = np.linalg.eigh(self.covariance)
        return axes, np.sqrt(np.maximum(variances, max(variances[-1], 1e-12) / _MOST_ELONGATED))


_DAMPING = 5
_STIFFER, _SOFTER = 1.5, -0.25  # Doublings in a generation, times the root of the dimension.


@dataclass(frozen=True)
class Lagrangian:
    """An augmented Lagrangian turns m constraints into a smooth cost.

    Each has a multiplier and a stiffness, which is 0 until the constraint is first broken.
    """

    multipliers: Floats
    stiffness: Floats

    @classmethod
    def slack(cls, count: int) -> Self:
        """Make a Lagrangian for `count` constraints that cost nothing yet."""
        return cls(np.zeros(count), np.zeros(count))

    def cost(self, constraints: Floats) -> Floats:
        """What to add to the objective, (n,), for `constraints` (n, m) that hold at or below 0."""
        g = np.maximum(constraints, -self.multipliers / np.where(self.stiffness > 0, self.stiffness, 1))
        costs: Floats = g @ self.multipliers + (g * g) @ self.stiffness / 2
        return costs

    def scaled_to(self, objective: Floats, constraints: Floats, dim: int) -> "Lagrangian":
        """Give each constraint that is broken for the first time a cost to match the objective's spread."""
        new = (self.stiffness == 0) & (constraints > 0).any(axis=0)
        if not new.any():
            return self
        rise, spread = _spread(objective) / dim, _spread(constraints)
        multipliers = rise / spread
        stiffness = multipliers / np.maximum(spread, constraints.max(axis=0))
        return Lagrangian(
            np.where(new, multipliers, self.multipliers), np.where(new, stiffness, self.stiffness)
        )

    def updated(self, ranked: Floats, dim: int) -> "Lagrangian":
        """Adapt to a generation's constraints (n, m), the best point first."""
        parents = ranked[: max(len(ranked) // 2, 1)]
        g, broken = parents.mean(axis=0), (parents > 0).mean(axis=0)
        multipliers = np.maximum(self.multipliers + self.stiffness * g / _DAMPING, 0)
        # While all parents are on one side of an active constraint, the multiplier is learning too slowly.
        lagging = (broken == 1) | ((broken == 0) & (multipliers > 0))
        change = np.where(lagging, _STIFFER, _SOFTER * (multipliers > 0))
        stiffness = self.stiffness * 2.0 ** (change / np.sqrt(dim))
        return Lagrangian(np.minimum(multipliers, 1e100), np.minimum(stiffness, 1e100))


def _spread(values: Floats) -> Floats:
    """The interquartile range down the rows, or 1 where there is none."""
    low, high = np.quantile(values, [0.25, 0.75], axis=0)
    return np.where(high > low, high - low, 1.0)


_WIDEST = 1 / 3  # A wider distribution, folded into the box, is no more than uniform.
_COLLAPSED = 1e-12
_BEND = 0.05  # How near a bound, in the unit box, the fold begins.


class CmaEs(Optimizer):
    """CMA-ES starts at the one initial point, or else mid-bounds. Once it has converged, it restarts.

    Args:
        step: The first standard deviation, as a share of each variable's range.
        max_step: The most that a variable's standard deviation may be, as a share of its range.
        min_step: The least that the largest one may be. Under noise, it keeps the search from stalling.
        penalty: If given, the objective plus this times the violation is minimised, with no Lagrangian.
    """

    name = "cma-es"
    _gaussian: Gaussian

    def __init__(
        self,
        bounds: BoundsLike,
        *,
        step: float = 0.25,
        max_step: float | None = None,
        min_step: float = 0,
        penalty: float | None = None,
        **settings: Any,
    ) -> None:
        super().__init__(bounds, **settings)
        for name, share in (("step", step), ("max_step", 1 if max_step is None else max_step)):
            if not (isinstance(share, float | int) and 0 < share <= 1):
                raise InputError(f"{name} must be above 0 and at most 1, not {share!r}")
        if not (isinstance(min_step, float | int) and 0 <= min_step <= step):
            raise InputError(f"min_step must be from 0 to step, not {min_step!r}")
        if not (penalty is None or (isinstance(penalty, float | int) and 0 < penalty < np.inf)):
            raise InputError(f"penalty must be a number above 0, not {penalty!r}")
        if len(self._initial) > 1:
            raise InputError(f"cma-es takes one initial point, not {len(self._initial)}")
        self._max_step, self._penalty = max_step or max(step, _WIDEST), penalty
        self._step, self._min_step = min(step, self._max_step), min_step
        self._span = np.where(self.upper > self.lower, self.upper - self.lower, 1)
        self._begin(self._in_unit_box(self._initial[0] if len(self._initial) else self.best.x))

    @property
    def mean(self) -> Floats:
        """The middle of the distribution, (D,), within the bounds. Under noise it is surer than `best`."""
        return self._within_bounds(self._gaussian.mean)

    def stretch_along(self, points: Floats, round_share: float = 0.1) -> None:
        """Take the next steps in the directions in which `points` (n, D) differ, but for `round_share`."""
        self._gaussian = self._limited(self._gaussian.shaped_like(self._in_unit_box(points), round_share))

    def widen_to(self, step: float) -> None:
        """Make the largest standard deviation of a variable at least `step`, as a share of its range."""
        if (growth := step / self._gaussian.widest) > 1:
            self._gaussian = self._limited(replace(self._gaussian, sigma=self._gaussian.sigma * growth))

    def contenders(self, objective: ArrayLike, constraints: ArrayLike | None = None) -> Booleans:
        """The better half moves the mean. The other half only narrows the distribution, by rank."""
        told, g = self._read_told(objective, constraints)
        merit, _ = self._merit(told.objective[: len(g.values)], g.values)
        return merit <= float(np.sort(merit)[min(self.population // 2, len(merit)) - 1])

    def _begin(self, start: Floats) -> None:
        self._gaussian = Gaussian.around(_unfolded(start), self._step)
        self._lagrangian = Lagrangian.slack(0)

    def _propose(self) -> Floats:
        # While every point has been undefined, the whole box is searched.
        self._lost = self.evaluations > 0 and np.isinf(self.best.objective)
        if self._lost:
            self._sampled = _unfolded(self.rng.random((self.population, len(self.lower))))
        else:
            self._sampled = self._gaussian.sample(self.rng, self.population)
        points = self._within_bounds(self._sampled)
        if self.evaluations == 0 and len(self._initial):
            self._sampled[0], points[0] = self._gaussian.mean, self._initial[0]
        return points

    def _update(self, told: Population, constraints: Constraints) -> None:
        if len(constraints.values) < self.population or np.isinf(self.best.objective):
            return
        if self._lost:
            self._begin(self._in_unit_box(self.best.x))
        else:
            self._learn(self._sampled, told.objective, constraints.values)
        if self._gaussian.widest < _COLLAPSED:
            self._begin(self.rng.random(len(self.lower)))

    def _learn(self, sampled: Floats, objective: Floats, constraints: Floats) -> None:
        """Take a generation: its points before folding (n, D), f (n,) and the constraints (n, m)."""
        merit, self._lagrangian = self._merit(objective, constraints)
        # Undefined points rank by how near they are to the best, which leads back to where f is defined.
        distances = np.linalg.norm(_folded(sampled) - self._in_unit_box(self.best.x), axis=1)
        order = np.lexsort((np.where(merit < np.inf, 0, distances), merit))
        self._gaussian = self._limited(self._gaussian.updated(sampled[order]))
        if self._penalty is None and (defined := np.count_nonzero(merit < np.inf)):
            self._lagrangian = self._lagrangian.updated(constraints[order[:defined]], len(self.lower))

    def _limited(self, gaussian: Gaussian) -> Gaussian:
        widest = min(max(gaussian.widest, self._min_step), self._max_step)
        return replace(gaussian, sigma=gaussian.sigma * (widest / gaussian.widest))

    @np.errstate(all="ignore")
    def _merit(self, objective: Floats, constraints: Floats) -> tuple[Floats, Lagrangian]:
        """What the points are ranked by, (n,), and the Lagrangian that was used."""
        merit, lagrangian = np.full(len(objective), np.inf), self._lagrangian
        defined = np.isfinite(objective) & np.isfinite(constraints).all(axis=1)
        f, g = objective[defined], constraints[defined]
        if self._penalty is None:
            if len(lagrangian.multipliers) != g.shape[1]:
                lagrangian = Lagrangian.slack(g.shape[1])
            lagrangian = lagrangian.scaled_to(f, g, len(self.lower))
            merit[defined] = f + lagrangian.cost(g)
        else:
            merit[defined] = f + self._penalty * np.maximum(g, 0).sum(axis=1)
        return np.where(np.isnan(merit), np.inf, merit), lagrangian

    def _in_unit_box(self, x: Floats) -> Floats:
        return (x - self.lower) / self._span

    def _within_bounds(self, sampled: Floats) -> Floats:
        return np.minimum(self.lower + _folded(sampled) * self._span, self.upper)

    def _save(self) -> dict[str, Any]:
        lagrangian = [self._lagrangian.multipliers, self._lagrangian.stiffness]
        return {"population": self.population, "gaussian": self._gaussian, "lagrangian": lagrangian}

    def _load(self, state: dict[str, Any]) -> None:
        if state["population"] != self.population:
            raise ValueError(f"its population is {state['population']}")
        self._gaussian = Gaussian.from_data(state["gaussian"], len(self.lower))
        self._lagrangian = Lagrangian(*np.array(state["lagrangian"], dtype=float).reshape(2, -1))


def _folded(y: Floats) -> Floats:
    """Points mirrored into the unit box. Parabolas round the folds, so an optimum on a bound is smooth."""
    width = 1 + 2 * _BEND
    from_fold = width - np.abs((y + _BEND) % (2 * width) - width)
    low, high = from_fold**2 / (4 * _BEND), 1 - (width - from_fold) ** 2 / (4 * _BEND)
    return np.where(low < _BEND, low, np.where(high > 1 - _BEND, high, from_fold - _BEND))


def _unfolded(x: Floats) -> Floats:
    """The nearest points that fold to `x`, which is in the unit box."""
    x = np.clip(x, 0, 1)
    low, high = 2 * np.sqrt(_BEND * x) - _BEND, 1 + _BEND - 2 * np.sqrt(_BEND * (1 - x))
    return np.where(x < _BEND, low, np.where(x > 1 - _BEND, high, x))
