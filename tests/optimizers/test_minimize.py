import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import Bounds, NonlinearConstraint

import gait_opt
from gait_opt import InputError, Problem, ShortBudgetWarning, minimize
from gait_opt.optimizers.minimize import default_population

pytestmark = pytest.mark.filterwarnings("error")


def test_a_problem_written_for_scipy():
    # The nearest point to the origin on the line x + y = 2 is (1, 1).
    problem = Problem(
        lambda x: x @ x, Bounds([-3, -3], [3, 3]), constraints=NonlinearConstraint(np.sum, 2, 2)
    )
    result = minimize(problem, max_evaluations=20_000, seed=1)
    assert result.success and result.feasible and result.violation == 0
    assert result.x == pytest.approx([1, 1], abs=1e-3)
    assert (result.fun, result.nfev, result.nit) == (result.x @ result.x, 20_000, 1000)
    assert 0 <= result.ci <= 1 and -0.5 < result.dv < 0.5


def test_the_history_never_gets_worse_and_ends_at_the_result(disc):
    result = minimize(disc, "frofi", max_evaluations=500, seed=1)
    standings = [(step.violation, step.fun) for step in result.history]
    assert standings == sorted(standings, reverse=True) and standings[0] != standings[-1]
    assert result.history[-1] == (500, result.fun, result.violation)


def stop_by_raising(result):
    if result.nit == 3:
        raise StopIteration


@pytest.mark.parametrize("callback", [lambda result: result.nit == 3, stop_by_raising])
def test_a_callback_can_stop_the_search(disc, callback):
    result = minimize(disc, population=10, callback=callback)
    assert result.nfev == 30
    assert "callback" in result.message


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (
            Problem(sum, [(0, 1)], inequalities=lambda x: 2),
            "no point was feasible, and the least violation is 2",
        ),
        (Problem(lambda x: np.nan, [(0, 1)]), "every point gave a NaN"),
    ],
)
def test_failure_is_reported(problem, message):
    result = minimize(problem, "frofi", max_evaluations=100)
    assert not result.success and not result.feasible
    assert message in result.message


def test_the_result_of_cma_es_has_its_mean_which_is_surer_under_noise():
    rng = np.random.default_rng(0)
    problem = Problem(lambda x: x @ x + rng.normal(), [(-3, 5)] * 5)
    results = [minimize(problem, "cma-es", max_evaluations=600, seed=seed) for seed in range(10)]
    assert sum(one.mean @ one.mean for one in results) < sum(one.x @ one.x for one in results)
    assert minimize(problem, "frofi", max_evaluations=20).mean is None


def test_the_default_population_follows_the_budget():
    assert [default_population(budget) for budget in (10, 5000, 100_000, 10**6)] == [10, 20, 50, 100]


def test_a_short_budget_warns_only_where_corco_must_learn_about_constraints(disc):
    with pytest.warns(ShortBudgetWarning, match="only 10 generations") as caught:
        minimize(disc, "corco-released", max_evaluations=200)
    assert caught[0].filename == __file__
    minimize(disc, "frofi", max_evaluations=200)
    minimize(disc, "corco", max_evaluations=200)
    minimize(disc, "corco-released", max_evaluations=200, ci=0)
    minimize(Problem(sum, [(0, 1)]), "corco-released", max_evaluations=200)


def test_a_bare_function_is_refused():
    with pytest.raises(InputError, match="takes a Problem"):
        minimize(sum)


def test_every_public_name_exists():
    assert all(getattr(gait_opt, name).__name__ == name for name in gait_opt.__all__)


def test_the_library_loads_no_robot_or_plotting_package():
    script = """
import sys, gait_opt
assert "numpy" not in sys.modules
from gait_opt import cec, minimize
for algorithm in ("frofi", "corco", "cma-es"):
    minimize(cec.load("cec2006", "g06"), algorithm, max_evaluations=100)
    assert not {"mujoco", "matplotlib", "cma"} & sys.modules.keys(), algorithm
"""
    finished = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert finished.returncode == 0, finished.stderr


def test_a_result_that_a_callback_keeps_does_not_change():
    kept = []
    minimize(Problem(sum, [(0, 1)] * 2), max_evaluations=60, population=20, seed=1, callback=kept.append)
    assert [len(result.history) for result in kept] == [1, 2, 3]
