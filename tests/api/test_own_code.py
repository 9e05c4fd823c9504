"""A user's optimizer and family, from Python and as FILE.py:NAME."""

import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

import gait_opt
from gait_opt import GaitOptError, InputError, Problem, minimize
from gait_opt.cli.main import app
from gait_opt.errors import GaitOptWarning
from gait_opt.own_code import fingerprint

MARCH = Path(__file__).parents[2] / "examples/own_family.py"
CLIMBER = """
import numpy as np

STEP = 0.1

class Climber:
    def __init__(self, bounds, *, population, max_evaluations, seed, batch=5):
        self.bounds, self.batch, self.rng = bounds, batch, np.random.default_rng(seed)
        self.best, self.told = bounds.mean(axis=1), 0

    def ask(self):
        steps = STEP * np.ptp(self.bounds, axis=1) * self.rng.normal(size=(self.batch, len(self.best)))
        self.x = np.clip(self.best + steps, *self.bounds.T)
        return self.x

    def tell(self, f, g):
        assert f.shape == (self.batch,) and len(g) == self.batch
        self.best = self.x[np.lexsort((f, g.clip(min=0).sum(axis=1)))[0]]
        self.told += 1
"""
BRIEF = ["--set=search.finish_share=0", "--generations=4", "--workers=1"]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.path", list(sys.path))
    monkeypatch.setattr("gait_opt.report.run_report.write_report", lambda *_: None)


def climber(text=CLIMBER):
    Path("my search.py").write_text(text)
    return runpy.run_path("my search.py")["Climber"]


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def break_off(small_config):
    """Returns the words of the command that is advised."""
    climber(CLIMBER + "        1 / (4 - self.told)\n")
    with pytest.raises(GaitOptError, match=r"(?s)Climber.tell raised Zero.*line 20:\n +1 / \(4") as error:
        run("optimize", small_config, "--algorithm=my search.py:Climber", "--out=broken", *BRIEF)
    words = shlex.split(str(error.value).rpartition("mended: ")[2])
    return words[words.index("resume") :]


def test_a_search_that_raised_goes_on_by_the_advised_command_to_the_end_of_an_unbroken_one(small_config):
    resume = break_off(small_config)
    with pytest.raises(InputError, match="Pass its class"):
        run("resume", "broken")
    climber()
    run(*resume)
    run("optimize", small_config, "--algorithm=my search.py:Climber", "--out=whole", *BRIEF)
    table = Path("whole/gaits.csv").read_text()
    assert Path("broken/gaits.csv").read_text() == table and table.count(",Climber,") == 4 * 8
    assert Path("whole/history.csv").read_text().count(",Climber,") == 4
    assert "generations of Climber" in str(gait_opt.load_gait("whole"))


def test_an_optimizer_that_now_asks_otherwise_is_not_told_the_old_values(small_config):
    break_off(small_config)
    with pytest.warns(GaitOptWarning, match="begins anew"):
        gait_opt.resume("broken", algorithm=climber(CLIMBER.replace("0.1", "0.2")), workers=1)


@pytest.mark.parametrize(
    ("returned", "message"),
    [
        ("self.x[0]", r"shape \(2,\), not points of shape \(n, 2\)"),
        ("self.x[:0]", r"shape \(0, 2\)"),
        ("None", "None, not points"),
        ("self.x + 5", r"x\[0, 0\] = 5.\d+, outside its bounds \(0, 1\)"),
        ("self.x * np.nan", "= nan, outside"),
    ],
)
def test_wrong_points_are_reported_with_the_user_s_line(returned, message):
    wrong = climber(CLIMBER.replace("return self.x", f"return {returned}"))
    with pytest.raises(GaitOptError, match=f"Climber.ask returned .*{message}.*my search.py line 11"):
        minimize(Problem(sum, [(0, 1)] * 2), wrong, max_evaluations=40, seed=1)


@pytest.mark.parametrize("batch", [1, 7, 90])
def test_batches_of_any_size_are_told_whole_and_keep_to_the_budget(batch):
    seen = []
    problem = Problem(lambda x: seen.append(x) or x.sum(), [(0, 1)] * 2, inequalities=lambda x: 0.3 - x[0])
    result = minimize(problem, climber(), max_evaluations=200, population=20, seed=1, batch=batch)
    assert (len(seen), result.nit, result.author) == (200, 10, "Climber")
    assert result.fun == min(x.sum() for x in seen if x[0] >= 0.3)


