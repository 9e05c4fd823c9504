"""Spreading independent runs over this machine's cores, or over a Dask cluster."""

import logging
import os
import pickle
import platform
import sys
from collections.abc import Callable, Mapping
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import closing
from functools import partial
from importlib import import_module
from typing import Any

from gait_opt.config.versions import changes, installed_versions
from gait_opt.errors import GaitOptError, InputError, printing_warnings
from gait_opt.simulators.workers import Key, Pool, Value, Worker, pickled

_IF_WORKERS_DIE = (
    ", perhaps for lack of memory. Finished runs are saved: "
    "run the same command again, perhaps with fewer --workers"
)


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
        workers: The number of local processes. By default, and at most, there is one for each core.
        scheduler: The address of a Dask scheduler, whose workers then do the jobs.
    """
    if scheduler is not None and workers is not None:
        raise InputError("--workers counts local processes, so it cannot go with --scheduler")
    if not jobs:
        return
    confined = {key: partial(_on_one_thread, job) for key, job in jobs.items()}
    if scheduler is not None:
        _run_on_cluster(confined, on_result, scheduler)
    else:
        size = min(workers or cores(), cores())
        with closing(Pool("a run", size, partial(Worker, quiet=False), advice=_IF_WORKERS_DIE)) as pool:
            pool.run({key: partial(_with_plain_warnings, job) for key, job in confined.items()}, on_result)


def cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _on_one_thread(job: Callable[[], Value]) -> Value:
    from threadpoolctl import threadpool_limits

    threadpool_limits(1)  # Every core has a job already, so BLAS's own threads would only compete.
    return job()


def _with_plain_warnings(job: Callable[[], Value]) -> Value:
    with printing_warnings():
        return job()


CONNECT_TIMEOUT_S = 6
_SAVED = "Finished runs are saved: the same command does the rest"


def _run_on_cluster(
    jobs: Mapping[Key, Callable[[], Value]], on_result: Callable[[Key, Value], None], address: str
) -> None:
    """Do the jobs through the scheduler at `address`. Dask gives a lost worker's jobs to another."""
    try:
        distributed = import_module("distributed")
    except ImportError as error:
        raise GaitOptError("--scheduler needs Dask: install gait-opt with its extra, 'cluster'") from error
    # Dask logs a lost scheduler with tracebacks. The error that we raise says it in a line.
    for name in list(logging.root.manager.loggerDict):
        if name.startswith("distributed"):  # Some have a level of their own.
            logging.getLogger(name).setLevel(logging.CRITICAL)
    with _connect(distributed, address) as client:
        if not client.nthreads():
            print(f"The scheduler at {address} has no workers yet. Waiting for one.", file=sys.stderr)
        ours = installed_versions()
        keys = {
            client.submit(partial(_on_same_software, ours, pickled(job)), pure=False): key
            for key, job in jobs.items()
        }
        for future in distributed.as_completed(keys, loop=client.loop):
            on_result(keys.pop(future), _result(distributed, future))
            future.release()


def _connect(distributed: Any, address: str) -> Any:
    import asyncio

    try:
        distributed.comm.get_address_host_port(address)
    except (ValueError, NotImplementedError) as error:
        raise InputError(f"--scheduler {address!r} is not an address such as tcp://HOST:8786") from error
    try:
        with ThreadPoolExecutor(1) as thread:  # In a notebook, this one has an event loop already.
            thread.submit(
                asyncio.run, asyncio.wait_for(_greet(distributed, address), CONNECT_TIMEOUT_S)
            ).result()
        return distributed.Client(address, timeout=CONNECT_TIMEOUT_S, set_as_default=False)
    except (OSError, TypeError, ValueError) as error:
        raise GaitOptError(
            f"cannot reach a Dask scheduler at {address} ({str(error) or 'no answer'}). Check the "
            "address that 'dask scheduler' printed, or leave out --scheduler to use this machine"
        ) from error


async def _greet(distributed: Any, address: str) -> None:
    """Connect and hang up. Dask's own timeout does not cover a port that accepts, and then says nothing."""
    security = distributed.Security().get_connection_args("client")
    connection = await distributed.comm.connect(address, timeout=CONNECT_TIMEOUT_S, **security)
    connection.abort()


def _on_same_software(ours: Mapping[str, str], job: bytes) -> Any:
    """Do the pickled job if the worker has our versions. Each checks, as a worker may join at any time."""
    if changed := changes(ours, ("gait-opt", "MuJoCo")):
        told = " and ".join(f"{name} {theirs}, where this machine has {own}" for name, own, theirs in changed)
        raise GaitOptError(
            f"the worker on {platform.node()} has {told}, so its runs would not compare. "
            f"Install the same on every worker. {_SAVED}"
        )
    return pickle.loads(job)()


def _result(distributed: Any, future: Any) -> Any:
    try:
        return future.result()
    except GaitOptError:
        raise
    except distributed.KilledWorker as error:
        raise GaitOptError(
            f"{error.allowed_failures + 1} workers in turn died during one run, so Dask gave it up. Their "
            f"logs say why: often a limit on memory, or on a job's time. {_SAVED}"
        ) from error
    except CancelledError as error:
        raise GaitOptError(f"the scheduler was lost, or cancelled the runs. {_SAVED}") from error
    except Exception as error:  # Anything that a remote machine raised.
        raise GaitOptError(
            f"a run failed on the cluster ({type(error).__name__}: {error}). The scheduler and every worker "
            f"need the same gait-opt as this machine. {_SAVED}"
        ) from error
