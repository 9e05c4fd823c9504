import csv
import json
import os
import re
import signal
import subprocess
import sys
from operator import itemgetter
from xml.etree import ElementTree

import numpy as np
import psutil
import pytest
from scipy.io import savemat
from typer.testing import CliRunner

from gait_opt import InputError, cec, minimize
from gait_opt.api import studies
from gait_opt.cli.main import app
from gait_opt.search.run_folder import RunFolder
from tests.studies.commands import finish, needs_signals, start, wait_until

SMALL = ["cec2006", "--functions", "g06,G08", "--algorithms", "frofi,corco:ci=0.25", "--evaluations", "1000"]


def benchmark(folder, *arguments):
    command = ["benchmark", *arguments, "--out", str(folder)]
    return CliRunner().invoke(app, command, catch_exceptions=False).stdout


def table(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_each_run_is_what_minimize_gives_and_only_missing_ones_are_done(tmp_path):
    benchmark(tmp_path, *SMALL, "--runs", "1", "--workers", "1")
    first = {path: path.stat().st_mtime_ns for path in (tmp_path / "runs").iterdir()}
    output = benchmark(tmp_path, *SMALL, "--runs", "3")

    assert len(first) == 4 and first == {path: path.stat().st_mtime_ns for path in first}
    assert output.startswith((tmp_path / "summary.md").read_text())
    # Two functions and three runs are too few for any rank test.
    assert "Paper mean" in output and "## Wilcoxon" not in output and "## Friedman" not in output
    assert "The rank-sum test on each function needs at least 4 runs" in output
    assert "The signed-rank test and Friedman's ranks need at least 6 functions" in output
    runs = table(tmp_path / "runs.csv")
    assert len(runs) == 12
    for run in runs:
        options = {"algorithm": "frofi"} if run["algorithm"] == "frofi" else {"ci": 0.25}
        alone = minimize(
            cec.load("cec2006", run["function"]), max_evaluations=1000, seed=int(run["seed"]), **options
        )
        assert float(run["objective"]) == alone.fun
        which = itemgetter("function", "algorithm", "seed")
        rows = [row for row in table(tmp_path / "convergence.csv") if which(row) == which(run)]
        assert [int(row["checkpoint"]) for row in rows[-10:]] == list(range(100, 1001, 100))
        for row in rows:
            step = [step for step in alone.history if step.nfev <= int(row["checkpoint"])][-1]
            assert (int(row["evaluations"]), float(row["objective"]), float(row["violation"])) == step

    with pytest.raises(InputError, match="was run with population 20, not 10; choose another --out"):
        benchmark(tmp_path, *SMALL, "--population", "10")
    damaged = min(first)
    damaged.write_text(json.dumps(json.loads(damaged.read_text()) | {"format": 2}))
    with pytest.raises(InputError, match="not a benchmark run of format 1"):
        benchmark(tmp_path, *SMALL)


def test_a_script_with_no_main_guard_gets_the_runs_in_silence(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "from gait_opt.api.studies import benchmark\n"
        "study = benchmark('cec2006', functions=['g06'], runs=2, evaluations=100, workers=1)\n"
        "print(study.folder.name, [run['seed'] for run in study.runs])\n"
    )
    result = subprocess.run(
        [sys.executable, script], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert (result.stdout, result.stderr) == ("cec2006 [1, 2]\n", "")


def test_a_run_that_was_saved_without_its_progress_has_its_last_row(tmp_path):
    run = {"format": 1, "revision": 2, "suite": "cec2006", "function": "g06", "dim": 2, "algorithm": "corco"}
    run |= {"seed": 1, "max_evaluations": 1000, "population": 20, "stop_at_error": None, "evaluations": 1000}
    run |= {"objective": -7.0, "violation": 0.0, "ci": 0.5, "dv": 0.1, "x": [14, 1]}
    (tmp_path / "runs").mkdir()
    (tmp_path / "runs" / "g06-corco-seed1.json").write_text(json.dumps(run))
    output = benchmark(tmp_path, "cec2006", "--functions", "g06", "--runs", "1", "--evaluations", "1000")
    assert [(row["checkpoint"], row["objective"]) for row in table(tmp_path / "convergence.csv")] == [
        ("1000", "-7.0")
    ]
    assert "by an earlier corco" in output


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"runs": 0}, "runs must be a whole number"),
        ({"seed": -1}, "seed must be a whole number"),
        ({"workers": 0}, "workers must be a whole number"),
        ({"algorithms": [minimize]}, "an algorithm is a name, or a class"),
        ({"functions": 6}, "functions must be a list of names"),
        ({"stop_at_error": "small"}, "must be above 0"),
    ],
)
def test_bad_arguments_from_python(tmp_path, arguments, message):
    with pytest.raises(InputError, match=message):
        studies.benchmark("cec2006", out=tmp_path / "out", **arguments)
    assert not (tmp_path / "out").exists()


