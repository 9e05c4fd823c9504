import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest

from gait_opt import cec
from gait_opt.errors import InputError

SUITES = [("cec2006", None), ("cec2010", 10), ("cec2017", 10)]


def points(problem, n):
    return np.random.default_rng(0).uniform(problem.lower, problem.upper, (n, problem.dim))


def test_names_lists_every_function_in_order():
    assert cec.names("cec2006") == [f"g{k:02}" for k in range(1, 25)]
    assert cec.names("cec2010") == [f"C{k:02}" for k in range(1, 19)]
    assert cec.names("CEC2017") == [f"C{k:02}" for k in range(1, 29)]


def test_letter_case_is_ignored(generated):
    assert cec.load("CEC2006", "G07", dim=10).name == "g07"
    assert cec.load("Cec2010", "c09", dim=30).name == "C09"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("cec2005", "g01"), "unknown suite 'cec2005'; choose from cec2006, cec2010, cec2017"),
        (("cec2006", "C01"), "unknown cec2006 function 'C01'; choose from g01, g02"),
        (("cec2010", "C19", 10), "unknown cec2010 function 'C19'"),
        (("cec2010", 9, 10), "unknown cec2010 function 9"),
        (("cec2010", "C01"), "cec2010 needs dim to be one of 10, 30, not None"),
        (("cec2010", "C01", 50), "one of 10, 30, not 50"),
        (("cec2017", "C01", "10"), "one of 10, 30, 50, 100, not '10'"),
        (("cec2006", "g07", 30), "g07 has 10 variables, not 30"),
    ],
)
def test_a_wrong_argument_is_named_with_the_right_ones(arguments, message):
    with pytest.raises(InputError, match=message):
        cec.load(*arguments)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("suite", "dim"), SUITES)
def test_evaluation_is_quiet_and_leaves_its_input_alone(suite, dim, generated):
    for name in cec.names(suite):
        problem = cec.load(suite, name, dim)
        x = np.asfortranarray([problem.lower, problem.upper, *points(problem, 3)])
        x.flags.writeable = False
        f, g, h = problem.evaluate(x)
        assert (f.shape, g.shape[:-1], h.shape[:-1]) == ((5,), (5,), (5,)), name
        assert not any(np.shares_memory(x, values) for values in (f, g, h)), name
        assert [values.shape for values in problem.evaluate(x[:0])] == [v[:0].shape for v in (f, g, h)], name


@pytest.mark.parametrize(
    ("suite", "name", "dim"), [("cec2006", "g03", None), ("cec2010", "C03", 30), ("cec2017", "C10", 50)]
)
def test_a_point_has_the_same_value_alone_as_in_a_population(suite, name, dim, generated):
    problem = cec.load(suite, name, dim)
    x = points(problem, 20)
    alone = np.vstack([np.column_stack(problem.evaluate([point])) for point in x])
    np.testing.assert_array_equal(alone, np.column_stack(problem.evaluate(x)))


def test_a_problem_works_in_a_process_without_the_data(generated, monkeypatch, tmp_path):
    problems = [cec.load(suite, name, dim) for suite, dim in SUITES for name in cec.names(suite)]
    monkeypatch.setenv("GAIT_OPT_CEC_DATA", str(tmp_path))
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as worker:
        for problem in problems:
            x = points(problem, 4)
            theirs = worker.submit(problem.evaluate, x).result()
            np.testing.assert_allclose(np.column_stack(theirs), np.column_stack(problem.evaluate(x)))
