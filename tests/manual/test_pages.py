"""What the manual tells its reader to do, on small budgets."""

import csv
import json
import math
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

import gait_opt
from gait_opt.cli.main import app
from gait_opt.export.c.header import c_header
from gait_opt.robots.reading.description import SERVOS
from tests.export.walkers import STRICT, compiler, untried
from tests.robots.bipeds import Biped

ROOT = Path(__file__).parents[2]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


def run_commands(page, changed=lambda arguments: arguments):
    """What each of the page's gait-opt commands prints."""
    said = []
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *arguments = shlex.split(line)
        if program == "gait-opt":
            result = CliRunner().invoke(app, changed(arguments), catch_exceptions=False)
            assert result.exit_code == 0, result.output
            said.append(result.stdout)
    return said


def test_the_tutorial_s_commands(tmp_path, monkeypatch, small_config):
    shown = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("gait_opt.api.watching.require_display", lambda _: None)
    monkeypatch.setattr("gait_opt.api.watching.open_window", lambda _, gait, *_told: shown.append(gait))
    briefly = ["--set=search={population: 8, generations: 2}", "--set=problem.walk_s=3"]

    def smaller(arguments):
        if arguments[0] == "optimize":
            return [*arguments, "--workers=1", *(briefly if "steer" in arguments else [str(small_config)])]
        return [{"k2": "k2=0.3:0.8:3", "k6": "k6=0.2:0.7:3"}.get(one, one) for one in arguments]

    said = "".join(run_commands("docs/tutorial.md", smaller))
    gentle, hard = map(int, re.findall(r"upright in (\d+) of 20", said))
    assert gentle > 15 and hard < 10
    assert len(shown) == 2 and len(list(Path("runs").glob("*/report.html"))) == 2
    assert all(map(Path.exists, map(Path, ("map/sweep.svg", "both.html", "both/stride.pdf"))))
    assert runpy.run_path("walker.py")["Walker"]().step((0, 0, 0), (0, 0, 0), (0, 0, 0))


@pytest.mark.slow
def test_the_lab_s_commands_show_what_it_says(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    slower, _hopf, *_, pushed = (text for text in run_commands("docs/lab.md") if "m in 10 s" in text)
    usual = gait_opt.load_gait("default").evaluate().distance_m
    assert float(re.search(r"([\d.]+) m in", slower)[1]) == pytest.approx(usual, rel=0.02)
    blind, balanced = map(int, re.findall(r"(\d+) of 20", pushed)[:2])
    assert blind < balanced
    for folder in ("period", "sway"):
        with Path(folder, "sweep.csv").open() as file:
            fell = [row["fell"] == "1" for row in csv.DictReader(file)]
        assert fell[0] and not all(fell) and any(fell[-2:])


@pytest.mark.parametrize("page", ["docs/tutorial.md", "docs/configuration.md"])
def test_the_gait_that_a_page_shows_walks_within_its_constraints(tmp_path, monkeypatch, page):
    monkeypatch.chdir(tmp_path)
    for script in blocks(page, "python"):
        exec(script)
    for text in blocks(page, "yaml"):
        Path("typed.yaml").write_text(text)
    [path] = tmp_path.glob("*.yaml")
    figures = gait_opt.load_gait(path).evaluate()
    assert not figures.fell and figures.distance_m > 3.5 and max(figures.joint_constraints.values()) < 0


def test_the_page_on_families_shows_the_example_that_is_tested():
    assert (
        (ROOT / "examples" / "own_family.py").read_text().endswith(blocks("docs/own-family.md", "python")[0])
    )


def test_the_generated_pages_are_those_of_today_s_code():
    for name, text in runpy.run_path(str(ROOT / "docs/tools/generated.py"))["pages"]().items():
        assert (ROOT / "docs" / name).read_text("utf-8") == text, "run: python docs/tools/generated.py"


def test_the_page_on_hardware_has_the_servos_figures():
    on_servos = (ROOT / "docs/hardware.md").read_text("utf-8").partition("## 2.")[0]
    rows = re.findall(r"\| `([\w-]+)` \| [\d.]+ \| ([\d.]+) \| (\d+) \|", on_servos)
    shown = {name: (float(stall), round(int(rpm) * math.pi / 30, 2)) for name, stall, rpm in rows}
    assert shown == {name: (one["torque_nm"], one["speed_rad_s"]) for name, one in SERVOS.items()}


def test_the_page_on_hardware_leads_from_a_model_to_a_header_that_its_c_compiles_with(tmp_path):
    (tmp_path / "robot.urdf").write_text(Biped().urdf())
    (tmp_path / "robot.yaml").write_text(blocks("docs/hardware.md", "yaml")[0])
    (tmp_path / "main.c").write_text(blocks("docs/hardware.md", "c")[0])
    unsearched = gait_opt.load_gait("steer", robot=tmp_path / "robot.yaml")
    (tmp_path / "walker.h").write_text(c_header(untried(unsearched)))
    subprocess.run([compiler("gcc"), "-std=c99", *STRICT, "-fsyntax-only", tmp_path / "main.c"], check=True)


def test_a_built_in_family_takes_one_file_and_an_entry_in_the_table(tmp_path):
    for name in ("gait_opt", "configs"):
        shutil.copytree(ROOT / name, tmp_path / name)
    gaits, example = tmp_path / "gait_opt" / "gaits", (ROOT / "examples" / "own_family.py").read_text()
    (gaits / "march.py").write_text(example)
    table = "from gait_opt.gaits.march import MARCH\n" + (gaits / "families.py").read_text()
    (gaits / "families.py").write_text(table.replace("family in (", "family in (MARCH, "))
    (tmp_path / "gait.yaml").write_text(
        "parameters: {period: 0.8, sway: 0.2, swing: 0.2}\nconfig: {gait: march}"
    )
    done = subprocess.run(
        [sys.executable, "-m", "gait_opt", "evaluate", "gait.yaml", "--json"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        check=True,
    )
    assert json.loads(done.stdout)["distance_m"] > 0.2
