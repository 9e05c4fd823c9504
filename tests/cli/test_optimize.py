"""The commands of a search, run as a user runs them."""

import csv
import json
import random
import signal
import subprocess
import sys
import time

import pytest
import yaml

from gait_opt.search.run_folder import RunFolder
from tests.studies.commands import needs_signals, words

COMMAND = [sys.executable, "-m", "gait_opt"]
LONGER = ["--generations", "24"]


def gait_opt(*arguments):
    return subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, check=False)


def start(*arguments):
    return subprocess.Popen(
        [*COMMAND, *map(str, arguments)], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def history(folder):
    try:
        lines = (folder / "history.csv").read_text().splitlines()
    except (FileNotFoundError, PermissionError):  # Windows opens no file while it is being replaced.
        return []
    return [row | {"seconds": None} for row in csv.DictReader(lines)]


def wait_for(process, folder, generation):
    while len(history(folder)) < generation:
        assert process.poll() is None, process.communicate()
        time.sleep(0.005)


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory, small_config):
    folder = tmp_path_factory.mktemp("runs") / "ma démarche"
    result = gait_opt("optimize", small_config, "--out", folder, *LONGER)
    assert result.returncode == 0, result.stderr
    return folder, result


def test_optimize_prints_the_gait_and_how_to_replay_it(unbroken):
    folder, result = unbroken
    assert {"config.yaml", "history.csv", "best.yaml", "report.html"} <= {
        path.name for path in folder.iterdir()
    }
    assert words(result.stdout.splitlines()[-1])[-2:] == ["replay", str(folder)]
    assert "k12" in result.stdout and "generation 24/24" in result.stderr and "\x1b" not in result.stderr


def test_evaluate_gives_the_distance_that_the_run_reported(unbroken):
    folder, result = unbroken
    figures = json.loads(gait_opt("evaluate", folder, "--json", "--trials", 5).stdout)
    assert f"walks {figures['distance_m']:.3f} m" in result.stdout
    assert (figures["fell"], figures["feasible"], figures["lead_in_s"], figures["trials"]["count"]) == (
        False,
        True,
        1,
        5,
    )


@pytest.mark.slow
def test_sigkill_at_random_moments_loses_nothing(unbroken, small_config, tmp_path):
    rng, folder = random.Random(8), tmp_path / "run"
    arguments = ["optimize", small_config, "--out", folder, *LONGER]
    for generation in (1, 7, 11, 15):
        process = start(*arguments, "--workers", rng.choice([1, 2]))
        wait_for(process, folder, max(generation, len(history(folder)) + 1))
        time.sleep(rng.uniform(0, 0.06))
        process.kill()
        process.communicate()
        assert process.returncode and not RunFolder(folder).finished()
        arguments = ["resume", folder]
    assert gait_opt("resume", folder).returncode == 0
    assert history(folder) == history(unbroken[0])
    assert (folder / "best.yaml").read_text() == (unbroken[0] / "best.yaml").read_text()


@needs_signals
@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_keeps_the_best_gait_and_says_how_to_resume(small_config, tmp_path, interruption):
    process = start("optimize", small_config, "--out", tmp_path, "--generations", 9999)
    wait_for(process, tmp_path, 3)
    process.send_signal(interruption)
    _, errors = process.communicate(timeout=20)
    assert process.returncode == 130
    assert f"resume {tmp_path}" in errors and "Traceback" not in errors
    assert yaml.safe_load((tmp_path / "best.yaml").read_text())["results"]["finished"] is False


def test_two_processes_cannot_share_a_run(small_config, tmp_path):
    process = start("optimize", small_config, "--out", tmp_path, "--generations", 9999, "--workers", 1)
    try:
        wait_for(process, tmp_path, 1)
        second = gait_opt("resume", tmp_path)
    finally:
        process.kill()
        process.communicate()
    assert second.returncode == 2 and "in use by another" in second.stderr


def test_a_search_with_no_upright_gait_says_so_and_fails(small_config, tmp_path):
    falling = ["--set", "bounds.k3=[0.9, 1]", "--set", "bounds.k7=[0.9, 1]", "--set", "bounds.k5=[0, 0.1]"]
    result = gait_opt("optimize", small_config, "--out", tmp_path, "--generations", 3, *falling)
    assert (result.returncode, result.stdout) == (1, "")
    assert "no upright, feasible gait" in result.stderr
    assert not (tmp_path / "best.yaml").exists()


@pytest.mark.slow
def test_start_from_refines_a_gait_in_another_simulator(unbroken, tmp_path):
    pytest.importorskip("panda3d")
    budget = ["--population", 4, "--generations", 2, "--workers", 1]
    result = gait_opt(
        "optimize", "--start-from", unbroken[0], "--simulator", "ode", "--out", tmp_path, *budget
    )
    assert result.returncode == 0, result.stderr
    start_gait, finished = (
        yaml.safe_load((path / "best.yaml").read_text()) for path in (unbroken[0], tmp_path)
    )
    assert [stage["algorithm"] for stage in finished["results"]["stages"]] == ["cma-es"]
    assert finished["config"]["simulator"] == "ode"
    assert finished["parameters"] == pytest.approx(start_gait["parameters"], abs=0.25)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["optimize", "nope"], "nor one of default, hardware, humanoid, paper, steer, steer-hardware"),
        (["optimize", "--population", "2"], "search.population"),
        (["resume", "."], "not a run folder"),
        (["evaluate", "nope.yaml"], "cannot read nope.yaml"),
    ],
)
def test_bad_input_exits_with_2_and_leaves_nothing(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    result = gait_opt(*arguments)
    assert result.returncode == 2
    assert message in result.stderr and "Traceback" not in result.stderr
    assert not list(tmp_path.iterdir())


def test_a_broken_opengl_setting_is_explained(unbroken, monkeypatch):
    monkeypatch.setenv("MUJOCO_GL", "nonsense")
    result = gait_opt("evaluate", unbroken[0])
    assert result.returncode == 1
    assert "unset it" in result.stderr and "Traceback" not in result.stderr


def test_help_imports_nothing_heavy():
    trace = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], "--help"], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in trace.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "scipy", "mujoco", "matplotlib", "pydantic", "cma"}
