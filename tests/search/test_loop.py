import csv
import errno
import os
from importlib.metadata import version

import numpy as np
import pytest

from gait_opt.config.loading import load_config
from gait_opt.errors import GaitOptError, InputError
from gait_opt.evaluation.examination import assess
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.gait_file import read_gait
from gait_opt.report.advice import doubts
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import RunFolder
from gait_opt.shipped import EXAMPLE_GAIT
from gait_opt.simulators.mujoco.physics import MujocoSimulator


def outcome(folder):
    """All that a run leaves, timings aside."""
    with (folder.path / "history.csv").open() as file:
        history = [row | {"seconds": None} for row in csv.DictReader(file)]
    return history, (folder.path / "best.yaml").read_text()


def stop(_row):
    raise KeyboardInterrupt


def run_one_generation(folder, workers=1):
    with pytest.raises(KeyboardInterrupt):
        run_search(folder, MujocoSimulator(workers), stop)


def test_one_seed_gives_one_result_with_one_worker_or_two(begin):
    one, two, other = begin("one"), begin("two"), begin("other", "seed=2")
    for folder, workers in ((one, 1), (two, 2), (other, 1)):
        run_search(folder, MujocoSimulator(workers))
    assert outcome(one) == outcome(two)
    assert one.best().parameters != other.best().parameters


def test_the_winner_walks_what_the_run_reported_after_both_stages(begin):
    winner = run_search(folder := begin("run"), MujocoSimulator(1))
    evaluation = assess(MujocoSimulator(1), folder.best())
    assert (evaluation.distance_m, evaluation.fell, evaluation.broken) == (
        winner.results.distance_m,
        False,
        [],
    )
    assert [(stage.algorithm, stage.generations) for stage in winner.results.stages] == [
        ("corco", 4),
        ("cma-es", 4),
    ]
    assert sum(stage.episodes for stage in winner.results.stages) == folder.history()[-1].episodes


@pytest.mark.parametrize("algorithm", ["corco", "frofi", "cma-es"])
def test_stopping_after_every_generation_changes_nothing(begin, algorithm):
    whole, broken = (begin(name, f"search.algorithm={algorithm}") for name in ("whole", "broken"))
    run_search(whole, MujocoSimulator(1))
    for generation in range(8):
        run_one_generation(broken, workers=1 + (generation in (1, 5)))
    assert not broken.finished()
    run_search(broken, MujocoSimulator(1))
    assert outcome(broken) == outcome(whole)


@pytest.mark.parametrize("finish_share", [0, 0.5])
def test_extending_keeps_the_history_and_goes_on(begin, finish_share):
    run_search(folder := begin("run", f"search.finish_share={finish_share}"), MujocoSimulator(1))
    before, _ = outcome(folder)
    winner = run_search(folder, MujocoSimulator(1), generations=11)
    after, _ = outcome(folder)
    assert after[:8] == before
    assert (after[-1]["generation"], after[-1]["gaits"]) == ("11", "88")
    assert winner.config.search.generations == folder.config().search.generations == 11
    with pytest.raises(InputError, match="for 3 more, give --generations 14"):
        run_search(folder, MujocoSimulator(1), generations=3)


@pytest.mark.parametrize("finish_share", [0, 0.5])
@pytest.mark.parametrize("total", [3, 9])
def test_a_run_that_was_made_too_long_can_be_cut(begin, finish_share, total):
    folder = begin("run", f"search.finish_share={finish_share}", "search.generations=9000")
    for _ in range(3):
        run_one_generation(folder)
    winner = run_search(folder, MujocoSimulator(1), generations=total)
    assert len(folder.history()) == folder.config().search.generations == total
    assert winner.results.finished and folder.best() == winner


@pytest.mark.parametrize(("done", "total", "stages"), [(1, 6, [3, 3]), (4, 6, [4, 2])])
def test_a_run_that_is_cut_below_its_handover_keeps_its_finishing_stage(begin, done, total, stages):
    folder = begin("run", "search.generations=100")
    for _ in range(done):
        run_one_generation(folder)
    run_search(folder, MujocoSimulator(1), generations=total)
    assert [row.stage for row in folder.history()] == ["corco"] * stages[0] + ["cma-es"] * stages[1]


def test_going_on_with_other_software_names_both_versions(begin):
    folder = begin("run")
    versions = folder.config().versions | {"mujoco": "3.0.1", "numpy": "1.9", "panda3d": "0.1"}
    folder.write_config(folder.config().model_copy(update={"versions": versions}))
    run_one_generation(folder)
    with pytest.warns(UserWarning) as said:
        run_one_generation(folder)
    changes = f"NumPy 1.9 (now {np.__version__}), MuJoCo 3.0.1 (now {version('mujoco')}), so it may end"
    assert [changes in str(one.message) for one in said] == [True]


@pytest.mark.parametrize("name", ["history.csv", "best.yaml", "checkpoint.jsonl"])
def test_a_file_that_another_program_holds_for_a_while_does_not_end_the_search(begin, hold, name):
    whole, folder = (begin(name, "search.generations=4") for name in ("whole", "held"))
    run_search(whole, MujocoSimulator(1))
    hold.add(name)
    with pytest.warns(UserWarning, match=f"{name}: another program has it open") as said:
        run_search(folder, MujocoSimulator(1), lambda row: row.generation == 3 and hold.clear())
    assert len(said) == 1 and outcome(folder) == outcome(whole)


