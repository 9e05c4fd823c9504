"""A search says what it found, and why it found no more. It loses nothing when its surroundings change."""

import os
import re
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import gait_opt
from gait_opt import GaitOptError, InputError, progress
from gait_opt.api.options import worker_count
from gait_opt.cli.gaits import report as report_of
from gait_opt.config.loading import load_config, typed_keys
from gait_opt.config.settings import keys_of
from gait_opt.errors import GaitOptWarning
from gait_opt.evaluation.results import Results, TrialResults
from gait_opt.evaluation.scoring import own_mean_scores
from gait_opt.evaluation.trials import Stream, draw_trials
from gait_opt.report.advice import doubts
from gait_opt.search.checkpoint import NOTHING_YET
from gait_opt.search.slips import idle_keys
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from tests.episodes import setup_of

posix = pytest.mark.skipif(os.name != "posix", reason="uses a POSIX shell and its devices")
pytestmark = pytest.mark.filterwarnings("ignore::gait_opt.errors.GaitOptWarning")


@pytest.mark.parametrize(
    ("distance_m", "fell", "words"),
    [
        (5, [False] * 4, None),
        (5, [True, True, False], "mostly falls: it is upright in 1 of 3"),
        (-0.2, [False], "hardly moves"),
    ],
)
def test_a_winner_that_mostly_falls_or_hardly_moves_is_doubted(distance_m, fell, words):
    trials = TrialResults(distances_m=[1] * len(fell), sideways_m=[0] * len(fell), fell=fell, blow_ups=0)
    results = Results(distance_m=distance_m, finished=True, stages=[], trials=trials)
    found = doubts(
        gait_opt.load_gait("default").content.stamped(results=results), replace(NOTHING_YET, gaits=16)
    )
    assert [words in one and "only 16 gaits" in one for one in found] == [True] * bool(words)


@pytest.mark.parametrize(("hits", "doubted"), [(1, False), (16, True)])
def test_a_winner_that_often_hits_itself_only_in_its_trials_is_doubted(hits, doubted):
    trials = TrialResults(distances_m=[5] * 20, sideways_m=[0] * 20, fell=[False] * 20, blow_ups=0, hits=hits)
    results = Results(distance_m=5, finished=True, stages=[], trials=trials)
    found = doubts(gait_opt.load_gait("default").content.stamped(results=results), NOTHING_YET)
    assert ["itself in 16 of 20" in one and "`hold`" in one for one in found] == [True] * doubted


def test_such_a_doubt_reaches_the_user_and_the_report(small_config, tmp_path):
    with pytest.warns(GaitOptWarning, match="mostly falls"):
        gait_opt.optimize(
            small_config, out=tmp_path, workers=1, settings={"robustness.push_n": 200, "robustness.worlds": 1}
        )
    assert "The winner mostly falls" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (
            {"constraints.min_speed_m_s": 3},
            r"stays upright, but constraints.min_speed_m_s is 3, and it has 0\.\d",
        ),
        (
            {"bounds.k3": [0.9, 0.9], "bounds.k7": [0.9, 0.9], "bounds.k5": [0, 0]},
            "Even its best attempt falls",
        ),
    ],
)
def test_a_failed_search_names_its_cause(small_config, tmp_path, settings, cause):
    with pytest.raises(GaitOptError, match=cause):
        gait_opt.optimize(small_config, out=tmp_path, workers=1, settings=settings)


