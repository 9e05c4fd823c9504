"""FROFI, DEFR, FR and OBJ."""

from itertools import permutations

import numpy as np
import pytest

from gait_opt import create_optimizer, minimize


def after(name, *generations):
    """The optimizer once it was told each generation's (objective, violation)."""
    size = len(generations[0][0])
    optimizer = create_optimizer(name, [(0, 1)] * 3, population=size, max_evaluations=1000, seed=1)
    for objective, violation in generations:
        optimizer.ask()
        optimizer.tell(objective, violation)
    return optimizer


def objectives(optimizer):
    return [row[-2] for row in optimizer.state()["members"]]


@pytest.mark.parametrize(
    ("name", "kept"), [("fr", [5, 6, 5, 4]), ("defr", [5, 6, 5, 4]), ("obj", [4, 5, 5, 4])]
)
def test_selection(name, kept):
    assert objectives(after(name, ([5] * 4, [2] * 4), ([4, 6, 6, 4], [3, 1, 3, 2]))) == kept


def test_defr_adds_seven_tenths_of_a_difference_to_a_third_member():
    x = np.array([[0.0], [1], [10], [100]])
    optimizer = create_optimizer("defr", [(-999, 999)], population=4, max_evaluations=8, seed=1, initial=x)
    optimizer.tell(optimizer.ask()[:, 0])
    for member, child in enumerate(optimizer.ask()[:, 0]):
        recipes = [a + 0.7 * (b - c) for a, b, c in permutations(np.delete(x, member))]
        assert np.isclose(recipes, child).any()


def test_frofi_gives_losers_with_a_good_objective_the_places_of_violators():
    # Ten members make five groups of two, worst objective first. Three children lose only on violation.
    parents = ([100, 90, 80, 70, 60, 50, 40, 30, 20, 10], [0, 1, 2, 0, 0, 1, 0, 1, 0, 1])
    children = ([85, 5, 75] + [200] * 7, [3, 5, 4] + [9] * 7)
    assert objectives(after("frofi", parents, children)) == [100, 85, 75, 70, 60, 5, 40, 30, 20, 10]


@pytest.mark.parametrize(("mutant", "kept"), [(1, [5, 1, 7, 8]), (9, [5, 6, 7, 8])])
def test_frofi_mutates_one_variable_of_one_member_while_none_is_feasible(mutant, kept):
    optimizer = after("frofi", ([5, 6, 7, 8], [1, 4, 2, 3]), ([99] * 4, [99] * 4))
    members = np.array(optimizer.state()["members"])[:, :3]
    (point,) = optimizer.ask()
    assert (members == point).sum(axis=1).max() == 2
    optimizer.tell([mutant], [50])
    assert objectives(optimizer) == kept
    assert len(optimizer.ask()) == 4


def test_frofi_does_not_mutate_once_a_member_is_feasible():
    assert len(after("frofi", ([5, 6, 7, 8], [1, 0, 2, 3]), ([99] * 4, [99] * 4)).ask()) == 4


@pytest.mark.parametrize("name", ["frofi", "defr", "fr"])
def test_solves(name, disc):
    result = minimize(disc, name, max_evaluations=6000, seed=1)
    assert result.feasible
    assert result.fun == pytest.approx(disc.optimum, abs=1e-4)
