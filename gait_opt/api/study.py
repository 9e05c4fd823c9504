"""What `benchmark` and `compare` share: their result, a lock on the folder, and a count of finished runs."""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gait_opt.errors import GaitOptError, InputError
from gait_opt.optimizers.optimizer import whole_number
from gait_opt.storage.run_folder import RunFolder

Names = str | Sequence[str]
"""A list of names, or one text with commas between them."""

MOST_RUNS = 10_000
_LINE_EVERY_S = 5.0


@dataclass(frozen=True)
class Study:
    """What `compare` or `benchmark` found. `print(study)` shows its tables."""

    folder: Path
    """It holds every run, the CSV files and summary.md."""
    summary: str = field(repr=False)
    """The tables, as Markdown."""
    runs: list[dict[str, Any]] = field(repr=False)
    """The rows of runs.csv, one a run. `pandas.DataFrame(study.runs)` makes a table."""

    def __str__(self) -> str:
        return self.summary


def as_list_text(argument: str, names: Names) -> str:
    """`names` with commas between them, as the command line takes them."""
    if isinstance(names, str):
        return names
    if not (isinstance(names, Sequence) and all(isinstance(name, str) for name in names)):
        raise InputError(f"{argument} must be a list of names, not {names!r:.60}")
    return ",".join(names)


def process_count(workers: int | None) -> int | None:
    """`workers`, if it is None or at least 1."""
    return None if workers is None else whole_number("workers", workers, 1)


@contextmanager
def study_in(folder: Path, own_runs: str, progress: bool) -> Iterator[Callable[[int, int], None]]:
    """Hold `folder` for one study. Gives the function to call with (runs done, runs in all).

    `own_runs` is a pattern for the runs that this kind of study saves. Without any, files there are not ours.
    With `progress`, the count is shown on standard error.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise GaitOptError(f"cannot make the folder {folder}: {error.strerror}") from error
    if any(path.is_file() for path in folder.glob("[!.]*")) and not any(folder.glob(own_runs)):
        raise InputError(f"{folder} holds files that this command did not write; give --out a new folder")
    with RunFolder(folder).locked():
        if not progress:
            yield lambda _done, _total: None
            return
        with _progress(folder) as show:
            yield show


@contextmanager
def _progress(folder: Path) -> Iterator[Callable[[int, int], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    console = Console(stderr=True)
    # A run can take many minutes, so the time left is judged from all runs so far.
    bar = Progress(
        "runs",
        MofNCompleteColumn(),
        BarColumn(),
        TimeRemainingColumn(),
        console=console,
        speed_estimate_period=1e9,
    )
    next_line_at = 0.0

    def show(done: int, total: int) -> None:
        nonlocal next_line_at
        if console.is_terminal:
            bar.start()
            task = bar.task_ids[0] if bar.task_ids else bar.add_task("", total=total, completed=done)
            bar.update(task, completed=done)
        elif time.monotonic() >= next_line_at or done == total:
            print(f"{done}/{total} runs done in {folder}", file=sys.stderr, flush=True)
            next_line_at = time.monotonic() + _LINE_EVERY_S

    try:
        yield show
    except KeyboardInterrupt:
        print(f"Interrupted. The same command goes on from what is saved in {folder}.", file=sys.stderr)
        raise
    finally:
        if console.is_terminal:
            bar.stop()
