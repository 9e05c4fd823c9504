"""Progress on standard error: one live display on a terminal, and a line every few seconds elsewhere.

An open `Progress` also speaks by itself, whenever its work has shown nothing for two seconds.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import timedelta
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.live import Live

_LINE_EVERY_S, _PATIENCE_S, _TICK_S = 5.0, 2.0, 0.25

_innermost: ContextVar["Progress | None"] = ContextVar("progress", default=None)


class Progress:
    """How far some work has come. If it is not `shown`, it prints nothing. It must be closed.

    While it is open, the one around it is silent. If it is not `live`, it prints lines on a terminal too.
    """

    def __init__(self, shown: bool = True, doing: str = "Working", *, live: bool = True) -> None:
        self.doing: Callable[[], str] = lambda: doing
        """It gives the words that are shown unasked, or none."""
        self._shown, self._is_live, self._outer = shown, live, _innermost.get()
        self._began = self._shown_at = time.monotonic()
        self._next_line_at, self._share, self._is_covered = 0.0, 0.0, False
        self._closed = threading.Event()
        self._clock = threading.Thread(target=self._keep_talking, daemon=True)
        if shown:
            self._take_over(True)
            self._clock.start()

    def show(self, text: str, share: float | None = None) -> None:
        """Show `text`, under a bar if a `share` of the work has ever been given."""
        self._shown_at, self._share = time.monotonic(), share or self._share
        if self._shown and self._is_live and self._display.console.is_terminal:
            from rich.console import Group
            from rich.progress_bar import ProgressBar
            from rich.text import Text

            self._display.start()
            with_bar = Group(ProgressBar(1, self._share, width=78), Text("\n" + text))  # A bar ends no line.
            self._display.update(with_bar if self._share else Text(text), refresh=True)
        elif share == 1 or self._shown_at >= self._next_line_at:
            self.say(text)
            self._next_line_at = self._shown_at + _LINE_EVERY_S

    def count(self, what: str, details: Callable[[], str] = str) -> Callable[[int, int], None]:
        """A function that shows how many of `what` are done, of how many in all, and the time left.

        While it waits for the next, it adds the `details` of those that are under way.
        """
        first: list[tuple[int, float]] = []

        def show(done: int, total: int) -> None:
            first[:] = first or [(done, time.monotonic())]
            (before, began), text, left = first[0], f"{done}/{total} {what}", ""
            if before < done < total:
                left = f"  {time_left((time.monotonic() - began) * (total - done) / (done - before))}"
            self.doing = lambda: text + details()
            self.show(text + left, done / total)

        return show

    def say(self, text: str) -> None:
        """Print a line that stays."""
        if self._shown:
            self._display.console.print(text, markup=False, highlight=False, emoji=False, soft_wrap=True)

    def close(self) -> None:
        if self._shown and not self._closed.is_set():
            self._closed.set()
            self._clock.join()
            self._take_over(False)
            if "_display" in vars(self):
                self._display.stop()

    @cached_property
    def _display(self) -> "Live":
        from rich.console import Console  # Quick work never needs it.
        from rich.live import Live

        return Live(console=Console(stderr=True), auto_refresh=False)

    def _take_over(self, speaking: bool) -> None:
        _innermost.set(self if speaking else self._outer)
        if self._outer:
            self._outer._is_covered, self._outer._shown_at = speaking, time.monotonic()

    def _keep_talking(self) -> None:
        while not self._closed.wait(_TICK_S):
            is_due = not self._is_covered and time.monotonic() >= self._shown_at + _PATIENCE_S
            if is_due and (text := self.doing()):
                self.show(f"{text}  ({_clock_time(time.monotonic() - self._began)} so far)")


@contextmanager
def doing(text: str) -> Iterator[None]:
    """Name a step for whichever progress is open, in case it takes long. With no `text`, that is silent."""
    progress = _innermost.get() or Progress(False)
    before, progress.doing = progress.doing, lambda: text
    try:
        yield
    finally:
        progress.doing = before


def time_left(seconds: float) -> str:
    """Words for the time that some work will still take."""
    return f"{_clock_time(seconds)} left"


def _clock_time(seconds: float) -> timedelta:
    return timedelta(seconds=round(seconds))
