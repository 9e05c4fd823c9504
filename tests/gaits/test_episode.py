from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from gait_opt import cpg_signals
from gait_opt.robots.nao import NAO
from gait_opt.simulators.recording import has_fallen
from tests.episodes import JOINTS, table_xi

GAIT = np.array([[0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.2, 0.9, 1.0, 0.5, 0.8]])


def test_lead_in_then_ramp_then_a_steady_cycle():
    targets = table_xi(GAIT[0]).targets()
    assert targets.shape == (551, 12)
    assert not targets[0].any()
    hip = targets[:, JOINTS.index("LHipPitch")]
    assert (np.diff(hip[:51]) < 0).all()
    assert hip[50] == pytest.approx(-0.3)
    assert np.abs(hip[50:75] + 0.3).max() < 0.05
    assert np.ptp(hip[100:]) == pytest.approx(2 * 0.5 * 0.2, rel=0.01)
    np.testing.assert_allclose(targets[100:-40], targets[140:], atol=1e-5)


@pytest.mark.parametrize(
    ("height", "axis", "degrees", "fallen"),
    [
        (0.18, "x", 59, False),
        (0.16, "x", 0, True),
        (0.3, "y", -61, True),
        (0.3, "z", 170, False),
        (np.nan, "z", 0, True),
    ],
)
def test_falls(height, axis, degrees, fallen):
    quaternion = Rotation.from_euler(axis, degrees, degrees=True).as_quat(scalar_first=True)
    assert has_fallen(NAO, np.array([0, 0, height, *quaternion]), 0) == fallen


@pytest.mark.parametrize("formulation", ["corrected", "printed"])
def test_whole_episodes_at_once_equal_the_law_step_by_step(formulation):
    rng = np.random.default_rng(1)
    told = (
        (rng.random((3, 10, 3)) > 0.5).repeat(60, axis=1).astype(float)
    )  # Each starts and stops on its own.
    controller = table_xi(GAIT[0], formulation).setup.controller(GAIT * rng.uniform(0.8, 1.2, (3, 12)), told)
    stepped = replace(controller.live(), compiled=False).blind_targets()
    assert np.ptp(stepped[:, 100:], axis=1).min() > 0.01
    np.testing.assert_array_equal(controller.blind_targets(), stepped)


def test_the_sway_reaches_its_full_size_sooner_than_the_stride():
    targets, times = table_xi(GAIT[0]).targets()[50:150], np.arange(100) * 0.02
    s1, s2, *_ = cpg_signals(times, 0.8).T
    np.testing.assert_allclose(
        targets[:, JOINTS.index("LHipRoll")], 0.05 * s1 * (times / 0.4).clip(0, 1), atol=1e-9
    )
    np.testing.assert_allclose(
        targets[:, JOINTS.index("LHipPitch")], 0.1 * s2 * times.clip(0, 1) - 0.3, atol=1e-9
    )
