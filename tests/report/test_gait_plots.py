import numpy as np

from gait_opt.report.gait_plots import footfalls
from tests.episodes import gliding


def test_footfalls_are_where_the_feet_stood_still():
    playback = gliding(251)
    playback.angles[:] = 0
    # Every 0.8 s the whole robot stands for 0.2 s, and then goes 0.3 m.
    cycles, phase = np.divmod(np.maximum(np.arange(251) - 50, 0), 40)
    playback.poses[:, 0] = 0.3 * (cycles + np.maximum(phase - 10, 0) / 30)
    left, right = (prints.mean(axis=1) for prints in footfalls(playback, 0.8))
    np.testing.assert_allclose(np.unique(left[:, 0].round(9)), 0.02 + 0.3 * np.arange(6))  # up to the last
    np.testing.assert_allclose(left[:, 1], 0.057)
    np.testing.assert_allclose(right, left * (1, -1))


def test_a_fall_in_the_lead_in_leaves_one_pair_of_prints():
    assert np.shape(footfalls(gliding(30, fell=True), 0.8)) == (2, 1, 4, 2)
