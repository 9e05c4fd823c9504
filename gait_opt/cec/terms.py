"""The terms that several test functions share. Each maps points (D, n) to one value a point, (n,)."""

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.cec.formula import product, total


def _indices(v: Floats) -> Floats:
    return np.arange(1.0, len(v) + 1)[:, None]


def sphere(v: Floats) -> Floats:
    return total(v * v)


def keane_bump(v: Floats) -> Floats:
    c = np.cos(v) ** 2
    return -np.abs(sphere(c) - 2 * product(c)) / np.sqrt(total(_indices(v) * v * v))


def rosenbrock(v: Floats) -> Floats:
    return 100 * bends(v) + sphere(v[:-1] - 1)


def rastrigin(v: Floats) -> Floats:
    return total(v * v - 10 * np.cos(2 * np.pi * v) + 10)


def griewank(v: Floats) -> Floats:
    return sphere(v) / 4000 - product(np.cos(v / np.sqrt(_indices(v)))) + 1


def running_sums(v: Floats) -> Floats:
    """Schwefel's problem 1.2: the sum over k of (v[1] + ... + v[k])^2."""
    return sphere(v.cumsum(axis=0))


def steps(v: Floats) -> Floats:
    """The sum of (v[k] - v[k + 1])^2."""
    return sphere(v[:-1] - v[1:])


def bends(v: Floats) -> Floats:
    """The sum of (v[k]^2 - v[k + 1])^2."""
    return sphere(v[:-1] ** 2 - v[1:])


def root_sines(v: Floats, rate: float = 1.0) -> Floats:
    """The sum of v sin(rate sqrt|v|)."""
    return total(v * np.sin(rate * np.sqrt(np.abs(v))))


def root_cosines(v: Floats, rate: float = 1.0) -> Floats:
    """The sum of v cos(rate sqrt|v|)."""
    return total(v * np.cos(rate * np.sqrt(np.abs(v))))


def ripples(v: Floats, height: float, rate: float, offset: float) -> Floats:
    """The sum of v^2 - height cos(rate v) + offset."""
    return sphere(v) - height * total(np.cos(rate * v)) + offset * len(v)
