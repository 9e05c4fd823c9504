import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gait_opt.config.loading import load_config
from tests.episodes import table_xi

GAIT = np.array([[0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 0.5, 1.0]])
WIDE = np.array([1, 2, 1.5, 3, 2.1, 2, 1.1, 1, 2, 2])


def joint_constraints(gaits, formulation):
    return np.column_stack(list(table_xi(gaits[0], formulation).setup.joint_constraints(gaits).values()))


@pytest.mark.parametrize(
    ("formulation", "expected"),
    [
        ("printed", [-0.39, -0.72, -1.37, -1.17, -1.57, -0.7, -1.79, -0.82, -0.22, -0.39, -0.64]),
        (
            "corrected",
            [-0.329, -0.684, -1.336, -1.136, -1.413, -0.792, -1.323, -0.786, -0.186, 0.002, -0.636],
        ),
    ],
)
def test_each_constraint(formulation, expected):
    np.testing.assert_allclose(joint_constraints(GAIT, formulation)[0], expected, atol=5e-4)


@settings(max_examples=25)
@given(st.lists(st.floats(0, 1), min_size=10, max_size=10), st.floats(0.3, 1.5))
def test_a_feasible_gait_stays_in_range_and_one_just_past_the_edge_does_not(shares, period):
    formulation = load_config().problem.formulation
    gait = np.array([[*(WIDE * shares), 0, period]])
    gait[0, 0] += 0.01  # so that k11 has an edge
    at_rest = joint_constraints(gait, formulation)[0]
    gait[0, 10] = 1
    growth = joint_constraints(gait, formulation)[0] - at_rest
    edge = (-at_rest[growth > 1e-9] / growth[growth > 1e-9]).min()

    gait[0, 10] = edge * (1 - 1e-9)
    assert (joint_constraints(gait, formulation) <= 0).all()
    assert not table_xi(gait[0], formulation, 4).warnings()
    gait[0, 10] = edge * 1.1
    assert table_xi(gait[0], formulation, 4).warnings()


def test_the_printed_limits_let_a_gait_past_the_real_ones():
    gait = np.array([[0.43, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1]])
    assert (joint_constraints(gait, "printed") <= 0).all()
    left, right = table_xi(gait[0], "printed", 4).warnings()
    assert "LHipRoll 0.05" in left and "RHipRoll 0.05" in right