def test_a_fingerprint_follows_edits_but_not_comments():
    texts = (
        CLIMBER,
        f"# mine\n{CLIMBER}",
        CLIMBER.replace("0.1", "0.2"),
        CLIMBER.replace("+ steps", "- steps"),
    )
    first, commented, *edited = (fingerprint(climber(text)) for text in texts)
    assert first == commented and len({first, *edited}) == 3


NOTEBOOK = """
import linecache, gait_opt
def cell(name, text):
    linecache.cache[name] = (0, None, text.splitlines(True), name)
    exec(compile(text, name, "exec"), globals())
cell("/no/such/cell-1.py", {march!r})
cell("/no/such/cell-2.py", {climber!r})
options = dict(family=MARCH, runs=1, population=8, generations=2, workers=2, settings={{"problem.walk_s": 1}})
print(*(run["algorithm"] for run in gait_opt.compare(algorithms=["frofi", Climber], **options).runs))
cell("/no/such/cell-3.py", {climber!r} + "        self.forgotten")
gait_opt.compare(algorithms=["frofi", Climber], **options)
"""


@pytest.mark.slow
def test_a_notebook_s_family_and_optimizer_reach_the_workers_and_an_edit_is_run_anew():
    script = NOTEBOOK.format(march=MARCH.read_text().partition("if __name__")[0], climber=CLIMBER)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "frofi Climber\n", done.stderr
    assert "in cell-3.py line 20:\n    self.forgotten\nWhat was saved" in done.stderr
    assert len(list(Path("runs/compare-default-march").glob("*-seed1"))) == 3


def test_an_optimizer_s_name_and_options_stay_text_in_a_comparison_s_plots_and_folders(small_config):
    Path("odd.py").write_text(CLIMBER.replace("Climber", "_Odd").replace("batch=5", "batch=5, note=0"))
    brief = {"runs": 1, "generations": 1, "workers": 1, "settings": {"search.selection_trials": 0}}
    study = gait_opt.compare(small_config, algorithms=r"odd.py:_Odd:note=$\no$/x", out="study", **brief)
    assert Path("study", study.runs[0]["folder"], "config.yaml").is_file()
    for name in ("figure-13", "convergence", "every-run"):
        assert "_Odd:note=" in Path("study", f"{name}.svg").read_text("utf-8")


def test_a_script_s_optimizer_is_benchmarked_on_workers_as_it_does_here():
    study = gait_opt.benchmark(
        "cec2006", functions="g24", algorithms=[climber()], runs=1, evaluations=200, population=20
    )
    here = minimize(
        gait_opt.cec.load("cec2006", "g24"), climber(), max_evaluations=200, population=20, seed=1
    )
    assert [(one["algorithm"], one["author"], one["objective"]) for one in study.runs] == [
        ("Climber", "Climber", here.fun)
    ]


def test_a_family_s_file_runs_only_when_an_option_names_it():
    Path("march.py").write_text(f"open('ran', 'w').close()\n{MARCH.read_text()}")
    for named in ("march", "march.py:MARCH"):
        Path("gait.yaml").write_text(
            f"parameters: {{period: 0.8, sway: 0.2, swing: 0.2}}\nconfig: {{gait: '{named}'}}"
        )
        with pytest.raises(InputError, match=r"--family FILE\.py:NAME"):
            run("evaluate", "gait.yaml")
    with pytest.raises(InputError, match="unknown algorithm"):
        run("optimize", "--set=search.algorithm=march.py:MARCH")
    assert not Path("ran").exists()
    with pytest.raises(InputError, match="did you mean 'MARCH'"):
        run("evaluate", "gait.yaml", "--family=march.py:MARSH")
    problem = gait_opt.gait_problem(family="march.py:MARCH", workers=1)
    problem.gait([0.8, 0.2, 0.2]).save("saved.yaml")
    distance_m = problem.measure(np.array([0.8, 0.2, 0.2]))["distance_m"][0]
    assert distance_m > 0.2 and f"{distance_m:.3f} m in 10 s" in run(
        "evaluate", "saved.yaml", "--family=march.py:MARCH"
    )


def test_a_swept_parameter_keeps_its_column_though_a_measure_has_its_name():
    Path("drifting.py").write_text(MARCH.read_text("utf-8").replace("sway", "drift_m"), "utf-8")
    problem = gait_opt.gait_problem(family="drifting.py:MARCH", workers=1, settings={"problem.walk_s": 1})
    sweep = (gait := problem.gait([0.8, 0.1, 0.1])).sweep(drift_m=[0.05, 0.1], workers=1)
    assert sweep.columns()["drift_m"].tolist() == [0.05, 0.1]
    curve = sweep.figure("drift_m").axes[0].lines[0].get_xydata()
    assert curve[1].tolist() == [0.1, gait.evaluate().drift_m]
