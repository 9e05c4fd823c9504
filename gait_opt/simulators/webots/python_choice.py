"""Which Python Webots starts for a controller's script, and whether that one can run gait-opt."""

import configparser
import os
import subprocess
import sys
from pathlib import Path

CANNOT_START = "cannot be started"
_PROBE = "import gait_opt.controllers.lifecycle"
_PROBE_S = 120


def python_for(script: Path | None, version: str | None) -> tuple[str, str]:
    """The command that Webots of `version` runs `script` with, and where it takes that from."""
    if script is not None and (named := python_named_for(script)):
        return named
    default = "python" if sys.platform == "win32" else "python3"
    if sys.platform != "linux" or not version:
        return default, "the PATH, unless Webots' preferences name another"
    folder = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "Cyberbotics")
    # Qt writes the group General with a percent sign.
    command = _setting(folder / f"Webots-{version.split()[0]}.conf", "%General", "pythonCommand")
    return (command, "Webots' preferences") if command else (default, "the PATH")


def python_named_for(script: Path) -> tuple[str, str] | None:
    """The command that the project itself names for `script`, if any, and where it does so."""
    first_line = script.read_text("utf-8", errors="replace").partition("\n")[0]
    if first_line.startswith("#!") and sys.platform != "win32":
        return first_line[2:].removeprefix("/usr/bin/env ").strip(), "the script's #! line"
    command = _setting(script.with_name("runtime.ini"), "python", "COMMAND")
    return (command, "runtime.ini") if command else None


def python_taking_over(project: Path) -> Path | None:
    """The Python of the project's .venv, if its scripts turn to that one when Webots' own lacks gait-opt."""
    python = project / ".venv" / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    fallback = project / "controllers/without_gait_opt.py"  # That of an older project does not.
    hands_over = fallback.is_file() and b".venv" in fallback.read_bytes()
    return python.absolute() if hands_over and python.is_file() else None


def fault_of(python: str, folder: Path) -> str | None:
    """Why `python`, started in `folder`, cannot run our controllers. None if it can."""
    try:
        probe = subprocess.run(
            [python, "-c", _PROBE], cwd=folder, capture_output=True, errors="replace", timeout=_PROBE_S
        )
    except (OSError, ValueError, subprocess.TimeoutExpired):
        return CANNOT_START
    last_words = "".join(probe.stderr.splitlines()[-1:])
    return f"cannot run gait_opt ({last_words})" if probe.returncode else None


def _setting(file: Path, section: str, key: str) -> str | None:
    settings = configparser.ConfigParser(interpolation=None, strict=False)
    try:
        settings.read(file, encoding="utf-8-sig")
    except (configparser.Error, UnicodeError):  # Webots, too, ignores a file that it cannot read.
        return None
    value = settings.get(section, key, fallback="")
    return value[1:].rpartition('"')[0] if value.startswith('"') else value.partition(";")[0].strip()
