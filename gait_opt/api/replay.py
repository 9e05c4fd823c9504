"""Watching a gait: in a window, as a video, or as the user drives it."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from gait_opt.api.progress import Progress
from gait_opt.config.loading import change_config
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.examination import play_gait
from gait_opt.evaluation.gait import GaitSpec, read_command
from gait_opt.files import FileKind, require_replaceable, write_atomically
from gait_opt.gaits.episode import FULL_SPEED
from gait_opt.simulators.simulator import SIMULATORS, open_simulator
from gait_opt.viewer import watching
from gait_opt.viewer.playback import Playback
from gait_opt.viewer.video import check_video, write_video

# The digest is an MP4's `free` box, of 53 bytes. Players skip that, and whatever follows the end of a GIF.
_VIDEO = FileKind("video", "\0\0\0\x35free{}")


@contextmanager
def filming(video: Path | None) -> Iterator[None]:
    """Let a camera write `video`, if any, over nothing but an unedited video of ours. Then add its digest."""
    if video:
        require_replaceable(video, _VIDEO)
    yield
    if video and video.is_file():
        film = video.read_bytes()
        write_atomically(video, film + _VIDEO.seal(film).encode())


def replay(gait: GaitSpec, command: str | None, video: Path | None, say: Callable[[str], None]) -> None:
    """Play the plain episode, `say` how it ended, and show it until the window closes, or write `video`."""
    config = gait.config
    told = FULL_SPEED if command is None else read_command(command)
    if video:
        check_video(video)
    else:
        watching.check_viewer()
    with open_simulator(config.simulator, 1) as simulator:
        playback = Playback.of(play_gait(simulator, gait), told)
    say(playback.outcome())
    if video:
        with closing(Progress()) as progress:
            write_video(playback, video, progress.count("frames rendered"))
    else:
        print("In the window, N picks a parameter, + and - change it, and Esc ends.", file=sys.stderr)
        if saved := watching.watch(gait, None if command is None else told):
            say(saved)


def drive(gait: GaitSpec, *, simulator_chosen: bool) -> str:
    """Let the user steer the robot until the window closes. Returns a sentence on where it ended."""
    if SIMULATORS[gait.config.simulator].is_supervised:
        where = "to drive in Webots, open webots_world/drive.wbt of a project that 'gait-opt init' wrote"
        if simulator_chosen:
            raise InputError(f"drive takes mujoco or ode; {where}")
        source = SIMULATORS[gait.config.simulator].title
        warnings.warn(f"this gait from {source} is driven in MuJoCo; {where}", GaitOptWarning, stacklevel=2)
        gait = gait.model_copy(update={"config": change_config(gait.config, {"simulator": "mujoco"})})
    if not gait.config.family.steers:
        note = f"a {gait.config.gait} gait only walks ahead and stops. For one that steers: gait-opt drive"
        warnings.warn(note, GaitOptWarning, stacklevel=2)
    with open_simulator(gait.config.simulator, 1):  # which says so if it is not installed
        return watching.drive(gait)
