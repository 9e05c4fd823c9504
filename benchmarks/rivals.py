"""Plots how far the best gait so far walks in ODE against CPU seconds, for our search and three rivals.

python benchmarks/rivals.py docs/images/rivals.png

The rivals search `gait_problem("default")`, with the 5 s walk that our search has, in batches of about 32.
They get four worlds, not the seven that would leave them time for fewer gaits.
It needs the `benchmarks` extra. Each run has one core. A gait that falls in ODE counts as 0 m.
"""

import sys
import tempfile
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import cache
from itertools import product
from pathlib import Path

import cma
import numpy as np
import optuna
from matplotlib.figure import Figure
from scipy.optimize import differential_evolution
from threadpoolctl import threadpool_limits

import gait_opt

SEEDS, BATCH = (1, 2, 3), 32
SECONDS = np.arange(0, 121, 10)


class Spent(Exception):
    """The time is."""


class Objective:
    """Minus the score, plus the penalty of our own CMA-ES stage. It notes each best feasible gait."""

    def __init__(self, seed):
        self.began, self.best, self.records = time.process_time(), 0, []
        settings = {"problem.walk_s": 5, "robustness.worlds": 4}
        self.problem = gait_opt.gait_problem(seed=seed, workers=1, settings=settings)

    def __call__(self, x):
        f, g, _ = self.problem.evaluate(x)
        violation, now = np.maximum(g, 0).sum(axis=1), time.process_time() - self.began
        if now > SECONDS[-1]:
            raise Spent
        feasible = np.where(violation == 0, f, np.inf)
        if feasible.min() < self.best:
            self.best = feasible.min()
            self.records.append((now, self.problem.gait(x[feasible.argmin()])))
        return f + 3 * violation


def pycma(objective, seed):
    lower, upper = objective.problem.bounds.T
    options = {"bounds": [0, 1], "popsize": BATCH, "seed": seed, "verbose": -9}
    search = cma.CMAEvolutionStrategy([0.5] * len(lower), 0.25, options)
    while True:
        shares = search.ask()
        search.tell(shares, objective(lower + np.array(shares) * (upper - lower)).tolist())


def scipy(objective, seed):
    options = {"popsize": 3, "tol": 0, "vectorized": True, "updating": "deferred", "seed": seed}
    differential_evolution(lambda x: objective(x.T), objective.problem.bounds, **options)


def tpe(objective, seed):
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    ranges = [optuna.distributions.FloatDistribution(*ends) for ends in objective.problem.bounds]
    space = dict(zip(objective.problem.names, ranges, strict=True))
    sampler = optuna.samplers.TPESampler(seed=seed, multivariate=True, constant_liar=True)
    study = optuna.create_study(sampler=sampler)
    while True:
        trials = [study.ask(space) for _ in range(BATCH)]
        values = objective(np.array([[trial.params[name] for name in space] for trial in trials]))
        for trial, value in zip(trials, values, strict=True):
            study.tell(trial, value)


def ours(objective, seed):
    """It keeps its own best gaits, and may end early."""

    def note(_generation):
        if (now := time.process_time() - objective.began) > SECONDS[-1]:
            raise Spent
        if (run / "best.yaml").exists() and not (objective.records and objective.records[-1][0] > now - 2):
            objective.records.append((now, gait_opt.load_gait(run)))

    with tempfile.TemporaryDirectory() as folder:
        run = Path(folder, "run")
        winner = gait_opt.optimize(seed=seed, workers=1, out=run, callback=note)
        objective.records.append((time.process_time() - objective.began, winner))


SEARCHES = {"gait-opt": ours, "pycma": pycma, "SciPy's differential evolution": scipy, "Optuna's TPE": tpe}


def curve(name, seed):
    """Metres in ODE at each of `SECONDS`."""
    warnings.simplefilter("ignore")
    threadpool_limits(1)
    objective = Objective(seed)
    with suppress(Spent):
        SEARCHES[name](objective, seed)

    @cache
    def metres(gait):
        walk = gait.evaluate(simulator="ode", settings={"problem.walk_s": 10})
        return 0 if walk.fell else walk.distance_m

    so_far = ([gait for when, gait in objective.records if when <= now] for now in SECONDS)
    return [metres(gaits[-1]) if gaits else 0 for gaits in so_far]


def main(path):
    with ProcessPoolExecutor() as pool:
        curves = list(pool.map(curve, *zip(*product(SEARCHES, SEEDS), strict=True)))
    figure = Figure((6.4, 3.6), layout="constrained")
    axes = figure.add_subplot(xlabel="CPU seconds", ylabel="Distance in ODE (m)")
    for name, runs in zip(SEARCHES, np.reshape(curves, (len(SEARCHES), len(SEEDS), -1)), strict=True):
        print(name, runs.round(2), sep="\n")
        axes.plot(SECONDS, np.median(runs, axis=0), marker=".", label=name)
        axes.fill_between(SECONDS, runs.min(axis=0), runs.max(axis=0), alpha=0.1)
    figure.legend(loc="outside upper center", ncols=4, frameon=False, fontsize="small")
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    main(sys.argv[1])
