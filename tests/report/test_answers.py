"""What a report opens with."""

import shlex
from dataclasses import replace

import pytest
from scipy.stats import binomtest

from gait_opt import load_gait
from gait_opt.api.options import requested_config
from gait_opt.config.settings import parse_settings
from gait_opt.evaluation.examination import examined
from gait_opt.evaluation.results import Results, TrialResults
from gait_opt.report.advice import answers, next_steps
from gait_opt.search.checkpoint import Generation


def trials(upright, count):
    fell = [False] * upright + [True] * (count - upright)
    return TrialResults(distances_m=[1] * count, sideways_m=[0] * count, fell=fell, blow_ups=0)


def findings(*settings, **parameters):
    """The examination of the example gait with these changes, as a run with 20 good trials would store it."""
    gait = load_gait("default").replace(**parameters).changed(["problem.walk_s=4", *settings])
    results = Results(distance_m=1.6, finished=True, stages=[], trials=trials(20, 20))
    with examined(gait.stamped(results=results)) as found:
        return found


@pytest.fixture(scope="module")
def example():
    return findings()


def test_a_gait_that_meets_its_constraints_beyond_the_rated_torque_is_not_for_the_real_robot(example):
    walks, fast, _, real = answers(example)
    ratio = example.plain.measures["peak_torque_ratio"]
    assert (walks.short, fast.short, example.plain.broken) == ("Yes", "0.40 m/s", [])
    assert ratio > 2 and f"{ratio:.2f} times its rated torque" in real.reason
    assert real.mood in ("doubtful", "bad")
    assert example.at_rated_torque.measures["peak_torque_ratio"] < 1.001
    assert "gait-opt optimize hardware" in [step.command for step in next_steps(example, "best.yaml")]


def test_a_gait_that_stands_or_falls_is_not_said_to_walk():
    still = dict.fromkeys(("k1", "k2", "k4", "k6", "k8", "k9"), 0) | {"k3": 0.3, "k5": 0.6, "k7": 0.3}
    assert answers(findings(**still))[0].short == "Not within its limits"
    walks, *_, real = answers(findings("constraints.min_foot_lift_m=null", **still))
    assert (walks.short, real.short) == ("Hardly", "Perhaps")
    assert [answer.short for answer in answers(findings(k3=3, k5=0))[::3]] == ["No", "No"]


@pytest.mark.parametrize(
    ("upright", "count", "mood"),
    [(97, 100, "good"), (4, 4, "doubtful"), (70, 100, "doubtful"), (2, 9, "bad")],
)
def test_few_trials_or_many_falls_are_not_sure(example, upright, count, mood):
    surely = answers(
        replace(example, known=example.known.model_copy(update={"trials": trials(upright, count)}))
    )[2]
    least = binomtest(upright, count).proportion_ci(method="wilson").low
    assert (surely.short, surely.mood) == (f"Upright in {upright} of {count}", mood)
    assert f"at least {least:.0%}" in surely.reason


def test_a_parameter_on_a_bound_is_flagged_with_a_command_that_widens_it(example):
    gait = example.gait
    bounds = {name: (0, value + 1) for name, value in gait.parameters.items()}
    # k1 is on a bound too, but no value below 0 is allowed.
    bounds |= {"k1": (0, 1), "k2": (0.2, 0.6), "k12": (0.8, 1)}
    changes = {
        "config": gait.config.model_copy(update={"bounds": bounds}),
        "parameters": gait.parameters | {"k1": 0, "k2": 0.599, "k12": 0.8},
    }
    found = replace(example, gait=gait.model_copy(update=changes))
    (step,) = (step for step in next_steps(found, "best.yaml") if "bound" in step.reason)
    assert step.reason.endswith("ended on: k2, k12.")
    wider = requested_config(None, found.gait, parse_settings(shlex.split(step.command)[5::2])).bounds
    assert wider == bounds | {"k2": (0.2, 0.7), "k12": (0.75, 1)}


@pytest.mark.parametrize(("last", "advised"), [(2.0, False), (2.2, True)])
def test_a_longer_search_is_advised_by_the_gain_within_the_last_stage(example, last, advised):
    scores = [("corco", 1.5)] * 90 + [("cma-es", 2.0)] * 19 + [("cma-es", last)]
    history = [Generation(n, stage, 0, 0, 0, score, 5, 1, 1, 0) for n, (stage, score) in enumerate(scores, 1)]
    steps = next_steps(example, "best.yaml", history)
    assert any("search longer" in step.reason for step in steps) == advised
