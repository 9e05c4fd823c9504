import json
import subprocess
import sys
from ctypes.util import find_library

import numpy as np
import pytest

import gait_opt
from gait_opt.export.trajectory import for_a_simulator
from gait_opt.gaits.controller import Script
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from gait_opt.simulators.simulator import OdeSimulator


@pytest.mark.parametrize("walk_s", [3, 3.3, 3.6])
def test_table_xi_ends_standing_in_another_simulator_wherever_its_walk_ends(walk_s):
    pytest.importorskip("panda3d")
    gait = gait_opt.load_gait("default").prepared(settings={"problem.walk_s": walk_s})
    rows = np.pad(for_a_simulator(MujocoSimulator(1), gait).rows, [(0, 150), (0, 0)], "edge")
    setup = gait.setup
    recording = OdeSimulator(1).play(Script(setup.robot, 0.02, rows[None]), [setup.plain_world])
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
