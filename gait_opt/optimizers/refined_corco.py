"""The hybrid's evolution. P is CORCO's population and A its archive, as in corco.py."""

from gait_opt.arrays import Booleans, Floats
from gait_opt.optimizers.corco_options import VariedCorco, no_replacement
from gait_opt.optimizers.optimizer import Optimizer, Population
from gait_opt.optimizers.variation import mirror_or_snap

_LONG_RUN = 2000  # Generations. With so many, evolution and its restarts keep nearly the whole budget.


def is_long(run: Optimizer) -> bool:
    """Whether the budget is so large that evolution does more with it than the other strategies."""
    return run.max_evaluations >= _LONG_RUN * run.population


_MOST_CI, _FULL_LEARNING = 0.5, 100  # The limit on CI, and the generations of learning that earn it.
_SPENT_WEIGHT = 0.1
_CONVERGED = 1e-11  # The spread of A's values, as a share of them.
_FEWEST_GENERATIONS = 100  # Left, for a restart to be of use.


class RefinedCorco(VariedCorco):
    """The authors' CORCO, with three changes that make it good at any budget.

    1. CI has a limit. A short learning stage ends before P and A have parted, and so overrates the objective.
    2. There is a closing stage. One wild child stretches the scale of G, so that even a tiny weight can hold
       P just outside the feasible region. So once the weight is spent and A is feasible, A breeds instead.
    3. It restarts, once A has nothing left to find.
    """

    closing = False

    @property
    def ci(self) -> float:
        if self.given_ci is not None:
            return self.found_ci
        return min(self.found_ci, _MOST_CI * min(self.learning.length / _FULL_LEARNING, 1))

    def ask(self) -> Floats:
        if not self.closing:
            return super().ask()
        best = int(self.members.objective.argmin())
        children = self.variation.offspring(self.generation, self.members.x, best)
        return mirror_or_snap(self.run.rng, children, self.run.lower, self.run.upper, opposite=False)

    def tell(self, children: Population) -> None:
        if self.closing:
            self.archive.adopt(children, children.beats(self.archive))
            self.generation += 1
        else:
            super().tell(children)

    def could_keep(self, children: Population) -> Booleans:
        return children.beats(self.archive) if self.closing else super().could_keep(children)

    def close_or_restart(self) -> None:
        """Decide how the evolving stage goes on after a generation."""
        spent = self.rules.replacement is not no_replacement and self.weight_range()[1] < _SPENT_WEIGHT
        self.closing = spent and self.archive.feasible_share == 1
        if self.closing:
            self.members = self.archive.copy()
        if spent and _has_converged(self.archive.objective if self.closing else self.archive.violation):
            self.restart()

    def restart(self) -> None:
        """Give the rest of the budget to a new random population, which keeps CI and DV."""
        if self.run.max_evaluations - self.run.evaluations >= _FEWEST_GENERATIONS * self.run.population:
            self.closing = False
            self.start(self.variation.key + 1)


def _has_converged(values: Floats) -> bool:
    least, most = values.item(values.argmin()), values.item(values.argmax())
    return most - least <= _CONVERGED * abs(least)
