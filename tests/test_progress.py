"""Work that is slow and silent is still heard of."""

import os
import time
from contextlib import closing

import pytest

from gait_opt import progress
from gait_opt.progress import Progress, doing
from gait_opt.studies.comparison import under_way


@pytest.fixture
def heard(monkeypatch):
    """`heard(words)` waits for a line with these words, and returns all that was shown until then."""
    for name, seconds in (("_LINE_EVERY_S", 0), ("_PATIENCE_S", 0), ("_TICK_S", 0.002)):
        monkeypatch.setattr(progress, name, seconds)
    lines = []
    monkeypatch.setattr(Progress, "say", lambda _, text: lines.append(text))

    def wait_for(words):
        lines.clear()
        deadline = time.monotonic() + 30
        while sum(words in line for line in lines) < 5:
            assert time.monotonic() < deadline
            time.sleep(0.002)
        return lines[2:]  # The first may have been under way already.

    return wait_for


def test_only_the_innermost_progress_speaks_and_names_its_step(heard):
    with closing(Progress(True, "Outer")):
        heard("Outer")
        with closing(Progress(True, "Inner")), closing(Progress(False, "Hidden")):
            assert all(line.startswith("Inner") for line in heard("Inner"))
            with doing("Compiling"):
                heard("Compiling")
        heard("Outer")


def test_a_study_tells_how_far_each_of_its_unfinished_runs_has_come(heard, tmp_path):
    for name, generations in (("a-seed1", 10), ("a-seed2", 3), ("stopped-seed1", 2)):
        (tmp_path / name).mkdir()
        (tmp_path / name / "history.csv").write_text("header\n" + "row\n" * generations)
    os.utime(tmp_path / "stopped-seed1/history.csv", (0, 0))
    with closing(Progress()) as shown:
        shown.count("runs done", lambda: under_way(tmp_path, 10, since=1))(1, 4)
        heard("1/4 runs done; a-seed2 at generation 3/10  (")


def test_on_a_terminal_the_words_stand_whole_under_the_bar(monkeypatch, capsys):
    for name, value in (("FORCE_COLOR", "1"), ("TERM", "xterm"), ("COLUMNS", "80")):
        monkeypatch.setenv(name, value)
    with closing(Progress()) as shown:
        shown.count("frames rendered")(1, 2)
    assert "\n1/2 frames rendered" in capsys.readouterr().err
