import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

from gait_opt import InputError, Problem

BOX = [(0, 5), (0, 5)]
POINTS = np.array([[1.0, 2.0], [3.0, 5.0], [0.0, 4.0]])


@pytest.mark.parametrize("vectorized", [False, True])
def test_functions_of_one_point_and_of_many_give_the_same_table(vectorized):
    problem = Problem(
        lambda x: x[..., 0] * x[..., 1],
        BOX,
        inequalities=[lambda x: x[..., 0] - 1, lambda x: 2 * x],
        equalities=lambda x: x[..., 1] - 4,
        vectorized=vectorized,
    )
    f, g, h = problem.evaluate(POINTS)
    assert f.tolist() == [2, 15, 0]
    assert g.tolist() == [[0, 2, 4], [2, 6, 10], [-1, 0, 8]]
    assert h.tolist() == [[-2], [1], [0]]


def test_assess_turns_equalities_into_inequalities():
    problem = Problem(sum, BOX, inequalities=lambda x: x[0] - 1, equalities=lambda x: x[1] - 4, tolerance=0.5)
    assert problem.assess(POINTS)[1].tolist() == [[0, 1.5], [2, 0.5], [-1, -0.5]]


def test_scipy_bounds_and_constraints():
    problem = Problem(
        sum,
        Bounds([0, -1], [5, 6]),
        constraints=[
            NonlinearConstraint(lambda x: [x[0], x[1], x[0] * x[1]], [1, -np.inf, 2], [2, 3, 2]),
            LinearConstraint([[1, 10]], lb=30),
        ],
    )
    _, g, h = problem.evaluate(POINTS[:2])
    assert problem.bounds.tolist() == [[0, 5], [-1, 6]]
    assert g.tolist() == [[0, -1, -1, 9], [-2, 1, 2, -23]]
    assert h.tolist() == [[0], [13]]


def test_no_constraints_give_empty_tables():
    _, g, h = Problem(sum, BOX).evaluate(POINTS)
    assert g.shape == h.shape == (3, 0)


def test_functions_may_write_to_their_argument_and_reuse_a_buffer():
    buffer, points = np.empty(1), POINTS.copy()

    def objective(x):
        x *= 2
        return x[0]

    def inequality(x):
        buffer[:] = x[1]
        return buffer

    f, g, _ = Problem(objective, BOX, inequalities=inequality).evaluate(points)
    assert_array_equal(points, POINTS)
    assert_allclose([f, g[:, 0]], [[2, 6, 0], [2, 5, 4]])


@pytest.mark.parametrize(
    ("bounds", "message"),
    [
        ([(0, 1), (3, 2)], r"x\[1\] are reversed: lower 3 is above upper 2"),
        (Bounds([1], [0]), "reversed"),
        ([(0, np.inf)], "must be finite"),
        ([(0, None)], "must be finite"),
        ([0, 1], r"shape \(D, 2\)"),
        ([], r"shape \(D, 2\)"),
        ([(0, 1), (2,)], "pairs of numbers"),
    ],
)
def test_bad_bounds(bounds, message):
    with pytest.raises(InputError, match=message):
        Problem(sum, bounds)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"objective": np.sum, "vectorized": True}, r"objective must return shape \(3,\)"),
        ({"objective": lambda x: x}, "one number a point, not 2"),
        ({"objective": lambda x: None}, "objective returned None"),
        ({"objective": lambda x: "far"}, "objective must give numbers"),
        ({"objective": 3}, "objective must be a function"),
        ({"inequalities": lambda x: [1] * int(x[0])}, "equally many"),
        ({"objective": lambda x: x[:, 0], "equalities": np.transpose, "vectorized": True}, r"not \(2, 3\)"),
        ({"constraints": {"type": "eq", "fun": sum}}, "NonlinearConstraint or LinearConstraint"),
        ({"constraints": LinearConstraint([[1, 2, 3]])}, "needs 2 columns"),
        ({"constraints": NonlinearConstraint(sum, 2, 1)}, "must not be above"),
        ({"constraints": NonlinearConstraint(sum, [0, 0], 1)}, "gives 1 values"),
        ({"tolerance": -1}, "tolerance"),
    ],
)
def test_bad_functions(arguments, message):
    with pytest.raises(InputError, match=message):
        Problem(**{"objective": sum, "bounds": BOX} | arguments).evaluate(POINTS)


def test_points_of_the_wrong_shape():
    with pytest.raises(InputError, match=r"shape \(n, 2\)"):
        Problem(sum, BOX).evaluate([1, 2])
