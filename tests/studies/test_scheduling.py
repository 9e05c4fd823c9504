import os
import time
from functools import partial
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from threadpoolctl import threadpool_info

from gait_opt import GaitOptError, InputError, cec
from gait_opt.studies import scheduling
from gait_opt.studies.scheduling import run_jobs


def test_never_more_processes_than_cores_nor_more_than_one_thread_each():
    results = {}
    # The first job loads NumPy's BLAS on each worker that it reaches.
    jobs = {"load": partial(cec.names, "cec2006"), "threads": threadpool_info}
    run_jobs(jobs, results.__setitem__, workers=1)
    assert {pool["num_threads"] for pool in results["threads"]} == {1}

    pids = {}
    run_jobs(dict.fromkeys(range(4 * os.cpu_count()), os.getpid), pids.__setitem__, workers=1000)
    assert len(pids) == 4 * os.cpu_count()
    assert len(set(pids.values())) <= os.cpu_count()


def test_a_failed_job_raises_its_error_and_ends_the_others():
    jobs = {"bad": partial(cec.names, "cec1999"), "endless": partial(time.sleep, 10**6)}
    with pytest.raises(InputError, match="cec1999"):
        run_jobs(jobs, print)


def test_a_worker_that_dies_is_a_clear_error():
    with pytest.raises(GaitOptError, match="a worker process died"):
        run_jobs({"fatal": partial(os._exit, 9)}, print)


@pytest.mark.parametrize(("platform", "processes"), [("win32", 61), ("linux", 128)])
def test_windows_is_asked_for_no_more_processes_than_its_pool_takes(monkeypatch, platform, processes):
    monkeypatch.setattr(scheduling, "sys", SimpleNamespace(platform=platform, maxsize=10**9))
    monkeypatch.setattr(scheduling, "cores", lambda: 128)
    monkeypatch.setattr(scheduling, "ProcessPoolExecutor", pool := Mock(side_effect=ZeroDivisionError))
    with pytest.raises(ZeroDivisionError):
        run_jobs(dict.fromkeys(range(200), os.getpid), print)
    assert pool.call_args.args[0] == processes
