"""What "corco" returns where two evaluations of a point differ."""

import json

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from gait_opt import Problem, create_optimizer, minimize

pytestmark = pytest.mark.filterwarnings("error")


def bowl(f_noise, g_noise, seen=None):
    """The least |x|^2 with x[0] >= 1, which is 1."""
    rng = np.random.default_rng(0)

    def evaluate(x):
        if seen is not None:
            seen.extend(map(tuple, x))
        f, g = (x**2).sum(axis=1), 1 - x[:, :1]
        return rng.normal(f, f_noise), rng.normal(g, g_noise), np.empty((len(x), 0))

    return Problem.from_evaluator(evaluate, [(-5, 5)] * 4)


@pytest.mark.parametrize(("f_noise", "g_noise"), [(1, 0), (0, 0.1), (1, 0.1)])
@pytest.mark.parametrize(("budget", "near"), [(100, 15), (2000, 2)])
def test_the_result_is_no_lucky_draw(f_noise, g_noise, budget, near):
    problem = bowl(f_noise, g_noise, seen := [])
    results = [minimize(problem, max_evaluations=budget, seed=seed) for seed in range(20)]
    true = np.array([one.x @ one.x for one in results])
    assert [one.fun for one in results] == pytest.approx(true, abs=f_noise + 1e-12)
    assert sum(one.feasible and one.x[0] >= 1 for one in results) >= 18
    assert np.median(true) < near and len(seen) == 20 * budget
    assert results[0].author == "remeasurement" and results[0].history[-1].fun == results[0].fun


def test_a_constraint_that_only_luck_meets_is_not_called_met():
    rng = np.random.default_rng(0)
    problem = Problem(sum, [(0, 1)] * 2, inequalities=lambda x: rng.normal(0.05, 0.1))
    result = minimize(problem, max_evaluations=500, seed=1)
    assert not result.success and "not surely feasible" in result.message


def test_a_deterministic_function_is_hardly_ever_evaluated_twice_in_a_row():
    problem = Problem(lambda x: x @ x + np.sin(1e12 * x[0] ** 2), [(-5, 5)] * 4)  # It only looks noisy.
    optimizer, repeats = (
        create_optimizer("corco", problem.bounds, population=20, max_evaluations=2000, seed=1),
        0,
    )
    while not optimizer.done:
        repeats += len(x := optimizer.ask()) - len(np.unique(x, axis=0))
        optimizer.tell(*problem.evaluate(x))
    assert repeats <= 12


def test_it_goes_on_bit_for_bit_past_failed_evaluations_and_with_a_larger_budget():
    problem, rng, state = bowl(1, 0.1), np.random.default_rng(1), None
    for budget in (150, 400):
        whole, twin = (
            create_optimizer("corco", problem.bounds, population=4, max_evaluations=budget, seed=seed)
            for seed in (1, 2)
        )
        if state:
            whole.restore(state)
        while not whole.done:
            twin.restore(json.loads(json.dumps(whole.state(), allow_nan=False)))
            assert_array_equal(x := whole.ask(), twin.ask())
            f, g, _ = problem.evaluate(x)
            f[rng.random(len(f)) < 0.05] = np.nan
            for one in (whole, twin):
                one.tell(f, g)
            state = whole.state()
            assert state == twin.state()
        x, value, violation = whole.best
        assert whole.author == "remeasurement" and violation == 0 and value == pytest.approx(x @ x, abs=1)
