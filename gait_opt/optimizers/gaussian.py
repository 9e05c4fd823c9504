"""The search distribution of CMA-ES. Equations are those of Hansen's tutorial, arXiv:1604.00772."""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from gait_opt.arrays import Floats

_MOST_ELONGATED = 1e14  # The covariance's condition number, beyond which rounding decides its shape.
_ROUND_SHARE = 0.1  # of a first variance, for the directions in which a few points happen not to differ


class _Rates(NamedTuple):
    """The tutorial's Table 1."""

    weights: Floats
    mu_eff: float
    c_sigma: float
    d_sigma: float
    c_c: float
    c_1: float
    c_mu: float


@cache
def _rates(dim: int, size: int) -> _Rates:
    raw = np.log((size + 1) / 2) - np.log(np.arange(1, size + 1))  # Equation 49.
    positive, negative = np.maximum(raw, 0), np.minimum(raw, 0)
    mu_eff, mu_minus = (part.sum() ** 2 / (part @ part) for part in (positive, negative))
    c_sigma = (mu_eff + 2) / (dim + mu_eff + 5)  # Equation 55.
    d_sigma = 1 + 2 * max(0, np.sqrt((mu_eff - 1) / (dim + 1)) - 1) + c_sigma
    c_c = (4 + mu_eff / dim) / (dim + 4 + 2 * mu_eff / dim)  # Equation 56.
    c_1 = 2 / ((dim + 1.3) ** 2 + mu_eff)  # Equation 57.
    c_mu = min(1 - c_1, 2 * (0.25 + mu_eff - 2 + 1 / mu_eff) / ((dim + 2) ** 2 + mu_eff))  # Equation 58.
    # Equations 50 to 53.
    against = min(1 + c_1 / c_mu, 1 + 2 * mu_minus / (mu_eff + 2), (1 - c_1 - c_mu) / (dim * c_mu))
    weights = positive / positive.sum() - against * negative / negative.sum()
    return _Rates(weights, mu_eff, c_sigma, d_sigma, c_c, c_1, c_mu)


@dataclass(frozen=True)
class Gaussian:
    """N(`mean`, `sigma`^2 `covariance`) in D dimensions, with the two evolution paths, each (D,)."""

    mean: Floats
    sigma: float
    covariance: Floats
    sigma_path: Floats
    covariance_path: Floats
    generation: int

    @classmethod
    def around(cls, mean: Floats, sigma: float) -> Self:
        """The same standard deviation in every direction."""
        return cls(mean, sigma, np.eye(len(mean)), np.zeros(len(mean)), np.zeros(len(mean)), 0)

    def shaped_like(self, points: Floats) -> "Gaussian":
        """Stretched in the directions in which `points` (n, D) differ, with the same total variance."""
        offsets = points - points.mean(axis=0)
        scatter, dim = offsets.T @ offsets, len(self.mean)
        if not scatter.any():
            return self
        shape = dim * scatter / scatter.trace()
        return replace(self, covariance=(1 - _ROUND_SHARE) * shape + _ROUND_SHARE * np.eye(dim))

    @property
    def widest(self) -> float:
        """The largest standard deviation of a coordinate."""
        return self.sigma * float(np.sqrt(self.covariance.diagonal().max()))

    def sample(self, rng: np.random.Generator, count: int) -> Floats:
        """Equations 38 to 40. Shape (count, D)."""
        axes, lengths = self._shape
        points: Floats = self.mean + self.sigma * (rng.standard_normal((count, len(axes))) * lengths) @ axes.T
        return points

    def updated(self, ranked: Floats) -> "Gaussian":
        """The next distribution, from a generation's points (n, D), the best first."""
        dim, (axes, lengths), generation = len(self.mean), self._shape, self.generation + 1
        weights, mu_eff, c_sigma, d_sigma, c_c, c_1, c_mu = _rates(dim, len(ranked))
        y = (ranked - self.mean) / self.sigma
        z = (y @ axes / lengths) @ axes.T
        parents = np.maximum(weights, 0)
        mean = self.mean + self.sigma * (parents @ y)  # Equations 41 and 42.

        # Equations 43 and 44.
        sigma_path = (1 - c_sigma) * self.sigma_path + np.sqrt(c_sigma * (2 - c_sigma) * mu_eff) * parents @ z
        length = np.linalg.norm(sigma_path) / (np.sqrt(dim) * (1 - 1 / (4 * dim) + 1 / (21 * dim**2)))
        sigma = self.sigma * float(np.exp(min(c_sigma / d_sigma * (length - 1), 1)))

        # Equations 45 to 47.
        steady = float(length / np.sqrt(1 - (1 - c_sigma) ** (2 * generation)) < 1.4 + 2 / (dim + 1))
        path = (1 - c_c) * self.covariance_path + steady * np.sqrt(c_c * (2 - c_c) * mu_eff) * parents @ y
        scaled = np.where(weights < 0, weights * dim / np.maximum((z * z).sum(axis=1), 1e-12), weights)
        kept = 1 + c_1 * (1 - steady) * c_c * (2 - c_c) - c_1 - c_mu * weights.sum()
        covariance = kept * self.covariance + c_1 * np.outer(path, path) + c_mu * (y.T * scaled) @ y

        # Only sigma^2 C matters. With C's scale moved into sigma, neither can drift out of range.
        scale = float(np.sqrt(max(covariance.diagonal().max(), 1e-12)))
        covariance = (covariance + covariance.T) / (2 * scale**2)
        return Gaussian(mean, sigma * scale, covariance, sigma_path, path / scale, generation)

    def to_data(self) -> dict[str, Any]:
        """For JSON."""
        return {name: np.asarray(getattr(self, name)).tolist() for name in self.__dataclass_fields__}

    @classmethod
    def from_data(cls, data: dict[str, Any], dim: int) -> Self:
        """The reverse of `to_data`, for `dim` variables."""
        shapes = {"mean": dim, "covariance": (dim, dim), "sigma_path": dim, "covariance_path": dim}
        arrays = {name: np.array(data[name], dtype=float).reshape(shape) for name, shape in shapes.items()}
        if not (0 < data["sigma"] < np.inf and all(np.isfinite(array).all() for array in arrays.values())):
            raise ValueError("its distribution is damaged")
        return cls(sigma=float(data["sigma"]), generation=int(data["generation"]), **arrays)

    @cached_property
    def _shape(self) -> tuple[Floats, Floats]:
        """The covariance's principal axes, as columns (D, D), and the standard deviation along each."""
        variances, axes = np.linalg.eigh(self.covariance)
        return axes, np.sqrt(np.maximum(variances, max(variances[-1], 1e-12) / _MOST_ELONGATED))
