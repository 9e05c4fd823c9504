"""CEC2006 (Liang et al., 2006): the formula, the box and the best known objective value of g01 to g24.

Each formula maps points (D, n) to f, the inequalities and the equalities. Powers above the square are
written as products, which NumPy computes many times faster.
"""

import math
from collections.abc import Sequence

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.cec.formula import Formula, Values, column, keane_bump, product, total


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
    """This is the report's objective. The organisers' code puts x1 + h1 and x2 + h2 for x1 and x2."""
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


_G16_BOX = [(704.4148, 906.3855), (68.6, 288.88), (0, 134.75), (193, 287.0966), (25, 84.1988)]
_G17_BOX = [(0, 400), (0, 1000), (340, 420), (340, 420), (-1000, 1000), (0, 0.5236)]
_G21_BOX = [(0, 1000), (0, 40), (0, 40), (100, 300), (6.3, 6.7), (5.9, 6.4), (4.5, 6.25)]
_G22_BOX = [
    *[(0, 2e4)] + [(0, 1e6)] * 3 + [(0, 4e7)] * 3,
    *[(100, 299.99), (100, 399.99), (100.01, 300), (100, 400), (100, 600)],
    *[(0, 500)] * 3,
    *[(0.01, 300), (0.01, 400)],
    *[(-4.7, 6.25)] * 5,
]
_G23_BOX = [(0, 300), (0, 300), (0, 100), (0, 200), (0, 100), (0, 300), (0, 100), (0, 200), (0.01, 0.03)]

# Each has its formula, the lower and upper bound of each coordinate, and the best known feasible value.
FUNCTIONS: dict[str, tuple[Formula, Sequence[tuple[float, float]], float | None]] = {
    "g01": (g01, [(0, 1)] * 9 + [(0, 100)] * 3 + [(0, 1)], -15.0),
    "g02": (g02, [(0, 10)] * 20, -0.80361910412559),
    "g03": (g03, [(0, 1)] * 10, -1.00050010001),
    "g04": (g04, [(78, 102), (33, 45)] + [(27, 45)] * 3, -30665.5386717833),
    "g05": (g05, [(0, 1200), (0, 1200), (-0.55, 0.55), (-0.55, 0.55)], 5126.4967140071),
    "g06": (g06, [(13, 100), (0, 100)], -6961.81387558015),
    "g07": (g07, [(-10, 10)] * 10, 24.30620906818),
    "g08": (g08, [(0, 10)] * 2, -0.0958250414180359),
    "g09": (g09, [(-10, 10)] * 7, 680.630057374402),
    "g10": (g10, [(100, 10000)] + [(1000, 10000)] * 2 + [(10, 1000)] * 5, 7049.24802052867),
    "g11": (g11, [(-1, 1)] * 2, 0.7499),
    "g12": (g12, [(0, 10)] * 3, -1.0),
    "g13": (g13, [(-2.3, 2.3)] * 2 + [(-3.2, 3.2)] * 3, 0.053941514041898),
    "g14": (g14, [(0, 10)] * 10, -47.7648884594915),
    "g15": (g15, [(0, 10)] * 3, 961.715022289961),
    "g16": (g16, _G16_BOX, -1.90515525853479),
    # The published 8853.53967480648 belongs to the organisers' code. The report's objective gains a
    # further (30 + 28) * 1e-4 from the tolerance on the first two equalities.
    "g17": (g17, _G17_BOX, 8853.53387480648),
    "g18": (g18, [(-10, 10)] * 8 + [(0, 20)], -0.866025403784439),
    "g19": (g19, [(0, 10)] * 15, 32.6555929502463),
    "g20": (g20, [(0, 10)] * 24, None),  # No feasible point is known.
    "g21": (g21, _G21_BOX, 193.724510070035),
    "g22": (g22, _G22_BOX, 236.430975504001),
    "g23": (g23, _G23_BOX, -400.0551),
    "g24": (g24, [(0, 3), (0, 4)], -5.50801327159536),
}
