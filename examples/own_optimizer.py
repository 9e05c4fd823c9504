"""Wrap a library's optimizer, here pycma's (pip install cma), and test it against CORCO on the CEC suite.

The command line takes it too: gait-opt compare paper --algorithms corco,own_optimizer.py:PyCma
"""

import cma
import numpy as np

import gait_opt


class PyCma:
    """pycma searches the unit cube, and is told how the points rank: by violation, and then by f."""

    def __init__(self, bounds, *, population, max_evaluations, seed):
        self.lower, self.upper = bounds.T
        rng = np.random.default_rng(seed)
        options = {"bounds": [0, 1], "popsize": population, "verbose": -9}
        options |= {"seed": np.nan, "randn": lambda *shape: rng.standard_normal(shape)}  # no global state
        self.strategy = cma.CMAEvolutionStrategy(rng.random(len(bounds)), 0.3, options)

    def ask(self):
        self.asked = self.strategy.ask()
        return self.lower + np.array(self.asked) * (self.upper - self.lower)

    def tell(self, f, g):
        order = np.lexsort((f, np.maximum(g, 0).sum(axis=1)))
        self.strategy.tell(self.asked, order.argsort().tolist())


if __name__ == "__main__":  # only so that the command line can load this file without running the study
    functions = ["g06", "g24"]
    print(
        gait_opt.benchmark(
            "cec2006", functions=functions, algorithms=["corco", PyCma], runs=4, evaluations=2000
        )
    )
