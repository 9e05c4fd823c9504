"""Progress on standard error: one live display on a terminal, and a line every few seconds elsewhere."""

import math
import sys
import time
from collections import deque
from collections.abc import Sequence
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


class Display:
    """A simulator that tells how many episodes it has played, whenever nothing has been shown for a while."""

    def __init__(self, simulator: Simulator, doing: str) -> None:
        self._simulator, self._console = simulator, Console(stderr=True)
        self._live = Live(console=self._console, auto_refresh=False)
        self._shown_at, self._next_line_at, self._share = time.monotonic(), 0.0, 0.0
        self.begin(doing)

    def begin(self, doing: str) -> None:
        """Count the episodes from here on, as part of what it is `doing`."""
        self._doing, self._played = doing, 0

    def show(self, text: str, share: float | None = None, *, always: bool = False) -> None:
        """Show `text`, under a bar if a `share` of the work has ever been given."""
        self._shown_at, self._share = time.monotonic(), share or self._share
        if self._console.is_terminal:
            self._live.start()
            bar = [ProgressBar(1, self._share, width=78)] * bool(self._share)
            self._live.update(Group(*bar, Text(text)), refresh=True)
        elif always or self._shown_at >= self._next_line_at:
            print(text, file=sys.stderr, flush=True)
            self._next_line_at = self._shown_at + _LINE_EVERY_S

    def say(self, text: str) -> None:
        """A line that stays."""
        self._console.print(text, markup=False, highlight=False, soft_wrap=True)

    def play(
        self, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Recording:
        recording = self._simulator.play(controller, worlds, channels)
        self._played += len(worlds)
        if time.monotonic() > self._shown_at + _PATIENCE_S:
            self.show(f"{self._doing}: {self._played:,} episodes played")
        return recording

    def close(self) -> None:
        """End the display. The simulator stays open."""
        self._live.stop()


class SearchProgress:
    """What a run shows after each generation. `generations` is a new total."""

    def __init__(self, display: Display, folder: RunFolder, generations: int | None) -> None:
        config = folder.config()
        checkpoint, self._display = folder.checkpoint() or first_checkpoint(config), display
        self._work = planned_work(checkpoint, generations or config.search.generations)
        self._stages = stages_of(resolve(config), checkpoint.handover)
        self._recent: deque[Generation] = deque(maxlen=12)
        self._scores = [row.best_score for row in folder.history()]
        self._has_objective, self._announced = bool(config.objective), -1
        if not checkpoint.finished or generations:
            display.say(f"Searching in {folder.path}")

    def __call__(self, row: Generation) -> None:
        number = sum(stage.end < row.generation for stage in self._stages[:-1])
        if number != self._announced:
            self._announced = number
            self._display.say(f"Stage {number + 1} of {len(self._stages)}: {self._stages[number].purpose}")
        self._recent.append(row)
        self._scores.append(row.best_score)
        last = row.generation == len(self._work) - 1
        self._display.show(
            self._status(row, number), self._work[row.generation] / self._work[-1], always=last
        )
        self._display.begin("Choosing the winner by trials" if last else f"generation {row.generation + 1}")

    def _status(self, row: Generation, number: int) -> str:
        before, earlier, work = self._stages[number - 1], self._recent[0], self._work
        a_scout_s = number and before.scouts and row.best_score == self._scores[before.end - 1]
        leader = (
            f"leader walks {row.best_distance_m:.2f} m"
            + f", scores {row.best_score:.4g}" * self._has_objective
        )
        parts = [
            f"generation {row.generation}/{len(work) - 1}" + " (learning)" * (row.learning == 1),
            "no leader yet" if a_scout_s or math.isnan(row.best_distance_m) else leader,
            f"{row.upright_share:.0%} of its gaits upright",
        ]
        if (seconds := row.seconds - earlier.seconds) > 0:
            left = (
                seconds
                * (work[-1] - work[row.generation])
                / (work[row.generation] - work[earlier.generation])
            )
            parts.append(f"{timedelta(seconds=round(left))} left")
        return "  ".join(parts)
