import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import LinearConstraint, minimize, rosen

from gait_opt.optimizers.sqp import FrugalSqp, Sqp, constrained_step, learn_curvature

pytestmark = pytest.mark.filterwarnings("error")


def descend(start, objective, *constraints, constrained=True, kind=Sqp):
    search = kind(np.array(start, dtype=float), constrained)
    while not search.done:
        x = search.ask(7)
        assert ((x >= 0) & (x <= 1)).all()
        search.tell(np.array([[function(point) for function in (objective, *constraints)] for point in x]))
    return search


@pytest.mark.parametrize("seed", range(5))
def test_the_step_is_scipys_and_its_multipliers_balance_the_gradient(seed):
    rng = np.random.default_rng(seed)
    root, rows = np.eye(4) + 0.3 * rng.standard_normal((4, 4)), rng.standard_normal((6, 4))
    gradient, limits, hessian = 3 * rng.standard_normal(4), rng.random(6), np.linalg.inv(root @ root.T)
    step, multipliers = constrained_step(root, gradient, rows, limits)
    within = LinearConstraint(rows, ub=limits)
    expected = minimize(lambda d: gradient @ d + d @ hessian @ d / 2, [0] * 4, constraints=within, tol=1e-12)
    assert_allclose(step, expected.x, atol=1e-5)
    assert_allclose(gradient + hessian @ step + multipliers @ rows, 0, atol=1e-9)


def test_inequalities_that_clash_give_no_step():
    assert constrained_step(np.eye(1), np.ones(1), np.array([[1.0], [-1.0]]), -np.ones(2)) is None


def test_the_curvature_follows_the_textbooks_bfgs_formula():
    root, s, y = np.array([[1, 0.5], [0, 2]]), np.array([1, 0.3]), np.array([2.0, 1.0])
    hessian = np.linalg.inv(root @ root.T)
    expected = hessian - np.outer(hessian @ s, hessian @ s) / (s @ hessian @ s) + np.outer(y, y) / (y @ s)
    learned = learn_curvature(root, s, y, 1, boldness=0.25)
    assert_allclose(np.linalg.inv(learned @ learned.T), expected)


@pytest.mark.parametrize("options", [{}, {"constrained": False}, {"kind": FrugalSqp}])
def test_it_ends_just_inside_a_curved_constraint_and_on_a_bound(options):
    def circle(x):
        return x[0] ** 2 + x[1] ** 2 - 0.5

    search = descend([0.9, 0.8, 0.4], lambda x: x[2] - x[0] - x[1], circle, **options)
    assert search.converged and circle(search.x) <= 0
    assert_allclose(search.x, [0.5, 0.5, 0], atol=1e-5)


def test_it_follows_a_narrow_valley():
    assert_allclose(descend([0.9] * 5, lambda x: rosen(10 * x - 5)).x, 0.6, atol=1e-6)


def test_it_gets_along_kinks():
    search = descend([0.2, 0.9, 0.6, 0.7], max, lambda x: 1.2 - x.sum())
    assert_allclose(search.x, 0.3, atol=1e-6)


@pytest.mark.parametrize("kind", [Sqp, FrugalSqp])
def test_it_backs_away_from_undefined_values(kind):
    search = descend([0.9], lambda x: (x[0] - 0.3) ** 2 if x[0] > 0.29 else np.nan, kind=kind)
    assert_allclose(search.x, 0.3, atol=1e-5)


@pytest.mark.parametrize("kind", [Sqp, FrugalSqp])
@pytest.mark.parametrize("objective", [lambda x: 0.0, lambda x: np.nan, lambda x: 1e300 * x[0]])
def test_it_gives_up_where_nothing_is_feasible(objective, kind):
    assert not descend([0.5, 0.5], objective, lambda x: 1.0, kind=kind).converged
