"""Running jobs on the workers of an existing Dask cluster."""

import asyncio
import logging
import platform
import sys
from collections.abc import Callable, Mapping
from concurrent.futures import CancelledError, ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

from gait_opt.errors import GaitOptError, InputError
from gait_opt.search.versions import changes, installed_versions

Key = TypeVar("Key")
Value = TypeVar("Value")

CONNECT_TIMEOUT_S = 6
_SAVED = "Finished runs are saved: the same command does the rest"


def run_on_cluster(
    jobs: Mapping[Key, Callable[[], Value]], on_result: Callable[[Key, Value], None], address: str
) -> None:
    """`run_jobs` on the scheduler at `address`. Dask gives the jobs of a lost worker to another."""
    distributed = _import_distributed()
    # Dask logs a lost scheduler with tracebacks. The error that we raise says it in a line.
    for name in list(logging.root.manager.loggerDict):
        if name.startswith("distributed"):  # Some have a level of their own.
            logging.getLogger(name).setLevel(logging.CRITICAL)
    with _connect(distributed, address) as client:
        if not client.nthreads():
            print(f"The scheduler at {address} has no workers yet. Waiting for one.", file=sys.stderr)
        ours = installed_versions()
        keys = {
            client.submit(partial(_on_same_software, ours, job), pure=False): key for key, job in jobs.items()
        }
        for future in distributed.as_completed(keys, loop=client.loop):
            on_result(keys.pop(future), _result(distributed, future))
            future.release()


def _import_distributed() -> Any:
    try:
        import distributed
    except ImportError as error:
        raise GaitOptError("--scheduler needs Dask: install gait-opt with its extra, 'cluster'") from error
    return distributed


def _connect(distributed: Any, address: str) -> Any:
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
    """Dask's own timeout does not cover a port that accepts a connection and then says nothing."""
    security = distributed.Security().get_connection_args("client")
    connection = await distributed.comm.connect(address, timeout=CONNECT_TIMEOUT_S, **security)
    connection.abort()


def _on_same_software(ours: Mapping[str, str], job: Callable[[], Value]) -> Value:
    """Each job checks for itself, as a worker may join at any time."""
    if changed := changes(ours, ("gait-opt", "MuJoCo")):
        told = " and ".join(f"{name} {theirs}, where this machine has {own}" for name, own, theirs in changed)
        raise GaitOptError(
            f"the worker on {platform.node()} has {told}, so its runs would not compare. "
            f"Install the same on every worker. {_SAVED}"
        )
    return job()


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
