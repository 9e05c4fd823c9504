"""The Python API, used as the manual shows it."""

import html
import json
import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import NonlinearConstraint, differential_evolution
from typer.testing import CliRunner

import gait_opt
from gait_opt.api.options import requested_config, with_options
from gait_opt.cli.main import app
from gait_opt.shipped import EXAMPLE_GAIT

SCRIPT = """
import sys
import gait_opt

gait = gait_opt.optimize(sys.argv[1], out="runs/a", seed=2, workers=2, settings={"physics.friction": 0.8})
gait = gait_opt.resume("runs/a", generations=9, workers=2)
assert gait_opt.load_gait("runs/a").parameters == gait.parameters
gait_opt.load_gait("default").export("walk.motion")
gait.save("mine.yaml")
"""


def test_a_script_with_no_main_guard_runs_on_two_workers_and_prints_nothing(tmp_path, small_config):
    (tmp_path / "script.py").write_text(SCRIPT)
    quiet = "-Wignore:the winner hardly moves"
    done = subprocess.run(
        [sys.executable, quiet, "script.py", small_config], cwd=tmp_path, capture_output=True
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
    saved, best = ((tmp_path / name).read_text().splitlines() for name in ("mine.yaml", "runs/a/best.yaml"))
    assert saved[:-1] == best[:-1]  # The last line is each kind's own digest.
    assert "friction: 0.8" in (tmp_path / "mine.yaml").read_text()
    assert (tmp_path / "walk.motion").read_text().startswith("#WEBOTS_MOTION")


def test_a_short_search_from_a_random_population_finds_a_gait_that_walks(tmp_path):
    rows = []
    settings = {
        "problem.walk_s": 4,
        "robustness.worlds": 1,
        "search.selection_trials": 0,
        "search.walk_s": None,
    }
    gait = gait_opt.optimize(out=tmp_path, generations=30, workers=1, settings=settings, callback=rows.append)
    figures = gait.evaluate()
    assert [row.generation for row in rows] == list(range(1, 31))
    assert figures.distance_m > 0.8 and figures.foot_lift_m > 0.005 and figures.feasible and not figures.fell


def test_an_evaluation_has_the_fields_of_the_command_s_json():
    arguments = ["evaluate", str(EXAMPLE_GAIT), "--json", "--trials", "3", "--set", "problem.walk_s=2"]
    printed = json.loads(CliRunner().invoke(app, arguments).stdout)
    figures = gait_opt.load_gait(str(EXAMPLE_GAIT)).evaluate(
        trials=3, settings={"problem.walk_s": np.int64(2)}
    )
    assert figures.to_dict() == printed
    assert (figures.distance_m, figures.trials.count) == (printed["distance_m"], figures["trials"]["count"])
    assert "foot lift" in str(figures)


def test_a_gait_that_falls_in_the_lead_in_does_not_meet_a_limit_on_its_lift():
    x = dict.fromkeys(gait_opt.load_gait(EXAMPLE_GAIT).parameters, 0) | {
        "k3": 1.5,
        "k7": 1.1,
        "k11": 1,
        "k12": 0.8,
    }
    figures = gait_opt.gait_problem().gait(list(x.values())).evaluate()
    assert figures.fell_at_s < 1 and not figures.feasible and "min_foot_lift_m" in figures.broken_constraints


def test_the_problem_s_objective_is_minus_the_distance_that_its_gait_walks():
    problem = gait_opt.gait_problem("paper", workers=1, settings={"problem.walk_s": 2})
    x = [[0, 0.05, 0.3, 0, 0.6, 0.05, 0.3, 0.05, 0, 0.2, 1, 0.7], [0, 0, 0.9, 0, 0, 0, 0.9, 0, 0, 1.5, 1, 1]]
    f, g, h = problem.evaluate(x)
    assert isinstance(problem, gait_opt.Problem) and (g.shape, h.shape) == ((2, 11), (2, 0))
    assert f[0] == -problem.gait(x[0]).evaluate().distance_m and f[1] > 49


def test_scipy_can_search_the_problem():
    problem = gait_opt.gait_problem("paper", workers=1, settings={"problem.walk_s": 1})

    def values(x):
        return problem.evaluate(np.atleast_2d(x.T))

    limits = NonlinearConstraint(lambda x: values(x)[1].T, -np.inf, 0)
    options = {"vectorized": True, "updating": "deferred", "popsize": 3, "maxiter": 5, "polish": False}
    best = differential_evolution(
        lambda x: values(x)[0], problem.bounds, constraints=limits, seed=1, **options
    )
    figures = problem.gait(best.x).evaluate()
    assert figures.feasible and best.fun == 50 * figures.fell - figures.distance_m


def test_a_notebook_gets_the_figures_and_the_animation():
    frame = gait_opt.load_gait(EXAMPLE_GAIT)._repr_html_()
    page = html.unescape(frame.split('srcdoc="')[1].split('"')[0])
    assert "The NAO walks 4." in page and "<canvas" in page and "Foot lift" in page


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda gait: gait.evaluate(trials=-1), "trials must be a whole number"),
        (lambda gait: gait.evaluate(workers=0), "workers must be"),
        (lambda gait: gait.evaluate(settings="seed=1"), "settings must be a dict"),
        (lambda gait: gait.evaluate(settings={"physics.frction": 1}), "did you mean 'friction'"),
        (lambda gait: gait.evaluate(command=(0.3, 0, 0.5)), "only walks straight ahead"),
        (lambda gait: gait.evaluate(command="0.3,nan,0"), "three finite numbers"),
        (lambda gait: gait.evaluate(command=(1, 2)), "three finite numbers"),
        (lambda gait: gait.export("new/"), "is a folder"),
        (lambda gait: gait.export(format="pdf"), "choose from csv"),
        (lambda gait: gait_opt.optimize("steer", start_from=gait), "cannot start from a table-xi gait"),
        (lambda gait: gait_opt.resume(".", generations=0.5), "generations must be"),
        (lambda gait: gait_opt.gait_problem().evaluate(np.zeros((1, 12))), "k12 must be from 0.04"),
    ],
)
def test_bad_arguments_raise_our_error_and_leave_nothing(tmp_path, monkeypatch, call, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(gait_opt.InputError, match=message):
        call(gait_opt.load_gait(EXAMPLE_GAIT))
    assert not list(tmp_path.iterdir())


def test_a_start_spares_the_scouting_generations_once_and_never_those_that_were_asked_for():
    start = gait_opt.load_gait(EXAMPLE_GAIT).content
    short = requested_config("default", start, with_options(None))
    again = requested_config(None, start.model_copy(update={"config": short}), with_options(None))
    asked = requested_config("default", start, with_options(None, generations=120))
    assert [config.search.generations for config in (short, again, asked)] == [30, 30, 120]  # a quarter of 95
