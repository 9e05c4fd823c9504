"""Trial points per second on g07: our hybrid corco against SciPy's and pymoo's differential evolution.

All get the same vectorised functions, 100 members and 100,000 points. They take turns, and the time is
this process's CPU time. Exits with 1 unless corco is 3 times as fast as SciPy and 10 times as fast as pymoo.
"""

import statistics
import sys
import time
from functools import partial

import numpy as np
from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.core.problem import Problem as PymooProblem
from pymoo.optimize import minimize as pymoo_minimize
from scipy.optimize import NonlinearConstraint, differential_evolution
from threadpoolctl import threadpool_limits

from gait_opt import Problem, cec, minimize

POPULATION, GENERATIONS, ROUNDS = 100, 1000, 3
BOUNDS = [(-10, 10)] * 10
WANTED = {"SciPy": 3, "pymoo": 10}


# Apart, because SciPy asks for the objective only where the constraints hold. Points are columns.
def objective(x):
    centres, weights = [10, 5, 3, 1, 0, 11, 10, 7], [1, 4, 1, 2, 5, 7, 2, 1]
    squares = (x[2:].T - centres) ** 2 @ weights
    return x[0] ** 2 + x[1] ** 2 + x[0] * x[1] - 14 * x[0] - 16 * x[1] + squares + 45


def constraints(x):
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    return np.array(
        [
            4 * x1 + 5 * x2 - 3 * x7 + 9 * x8 - 105,
            10 * x1 - 8 * x2 - 17 * x7 + 2 * x8,
            -8 * x1 + 2 * x2 + 5 * x9 - 2 * x10 - 12,
            3 * (x1 - 2) ** 2 + 4 * (x2 - 3) ** 2 + 2 * x3**2 - 7 * x4 - 120,
            5 * x1**2 + 8 * x2 + (x3 - 6) ** 2 - 2 * x4 - 40,
            x1**2 + 2 * (x2 - 2) ** 2 - 2 * x1 * x2 + 14 * x5 - 6 * x6,
            0.5 * (x1 - 8) ** 2 + 2 * (x2 - 4) ** 2 + 3 * x5**2 - x6 - 30,
            -3 * x1 + 6 * x2 + 12 * (x9 - 8) ** 2 - 7 * x10,
        ]
    )


def run_corco(seed, **options):
    problem = Problem(
        lambda x: objective(x.T), BOUNDS, inequalities=lambda x: constraints(x.T).T, vectorized=True
    )
    budget = POPULATION * GENERATIONS
    return minimize(problem, max_evaluations=budget, population=POPULATION, seed=seed, **options).nfev


def run_scipy(seed):
    result = differential_evolution(
        objective,
        BOUNDS,
        constraints=NonlinearConstraint(constraints, -np.inf, 0),
        popsize=POPULATION // len(BOUNDS),
        maxiter=GENERATIONS - 1,
        tol=0,
        polish=False,
        vectorized=True,
        updating="deferred",
        seed=seed,
    )
    return (result.nit + 1) * POPULATION


class PymooG07(PymooProblem):
    def _evaluate(self, x, out):
        out["F"], out["G"] = objective(x.T), constraints(x.T).T


def run_pymoo(seed):
    problem = PymooG07(n_var=len(BOUNDS), n_obj=1, n_ieq_constr=8, xl=-10, xu=10)
    result = pymoo_minimize(problem, DE(pop_size=POPULATION), ("n_gen", GENERATIONS), seed=seed)
    return result.algorithm.evaluator.n_eval


def main():
    points = np.random.default_rng(0).uniform(-10, 10, (5, 10))
    f, g, _ = cec.load("cec2006", "g07").evaluate(points)
    np.testing.assert_allclose(np.vstack([objective(points.T), constraints(points.T)]), np.vstack([f, g.T]))

    evolution = partial(run_corco, polish=False)
    contestants = {
        "corco": run_corco,
        "corco:polish=false": evolution,
        "SciPy": run_scipy,
        "pymoo": run_pymoo,
    }
    rates = {name: [] for name in contestants}
    with threadpool_limits(1):
        for seed in range(ROUNDS):
            for name, run in contestants.items():
                began = time.process_time()
                rates[name].append(run(seed) / (time.process_time() - began))
    median = {name: statistics.median(values) for name, values in rates.items()}
    for name, rate in median.items():
        print(f"{name}: {rate:,.0f} points a second; corco is {median['corco'] / rate:.1f} times as fast")
    return 0 if all(median["corco"] >= times * median[name] for name, times in WANTED.items()) else 1


if __name__ == "__main__":
    sys.exit(main())
