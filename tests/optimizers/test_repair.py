from collections import Counter

import numpy as np
import pytest

from gait_opt.optimizers.variation import mirror, mirror_or_snap

LOWER, UPPER = np.zeros(5), np.full(5, 10.0)
STRAY = [-1.0, -30.0, 4.0, 12.0, 50.0]


def test_mirror_reflects_and_then_clips():
    assert mirror(np.array([STRAY]), LOWER, UPPER).tolist() == [[1, 10, 4, 8, 0]]


@pytest.mark.parametrize(("opposite", "low", "high"), [(False, 0, 10), (True, 10, 0)])
def test_one_coin_a_side_decides_between_mirroring_and_snapping(opposite, low, high):
    repaired = mirror_or_snap(
        np.random.default_rng(0), np.tile(STRAY, (4000, 1)), LOWER, UPPER, opposite=opposite
    )
    shares = {point: count / 4000 for point, count in Counter(map(tuple, repaired.tolist())).items()}
    expected = {
        (1, 0, 4, 8, 10): 0.5 * 0.7,
        (1, 0, 4, high, high): 0.5 * 0.3,
        (low, low, 4, 8, 10): 0.5 * 0.7,
        (low, low, 4, high, high): 0.5 * 0.3,
    }
    assert shares == pytest.approx(expected, abs=0.025)
