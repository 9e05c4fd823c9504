"""Given the paper's own figures for CORCO, the tests must come out near those that it prints."""

from dataclasses import fields

import pytest

from gait_opt.cec import paper
from gait_opt.studies.benchmark import Benchmark
from gait_opt.studies.benchmark_tables import Summary, against_rivals
from gait_opt.studies.variants import ablations, printed_tally, read_variants


def tables(suite, dim, budget=None):
    summaries, blank = [], dict.fromkeys(field.name for field in fields(Summary))
    for function in paper.functions(suite):
        printed = paper.figures(suite, dim, function, "corco")
        known = {"function": function, "algorithm": "corco", "runs": 25, "feasible": 25}
        summaries.append(Summary(**blank | known | {"mean": printed.mean, "std": printed.std or 0}))
    return against_rivals(
        Benchmark(suite, dim, [], [], range(25), budget or paper.budget(suite, dim)), summaries
    )


def test_friedmans_ranks_are_those_of_table_8():
    *_, order = tables("cec2010", 30)
    printed = {"corco": 2, "DE-AOPS": 2.47, "FROFI": 2.92, "eDEag": 4.11, "AIS-IRP": 4.44, "ECHT-DE": 5.06}
    found = {row["Algorithm"].removeprefix("Paper's "): float(row["Mean rank"]) for row in order.rows}
    assert found == pytest.approx(printed, abs=0.3)
    assert order.note.endswith("differs: Paper's AIS-IRP, Paper's eDEag, Paper's ECHT-DE.")


@pytest.mark.parametrize(("dim", "printed"), [(50, [11, 7, 4]), (100, [13, 3, 6])])
def test_the_t_tests_tally_is_that_of_table_9(dim, printed):
    (row,) = tables("cec2017", dim)[1].rows
    assert [int(row[word]) for word in ("Better", "Alike", "Worse")] == pytest.approx(printed, abs=2)


def test_another_budget_is_not_set_beside_the_rivals():
    assert tables("cec2010", 30, paper.Budget(5000, 20)) == []


def test_every_ablation_is_an_algorithm_with_a_printed_tally():
    _, *variants = read_variants(ablations(["ALL"]))
    assert len(variants) == 30 and all(printed_tally(variant.label) for variant in variants)
