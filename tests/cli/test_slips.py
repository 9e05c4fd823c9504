"""Slips at the command line cost no file, and get a message that names the cause."""

import os
import shlex
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

from gait_opt import InputError, benchmark, resume
from gait_opt.search.run_folder import RunFolder
from tests.studies.commands import words

FINISHED = Path(__file__).parents[1] / "format_1" / "finished"
BENCHMARK = "benchmark cec2006 --functions g06 --runs 1 --evaluations 400"


@pytest.fixture
def gait_opt(tmp_path):
    """Runs a command in a folder that holds a finished run, `run`, and the home folder, `home`."""
    shutil.copytree(FINISHED, tmp_path / "run")
    environment = os.environ | dict.fromkeys(("HOME", "USERPROFILE", "WEBOTS_HOME"), str(tmp_path / "home"))
    return lambda line: subprocess.run(
        [sys.executable, "-m", "gait_opt", *shlex.split(line)],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
        check=False,
    )


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("export run --out run/config.yaml", "would be lost"),
        ("export run/best.yaml --out run/history.csv", "would be lost"),
        ("report run --out fig.pdf", "--figures DIR"),
        ("compare run/config.yaml --runs 1 --out run", "did not write"),
        (f"{BENCHMARK} --out run", "did not write"),
        (f"{BENCHMARK} --algorithms corco:ci=.5:ci=1", "given twice"),
        ("compare --set Search.Algorithm=frofi", "from --algorithms"),
        ("compare run/config.yaml --runs 1 --set 'search.algorithm = frofi'", "from --algorithms"),
        ("optimize --start-from run --algorithm frofi", "frofi would not run"),
        ("optimize run/config.yaml --set bounds.k1.0=0.1", "option bounds.k1.0"),
        ("optimize ~nobody-at-all/x.yaml", "no config"),
        ("evaluate ~gait.yaml", "cannot read ~gait.yaml"),
    ],
)
def test_is_refused_and_changes_nothing(gait_opt, tmp_path, line, cause):
    before = files(tmp_path / "run")
    result = gait_opt(line)
    assert result.returncode == 2 and cause in result.stderr, result.stderr
    assert files(tmp_path / "run") == before


def test_a_study_replaces_only_its_own_unedited_results(tmp_path):
    again = partial(benchmark, "cec2006", functions="g06", runs=1, evaluations=400, workers=1, out=tmp_path)
    assert again().summary == again().summary
    for name in ("summary.md", "runs.csv"):
        ours = (tmp_path / name).read_bytes()
        (tmp_path / name).write_bytes(ours + b"mine\n")
        before = files(tmp_path)
        with pytest.raises(InputError, match=f"{name} would be lost"):
            again(runs=2)
        assert files(tmp_path) == before
        (tmp_path / name).write_bytes(ours)


def test_a_tilde_after_an_equals_sign_is_the_home_folder(gait_opt, tmp_path):
    assert gait_opt("export run --force --out=~/walk.csv").returncode == 0
    assert (tmp_path / "home" / "walk.csv").is_file() and not (tmp_path / "~").exists()


def test_init_quotes_the_command_that_it_prints(gait_opt):
    (line,) = (line for line in gait_opt("init paper 'my nao'").stdout.splitlines() if "Search" in line)
    assert Path(words(line)[-1]) == Path("my nao/configs/paper.yaml")


def test_a_comparison_that_could_not_start_leaves_no_run(gait_opt, tmp_path):
    result = gait_opt("compare paper --runs 1 --algorithms corco --out study --set simulator=webots")
    assert "WEBOTS_HOME" in result.stderr
    assert not list(tmp_path.glob("study/*/config.yaml"))


def test_an_interruption_during_the_report_says_how_to_go_on(tmp_path, monkeypatch, capsys):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("gait_opt.report.run_report.write_report", interrupted)
    folder = RunFolder.open(shutil.copytree(FINISHED, tmp_path / "run"))
    with pytest.raises(KeyboardInterrupt):
        resume(folder.path, progress=True)
    assert "To go on" in capsys.readouterr().err