def test_the_papers_budget_is_the_default_and_a_run_can_end_at_the_optimum(tmp_path):
    benchmark(tmp_path, "cec2006", "--functions", "g12", "--runs", "1", "--stop-at-error", "1e-6")
    (run,) = table(tmp_path / "runs.csv")
    assert (run["max_evaluations"], run["population"]) == ("500000", "100")
    assert int(run["evaluations"]) < 100_000 and float(run["objective"]) < -1 + 1e-6


@pytest.fixture
def c09_data(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("data")
    (folder / "cec2010").mkdir()
    savemat(folder / "cec2010" / "Function9.mat", {"o": np.linspace(-50, 50, 30)})
    monkeypatch.setenv("GAIT_OPT_CEC_DATA", str(folder))


def test_a_run_can_end_at_the_papers_zero_and_is_set_beside_its_rivals(tmp_path, c09_data):
    output = benchmark(tmp_path, "cec2010", "--functions", "C09", "--runs", "1", "--stop-at-zero")
    (run,) = table(tmp_path / "runs.csv")
    assert int(run["evaluations"]) < 200_000 and float(run["objective"]) < 1e-8
    assert "Paper's DE-AOPS" in output


def test_a_table_of_the_paper_chooses_the_algorithms_and_shows_its_tally(tmp_path, c09_data):
    arguments = ["cec2010", "--table", "s-3", "--functions", "C09", "--runs", "1", "--evaluations", "400"]
    output = benchmark(tmp_path, *arguments, "--workers", "1")
    runs = {
        (run["algorithm"].removeprefix("corco-released"), run["dim"]) for run in table(tmp_path / "runs.csv")
    }
    assert runs == {("", "30"), (":variant=bar", "30"), (":variant=ada", "30")}
    assert "15, 0 |" in output and "10, 0 |" in output


@pytest.mark.slow
def test_the_papers_figures_are_drawn(tmp_path, c09_data):
    output = benchmark(tmp_path, "figures", "--evaluations", "10000")
    roots = {path.name: ElementTree.parse(path).getroot().tag for path in tmp_path.iterdir()}
    assert roots == {f"figure-{number}.svg": "{http://www.w3.org/2000/svg}svg" for number in range(2, 11)}
    # The paper's finding: on g11 the feasibility rule reaches the constraint, and the objective leads away.
    assert re.search(r"on g11, .* FR by generation \d+, OBJ never", output)
    assert "in place of ATF3" in output


@pytest.mark.parametrize("how", [pytest.param("ctrl-c", marks=needs_signals), "kill"])
@pytest.mark.slow
def test_stopping_it_keeps_finished_runs_and_leaves_no_process(tmp_path, how):
    process = start(
        "benchmark", *SMALL, "--runs", 2000, "--workers", 1, "--out", tmp_path, start_new_session=True
    )
    wait_until(lambda: any(tmp_path.glob("runs/*.json")), process)
    children = psutil.Process(process.pid).children()
    if how == "kill":
        process.kill()
        finish(process, 1 if os.name == "nt" else -signal.SIGKILL)
    else:
        os.killpg(process.pid, signal.SIGINT)  # Ctrl-C reaches the whole group.
        finish(process, 130)
    _, alive = psutil.wait_procs(children, timeout=1)
    assert children and all(child.status() == psutil.STATUS_ZOMBIE for child in alive)
    assert "Feasible in" in benchmark(tmp_path, *SMALL, "--runs", "1")


def test_two_benchmarks_cannot_share_a_folder(tmp_path):
    with RunFolder(tmp_path).locked(), pytest.raises(InputError, match="in use"):
        benchmark(tmp_path, *SMALL)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("cec2005", "unknown suite"),
        ("cec2006 --functions g25", "unknown cec2006 function"),
        ("cec2006 --functions ,", "--functions is empty"),
        ("cec2010 --dim 20", "one of 10, 30"),
        ("cec2006 --algorithms corco,pso", "unknown algorithm 'pso'"),
        ("cec2006 --algorithms corco:ci", "NAME=VALUE"),
        ("cec2006 --algorithms corco:ci=2", "from 0 to 1"),
        ("cec2006 --algorithms corco:seed=2", "not an option"),
        ("cec2006 --evaluations 50 --population 60", "at least 60"),
        ("cec2006 --evaluations 10000000000 --population 1000000000", "from 4 to 10,000"),
        ("cec2010 --stop-at-error 1e-6", "is for cec2006"),
        ("cec2006 --stop-at-zero", "is for cec2010"),
        ("cec2006 --table X", "is for cec2010"),
        ("cec2010 --table S-8", "unknown table 'S-8'; choose from X, S-1"),
        ("figures --dim 10", "takes only"),
        ("figures --runs 3", "takes only"),
        ("figures --evaluations 50", "at least 1000"),
        ("cec2006 --stop-at-error 1", "at most 0.0001"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(tmp_path, arguments, message):
    with pytest.raises(InputError, match=message):
        benchmark(tmp_path / "out", *arguments.split())
    assert not (tmp_path / "out").exists()
