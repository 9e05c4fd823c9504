"""Finding Webots, and what it takes to start it and to talk to it."""

import configparser
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from gait_opt.errors import GaitOptError
from gait_opt.files import expand_home
from gait_opt.webots.mock.installation import MockInstallation

OLDEST_VERSION = "R2023b"
_SNAP_HOME = Path("/snap/webots/current/usr/share/webots")


@dataclass(frozen=True)
class Installation:
    """Webots itself. `home` is the folder that it calls WEBOTS_HOME."""

    home: Path
    title = "Webots"
    needs_display = True

    @property
    def command(self) -> list[str]:
        """The words that start it, ahead of its flags."""
        return [str(self.executable)]

    @property
    def executable(self) -> Path:
        if self._is_snap:
            return Path("/snap/bin/webots")
        by_system = {"darwin": "Contents/MacOS/webots", "win32": "msys64/mingw64/bin/webots.exe"}
        return self.home / by_system.get(sys.platform, "webots")

    @property
    def scratch(self) -> Path | None:
        """Where temporary files must be for it to see them. None means the usual place."""
        return Path.home() / "snap/webots/common" if self._is_snap else None

    def exists(self) -> bool:
        return self.executable.is_file() and (self._libraries / "python").is_dir()

    def version(self) -> str | None:
        resources = "Contents/Resources" if sys.platform == "darwin" else "resources"
        file = self.home / resources / "version.txt"
        return file.read_text(errors="replace").strip() if file.is_file() else None

    def controller_environment(self) -> dict[str, str]:
        """The variables with which a Python can import its `controller` module, and reach it."""
        paths = {"PYTHONPATH": [self._libraries / "python"]}
        if sys.platform == "win32":
            paths["PATH"] = [self._libraries, self.executable.parent]
        variables = {"WEBOTS_HOME": str(self.home)}
        if sys.platform == "linux":
            # The two meet in this folder. Left alone, Webots follows TMPDIR and its library may not.
            variables["WEBOTS_TMPDIR"] = str(self.scratch / "tmp") if self.scratch else "/tmp"
        return variables | {
            name: os.pathsep.join(filter(None, [*map(str, folders), os.environ.get(name)]))
            for name, folders in paths.items()
        }

    @property
    def _is_snap(self) -> bool:
        return self.home.is_relative_to("/snap/webots")

    @property
    def _libraries(self) -> Path:
        return self.home / ("Contents/lib/controller" if sys.platform == "darwin" else "lib/controller")


WebotsProgram = Installation | MockInstallation
"""What opens a world and lets a controller in."""


def find_webots() -> Installation:
    """The Webots that WEBOTS_HOME names or, if that is not set, the first in the usual places."""
    named = os.environ.get("WEBOTS_HOME")
    homes = [expand_home(named).absolute()] if named else usual_homes()
    found = next(filter(Installation.exists, map(Installation, homes)), None)
    if found is None:
        places = f"{homes[0]} (WEBOTS_HOME)" if named else ", ".join(map(str, homes)) + " and on the PATH"
        raise GaitOptError(
            f"Webots was not found. Looked in {places}.\n"
            f"Install Webots {OLDEST_VERSION} or newer from https://cyberbotics.com, or set WEBOTS_HOME to "
            "the folder that it is in.\nWithout Webots, --simulator ode runs the same physics engine, and "
            "--simulator mock runs our Webots code against a mock."
        )
    version = found.version()
    if version and version < OLDEST_VERSION:
        raise GaitOptError(f"the Webots in {found.home} is {version}. Install {OLDEST_VERSION} or newer.")
    return found


def usual_homes() -> list[Path]:
    """Where Webots' installers put it on this system, then around a `webots` on the PATH."""
    by_system = {
        "darwin": [Path("/Applications/Webots.app"), Path.home() / "Applications/Webots.app"],
        "win32": [
            Path(os.environ.get("PROGRAMFILES", "C:/Program Files"), "Webots"),
            Path(os.environ.get("LOCALAPPDATA", Path.home() / "AppData/Local"), "Programs/Webots"),
        ],
    }
    homes = by_system.get(sys.platform, [Path("/usr/local/webots"), _SNAP_HOME])
    if command := shutil.which("webots"):
        homes += [home for home in Path(command).resolve().parents if Installation(home).exists()]
    return homes


CANNOT_START = "cannot be started"
_PROBE = "import gait_opt.webots.lifecycle"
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
    """The Python of the project's .venv, if it has one. Its scripts turn to that if Webots' own is unfit."""
    python = project / ".venv" / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    return python.absolute() if python.is_file() else None


def fault_of(python: str, folder: Path) -> str | None:
    """Why `python`, started in `folder`, cannot run our controllers, or None if it can."""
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
