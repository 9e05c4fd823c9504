"""Starting workers that each run a Webots of their own, on a temporary copy of our world."""

import os
import shutil
import sys
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from gait_opt.errors import GaitOptError
from gait_opt.files import write_atomically
from gait_opt.robots.robot import Robot
from gait_opt.simulators.webots.installation import WebotsProgram
from gait_opt.simulators.webots.worlds import world_text
from gait_opt.simulators.worker import Worker

View = Literal["headless", "window", "video"]

START_S = 600.0  # The first start downloads the NAO.


class Launcher:
    """Fails at once if Webots cannot run here. `close` deletes its temporary files."""

    def __init__(self, webots: WebotsProgram, view: View) -> None:
        self._webots, self._view, self._numbers = webots, view, count()
        self._worlds: dict[str, Path] = {}  # by their text
        self._lacks_display = (
            webots.needs_display and sys.platform == "linux" and not os.environ.get("DISPLAY")
        )
        if self._lacks_display and view == "window":
            raise GaitOptError(
                "there is no display for Webots' window. Record the walk with --video FILE.mp4"
            )
        if self._lacks_display and not shutil.which("xvfb-run"):
            raise GaitOptError("Webots needs a display even when headless. Install xvfb, or set DISPLAY.")
        if scratch := self._webots.scratch:
            (scratch / "tmp").mkdir(parents=True, exist_ok=True)
        self._project = TemporaryDirectory(prefix="gait-opt-", dir=scratch, ignore_cleanup_errors=True)

    def write_world(self, robot: Robot, step_s: float) -> Path:
        """A world with this physics step, whose robot waits for an extern controller.

        Robots that need the same world get the same file.
        """
        text = world_text("replay", robot, step_s, extern=True)
        if text not in self._worlds:
            self._worlds[text] = Path(self._project.name, "worlds", f"world_{len(self._worlds) + 1}.wbt")
            write_atomically(self._worlds[text], text)
        return self._worlds[text]

    def start(self, world_file: Path) -> Worker:
        module, environment = "gait_opt.simulators.webots.instance", self._webots.controller_environment()
        command = self._webots.command
        if self._lacks_display:
            # Left to choose its own file, an xvfb-run that is stopped leaves it behind.
            authority = f"--auth-file={world_file}.{next(self._numbers)}.xauth"
            command = ["xvfb-run", "--auto-servernum", authority, *command]
        return Worker(module, self._view, str(world_file), *command, environment=environment)

    def close(self) -> None:
        self._project.cleanup()


def video_beside(world_file: Path) -> Path:
    """Where a worker records: a sandboxed Webots cannot write just anywhere."""
    return world_file.with_suffix(".mp4")
