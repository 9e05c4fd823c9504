"""The formulas of CEC2006's g16 to g24. Each maps points (D, n) to f, the inequalities and the equalities."""

import math

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.cec.formula import Values, column, total

_G16_Y_MIN = column(
    *(213.1, 17.505, 11.275, 214.228, 7.458, 0.961, 1.612, 0.146, 107.99),
    *(922.693, 926.832, 18.766, 1072.163, 8961.448, 0.063, 71084.33, 2802713),
)
_G16_Y_MAX = column(
    *(405.23, 1053.6667, 35.03, 665.585, 584.463, 265.916, 7.046, 0.222, 273.366),
    *(1286.105, 1444.046, 537.141, 3247.039, 26844.086, 0.386, 140000, 12146108),
)


def g16(x: Floats) -> Values:
    x1, x2, x3, x4, x5 = x
    y1 = x2 + x3 + 41.6
    y2 = 12 + 12.5 / (0.024 * x4 - 4.62)
    y3 = x1 * (0.0003535 * x1 + 0.5311 + 0.08705 * y2) / (78 + x1 * (0.052 + 0.002377 * y2))
    y4 = 19 * y3
    rest = x1 - y3
    a = rest * (0.04782 + 0.1956 * rest / x2) + 0.6376 * y4 + 1.594 * y3
    y5 = (rest - y4) * (0.95 - a / (100 * x2))
    y6 = rest - y4 - y5
    y7 = 0.995 * (y4 + y5) / y1
    y8 = 0.995 / 3798 * (y4 + y5)
    y9 = 0.321 * y1 + 96.82 / (y7 - 0.0663 * y7 / y8 - 0.3153)
    y10 = 2.29 * y3 + 1.258 * y4 + 1.29 * y5 + 1.71 * y6
    y11 = 1.71 * x1 + 0.58 * y3 - 0.452 * y4
    b = 0.995 * y10 + 1998
    share = y2 / b
    y12 = x1 * (12.3 / 752.3 + 1.75 * 0.995 * share)
    y13 = b - 1.75 * y2
    y14 = 3623 + 64.4 * x2 + 58.4 * x3 + 146312 / (y9 + x5)
    y15 = y13 / (0.995 * y10 + 60.8 * x2 + 48 * x4 - 0.1121 * y14 - 5095)
    y16 = 148000 - 331000 * y15 + y13 * (40 - 61 * y15)
    y17 = 14130000 - 1328 * y10 - 531 * y11 + (2324 * y10 - 28740000 * y2) / b
    c = (y13 / y15 - y13 / 0.52) / (1.104 - 0.72 * y15)
    f = 0.1365 + 0.004324 * y5 + 0.0321 * y12 + 2.358e-5 * y13 + 1.17e-4 * y14
    f += 1.502e-6 * y16 - 5.843e-7 * y17 + 1e-4 * c + 37.48 * share

    y = np.array([y1, y2, y3, y4, y5, y6, y7, y8, y9, y10, y11, y12, y13, y14, y15, y16, y17])
    g = np.empty((38, len(f)))
    g[:4] = 0.28 / 0.72 * y5 - y4, x3 - 1.5 * x2, 3496 * share - 21, 110.6 + y1 - 62212 / (y9 + x5)
    g[4::2] = _G16_Y_MIN - y
    g[5::2] = y - _G16_Y_MAX
    return f, g, []


_G17_COS = 0.90798 / 131.078 * math.cos(1.47588)
_G17_SIN = 0.90798 / 131.078 * math.sin(1.47588)


def g17(x: Floats) -> Values:
    """With the report's objective. The organisers' code puts x1 + h1 and x2 + h2 in place of x1 and x2."""
    x1, x2, x3, x4, x5, x6 = x
    f = (30 + (x1 >= 300)) * x1 + (28 + (x2 >= 100) + (x2 >= 200)) * x2
    a, behind, ahead = x3 * x4 / 131.078, 1.48477 - x6, 1.48477 + x6
    h = [
        300 - x1 - a * np.cos(behind) + _G17_COS * x3**2,
        _G17_COS * x4**2 - x2 - a * np.cos(ahead),
        _G17_SIN * x4**2 - x5 - a * np.sin(ahead),
        200 - a * np.sin(behind) + _G17_SIN * x3**2,
    ]
    return f, [], h


