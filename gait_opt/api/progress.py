"""A search's progress on standard error: one live display on a terminal, plain lines elsewhere."""

import math
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

from rich.console import Console, Group
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.text import Text

from gait_opt.arrays import Floats
from gait_opt.search.stages import first_checkpoint, planned_work
from gait_opt.storage.history import Generation
from gait_opt.storage.run_folder import RunFolder

_LINE_EVERY_S = 5.0


@contextmanager
def progress_display(folder: RunFolder, generations: int | None) -> Iterator[Callable[[Generation], None]]:
    """Gives the function to call after each generation. `generations` is a new total."""
    config = folder.config()
    total = generations or config.search.generations
    work = planned_work(folder.checkpoint() or first_checkpoint(config), total)
    recent: deque[Generation] = deque(maxlen=12)
    console, next_line_at = Console(stderr=True), 0.0
    live = Live(console=console, auto_refresh=False)

    def show(row: Generation) -> None:
        nonlocal next_line_at
        if not recent:
            print(f"Searching in {folder.path}", file=sys.stderr)
        recent.append(row)
        text = _status(recent[0], row, work)
        if console.is_terminal:
            live.start()
            bar = ProgressBar(work[-1], work[row.generation], width=78)
            live.update(Group(bar, Text(text)), refresh=True)
        elif time.monotonic() >= next_line_at or row.generation == total:
            print(text, file=sys.stderr, flush=True)
            next_line_at = time.monotonic() + _LINE_EVERY_S

    try:
        yield show
    finally:
        live.stop()


def _status(earlier: Generation, row: Generation, work: Floats) -> str:
    stage = row.stage + (", learning" if row.learning == 1 else "")
    best = "none yet" if math.isnan(row.best_distance_m) else f"{row.best_distance_m:.2f} m"
    parts = [
        f"generation {row.generation}/{len(work) - 1} ({stage})",
        f"best {best}",
        f"upright {row.upright_share:.0%}",
    ]
    if (seconds := row.seconds - earlier.seconds) > 0:
        left = seconds * (work[-1] - work[row.generation]) / (work[row.generation] - work[earlier.generation])
        parts += [
            f"{(row.episodes - earlier.episodes) / seconds:.0f} episodes/s",
            f"{timedelta(seconds=round(left))} left",
        ]
    return "  ".join(parts)
