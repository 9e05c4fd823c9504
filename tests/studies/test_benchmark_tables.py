import csv

import pytest

from gait_opt import Problem, cec
from gait_opt.cec import paper
from gait_opt.studies.benchmark import Benchmark, Run
from gait_opt.studies.benchmark_tables import write_results
from gait_opt.studies.variants import read_variants


def tabulate(folder, problem, outcomes, suite="cec2006", dim=None, functions=1):
    """`outcomes` maps each algorithm to its runs' (objective, violation), on so many like functions."""
    problems = [problem, *(Problem(sum, [(0, 1)], name=f"f{k}") for k in range(1, functions))]
    same = {"format": 1, "suite": suite, "author": "sqp", "dim": 2, "stop_at_error": None, "x": []}
    same |= {"max_evaluations": 9, "evaluations": 9, "population": 4, "ci": 0.5, "dv": 0}
    runs = [
        Run(
            function=one.name,
            algorithm=algorithm,
            seed=seed,
            objective=objective,
            violation=violation,
            **same,
        )
        for one in problems
        for algorithm, results in outcomes.items()
        for seed, (objective, violation) in enumerate(results)
    ]
    variants = read_variants(",".join(outcomes))
    plan = Benchmark(
        suite,
        dim,
        problems,
        variants,
        range(len(runs) // len(outcomes) // functions),
        paper.budget(suite, dim),
    )
    text = write_results(plan, runs, folder)
    return text, list(csv.DictReader((folder / "summary.csv").read_text().splitlines()))


def test_infeasible_runs_stay_out_of_the_mean_and_come_last_for_the_median(tmp_path):
    runs = [(-1, 0), (1, 0), (3, 0), (-99, 0.1), (None, None)]
    text, (row,) = tabulate(tmp_path, cec.load("cec2006", "g12"), {"corco": runs})
    figures = [float(row[key]) for key in ("mean", "std", "median", "feasible", "successful", "paper_mean")]
    assert figures == [1, 2, 3, 3, 1, -1]
    assert "Successful in 1 of 5" in text


@pytest.mark.parametrize(
    ("function", "objective", "as_good"),
    [("C05", -483.61, True), ("C05", -483.4, False), ("C09", 1e-9, True), ("C09", 1e-7, False)],
)
def test_the_median_is_rounded_as_the_paper_rounds(tmp_path, function, objective, as_good):
    # The paper prints -4.84E+02 and 0.00E+00.
    problem = Problem(sum, [(0, 1)], name=function)
    _, (row,) = tabulate(tmp_path, problem, {"corco": [(objective, 0)]}, "cec2010", 10)
    assert row["matches_paper"] == row["mean_matches_paper"] == str(as_good)


@pytest.mark.parametrize("third", [(1, 0), (0, 1)])
def test_one_stuck_or_infeasible_run_spoils_the_mean_but_not_the_median(tmp_path, third):
    problem = Problem(sum, [(0, 1)], name="C09")
    text, _ = tabulate(tmp_path, problem, {"corco": [(0, 0), (0, 0), third]}, "cec2010", 10)
    assert "as good as the paper's on 0 of 1 functions, and the median on 1" in text


def test_runs_of_an_earlier_release_are_pointed_out(tmp_path):
    text, _ = tabulate(tmp_path, cec.load("cec2006", "g12"), {"corco": [(0, 0)] * 2, "frofi": [(0, 0)] * 2})
    assert "4 of the runs are older, and may be by an earlier corco" in text


def test_the_tests_go_by_the_feasibility_rule_and_ignore_rounding_error(tmp_path):
    outcomes = {
        "corco": [(5 + 1e-12, 0)] * 5,
        "obj": [(-9, 1)] * 5,
        "frofi": [(5, 0)] * 5,
        "defr": [(4, 0)] * 5,
    }
    text, _ = tabulate(tmp_path, cec.load("cec2006", "g12"), outcomes, functions=6)
    rank_sums, signed, order = (section.replace("|", " ").split() for section in text.split("## ")[-3:])
    assert [word for word in rank_sums if word in ("better", "alike", "worse")] == [
        "better",
        "alike",
        "worse",
    ] * 6
    assert signed[signed.index("obj") :][:6] == ["obj", "6", "0", "0", "21", "0"]
    assert order[order.index("defr") :][:8] == [
        "defr",
        "1.00",
        "corco",
        "2.50",
        "frofi",
        "2.50",
        "obj",
        "4.00",
    ]


@pytest.mark.parametrize(
    ("functions", "runs", "tests"),
    [(5, 3, []), (5, 4, ["rank-sum"]), (6, 3, ["signed-rank", "Friedman"])],
)
def test_a_test_that_could_find_no_difference_is_left_out(tmp_path, functions, runs, tests):
    outcomes = {"frofi": [(0, 0)] * runs, "defr": [(1, 0)] * runs}
    text, _ = tabulate(tmp_path, cec.load("cec2006", "g12"), outcomes, functions=functions)
    titles = "".join(line for line in text.splitlines() if line.startswith("##"))
    assert [name for name in ("rank-sum", "signed-rank", "Friedman") if name in titles] == tests


def test_the_hybrids_results_are_credited_to_the_algorithms_that_got_them(tmp_path):
    text, (row,) = tabulate(tmp_path, cec.load("cec2006", "g12"), {"corco:ci=1": [(0, 0)] * 2})
    assert row["authors"] == "sqp 2" and "sqp 2 |" in text and "our hybrid" in text
