"""The one loop that takes a run folder to its end, for the command line, Webots and studies alike."""

import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

from gait_opt.config.loading import change_config
from gait_opt.config.schema import Config
from gait_opt.config.versions import changes_since
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.gait_file import BEST
from gait_opt.search.checkpoint import Checkpoint, Generation
from gait_opt.search.gaits_table import GAITS, cut_after
from gait_opt.search.run_folder import CHECKPOINT, CONFIG, HISTORY, RunFolder
from gait_opt.search.search import GaitSearch
from gait_opt.search.stages import first_checkpoint, planned_handover
from gait_opt.simulators.simulator import Simulator

if TYPE_CHECKING:
    from gait_opt.search.training import Training


def run_search(
    folder: RunFolder,
    simulator: Simulator,
    on_generation: Callable[[Generation], None] = lambda _generation: None,
    generations: int | None = None,
) -> GaitSpec | None:
    """Search from wherever the folder's run stands. Returns the winner, or None if no gait qualified.

    Every generation is saved before `on_generation` hears of it, so a run may be stopped at any moment.
    `generations` changes the run's total.
    """
    with folder.locked():
        checkpoint = _current_checkpoint(folder, generations)
        folder.keep_edited_history(checkpoint)
        if checkpoint.finished:
            folder.restore_results(checkpoint)
            return checkpoint.winner
        changed = changes_since(checkpoint.config.versions, checkpoint.config.simulator)
        if changed and checkpoint.history:
            warnings.warn(
                f"the run in {folder.path} began with {changed}, so it may end with another gait than an "
                "unbroken run",
                GaitOptWarning,
                stacklevel=2,
            )
        search = _search_of(checkpoint)
        cut_after(folder.path / GAITS, search.last.generation)
        # An extended run keeps its winner on disk until the search has a better score.
        saved_score = search.last.best_score if checkpoint.winner else None
        while not search.done:
            folder.add_gaits(search.advance(simulator))
            is_new = search.last.best_score != saved_score
            folder.write_progress(checkpoint, search.best_so_far() if is_new else None)
            if not (folder.is_behind(CHECKPOINT) or folder.is_behind(BEST)):
                saved_score = search.last.best_score
            on_generation(search.last)
        search.finish(simulator)
        folder.write_end(checkpoint)
        return checkpoint.winner


def _search_of(checkpoint: Checkpoint) -> "GaitSearch | Training":
    if not checkpoint.config.trains:
        return GaitSearch(checkpoint)
    from gait_opt.search.training import Training  # It needs Numba and SciPy, which are slow to import.

    return Training(checkpoint)


def _current_checkpoint(folder: RunFolder, generations: int | None) -> Checkpoint:
    config = folder.config()
    checkpoint = folder.checkpoint() or _begin(folder, config)
    if config.difference(checkpoint.config):
        raise InputError(
            f"{folder.path / CONFIG} was changed after the run began. Undo the change, or begin a new run "
            "with it, adding --start-from to keep the best gait"
        )
    wanted, done = config.search.generations if generations is None else generations, len(checkpoint.history)
    if wanted < done:
        raise InputError(
            f"the run in {folder.path} has done {done} generations, which cannot be cut to {wanted}; "
            f"for {wanted} more, give --generations {done + wanted}"
        )
    if wanted != checkpoint.config.search.generations:
        checkpoint.config = change_config(config, {"search.generations": wanted})
        checkpoint.finished = False
        if checkpoint.handover and done < checkpoint.handover and wanted <= checkpoint.handover:
            # A run that is cut short keeps its stages' shares, as far as it still can.
            checkpoint.handover = max(done, planned_handover(checkpoint.config) or 0)
    if config != checkpoint.config:
        folder.write_config(checkpoint.config)
    return checkpoint


def _begin(folder: RunFolder, config: Config) -> Checkpoint:
    """A run is without a checkpoint only until its first generation ends, and by then has no results."""
    if not config.versions or any((folder.path / name).exists() for name in (BEST, HISTORY)):
        raise InputError(
            f"{folder.path} has no {CHECKPOINT}, so there is no run to go on with. Begin a new one with "
            "'gait-opt optimize', adding --start-from to keep a gait"
        )
    return first_checkpoint(config)
