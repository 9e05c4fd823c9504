"""CORCO's equations 3 to 12, against values worked out separately."""

import operator

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import pearsonr

from gait_opt.optimizers.corco import (
    Learning,
    best_for_each,
    child_wins,
    diversity,
    normalised,
    ratio_ranks,
    weight_range,
)
from gait_opt.optimizers.corco_options import Pearson
from gait_opt.optimizers.optimizer import Population


def members(objective, violation):
    return Population(np.zeros((len(objective), 1)), np.array(objective, float), np.array(violation, float))


def test_the_feasibility_rule():
    ours, theirs = members([9, 1, 1, 2, 5], [0, 2, 0, 3, 0]), members([1, 9, 2, 1, 5], [1, 1, 0, 3, 0])
    assert ours.beats(theirs).tolist() == [True, False, True, False, False]
    assert ours.best_index() == 2


def test_equations_3_to_5():
    # The sample standard deviations are 2 and 10, in ranges of 10 and 20.
    x = np.array([[0.0, -10], [2, 0], [4, 10]])
    assert diversity(x, np.array([0.0, -10]), np.array([10.0, 10])) == pytest.approx(0.35)
    assert Learning(length=1, first_diversity=0.35, last_diversity=0.1).dv == pytest.approx(0.25)


@pytest.mark.parametrize(
    ("below", "counters", "ci"), [(operator.lt, (3, 1), 0.25), (operator.le, (3, 2), 0.5)]
)
def test_conditions_1_and_2_and_equation_6(below, counters, ci):
    learning, population = Learning(length=4), members([1, 5], [4, 8])
    for archive in (([4, 9], [0, 5]), ([4, 9], [0, 4]), ([4, 9], [0, 3]), ([5, 9], [0, 3])):
        assert not learning.over
        learning.count(population, members(*archive), below)
    assert (learning.over, (learning.counter_1, learning.counter_2), learning.ci) == (True, counters, ci)


def test_pearson_agrees_with_scipy_despite_a_large_offset():
    rng, pearson = np.random.default_rng(0), Pearson()
    g = rng.random(60)
    f = 1e9 + g + rng.random(60)
    for batch in np.split(np.arange(60), 3):
        pearson.sample(members([*f[batch], np.inf], [*g[batch], np.inf]))
    assert pearson.coefficient == pytest.approx(pearsonr(f, g).statistic, abs=1e-6)


@pytest.mark.parametrize("violation", [[3, 2, 1], [0, 0, 0]])
def test_pearson_is_0_where_the_objective_is_no_guide(violation):
    pearson = Pearson()
    pearson.sample(members([1, 2, 3], violation))
    assert pearson.coefficient == 0


def test_equations_8_and_9_scale_over_parents_and_children():
    scaled = normalised(members([10, 20], [0, 1]), members([50, 30], [4, 2]))
    assert_allclose(scaled, [[0, 0.25, 1, 0.5], [0, 0.25, 1, 0.5]])


def test_a_constant_scales_to_0_and_an_undefined_point_beyond_all_others():
    assert normalised(members([1, np.inf, 3], [7, np.inf, 7])).tolist() == [[0, 2, 1], [0, 2, 0]]


def test_equation_7_decides_algorithm_2():
    # Scaled, each parent is (0.25, 1) and the first three children (1, 0.5). They tie at a weight of 0.4.
    parents, children = members([1] * 5, [8] * 5), members([4, 4, 4, 1, 0], [4, 4, 4, 8, 0])
    wins = child_wins(np.array([0.39, 0.41, 1, 0.5, 0.5]), parents, children)
    assert wins.tolist() == [True, False, False, False, True]


def test_each_weight_has_its_own_best_member():
    scaled = np.array([[0, 0.3, 1], [1, 0.3, 0]])
    assert best_for_each(np.array([0.0, 0.29, 0.31, 0.69, 0.71]), scaled).tolist() == [2, 2, 1, 1, 0]


def test_weights_go_by_the_rank_of_objective_over_violation():
    assert ratio_ranks(np.array([[0.5, 1, 0, 0.2], [0, 0.5, 0, 1]])).tolist() == [3, 2, 0, 1]


@pytest.mark.parametrize(
    ("generation", "expected"),
    [
        (0, (0.9999546, 0.9999997)),
        (2000, (0.5, 0.9933071)),
        (2500, (0.0758582, 0.9241418)),
        (3000, (0.0066929, 0.5)),
    ],
)
def test_equations_11_and_12_as_in_figure_2(generation, expected):
    assert weight_range(generation / 5000, ci=0.4, dv=0.2, alpha=25) == pytest.approx(expected, abs=1e-7)


def test_a_steep_sigmoid_does_not_overflow():
    assert weight_range(0.9, ci=0.1, dv=0.85, alpha=1e6) == pytest.approx((0, 1))
