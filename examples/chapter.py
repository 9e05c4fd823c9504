"""Make the figures of a thesis's chapter in the folder `chapter`, each as SVG and PDF with its numbers.

The comparison of optimizers is short. For figures to publish, give it more runs and generations.
"""

import numpy as np

import gait_opt

# What does the hip's swing do, alone and together with the period?
gait = gait_opt.load_gait("default")
gait.sweep("k2=0.5:0.8:31").save("chapter/sweep")
gait.sweep(k2=np.linspace(0.55, 0.8, 21), k12=np.linspace(0.6, 0.95, 21)).save("chapter/map")

# How does the paper's gait differ from one that balances?
both = gait_opt.side_by_side({"Table XI": gait, "balancing": "steer"})
print(both.evaluate())
both.report("chapter/gaits.html", figures="chapter/gaits")


class CrossEntropy:
    """Draws each generation around the best quarter of the last. It needs nothing of gait_opt."""

    def __init__(self, bounds, *, population, max_evaluations, seed):
        self.bounds, self.population, self.rng = bounds, population, np.random.default_rng(seed)
        self.mean, self.spread = bounds.mean(axis=1), np.ptp(bounds, axis=1) / 3

    def ask(self):
        steps = self.rng.standard_normal((self.population, len(self.mean)))
        self.x = np.clip(self.mean + self.spread * steps, *self.bounds.T)
        return self.x

    def tell(self, f, g):
        violation = np.maximum(g, 0).sum(axis=1)
        elite = self.x[np.lexsort((f, violation))[: self.population // 4]]
        self.mean, self.spread = elite.mean(axis=0), 0.7 * self.spread + 0.3 * elite.std(axis=0)


# Does it beat CORCO on the paper's problem?
algorithms = ["corco", CrossEntropy]
print(
    gait_opt.compare(
        "paper", algorithms=algorithms, runs=4, population=20, generations=15, out="chapter/optimizers"
    )
)
