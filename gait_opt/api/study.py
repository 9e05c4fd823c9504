"""What `benchmark` and `compare` share: options, a lock on the folder, and a count of finished runs."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from gait_opt.errors import GaitOptError, InputError

Runs = Annotated[
    int, typer.Option(metavar="N", min=1, max=10_000, help="Runs of each, with seeds that count up.")
]
Processes = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Runs at once on this machine. [default: one a core]")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Do the runs on this Dask cluster, as tcp://HOST:8786.")
]

_LINE_EVERY_S = 5.0


@contextmanager
def study_in(folder: Path, own_runs: str) -> Iterator[Callable[[int, int], None]]:
    """Hold `folder` for one study. Gives the function to call with (runs done, runs in all).

    `own_runs` is a pattern for the runs that this kind of study saves. Without any, files there are not ours.
    """
    from gait_opt.storage.run_folder import RunFolder

    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise GaitOptError(f"cannot make the folder {folder}: {error.strerror}") from error
    if any(path.is_file() for path in folder.glob("[!.]*")) and not any(folder.glob(own_runs)):
        raise InputError(f"{folder} holds files that this command did not write; give --out a new folder")
    with RunFolder(folder).locked(), _progress(folder) as show:
        try:
            yield show
        except KeyboardInterrupt:
            print(f"Interrupted. The same command goes on from what is saved in {folder}.", file=sys.stderr)
            raise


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
    finally:
        if console.is_terminal:
            bar.stop()
