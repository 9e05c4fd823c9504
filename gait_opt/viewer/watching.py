"""Opening a window, to replay a gait or to drive it."""

import os
import sys

from gait_opt.arrays import Vector
from gait_opt.errors import GaitOptError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.gait_file import gait_yaml
from gait_opt.viewer.graphics import graphics

_INSTEAD = "To see the walk without a window, add --video walk.gif."
_INSTEAD_OF_DRIVING = "Without a window: gait-opt replay steer --command 0.3,0,0.5 --video walk.gif"


def check_viewer() -> None:
    """Raise `GaitOptError` if it is plain already that no window can open."""
    _check_display(_INSTEAD)


def watch(gait: GaitSpec, command: Vector | None = None) -> str:
    """Replay `gait` until the user closes the window. Returns a line for each gait file that they saved."""
    return _open("replay_window", gait, command or (), _INSTEAD)


def drive(gait: GaitSpec) -> str:
    """Let the user steer `gait` until they close the window. Returns a sentence on where the robot ended."""
    _check_display(_INSTEAD_OF_DRIVING)
    return _open("driving_window", gait, (), _INSTEAD_OF_DRIVING)


def _check_display(instead: str) -> None:
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise GaitOptError(
            f"the viewer needs a display, and DISPLAY is not set (over SSH, use ssh -X). {instead}"
        )


def _open(module: str, gait: GaitSpec, arguments: tuple[float, ...], instead: str) -> str:
    """What the window's process printed, once it has ended."""
    with graphics(
        module, lambda file: file.write(gait_yaml(gait).encode()), *arguments, backend="glfw"
    ) as window:
        said, _ = window.process.communicate()
        if window.process.returncode != 0:
            raise GaitOptError(
                f"the viewer failed: {window.failure()}\nIt needs a working display and OpenGL "
                f"(Debian or Ubuntu: apt install libgl1 libglx-mesa0 libgl1-mesa-dri). {instead}"
            )
    return said.decode(errors="replace").strip()
