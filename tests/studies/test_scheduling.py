import os
import subprocess
import sys
import time
from functools import partial

import pytest
from threadpoolctl import threadpool_info

from gait_opt import GaitOptError, InputError, cec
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
    with pytest.raises(GaitOptError, match=r"a run failed 3 times.*ended unexpectedly.*fewer --workers"):
        run_jobs({"fatal": partial(os._exit, 9)}, print)


MODULE = """
import warnings
def double(number):
    warnings.warn("take care")
    print("thinking")
    return 2 * number
"""
SCRIPT = """
from functools import partial
from gait_opt.studies.scheduling import run_jobs
import mine
print("begun")
run_jobs({"answer": partial(mine.double, 21)}, print)
"""


def test_a_script_needs_no_main_guard_and_its_workers_find_its_modules(tmp_path):
    (tmp_path / "mine.py").write_text(MODULE)
    (tmp_path / "script.py").write_text(SCRIPT)
    done = subprocess.run(
        [sys.executable, tmp_path / "script.py"], capture_output=True, text=True, check=True
    )
    assert done.stdout.splitlines() == ["begun", "answer 42"]
    assert done.stderr.splitlines() == ["warning: take care", "thinking"]
