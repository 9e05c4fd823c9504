from pathlib import Path

import numpy as np
import pytest
import yaml

from gait_opt import cec

BEST_POINTS = yaml.safe_load(Path(__file__).with_name("cec2006_optima.yaml").read_text())
SOLVED = [name for name in cec.names("cec2006") if name != "g20"]


@pytest.mark.parametrize("name", SOLVED)
def test_the_published_point_is_feasible_and_has_the_optimal_value(name):
    problem, x = cec.load("cec2006", name), np.array(BEST_POINTS[name])
    f, g, h = problem.evaluate([x])
    assert np.all((problem.lower <= x) & (x <= problem.upper))
    assert np.all(g <= 1e-9)
    assert np.all(np.abs(h) <= 1e-4 + 1e-8)
    if name == "g17":  # The point is optimal for the organisers' objective, and nearly so for the report's.
        assert f[0] + 30 * h[0, 0] + 28 * h[0, 1] == pytest.approx(8853.53967480648, rel=1e-12)
        assert 0 < f[0] - problem.optimum < 2e-4
    else:
        assert f[0] == pytest.approx(problem.optimum, rel=1e-10)


@pytest.mark.parametrize(
    ("name", "active"),
    {"g01": 6, "g02": 1, "g04": 2, "g06": 2, "g07": 6, "g09": 2, "g18": 6, "g24": 2}.items(),
)
def test_the_optimum_lies_on_as_many_inequalities_as_published(name, active):
    _, g, _ = cec.load("cec2006", name).evaluate([BEST_POINTS[name]])
    assert np.sum(np.abs(g) < 1e-6) == active


def test_g20_has_no_optimum_as_its_published_point_is_infeasible():
    problem = cec.load("cec2006", "g20")
    f, g, h = problem.evaluate([BEST_POINTS["g20"]])
    assert problem.optimum is None
    assert f[0] == pytest.approx(0.2049794002)
    assert g.max() == pytest.approx(0.14, abs=0.005)
    assert np.abs(h).max() <= 1e-4 + 1e-8


@pytest.mark.parametrize(
    ("x1", "x2", "cost"),
    [(299, 99, 30 * 299 + 28 * 99), (300, 100, 31 * 300 + 29 * 100), (0, 199, 29 * 199), (0, 200, 30 * 200)],
)
def test_g17_has_the_piecewise_cost_of_the_report(x1, x2, cost):
    f, _, _ = cec.load("cec2006", "g17").evaluate([[x1, x2, 400, 400, 0, 0.1]])
    assert f[0] == cost


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["g02", "g08", "g14", "g20"])
def test_an_undefined_point_is_not_finite_and_spoils_no_other(name):
    problem = cec.load("cec2006", name)
    undefined, best = np.column_stack(problem.evaluate([problem.lower, BEST_POINTS[name]]))
    assert not np.isfinite(undefined).all()
    assert np.isfinite(best).all()
