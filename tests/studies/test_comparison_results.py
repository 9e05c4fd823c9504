import csv
import math
import re
from dataclasses import replace
from types import SimpleNamespace

import pytest

from gait_opt.config.loading import load_config
from gait_opt.search.checkpoint import Generation
from gait_opt.studies.comparison import FinishedRun
from gait_opt.studies.comparison_results import write_results


def test_each_curve_lies_over_the_gaits_that_its_own_algorithm_spent(tmp_path):
    def run(algorithm, seed, spent, distances):
        row = Generation(1, algorithm, 0, 0, 0, 0, 0, 1, 1, 0)
        history = [replace(row, gaits=n, best_distance_m=m) for n, m in zip(spent, distances, strict=True)]
        return FinishedRun(algorithm, seed, tmp_path, None, history)

    runs = [
        run("corco", 1, (8, 16), (1, 2)),
        run("cma-es", 1, (10, 30), (1, 5)),
        run("cma-es", 2, (12, 20), (3, 4)),
    ]
    write_results(load_config(), runs, tmp_path)
    points = csv.DictReader((tmp_path / "convergence.csv").read_text().splitlines())
    assert [(point["algorithm"], int(point["gaits"]), float(point["median_m"])) for point in points] == [
        ("corco", 8, 1),
        ("corco", 16, 2),
        ("cma-es", 12, 2),
        ("cma-es", 30, 4.5),
    ]


def finished(algorithm, seed, distances, folder):
    """A run whose leader walks these distances (m) in turn. NaN is no leader."""
    row = Generation(1, algorithm, 0, 0, 0, 0, 0, 1, 1, 0)
    history = [replace(row, generation=n, gaits=8 * n, best_distance_m=m) for n, m in enumerate(distances, 1)]
    winner = SimpleNamespace(results=SimpleNamespace(distance_m=distances[-1], trials=None))
    return FinishedRun(algorithm, seed, folder, None if math.isnan(distances[-1]) else winner, history)


def cells(summary, start):
    line = next(line for line in summary.splitlines() if line.startswith(f"| {start} "))
    return [cell.strip() for cell in line.split("|")[2:-1]]


def test_the_best_distance_so_far_never_falls(tmp_path):
    write_results(load_config(), [finished("corco", 1, [math.nan, -0.2, 2, 1.5, 3], tmp_path)], tmp_path)
    points = csv.DictReader((tmp_path / "convergence.csv").read_text().splitlines())
    assert [float(point["median_m"]) for point in points] == [-0.2, -0.2, 2, 2, 3]


def test_a_run_without_a_gait_is_no_best_or_worst_distance(tmp_path):
    ends = {"defr": (math.nan, math.nan), "frofi": (-0.5, math.nan), "corco": (1, 3)}
    runs = [finished(name, seed, [m], tmp_path) for name in ends for seed, m in enumerate(ends[name])]
    summary = write_results(load_config(), runs, tmp_path)
    assert cells(summary, "defr")[:3] == ["no gait"] * 3
    assert cells(summary, "frofi")[:3] == ["-0.500", "-0.250", "no gait"]
    assert cells(summary, "corco")[:3] == ["3.000", "2.000", "1.000"]


def test_figure_13_shows_the_run_with_the_median_distance(tmp_path):
    runs = [finished("defr", seed, [0, m], tmp_path) for seed, m in ((1, 2), (2, 9), (3, 1))]
    write_results(load_config(), runs, tmp_path)
    figure = (tmp_path / "figure-13.svg").read_text()
    assert re.findall(r"defr, seed (\d)", figure) == ["1"] and "Generation" in figure


@pytest.mark.parametrize(("ends", "verdict"), [((3, 2, 1), "are in"), ((3, 1, 2), "are not in")])
def test_it_says_whether_the_papers_order_holds(tmp_path, ends, verdict):
    names = ("corco-released", "frofi", "defr")
    runs = [finished(name, 1, [m], tmp_path) for name, m in zip(names, ends, strict=True)]
    summary = write_results(load_config(), runs, tmp_path, beside_paper=True)
    assert f"Our means {verdict} the paper's order" in summary
    assert cells(summary, "CORCO") == ["the paper's", "2.949", "2.296", "1.809", "0.386"]


@pytest.mark.parametrize("count", [3, 4])
def test_only_runs_that_could_show_a_difference_are_tested(tmp_path, count):
    starts = {"corco": 10, "defr": 0}
    runs = [finished(name, seed, [starts[name] + seed], tmp_path) for name in starts for seed in range(count)]
    summary = write_results(load_config(), runs, tmp_path)
    if count == 3:
        assert "Wilcoxon" not in summary and "needs at least 4 runs" in summary
    else:  # Of the 70 ways to deal 8 ranks into two fours, 2 are a clean sweep.
        assert cells(summary.partition("Wilcoxon")[2], "corco")[:4] == ["defr", "corco", "100%", "0.029"]
