"""The scripts in examples/, run as a user would from a copy of that folder."""

import math
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

import gait_opt

EXAMPLES = Path(__file__).parents[2] / "examples"
FEW_TRIALS = {'"search.finish_share"': '"search.selection_trials": 4, "search.finish_share"'}


@pytest.fixture
def run(tmp_path):
    folder = shutil.copytree(EXAMPLES, tmp_path / "examples", ignore=shutil.ignore_patterns("runs"))

    def run(name, small=None):
        """What it prints. `small` replaces its budget."""
        script = (folder / name).read_text()
        for old, new in (small or {}).items():
            assert old in script
            script = script.replace(old, new)
        (folder / name).write_text(script)
        done = subprocess.run([sys.executable, name], cwd=folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def numbers(text):
    return [float(number) for number in re.findall(r"-?\d+\.\d+", text)]


BRIEF = {"population=16, generations=4": "population=8, generations=2, settings={'problem.walk_s': 4}"}


def test_search(run, tmp_path):
    said = run("search.py", BRIEF)
    assert numbers(said.partition("it does")[2])[2] == pytest.approx(0.5, rel=0.3)
    assert len(list(tmp_path.glob("examples/runs/*/walker.py"))) == 1


def test_own_robot(run, tmp_path):
    folder = run("own_robot.py", BRIEF).rpartition("gait-opt drive ")[2].strip()
    assert "for strider" in repr(gait_opt.load_gait(tmp_path / "examples" / folder))


def test_own_family(run, tmp_path):
    """It searches on two workers, and its law calls helpers."""
    assert numbers(run("own_family.py", {"generations=12": "generations=8"}))[0] > 1
    [folder] = tmp_path.glob("examples/runs/*")
    assert "ankle roll swing" in (folder / "report.html").read_text("utf-8")
    walker, found = runpy.run_path(str(folder / "walker.py"))["Walker"](), (folder / "best.yaml").read_text()
    hips = [walker.step((1, 0, 0))["LHipPitch"] for _ in range(200)]
    assert max(hips) == pytest.approx(yaml.safe_load(found)["parameters"]["swing"], rel=0.02)


def test_other_optimizer(run):
    *parameters, score, metres = numbers(run("other_optimizer.py", {"maxiter=12": "maxiter=2"}))
    gait = gait_opt.gait_problem("paper", workers=1).gait(parameters)
    assert score == metres > 0.05 and gait.evaluate().distance_m == pytest.approx(metres, abs=0.05)


def test_plain_mujoco(run):
    _, walked, turned, stopped = map(numbers, run("plain_mujoco.py").splitlines())
    assert walked[0] == pytest.approx(0.4 * 4.5, rel=0.2)
    assert turned[3] > 1 and stopped[2] > 0.24


def test_own_problem(run):
    assert numbers(run("own_problem.py")) == pytest.approx([4.5, 1000 / (math.pi * 4.5**2)], abs=0.01)


def test_record_a_walk(run, tmp_path):
    speed, on_left, torque = numbers(run("record_a_walk.py"))
    assert speed == pytest.approx(0.3, rel=0.1) and 0.4 < on_left < 0.7 and 1 < torque < 11
    assert (tmp_path / "examples/knee.png").read_bytes().startswith(b"\x89PNG")


def test_own_measure(run):
    speed, own, shipped = numbers(run("own_measure.py", FEW_TRIALS))
    assert 0.15 <= speed <= 0.25 and own < 0.9 * shipped


def test_cheapest_gaits(run):
    speed, cost = numbers(run("cheapest_gaits.py", {"0.15, 0.25": "0.15"} | FEW_TRIALS))[:2]
    assert speed == pytest.approx(0.15, rel=0.051)
    assert cost < 1.5 * gait_opt.load_gait("default").evaluate().cost_of_transport


@pytest.mark.slow
def test_chapter(run, tmp_path):
    """It has no main guard, and its optimizer runs on workers."""
    assert "CrossEntropy 100%" in run("chapter.py", {"runs=4": "runs=1", "generations=15": "generations=3"})
    for name in ("sweep/sweep", "map/sweep", "gaits/stride", "optimizers/convergence"):
        assert len(list(tmp_path.glob(f"examples/chapter/{name}.*"))) == 3


def test_own_optimizer(run):
    pytest.importorskip("cma")
    said = run("own_optimizer.py", {'"g06", "g24"': '"g24"', "runs=4": "runs=1"})
    assert numbers(said.partition("## PyCma")[2])[0] == pytest.approx(-5.508013, abs=1e-4)
