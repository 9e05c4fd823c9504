"""`gait_problem`: the search for a gait, as a `Problem` for any optimizer."""

import weakref
from contextlib import ExitStack
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from gait_opt.api.gait import Gait
from gait_opt.api.options import config_for_robot, require_measures, with_options, worker_count
from gait_opt.arrays import Floats
from gait_opt.config.loading import load_config
from gait_opt.config.schema import Config
from gait_opt.config.settings import Settings
from gait_opt.config.user_code import UserCode
from gait_opt.errors import InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.scoring import score_in_fixed_worlds
from gait_opt.evaluation.setup import resolve
from gait_opt.evaluation.trials import measure_all
from gait_opt.gaits.family import Family
from gait_opt.measures.walk import OwnMeasures
from gait_opt.optimizers.problem import Problem
from gait_opt.simulators.simulator import open_simulator


class GaitProblem(Problem):
    """The search for a gait, as a `Problem`.

    f is minus a gait's score. g is its joint limits, then the config's limits on measures; h is empty.
    The worlds are drawn once, from the config's seed, so the same point always gives the same values.
    """

    def __init__(self, config: Config, workers: int, name: str) -> None:
        super().__init__(
            lambda x: self.evaluate(x)[0], config.in_order(config.bounds), vectorized=True, name=name
        )
        self.names = config.family.names
        """The parameters, in the order of a point's entries."""
        closer = ExitStack()
        require_measures(setup := resolve(config))
        self._setup = setup
        self.constraint_names = (*setup.joint_constraints(np.array(self.bounds).T), *setup.task.limits)
        """What each of g's columns is: the family's joint limits, then keys such as `max_drift_m`."""
        self._simulator = closer.enter_context(open_simulator(config.simulator, workers))
        self._evaluator = self._play
        self._last: tuple[Floats, Floats, Floats] | None = None
        weakref.finalize(self, closer.close)

    def gait(self, x: ArrayLike) -> Gait:
        """The gait at the point `x`, of shape (parameters,)."""
        point = np.asarray(x, dtype=float)
        if point.shape != (self.dim,):
            raise InputError(f"x must be one point, of shape ({self.dim},), not {point.shape}")
        self._require_allowed(point[None])
        return Gait(GaitSpec.from_array(self._setup.config, point))

    def measure(self, x: ArrayLike) -> dict[str, Floats]:
        """Every measure of the gaits `x` (n, parameters) in the plain world, by name. Each has shape (n,).

        `distance_m` and `fell`, which is 1 or 0, come first. The others are NaN for a gait that fell.
        """
        points = np.atleast_2d(np.asarray(x, dtype=float))
        if points.shape[1:] != (self.dim,) or not len(points):
            raise InputError(f"x must have shape (n, {self.dim}), not {np.shape(x)}")
        self._require_allowed(points)
        return measure_all(self._simulator, self._setup, points)

    def _play(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        if not len(x):
            raise InputError("x holds no points")
        # Optimizers such as SciPy's ask for f and for g in separate calls.
        if self._last is None or not np.array_equal(x, self._last[0]):
            self._require_allowed(x)
            scores = score_in_fixed_worlds(self._simulator, self._setup, x)
            self._last = x.copy(), -scores.score, scores.constraints
        return self._last[1].copy(), self._last[2].copy(), np.empty((len(x), 0))

    def _require_allowed(self, x: Floats) -> None:
        for values, parameter in zip(x.T, self._setup.family.parameters, strict=True):
            least, most = parameter.allowed
            for value in values[~((values >= least) & (values <= most))]:
                raise InputError(
                    f"{parameter.name} must be from {least:g} to {most:g}, not {value:g}; "
                    "keep the optimizer within the problem's bounds"
                )


def gait_problem(
    config: str | Path | None = None,
    *,
    family: Family | str | None = None,
    measures: OwnMeasures | None = None,
    robot: str | Path | None = None,
    seed: int | None = None,
    simulator: str | None = None,
    workers: int | None = None,
    settings: Settings = None,
) -> GaitProblem:
    """The problem that a config describes, for `minimize` or any other optimizer.

    Its objective is the gait's score, negated. `problem.gait(x)` is the `Gait` at a point. Evaluate many
    points in a call: a population takes far less time for each than a single point.

    The arguments are as for `optimize`. `seed` chooses the worlds in which gaits are scored.
    """
    code = UserCode.of(family, measures)
    changes = with_options(settings, code, robot=robot, seed=seed, simulator=simulator)
    config, changes = config_for_robot(config, changes, aloud=False)
    chosen = load_config(config, changes, code)
    return GaitProblem(chosen, worker_count(workers, chosen.simulator), Path(config).stem)
