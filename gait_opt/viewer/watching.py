"""Opening a window, to replay a gait or to drive it."""

import os
import sys
from contextlib import closing
from functools import partial

from gait_opt.arrays import Vector
from gait_opt.errors import GaitOptError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.gaits.episode import Plan
from gait_opt.viewer.video import call_by_name, graphics_worker

_INSTEAD = "To see the walk without a window, add --video walk.gif."
_INSTEAD_OF_DRIVING = "Without a window: gait-opt replay steer --command 0.3,0,0.5 --video walk.gif"


def check_viewer() -> None:
    """Raise `GaitOptError` if it is plain already that no window can open."""
    _check_display(_INSTEAD)


def watch(gait: GaitSpec, command: Vector | Plan | None = None) -> str:
    """Replay `gait` until the user closes the window. Returns a line for each gait file that they saved."""
    return _open(_INSTEAD, "show_replay", gait, command)


def drive(gait: GaitSpec) -> str:
    """Let the user steer `gait` until they close the window. Returns a sentence on where the robot ended."""
    _check_display(_INSTEAD_OF_DRIVING)
    return _open(_INSTEAD_OF_DRIVING, "show_driving", gait)


def _check_display(instead: str) -> None:
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise GaitOptError(
            f"the viewer needs a display, and DISPLAY is not set (over SSH, use ssh -X). {instead}"
        )


def _open(instead: str, function: str, gait: GaitSpec, *arguments: object) -> str:
    """Call a `function` of `windows` in a worker, on the gait and `arguments`. Returns its words."""
    with closing(graphics_worker("glfw")) as worker:
        try:
            return str(worker.call(partial(call_by_name, f"windows:{function}", gait, *arguments)))
        except Exception as error:  # A driver can raise anything.
            raise GaitOptError(
                f"the viewer failed: {error}\nIt needs a working display and OpenGL "
                f"(Debian or Ubuntu: apt install libgl1 libglx-mesa0 libgl1-mesa-dri). {instead}"
            ) from error