def g18(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x
    zero = np.zeros(len(x1))
    # g1 to g9 keep the distances between the corners of a hexagon below 1.
    dx = np.array([x3, x9, x5, x1, x1 - x5, x1 - x7, x3 - x5, x3 - x7, x7])
    dy = np.array([x4, zero, x6, x2 - x9, x2 - x6, x2 - x8, x4 - x6, x4 - x8, x8 - x9])
    areas = np.array([x2 * x3 - x1 * x4, -x3 * x9, x5 * x9, x6 * x7 - x5 * x8])
    return 0.5 * total(areas), np.concatenate([dx**2 + dy**2 - 1, areas]), []


_G19_A = np.array(
    [
        [-16, 0, -3.5, 0, 0, 2, -1, -1, 1, 1],
        [2, -2, 0, -2, -9, 0, -1, -2, 2, 1],
        [0, 0, 2, 0, -2, -4, -1, -3, 3, 1],
        [1, 0.4, 0, -4, 1, 0, -1, -2, 4, 1],
        [0, 2, 0, -1, -2.8, 0, -1, -1, 5, 1],
    ]
)
_G19_B = column(-40, -2, -0.25, -4, -4, -1, -40, -60, 5, 1)
_G19_C = np.array(
    [
        [30.0, -20, -10, 32, -10],
        [-20, 39, -6, -31, 32],
        [-10, -6, 10, -6, -10],
        [32, -31, -6, 39, -20],
        [-10, 32, -10, -20, 30],
    ]
)
_G19_D = column(4, 8, 10, 6, 2)
_G19_E = column(-15, -27, -36, -18, -12)


def g19(x: Floats) -> Values:
    u, v = x[:10], x[10:]
    linear, quadratic = _G19_C @ v, _G19_D * v**2
    f = total(v * (linear + 2 * quadratic)) - total(_G19_B * u)
    return f, _G19_A @ u - 2 * linear - 3 * quadratic - _G19_E, []


_G20_A = column(0.0693, 0.0577, 0.05, 0.2, 0.26, 0.55, 0.06, 0.1, 0.12, 0.18, 0.1, 0.09)
_G20_B = column(44.094, 58.12, 58.12, 137.4, 120.9, 170.9, 62.501, 84.94, 133.425, 82.507, 46.07, 60.097)
_G20_C = column(123.7, 31.7, 45.7, 14.7, 84.7, 27.7, 49.7, 7.1, 2.1, 17.7, 0.85, 0.64)
_G20_D = column(31.244, 36.12, 34.784, 92.7, 82.7, 91.6, 56.708, 82.7, 80.8, 64.517, 49.4, 49.1)
_G20_E = column(0.1, 0.3, 0.4, 0.3, 0.6, 0.3)


def g20(x: Floats) -> Values:
    u, v = x[:12], x[12:]
    both, ub, vb = u + v, u / _G20_B, v / _G20_B
    g = both[[0, 1, 2, 6, 7, 8]] / (total(both) + _G20_E)
    h1_to_h12 = vb / total(vb) - _G20_C * ub / (40 * total(ub))
    h14 = total(u / _G20_D) + 0.7302 * 530 * 14.7 / 40 * total(vb) - 1.671
    return total(_G20_A * both), g, np.concatenate([h1_to_h12, [total(both) - 1, h14]])


def g21(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7 = x
    h = [
        (x4 - 300) * (x3 - 25 * (x5 - x6)),
        (100 - x4) * (x2 + 25 * x7 - 155.365),
        np.log(900 - x4) - x5,
        np.log(300 + x4) - x6,
        np.log(700 - 2 * x4) - x7,
    ]
    return x1, [35 * (x2**0.6 + x3**0.6) - x1], h


def g22(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16, x17, x18, x19, x20, x21, x22 = x
    h = [
        x5 - 1e5 * x8 + 1e7,
        x6 + 1e5 * (x8 - x9),
        x7 + 1e5 * x9 - 5e7,
        x5 + 1e5 * x10 - 3.3e7,
        x6 + 1e5 * x11 - 4.4e7,
        x7 + 1e5 * x12 - 6.6e7,
        x5 - 120 * x2 * x13,
        x6 - 80 * x3 * x14,
        x7 - 40 * x4 * x15,
        x8 - x11 + x16,
        x9 - x12 + x17,
        np.log(x10 - 100) - x18,
        np.log(300 - x8) - x19,
        np.log(x16) - x20,
        np.log(400 - x9) - x21,
        np.log(x17) - x22,
        x13 * (x18 - x19) - x8 - x10 + 400,
        x14 * (x20 - x21) + x8 - x9 - x11 + 400,
        x15 * (x22 - 4.60517) + x9 - x12 + 100,
    ]
    return x1, [total(x[1:4] ** 0.6) - x1], h


def g23(x: Floats) -> Values:
    x1, x2, x3, x4, x5, x6, x7, x8, x9 = x
    f = 6 * x1 + 16 * x2 - 9 * x5 + 10 * (x6 + x7) - 15 * x8
    g = [x3 * x9 + 0.02 * x6 - 0.025 * x5, x4 * x9 + 0.02 * x7 - 0.015 * x8]
    h = [x1 + x2 - x3 - x4, 0.03 * x1 + 0.01 * x2 - x9 * (x3 + x4), x3 + x6 - x5, x4 + x7 - x8]
    return f, g, h


def g24(x: Floats) -> Values:
    x1, x2 = x
    return -x1 - x2, [x2 - 2 - 2 * (x1 * (x1 - 2)) ** 2, x2 - 4 * ((x1 - 1) * (x1 - 3)) ** 2], []
