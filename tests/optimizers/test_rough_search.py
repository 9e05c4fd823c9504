"""How "corco" tells a rough objective from a smooth one, and what it then does."""

import json

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from gait_opt import InputError, Problem, cec, create_optimizer, minimize
from gait_opt.cec import paper
from gait_opt.optimizers.rough_search import is_rough, points_in_a_row

pytestmark = pytest.mark.filterwarnings("error")


def jitter(x):
    """From -1 to 1, the same for the same point, and unrelated for the next one."""
    return np.sin(1e9 * (1 + x) ** 2 @ np.sqrt(np.arange(2, 2 + x.shape[1])))


def ridge(dim):
    """Like a walk: a rough slope along a narrow, slanted ridge, among falls. It ends at x = 0.9."""

    def objective(x):
        along = x.mean(axis=1)
        off = np.linalg.norm(x - along[:, None], axis=1)
        return np.where(off < 0.6, 10 * off - along / 0.9 + 0.05 * jitter(x), 50 + off)

    return Problem(objective, [(0, 1)] * dim, inequalities=lambda x: x.mean(axis=1) - 0.9, vectorized=True)


def create(problem, generations, population=8, **options):
    settings = {"population": population, "max_evaluations": generations * population, "seed": 1}
    return create_optimizer("corco", problem.bounds, **settings | {"polish": False} | options)


def states(optimizer, problem):
    while not optimizer.done:
        optimizer.tell(*problem.evaluate(optimizer.ask()))
        yield json.loads(json.dumps(optimizer.state(), allow_nan=False))


@pytest.mark.parametrize(
    ("objective", "rough"),
    [
        (lambda x: (x**2).sum(axis=1), False),
        (lambda x: 1e9 + 1e-4 * x[:, 0], False),
        (lambda x: np.abs(x[:, 0] - 0.001), False),
        (lambda x: x[:, 0] + 50 * (x[:, 0] > 0.001), False),
        (lambda x: np.where(x[:, 0] > 0.001, np.inf, x[:, 0]), False),
        (lambda x: np.cos(100 * x[:, 0]), False),
        (lambda x: x[:, 0] + 0.001 * jitter(x), True),
    ],
    ids=["optimum", "rounding", "kink", "cliff", "undefined", "waves", "jitter"],
)
def test_only_a_jumpy_objective_is_rough(objective, rough):
    assert is_rough(objective(points_in_a_row(np.zeros(3), np.zeros(3), np.ones(3), 20))) == rough


def test_no_function_of_cec2006_is_rough():
    rng = np.random.default_rng(0)
    for name in paper.functions("cec2006"):
        problem = cec.load("cec2006", name)
        for start in (problem.upper, *rng.uniform(problem.lower, problem.upper, (5, problem.dim))):
            points = points_in_a_row(start, problem.lower, problem.upper, 20)
            assert ((problem.lower <= points) & (points <= problem.upper)).all()
            assert not is_rough(problem.evaluate(points)[0]), name


@pytest.mark.parametrize("polish", [True, False])
def test_it_climbs_a_rough_ridge_that_evolution_alone_does_not(polish):
    def reached(**options):
        settings = {"max_evaluations": 4000, "polish": polish} | options
        results = [minimize(ridge(12), seed=seed, **settings) for seed in range(20)]
        assert all(result.feasible for result in results)
        return sum(result.x.mean() > 0.85 for result in results)

    # The jitter differs between processors. Over many seeds, about 45% and 90% get there, against 10%.
    assert reached() >= (5 if polish else 14) and reached(rough_search=False) <= 6


def test_it_goes_on_bit_for_bit_in_whole_generations():
    problem = ridge(3)
    whole, stages = create(problem, 60), set()
    while not whole.done:
        state = json.loads(json.dumps(whole.state(), allow_nan=False))
        stages.add((state["testing"], state["rough"] is not None))
        twin = create(problem, 60, seed=2)
        twin.restore(state)
        assert_array_equal(x := whole.ask(), twin.ask())
        assert len(x) == 8
        for one in (whole, twin):
            one.tell(*problem.evaluate(x))
        assert whole.state() == twin.state()
    assert stages == {(False, False), (True, False), (False, True)}


def test_the_population_and_the_weights_are_those_of_the_rough_search():
    problem = ridge(3)
    *_, last = states(optimizer := create(problem, 60, ci=1), problem)
    assert last["rough"] and optimizer.diagnostics()["weight_high"] == 0
    assert_array_equal(optimizer.feasible_members(optimizer.best.objective), [optimizer.best.x])


@pytest.mark.parametrize(
    ("generations", "options"), [(60, {"rough_search": False}), (16, {}), (2000, {"population": 4})]
)
def test_there_is_none_if_unwanted_or_in_a_very_short_or_long_run(generations, options):
    problem = ridge(3)
    optimizer = create(problem, generations, **options)
    while optimizer.evaluations < 0.4 * optimizer.max_evaluations:
        optimizer.tell(*problem.evaluate(optimizer.ask()))
    assert optimizer.state()["rough"] is None


def test_there_is_none_where_the_feasible_region_is_thin():
    problem = Problem(
        lambda x: x[:, 0] + 0.1 * jitter(x), [(0, 1)] * 2, equalities=lambda x: x[:, 1] - 0.3, vectorized=True
    )
    *_, last = states(create(problem, 200), problem)
    assert last["tested"] and last["rough"] is None


def test_a_fixed_variable_stays_fixed():
    problem = Problem(lambda x: x[:, 0] + 0.01 * jitter(x), [(0, 1), (2, 2)], vectorized=True)
    optimizer = create(problem, 60)
    while not optimizer.done:
        x = optimizer.ask()
        assert (x[:, 1] == 2).all()
        optimizer.tell(*problem.evaluate(x))
    assert optimizer.state()["rough"]


def test_a_damaged_rough_search_is_refused():
    problem = ridge(3)
    state = next(state for state in states(create(problem, 60), problem) if state["rough"])
    state["rough"]["strategy"]["gaussian"]["sigma"] = -1
    with pytest.raises(InputError, match="its distribution is damaged"):
        create(problem, 60).restore(state)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, ["corco", "roughness-test", "cma-es"]),
        ({"rough_search": False}, ["corco"]),
        ({"rough_search": False, "polish": True}, ["corco", "sqp", "remeasurement"]),
    ],
)
def test_the_author_is_whoever_made_the_latest_points(options, expected):
    problem = ridge(3)
    optimizer, twin, authors = create(problem, 60, **options), create(problem, 60, **options), []
    while not optimizer.done:
        before, x = optimizer.state(), optimizer.ask()
        authors.append(optimizer.author)
        optimizer.tell(*problem.evaluate(x))
        twin.restore(after := optimizer.state())
        assert twin.author == optimizer.author == authors[-1]
        assert (authors[-1] == "corco") == (after["generation"] != before["generation"])
    assert list(dict.fromkeys(authors)) == expected
