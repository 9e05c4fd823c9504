"""Filming episodes side by side as an MP4 or a GIF, or as a strip of frames, with no display."""

import importlib.util
import io
import math
import os
import re
import sys
import tempfile
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from contextlib import ExitStack, closing
from functools import lru_cache, partial
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from gait_opt.errors import GaitOptError, InputError
from gait_opt.files import write_atomically
from gait_opt.simulators.workers import Worker, opened
from gait_opt.viewer.playback import INK, LINE, PAUSE_S, Playback

_SIZES = {".mp4": (960, 544), ".gif": (480, 300), ".png": (260, 370)}  # of one frame of one gait
_NARROWER = 2 / 3  # for each of several gaits in a video
_STRIP = 6  # frames
_GAP = 2  # pixels between two of them
_PIXELS = (64, 4096)  # the least of a gait's frame, and the most of a whole picture, either way
_MOST_GIF_PIXELS = 1280 * 720  # All its frames are in memory at once.
_FRAME_S = 0.04
# FFmpeg's options. Its usual preset takes three times as long for as true a picture, in half the bytes.
_MP4 = "-preset superfast -crf 19 -bf 0 -threads 1 -sws_flags area -movflags +faststart"
_GIF_COLOURS = 48
_PALETTE_STRIDE = 15  # frames: fewer than show a push's arrow

OnFrame = Callable[[int, int], None]
"""A function that is told how many frames are done, and of how many."""


def check_video(path: Path) -> None:
    """Raise an error if it is plain already that `write_video` cannot make `path`."""
    if path.suffix.lower() not in _SIZES:
        raise InputError(
            f"cannot tell what kind of video {path} is: it must end in .mp4 or .gif, or .png for a strip"
        )
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    existing = next(folder for folder in path.absolute().parents if os.path.lexists(folder))
    if not (existing.is_dir() and os.access(existing, os.W_OK)):
        raise InputError(f"cannot write {path}: {existing} is not a folder that you can write to")
    if path.suffix.lower() == ".mp4" and importlib.util.find_spec("imageio_ffmpeg") is None:
        raise GaitOptError(
            "an .mp4 needs the video extra: pip install imageio-ffmpeg. A .gif needs nothing more."
        )


def whole_size(path: Path, size: str | Sequence[int] | None, gaits: int = 1) -> tuple[int, int]:
    """The pixels of a whole picture of so many `gaits`: the `size` asked for, or else the usual one."""
    suffix, (least, most) = path.suffix.lower(), _PIXELS
    across, down = (_STRIP, gaits) if suffix == ".png" else (gaits, 1)
    if size is None:
        width, height = _SIZES[suffix]
        narrower = _NARROWER if gaits > 1 and suffix != ".png" else 1
        return round(narrower * width) * across, height * down
    text = "x".join(map(str, size)) if isinstance(size, list | tuple) else str(size)
    if not (found := re.fullmatch(r"(\d{1,9})x(\d{1,9})", text.strip().lower())):
        raise InputError(f"a size is WIDTHxHEIGHT in pixels, as in 1280x720, not {size!r:.60}")
    width, height = map(int, found.groups())
    if not (least * across <= width <= most and least * down <= height <= most):
        raise InputError(f"here a size is from {least * across}x{least * down} to {most}x{most}, not {text}")
    if suffix == ".mp4" and (width % 2 or height % 2):
        raise InputError(f"an .mp4 needs an even width and height, not {text}")
    if suffix == ".gif" and width * height > _MOST_GIF_PIXELS:
        raise InputError(f"a .gif has at most the pixels of 1280x720, not {text}; write an .mp4")
    return width, height


def write_video(
    playbacks: Mapping[str, Playback], path: Path, progress: OnFrame, size: tuple[int, int] | None = None
) -> None:
    """Film the episodes next to each other under their titles, in real time, in the format of the ending."""
    check_video(path)
    width, height = size = size or whole_size(path, None, len(playbacks))
    # They are counted back from the end, so that a fall is always shown.
    end_s = max((len(one) - 1) * one.period_s for one in playbacks.values())
    times, pane = np.arange(end_s, -1e-6, -_FRAME_S)[::-1], (_share(width, len(playbacks)), height)
    with ExitStack() as cameras:
        films: list[Generator[Image.Image]] = []
        for title, one in playbacks.items():
            samples = (times / one.period_s).round().astype(int).clip(0, len(one) - 1).tolist()
            labels = [f"{title}   {one.caption(sample)}" for sample in samples] if title else []
            frames = frames_at(one, samples, pane, (lambda *_: None) if films else progress, labels)
            films.append(cameras.enter_context(closing(frames)))
        joined = (_joined([row], size) for row in zip(*films, strict=True))
        write_atomically(path, _gif(joined) if path.suffix.lower() == ".gif" else _mp4(joined, size))


