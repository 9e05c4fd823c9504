"""Finding Webots, and what it takes to start it and to talk to it."""

import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from gait_opt.errors import GaitOptError
from gait_opt.files import expand_home

OLDEST_VERSION = "R2023b"
_SNAP_HOME = Path("/snap/webots/current/usr/share/webots")


class WebotsProgram(Protocol):
    """What opens a world and lets a controller in: Webots, or its mock."""

    @property
    def title(self) -> str:
        """Its name in a sentence."""

    @property
    def needs_display(self) -> bool: ...

    @property
    def command(self) -> list[str]:
        """What starts it, ahead of Webots' flags."""

    @property
    def scratch(self) -> Path | None:
        """Where temporary files must be for it to see them. None: the usual place."""

    def controller_environment(self) -> dict[str, str]:
        """The variables with which a Python can import its `controller` module, and reach it."""


@dataclass(frozen=True)
class Installation:
    """Webots itself, as a `WebotsProgram`. `home` is the folder that it calls WEBOTS_HOME."""

    home: Path
    title = "Webots"
    needs_display = True

    @property
    def command(self) -> list[str]:
        return [str(self.executable)]

    @property
    def executable(self) -> Path:
        if self._is_snap:
            return Path("/snap/bin/webots")
        by_system = {"darwin": "Contents/MacOS/webots", "win32": "msys64/mingw64/bin/webots.exe"}
        return self.home / by_system.get(sys.platform, "webots")

    @property
    def scratch(self) -> Path | None:
        return Path.home() / "snap/webots/common" if self._is_snap else None

    def exists(self) -> bool:
        return self.executable.is_file() and (self._libraries / "python").is_dir()

    def version(self) -> str | None:
        resources = "Contents/Resources" if sys.platform == "darwin" else "resources"
        file = self.home / resources / "version.txt"
        return file.read_text(errors="replace").strip() if file.is_file() else None

    def controller_environment(self) -> dict[str, str]:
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
