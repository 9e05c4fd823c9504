"""What progress tells of a simulator and of a search: its stage, its leader and the time left."""

import math
from collections.abc import Sequence

from gait_opt.evaluation.setup import resolve
from gait_opt.gaits.controller import Controller
from gait_opt.progress import Progress, time_left
from gait_opt.search.checkpoint import Generation
from gait_opt.search.run_folder import RunFolder
from gait_opt.search.stages import first_checkpoint, planned_work, stages_of
from gait_opt.simulators.recording import CHANNELS, Recording
from gait_opt.simulators.simulator import Simulator
from gait_opt.simulators.world import World

_RECENT = 12  # generations, by whose pace the time left is judged


class Counting:
    """A simulator whose `progress` tells how many episodes it has played, unless it has other news."""

    def __init__(self, simulator: Simulator, progress: Progress, doing: str) -> None:
        self._simulator, self._progress = simulator, progress
        self.begin(doing)

    def begin(self, doing: str) -> None:
        """Count the episodes from here on, as part of what it is `doing`."""
        self._played = 0
        self._progress.doing = lambda: f"{doing}: {self._played:,} episodes played" if self._played else doing

    def play(
        self, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Recording:
        recording = self._simulator.play(controller, worlds, channels)
        self._played += len(worlds)
        return recording

    def close(self) -> None:
        """End the progress. The simulator stays open."""
        self._progress.close()


class SearchStatus:
    """Words for how far a run has come. `generations` is a new total."""

    def __init__(self, folder: RunFolder, generations: int | None) -> None:
        config = folder.config()
        checkpoint = folder.checkpoint() or first_checkpoint(config)
        self._work = planned_work(checkpoint, generations or config.search.generations)
        self._stages = stages_of(resolve(config), checkpoint.handover)
        self._history, self._has_objective = folder.history(), bool(config.objective)
        self._tried = "episodes" if config.trains else "gaits"

    def stage(self, row: Generation) -> str:
        """What the stage of that generation does."""
        number = self._number(row)
        purpose = self._stages[number].purpose(row.stage)
        return f"Stage {number + 1} of {len(self._stages)}: {purpose}" if len(self._stages) > 1 else purpose

    def share(self, row: Generation) -> float:
        """The share of the work that is done after that generation."""
        return float(self._work[row.generation] / self._work[-1])

    def parts(self, row: Generation) -> list[str]:
        """A few words each for the generation, the episodes, the leader and the time left."""
        self._history[row.generation - 1 :] = [row]
        leader = f"leader walks {row.best_distance_m:.2f} m"
        if self._has_objective:
            leader += f", scores {row.best_score:.4g}"
        parts = [
            f"generation {row.generation}/{len(self._work) - 1}{' (learning)' if row.learning == 1 else ''}",
            f"{row.episodes:,} episodes",
            "no leader yet" if math.isnan(row.best_distance_m) else leader,
            f"{row.upright_share:.0%} of its {self._tried} upright",
        ]
        earlier = self._history[-_RECENT:][0]
        if (seconds := row.seconds - earlier.seconds) > 0:
            pace = seconds / (self.share(row) - self.share(earlier))
            parts.append(time_left(pace * (1 - self.share(row))))
        return parts

    def _number(self, row: Generation) -> int:
        return sum(stage.end < row.generation for stage in self._stages[:-1])
