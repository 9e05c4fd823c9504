"""Worker processes, which call the functions that they are sent, and pools that replace a lost worker.

A job and its result travel as pickles, over the worker's standard input and output. A worker never runs the
user's script, which so needs no main guard: a class or a function from there travels by value. A worker ends,
with all that it started, as soon as its input closes. So it cannot outlive even a parent that was killed.
"""

import contextlib
import io
import linecache
import logging
import marshal
import math
import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Collection, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from functools import partial
from types import CodeType
from typing import IO, Any, NoReturn, TypeVar

import cloudpickle
import psutil

from gait_opt.errors import GaitOptError

Key = TypeVar("Key")
Value = TypeVar("Value")

ATTEMPTS = 3  # at one job, each on a new worker
_GRACE_S = 2.0  # for a process to tidy up before it is killed
_WAKING_S = 0.2  # On Windows, Ctrl-C does not end a wait.
_LAST_LINES = 8
_PROGRAM = f"import sys; sys.path += sys.argv[1:]; from {__name__} import serve; serve()"

_log = logging.getLogger(__name__)


class WorkerLostError(GaitOptError):
    """A worker ended or stopped answering. The message ends with the last lines that it printed."""


class Worker:
    """A process that does one job at a time, and can import all that this one can.

    Args:
        environment: Variables to set in the process.
        opening: Runs there before the first job, within `opening_s` seconds. It opens what cannot be sent,
            such as a connection, and returns a function that uses it. Jobs call that function as `opened`.
        quiet: Whether what it prints is shown only if it is lost. Otherwise that goes to standard error.
    """

    def __init__(
        self,
        environment: Mapping[str, str] | None = None,
        opening: Callable[[], Callable[..., Any]] | None = None,
        opening_s: float = math.inf,
        *,
        quiet: bool = True,
    ) -> None:
        self._opening, self._opening_s = opening, opening_s
        self._output = tempfile.TemporaryFile()  # noqa: SIM115, closed by `close`
        self._process = psutil.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._output if quiet else None,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1", **(environment or {})},
            # Ctrl-C is for the parent alone, which then stops its workers. Windows has only the second way.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._family: set[psutil.Process] = set()
        self._answers: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._closing = threading.Lock()
        self._last_words = ""
        threading.Thread(target=self._listen, daemon=True).start()

    def call(self, job: Callable[[], Value], timeout_s: float = math.inf) -> Value:
        """Call `job` in the worker, and return or raise what it did. A `partial` gives it arguments.

        Raises `WorkerLostError`, and is then closed, if the worker ends or takes longer than `timeout_s`.
        """
        if self._opening:
            opening, self._opening = self._opening, None
            self.call(partial(_open, opening), self._opening_s)
            self._note_family()
        _send(self._process.stdin, job)
        result: Value
        result, error, its_traceback = pickle.loads(self._answer(timeout_s))
        if error is not None:
            raise error from RuntimeError(f"in a worker:\n{its_traceback}")
        return result

    def close(self) -> None:
        """End the process and all that it started. Any thread may call this, any number of times."""
        with self._closing:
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
        _forward(self._process.stdout, self._answers)
        self._answers.put(b"")

    def _answer(self, timeout_s: float) -> bytes:
        answer, deadline = None, time.monotonic() + timeout_s
        while answer is None and time.monotonic() < deadline:
            with contextlib.suppress(queue.Empty):
                answer = self._answers.get(timeout=_WAKING_S)
        if not answer:
            self.close()
            what = f"gave no answer for {timeout_s:.0f} s" if answer is None else "ended unexpectedly"
            raise WorkerLostError(f"a worker {what}{self._last_words}")
        return answer


@dataclass
class _Seat:
    worker: Worker | None = None
    jobs_done: int = 0

    def vacate(self) -> None:
        if worker := self.worker:
            worker.close()
        self.worker = None


