"""Files as the first release stored them. If a test here fails, add a migration: never change the files."""

import csv
import hashlib
import json
import shutil
from pathlib import Path

import pytest
import yaml
from typer.testing import CliRunner

import gait_opt
from gait_opt.cli.main import app
from gait_opt.config.loading import load_config
from gait_opt.evaluation.gait_file import read_gait
from gait_opt.report.run_report import write_report
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import RunFolder
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from tests.stored import assert_holds

STORED = Path(__file__).with_name("format_1")
RUNS = ["finished", "stopped_in_corco", "stopped_in_cma_es"]


def copy_of(name, tmp_path):
    return RunFolder.open(Path(shutil.copytree(STORED / name, tmp_path / name)))


@pytest.mark.parametrize("name", ["config.yaml", *(f"{run}/config.yaml" for run in RUNS)])
def test_a_config_opens_whole(name):
    opened = load_config(STORED / name).model_dump(mode="json")
    assert_holds(opened, yaml.safe_load((STORED / name).read_text()))


@pytest.mark.parametrize("name", ["gait.yaml", *(f"{run}/best.yaml" for run in RUNS)])
def test_a_gait_opens_whole(name):
    opened = read_gait(STORED / name).model_dump(mode="json")
    assert_holds(opened, yaml.safe_load((STORED / name).read_text()))


@pytest.mark.parametrize("name", RUNS)
def test_a_checkpoint_opens_whole(name):
    _, state = (STORED / name / "checkpoint.jsonl").read_text().splitlines()
    opened = RunFolder.open(STORED / name).checkpoint().model_dump(mode="json")
    stored = json.loads(state)
    del stored["optimizer"]  # Its scores came from other physics, so it starts anew.
    assert_holds(opened, stored)


@pytest.mark.parametrize("name", RUNS)
def test_a_run_goes_on_from_where_it_stood(name, tmp_path):
    folder = copy_of(name, tmp_path)
    with pytest.warns(UserWarning, match="began with gait-opt 0.1"):
        winner = run_search(folder, MujocoSimulator(1), generations=9)
    assert [stage.generations for stage in winner.results.stages] == [4, 5]
    stored = (STORED / name / "history.csv").read_text()
    assert (folder.path / "history.csv").read_text().startswith(stored)


def test_a_run_gets_its_report(tmp_path):
    folder = copy_of("finished", tmp_path)
    distance = gait_opt.load_gait(folder.path).evaluate().distance_m
    assert f"walks {distance:.2f} m" in write_report(folder.path).read_text(encoding="utf-8")


@pytest.mark.parametrize("name", RUNS)
def test_old_scores_never_rank_against_new_ones(name, tmp_path):
    """The stored scores are raised far above any that this short walk can earn."""
    folder = copy_of(name, tmp_path)
    state = json.loads((folder.path / "checkpoint.jsonl").read_text().splitlines()[1])
    for candidate in state["leaders"] + state["latest"]:
        candidate["score"] += 100
    text = json.dumps(state)
    header = json.dumps({"format": 1, "sha256": hashlib.sha256(text.encode()).hexdigest()})
    (folder.path / "checkpoint.jsonl").write_text(f"{header}\n{text}\n")

    def stop(_row):
        raise KeyboardInterrupt

    with pytest.warns(UserWarning, match="began with"), pytest.raises(KeyboardInterrupt):
        gait_opt.resume(folder.path, generations=12, workers=1, callback=stop)
    kept = folder.checkpoint().leaders + folder.checkpoint().latest
    assert kept[0].score == folder.history()[-1].best_score < 1
    assert {tuple(one.parameters) for one in kept} & {tuple(one["parameters"]) for one in state["leaders"]}


def test_reading_and_resuming_a_finished_run_rewrite_none_of_its_files(tmp_path):
    folder = copy_of("finished", tmp_path)
    assert gait_opt.resume(folder.path).parameters == gait_opt.load_gait(STORED / "finished").parameters
    for stored in (STORED / "finished").iterdir():
        assert (folder.path / stored.name).read_bytes() == stored.read_bytes()


def test_a_config_of_format_1_keeps_that_format_s_defaults(tmp_path):
    (tmp_path / "old.yaml").write_text("format: 1\nrobustness: {stiff_motor_share: 0.2}\n")
    config = load_config(tmp_path / "old.yaml")
    assert (config.search.generations, config.search.walk_s, config.robustness.worlds) == (200, None, 4)
    assert (config.bounds["k12"], config.physics.torque) == ((0.6, 0.95), "webots")


def test_a_study_opens_whole_and_goes_on_under_the_defaults_that_it_began_with(tmp_path):
    folder = shutil.copytree(STORED / "study", tmp_path / "study")
    command = [
        "compare",
        "default",
        "--algorithms",
        "corco,cma-es",
        "--population",
        "8",
        "--generations",
        "3",
    ]
    for setting in (
        "problem.walk_s=1",
        "constraints={min_foot_lift_m: null, max_foot_slip: null, max_drift_m: null}",
        "bounds={k2: [0, 0.3], k3: [0.2, 0.4], k5: [0.5, 0.7], k7: [0.2, 0.4]}",
    ):
        command += ["--set", setting]

    def compare(runs):
        arguments = [*command, "--runs", str(runs), "--workers", "1", "--out", str(folder)]
        return CliRunner().invoke(app, arguments, catch_exceptions=False).stderr

    compare(1)
    assert (folder / "runs-kept-1.csv").read_bytes() == (STORED / "study/runs.csv").read_bytes()
    assert (folder / "convergence.csv").read_text() == (STORED / "study/convergence.csv").read_text()
    for row in csv.DictReader((folder / "runs.csv").read_text().splitlines()):  # in today's physics
        assert float(row["distance_m"]) == gait_opt.load_gait(folder / row["folder"]).evaluate().distance_m

    assert "had gait-opt 0.1" in compare(2)
    for stored in (STORED / "study").glob("*/*"):
        assert (folder / stored.parent.name / stored.name).read_bytes() == stored.read_bytes()
    old, new = (RunFolder.open(folder / f"corco-seed{seed}") for seed in (1, 2))
    assert new.finished() and not new.config().model_copy(update={"seed": 1}).difference(old.config())
    assert len((folder / "runs.csv").read_text().splitlines()) == 5