def test_progress_says_what_each_stage_does_and_the_result_tells_one_story(
    small_config, tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr(progress, "_LINE_EVERY_S", 0)
    monkeypatch.setattr(progress, "_PATIENCE_S", 0)
    monkeypatch.setattr(progress, "_TICK_S", 0.002)
    gait = gait_opt.optimize(small_config, out=tmp_path, generations=2, workers=1, progress=True)
    shown = capsys.readouterr().err
    assert "Stage 1 of 2: corco scouts" in shown and "Stage 2 of 2: cma-es tries gaits in 3 worlds" in shown
    assert "Choosing the winner by trials: " in shown
    assert "1 generation of corco" in str(gait) and "no upright" not in str(gait)
    gait.evaluate(trials=3, progress=True)
    assert re.search(r"Evaluating, with 3 trials: \d episodes played", capsys.readouterr().err)


def test_a_renamed_run_stops_and_goes_on_from_its_new_place(small_config, tmp_path):
    def rename(row):
        if row.generation == 2:
            (tmp_path / "old").rename(tmp_path / "new")

    with pytest.raises(GaitOptError, match="was moved, renamed or deleted"):
        gait_opt.optimize(small_config, out=tmp_path / "old", workers=1, callback=rename)
    assert not (tmp_path / "old").exists()
    assert gait_opt.resume(tmp_path / "new", workers=1).content.results.finished

    report = (tmp_path / "new/report.html").read_bytes()
    (tmp_path / "new/checkpoint.jsonl").unlink()
    with pytest.raises(InputError, match="has lost its checkpoint"):
        report_of([tmp_path / "new"])
    assert gait_opt.load_gait(tmp_path / "new/best.yaml").report(tmp_path / "gait.html")[0].exists()
    assert (tmp_path / "new/report.html").read_bytes() == report


@pytest.mark.parametrize(
    "setting", ["robustness.drift_cost=100", "problem.formulation=printed", "robustness.worlds=1"]
)
def test_a_key_that_changes_nothing_says_so(setting):
    [note], none = (
        list(idle_keys(setup_of(name, setting), typed_keys(name, [setting]))) for name in ("steer", "default")
    )
    assert note.startswith(setting.partition("=")[0]) and not none


@pytest.mark.parametrize("name", ["default", "paper", "hardware", "steer", "steer-hardware", "humanoid"])
def test_no_shipped_config_has_such_a_key(name):
    assert not list(idle_keys(setup_of(name), set(keys_of(load_config(name).model_dump()))))


def test_a_seed_of_endless_digits_is_refused_for_its_length():
    with pytest.raises(InputError, match="300,000 characters"):
        load_config("default", ["seed=" + "1" * 300_000])


@pytest.mark.parametrize(
    "call",
    [
        lambda: gait_opt.load_gait(None),
        lambda: gait_opt.optimize({"seed": 1}),
        lambda: gait_opt.optimize(out=3),
        lambda: gait_opt.optimize(callback="print"),
        lambda: gait_opt.optimize(start_from=[1, 2]),
        lambda: gait_opt.optimize(measures=[len]),
        lambda: gait_opt.resume(None),
        lambda: gait_opt.gait_problem(7),
        lambda: gait_opt.load_gait("default").save(None),
        lambda: gait_opt.load_gait("default").export(5),
    ],
)
def test_an_argument_of_the_wrong_type_is_an_input_error(call):
    with pytest.raises(InputError):
        call()


def test_there_is_at_most_a_worker_a_core():
    assert worker_count(1000, "mujoco") == worker_count(None, "mujoco") <= os.cpu_count()


@posix
def test_a_search_goes_on_when_its_progress_cannot_be_written(small_config, tmp_path):
    command = f"'{sys.executable}' -m gait_opt optimize '{small_config}' --workers 1 --out run 2>&1 | true"
    subprocess.run(command, shell=True, cwd=tmp_path, check=True)
    assert gait_opt.load_gait(tmp_path / "run").content.results.finished


@posix
def test_a_closed_standard_output_gets_a_line():
    done = subprocess.run(
        f"'{sys.executable}' -m gait_opt --version >&-", shell=True, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (
        1,
        "error: cannot write to standard output: Bad file descriptor\n",
    )


def test_the_config_s_own_push_has_one_figure():
    figures = gait_opt.load_gait("steer").evaluate(
        trials=4, workers=1, settings={"robustness.push_n": 20, "problem.walk_s": 3}
    )
    assert (
        dict(zip(figures.steering.push_n, figures.steering.upright_share, strict=True))[20]
        == figures.trials.upright_share
    )


def test_only_the_best_share_plays_its_trials_and_scores_as_it_would_among_all(small_config):
    setup = setup_of(small_config)
    gaits = np.random.default_rng(1).uniform(*setup.config.in_order(setup.config.bounds).T, (8, 12))
    trials = draw_trials(setup, 16, Stream.SEARCH)
    plain, whole, raced = (
        own_mean_scores(MujocoSimulator(1), setup, gaits, *more) for more in ([[]], [trials], [trials, 0.5])
    )
    assert set(np.flatnonzero(raced.complete)) == set(np.argsort(-plain.score)[:4])
    assert raced.score[raced.complete] == pytest.approx(whole.score[raced.complete])
    assert (raced.episodes, whole.episodes) == (16, 24) and not raced.proven[~raced.complete].any()


def test_going_on_with_a_run_keeps_each_file_that_was_edited(small_config, tmp_path):
    gait_opt.optimize(small_config, out=tmp_path, workers=1)
    gait_opt.resume(tmp_path, generations=9, workers=1)
    assert not list(tmp_path.glob("*-kept-*"))
    edited = {}
    for path in (tmp_path / name for name in ("best.yaml", "config.yaml", "history.csv", "report.html")):
        edited[path.with_stem(f"{path.stem}-kept-1")] = content = path.read_bytes() + b"# my note\n"
        path.write_bytes(content)
    with pytest.warns(GaitOptWarning, match="was edited"):
        gait_opt.resume(tmp_path, generations=10, workers=1)
    assert {path: path.read_bytes() for path in tmp_path.glob("*-kept-*")} == edited
