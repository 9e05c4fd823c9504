"""The ask-and-tell contract, for every algorithm."""

import json

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from gait_opt import GaitOptError, InputError, cec, create_optimizer

BOX = [(-5, 5)] * 2


def create(algorithm="corco", bounds=BOX, **settings):
    return create_optimizer(
        algorithm, bounds, **{"population": 8, "max_evaluations": 400, "seed": 1} | settings
    )


def drive(optimizer, assess, rounds=10**9):
    asked = []
    while not optimizer.done and len(asked) < rounds:
        asked.append(optimizer.ask())
        optimizer.tell(*assess(asked[-1]))
    return np.vstack(asked)


def through_json(state):
    return json.loads(json.dumps(state, allow_nan=False))


@pytest.mark.parametrize("budget", [8, 9, 203])
def test_spends_exactly_the_budget_within_the_bounds(any_algorithm, budget):
    problem = cec.load("cec2006", "g05")  # Infeasible for long, so FROFI mutates.
    optimizer = create(any_algorithm, problem.bounds, max_evaluations=budget)
    points = drive(optimizer, problem.assess)
    assert len(points) == optimizer.evaluations == budget
    assert ((points >= problem.lower) & (points <= problem.upper)).all()


def test_best_is_the_best_of_all_points_by_the_feasibility_rule(algorithm, disc):
    optimizer = create(algorithm)
    points = drive(optimizer, disc.assess)
    violation, objective, *x = min((max(a * a + b * b - 1, 0), a + b, a, b) for a, b in points)
    assert optimizer.best.x.tolist() == x
    assert optimizer.best[1:] == pytest.approx((objective, violation))


@pytest.mark.parametrize(
    "seed",
    [np.random.default_rng, np.random.SeedSequence, lambda n: np.random.Generator(np.random.MT19937(n))],
)
def test_numpys_objects_are_seeds(any_algorithm, disc, seed):
    optimizers = [create(any_algorithm, seed=seed(n), max_evaluations=24) for n in (1, 1, 2)]
    first, again, other = (drive(optimizer, disc.assess) for optimizer in optimizers)
    assert_array_equal(first, again)
    assert not np.array_equal(first, other)
    create(any_algorithm).restore(through_json(optimizers[0].state()))


def test_no_result_is_worse_than_the_initial_point(any_algorithm):
    optimizer = create(any_algorithm, initial=[0.3, -4.9], max_evaluations=40)
    drive(optimizer, lambda x: (-1.0 * (x == [0.3, -4.9]).all(axis=1), None))
    assert optimizer.best.objective == -1


def test_one_variable(any_algorithm):
    optimizer = create(any_algorithm, [(-5, 5)], max_evaluations=800)
    drive(optimizer, lambda x: ((x[:, 0] - 2) ** 2, None))
    assert optimizer.best.x == pytest.approx([2], abs=1e-3)


def test_the_state_does_not_grow(any_algorithm):
    optimizer, rng, sizes = create(any_algorithm, max_evaluations=10_000), np.random.default_rng(0), []
    for rounds in (20, 200):
        drive(optimizer, lambda x: (rng.random(len(x)), rng.random(len(x))), rounds)
        sizes.append(len(json.dumps(optimizer.state())))
    assert sizes[1] < 2 * sizes[0]


def test_equalities_hold_within_the_tolerance():
    optimizer = create()
    optimizer.ask()
    optimizer.tell(np.zeros(8), np.ones(8), np.tile([-2, 0.25], (8, 1)), tolerance=0.5)
    assert optimizer.best.violation == 2.5


def test_the_seed_decides_the_points(algorithm, disc):
    first, again, other = (drive(create(algorithm, seed=seed), disc.assess) for seed in (1, 1, 2))
    assert_array_equal(first, again)
    assert not np.array_equal(first, other)


def test_a_search_restored_in_every_round_goes_on_bit_for_bit(algorithm):
    problem = cec.load("cec2006", "g08")

    def assess(x):
        f, g = problem.assess(x)
        return np.where(x[:, 0] > 7, np.nan, f), g

    optimizer, asked = create(algorithm, problem.bounds, max_evaluations=800), []
    while not optimizer.done:
        state = through_json(optimizer.state())
        optimizer = create(algorithm, problem.bounds, max_evaluations=800, seed=99)
        optimizer.restore(state)
        asked.append(drive(optimizer, assess, rounds=1))
    assert_array_equal(
        np.vstack(asked), drive(create(algorithm, problem.bounds, max_evaluations=800), assess)
    )


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_sums_that_overflowed_still_make_a_state_for_json():
    optimizer, twin = create(ci="pearson", learning=0.5), create(ci="pearson", learning=0.5)

    def assess(x):
        return 1e200 * x[:, 0], x[:, 1]

    drive(optimizer, assess, rounds=3)
    twin.restore(through_json(optimizer.state()))
    assert_array_equal(drive(optimizer, assess), drive(twin, assess))


