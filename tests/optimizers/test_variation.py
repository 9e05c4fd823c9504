"""Equations 13 to 15. With the identity matrix as the population, a child spells out its own recipe."""

from collections import Counter
from itertools import permutations

import numpy as np
import pytest

from gait_opt.optimizers.variation import Operators, Variation, partners

SIZE = 8


def children(operators, best=0, x=None, generations=200):
    x = np.eye(SIZE) if x is None else x
    variation = Variation(operators, x.shape, key=1)
    return np.array([variation.offspring(generation, x, best) for generation in range(generations)])


def test_every_choice_of_three_other_members_is_equally_likely():
    drawn = partners(np.random.default_rng(0), 12_000, 5)
    for member in range(5):
        counts = Counter(map(tuple, drawn[:, :, member].T.tolist()))
        assert set(counts) == set(permutations(set(range(5)) - {member}, 3))
        assert 400 < min(counts.values()) <= max(counts.values()) < 600


def test_equation_13_moves_a_random_share_towards_a_partner_with_no_crossover():
    shares, scales = [], []
    for generation in children(Operators(ps=0)):
        for member, child in enumerate(generation):
            share, scale = 1 - child[member], -child.min()
            others = np.delete(child, member)
            assert sorted(others[others != 0]) == pytest.approx(sorted([share, scale, -scale]))
            shares.append(share)
            scales.append(scale)
    assert np.percentile(shares, [10, 50, 90]) == pytest.approx([0.1, 0.5, 0.9], abs=0.04)
    assert [scales.count(scale) / len(scales) for scale in (0.6, 0.8, 1)] == pytest.approx(
        [1 / 3] * 3, abs=0.04
    )


@pytest.mark.parametrize("pull", [None, 1.0])
def test_equation_14_moves_a_partner_towards_the_members_own_best(pull):
    # No member is its own partner, so as its own best it shows the pull undisturbed.
    found = children(Operators(scales=(0.6,), crossover_rates=(1.0,), ps=1, pull=pull), best=np.arange(SIZE))
    for generation in found:
        for member, child in enumerate(generation):
            others = np.delete(child, member)
            assert sorted(others[others != 0]) == pytest.approx(sorted([1 - child[member], 0.6, -0.6]))
    pulls = np.percentile(found.diagonal(axis1=1, axis2=2), [10, 90])
    assert pulls == pytest.approx([0.6, 0.6] if pull else [0.1, 0.9], abs=0.04)


@pytest.mark.parametrize("rate", [0.0, 0.2, 1.0])
def test_equation_15_takes_one_coordinate_and_each_other_by_chance(rate):
    x = np.random.default_rng(0).random((SIZE, 11))
    changed = children(Operators(crossover_rates=(rate,), ps=1), x=x) != x
    assert changed.sum(axis=2).min() >= 1
    assert changed.mean(axis=(0, 1)) == pytest.approx([(1 + 10 * rate) / 11] * 11, abs=0.04)


def test_ps_is_the_chance_of_equation_14():
    x = np.random.default_rng(0).random((SIZE, 5))
    changed = children(Operators(crossover_rates=(0.0,), ps=0.3), x=x) != x
    assert (changed.sum(axis=2) == 1).mean() == pytest.approx(0.3, abs=0.04)


def test_no_generation_repeats_the_choices_of_another():
    assert len(np.unique(children(Operators()), axis=0)) == 200
