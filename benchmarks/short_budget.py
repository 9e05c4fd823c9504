"""Short budgets: our algorithms against SLSQP with restarts, pycma, SciPy's differential evolution and pymoo.

A run's result is the best feasible one of the first so many different points at which it asked for any value,
finite differences included. Exits with 1 if our hybrid, corco, is behind in any count.

    targets    corco, SLSQP and pycma at four budgets, on CEC2006 and on smooth problems
    solved     All of them on CEC2006 with 5,000 evaluations, and 20 members where that is a setting
"""

import sys
import warnings
from contextlib import suppress
from functools import partial

import cma
import numpy as np
from scipy import optimize
from threadpoolctl import threadpool_limits

from gait_opt import Problem, cec, minimize
from gait_opt.cec import paper
from gait_opt.studies.benchmark_tables import SUCCESS_ERROR

POPULATION = 20
TARGETS = 10.0 ** np.arange(1, -7, -1)  # Above the optimum.
WORST = 1e30  # For an undefined value, which the rivals do not all take.
CEC2006 = [cec.load("cec2006", name) for name in paper.functions("cec2006")]


def smooth_problems(dim):
    """Eight shifted and rotated problems whose least value is 0. No setting of ours was tuned on them."""
    rng, i = np.random.default_rng([3, dim]), np.arange(1, dim + 1)
    turn, shift = np.linalg.qr(rng.normal(size=(dim, dim)))[0], rng.uniform(-1, 1, dim)
    normals = rng.normal(size=(dim, dim // 2))
    pull = normals.sum(axis=1)  # With this slope at 0, each of those constraints has a multiplier of 1.

    def problem(name, objective, **constraints):
        def turned(function):
            return lambda x: function((x - shift) @ turn)

        settings = {kind: turned(function) for kind, function in constraints.items()}
        settings |= {"vectorized": True, "name": f"{name}-{dim}", "optimum": 0}
        return Problem(turned(objective), [(-5, 5)] * dim, **settings)

    def squares(z):
        return (z**2).sum(axis=1)

    def camel(z):
        return (2 * z**2 - 1.05 * z**4 + z**6 / 6).sum(axis=1) + squares(np.diff(z)) / 4

    def softplus(z):
        return (np.logaddexp(z, -z) - np.log(2)) @ i - z @ pull

    def funnel(z):
        return np.sqrt(1 + z[:, 1:] ** 2 @ i[1:]) - 1 - z[:, 0]

    return [
        problem("discus", lambda z: 1e4 * z[:, 0] ** 2 + squares(z)),
        problem("banana", lambda z: z[:, 0] ** 2 + 50 * squares(z[:, 1:] - z[:, :1] ** 2 / 2)),
        problem("camel", camel),
        problem("waves", lambda z: squares(z) / 4 + (1 - np.cos(z + np.roll(z, 1, axis=1))).sum(axis=1)),
        problem("softplus", softplus, inequalities=lambda z: z @ normals),
        problem(
            "quartic", lambda z: squares(z**2) - z @ pull, inequalities=lambda z: np.expm1(z @ normals / 8)
        ),
        problem("funnel", lambda z: z[:, 0], inequalities=funnel),
        problem("subspace", lambda z: z**2 @ i + z @ pull, equalities=lambda z: np.sinh(z @ normals / 8)),
    ]


class Spent(Exception):
    """The rival has spent its budget, or reached the last target."""


class Referee:
    """Evaluates points for a rival, and keeps the error of each, which is infinite unless feasible."""

    def __init__(self, problem, budget):
        self.problem, self.budget, self.errors = problem, budget, {}

    def __call__(self, x, smooth=False):
        """Give f and the constraints. If they are to be `smooth`, an equality is two inequalities."""
        problem, (f, g, h) = self.problem, self.problem.evaluate(x)
        g = np.hstack([g, np.hstack([h, -h] if smooth else [np.abs(h)]) - problem.tolerance])
        f, g = (np.where(np.isfinite(part), part, WORST) for part in (f, g))
        feasible = ((x >= problem.lower) & (x <= problem.upper)).all(axis=1) & (g <= 0).all(axis=1)
        errors = np.where(feasible, f - problem.optimum, np.inf)
        self.errors.update(zip(map(np.ndarray.tobytes, x), errors, strict=True))
        if len(self.errors) >= self.budget or errors.min() < TARGETS[-1]:
            raise Spent
        return f, g


def refereed(rival, problem, seed, budgets):
    """Give the error at each budget from one run, since neither SLSQP nor pycma plans by its budget."""
    referee = Referee(problem, max(budgets))
    with suppress(Spent):
        rival(referee, problem, seed)
    return [min(list(referee.errors.values())[:budget]) for budget in budgets]


def ours(algorithm, problem, seed, budgets, **options):
    def is_solved(result):
        return result.feasible and result.fun - problem.optimum < TARGETS[-1]

    settings = {"seed": seed, "callback": is_solved} | options
    results = [minimize(problem, algorithm, max_evaluations=budget, **settings) for budget in budgets]
    return [result.fun - problem.optimum if result.feasible else np.inf for result in results]


def slsqp(referee, problem, seed):
    """From one random point after another. It aims just inside the constraints, or it would end outside."""
    rng = np.random.default_rng(seed)

    def values(x):
        f, g = referee(np.atleast_2d(x).clip(problem.lower, problem.upper), smooth=True)
        return np.column_stack([f, -g - 1e-9])

    def slopes(x):
        steps = np.where(x < (problem.lower + problem.upper) / 2, 1.5e-8, -1.5e-8)
        here, *near = values(np.vstack([x, x + np.diag(steps)]))
        return (near - here).T / steps

    while True:
        optimize.minimize(
            lambda x: values(x)[0, 0],
            rng.uniform(problem.lower, problem.upper),
            method="SLSQP",
            jac=lambda x: slopes(x)[0].copy(),
            bounds=problem.bounds,
            constraints={"type": "ineq", "fun": lambda x: values(x)[0, 1:], "jac": lambda x: slopes(x)[1:]},
            options={"ftol": 1e-10, "maxiter": 200},
        )


def pycma(referee, problem, seed):
    """With its own augmented Lagrangian, and restarts that double its population."""
    cma.constraints_handler._Logger = cma.logger.LoggerDummy  # Or it makes a folder.
    rng, known = np.random.default_rng(seed), {}
    options = {"bounds": [0, 1], "verbose": -9, "seed": np.nan, "randn": lambda *n: rng.standard_normal(n)}
    while True:
        strategy = cma.CMAEvolutionStrategy(rng.random(problem.dim), 0.25, options)
        merit = cma.ConstrainedFitnessAL(
            lambda u: known[u.tobytes()][0], lambda u: known[u.tobytes()][1], logging=0, archives=False
        )
        while not strategy.stop():
            points = strategy.ask()
            x = np.minimum(problem.lower + np.array(points) * (problem.upper - problem.lower), problem.upper)
            f, g = referee(x, smooth=True)
            known.update(zip(map(np.ndarray.tobytes, points), zip(f, g, strict=True), strict=True))
            strategy.tell(points, [merit(point) for point in points] if g.size else f.tolist())
            if g.size:
                merit.update(strategy)
        options["popsize"] = 2 * strategy.popsize


def scipy(referee, problem, seed, *, polish):
    optimize.differential_evolution(
        lambda x: referee(np.atleast_2d(x.T))[0] if x.size else np.empty(0),
        problem.bounds,
        constraints=optimize.NonlinearConstraint(
            lambda x: referee(x.T)[1].T if x.ndim == 2 else referee(x[None])[1][0], -np.inf, 0
        ),
        init=np.random.default_rng(seed).uniform(problem.lower, problem.upper, (POPULATION, problem.dim)),
        maxiter=int(referee.budget / POPULATION * (0.8 if polish else 1)),  # A fifth is left for the polish.
        tol=0,
        polish=polish,
        vectorized=True,
        updating="deferred",
        seed=seed,
    )


def pymoo(name, referee, problem, seed):
    from pymoo.algorithms.soo.nonconvex import de, ga, isres, sres
    from pymoo.core.problem import Problem as PymooProblem
    from pymoo.optimize import minimize as pymoo_minimize

    class Refereed(PymooProblem):
        def _evaluate(self, x, out):
            out["F"], out["G"] = referee(x)

    algorithm = {
        "DE": partial(de.DE, pop_size=POPULATION),
        "GA": partial(ga.GA, pop_size=POPULATION),
        "SRES": partial(sres.SRES, n_offsprings=POPULATION),
        "ISRES": partial(isres.ISRES, n_offsprings=POPULATION),
    }[name]
    constraints = problem.assess([problem.upper])[1].shape[1]
    posed = Refereed(n_var=problem.dim, n_ieq_constr=constraints, xl=problem.lower, xu=problem.upper)
    pymoo_minimize(posed, algorithm(), ("n_eval", referee.budget), seed=seed)


LEADERS = {
    "corco": partial(ours, "corco"),
    "SLSQP with restarts": partial(refereed, slsqp),
    "pycma": partial(refereed, pycma),
}
OTHERS = {
    "corco:polish=false": partial(ours, "corco", polish=False),
    **{name: partial(ours, name) for name in ("corco-released", "frofi", "cma-es")},
    "SciPy": partial(refereed, partial(scipy, polish=False)),
    "SciPy, polished": partial(refereed, partial(scipy, polish=True)),
    **{f"pymoo {name}": partial(refereed, partial(pymoo, name)) for name in ("DE", "GA", "SRES", "ISRES")},
}


def targets(run, seeds=range(9001, 9011)):
    counts = {}
    smooth = [problem for dim in (5, 10, 20) for problem in smooth_problems(dim)]
    for title, problems in (("CEC2006", CEC2006), ("smooth", smooth)):
        errors = [run(one, seed, (20 * one.dim, 500, 2000, 10_000)) for one in problems for seed in seeds]
        reached = (np.array(errors)[..., None] < TARGETS).sum(axis=(0, 2))
        counts[f"of {len(errors) * len(TARGETS)} on {title} with 20 D, 500, 2,000 and 10,000"] = reached
    return counts


def solved(run, seeds=range(8001, 8006)):
    errors = np.array([run(problem, seed, [5000]) for problem in CEC2006 for seed in seeds])
    return {f"of {len(errors)} feasible and solved": (errors < [np.inf, SUCCESS_ERROR]).sum(axis=0)}


def main(part="targets"):
    warnings.simplefilter("ignore")
    threadpool_limits(1)
    count, contestants = {"targets": (targets, LEADERS), "solved": (solved, LEADERS | OTHERS)}[part]
    rows = []
    for name, run in contestants.items():
        counts = count(run)
        print(f"{name}:", "; ".join(f"{numbers} {what}" for what, numbers in counts.items()), flush=True)
        rows.append(np.concatenate(list(counts.values())))
    return 0 if (np.array(rows) <= rows[0]).all() else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
