"""What "corco" adds to the paper's algorithm."""

import json

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from gait_opt import InputError, Problem, cec, create_optimizer, minimize

pytestmark = pytest.mark.filterwarnings("error")


def create(problem, budget, population=20, **options):
    settings = {"population": population, "max_evaluations": budget, "seed": 1}
    return create_optimizer("corco", problem.bounds, **settings | options)


def batches(optimizer, evaluate):
    sizes = []
    while not optimizer.done:
        sizes.append(len(x := optimizer.ask()))
        optimizer.tell(*evaluate(x))
    return sizes


def test_a_large_budget_goes_mostly_to_whole_generations_even_if_they_are_few():
    problem = cec.load("cec2006", "g07")
    sizes = np.array(batches(create(problem, 40_000, 200), problem.evaluate))
    assert sizes[sizes == 200].sum() > 0.7 * 40_000


@pytest.mark.parametrize("function", ["g05", "g07", "g10", "g14", "g23"])
def test_a_short_budget_solves(function):
    problem = cec.load("cec2006", function)
    result = minimize(problem, max_evaluations=3000, seed=1)
    assert result.feasible and result.fun == pytest.approx(problem.optimum, abs=1e-4)


def test_without_local_searches_batches_are_whole_and_a_short_budget_still_ends_feasible():
    problem = cec.load("cec2006", "g07")
    optimizer = create(problem, 3000, polish=False)
    assert batches(optimizer, problem.evaluate) == [20] * 150
    assert optimizer.diagnostics()["ci"] > 0.8
    assert optimizer.best.violation == 0


@pytest.mark.parametrize(
    ("dim", "budget", "error"), [(5, 100, 1e-2), (10, 200, 1e-2), (10, 500, 1e-7), (20, 400, 1e-2)]
)
def test_twenty_evaluations_a_variable_are_enough_for_a_smooth_problem(dim, budget, error):
    weights = np.arange(1, dim + 1)
    problem = Problem(lambda x: x**2 @ weights, [(-5, 5)] * dim, inequalities=lambda x: 1 - x.sum())
    for seed in range(3):
        result = minimize(problem, max_evaluations=budget, seed=seed)
        assert result.feasible and result.fun == pytest.approx(1 / (1 / weights).sum(), abs=error)


def test_it_hops_from_one_local_optimum_to_a_better_one():
    problem = Problem(lambda x: (x**2 * ((x - 2) ** 2 + 0.2)).sum(axis=1), [(-3, 5)] * 5, vectorized=True)
    assert sum(minimize(problem, max_evaluations=2000, seed=seed).fun < 1e-6 for seed in range(10)) >= 8


@pytest.mark.parametrize(
    "objective", [lambda x: np.round(x).sum(axis=1), lambda x: x.sum(axis=1) + np.sin(1e12 * x[:, 0] ** 2)]
)
def test_evolution_keeps_the_budget_where_slopes_lead_nowhere(objective):
    sizes = batches(
        create_optimizer("corco", [(-5, 5)] * 10, population=20, max_evaluations=500, seed=1),
        lambda x: (objective(x),),
    )
    assert sizes.count(20) >= 22


def test_a_finished_search_that_is_given_more_does_as_well_as_a_new_one():
    problem = Problem(
        lambda x: (100 * (x[:, 1:] - x[:, :-1] ** 2) ** 2 + (1 - x[:, :-1]) ** 2).sum(axis=1),
        [(-2, 2)] * 4,
        inequalities=lambda x: (x**2).sum(axis=1) - 3,
        vectorized=True,
    )
    short, longer, new = create(problem, 60), create(problem, 6000), create(problem, 6000)
    batches(short, problem.evaluate)
    longer.restore(short.state())
    for optimizer in (longer, new):
        batches(optimizer, problem.evaluate)
    assert short.best.objective > 0.1 > new.best.objective
    assert longer.best[1:] == pytest.approx(new.best[1:], abs=1e-8)


@pytest.mark.parametrize(("polish", "budget"), [(True, 8000), (True, 600), (False, 2500)])
def test_it_goes_on_bit_for_bit_around_local_searches_and_restarts(polish, budget):
    # More variables than members, so that a batch of differences takes several rounds.
    problem = Problem(
        lambda x: 1 + np.round((x**2).sum(axis=1), 12 if polish else 1),
        [(-1, 2)] * (5 if polish else 2),
        inequalities=lambda x: x[:, 0] - 1,
        vectorized=True,
    )
    whole, restarts, opened = create(problem, budget, 4, polish=polish), 0, False
    while not (whole.done or restarts > 1):
        state = json.loads(json.dumps(whole.state(), allow_nan=False))
        opened |= state["schedule"]["opening"]
        restarts += state["generation"] == 0 < state["evaluations"]
        twin = create(problem, budget, 4, polish=polish, seed=2)
        twin.restore(state)
        assert_array_equal(x := whole.ask(), twin.ask())
        assert len(x) <= 4 and len(whole.contenders(*problem.assess(x))) == len(x)
        for one in (whole, twin):
            one.tell(*problem.evaluate(x))
        assert whole.state() == twin.state()
    assert opened if budget == 600 else restarts


@pytest.mark.parametrize("x", [[0.5], [0.5, None]])
def test_a_damaged_local_search_is_refused(disc, x):
    optimizer = create(disc, 2000)
    while not (state := optimizer.state())["local"]:
        optimizer.tell(*disc.evaluate(optimizer.ask()))
    state["local"]["x"] = x
    with pytest.raises(InputError, match="its local search is damaged"):
        create(disc, 2000).restore(state)


@pytest.mark.parametrize("seed", [7036, 7038, 7046])
def test_a_run_that_is_stuck_outside_the_feasible_region_looks_elsewhere(seed):
    """g21's least violations lead into a corner, from which no step reaches a feasible point."""
    assert minimize(cec.load("cec2006", "g21"), max_evaluations=5000, population=20, seed=seed).feasible


def test_local_searches_keep_a_fifth_of_a_long_run_while_nothing_is_feasible():
    optimizer = create_optimizer("corco", [(-30, 30)] * 8, population=20, max_evaluations=40_000, seed=1)
    local = 0
    while optimizer.evaluations < 28_000:
        x = optimizer.ask()
        valley = 100 * (x[:, 1:] - x[:, :-1] ** 2) ** 2 + (1 - x[:, :-1]) ** 2
        never_met = 11 + x**2 - 10 * np.cos(2 * np.pi * x)
        optimizer.tell(valley.sum(axis=1), never_met.sum(axis=1, keepdims=True))
        local += len(x) * (len(x) < 20)  # Only they ask for less than a generation.
    assert local / 28_000 > 0.16


@pytest.mark.parametrize(("polish", "author"), [(True, "sqp"), (False, "corco")])
def test_a_result_names_the_algorithm_that_made_its_point(polish, author):
    problem = cec.load("cec2006", "g07")
    assert minimize(problem, max_evaluations=3000, seed=1, polish=polish).author == author
