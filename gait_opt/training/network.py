"""A small neural network that learns by Adam. Its numbers are 32-bit floats, which are twice as quick."""

from base64 import b64decode, b64encode
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

Singles = NDArray[np.float32]

_MEMORIES = (0.9, 0.995)  # Adam's, of the gradient and of its square


@dataclass
class Network:
    """Layers of tanh units, and a linear last one. `sizes` has the number of inputs, then each layer's."""

    sizes: tuple[int, ...]
    values: Singles
    """The weights of all layers, and after them any `extra` numbers that learn along."""
    moments: Singles
    """Adam's running means of the gradient and of its square. Shape (2, values)."""
    steps: int = 0

    @classmethod
    def random(
        cls, sizes: tuple[int, ...], rng: np.random.Generator, last_gain: float, extra: int = 0
    ) -> Self:
        """A network whose outputs are about `last_gain` for inputs of about 1."""
        count = sum((inputs + 1) * outputs for inputs, outputs in pairwise(sizes)) + extra
        network = cls(sizes, np.zeros(count, np.float32), np.zeros((2, count), np.float32))
        for layer, gain in zip(network.layers, [*[0.7] * (len(sizes) - 2), last_gain], strict=True):
            layer[:-1] = gain * rng.normal(size=layer[:-1].shape) / np.sqrt(len(layer) - 1)
        return network

    @property
    def layers(self) -> list[Singles]:
        """A view of each layer's weights, with its biases as the last row. Shape (inputs + 1, outputs)."""
        shapes = [(inputs + 1, outputs) for inputs, outputs in pairwise(self.sizes)]
        parts = np.split(self.values, np.cumsum(np.prod(shapes, axis=1)))
        return [part.reshape(shape) for part, shape in zip(parts, shapes, strict=False)]

    @property
    def extra(self) -> Singles:
        """A view of the numbers that are no weights."""
        return self.values[sum(layer.size for layer in self.layers) :]

    def activations(self, inputs: Singles) -> list[Singles]:
        """The `inputs` (n, sizes[0]), and then what each layer makes of them. The last are the outputs."""
        *hidden, last = self.layers
        found = [inputs]
        for layer in hidden:
            found.append(np.tanh(found[-1] @ layer[:-1] + layer[-1]))
        return [*found, found[-1] @ last[:-1] + last[-1]]

    def descend(
        self, activations: list[Singles], slopes: Singles, rate: float, *extra_slopes: Singles
    ) -> None:
        """Take one step against a loss, given its `slopes` (n, outputs) at the outputs of `activations`."""
        parts = list(extra_slopes)
        for number, layer in reversed(list(enumerate(self.layers))):
            below = activations[number]
            parts[:0] = (below.T @ slopes).ravel(), slopes.sum(axis=0)
            if number:
                slopes = (slopes @ layer[:-1].T) * (1 - below * below)
        gradient = np.concatenate(parts)
        gradient /= max(float(np.linalg.norm(gradient)), 1)
        self.steps += 1
        for moment, memory, power in zip(self.moments, _MEMORIES, (1, 2), strict=True):
            moment += (1 - memory) * (gradient**power - moment)
        mean, square = (
            one / (1 - memory**self.steps) for one, memory in zip(self.moments, _MEMORIES, strict=True)
        )
        self.values -= rate * mean / (np.sqrt(square) + 1e-7)

    def state(self) -> dict[str, Any]:
        """All that it has learned, as plain data."""
        numbers = np.vstack([self.values, self.moments]).astype("<f4")
        return {"steps": self.steps, "numbers": b64encode(numbers.tobytes()).decode()}

    def restore(self, state: dict[str, Any]) -> None:
        """Go on from the `state` of a network of the same sizes."""
        numbers = np.frombuffer(b64decode(state["numbers"]), "<f4").reshape(3, -1)
        self.values[:], self.moments[:], self.steps = numbers[0], numbers[1:], state["steps"]
