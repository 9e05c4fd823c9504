"""Proximal policy optimization (Schulman et al., arXiv:1707.06347), on whole episodes."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from threadpoolctl import threadpool_limits

from gait_opt.arrays import Booleans, Floats, Integers
from gait_opt.training.network import Network, Singles

_CRITIC_LAYERS, _CRITIC_RATE, _FIRST_VALUE = (96, 48, 1), 1e-3, 1.1
_FIRST_DITHER = 0.2  # the standard deviation of an output
_EPOCHS, _BATCHES = 4, 8
_TRACE = 0.93  # the lambda of generalized advantage estimation
_CLIP = 0.2
_DIVERGENCE = 0.03  # between the policies before and after an update, at which the rate of learning aims
_RATES = (1e-5, 5e-4, 3e-3)  # the least, the first and the most
_WARM_UP = 3  # updates in which only the critic learns


@dataclass(frozen=True)
class Experience:
    """What a policy did. Each array has the shape (episodes, decisions, ...)."""

    inputs: Singles
    hidden: Singles
    """What only the critic is told, such as the true velocity."""
    actions: Singles
    acted: Booleans
    """Whether the action had any effect."""
    rewards: Floats
    """What followed each decision, from 0 to about 2."""
    alive: Booleans
    """Whether the episode had not failed yet. One that lasts is only cut short, and would have gone on."""
    discount: float


@dataclass
class Ppo:
    """The `actor` gives an action's mean, and its extra numbers are the logarithms of the dither's size."""

    actor: Network
    critic: Network
    rate: float = _RATES[1]

    @classmethod
    def untrained(cls, sizes: tuple[int, ...], hidden: int, rng: np.random.Generator) -> Self:
        """An actor of these `sizes` that does nothing yet, and a critic that has `hidden` more inputs."""
        actor = Network.random(sizes, rng, 0, extra=sizes[-1])
        critic = Network.random((sizes[0] + hidden, *_CRITIC_LAYERS), rng, 0.3)
        actor.extra[:], critic.layers[-1][-1] = np.log(_FIRST_DITHER), _FIRST_VALUE
        return cls(actor, critic)

    @property
    def dither(self) -> Singles:
        """The standard deviation of each output."""
        return np.exp(self.actor.extra)

    def learn(self, experience: Experience, rng: np.random.Generator, share_left: float) -> None:
        """Update both networks. As the `share_left` of the training runs out, the steps get smaller."""
        seen = np.concatenate([experience.inputs, experience.hidden], axis=-1)
        learns = self.critic.steps >= _WARM_UP * _EPOCHS * _BATCHES
        # With one thread for each network, no sum's order depends on the number of cores.
        with threadpool_limits(1), ThreadPoolExecutor(1) as beside:
            values = self.critic.activations(seen.reshape(-1, seen.shape[-1]))[-1].reshape(seen.shape[:2])
            advantages, counts = advantages_of(experience, values), experience.alive.copy()
            counts[:, -1] = False  # The last decision only says what the rest would have been worth.
            returns = (advantages + values)[counts].astype(np.float32)
            critic = beside.submit(self._fit_critic, seen[counts], returns, *rng.spawn(1))
            if learns and (chosen := counts & experience.acted).sum() > _BATCHES:
                moved = self._improve_actor(experience, chosen, advantages[chosen], rng)
                aim = _DIVERGENCE * np.clip(3 * share_left, 0.15, 1)
                change = 1.2 if moved < aim / 1.3 else 1 / 1.2 if moved > aim * 1.3 else 1
                self.rate = min(max(self.rate * change, _RATES[0]), _RATES[2])
            critic.result()

    def _fit_critic(self, seen: Singles, returns: Singles, rng: np.random.Generator) -> None:
        for batch in _batches(len(seen), rng):
            activations = self.critic.activations(seen[batch])
            errors = activations[-1] - returns[batch, None]
            self.critic.descend(activations, errors * np.float32(20 / len(batch)), _CRITIC_RATE)

    def _improve_actor(
        self, experience: Experience, chosen: Booleans, advantages: Floats, rng: np.random.Generator
    ) -> float:
        """Make the better of the `chosen` actions likelier. Returns the divergence from the old policy."""
        actor, inputs, actions = self.actor, experience.inputs[chosen], experience.actions[chosen]
        gains = ((advantages - advantages.mean()) / (advantages.std() + 1e-9)).astype(np.float32)
        old_means, old_dither = actor.activations(inputs)[-1], self.dither
        old = _log_likelihood((actions - old_means) / old_dither, old_dither)
        for batch in _batches(len(inputs), rng):
            activations, dither, gain = actor.activations(inputs[batch]), self.dither, gains[batch]
            deviations = (actions[batch] - activations[-1]) / dither
            ratio = np.exp(np.minimum(_log_likelihood(deviations, dither) - old[batch], 5))
            is_clipped = np.where(gain > 0, ratio > 1 + _CLIP, ratio < 1 - _CLIP)
            weights = np.where(is_clipped, 0, -gain * ratio / len(batch)).astype(np.float32)[:, None]
            dither_slopes = (weights * (deviations**2 - 1)).sum(axis=0)
            actor.descend(activations, weights * deviations / dither, self.rate, dither_slopes)
        return float((((actor.activations(inputs)[-1] - old_means) / old_dither) ** 2).sum(axis=1).mean() / 2)

    def state(self) -> dict[str, Any]:
        """All that it has learned, as plain data."""
        return {"actor": self.actor.state(), "critic": self.critic.state(), "rate": self.rate}

    def restore(self, state: dict[str, Any]) -> None:
        """Go on from a `state`."""
        self.actor.restore(state["actor"])
        self.critic.restore(state["critic"])
        self.rate = state["rate"]


def advantages_of(experience: Experience, values: Singles) -> Floats:
    """By how much each decision turned out better than its `values` (episodes, decisions) promised.

    A value is a mean of the rewards to come, so it too is about 1.
    """
    discount, advantages = experience.discount, np.zeros(values.shape)
    for now in range(values.shape[1] - 2, -1, -1):
        later = experience.alive[:, now + 1] * (values[:, now + 1] + _TRACE * advantages[:, now + 1])
        advantages[:, now] = (1 - discount) * experience.rewards[:, now] + discount * later - values[:, now]
    return advantages


def _log_likelihood(deviations: Singles, dither: Singles) -> Singles:
    return np.asarray(-(deviations**2).sum(axis=1) / 2 - np.log(dither).sum())


def _batches(count: int, rng: np.random.Generator) -> Iterator[Integers]:
    for _ in range(_EPOCHS):
        yield from np.array_split(rng.permutation(count), min(_BATCHES, count))
