import json
import subprocess
import sys
import warnings
from ctypes.util import find_library

import numpy as np
import pytest

import gait_opt
from gait_opt.gaits.controller import Script
from gait_opt.simulators.ode_pool import OdeSimulator
from tests.export.strict_parsers import read_csv


def exported(name, path, **options):
    """The rows of a CSV export with its last held for 3 s more, and its warnings."""
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        gait_opt.load_gait(name).export(path, **options)
    return np.pad(read_csv(path)[2], [(0, 150), (0, 0)], "edge"), " ".join(str(one.message) for one in said)


@pytest.mark.parametrize("walk_s", [3, 3.3, 3.6])
def test_table_xi_ends_standing_in_another_simulator_wherever_its_walk_ends(tmp_path, walk_s):
    pytest.importorskip("panda3d")
    rows, said = exported("default", tmp_path / "walk.csv", settings={"problem.walk_s": walk_s})
    setup = gait_opt.load_gait("default").content.setup
    recording = OdeSimulator(1).play(Script(setup.robot, 0.02, rows[None]), [setup.plain_world])
    assert not said or "in 1 of 24 worlds" in said  # The gait falls in about one trial of 40.
    assert not recording.fell[0] and recording.displacement()[0, 0] > 1
    assert np.ptp(recording.poses[0, -100:], axis=0).max() < 0.01


@pytest.mark.slow
def test_an_independent_ode_program_walks_the_csv_and_then_stands(tmp_path, shared):
    if not find_library("ode"):
        pytest.skip("needs the ODE library")
    gait_opt.load_gait("default").export(path := tmp_path / "walk.csv")
    time_s, pose = (text := path.read_text()).splitlines()[-1].split(",", 1)
    path.write_text(f"{text}{float(time_s) + 3},{pose}\n")
    world = ["--start", "1", "--seconds", "10", "--step-ms", "10", "--friction", "1", "--bounce", "0"]
    referee = [sys.executable, shared / "tools" / "ode_referee.py", path, *world]
    outcome = json.loads(subprocess.run(referee, capture_output=True, check=True).stdout)
    assert outcome["fell_at_s"] is None and outcome["forward_m"] > 4


def test_a_recording_that_needs_its_feedback_warns_and_one_that_does_not_is_silent(tmp_path):
    assert "falls when played blind" in exported("steer", tmp_path / "walk.csv")[1]
    assert not exported("steer", tmp_path / "stand.csv", command="0,0,0", settings={"problem.walk_s": 0.2})[1]


def test_the_targets_of_a_table_xi_gait_that_falls_come_with_a_warning(tmp_path):
    parameters = gait_opt.load_gait("default").parameters | {"k3": 1.2, "k2": 0}
    (tmp_path / "gait.yaml").write_text(json.dumps({"parameters": parameters}))
    assert "Do not play it" in exported(tmp_path / "gait.yaml", tmp_path / "walk.csv")[1]
