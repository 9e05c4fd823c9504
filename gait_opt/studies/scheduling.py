"""Spreading independent runs over this machine's cores, or over a Dask cluster."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import partial
from multiprocessing import get_context
from multiprocessing.connection import Connection, wait
from types import ModuleType
from typing import TypeVar

from threadpoolctl import threadpool_limits

from gait_opt.errors import GaitOptError, InputError, printing_warnings

Key = TypeVar("Key")
Value = TypeVar("Value")


def run_jobs(
    jobs: Mapping[Key, Callable[[], Value]],
    on_result: Callable[[Key, Value], None],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
) -> None:
    """Call every job on one core each, and give each result to `on_result`, here, as soon as it is there.

    A job must be picklable, carry all that it needs and return all that it makes: it may run on a machine
    that shares no files with this one, and twice if a worker is lost.

    Args:
        workers: Local processes. By default, and at most, one a core.
        scheduler: The address of a Dask scheduler, whose workers then do the jobs.
    """
    if scheduler is not None and workers is not None:
        raise InputError("--workers counts local processes, so it cannot go with --scheduler")
    if not jobs:
        return
    confined = {key: partial(_on_one_thread, job) for key, job in jobs.items()}
    if scheduler is not None:
        from gait_opt.studies.cluster import run_on_cluster

        run_on_cluster(confined, on_result, scheduler)
    else:
        _run_locally(confined, on_result, min(workers or cores(), cores(), len(jobs), _most_processes()))


def cores() -> int:
    """How many this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _most_processes() -> int:
    return 61 if sys.platform == "win32" else sys.maxsize  # Windows waits on at most 63 handles.


def _on_one_thread(job: Callable[[], Value]) -> Value:
    threadpool_limits(1)  # Every core has a job already, so BLAS's own threads would only compete.
    return job()


def _run_locally(
    jobs: Mapping[Key, Callable[[], Value]], on_result: Callable[[Key, Value], None], workers: int
) -> None:
    context = get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(workers, context, initializer=_start_worker, initargs=(lifeline,))
    # `held` closes first, which ends the workers, so that an error or Ctrl-C never waits for a long job.
    with lifeline, pool, held:
        try:
            with _interruptions_held(), _script_hidden():
                keys = {pool.submit(_with_plain_warnings, job): key for key, job in jobs.items()}
            for future in as_completed(keys):
                on_result(keys.pop(future), future.result())
        except BrokenProcessPool as error:
            raise GaitOptError(
                "a worker process died, perhaps for lack of memory. Finished runs are saved: "
                "run the same command again, perhaps with fewer --workers"
            ) from error
        pool.shutdown()


@contextmanager
def _interruptions_held() -> Iterator[None]:
    """A process that starts in here does not hear Ctrl-C, which would print a traceback as it loads."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _script_hidden() -> Iterator[None]:
    """A process that starts in here does not run the user's script again, which so needs no guard."""
    script, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = script


def _with_plain_warnings(job: Callable[[], Value]) -> Value:
    with printing_warnings():
        return job()


def _start_worker(lifeline: Connection) -> None:
    """Leave Ctrl-C to the parent, and end when it lets go of the pipe, as it does even when killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with_parent() -> None:
        wait([lifeline])
        os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
