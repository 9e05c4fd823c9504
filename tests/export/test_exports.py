import csv
from dataclasses import replace

import numpy as np
import pytest

from gait_opt import load_gait
from gait_opt.export.recorded import csv_table, for_naoqi, naoqi_script, ros_trajectory, webots_motion
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from tests.episodes import BODY, JOINTS
from tests.export.strict_parsers import read_csv, read_motion, read_naoqi, read_ros

LOWER, UPPER = BODY.motors("lower"), BODY.motors("upper")


@pytest.fixture
def angles():
    """Two seconds of angles, among them some past every limit and some that print with an exponent."""
    angles = np.random.default_rng(1).uniform(LOWER, UPPER, (110, 12))
    angles[:5] = np.array([0, 1e-5, -1e-9, 3, -3])[:, None]
    return angles


def saved(folder, text):
    (folder / "export").write_bytes(text.encode())
    return folder / "export"


def test_csv_holds_every_digit(tmp_path, angles):
    names, times, rows = read_csv(saved(tmp_path, csv_table(BODY, angles, 0.02)))
    assert names == list(JOINTS)
    np.testing.assert_allclose(times, np.arange(110) / 50)
    np.testing.assert_array_equal(rows, angles)


@pytest.mark.parametrize(("write", "read"), [(ros_trajectory, read_ros), (naoqi_script, read_naoqi)])
def test_a_strict_parser_reads_back_the_angles_within_the_robots_ranges(tmp_path, angles, write, read):
    angles = angles.cumsum(axis=0) / 40  # which is slow enough for every motor, and passes the limits
    names, times, rows = read(saved(tmp_path, write(BODY, angles, 0.02)))
    assert names == list(JOINTS)
    np.testing.assert_allclose(times, np.arange(1, 110) / 50)
    np.testing.assert_allclose(rows, angles.clip(LOWER, UPPER)[1:], atol=5e-8, rtol=0)
    assert (rows >= LOWER).all() and (rows <= UPPER).all()


def test_the_naoqi_script_stays_below_each_joint_s_top_speed():
    gait = load_gait("default").prepared(settings={"problem.walk_s": 1, "k12": 0.3})
    rows = for_naoqi(MujocoSimulator(1), gait).rows
    assert 0.97 < (np.abs(np.diff(rows, axis=0)) / 0.02 / BODY.motors("speed")).max() < 0.981


def test_a_joint_s_name_is_no_formula_in_a_csv():
    names = ["=cmd|' /C calc'!A0", "@SUM(1+1)", "+1", "-x", "knee-left"]
    links = tuple(replace(link, name=name) for link, name in zip(BODY.links, names, strict=False))
    header = next(csv.reader(csv_table(replace(BODY, links=links), np.zeros((1, 5)), 0.02).splitlines()))
    assert header[1:] == [*(f"'{name}" for name in names[:4]), "knee-left"]


def test_an_interpolated_motion_holds_each_target_for_a_control_step(tmp_path, angles):
    names, times, rows = read_motion(saved(tmp_path, webots_motion(BODY, angles, 0.02)))
    assert names == list(JOINTS) and times[-1] == 2.18
    milliseconds = np.arange(2181)
    played = np.column_stack([np.interp(milliseconds / 1000, times, joint) for joint in rows.T])
    np.testing.assert_allclose(played, angles.clip(LOWER, UPPER)[milliseconds // 20], atol=6e-8, rtol=0)
    assert (rows >= LOWER).all() and (rows <= UPPER).all()


def test_a_motion_longer_than_a_minute_keeps_time(tmp_path):
    _, times, _ = read_motion(saved(tmp_path, webots_motion(BODY, np.zeros((3060, 12)), 0.02)))
    np.testing.assert_allclose(times[::2], np.arange(3060) / 50)
