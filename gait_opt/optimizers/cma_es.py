"""CMA-ES within bounds, with an augmented Lagrangian or a fixed penalty for constraints."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gait_opt.arrays import Booleans, Floats
from gait_opt.errors import InputError
from gait_opt.optimizers.bounds import BoundsLike
from gait_opt.optimizers.cma_es_log import logged_generations
from gait_opt.optimizers.gaussian import Gaussian
from gait_opt.optimizers.lagrangian import Lagrangian
from gait_opt.optimizers.optimizer import Constraints, Optimizer
from gait_opt.optimizers.population import Population

_WIDEST = 1 / 3  # A wider distribution, folded into the box, is no more than uniform.
_COLLAPSED = 1e-12
_BEND = 0.05  # How near a bound, in the unit box, the fold begins.


class CmaEs(Optimizer):
    """Starts at the one initial point, or else in the middle of the bounds. Once converged, it restarts.

    Args:
        step: The first standard deviation, as a share of each variable's range.
        max_step: The most that a variable's standard deviation may be, as a share of its range.
        min_step: The least that the largest one may be. Under noise, it keeps the search from stalling.
        penalty: If given, the objective plus this times the violation is minimised, with no Lagrangian.
    """

    _name = "cma-es"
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

    def stretch_along(self, points: Floats) -> None:
        """Take the next steps mostly in the directions in which `points` (n, D) differ."""
        self._gaussian = self._limited(self._gaussian.shaped_like(self._in_unit_box(points)))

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
            self._sampled = _unfolded(self._rng.random((self.population, len(self.lower))))
        else:
            self._sampled = self._gaussian.sample(self._rng, self.population)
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
            self._begin(self._rng.random(len(self.lower)))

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
        lagrangian = [self._lagrangian.multipliers.tolist(), self._lagrangian.stiffness.tolist()]
        return {"population": self.population, "gaussian": self._gaussian.to_data(), "lagrangian": lagrangian}

    def _load(self, state: dict[str, Any]) -> None:
        if "log" in state:
            self._begin(np.array(state["start"], dtype=float).reshape(len(self.lower)))
            for x, f, g in logged_generations(state["log"], self.population, len(self.lower)):
                self._learn(_unfolded(x), f, g)
            return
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
