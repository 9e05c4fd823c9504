import csv
import shutil
import statistics
from unittest.mock import Mock

import numpy as np
import pytest
from typer.testing import CliRunner

from gait_opt import GaitOptError, InputError
from gait_opt.api import studies
from gait_opt.cli.main import app
from gait_opt.config.loading import load_config
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import RunFolder
from gait_opt.simulators.simulator import open_simulator
from gait_opt.studies.comparison import run_comparison
from gait_opt.studies.variants import read_variants
from tests.report.conftest import open_page  # noqa: F401


@pytest.fixture(scope="module")
def compare(small_config):
    def run(folder, *arguments):
        command = ["compare", str(small_config), "--algorithms", "corco,cma-es", "--runs", "3", "--seed", "5"]
        return (
            CliRunner()
            .invoke(app, [*command, "--out", str(folder), *arguments], catch_exceptions=False)
            .stdout
        )

    return run


@pytest.fixture(scope="module")
def study(compare, tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    return folder, compare(folder)


def table(path):
    return list(csv.DictReader(path.read_text().splitlines()))


@pytest.mark.parametrize("algorithm", ["corco", "cma-es"])
def test_the_table_and_the_curves_follow_from_the_run_folders(study, algorithm):
    folder, output = study
    runs = [RunFolder.open(folder / f"{algorithm}-seed{seed}") for seed in (5, 6, 7)]
    distances = [run.best().results.distance_m for run in runs]
    figures = max(distances), statistics.mean(distances), min(distances), statistics.stdev(distances)
    line = next(line for line in output.splitlines() if line.startswith(f"| {algorithm}"))
    assert line.replace("|", " ").split()[1:5] == [f"{figure:.3f}" for figure in figures]
    assert len(set(distances)) == 3

    assert {row.stage for run in runs for row in run.history()} == {algorithm}
    records = [row for row in table(folder / "runs.csv") if row["algorithm"] == algorithm]
    assert [(float(row["distance_m"]), row["gaits"]) for row in records] == [(one, "64") for one in distances]
    last = [row for row in table(folder / "convergence.csv") if row["algorithm"] == algorithm][-1]
    records = [np.nanmax([row.best_distance_m for row in run.history()]) for run in runs]
    assert float(last["median_m"]) == statistics.median(records)


def test_an_algorithm_runs_with_its_own_options(study, compare, tmp_path):
    folder = shutil.copytree(study[0], tmp_path / "copy")
    output = compare(folder, "--algorithms", "corco,corco:ci=0.25", "--runs", "1")
    plain, fixed = (RunFolder.open(folder / name) for name in ("corco-seed5", "corco+ci=0.25-seed5"))
    assert fixed.history()[-1].ci == 0.25 != plain.history()[-1].ci
    assert "| corco:ci=0.25 " in output


def test_python_gets_the_same_study_in_silence(study, small_config, capfd):
    folder, output = study
    found = studies.compare(small_config, algorithms=["corco", "cma-es"], runs=3, seed=5, out=str(folder))
    assert capfd.readouterr() == ("", "")
    assert found.folder == folder and output.startswith(str(found))
    assert [run["distance_m"] for run in found.runs] == [
        float(row["distance_m"]) for row in table(folder / "runs.csv")
    ]


@pytest.mark.parametrize(
    ("arguments", "algorithms", "plan"),
    [
        ("paper", "corco frofi defr cma-es", (5, 60, 200)),
        ("paper --table XII", "corco-released frofi defr", (25, 20, 200)),
        ("--table xii --algorithms corco --runs 2 --population 8", "corco", (2, 8, 200)),
        ("--table XII --set search.generations=9", "corco-released frofi defr", (25, 20, 9)),
    ],
)
def test_table_xii_is_the_papers_experiment_and_other_options_override_it(
    tmp_path, monkeypatch, arguments, algorithms, plan
):
    monkeypatch.setattr(studies, "run_comparison", planned := Mock(side_effect=ZeroDivisionError))
    with pytest.raises(ZeroDivisionError):
        CliRunner().invoke(
            app, ["compare", *arguments.split(), "--out", str(tmp_path)], catch_exceptions=False
        )
    config, variants, runs, *_ = planned.call_args.args
    assert [variant.label for variant in variants] == algorithms.split()
    assert (runs, config.search.population, config.search.generations) == plan
    assert config.problem.formulation == "printed"


@pytest.mark.slow
def test_started_again_it_does_only_what_is_missing(study, compare, tmp_path):
    folder = shutil.copytree(study[0], tmp_path / "copy")
    config = load_config(folder / "corco-seed6" / "config.yaml")
    for name in ("corco-seed6", "cma-es-seed7"):
        shutil.rmtree(folder / name)
    begun = RunFolder.create(folder / "corco-seed6", config)
    with open_simulator("mujoco", 1) as simulator, pytest.raises(ZeroDivisionError):
        run_search(begun, simulator, lambda row: 1 / (row.generation - 3))
    saved = (begun.path / "history.csv").read_text()
    kept = {path: path.stat().st_mtime_ns for path in folder.glob("*seed5/*.*l")}

    compare(folder, "--workers", "1")
    assert (folder / "summary.md").read_text() == (study[0] / "summary.md").read_text()
    assert (begun.path / "history.csv").read_text().startswith(saved)
    assert kept and kept == {path: path.stat().st_mtime_ns for path in kept}


def test_runs_under_other_settings_are_not_mixed_in(study, compare):
    with pytest.raises(InputError, match=r"was run with problem\.walk_s 1\.0, not 2\.0"):
        compare(study[0], "--set", "problem.walk_s=2")


def test_the_report_shows_the_table_and_its_plots_offline(study, open_page):  # noqa: F811
    folder, output = study
    visit = open_page(folder / "report.html", width=390)
    cells = visit.page.locator("table").first.locator("td").all_inner_texts()
    assert cells[0] == "corco" and all(cell in output for cell in cells)
    assert visit.page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 3
    assert visit.page.evaluate("document.documentElement.scrollWidth") <= 390
    assert visit.errors == visit.requests == []


@pytest.mark.slow
def test_runs_that_find_no_gait_count_as_0_and_the_command_fails(compare, tmp_path):
    with pytest.raises(GaitOptError, match="no run found"):
        compare(tmp_path, "--runs", "1", "--generations", "1", "--set", "constraints.min_speed_m_s=50")
    assert [(row["found_gait"], row["distance_m"]) for row in table(tmp_path / "runs.csv")] == [
        ("False", "0.0")
    ] * 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--algorithms corco,pso", "unknown algorithm 'pso'"),
        ("--algorithms corco:ci=2", "from 0 to 1"),
        ("--table X", "compare has XII"),
        ("--set search.algorithm=frofi", "from --algorithms"),
        ("--population 2", "population"),
        ("--workers 1 --scheduler tcp://127.0.0.1:1", "cannot go with --scheduler"),
    ],
)
def test_bad_input(compare, tmp_path, arguments, message):
    with pytest.raises(InputError, match=message):
        compare(tmp_path, *arguments.split())


def test_an_edited_file_of_a_run_is_kept_when_a_cluster_finishes_that(small_config, tmp_path, monkeypatch):
    def run_here(jobs, take, **_where):
        for path, job in jobs.items():
            take(path, job())

    monkeypatch.setattr("gait_opt.studies.comparison.run_jobs", run_here)
    config = load_config(small_config, {"search.generations": 2, "search.selection_trials": 0})
    run = RunFolder.create(tmp_path / f"corco-seed{config.seed}", config).path
    with open_simulator("mujoco", 1) as simulator, pytest.raises(TimeoutError):
        run_search(RunFolder(run), simulator, Mock(side_effect=TimeoutError))
    (run / "best.yaml").write_text("my notes")
    with pytest.warns(UserWarning, match="kept as best-kept-1.yaml"):
        run_comparison(config, read_variants("corco"), 1, tmp_path, Mock(), scheduler="a cluster")
    assert (run / "best-kept-1.yaml").read_text() == "my notes" != (run / "best.yaml").read_text()