def test_a_larger_budget_extends_a_finished_search_without_learning_again(disc):
    short, longer = create(), create(max_evaluations=16_000)
    drive(short, disc.assess)
    longer.restore(through_json(short.state()))
    drive(longer, disc.assess, rounds=3)
    assert longer.evaluations == 424
    assert [longer.diagnostics()[key] for key in ("learning", "ci")] == [0, short.diagnostics()["ci"]]


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("spoiled", ["objective", "constraint"])
@pytest.mark.filterwarnings("error")
def test_undefined_values_never_win(algorithm, bad, spoiled):
    def assess(x):
        f, g = x.sum(axis=1), np.full(len(x), -1.0)
        (f if spoiled == "objective" else g)[x[:, 0] < 1] = bad
        return f, g

    optimizer = create(algorithm, population=20, max_evaluations=1600)
    drive(optimizer, assess)
    assert optimizer.best.x[0] >= 1
    assert optimizer.best.objective == pytest.approx(-4, abs=0.2)


@pytest.mark.filterwarnings("error")
def test_nothing_but_undefined_values(any_algorithm):
    optimizer = create(any_algorithm)
    assert np.isfinite(drive(optimizer, lambda x: (np.full(len(x), np.nan), None))).all()
    assert optimizer.best[1:] == (np.inf, np.inf)


@pytest.mark.filterwarnings("error")
def test_a_variable_with_equal_bounds_stays_fixed(any_algorithm, disc):
    assert set(drive(create(any_algorithm, [(-5, 5), (0.3, 0.3)]), disc.assess)[:, 1]) == {0.3}


def test_initial_points_come_first(algorithm):
    assert create(algorithm, initial=[[1, 2], [3, 4]]).ask()[:2].tolist() == [[1, 2], [3, 4]]


def test_a_point_that_is_no_contender_is_not_kept(algorithm, disc):
    optimizer, rng, spared = create(algorithm, max_evaluations=2400), np.random.default_rng(0), 0
    while not optimizer.done:
        before = json.dumps(optimizer.state())
        x = optimizer.ask()
        f, g = disc.assess(x)
        hopeless = ~optimizer.contenders(f - rng.uniform(0, 0.01, len(f)), g)
        optimizer.tell(f, g)
        after = json.dumps(optimizer.state())
        for point in x[hopeless].tolist():
            text = json.dumps(point)[:-1]
            assert text not in after or text in before or point in x[~hopeless].tolist()
        spared += hopeless.sum()
    assert spared > 100


def test_a_class_of_ones_own_is_driven_like_the_others(disc):
    class Middle:
        def __init__(self, bounds, **usual):
            self.middle = bounds.mean(axis=1)

        def ask(self):
            return [self.middle]

        def tell(self, f, g):
            pass

    optimizer = create(Middle, max_evaluations=8)
    assert drive(optimizer, disc.assess).tolist() == [[0, 0]] * 8 and optimizer.author == "Middle"


def test_calls_out_of_order():
    optimizer = create(max_evaluations=8)
    with pytest.raises(GaitOptError, match=r"ask\(\) first"):
        optimizer.tell(np.zeros(8))
    optimizer.ask()
    with pytest.raises(GaitOptError, match="twice"):
        optimizer.ask()
    with pytest.raises(GaitOptError, match="between"):
        optimizer.state()
    optimizer.tell(np.zeros(8))
    with pytest.raises(GaitOptError, match="spent"):
        optimizer.ask()


def test_values_of_the_wrong_shape_can_be_told_again():
    optimizer = create()
    optimizer.ask()
    with pytest.raises(InputError, match=r"objective must have shape \(8,\)"):
        optimizer.tell(np.zeros(7))
    with pytest.raises(InputError, match=r"constraints must have shape \(8, m\)"):
        optimizer.tell(np.zeros(8), np.zeros((2, 8)))
    optimizer.tell(np.zeros(8), np.tile([0.5, -3, 2], (8, 1)))
    assert optimizer.best.violation == 2.5


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"population": 3}, "population must be a whole number of at least 4"),
        ({"population": 8.5}, "population"),
        ({"max_evaluations": 7}, "max_evaluations must be a whole number of at least 8"),
        ({"seed": -1}, "seed"),
        ({"initial": [[0, 9]]}, r"x\[1\] = 9, outside"),
        ({"initial": [[0, np.nan]]}, "outside"),
        ({"initial": [[0, 0, 0]]}, "initial must have shape"),
        ({"algorithm": "pso"}, "unknown algorithm 'pso'; choose from corco"),
        ({"alfa": 3}, "no option 'alfa'; it has alpha, archive"),
        ({"algorithm": "frofi", "alpha": 3}, "it has none"),
        ({"ps": 1.5}, "ps must be a number from 0 to 1"),
        ({"ci": "spearman"}, "ci, if not 'pearson'"),
        ({"alpha": np.nan}, "alpha"),
        ({"archive": "no"}, "archive must be true or false"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(InputError, match=message):
        create(**settings)


@pytest.mark.parametrize(
    ("state", "message"),
    [
        (lambda: create("frofi").state(), "of frofi"),
        (lambda: create(population=9).state(), "does not hold 8 points"),
        (lambda: create(bounds=[(0, 1)] * 3).state(), "of 2 variables"),
        (lambda: create().state() | {"format": 99}, "format 99"),
        (dict, "lacks 'format'"),
    ],
)
def test_a_state_that_does_not_fit(state, message):
    with pytest.raises(InputError, match=message):
        create().restore(state())


def test_an_algorithm_is_the_author_of_its_own_points(any_algorithm):
    optimizer = create(any_algorithm)
    optimizer.ask()
    assert optimizer.author == any_algorithm
