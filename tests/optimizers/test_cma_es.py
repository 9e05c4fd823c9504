import json

import numpy as np
import pytest

from gait_opt import Problem, cec, minimize
from gait_opt.optimizers.algorithms import create_optimizer
from gait_opt.optimizers.cma_es import Gaussian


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


@pytest.mark.filterwarnings("ignore")
def test_an_ill_conditioned_ellipsoid_takes_as_many_generations_as_in_pycma():
    cma = pytest.importorskip("cma")
    rotation = np.linalg.qr(np.random.default_rng(0).standard_normal((6, 6)))[0]

    def ellipsoid(x):
        return (np.asarray(x) @ rotation) ** 2 @ 10.0 ** np.arange(6)

    def ours(rng):
        gaussian = Gaussian.around(np.ones(6), 0.5)
        while (values := ellipsoid(x := gaussian.sample(rng, 16))).min() > 1e-10:
            gaussian = gaussian.updated(x[values.argsort()])
        return gaussian.generation

    def theirs(rng):
        options = {"popsize": 16, "verbose": -9, "seed": np.nan, "randn": lambda *n: rng.standard_normal(n)}
        strategy = cma.CMAEvolutionStrategy(np.ones(6), 0.5, options)
        while (values := ellipsoid(x := strategy.ask())).min() > 1e-10:
            strategy.tell(x, values.tolist())
        return strategy.countiter

    found, expected = (np.mean([run(np.random.default_rng(n)) for n in range(4)]) for run in (ours, theirs))
    assert found == pytest.approx(expected, rel=0.2)


@pytest.mark.parametrize("seed", range(3))
def test_an_optimum_on_a_cusp_where_no_multiplier_exists(seed):
    problem = Problem(
        lambda x: (x[:, 0] - 2) ** 2 + x[:, 1] ** 2,
        [(0, 3)] * 2,
        inequalities=lambda x: x[:, 1] - (1 - x[:, 0]) ** 3,
        vectorized=True,
    )
    result = minimize(problem, "cma-es", max_evaluations=6000, seed=seed)
    assert result.feasible and result.fun == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("seed", range(4))
def test_it_keeps_looking_where_nearly_all_is_undefined(seed):
    problem = Problem(lambda x: ((x - 0.05) ** 2).sum() if x.max() < 0.1 else np.nan, [(0, 1)] * 2)
    assert minimize(problem, "cma-es", max_evaluations=2000, seed=seed).fun < 1e-8


def test_the_mean_begins_at_the_initial_point_and_ends_at_an_optimum_on_a_bound():
    bounds, start = [(10, 20), (-1, 0)], [10.1, -0.5]
    optimizer = create_optimizer("cma-es", bounds, population=10, max_evaluations=500, seed=1, initial=start)
    assert optimizer.mean == pytest.approx(start)
    while not optimizer.done:
        optimizer.tell(((optimizer.ask() - [17, 1]) ** 2).sum(axis=1))
    assert optimizer.mean == pytest.approx([17, 0], abs=1e-3)


@pytest.mark.parametrize(("max_step", "capped"), [(0.002, True), (None, False)])
def test_max_step_caps_the_spread_on_a_slope(max_step, capped):
    settings = {"population": 200, "max_evaluations": 2000, "seed": 1, "step": 0.002, "max_step": max_step}
    optimizer, spreads = create_optimizer("cma-es", [(0, 100)] * 2, **settings), []
    while not optimizer.done:
        spreads.append((x := optimizer.ask()).std(axis=0).max())
        optimizer.tell(x[:, 0])
    assert (max(spreads) < 0.25) == capped


def test_the_step_does_not_shrink_below_min_step():
    spreads = []
    for least in (0, 0.1):
        optimizer = create_optimizer(
            "cma-es", [(-1, 1)] * 2, population=20, max_evaluations=900, seed=1, min_step=least
        )
        for _ in range(25):
            points = optimizer.ask()
            optimizer.tell((points**2).sum(axis=1))
        spreads.append(points.std(axis=0).max())
    assert spreads[0] < 0.01 and spreads[1] > 0.1


def test_stretched_steps_follow_the_points_and_still_reach_every_direction():
    optimizer = create_optimizer(
        "cma-es", [(0, 1), (0, 10), (0, 1)], population=4000, max_evaluations=4000, seed=1, step=0.03
    )
    optimizer.stretch_along(np.array([[0.1, 1, 0.3], [0.5, 5, 0.3], [0.7, 7, 0.3]]))
    variances, axes = np.linalg.eigh(np.cov((optimizer.ask() / [1, 10, 1]).T))
    assert abs(axes[:, -1]) == pytest.approx([0.707, 0.707, 0], abs=0.02)
    assert variances.sum() == pytest.approx(3 * 0.03**2, rel=0.06)
    assert 20 < variances[-1] / variances[0] < 40
