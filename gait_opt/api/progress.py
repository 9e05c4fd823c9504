"""Progress on standard error: one live display on a terminal, and a line every few seconds elsewhere."""

import math
import time
from collections.abc import Callable, Sequence
from datetime import timedelta

from rich.console import Console, Group
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.text import Text

from gait_opt.evaluation.setup import resolve
from gait_opt.gaits.controller import Controller
from gait_opt.search.checkpoint import Generation
from gait_opt.search.run_folder import RunFolder
from gait_opt.search.stages import first_checkpoint, planned_work, stages_of
from gait_opt.simulators.recording import CHANNELS, Recording
from gait_opt.simulators.simulator import Simulator
from gait_opt.simulators.world import World

_LINE_EVERY_S, _PATIENCE_S = 5.0, 3.0
_RECENT = 12  # generations, by whose pace the time left is judged


class Progress:
    """What is being done, and how far it has come. If it is not `shown`, it prints nothing."""

    def __init__(self, shown: bool = True) -> None:
        self._console = Console(stderr=True, quiet=not shown)
        self._live = Live(console=self._console, auto_refresh=False)
        self.shown_at, self._next_line_at, self._share = time.monotonic(), 0.0, 0.0

    def show(self, text: str, share: float | None = None) -> None:
        """Show `text`, under a bar if a `share` of the work has ever been given."""
        self.shown_at, self._share = time.monotonic(), share or self._share
        if self._console.is_terminal and not self._console.quiet:
            self._live.start()
            bar = [ProgressBar(1, self._share, width=78)] if self._share else []
            self._live.update(Group(*bar, Text(text)), refresh=True)
        elif share == 1 or self.shown_at >= self._next_line_at:
            self.say(text)
            self._next_line_at = self.shown_at + _LINE_EVERY_S

    def count(self, what: str) -> Callable[[int, int], None]:
        """A function that shows how many of `what` are done, of how many in all, and the time left."""
        first: list[tuple[int, float]] = []

        def show(done: int, total: int) -> None:
            first[:] = first or [(done, time.monotonic())]
            (before, began), text = first[0], f"{done}/{total} {what}"
            if before < done < total:
                text += f"  {_left((time.monotonic() - began) * (total - done) / (done - before))}"
            self.show(text, done / total)

        return show

    def say(self, text: str) -> None:
        """Print a line that stays."""
        self._console.print(text, markup=False, highlight=False, emoji=False, soft_wrap=True)

    def close(self) -> None:
        self._live.stop()


class Counting:
    """A simulator that tells how many episodes it has played, whenever nothing has been shown for a while."""

    def __init__(self, simulator: Simulator, progress: Progress, doing: str) -> None:
        self._simulator, self._progress = simulator, progress
        self.begin(doing)

    def begin(self, doing: str) -> None:
        """Count the episodes from here on, as part of what it is `doing`."""
        self._doing, self._played = doing, 0

    def play(
        self, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Recording:
        recording = self._simulator.play(controller, worlds, channels)
        self._played += len(worlds)
        if time.monotonic() > self._progress.shown_at + _PATIENCE_S:
            self._progress.show(f"{self._doing}: {self._played:,} episodes played")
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

    def stage(self, row: Generation) -> str:
        """What the stage of that generation does."""
        number = self._number(row)
        return f"Stage {number + 1} of {len(self._stages)}: {self._stages[number].purpose(row.stage)}"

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
            f"{row.upright_share:.0%} of its gaits upright",
        ]
        earlier = self._history[-_RECENT:][0]
        if (seconds := row.seconds - earlier.seconds) > 0:
            parts.append(_left(seconds * (1 - self.share(row)) / (self.share(row) - self.share(earlier))))
        return parts

    def _number(self, row: Generation) -> int:
        return sum(stage.end < row.generation for stage in self._stages[:-1])


def _left(seconds: float) -> str:
    return f"{timedelta(seconds=round(seconds))} left"
