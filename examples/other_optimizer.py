"""Search the paper's gait problem with SciPy's differential evolution, in place of our optimizers."""

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution

import gait_opt

problem = gait_opt.gait_problem("paper")


def values(columns):
    """f, g and h. SciPy's points are columns, and ours are rows."""
    return problem.evaluate(np.atleast_2d(columns.T))


best = differential_evolution(
    lambda x: values(x)[0],
    problem.bounds,
    constraints=NonlinearConstraint(lambda x: values(x)[1].T, -np.inf, 0),
    vectorized=True,  # A whole population costs far less a gait than one gait alone.
    updating="deferred",
    popsize=4,
    maxiter=12,
    polish=False,
    seed=1,
)
print(dict(zip(problem.names, best.x.round(3).tolist(), strict=True)))
print(
    f"Its score is {-best.fun:.2f}, and it walks {problem.gait(best.x).evaluate().distance_m:.2f} m in 10 s."
)
