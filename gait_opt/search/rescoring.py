"""Going on with a run of format 1, whose scores came from a less exact model of the motors."""

import numpy as np

from gait_opt.search.finishing import FINISHER
from gait_opt.search.gait_search import KEPT, GaitSearch
from gait_opt.search.winner import distinct
from gait_opt.simulators.simulator import Simulator


def score_again(search: GaitSearch, simulator: Simulator) -> None:
    """Replace the search's old scores, and start its optimizer anew from the gaits that had the best."""
    checkpoint, stage, generation = search.checkpoint, search.stage, search.last.generation
    kept = [one.parameters for one in checkpoint.leaders + checkpoint.latest]
    kept += [checkpoint.winner.array().tolist()] if checkpoint.winner else []
    gaits = distinct(kept or stage.gaits_at(search.optimizer.best.x[None]).tolist())
    checkpoint.leaders, checkpoint.latest, checkpoint.stale_scores = [], [], False
    scores = search.score(simulator, gaits)
    search.keep_best(simulator, gaits, scores, latest=KEPT)
    if not search.done:
        most = 1 if stage.algorithm == FINISHER else search.optimizer.population
        checkpoint.restarted = generation
        search.optimizer = stage.optimizer(generation, gaits[np.argsort(-scores.score, kind="stable")][:most])
