"""The network and PPO, against finite differences, plain sums and a problem whose answer is known."""

import copy
import json

import numpy as np
import pytest

from gait_opt.training.network import Network
from gait_opt.training.ppo import Experience, Ppo, advantages_of


def test_a_step_goes_down_the_gradient_that_finite_differences_give():
    rng = np.random.default_rng(1)
    network, inputs = Network.random((3, 5, 4, 2), rng, 1), rng.normal(size=(6, 3)).astype(np.float32)
    slopes, expected = 0.01 * rng.normal(size=(6, 2)).astype(np.float32), []
    for index in range(len(network.values)):
        ends = []
        for change in (-0.01, 0.01):
            moved = copy.deepcopy(network)
            moved.values[index] += change
            ends.append((moved.activations(inputs)[-1] * slopes).sum())
        expected.append((ends[1] - ends[0]) / 0.02)
    before = network.values.copy()
    network.descend(network.activations(inputs), slopes, 0.001)
    assert network.moments[0] / 0.1 == pytest.approx(expected, abs=2e-5)
    clear = np.abs(expected) > 1e-4  # Adam's first step is the rate, whatever the slope.
    assert (network.values - before)[clear] == pytest.approx(-0.001 * np.sign(expected)[clear], rel=0.01)


def experience(inputs, actions, rewards, alive=None, discount=0.0):
    everywhere = np.ones(rewards.shape, bool)
    hidden = np.zeros((*rewards.shape, 1), np.float32)
    alive = everywhere if alive is None else alive
    return Experience(inputs, hidden, actions, everywhere, rewards, alive, discount)


def test_a_fall_ends_the_rewards_but_an_episode_that_is_cut_short_would_go_on():
    alive = np.array([[1, 1, 1, 1], [1, 1, 0, 0]], bool)
    found = advantages_of(experience(None, None, np.ones((2, 4)), alive, 0.9), np.ones((2, 4), np.float32))
    assert found[0] == pytest.approx(0)  # A reward of 1 for ever is worth 1.
    assert found[1, :2] == pytest.approx([0.9 * 0.93 * -0.9, -0.9])


def learned(ppo, updates):
    for update in updates:
        rng = np.random.default_rng(update)
        inputs = rng.uniform(-1, 1, (8, 40, 2)).astype(np.float32)
        actions = ppo.actor.activations(inputs)[-1] + ppo.dither * rng.standard_normal((8, 40, 1), np.float32)
        rewards = 1 - np.abs(actions[..., 0] - 0.5 * inputs[..., 0] * inputs[..., 1] - 0.3 * inputs[..., 0])
        ppo.learn(experience(inputs, actions, rewards), rng, 1 - update / 60)
    return ppo


def untrained():
    return Ppo.untrained((2, 16, 16, 1), 1, np.random.default_rng(0))


def test_it_begins_by_doing_nothing_and_learns_the_best_action():
    points = np.float32([[0.8, 0.8], [0.8, -0.8], [-0.5, 0.6]])
    assert not untrained().actor.activations(points)[-1].any()
    actions = learned(untrained(), range(60)).actor.activations(points)[-1][:, 0]
    assert actions == pytest.approx([0.56, -0.08, -0.3], abs=0.08)


def test_it_goes_on_from_its_state_as_if_it_had_never_stopped():
    (resumed := untrained()).restore(json.loads(json.dumps(learned(untrained(), range(5)).state())))
    assert learned(resumed, range(5, 8)).state() == learned(untrained(), range(8)).state()
