import pytest

from gait_opt import cec
from gait_opt.cec import paper


@pytest.mark.parametrize(
    ("suite", "dim", "evaluations", "population"),
    [
        ("cec2006", None, 5e5, 100),
        ("cec2010", 10, 2e5, 60),
        ("cec2010", 30, 6e5, 100),
        ("cec2017", 50, 1e6, 100),
        ("cec2017", 100, 2e6, 100),
    ],
)
def test_budgets_are_those_of_table_1(suite, dim, evaluations, population):
    assert paper.budget(suite, dim) == paper.Budget(evaluations, population)


@pytest.mark.parametrize(
    ("suite", "dims", "algorithms", "left_out"),
    [
        ("cec2006", [None], ["corco", "frofi", "nses", "ais-irp", "apf-ga"], ["g20", "g22"]),
        ("cec2010", [10, 30], ["corco", "frofi", "ais-irp", "edeag", "de-aops", "echt-de"], []),
        ("cec2017", [50, 100], ["corco", "lshade44"], ["C17", "C18", "C19", "C26", "C27", "C28"]),
    ],
)
def test_every_reported_function_has_figures(suite, dims, algorithms, left_out):
    reported = paper.functions(suite)
    assert reported == [name for name in cec.names(suite) if name not in left_out]
    assert sorted(paper.rivals(suite, dims[0])) == sorted(algorithms[1:])
    assert all(paper.figures(suite, d, name, a) for d in dims for name in reported for a in algorithms)


@pytest.mark.parametrize("algorithm", ["corco", "frofi"])
def test_the_cec2006_means_are_the_known_optima_to_the_last_printed_digit(algorithm):
    for name in paper.functions("cec2006"):
        figures = paper.figures("cec2006", None, name, algorithm)
        assert figures.mean == pytest.approx(
            cec.load("cec2006", name).optimum, rel=10 ** (1 - figures.digits)
        )


def test_an_infeasible_result_differs_from_none_printed():
    assert paper.figures("cec2017", 50, "C11", "corco").mean is None
    assert paper.figures("cec2017", 50, "C12", "corco") == paper.Published(8.81, 0.633, digits=3)
    assert paper.figures("cec2017", 50, "C12", "frofi") is None
