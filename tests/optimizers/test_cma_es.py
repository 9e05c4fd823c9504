import json

import numpy as np
import pytest

from gait_opt import cec, minimize
from gait_opt.optimizers.algorithms import create_optimizer


def test_solves_g09_with_its_own_constraint_handling(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = minimize(
        cec.load("cec2006", "g09"), algorithm="cma-es", max_evaluations=3200, population=16, seed=1
    )
    assert result.feasible
    assert result.fun == pytest.approx(680.63006, abs=1e-2)
    assert not list(tmp_path.iterdir())


def test_a_restored_search_goes_on_bit_for_bit_without_the_global_generator():
    def create():
        return create_optimizer("cma-es", [(-1, 3)] * 3, population=6, max_evaluations=100, seed=4)

    def advance(optimizer):
        x = optimizer.ask()
        optimizer.contenders((x**2).sum(axis=1), 1 - x[:, :1])
        optimizer.tell(np.where(x[:, 1] > 2, np.nan, (x**2).sum(axis=1)), 1 - x[:, :1])
        return x

    before = np.random.get_state()[1].copy()  # noqa: NPY002
    whole, resumed = create(), create()
    while not whole.done:
        np.testing.assert_array_equal(advance(whole), advance(resumed))
        state, resumed = json.loads(json.dumps(resumed.state())), create()
        resumed.restore(state)
    assert whole.evaluations == 100
    np.testing.assert_array_equal(np.random.get_state()[1], before)  # noqa: NPY002
