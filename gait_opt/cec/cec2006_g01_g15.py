"""The formulas of CEC2006's g01 to g15. Each maps points (D, n) to f, the inequalities and the equalities.

Powers above the square are written as products, which NumPy computes many times faster.
"""

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.cec.formula import Values, column, product, total
from gait_opt.cec.terms import keane_bump


def g01(x: Floats) -> Values:
    x1, x2, x3, _, _, _, _, _, _, x10, x11, x12, _ = x
    f = 5 * total(x[:4] - x[:4] ** 2) - total(x[4:])
    a, b, c = 2 * x1 + x10 - 5, 2 * x2 + x11 - 5, 2 * x3 + x12 - 5
    g4_to_g6 = x[9:12] - 8 * x[:3]
    g7_to_g9 = x[9:12] - 2 * x[3:9:2] - x[4:9:2]
    return f, np.concatenate([[a + b, a + c, b + c], g4_to_g6, g7_to_g9]), []


def g02(x: Floats) -> Values:
    return keane_bump(x), [0.75 - product(x), total(x) - 7.5 * len(x)], []


def g03(x: Floats) -> Values:
    return -(len(x) ** (len(x) / 2)) * product(x), [], [total(x**2) - 1]


def g04(x: Floats) -> Values:
    x1, x2, x3, x4, x5 = x
    u = 85.334407 + 0.0056858 * x2 * x5 + 0.0006262 * x1 * x4 - 0.0022053 * x3 * x5
    v = 80.51249 + x2 * (0.0071317 * x5 + 0.0029955 * x1) + 0.0021813 * x3**2
    w = 9.300961 + x3 * (0.0047026 * x5 + 0.0012547 * x1 + 0.0019085 * x4)
    f = 5.3578547 * x3**2 + x1 * (0.8356891 * x5 + 37.293239) - 40792.141
    return f, [u - 92, -u, v - 110, 90 - v, w - 25, 20 - w], []


def g05(x: Floats) -> Values:
    x1, x2, x3, x4 = x
    gap = x3 - x4
    f = x1 * (3 + 1e-6 * x1**2) + x2 * (2 + 2e-6 / 3 * x2**2)
    s = 1000 * np.sin(np.array([-x3, -x4, x3, gap, x4, -gap]) - 0.25)
    h = [s[0] + s[1] + 894.8 - x1, s[2] + s[3] + 894.8 - x2, s[4] + s[5] + 1294.8]
    return f, [gap - 0.55, -0.55 - gap], h


def g06(x: Floats) -> Values:
    x1, x2 = x
    a, b, c = x1 - 10, x2 - 20, (x2 - 5) ** 2
    return a * a * a + b * b * b, [100 - (x1 - 5) ** 2 - c, (x1 - 6) ** 2 + c - 82.81], []


_G07_CENTRE = column(7, 8, 10, 5, 3, 1, 0, 11, 10, 7)
_G07_WEIGHTS = column(1, 1, 1, 4, 1, 2, 5, 7, 2, 1)


def g07(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    # The report's objective, with the squares in x1 and x2 completed.
    f = total(_G07_WEIGHTS * (x - _G07_CENTRE) ** 2) + x1 * x2 - 68
    g = [
        4 * x1 + 5 * x2 - 3 * x7 + 9 * x8 - 105,
        10 * x1 - 8 * x2 - 17 * x7 + 2 * x8,
        2 * (x2 - x10) - 8 * x1 + 5 * x9 - 12,
        3 * (x1 - 2) ** 2 + 4 * (x2 - 3) ** 2 + 2 * x3**2 - 7 * x4 - 120,
        5 * x1**2 + 8 * x2 + (x3 - 6) ** 2 - 2 * x4 - 40,
        x1 * (x1 - 2 * x2) + 2 * (x2 - 2) ** 2 + 14 * x5 - 6 * x6,
        0.5 * (x1 - 8) ** 2 + 2 * (x2 - 4) ** 2 + 3 * x5**2 - x6 - 30,
        6 * x2 - 3 * x1 + 12 * (x9 - 8) ** 2 - 7 * x10,
    ]
    return f, g, []


def g08(x: Floats) -> Values:
    x1, x2 = x
    s1, s2 = np.sin(2 * np.pi * x)
    ratio = s1 / x1
    return -ratio * ratio * ratio * s2 / (x1 + x2), [x1**2 - x2 + 1, 1 - x1 + (x2 - 4) ** 2], []


def g09(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7 = x
    s1, s2, s3, s4, s5, s6, s7 = x**2
    f = (x1 - 10) ** 2 + 5 * (x2 - 12) ** 2 + s3**2 + 3 * (x4 - 11) ** 2 + 10 * s5 * s5 * s5
    f += 7 * s6 + s7**2 - x6 * (4 * x7 + 10) - 8 * x7
    g = [
        2 * s1 + 3 * s2**2 + x3 + 4 * s4 + 5 * x5 - 127,
        7 * x1 + 3 * x2 + 10 * s3 + x4 - x5 - 282,
        23 * x1 + s2 + 6 * s6 - 8 * x7 - 196,
        4 * s1 + s2 - 3 * x1 * x2 + 2 * s3 + 5 * x6 - 11 * x7,
    ]
    return f, g, []


def g10(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7, x8 = x
    g = [
        0.0025 * (x4 + x6) - 1,
        0.0025 * (x5 + x7 - x4) - 1,
        0.01 * (x8 - x5) - 1,
        x1 * (100 - x6) + 833.33252 * x4 - 83333.333,
        x2 * (x4 - x7) + 1250 * (x5 - x4),
        x3 * (x5 - x8) - 2500 * x5 + 1250000,
    ]
    return x1 + x2 + x3, g, []


def g11(x: Floats) -> Values:
    x1, x2 = x
    return x1**2 + (x2 - 1) ** 2, [], [x2 - x1**2]


def g12(x: Floats) -> Values:
    # Of the 729 feasible balls, only the nearest matters.
    centre = np.rint(x).clip(1, 9)
    return total((x - 5) ** 2) / 100 - 1, [total((x - centre) ** 2) - 0.0625], []


def g13(x: Floats) -> Values:
    x1, x2, x3, x4, x5 = x
    h = [total(x**2) - 10, x2 * x3 - 5 * x4 * x5, x1 * x1 * x1 + x2 * x2 * x2 + 1]
    return np.exp(product(x)), [], h


_G14_C = column(-6.089, -17.164, -34.054, -5.914, -24.721, -14.986, -24.1, -10.708, -26.662, -22.179)


def g14(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    h = [x1 + 2 * (x2 + x3) + x6 + x10 - 2, x4 + 2 * x5 + x6 + x7 - 1, x3 + x7 + x8 + 2 * x9 + x10 - 1]
    return total(x * (_G14_C + np.log(x / total(x)))), [], h


def g15(x: Floats) -> Values:
    x1, x2, x3 = x
    squares = total(x**2)
    return 1000 - squares - x2**2 - x1 * (x2 + x3), [], [squares - 25, 8 * x1 + 14 * x2 + 7 * x3 - 56]
