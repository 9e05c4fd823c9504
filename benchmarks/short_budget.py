"""CEC2006 at 5,000 evaluations: our algorithms against SciPy's differential evolution and pymoo's.

Each has 20 members, and 5 runs on each of the paper's 22 functions. A run's result is the best of the first
5,000 different points at which it asked for any value. Exits with 1 unless our hybrid, corco,
leads in both counts.
"""

import sys
import warnings
from contextlib import suppress
from functools import partial

import numpy as np
from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.algorithms.soo.nonconvex.isres import ISRES
from pymoo.algorithms.soo.nonconvex.sres import SRES
from pymoo.core.problem import Problem as PymooProblem
from pymoo.optimize import minimize as pymoo_minimize
from scipy.optimize import NonlinearConstraint, differential_evolution
from threadpoolctl import threadpool_limits

from gait_opt import Problem, cec, minimize
from gait_opt.cec import paper
from gait_opt.studies.benchmark_tables import SUCCESS_ERROR

BUDGET, POPULATION, SEEDS = 5000, 20, range(8001, 8006)
WORST = 1e30  # For an undefined value, which the rivals do not all take.


class Spent(Exception):
    """The rival has spent its budget."""


class Referee:
    """Evaluates points for a rival, counts them, and keeps the best feasible value."""

    def __init__(self, problem):
        self.problem, self.seen, self.best = problem, set(), np.inf

    def __call__(self, x):
        f, g = (np.nan_to_num(part, nan=WORST, posinf=WORST, neginf=WORST) for part in self.problem.assess(x))
        inside = ((x >= self.problem.lower) & (x <= self.problem.upper)).all(axis=1)
        for point, value, feasible in zip(x, f, inside & (g <= 0).all(axis=1), strict=True):
            self.seen.add(point.tobytes())
            if len(self.seen) > BUDGET:
                raise Spent
            self.best = min(self.best, value) if feasible else self.best
        return f, g


def ours(algorithm, problem, seed, **options):
    result = minimize(problem, algorithm, max_evaluations=BUDGET, population=POPULATION, seed=seed, **options)
    return result.fun if result.feasible else np.inf


def scipy(problem: Problem, seed, *, polish):
    referee, rng = Referee(problem), np.random.default_rng(seed)
    with suppress(Spent):
        differential_evolution(
            lambda x: referee(np.atleast_2d(x.T))[0] if x.size else np.empty(0),
            problem.bounds,
            constraints=NonlinearConstraint(
                lambda x: referee(x.T)[1].T if x.ndim == 2 else referee(x[None])[1][0], -np.inf, 0
            ),
            init=rng.uniform(problem.lower, problem.upper, (POPULATION, problem.dim)),
            maxiter=int(BUDGET / POPULATION * (0.8 if polish else 1)),  # A fifth is left for the polish.
            tol=0,
            polish=polish,
            vectorized=True,
            updating="deferred",
            seed=seed,
        )
    return referee.best


def pymoo(algorithm, problem: Problem, seed):
    referee = Referee(problem)

    class Refereed(PymooProblem):
        def _evaluate(self, x, out):
            out["F"], out["G"] = referee(x)

    constraints = problem.assess([problem.upper])[1].shape[1]
    posed = Refereed(n_var=problem.dim, n_ieq_constr=constraints, xl=problem.lower, xu=problem.upper)
    with suppress(Spent):
        pymoo_minimize(posed, algorithm(), ("n_eval", BUDGET), seed=seed)
    return referee.best


CONTESTANTS = {
    "corco": partial(ours, "corco"),
    "corco:polish=false": partial(ours, "corco", polish=False),
    "corco-released": partial(ours, "corco-released"),
    "frofi": partial(ours, "frofi"),
    "cma-es": partial(ours, "cma-es"),
    "SciPy": partial(scipy, polish=False),
    "SciPy, polished": partial(scipy, polish=True),
    "pymoo DE": partial(pymoo, partial(DE, pop_size=POPULATION)),
    "pymoo GA": partial(pymoo, partial(GA, pop_size=POPULATION)),
    "pymoo SRES": partial(pymoo, partial(SRES, n_offsprings=POPULATION)),
    "pymoo ISRES": partial(pymoo, partial(ISRES, n_offsprings=POPULATION)),
}


def main():
    warnings.simplefilter("ignore")
    threadpool_limits(1)
    problems, counts = [cec.load("cec2006", name) for name in paper.functions("cec2006")], []
    for name, run in CONTESTANTS.items():
        errors = np.array([run(problem, seed) - problem.optimum for problem in problems for seed in SEEDS])
        counts.append([np.isfinite(errors).sum(), (errors < SUCCESS_ERROR).sum()])
        print(
            f"{name}: of {len(errors)} runs, {counts[-1][0]} feasible and {counts[-1][1]} solved", flush=True
        )
    return 0 if (np.array(counts[1:]) < counts[0]).all() else 1


if __name__ == "__main__":
    sys.exit(main())
