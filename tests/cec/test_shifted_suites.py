"""CEC2010 and CEC2017 on generated data, against a second, point-by-point writing of their definitions."""

from itertools import accumulate, pairwise
from math import cos, e, exp, floor, pi, prod, sin, sqrt

import numpy as np
import pytest
from scipy.io import loadmat
from scipy.optimize import rosen

from gait_opt import cec


def squares(v):
    return sum(a * a for a in v)


def rastrigin(v):
    return sum(a * a - 10 * cos(2 * pi * a) + 10 for a in v)


def griewank(v):
    return 1 + squares(v) / 4000 - prod(cos(a / sqrt(k)) for k, a in enumerate(v, start=1))


def schwefel(v):
    return squares(accumulate(v))


def steps(v):
    return squares(a - b for a, b in pairwise(v))


def bends(v):
    return squares(a * a - b for a, b in pairwise(v))


def roots(wave, v, rate=1):
    return sum(a * wave(rate * sqrt(abs(a))) for a in v)


def waves(wave, v, rate=1):
    return sum(a * wave(rate * a) for a in v)


def cec2010(number, z, m):
    d, y = len(z), z if m is None else z @ m
    match number:
        case 1:
            top = sum(cos(a) ** 4 for a in z) - 2 * prod(cos(a) ** 2 for a in z)
            f = -abs(top) / sqrt(sum(k * a * a for k, a in enumerate(z, start=1)))
            return f, [0.75 - prod(z), sum(z) - 7.5 * d], []
        case 2:
            return max(z), [10 - rastrigin(z) / d, rastrigin(z) / d - 15], [rastrigin(z - 0.5) / d - 20]
        case 3:
            return rosen(z), [], [steps(z)]
        case 4:
            return max(z), [], [roots(cos, z) / d, steps(z[: d // 2]), bends(z[d // 2 :]), sum(z)]
        case 5 | 6:
            y = z if m is None else (z + 483.6106156535) @ m - 483.6106156535
            return max(z), [], [-roots(sin, y) / d, -roots(cos, y, 0.5) / d]
        case 7 | 8:
            g = 0.5 - exp(-0.1 * sqrt(squares(y) / d)) - 3 * exp(sum(cos(0.1 * a) for a in y) / d) + e
            return rosen(z + 1), [g], []
        case 9 | 10:
            return rosen(z + 1), [], [roots(sin, y)]
        case 11:
            return -roots(cos, y, 2) / d, [], [rosen(z + 1)]
        case 12:
            return roots(sin, z), [sum(a - 100 * cos(0.1 * a) + 10 for a in z)], [bends(z)]
        case 13:
            g2 = 50 / d * sum(sin(pi * a / 50) for a in z)
            return -roots(sin, z) / d, [squares(z) / (100 * d) - 50, g2, 75 - 50 * griewank(z)], []
        case 14 | 15:
            return rosen(z + 1), [-roots(cos, y) - d, roots(cos, y) - d, roots(sin, y) - 10 * d], []
        case 16:
            g1 = sum(a * a - 100 * cos(pi * a) + 10 for a in z)
            return griewank(z), [g1, prod(z)], [-roots(sin, z), roots(sin, z)]
        case 17:
            return steps(z), [prod(z), sum(z)], [roots(sin, z, 4)]
        case 18:
            return steps(z), [-roots(sin, z) / d], [roots(sin, z) / d]


def cec2017(number, z, data):
    d = len(z)
    match number:
        case 1 | 2 | 3:
            y = data[f"M_{d}"] @ z if number == 2 else z
            g = sum(a * a - 5000 * cos(0.1 * pi * a) - 4000 for a in y)
            return schwefel(z), [g], [-waves(sin, z, 0.1 * pi)] if number == 3 else []
        case 4:
            return rastrigin(z), [-waves(sin, z, 2), waves(sin, z)], []
        case 5:
            ys = data[f"M1_{d}"] @ z, data[f"M2_{d}"] @ z
            return rosen(z), [sum(a * a - 50 * cos(2 * pi * a) - 40 for a in y) for y in ys], []
        case 6:
            h = [-waves(sin, z), waves(sin, z, pi), -waves(cos, z), waves(cos, z, pi)]
            return rastrigin(z), [], [*h, roots(sin, z, 2), -roots(sin, z, 2)]
        case 7:
            h = sum(a - 100 * cos(a / 2) + 100 for a in z)
            return waves(sin, z), [], [h, -h]
        case 8:
            return max(z), [], [schwefel(z[::2]), schwefel(z[1::2])]
        case 9:
            return max(z), [prod(z[1::2])], [bends(z[::2])]
        case 10:
            return max(z), [], [schwefel(z), steps(z)]
        case 11:
            return sum(z), [prod(z)], [steps(z)]
        case 12:
            return rastrigin(z), [4 - sum(abs(z)), squares(z) - 4], []
        case 13:
            return rosen(z), [rastrigin(z) - 100, sum(z) - 2 * d, 5 - sum(z)], []
        case 14:
            f = 20 - 20 * exp(-0.2 * sqrt(squares(z) / d)) + e - exp(sum(cos(2 * pi * a) for a in z) / d)
            return f, [squares(z[1:]) + 1 - abs(z[0])], [squares(z) - 4]
        case 15:
            f = max(abs(z))
            return f, [squares(z) - 100 * d], [cos(f) + sin(f)]
        case 16:
            f = sum(abs(z))
            return f, [squares(z) - 100 * d], [sin(2 * f) - exp(cos(f) + sin(f)) + e]
        case 17:
            signs = [np.sign(abs(a) - squares(np.delete(z, k)) - 1) for k, a in enumerate(z)]
            return griewank(z), [1 - sum(signs)], [squares(z) - 4 * d]
        case 18:
            f = rastrigin(a if abs(a) < 0.5 else np.sign(a) * floor(abs(2 * a) + 0.5) / 2 for a in z)
            h = 100 * bends(z) + prod(sin(pi * (a - 1)) ** 2 for a in z)
            return f, [1 - sum(abs(z)), squares(z) - 100 * d], [h]
        case 19:
            f = sum(sqrt(abs(a)) + 2 * sin(a**3) for a in z)
            g1 = sum(10 * exp(5) - 10 * exp(-0.2 * sqrt(a * a + b * b)) for a, b in pairwise(z))
            return f, [g1, squares(sin(2 * a) for a in z) - d / 2], []
        case 20:
            radii, c = [sqrt(a * a + b * b) for a, b in pairwise([*z, z[0]])], cos(sum(z))
            f = sum(0.5 + (sin(r) ** 2 - 0.5) / (1 + 0.001 * r) ** 2 for r in radii)
            return f, [c * c - c / 4 - 0.125, exp(c) - exp(0.25)], []
        case _:
            return cec2017(number - 9, data[f"M_{d}"] @ z, data)


def assert_agrees(problem, shift, definition):
    """Anywhere in the box, near the shift, and off it in one coordinate only."""
    rng = np.random.default_rng(1)
    far = rng.uniform(problem.lower, problem.upper)
    x = np.array([far, shift + rng.uniform(-1, 1, len(shift)), shift + 3 * np.eye(len(shift))[2]])
    for point, *values in zip(x, *problem.evaluate(x), strict=True):
        for ours, expected in zip(values, definition(point - shift), strict=True):
            assert ours == pytest.approx(expected, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("number", range(1, 19))
def test_cec2010_follows_its_definition(number, generated):
    shift = loadmat(generated / f"cec2010/Function{number}.mat")["o"][0]
    for dim in (10, 30):
        file = generated / f"cec2010/Function{number}_M_{dim}D.mat"
        matrix = loadmat(file)["M"] if file.exists() else None
        problem = cec.load("cec2010", f"C{number:02}", dim)
        assert_agrees(problem, shift[:dim], lambda z, matrix=matrix: cec2010(number, z, matrix))


@pytest.mark.parametrize("number", range(1, 29))
def test_cec2017_follows_its_definition(number, generated):
    data = loadmat(
        generated / "cec2017" / (f"Function{number}.mat" if number < 12 else "ShiftAndRotation.mat")
    )
    for dim in (10, 30, 50, 100):
        problem = cec.load("cec2017", f"C{number:02}", dim)
        assert_agrees(problem, data["o"][0, :dim], lambda z: cec2017(number, z, data))


def test_cec2017_c18_rounds_ties_away_from_zero():
    f, _, _ = cec.cec2017.c18(np.array([[1.25], [-1.25]]))
    assert f[0] == pytest.approx(rastrigin([1.5, -1.5]))
