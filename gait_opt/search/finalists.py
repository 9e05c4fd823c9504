"""Choosing a finished search's winner anew, in a simulator that is too slow to search in."""

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.config.loading import change_config
from gait_opt.errors import GaitOptError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.setup import resolve
from gait_opt.evaluation.steering import calibrated
from gait_opt.search.run_folder import RunFolder
from gait_opt.search.winner import choose_winner, confirm, distinct
from gait_opt.simulators.simulator import Simulator, SimulatorName

FINALISTS, TRIALS = 8, 12  # For a Table XI gait, that is at most 68 episodes.


def choose_again(folder: RunFolder, simulator: Simulator, name: SimulatorName) -> None:
    """Make the best of the run's finalists in `simulator`, which is called `name`, the run's winner.

    The gait's config then names that simulator. The run's own still names the one that searched.
    """
    with folder.locked():
        checkpoint = folder.checkpoint()
        first = checkpoint.winner if checkpoint else None
        if not (checkpoint and first and first.results) or first.config.simulator == name:
            return
        kept = [one.parameters for one in checkpoint.leaders[:1] + checkpoint.latest + checkpoint.leaders]
        finalists = distinct([first.array().tolist(), *kept])[:FINALISTS]
        trials = min(first.config.search.selection_trials, TRIALS)
        config = change_config(first.config, [f"simulator={name}"])
        if trials:
            brief = change_config(config, [f"search.selection_trials={trials}"])
            winner = choose_winner(simulator, resolve(brief), finalists, None, first.results.stages)
        else:
            winner = _furthest(simulator, first.model_copy(update={"config": config}), finalists)
        if winner is None:
            raise GaitOptError(
                f"in {name}, all {len(finalists)} finalists fall or break a limit. The winner in "
                f"{first.config.simulator} stays in {folder.path}. To adapt it, search in {name} alone, with "
                f"--start-from={folder.path}"
            )
        checkpoint.winner = winner.model_copy(update={"config": config})
        folder.write_best(checkpoint.winner)
        folder.write_progress(checkpoint)


def _furthest(simulator: Simulator, first: GaitSpec, finalists: Floats) -> GaitSpec | None:
    """For a config that chooses without trials."""
    assert first.results is not None
    distances = confirm(simulator, first.setup, finalists)
    if np.isnan(distances).all():
        return None
    best = np.nanargmax(distances)
    gait = GaitSpec.from_array(first.config, finalists[best])
    results = first.results.model_copy(update={"distance_m": float(distances[best])})
    return calibrated(simulator, gait.model_copy(update={"results": results}))
