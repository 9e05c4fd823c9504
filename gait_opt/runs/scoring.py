"""A gait's score: the worst that it does in the plain world and in the others that it is given."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from gait_opt.arrays import Booleans, Floats
from gait_opt.gait.joint_limits import joint_constraints
from gait_opt.runs.config import Config
from gait_opt.runs.outcomes import play_outcomes
from gait_opt.runs.trials import Trial, plain_trial
from gait_opt.simulators.simulator import Simulator


@dataclass(frozen=True)
class Scores:
    """The verdict on a population. Arrays have one row a gait."""

    score: Floats
    """The lowest over the worlds played."""
    distance: Floats
    """In the plain world, in m."""
    constraints: Floats
    """The 11 joint limits, then the config's limits on measures. Feasible at or below 0."""
    upright: Booleans
    """In every world played."""
    proven: Booleans
    """Feasible, and upright in all the worlds, none skipped."""
    episodes: int
    blow_ups: int

    @property
    def feasible(self) -> Booleans:
        return np.asarray((self.constraints <= 0).all(axis=1))


def score_gaits(
    simulator: Simulator,
    config: Config,
    parameters: Floats,
    trials: Sequence[Trial],
    contenders: Callable[[Floats, Floats], Booleans] = lambda objective, _: np.ones(
        len(objective), dtype=bool
    ),
) -> Scores:
    """Score `parameters` (gaits, 12) in the plain world, then in `trials`, one after another.

    A further world can only lower a score. So a gait stops when it falls, or when `contenders`, given the
    objectives (negated scores) and constraints so far, says that the optimizer has no use for it.
    """
    plain = play_outcomes(
        simulator, config, parameters, [plain_trial(config)] * len(parameters), measured=True
    )
    constraints = np.hstack([joint_constraints(parameters, config.problem.formulation), plain.excess])
    score, upright, blow_ups = plain.score, ~plain.fell, plain.blew_up.sum()
    played = np.zeros(len(parameters), dtype=int)
    while len(gaits := np.flatnonzero(upright & (played < len(trials)) & contenders(-score, constraints))):
        outcomes = play_outcomes(simulator, config, parameters[gaits], [trials[k] for k in played[gaits]])
        score[gaits] = np.minimum(score[gaits], outcomes.score)
        upright[gaits] = ~outcomes.fell
        played[gaits] += 1
        blow_ups += outcomes.blew_up.sum()
    proven = upright & (played == len(trials)) & (constraints <= 0).all(axis=1)
    episodes = len(parameters) + int(played.sum())
    return Scores(score, plain.distance, constraints, upright, proven, episodes, int(blow_ups))
