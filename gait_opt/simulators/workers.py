"""A process that plays episodes on request, over its standard input and output.

`Worker` is the parent's end and `Requests` the child's. The child ends, with all that it started, as soon
as its input closes. So it cannot outlive the parent, even one that was killed outright.
"""

import contextlib
import json
import logging
import math
import os
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Collection, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import IO, Any, NoReturn

import numpy as np
import psutil

from gait_opt.errors import GaitOptError
from gait_opt.gaits.controller import Controller, from_message, to_message
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.world import Push, Terrain, World

Message = Mapping[str, Any]
Play = Callable[[Controller, Sequence[World], Sequence[str]], Recording]
"""Does what `Simulator.play` does."""

_GRACE_S = 2.0  # for a process to tidy up before it is killed
_LAST_LINES = 8


class WorkerLostError(GaitOptError):
    """A worker ended or stopped answering. The message ends with the last lines that it printed."""


class Worker:
    """Starts `python -m MODULE ARGUMENTS`, which must call `Requests().serve`."""

    def __init__(self, module: str, *arguments: str, environment: Mapping[str, str] | None = None) -> None:
        self._output = tempfile.TemporaryFile()  # noqa: SIM115, closed by `stop`
        self._process = psutil.Popen(
            [sys.executable, "-P", "-m", module, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._output,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1", **(environment or {})},
            # Ctrl-C is for the parent alone, which then stops its workers. Windows has only the second way.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._family: set[psutil.Process] = set()
        self._answers: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        self._stopping = threading.Lock()
        self._last_words = ""
        threading.Thread(target=self._listen, daemon=True).start()

    def wait_until_ready(self, timeout_s: float | None = None) -> None:
        self._answer(timeout_s)
        self._note_family()

    def play(
        self,
        controller: Controller,
        worlds: Sequence[World],
        channels: Sequence[str],
        timeout_s: float | None = None,
    ) -> Recording:
        """Have the worker play the episodes. A worker that raises `WorkerLostError` is stopped."""
        request = {"worlds": json.dumps(worlds, default=vars), "channels": " ".join(channels)}
        with contextlib.suppress(OSError, ValueError):  # It has ended, as the missing answer will show.
            _send(self._process.stdin, request | to_message(controller))
        terrains = tuple(world.terrain for world in worlds)
        return Recording(controller.robot, controller.period_s, terrains, **self._answer(timeout_s))

    def stop(self) -> None:
        """End the process and all that it started. Any thread may call this, any number of times."""
        with self._stopping:
            if self._output.closed:
                return
            self._note_family()
            _end_all(self._family)
            _kill_group(self._process.pid)
            self._process.wait()
            with contextlib.suppress(OSError):
                self._process.stdin.close()
            with self._output:
                self._output.seek(0)
                lines = self._output.read().decode(errors="replace").splitlines()
            # The cause may be an early error, long before a run of complaints that follow from it.
            errors = [line for line in lines[:-_LAST_LINES] if line.startswith("ERROR")]
            self._last_words = "".join(f"\n    {line}" for line in errors[:3] + lines[-_LAST_LINES:])

    def _note_family(self) -> None:
        # Once a process has died, nothing links its children to it.
        with contextlib.suppress(psutil.NoSuchProcess):
            self._family |= {self._process, *self._process.children(recursive=True)}

    def _listen(self) -> None:
        with self._process.stdout as pipe:
            _forward(pipe, self._answers.put)
        self._answers.put(None)

    def _answer(self, timeout_s: float | None) -> Message:
        try:
            answer, what = self._answers.get(timeout=timeout_s), "ended unexpectedly"
        except queue.Empty:
            answer, what = None, f"gave no answer for {timeout_s:.0f} s"
        if answer is None:
            self.stop()
            raise WorkerLostError(f"a worker {what}{self._last_words}")
        return answer


class Requests:
    """The worker's end. Make it first: from then on, what the process prints goes to standard error."""

    def __init__(self) -> None:
        self._answers = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
        self._requests: queue.SimpleQueue[Message] = queue.SimpleQueue()
        pipe = os.fdopen(os.dup(0), "rb")
        # On Windows, loading a library can hang while a thread waits on standard input.
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        threading.Thread(target=self._listen, args=[pipe], daemon=True).start()

    def serve(self, play: Play) -> NoReturn:
        """Say that the worker is ready, then answer requests until the parent goes."""
        answer: Message = {}
        while True:
            try:
                _send(self._answers, answer)
            except OSError:
                _end_worker()
            request = self._requests.get()
            worlds = [_parse_world(fields) for fields in json.loads(request["worlds"])]
            answer = play(from_message(request), worlds, request["channels"].split()).arrays()

    def _listen(self, pipe: IO[bytes]) -> None:
        _forward(pipe, self._requests.put)
        _end_worker()


def _parse_world(fields: dict[str, Any]) -> World:
    fields["pushes"] = tuple(Push(**push) for push in fields["pushes"])
    fields["torso_shift"] = tuple(fields["torso_shift"])
    fields["terrain"] = Terrain(**fields["terrain"])
    return World(**fields)


def _send(pipe: IO[bytes], message: Message) -> None:
    """A line of JSON with the texts and the arrays' types and shapes, then the arrays' bytes."""
    arrays = {name: value for name, value in message.items() if isinstance(value, np.ndarray)}
    header = dict(message) | {name: [array.dtype.str, array.shape] for name, array in arrays.items()}
    pipe.write(json.dumps(header).encode() + b"\n")
    pipe.writelines(array.tobytes() for array in arrays.values())
    pipe.flush()


def _forward(pipe: IO[bytes], deliver: Callable[[Message], None]) -> None:
    """Deliver each whole message in `pipe`, until it closes."""
    with contextlib.suppress(ValueError):  # The last message was cut short.
        for line in pipe:
            message = json.loads(line)
            for name, value in message.items():
                if isinstance(value, list):
                    kind, shape = np.dtype(value[0]), value[1]
                    packed = pipe.read(kind.itemsize * math.prod(shape))
                    message[name] = np.frombuffer(packed, kind).reshape(shape)
            deliver(message)


def _end_worker() -> NoReturn:
    _end_all(psutil.Process().children(recursive=True))
    _kill_group(os.getpid())
    os._exit(1)


def _end_all(processes: Collection[psutil.Process]) -> None:
    """Ask `processes` to end, and kill those that do not."""
    for end in (psutil.Process.terminate, psutil.Process.kill):
        for process in processes:
            with contextlib.suppress(psutil.Error):
                end(process)
        deadline = time.monotonic() + _GRACE_S
        while any(map(_is_alive, processes)) and time.monotonic() < deadline:
            time.sleep(0.01)


def _is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def _kill_group(leader: int) -> None:
    """Catch the descendants that were orphaned before anyone had seen them."""
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.killpg(leader, signal.SIGKILL)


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
