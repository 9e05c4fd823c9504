"""Sharing a batch of episodes among worker processes, and replacing the workers that are lost."""

import logging
import queue
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from gait_opt.errors import GaitOptError
from gait_opt.gaits.controller import Controller
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.worker import Play, Worker, WorkerLostError
from gait_opt.simulators.world import World

ATTEMPTS = 3  # at one batch, each on a new worker
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Patience:
    """Seconds allowed to start and for each sample of an episode, and episodes a worker. None: no limit."""

    start_s: float | None = None
    sample_s: float | None = None
    episodes: int | None = None


@dataclass
class _Seat:
    worker: Worker | None = None
    played: int = 0


class Pool:
    """Up to `size` workers, each started by `hire` when there is first an episode for it."""

    def __init__(self, name: str, hire: Callable[[], Worker], size: int, patience: Patience) -> None:
        self._name, self._hire, self._patience = name, hire, patience
        self._seats = [_Seat() for _ in range(size)]
        self._hiring = threading.Lock()
        self._closed = False

    def play(
        self,
        controller: Controller,
        worlds: Sequence[World],
        channels: Sequence[str],
        parts: int,
        first_part: Play | None = None,
    ) -> Recording:
        """Play the episodes, dealt into up to `parts` batches. `first_part` plays one in this process.

        Any failure, Ctrl-C included, stops every worker.
        """
        self._closed = False
        recording = Recording.blank(controller, worlds, channels)
        shares = [slice(first, None, parts) for first in range(min(parts, len(worlds)))]
        free: queue.LifoQueue[_Seat] = queue.LifoQueue()
        for seat in reversed(self._seats):
            free.put(seat)

        def delegate(share: slice) -> None:
            seat = free.get()
            try:
                recording[share] = self._insist(seat, controller[share], worlds[share], channels)
            finally:
                free.put(seat)

        with ThreadPoolExecutor(max(len(self._seats), 1)) as threads:
            try:
                delegated = threads.map(delegate, shares[1:] if first_part else shares)
                if first_part and shares:
                    recording[shares[0]] = first_part(controller[shares[0]], worlds[shares[0]], channels)
                list(delegated)
            except BaseException:
                self.close()
                raise
        return recording

    def close(self) -> None:
        with self._hiring:
            self._closed = True
        for seat in self._seats:
            _vacate(seat)

    def _insist(
        self, seat: _Seat, controller: Controller, worlds: Sequence[World], channels: Sequence[str]
    ) -> Recording:
        timeout_s = self._patience.sample_s and self._patience.sample_s * controller.samples
        for _ in range(ATTEMPTS):
            try:
                return self._worker_at(seat).play(controller, worlds, channels, timeout_s)
            except WorkerLostError as error:
                loss = error
                seat.worker = None
                if not self._closed:
                    _log.warning("warning: %s: %s", self._name, str(error).splitlines()[0])
        raise GaitOptError(f"{self._name} failed {ATTEMPTS} times in a row. The last time, {loss}")

    def _worker_at(self, seat: _Seat) -> Worker:
        if seat.played == self._patience.episodes:
            _vacate(seat)
        worker = seat.worker
        if worker is None:
            with self._hiring:
                if self._closed:
                    raise GaitOptError(f"{self._name} was closed")
                worker = seat.worker = self._hire()
            seat.played = 0
            worker.wait_until_ready(self._patience.start_s)
        seat.played += 1
        return worker


def _vacate(seat: _Seat) -> None:
    if worker := seat.worker:
        worker.stop()
    seat.worker = None
