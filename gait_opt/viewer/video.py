"""Filming an episode as an MP4 or a GIF, with no display."""

import importlib.util
import io
import os
import sys
import tempfile
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from gait_opt.errors import GaitOptError, InputError
from gait_opt.files import write_atomically
from gait_opt.simulators.workers import Worker, opened
from gait_opt.viewer.framing import INK, LINE
from gait_opt.viewer.playback import PAUSE_S, Playback

_SIZES = {".mp4": (960, 544), ".gif": (480, 300)}
_FRAME_S = 0.04
_MP4 = ["-crf", "20", "-movflags", "+faststart"]  # FFmpeg's options
_GIF_COLOURS = 48
_PALETTE_STRIDE = 15  # frames: fewer than show a push's arrow

Progress = Callable[[int, int], None]
"""A function that is told how many frames are done, and of how many."""


def check_video(path: Path) -> None:
    """Raise an error if it is plain already that `write_video` cannot make `path`."""
    if path.suffix.lower() not in _SIZES:
        raise InputError(f"cannot tell what kind of video {path} is: its name must end in .mp4 or .gif")
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    existing = next(folder for folder in path.absolute().parents if os.path.lexists(folder))
    if not (existing.is_dir() and os.access(existing, os.W_OK)):
        raise InputError(f"cannot write {path}: {existing} is not a folder that you can write to")
    if path.suffix.lower() == ".mp4" and importlib.util.find_spec("imageio_ffmpeg") is None:
        raise GaitOptError(
            "an .mp4 needs the video extra: pip install imageio-ffmpeg. A .gif needs nothing more."
        )


def write_video(playback: Playback, path: Path, progress: Progress) -> None:
    """Film the episode in real time. The name's ending says in which format."""
    check_video(path)
    suffix = path.suffix.lower()
    # They are counted back from the end, so that a fall is always shown.
    backwards = np.arange(len(playback) - 1, -0.5, -_FRAME_S / playback.period_s)
    samples = backwards[::-1].round().astype(int).tolist()
    with closing(frames_at(playback, samples, _SIZES[suffix], progress)) as frames:
        write_atomically(path, _gif(frames) if suffix == ".gif" else _mp4(frames))


def _backends() -> list[str]:
    """The values of MUJOCO_GL to try, with the user's own choice first."""
    usual = {"linux": ["egl", "osmesa", "glfw"], "darwin": ["cgl", "glfw"]}.get(sys.platform, ["glfw"])
    return sorted(usual, key=lambda backend: backend != os.environ.get("MUJOCO_GL"))


def frames_at(
    playback: Playback, samples: Sequence[int], size: tuple[int, int], progress: Progress
) -> Generator[Image.Image]:
    """The captioned frames of `size` pixels, from the first backend that can render one."""
    failures, opening = [], partial(call_by_name, "posing:open_camera", playback, *size)
    for backend in _backends():
        with closing(graphics_worker(backend, opening)) as camera:
            for done, sample in enumerate(samples):
                try:
                    pixels = camera.call(partial(opened, sample))
                except Exception as error:  # A driver can raise anything.
                    if done:
                        raise GaitOptError(f"rendering with {backend} broke off: {error}") from error
                    failures.append(f"  {backend}: {error}")
                    break
                progress(done + 1, len(samples))
                yield _captioned(Image.frombytes("RGB", size, pixels), playback.caption(sample))
            else:
                return
    advice = (
        "a video needs OpenGL, and none works here. Debian or Ubuntu: apt install libosmesa6. "
        "Fedora: dnf install mesa-libEGL mesa-dri-drivers. A run's report.html shows the walk without it."
    )
    raise GaitOptError("\n".join([advice, *failures]))


def _captioned(frame: Image.Image, text: str) -> Image.Image:
    draw, em = ImageDraw.Draw(frame), frame.height // 18
    font = ImageFont.load_default(min(em, 1.9 * frame.width / len(text)))  # A long one must still fit.
    right = max(9 * em, 2 * em + draw.textlength(text, font))  # wide enough not to twitch with the digits
    draw.rounded_rectangle((em / 2, em / 2, right, 2.3 * em), em / 3, LINE)
    draw.text((1.1 * em, 1.4 * em), text, INK, font, "lm")
    return frame


def _gif(frames: Iterable[Image.Image]) -> bytes:
    # One palette and no dithering: what stands still then stays the same, and costs nothing.
    pictures = list(frames)
    sheet = Image.fromarray(np.vstack([np.asarray(picture) for picture in pictures[::_PALETTE_STRIDE]]))
    palette = sheet.quantize(_GIF_COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=3)
    first, *rest = (picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures)
    durations = [round(1000 * _FRAME_S)] * len(rest) + [round(1000 * PAUSE_S)]
    file = io.BytesIO()
    first.save(file, "GIF", save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)
    return file.getvalue()


def _mp4(frames: Iterable[Image.Image]) -> bytes:
    import imageio_ffmpeg

    with tempfile.TemporaryDirectory(prefix="gait-opt-") as folder:
        path = Path(folder, "video.mp4")
        encoder = imageio_ffmpeg.write_frames(
            path, _SIZES[".mp4"], fps=1 / _FRAME_S, quality=None, output_params=_MP4, ffmpeg_log_level="error"
        )
        try:
            with closing(encoder):
                encoder.send(None)
                for frame in frames:
                    encoder.send(frame.tobytes())
            return path.read_bytes()
        except (OSError, RuntimeError) as error:
            raise GaitOptError(f"FFmpeg could not write the video: {str(error).splitlines()[0]}") from error


def graphics_worker(backend: str, opening: Callable[[], Any] | None = None) -> Worker:
    """A worker for OpenGL, with `backend` as its MUJOCO_GL.

    MuJoCo chooses its backend once, on import, and a missing or broken driver can end the process that uses
    it. From outside we can try another backend, or say what to install.
    """
    # MuJoCo has set PYOPENGL_PLATFORM, for the backend of this process.
    return Worker({"MUJOCO_GL": backend, "PYOPENGL_PLATFORM": ""}, opening)


def call_by_name(function: str, *arguments: object) -> Any:
    """Call the viewer's `MODULE:FUNCTION`, so that only the worker imports what loads OpenGL."""
    return resolve_name(f"gait_opt.viewer.{function}")(*arguments)