class Pool:
    """Up to `size` workers, each started by `hire` when there is first a job for it.

    A worker is replaced when it is lost, and after `most_jobs`. Warnings and errors begin with the pool's
    `name`, and the error for a job that keeps losing its worker ends with the `advice`.
    """

    def __init__(
        self,
        name: str,
        size: int,
        hire: Callable[[], Worker] = Worker,
        most_jobs: int | None = None,
        advice: str = "",
    ) -> None:
        self._name, self._hire, self._most_jobs, self._advice = name, hire, most_jobs, advice
        self._seats = [_Seat() for _ in range(size)]
        self._hiring = threading.Lock()
        self._closed = False

    def run(
        self,
        jobs: Mapping[Key, Callable[[], Value]],
        on_result: Callable[[Key, Value], None],
        timeout_s: float = math.inf,
        meanwhile: Callable[[], None] | None = None,
    ) -> None:
        """Do the `jobs`, each within `timeout_s`, and give `on_result` each result as soon as it is there.

        This thread first calls `meanwhile`. Any failure, Ctrl-C included, ends every worker.
        """
        self._closed = False
        free: queue.LifoQueue[_Seat] = queue.LifoQueue()
        for seat in reversed(self._seats):
            free.put(seat)

        def delegate(job: Callable[[], Value]) -> Value:
            seat = free.get()
            try:
                return self._insist(seat, job, timeout_s)
            finally:
                free.put(seat)

        with ThreadPoolExecutor(max(len(self._seats), 1)) as threads:
            try:
                keys = {threads.submit(delegate, job): key for key, job in jobs.items()}
                if meanwhile:
                    meanwhile()
                for future in as_completed(keys):
                    on_result(keys.pop(future), future.result())
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        """End every worker. A later `run` starts new ones."""
        with self._hiring:
            self._closed = True
        for seat in self._seats:
            seat.vacate()

    def _insist(self, seat: _Seat, job: Callable[[], Value], timeout_s: float) -> Value:
        for _ in range(ATTEMPTS):
            try:
                return self._worker_at(seat).call(job, timeout_s)
            except WorkerLostError as error:
                loss = error
                seat.vacate()
                if not self._closed:
                    _log.warning("warning: %s: %s", self._name, str(error).splitlines()[0])
        raise GaitOptError(
            f"{self._name} failed {ATTEMPTS} times in a row. The last time, {loss}{self._advice}"
        )

    def _worker_at(self, seat: _Seat) -> Worker:
        if seat.jobs_done == self._most_jobs:
            seat.vacate()
        with self._hiring:
            if self._closed:
                raise GaitOptError(f"{self._name} was closed")
            if seat.worker is None:
                seat.worker, seat.jobs_done = self._hire(), 0
            seat.jobs_done += 1
            return seat.worker


def serve() -> NoReturn:
    """Be a worker: do each job that comes, until the parent goes. What it prints goes to standard error."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    # On Windows, loading a library can hang while a thread waits on standard input.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    jobs: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        _forward(requests, jobs)
        _end_worker()

    threading.Thread(target=listen, daemon=True).start()
    while True:
        try:
            answer: tuple[Any, Exception | None, str] = pickle.loads(jobs.get())(), None, ""
        except Exception as error:
            answer = None, error, traceback.format_exc()
        sys.stdout.flush()  # A worker is killed in the end, and would lose what it has printed.
        _send(answers, answer)


_opened: Callable[..., Any]


def opened(*arguments: object) -> Any:
    """In a worker, call the function that its `opening` returned."""
    return _opened(*arguments)


def _open(opening: Callable[[], Callable[..., Any]]) -> None:
    global _opened
    _opened = opening()


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """Sends a user's code with its file's name and lines, which errors quote and a law is gathered from."""

    def reducer_override(self, value: object) -> Any:
        if isinstance(value, CodeType):
            return _with_source, (marshal.dumps(value), linecache.getlines(value.co_filename))
        return super().reducer_override(value)


def _with_source(marshalled: bytes, lines: list[str]) -> CodeType:
    code: CodeType = marshal.loads(marshalled)
    linecache.cache[code.co_filename] = (0, None, lines, code.co_filename)
    return code


def pickled(message: object) -> bytes:
    """`message` for another process, with any class or function of a script or a notebook in it by value."""
    try:
        _Pickler(content := io.BytesIO()).dump(message)
    except (TypeError, pickle.PicklingError) as error:
        raise GaitOptError(
            f"your own code cannot be sent to a worker ({error}). Let it make that object when it runs, and "
            "not take it from a global variable"
        ) from error
    return content.getvalue()


def _send(pipe: IO[bytes], message: object) -> None:
    """Pickle `message` twice, so that the thread that listens gets plain bytes, and imports nothing."""
    content = pickled(message)
    with contextlib.suppress(OSError, ValueError):  # The other end has gone, as the listener will find.
        pickle.dump(content, pipe)
        pipe.flush()


def _forward(pipe: IO[bytes], messages: queue.SimpleQueue[bytes]) -> None:
    """Put each whole message from `pipe` in `messages`, until it closes."""
    with pipe, contextlib.suppress(EOFError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(pipe))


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
