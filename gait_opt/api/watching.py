"""Watching a gait: in a window, as a video, or as the user drives it."""

import os
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

from gait_opt.arrays import Vector
from gait_opt.config.loading import change_config
from gait_opt.errors import GaitOptError, GaitOptWarning, InputError
from gait_opt.evaluation.examination import play_gait, substitute_for
from gait_opt.evaluation.gait import Command, GaitSpec, read_command
from gait_opt.files import FileKind, expand_home, require_replaceable, write_atomically
from gait_opt.gaits.episode import Plan
from gait_opt.progress import Progress, doing
from gait_opt.simulators.simulator import SIMULATORS, open_simulator
from gait_opt.viewer.playback import Playback, directions
from gait_opt.viewer.video import (
    call_by_name,
    check_video,
    graphics_worker,
    whole_size,
    write_strip,
    write_video,
)

# The digest is an MP4's `free` box, of 53 bytes. Players skip that, and whatever follows a GIF or a PNG.
_VIDEO = FileKind("video", "\0\0\0\x35free{}")
_INSTEAD = {
    "replay": "To see the walk without a window, add --video walk.gif.",
    "driving": "Without a window: gait-opt replay steer --command 0.3,0,0.5 --video walk.gif",
}

Size = str | Sequence[int] | None
"""A picture's width and height in pixels, as `(1280, 720)` or `"1280x720"`."""


@contextmanager
def filming(video: Path | None) -> Iterator[None]:
    """Let a camera write `video`, if any, over nothing but an unedited video of ours. Then add its digest."""
    if video:
        require_replaceable(video, _VIDEO)
    yield
    if video and video.is_file():
        film = video.read_bytes()
        write_atomically(video, film + _VIDEO.seal(film).encode())


def film(gaits: Mapping[str, GaitSpec], command: Command, out: str | Path, size: Size, shown: bool) -> str:
    """Film prepared `gaits` under `command`, with their titles. Returns a line on how each walk ended."""
    check_video(path := expand_home(out))
    pixels = whole_size(path, size, len(gaits))
    with filming(path), closing(Progress(shown, "Filming")) as progress:
        playbacks = {title: _played(gait, read_command(command)) for title, gait in gaits.items()}
        if path.suffix.lower() == ".png":
            write_strip(playbacks, [gait.stride_s for gait in gaits.values()], path, pixels)
        else:
            write_video(playbacks, path, progress.count("frames rendered"), pixels)
    return "\n".join(f"{title}: {one.outcome()}".removeprefix(": ") for title, one in playbacks.items())


def _played(gait: GaitSpec, told: Vector | Plan | None) -> Playback:
    name = gait.config.simulator
    with open_simulator(substitute_for(name) if SIMULATORS[name].is_supervised else name, 1) as simulator:
        return Playback.of(play_gait(simulator, gait.commanded(told)), directions(told))


def replay(gait: GaitSpec, command: Command, say: Callable[[str], None]) -> None:
    """Play the plain episode under `command`, `say` how it ends, and show it until the window closes."""
    told = read_command(command)
    require_display("replay")
    say(_played(gait, told).outcome())
    print("In the window, N picks a parameter, + and - change it, and Esc ends.", file=sys.stderr)
    if saved := open_window("replay", gait, told):
        say(saved)


def drive(gait: GaitSpec, *, simulator_chosen: bool) -> str:
    """Let the user steer the robot until the window closes. Returns a sentence on where it ended."""
    if SIMULATORS[gait.config.simulator].is_supervised:
        where = "to drive in Webots, open webots_world/drive.wbt of a project that 'gait-opt init' wrote"
        if simulator_chosen:
            raise InputError(f"drive takes mujoco, model or ode; {where}")
        source = SIMULATORS[gait.config.simulator].title
        warnings.warn(f"this gait from {source} is driven in MuJoCo; {where}", GaitOptWarning, stacklevel=2)
        gait = gait.model_copy(update={"config": change_config(gait.config, {"simulator": "mujoco"})})
    if not gait.config.family.steers:
        note = f"a {gait.config.gait} gait only walks ahead and stops. For one that steers: gait-opt drive"
        warnings.warn(note, GaitOptWarning, stacklevel=2)
    with open_simulator(gait.config.simulator, 1):  # which says so if it is not installed
        require_display("driving")
        return open_window("driving", gait)


def require_display(window: str) -> None:
    """Raise `GaitOptError` if it is plain already that the `window`, `replay` or `driving`, cannot open."""
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise GaitOptError(
            f"the viewer needs a display, and DISPLAY is not set (over SSH, use ssh -X). {_INSTEAD[window]}"
        )


def open_window(window: str, gait: GaitSpec, *arguments: object) -> str:
    """Show the gait in that `window`, in a worker, until the user closes it. Returns what it has to tell."""
    with closing(graphics_worker("glfw")) as worker, doing(""):
        try:
            return str(worker.call(partial(call_by_name, f"windows:show_{window}", gait, *arguments)))
        except Exception as error:  # A driver can raise anything.
            raise GaitOptError(
                f"the viewer failed: {error}\nIt needs a working display and OpenGL "
                f"(Debian or Ubuntu: apt install libgl1 libglx-mesa0 libgl1-mesa-dri). {_INSTEAD[window]}"
            ) from error
