"""What all commands share."""

import os
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from gait_opt import load_gait
from gait_opt.cli.main import app

# Ctrl-C comes as a module is imported. A library in C, such as NumPy, then raises an ImportError instead.
INTERRUPTED = """
import runpy, signal, sys

class Interrupter:
    def find_spec(self, name, *_):
        if name == wanted:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                if name != "numpy":
                    raise
            raise ImportError

wanted = sys.argv.pop(1)
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Interrupter())
runpy.run_module("gait_opt", run_name="__main__")
"""


@pytest.mark.parametrize("module", ["typer", "gait_opt.errors", "gait_opt.cli.gaits", "numpy"])
def test_ctrl_c_while_it_loads_gives_130(module):
    result = subprocess.run([sys.executable, "-c", INTERRUPTED, module, "evaluate", "x"], capture_output=True)
    assert (result.returncode, result.stderr.strip()) == (130, b"")


def test_help_gives_each_summary_whole():
    shown = " ".join(CliRunner().invoke(app, ["--help"], terminal_width=60).stdout.split())
    for command in app.registered_commands:
        summary = " ".join(command.callback.__doc__.split("\n\n")[0].split())
        assert summary.replace("- ", "-") in shown.replace("- ", "-")


def test_a_name_that_the_console_s_code_page_lacks_is_no_failure(tmp_path):
    command = [sys.executable, "-m", "gait_opt", "init", "default", tmp_path / "歩行"]
    result = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert result.returncode == 0 and rb"\u6b69\u884c" in result.stdout


def test_a_fall_is_told_on_the_walk_s_clock_and_stored_on_the_episode_s():
    figures = load_gait("default").evaluate(settings={"physics.torque": "rated"})
    assert figures.fell_at_s > 1 and f"fell {figures.fell_at_s - 1:g} s into the walk" in str(figures)


def modules_of(*words):
    """A command's exit status, and the modules that it has loaded."""
    command = [sys.executable, "-X", "importtime", "-m", "gait_opt", *words]
    result = subprocess.run(command, capture_output=True, text=True)
    return result.returncode, {line.split("|")[-1].strip() for line in result.stderr.splitlines()}


def test_a_walk_is_measured_without_the_libraries_that_are_slow_to_load():
    status, loaded = modules_of("evaluate", "default")
    assert status == 0 and "mujoco" in loaded and not loaded & {"scipy", "matplotlib", "numba", "chardet"}


@pytest.mark.parametrize(
    "words", ["evaluate humanoid --set physics.x=1", "compare --population 1", "front --set x=1"]
)
def test_a_wrong_key_is_refused_before_the_robot_is_read(words):
    status, loaded = modules_of(*words.split(), "--robot", "biped")
    assert status == 2 and "numpy" in loaded and not loaded & {"mujoco", "scipy", "matplotlib"}