def write_strip(
    playbacks: Mapping[str, Playback], strides_s: Sequence[float], path: Path, size: tuple[int, int]
) -> None:
    """Write a PNG with a row of frames for each episode, from its last stride."""
    pane, file = (_share(size[0], _STRIP), _share(size[1], len(playbacks))), io.BytesIO()
    rows = []
    for (title, one), stride_s in zip(playbacks.items(), strides_s, strict=True):
        samples = one.last_stride(stride_s, _STRIP)
        first, *later = (f"{(sample - one.walk_start) * one.period_s:z.2f} s" for sample in samples)
        labels = [f"{title}   {first}".strip(), *later]
        rows.append(list(frames_at(one, samples, pane, lambda *_: None, labels)))
    _joined(rows, size).save(file, "PNG")
    write_atomically(path, file.getvalue())


def _share(pixels: int, frames: int) -> int:
    """The pixels of each of so many `frames` in a line, with gaps between them. It is rounded up."""
    return math.ceil((pixels + _GAP) / frames) - _GAP


def _joined(rows: Sequence[Sequence[Image.Image]], size: tuple[int, int]) -> Image.Image:
    """Equally large frames as one picture of `size`, with a line between them."""
    if rows[0][0].size == size:
        return rows[0][0]
    sheet = Image.new("RGB", size, LINE)
    for down, row in enumerate(rows):
        for across, frame in enumerate(row):
            sheet.paste(frame, (across * (frame.width + _GAP), down * (frame.height + _GAP)))
    return sheet


def _backends() -> list[str]:
    """The values of MUJOCO_GL to try, with the user's own choice first."""
    usual = {"linux": ["egl", "osmesa", "glfw"], "darwin": ["cgl", "glfw"]}.get(sys.platform, ["glfw"])
    return sorted(usual, key=lambda backend: backend != os.environ.get("MUJOCO_GL"))


def frames_at(
    playback: Playback,
    samples: Sequence[int],
    size: tuple[int, int],
    progress: OnFrame,
    labels: Sequence[str] = (),
) -> Generator[Image.Image]:
    """The captioned frames of `size` pixels, from the first backend that can render one.

    With `labels`, each frame has its label in a band below it, in place of the caption.
    """
    band = size[1] // 11 if labels else 0
    size = size[0], size[1] - band
    failures, opening = [], partial(call_by_name, "camera:Camera", playback, *size)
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
                frame = Image.frombytes("RGB", size, pixels)
                caption = playback.caption(sample)
                yield _labelled(frame, labels[done], band) if labels else _captioned(frame, caption)
            else:
                return
    advice = (
        "a video needs OpenGL, and none works here. Debian or Ubuntu: apt install libosmesa6. "
        "Fedora: dnf install mesa-libEGL mesa-dri-drivers. A run's report.html shows the walk without it."
    )
    raise GaitOptError("\n".join([advice, *failures]))


@lru_cache
def _font(size: float) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(size)


def _labelled(frame: Image.Image, text: str, band: int) -> Image.Image:
    whole = Image.new("RGB", (frame.width, frame.height + band), LINE)
    whole.paste(frame)
    font = _font(max(min(0.65 * band, 1.75 * frame.width / len(text)), 1))
    ImageDraw.Draw(whole).text((band / 3, frame.height + band / 2), text, INK, font, "lm")
    return whole


def _captioned(frame: Image.Image, text: str) -> Image.Image:
    draw, em = ImageDraw.Draw(frame), min(frame.height // 18, frame.width // 11)
    font = _font(min(em, 1.75 * frame.width / len(text)))  # A long one must still fit.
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


def _mp4(frames: Iterable[Image.Image], size: tuple[int, int]) -> bytes:
    import imageio_ffmpeg

    with tempfile.TemporaryDirectory(prefix="gait-opt-") as folder:
        path = Path(folder, "video.mp4")
        encoder = imageio_ffmpeg.write_frames(
            path,
            size,
            fps=1 / _FRAME_S,
            quality=None,
            macro_block_size=2,
            output_params=_MP4.split(),
            ffmpeg_log_level="error",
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
