"""`train`, as a user calls it."""

import pytest

import gait_opt
from gait_opt import InputError, load_gait
from gait_opt.errors import GaitOptWarning
from gait_opt.search.run_folder import RunFolder
from gait_opt.search.training import Training
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from tests.training.test_correction import corrected

pytestmark = pytest.mark.filterwarnings("ignore:.*have no gains", "ignore:.*acts only on a search")


@pytest.fixture(scope="module")
def start():
    """The start values, with short episodes on the reduced robot."""
    settings = {"search.walk_s": 1.5, "problem.walk_s": 2, "search.selection_trials": 2}
    return gait_opt.Gait(load_gait("humanoid").prepared(settings=settings, simulator="mujoco"))


def stop_at(last):
    def callback(row):
        if row.generation == last:
            raise KeyboardInterrupt

    return callback


def test_a_seed_gives_the_same_weights_on_any_workers_and_after_a_stop(start, tmp_path):
    for name, workers, last in (("whole", 1, 5), ("broken", 2, 4)):
        with pytest.raises(KeyboardInterrupt):
            gait_opt.train(start, out=tmp_path / name, seed=3, workers=workers, callback=stop_at(last))
    assert load_gait(tmp_path / "broken").parameters == start.parameters
    with pytest.raises(KeyboardInterrupt):
        gait_opt.resume(tmp_path / "broken", workers=1, callback=stop_at(5))
    whole, broken = (RunFolder.open(tmp_path / name).checkpoint() for name in ("whole", "broken"))
    assert (whole.optimizer, whole.pace, whole.push_scale) == (
        broken.optimizer,
        broken.pace,
        broken.push_scale,
    )
    assert whole.optimizer["actor"]["steps"] > 0


def test_progress_does_not_number_the_only_stage(start, tmp_path, capsys):
    with pytest.raises(KeyboardInterrupt):
        gait_opt.train(start, out=tmp_path, workers=1, progress=True, callback=stop_at(1))
    assert "\nppo learns a correction" in capsys.readouterr().err


def test_a_correction_that_does_harm_is_not_kept(start, tmp_path, monkeypatch):
    harmful = corrected(3)[0].correction
    monkeypatch.setattr(Training, "_corrected", lambda self: self._setup.corrected(harmful))
    with pytest.warns(GaitOptWarning, match="no better.*resume it with more"):
        kept = gait_opt.train(start, out=tmp_path, generations=1, workers=1)
    assert kept.content.correction is None and kept.parameters == start.parameters
    assert "the gait that it began with is kept" in (tmp_path / "report.html").read_text("utf-8")


def test_a_gait_is_better_only_if_it_gains_in_one_way_and_loses_in_none(start, tmp_path):
    with pytest.raises(KeyboardInterrupt):
        gait_opt.train(start, out=tmp_path, workers=1, callback=stop_at(1))
    training, gait = Training(RunFolder.open(tmp_path).checkpoint()), start.content
    slower = gait.model_copy(update={"calibration": gait.calibration.up_to(0.5)}).stamped(2)
    verdicts = [training.is_better(MujocoSimulator(1), *pair) for pair in ((gait, slower), (slower, gait))]
    assert verdicts == [True, False]


@pytest.mark.parametrize("name", ["default", "steer"])
def test_other_families_are_refused_before_a_folder_is_made(name, tmp_path):
    with pytest.raises(InputError, match=r"cannot be trained.*gait-opt optimize humanoid"):
        gait_opt.train(name, out=tmp_path / "run")
    assert not (tmp_path / "run").exists()


def test_a_gait_with_an_own_objective_is_refused_before_a_folder_is_made(tmp_path):
    own = load_gait("humanoid").prepared(settings={"objective": {"speed_m_s": 1}})
    with pytest.raises(InputError, match="objective of your own cannot be trained"):
        gait_opt.train(gait_opt.Gait(own), out=tmp_path / "run")
    assert not (tmp_path / "run").exists()


def test_a_trained_gait_is_told_how_to_go_on():
    with pytest.raises(InputError, match="resume RUN --generations"):
        gait_opt.train(gait_opt.Gait(corrected(0.1)[0]))


@pytest.mark.slow
def test_the_example_gains_from_a_short_training(tmp_path):
    before = load_gait("humanoid")
    after = gait_opt.train(before, out=tmp_path, generations=80)
    assert after.content.correction and after.content.results.stages[-1].algorithm == "ppo"
    assert after.evaluate()["distance_m"] > 1.1 * before.evaluate()["distance_m"]
