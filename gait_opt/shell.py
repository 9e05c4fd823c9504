"""Commands for the user to paste."""

import os
import shlex
import subprocess
import sys
from pathlib import Path
from shutil import which


def command_line(*words: str | Path) -> str:
    """`gait-opt` with these words, quoted, in a form that also works outside an activated venv."""
    on_path, started = which("gait-opt"), Path(sys.argv[0])
    if started.stem != "gait-opt":
        program = [sys.executable, "-m", "gait_opt"]
    else:
        program = ["gait-opt" if on_path and Path(on_path).resolve() == started.resolve() else sys.argv[0]]
    return quoted_words(*program, *words)


def quoted_words(*words: str | Path) -> str:
    """The words as one line for this system's shell."""
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    return join(list(map(str, words)))
