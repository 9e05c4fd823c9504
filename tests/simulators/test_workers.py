import os
import time
from contextlib import closing
from functools import partial

import psutil
import pytest

from gait_opt.simulators.workers import Pool, Worker, WorkerLostError, opened


def test_a_job_s_error_reaches_the_caller_and_the_worker_goes_on():
    with closing(Worker(opening=partial(partial, divmod, 7))) as worker:
        with pytest.raises(ZeroDivisionError):
            worker.call(partial(opened, 0))
        assert worker.call(partial(opened, 2)) == (3, 1)


def test_a_hung_worker_is_ended_and_its_last_words_are_told():
    worker = Worker()
    pid = worker.call(os.getpid)
    worker.call(partial(print, "so far, so good"))
    with pytest.raises(WorkerLostError, match=r"gave no answer.*\n.*so far, so good"):
        worker.call(partial(time.sleep, 10**6), timeout_s=0.1)
    assert not psutil.pid_exists(pid)


def test_a_worker_that_was_killed_between_jobs_is_replaced(caplog):
    pids = {}
    with closing(Pool("the pool", 1)) as pool:
        pool.run({"first": os.getpid, "second": os.getpid}, pids.__setitem__)
        psutil.Process(pids["first"]).kill()
        pool.run({"third": os.getpid}, pids.__setitem__)
    assert pids["first"] == pids["second"] != pids["third"]
    assert "the pool: a worker ended unexpectedly" in caplog.text
