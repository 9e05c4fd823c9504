import numpy as np
import pytest

from gait_opt import load_gait
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from gait_opt.viewer.keys import Tuning

SHORT = {"problem.walk_s": 5}


def tuned(name, letters):
    tuning = Tuning(load_gait(name).prepared(settings=SHORT), MujocoSimulator(1))
    for letter in letters:
        tuning.type(letter)
    return tuning


def test_the_distance_the_constraints_and_the_signals_follow_a_change():
    k, before, after = load_gait("default").parameters, tuned("default", ""), tuned("default", "n--+")
    assert after.gait.parameters == pytest.approx(k | {"k2": k["k2"] - 0.05})
    distance = (
        load_gait("default").replace(k2=after.gait.parameters["k2"]).evaluate(settings=SHORT).distance_m
    )
    assert f"{distance:.3f} m" in after.outcome() and after.outcome().endswith(f"Before: {before.outcome()}")
    assert after.constraint_rows()["4. hip pitch, forward"] == (
        f"{k['k11'] * (k['k2'] - 0.05) + k['k3'] - 1.53589:+.3f}"
    )
    hip = after.plots()[1]["The left side's targets (rad)"]["hip pitch"]
    assert np.ptp(hip) == pytest.approx(2 * k["k11"] * (k["k2"] - 0.05), rel=0.01)
    assert [label[0] for label, value in after.parameter_rows().items() if "*" in value] == [">"]


def test_a_parameter_stops_at_what_a_file_may_hold_and_can_be_reset():
    assert tuned("default", "-" * 11).gait.parameters["k1"] == 0
    assert tuned("default", "p++R").gait.parameters == load_gait("default").parameters


@pytest.mark.parametrize("name", ["default", "steer"])
def test_each_save_is_a_new_gait_file(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "gait-1.yaml").write_text("mine")
    tuning = tuned(name, "+s+s")
    first, second = (load_gait(path) for path in tuning.saved)
    assert (tmp_path / "gait-1.yaml").read_text() == "mine" and "gait-3.yaml" in tuning.news
    assert first.parameters != second.parameters == tuning.gait.parameters
    assert second.content.results is second.content.calibration is None
