"""`--scheduler`, against a real Dask scheduler and real workers on loopback."""

import json
import logging
import os
import socket
import subprocess
import sys
from contextlib import ExitStack
from dataclasses import dataclass
from unittest.mock import Mock

import numpy as np
import pytest
from scipy.io import savemat

from gait_opt import GaitOptError, InputError
from gait_opt.config.versions import installed_versions
from gait_opt.studies import scheduling
from gait_opt.studies.scheduling import run_jobs
from tests.studies.commands import finish, start, wait_until

distributed = pytest.importorskip("distributed")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@dataclass
class Cluster:
    address: str
    scheduler: subprocess.Popen
    workers: dict
    client: object
    home: object


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers, in a folder of their own and with no CEC data."""
    home = tmp_path / "elsewhere"
    home.mkdir()
    environment = os.environ | {"GAIT_OPT_CEC_DATA": str(home), "DASK_TEMPORARY_DIRECTORY": str(home)}
    with ExitStack() as stack:

        def dask(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
            process = subprocess.Popen(command, cwd=home, env=environment, stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        card = home / "scheduler.json"
        scheduler = dask("scheduler", "--port", "0", "--scheduler-file", card)
        workers = {
            name: dask("worker", "--scheduler-file", card, "--name", name, "--nthreads", "1", "--no-nanny")
            for name in "ab"
        }
        wait_until(lambda: card.exists() and card.read_text().endswith("}"), scheduler)
        address = json.loads(card.read_text())["address"]
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=200)
        yield Cluster(address, scheduler, workers, client, home)


@pytest.mark.slow
def test_compare_gives_the_local_table_though_a_worker_is_killed(cluster, small_config, tmp_path):
    command = ["compare", small_config, "--algorithms", "corco,frofi", "--runs", 2, "--out", "study"]
    here, there = tmp_path / "here", tmp_path / "there"
    here.mkdir()
    there.mkdir()
    remote = start(*command, "--scheduler", cluster.address, cwd=there)
    wait_until(lambda: any(there.glob("study/*/checkpoint.jsonl")), remote)
    names = {
        address: worker["name"] for address, worker in cluster.client.scheduler_info()["workers"].items()
    }
    busy = [names[address] for address, tasks in cluster.client.processing().items() if tasks]
    cluster.workers[busy[0]].kill()

    assert finish(remote)[0] == finish(start(*command, cwd=here))[0]
    for name in ("convergence.csv", "frofi-seed2/best.yaml", "corco-seed1/config.yaml"):
        assert (there / "study" / name).read_text() == (here / "study" / name).read_text()
    assert not (cluster.home / "study").exists()


@pytest.mark.slow
def test_benchmark_brings_its_own_data_and_survives_the_loss_of_the_scheduler(cluster, tmp_path, monkeypatch):
    (tmp_path / "cec2010").mkdir()
    savemat(tmp_path / "cec2010" / "Function9.mat", {"o": np.linspace(-9, 9, 30)})
    monkeypatch.setenv("GAIT_OPT_CEC_DATA", str(tmp_path))
    command = ["benchmark", "cec2010", "--functions", "C09", "--runs", 3, "--evaluations", 2000, "--out"]
    finish(start(*command, tmp_path / "there", "--scheduler", cluster.address))
    finish(start(*command, tmp_path / "here"))
    assert (tmp_path / "there" / "runs.csv").read_text() == (tmp_path / "here" / "runs.csv").read_text()

    doomed = start(*command, tmp_path / "there", "--runs", 500, "--scheduler", cluster.address)
    wait_until(lambda: len(list(tmp_path.glob("there/runs/*.json"))) > 3, doomed)
    cluster.client.close()
    cluster.scheduler.kill()
    assert "Finished runs are saved" in finish(doomed, status=1)[1]


@pytest.fixture(scope="module")
def one_thread():
    """A scheduler and a worker in this process."""
    options = {"processes": False, "protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **options) as local:
        yield local.scheduler_address


@pytest.mark.parametrize(("key", "name"), [("mujoco", "MuJoCo"), ("gait_opt", "gait-opt")])
def test_a_worker_with_another_version_is_refused(one_thread, monkeypatch, key, name):
    theirs = installed_versions()
    monkeypatch.setattr(scheduling, "installed_versions", lambda: theirs | {key: "0.0.7"})
    with pytest.raises(GaitOptError, match=f"has {name} {theirs[key]}, where this machine has 0.0.7"):
        run_jobs({1: os.getpid}, print, scheduler=one_thread)


def test_a_run_that_dask_gives_up_blames_the_deaths_and_not_the_versions():
    killed = distributed.KilledWorker("run", Mock(), allowed_failures=3)
    with pytest.raises(GaitOptError, match="4 workers in turn died during one run"):
        scheduling._result(distributed, Mock(result=Mock(side_effect=killed)))


def test_dask_logs_no_traceback_of_its_own(monkeypatch):
    monkeypatch.setattr(scheduling, "_connect", Mock(side_effect=GaitOptError))
    with pytest.raises(GaitOptError):
        run_jobs({1: os.getpid}, print, scheduler="tcp://127.0.0.1:1")
    names = [name for name in logging.root.manager.loggerDict if name.startswith("distributed")]
    assert len(names) > 10
    assert not [name for name in names if logging.getLogger(name).isEnabledFor(logging.ERROR)]


@pytest.mark.parametrize("listens", [False, True])
def test_an_address_where_no_scheduler_answers(listens, monkeypatch):
    monkeypatch.setattr(scheduling, "CONNECT_TIMEOUT_S", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if listens:
            ours.listen()
        with pytest.raises(GaitOptError, match=r"cannot reach a Dask scheduler at 127\.0\.0\.1"):
            run_jobs({1: os.getpid}, print, scheduler=f"127.0.0.1:{ours.getsockname()[1]}")


@pytest.mark.parametrize("address", ["", "no-port", "http://127.0.0.1:1", "tcp://127.0.0.1:port"])
def test_a_malformed_address(address):
    with pytest.raises(InputError, match="not an address"):
        run_jobs({1: os.getpid}, print, scheduler=address)


def test_without_dask_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(GaitOptError, match="extra, 'cluster'"):
        run_jobs({1: os.getpid}, print, scheduler="tcp://127.0.0.1:1")
