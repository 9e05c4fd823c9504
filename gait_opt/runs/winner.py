"""Choosing the winner among a search's best gaits, by trials that the search never saw."""

from dataclasses import dataclass

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.runs.config import Config
from gait_opt.runs.gait_file import TrialResults
from gait_opt.runs.outcomes import play_outcomes
from gait_opt.runs.scoring import score_gaits
from gait_opt.runs.trials import Stream, draw_trials
from gait_opt.simulators.simulator import Simulator

_GAITS_A_TRIAL = 20  # A small search gets few trials, so that choosing never outlasts searching.


@dataclass(frozen=True)
class Winner:
    """Its parameters (12,), its distance in the plain world (m), and its trials."""

    parameters: Floats
    distance_m: float
    trials: TrialResults


def choose_winner(simulator: Simulator, config: Config, candidates: Floats) -> Winner | None:
    """The gait of `candidates` (gaits, 12) with the best mean score, or None if none is feasible.

    They race: after each round the worse half drops out, and the others' trials are doubled.
    """
    search = config.search
    total = min(search.selection_trials, max(2, search.population * search.generations // _GAITS_A_TRIAL))
    trials = draw_trials(config, total, Stream.SELECTION)
    plain = score_gaits(simulator, config, candidates, [])
    racing = np.flatnonzero(plain.proven)[:total]
    if not len(racing):
        return None
    score, distance, sideways = np.zeros((3, len(candidates), total))
    fell, blew_up = np.zeros((2, len(candidates), total), dtype=bool)
    played = 0
    while played < total:
        stop = max(played + 1, min(total, 2 * total // len(racing)))
        gaits = np.repeat(candidates[racing], stop - played, axis=0)
        outcomes = play_outcomes(simulator, config, gaits, trials[played:stop] * len(racing))
        for table, values in (
            (score, outcomes.score),
            (distance, outcomes.distance),
            (sideways, outcomes.sideways),
            (fell, outcomes.fell),
            (blew_up, outcomes.blew_up),
        ):
            table[racing, played:stop] = values.reshape(len(racing), -1)
        played = stop
        scores = score[racing].sum(axis=1)
        racing = racing[np.argsort(-scores, kind="stable")[: (len(racing) + 1) // 2]]
    best = racing[0]
    results = TrialResults.from_arrays(distance[best], sideways[best], fell[best], blew_up[best])
    return Winner(candidates[best], float(plain.distance[best]), results)
