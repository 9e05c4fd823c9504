"""CMA-ES from pycma, with pycma's own bound handling and its augmented Lagrangian for constraints."""

import base64
import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import cma
import numpy as np
from numpy.typing import ArrayLike

from gait_opt.arrays import Booleans, Floats
from gait_opt.errors import InputError
from gait_opt.optimizers.bounds import BoundsLike
from gait_opt.optimizers.optimizer import Optimizer
from gait_opt.optimizers.population import Population


class CmaEs(Optimizer):
    """Samples around the one initial point, which it does not evaluate, or else the middle of the bounds.

    pycma saves itself only by pickling. So the state here is a log of the values told, and restoring
    tells them again.

    Args:
        step: The first standard deviation, as a share of each variable's range.
        penalty: If given, the objective plus this times the violation is minimised, with no Lagrangian.
    """

    def __init__(
        self, bounds: BoundsLike, *, step: float = 0.25, penalty: float | None = None, **settings: Any
    ) -> None:
        super().__init__(bounds, **settings)
        if not (isinstance(step, float | int) and 0 < step <= 1):
            raise InputError(f"step must be above 0 and at most 1, not {step!r}")
        if not (penalty is None or (isinstance(penalty, float | int) and 0 < penalty < np.inf)):
            raise InputError(f"penalty must be a number above 0, not {penalty!r}")
        if len(self.lower) < 2:
            raise InputError("cma-es needs at least two variables; use another algorithm")
        if len(self._initial) > 1:
            raise InputError(f"cma-es takes one initial point, not {len(self._initial)}")
        self._step, self._penalty = step, penalty
        self._span = np.where(self.upper > self.lower, self.upper - self.lower, 1)
        start = self._initial[0] if len(self._initial) else (self.lower + self.upper) / 2
        self._begin((start - self.lower) / self._span, int(self._rng.integers(2**63)))

    def contenders(self, objective: ArrayLike, constraints: ArrayLike | None = None) -> Booleans:
        """The better half moves the mean. The other half only narrows the distribution, by rank."""
        told, g = self._read_told(objective, constraints)
        merit = self._merit(told.objective[: len(g)], g)
        return merit <= float(np.sort(merit)[min(self.population // 2, len(merit)) - 1])

    def _begin(self, start: Floats, seed: int) -> None:
        self._start, self._seed = start, seed
        self._log: list[str] = []
        rng = np.random.default_rng(seed)
        options = {
            "bounds": [0, 1],
            "popsize": self.population,
            "randn": lambda *shape: rng.standard_normal(shape),
            "seed": np.nan,  # Leaves NumPy's global generator alone.
            "minstd": 1e-13,  # A converged search idles there until the budget ends.
            "verbose": -9,
        }
        with _quiet():
            self._strategy = cma.CMAEvolutionStrategy(start, self._step, options)
            self._lagrangian = _Lagrangian(len(start))

    def _propose(self) -> Floats:
        with _quiet():
            self._sampled = np.array(self._strategy.ask())
        points: Floats = np.clip(self.lower + self._sampled * self._span, self.lower, self.upper)
        return points

    def _update(self, told: Population, constraints: Floats) -> None:
        values = np.full((self.population, 1 + constraints.shape[1]), np.inf)
        values[:, 0], values[: len(constraints), 1:] = told.objective, constraints
        self._learn(np.hstack([self._sampled, values]))

    def _learn(self, generation: Floats) -> None:
        """Take a generation: a row for each point, with its place in the unit box, f and g."""
        dim = len(self.lower)
        points, objective, constraints = generation[:, :dim], generation[:, dim], generation[:, dim + 1 :]
        merit = self._merit(objective, constraints)
        defined = np.isfinite(merit)
        with _quiet():
            self._strategy.tell(list(points), merit.argsort(kind="stable").argsort().tolist())
            if self._penalty is None and constraints.size and defined.sum() > 1:
                self._lagrangian.set_coefficients(objective[defined], constraints[defined])
                self._lagrangian.update(objective[merit.argmin()], constraints[merit.argmin()])
        packed = io.BytesIO()
        np.save(packed, generation)
        self._log.append(base64.b64encode(packed.getvalue()).decode())

    def _merit(self, objective: Floats, constraints: Floats) -> Floats:
        merit = np.full(len(objective), np.inf)
        defined = np.isfinite(objective) & np.isfinite(constraints).all(axis=1)
        if self._penalty is None:
            with _quiet():
                costs = np.array([sum(self._lagrangian(row)) for row in constraints[defined]])
        else:
            costs = self._penalty * np.maximum(constraints[defined], 0).sum(axis=1)
        merit[defined] = objective[defined] + costs
        merit[np.isnan(merit)] = np.inf
        return merit

    def _save(self) -> dict[str, Any]:
        return {"start": self._start.tolist(), "seed": self._seed, "log": list(self._log)}

    def _load(self, state: dict[str, Any]) -> None:
        self._begin(np.array(state["start"], dtype=float), state["seed"])
        for entry in state["log"]:
            self._propose()
            generation = np.load(io.BytesIO(base64.b64decode(entry)), allow_pickle=False)
            if len(generation) != self.population:
                raise ValueError(f"its population is {len(generation)}")
            self._learn(generation)


class _Lagrangian(cma.constraints_handler.AugmentedLagrangian):  # type: ignore[misc]
    """pycma's, which would make a log folder in the working directory before it could be told not to."""

    def _init_(self) -> None:
        self.logging = 0
        super()._init_()


@contextmanager
def _quiet() -> Iterator[None]:
    """pycma warns of flat or converged populations, which a fixed budget makes routine."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        yield
