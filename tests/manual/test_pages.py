"""What the manual tells its reader to do, on small budgets."""

import json
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from typer.testing import CliRunner

from gait_opt.cli.main import app

ROOT = Path(__file__).parents[2]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


def test_the_tutorial_s_commands(tmp_path, monkeypatch, small_config):
    shown, said = [], []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("gait_opt.viewer.watching.check_viewer", lambda: None)
    monkeypatch.setattr("gait_opt.viewer.watching.watch", shown.append)
    monkeypatch.setattr("gait_opt.viewer.watching.drive", lambda gait: shown.append(gait) or "")
    briefly = ["--set=search={population: 8, generations: 2}", "--set=problem.walk_s=3"]
    for line in "".join(blocks("docs/tutorial.md", "sh")).splitlines():
        program, *arguments = shlex.split(line)
        if program == "gait-opt":
            if arguments[0] == "optimize":
                arguments += ["--workers=1", *(briefly if "steer" in arguments else [str(small_config)])]
            result = CliRunner().invoke(app, arguments, catch_exceptions=False)
            assert result.exit_code == 0, result.output
            said.append(result.stdout)
    gentle, hard = (int(re.search(r"upright in (\d+) of 20", text)[1]) for text in said[1:3])
    assert gentle > 15 and hard < 10
    assert len(shown) == 2 and Path("runs/first/report.html").exists()
    assert runpy.run_path("walker.py")["Walker"]().step((0, 0, 0), (0, 0, 0), (0, 0, 0))


def test_the_page_on_families_shows_the_example_that_is_tested():
    assert (ROOT / "examples" / "own_family.py").read_text().endswith(blocks("docs/families.md", "python")[0])


def test_a_built_in_family_takes_one_file_and_one_line(tmp_path):
    for name in ("gait_opt", "configs"):
        shutil.copytree(ROOT / name, tmp_path / name)
    gaits, example = tmp_path / "gait_opt" / "gaits", (ROOT / "examples" / "own_family.py").read_text()
    (gaits / "march.py").write_text(example.partition("gait = gait_opt.optimize")[0])
    line = re.search(r'add `(".*",)` to the table', (ROOT / "CONTRIBUTING.md").read_text("utf-8"))[1]
    (gaits / "families.py").write_text((gaits / "families.py").read_text().replace("= (\n", f"= (\n{line}\n"))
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
