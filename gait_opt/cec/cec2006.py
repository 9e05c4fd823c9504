"""CEC2006 (Liang et al., 2006): the box and the best known objective value of g01 to g24."""

from collections.abc import Sequence
from dataclasses import dataclass

from gait_opt.cec import cec2006_g01_g15 as first
from gait_opt.cec import cec2006_g16_g24 as last
from gait_opt.cec.formula import Formula


@dataclass(frozen=True)
class Function:
    """A formula, the lower and upper bound of each coordinate, and the best known feasible value."""

    formula: Formula
    bounds: Sequence[tuple[float, float]]
    optimum: float | None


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

FUNCTIONS = {
    "g01": Function(first.g01, [(0, 1)] * 9 + [(0, 100)] * 3 + [(0, 1)], -15.0),
    "g02": Function(first.g02, [(0, 10)] * 20, -0.80361910412559),
    "g03": Function(first.g03, [(0, 1)] * 10, -1.00050010001),
    "g04": Function(first.g04, [(78, 102), (33, 45)] + [(27, 45)] * 3, -30665.5386717833),
    "g05": Function(first.g05, [(0, 1200), (0, 1200), (-0.55, 0.55), (-0.55, 0.55)], 5126.4967140071),
    "g06": Function(first.g06, [(13, 100), (0, 100)], -6961.81387558015),
    "g07": Function(first.g07, [(-10, 10)] * 10, 24.30620906818),
    "g08": Function(first.g08, [(0, 10)] * 2, -0.0958250414180359),
    "g09": Function(first.g09, [(-10, 10)] * 7, 680.630057374402),
    "g10": Function(first.g10, [(100, 10000)] + [(1000, 10000)] * 2 + [(10, 1000)] * 5, 7049.24802052867),
    "g11": Function(first.g11, [(-1, 1)] * 2, 0.7499),
    "g12": Function(first.g12, [(0, 10)] * 3, -1.0),
    "g13": Function(first.g13, [(-2.3, 2.3)] * 2 + [(-3.2, 3.2)] * 3, 0.053941514041898),
    "g14": Function(first.g14, [(0, 10)] * 10, -47.7648884594915),
    "g15": Function(first.g15, [(0, 10)] * 3, 961.715022289961),
    "g16": Function(last.g16, _G16_BOX, -1.90515525853479),
    # The published 8853.53967480648 belongs to the organisers' code. The report's objective gains a
    # further (30 + 28) * 1e-4 from the tolerance on the first two equalities.
    "g17": Function(last.g17, _G17_BOX, 8853.53387480648),
    "g18": Function(last.g18, [(-10, 10)] * 8 + [(0, 20)], -0.866025403784439),
    "g19": Function(last.g19, [(0, 10)] * 15, 32.6555929502463),
    "g20": Function(last.g20, [(0, 10)] * 24, None),  # No feasible point is known.
    "g21": Function(last.g21, _G21_BOX, 193.724510070035),
    "g22": Function(last.g22, _G22_BOX, 236.430975504001),
    "g23": Function(last.g23, _G23_BOX, -400.0551),
    "g24": Function(last.g24, [(0, 3), (0, 4)], -5.50801327159536),
}