def test_a_history_that_is_held_to_the_end_is_written_by_resume(begin, hold):
    hold.add("history.csv")
    folder = begin("run", "search.generations=2")
    with pytest.warns(UserWarning, match="gait-opt resume"):
        assert run_search(folder, MujocoSimulator(1))
    hold.clear()
    run_search(RunFolder.open(folder.path), MujocoSimulator(1))
    assert [row["generation"] for row in outcome(folder)[0]] == ["1", "2"]


def test_an_extension_can_be_taken_back(begin):
    winner = run_search(folder := begin("run"), MujocoSimulator(1))
    with pytest.raises(KeyboardInterrupt):
        run_search(folder, MujocoSimulator(1), stop, generations=9000)
    again = run_search(folder, MujocoSimulator(1), generations=9)
    assert again.results.trials is not None
    assert again.results.stages[0] == winner.results.stages[0]


def test_without_a_checkpoint_no_file_is_overwritten(begin, tmp_path, small_config):
    run_search(lost := begin("lost"), MujocoSimulator(1))
    (lost.path / "checkpoint.jsonl").unlink()
    (tmp_path / "config.yaml").write_bytes(small_config.read_bytes())
    for folder in (lost, RunFolder.open(tmp_path)):
        saved = {path: path.read_bytes() for path in folder.path.glob("*.yaml")}
        with pytest.raises(InputError, match="no checkpoint"):
            run_search(folder, MujocoSimulator(1), generations=9)
        assert {path: path.read_bytes() for path in saved} == saved


@pytest.mark.parametrize("algorithm", ["corco", "cma-es"])
def test_the_gait_to_start_from_is_never_lost(begin, algorithm):
    start = read_gait(EXAMPLE_GAIT).parameters
    settings = [f"start_from.{name}={value}" for name, value in start.items()]
    settings += [f"bounds.{name}=[0.04, 2]" if name == "k12" else f"bounds.{name}=[0, 2]" for name in start]
    settings += ["search.finish_share=0", "search.selection_trials=0", "search.generations=1"]
    folder = begin(
        "run", f"search.algorithm={algorithm}", "problem.walk_s=3", "robustness.worlds=1", *settings
    )
    winner = run_search(folder, MujocoSimulator(1))
    own = assess(MujocoSimulator(1), GaitSpec(parameters=start, config=folder.config())).distance_m
    assert winner.results.distance_m >= own > 1
    assert winner.parameters == start or algorithm == "cma-es"  # whose gaits are near it, and may beat it
    assert ("no gait beat" in " ".join(doubts(winner, folder.history()[-1]))) == (winner.parameters == start)


def test_equal_bounds_fix_a_parameter(begin):
    assert run_search(begin("run", "bounds.k11=[0.5, 0.5]"), MujocoSimulator(1)).parameters["k11"] == 0.5


def test_a_run_never_overwrites(begin, tmp_path, small_config):
    begin("run")
    with pytest.raises(InputError, match="already holds a run"):
        begin("run")
    with pytest.raises(InputError, match="not empty"):
        begin(".")
    assert len({RunFolder.create_under(tmp_path, load_config(small_config)).path for _ in range(3)}) == 3


def test_a_folder_that_cannot_be_made(begin, tmp_path):
    (tmp_path / "file").write_text("")
    with pytest.raises(GaitOptError, match="cannot write to the folder"):
        begin("file/run")


def test_a_full_disk_leaves_what_was_saved_whole(begin, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    run_one_generation(folder := begin("run"))
    saved = {path: path.read_bytes() for path in folder.path.iterdir()}
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(GaitOptError, match="No space left"):
        run_search(folder, MujocoSimulator(1))
    assert {path: path.read_bytes() for path in folder.path.iterdir()} == saved


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "damaged"),
        (lambda text: "", "damaged"),
        (lambda text: "[]\n[]", "damaged"),
        (lambda text: text.replace('"evaluations": 8', '"evaluations": 9'), "damaged"),
        (lambda text: text.replace('"format": 4', '"format": 5', 1), "upgrade gait-opt"),
    ],
)
def test_a_damaged_checkpoint_is_refused_and_nothing_is_touched(begin, damage, message):
    run_one_generation(folder := begin("run"))
    checkpoint = folder.path / "checkpoint.jsonl"
    checkpoint.write_text(damage(checkpoint.read_text()))
    saved = {path: path.read_bytes() for path in folder.path.iterdir()}
    with pytest.raises(InputError, match=message):
        run_search(folder, MujocoSimulator(1))
    assert {path: path.read_bytes() for path in folder.path.iterdir()} == saved


def test_a_config_edited_midway_is_refused(begin):
    run_one_generation(folder := begin("run"))
    config = folder.path / "config.yaml"
    config.write_text(config.read_text().replace("seed: 1", "seed: 2"))
    with pytest.raises(InputError, match="changed after the run began"):
        run_search(folder, MujocoSimulator(1))
