import ctypes.util
import sys
from contextlib import closing
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageSequence

from gait_opt import side_by_side
from gait_opt.errors import GaitOptError, InputError
from gait_opt.simulators.workers import opened
from gait_opt.viewer.video import call_by_name, check_video, graphics_worker, whole_size, write_video
from tests.episodes import gliding, robot_pixels

linux = pytest.mark.skipif(sys.platform != "linux", reason="chooses among Linux's OpenGL backends")
osmesa = pytest.mark.skipif(not ctypes.util.find_library("OSMesa"), reason="needs OSMesa")


@pytest.fixture(autouse=True)
def no_display(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "MUJOCO_GL"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def no_egl(monkeypatch):
    monkeypatch.setenv("__EGL_VENDOR_LIBRARY_FILENAMES", "/nonexistent")


@osmesa
def test_a_gif_shows_the_whole_robot_moving_in_real_time(tmp_path):
    playback, told = gliding(21), []
    write_video({"": playback}, tmp_path / "walk.gif", lambda *progress: told.append(progress))
    with Image.open(tmp_path / "walk.gif") as gif:
        frames = [(robot_pixels(frame), frame.info["duration"]) for frame in ImageSequence.Iterator(gif)]
    assert sum(duration for _, duration in frames[:-1]) == 400
    assert told[-1] == (len(frames), len(frames))
    assert (frames[0][0] != frames[-1][0]).sum() > 100
    for robot, _ in frames:
        rows = np.flatnonzero(robot.any(axis=1)) / len(robot)
        assert 0.02 < rows[0] < 0.2 and 0.7 < rows[-1] < 0.95  # from its crest to its insteps


@linux
@osmesa
@pytest.mark.slow
def test_an_mp4_is_made_with_osmesa_where_egl_fails(tmp_path, no_egl):
    ffmpeg = pytest.importorskip("imageio_ffmpeg")
    write_video({"": gliding(7)}, tmp_path / "walk.MP4", lambda *_: None)
    header, *frames = ffmpeg.read_frames(tmp_path / "walk.MP4")
    assert (header["codec"], header["fps"], len(frames)) == ("h264", 25, 4)
    assert robot_pixels(Image.frombytes("RGB", header["size"], frames[-1])).sum() > 1000


@linux
@pytest.mark.parametrize(
    "driver", ["raise ImportError('no such library')", "import os; os.kill(os.getpid(), 9)"]
)
def test_without_opengl_it_says_what_to_install_and_keeps_the_old_file(tmp_path, monkeypatch, driver):
    (tmp_path / "mujoco.py").write_text(driver)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    (tmp_path / "walk.gif").write_text("old")
    with pytest.raises(GaitOptError, match=r"(?s)apt install libosmesa6.*egl: .*osmesa: "):
        write_video({"": gliding(3)}, tmp_path / "walk.gif", lambda *_: None)
    assert (tmp_path / "walk.gif").read_text() == "old"


def test_a_name_that_cannot_work_is_refused_before_rendering(tmp_path):
    with pytest.raises(InputError, match=r"\.mp4 or \.gif"):
        check_video(tmp_path / "walk.avi")
    (tmp_path / "walk.gif").mkdir()
    with pytest.raises(InputError, match="is a folder"):
        check_video(tmp_path / "walk.gif")
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="file is not a folder"):
        check_video(tmp_path / "file" / "new" / "walk.gif")


def test_an_mp4_names_the_extra_that_it_needs(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    with pytest.raises(GaitOptError, match="video extra"):
        check_video(tmp_path / "walk.mp4")
    check_video(tmp_path / "walk.gif")


@osmesa
def test_a_strip_has_its_size_and_a_robot_in_each_frame_of_each_gait(tmp_path):
    side_by_side(["default", "default"]).video(
        tmp_path / "stride.png", size="601x300", settings=["problem.walk_s=1"]
    )
    with Image.open(tmp_path / "stride.png") as strip:
        assert strip.size == (601, 300)
        assert robot_pixels(strip)[:, :600].reshape(2, 150, 6, 100).sum(axis=(1, 3)).min() > 20


@pytest.mark.parametrize(
    ("name", "size"),
    [("a.mp4", "641x480"), ("a.gif", "4000x4000"), ("a.png", "100x100"), ("a.mp4", "640"), ("a.mp4", (0, 0))],
)
def test_a_size_that_cannot_work_is_refused(name, size):
    with pytest.raises(InputError, match=r"not \(?'?\d"):
        whole_size(Path(name), size)


def plain_frame(playback, sample, width, height):
    """The frame as MuJoCo's own renderer draws the whole scene."""
    import mujoco

    from gait_opt.viewer.posing import PosedModel

    posed = PosedModel(playback.robot, playback.metre_marks(), playback.ground())
    posed.pose(playback.poses[sample], playback.angles[sample], playback.focus()[sample])
    with mujoco.Renderer(posed.model, height, width) as renderer:
        posed.fill(renderer.scene)
        return renderer.render()


@osmesa
def test_the_camera_s_floor_marks_shadow_and_robot_are_where_mujoco_draws_them():
    playback = gliding(21)
    opening = partial(call_by_name, "camera:Camera", playback, 640, 400)
    with closing(graphics_worker("osmesa", opening)) as camera:
        ours = np.frombuffer(camera.call(partial(opened, 15)), np.uint8).reshape(400, 640, 3)
        plain = camera.call(partial(plain_frame, playback, 15, 640, 400))
    # Ours has sharper lines, so the means of 8 by 8 pixels are compared.
    ours, plain = (np.asarray(Image.fromarray(one).reduce(8), dtype=int) for one in (ours, plain))
    assert np.percentile(np.abs(ours - plain).max(axis=2), 99) < 12  # The robot casts no shadow on itself.
