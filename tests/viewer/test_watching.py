import re
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest
from PIL import ImageGrab

from gait_opt import load_gait
from gait_opt.api.watching import drive, open_window, require_display
from gait_opt.errors import GaitOptError
from tests.episodes import arrow_pixels, robot_pixels

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="drives an X display")


@pytest.fixture
def start_display(monkeypatch):
    """Returns a function that starts a virtual X display with the options given, and returns its process."""
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("needs Xvfb and xdotool")
    servers = []

    def start(*options):
        command = [
            "Xvfb",
            "-displayfd",
            "1",
            "-nolisten",
            "tcp",
            "-noreset",
            "-screen",
            "0",
            "1200x740x24",
            *options,
        ]
        servers.append(
            subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        )
        monkeypatch.setenv("DISPLAY", f":{servers[-1].stdout.readline().strip()}")
        monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
        return servers[-1]

    yield start
    for server in servers:
        server.terminate()
        server.communicate()


def until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.3)


def test_keys_change_the_replayed_gait_and_save_it(start_display, tmp_path):
    server, sights = start_display(), set()

    def xdotool(*arguments):
        subprocess.run(["xdotool", *arguments], check=True)

    def robot_has_moved():
        assert replaying.poll() is None
        robot = robot_pixels(ImageGrab.grab())
        if robot.sum() > 300:
            sights.add(robot.tobytes())
        return len(sights) >= 3

    def constraints():
        return ImageGrab.grab().crop((0, 450, 400, 720)).tobytes()

    command = [sys.executable, "-m", "gait_opt", "replay"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as replaying:
        try:
            until(robot_has_moved)
            before = constraints()
            xdotool("search", "--name", "gait-opt replay", "windowfocus", "--sync")
            xdotool("key", "n", "minus", "minus", "plus", "s")
            until(lambda: (tmp_path / "gait-1.yaml").exists() and constraints() != before)
            xdotool("key", "Escape")
            said, _ = replaying.communicate(timeout=90)
        finally:
            server.terminate()
    shipped = load_gait("default").parameters
    assert replaying.returncode == 0 and "Saved: gait-1.yaml" in said
    assert load_gait(tmp_path / "gait-1.yaml").parameters == pytest.approx(
        shipped | {"k2": shipped["k2"] - 0.05}
    )


def test_held_keys_drive_the_robot(start_display):
    server = start_display()

    def xdotool(*arguments):
        subprocess.run(["xdotool", *arguments], check=True)

    def seen(shows):
        assert driving.poll() is None
        return shows(ImageGrab.grab())

    def start_is_behind(screen):  # Nothing else on the floor is as dark as the letters of its mark.
        return not (np.asarray(screen.convert("RGB"))[250:600, 480:800].max(axis=2) < 70).any()

    command = [sys.executable, "-m", "gait_opt", "drive"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as driving:
        try:
            until(lambda: seen(lambda screen: robot_pixels(screen).sum() > 200))
            xdotool("search", "--name", "gait-opt drive", "windowfocus", "--sync")
            until(lambda: xdotool("key", "p") or seen(lambda screen: arrow_pixels(screen).sum() > 200))
            xdotool("key", "r", "keydown", "Up")
            until(lambda: seen(start_is_behind))
            xdotool("keydown", "Left")
            sights = set()
            until(lambda: seen(lambda screen: sights.add(screen.tobytes())) or len(sights) > 8)
            time.sleep(0.5)  # Where frames come quickly, the robot has hardly begun to turn.
            xdotool("keyup", "Up", "keyup", "Left", "key", "Escape")
            said, _ = driving.communicate(timeout=90)
        finally:
            server.terminate()
    ahead, left, turned = map(float, re.findall(r"-?[0-9]+\.?[0-9]*", said))
    assert driving.returncode == 0 and np.hypot(ahead, left) > 0.3 and turned > 10, said


def test_a_display_without_opengl_gets_advice(start_display):
    start_display("-extension", "GLX")
    with pytest.raises(GaitOptError, match=r"(?s)GLX.*apt install libgl1"):
        drive(load_gait("steer").content, simulator_chosen=False)
    with pytest.raises(GaitOptError, match="apt install libgl1"):
        open_window("replay", load_gait("default").content, None)


def test_a_display_that_has_gone_gets_advice_and_no_hang(start_display):
    server = start_display()
    server.terminate()
    server.wait()
    with pytest.raises(GaitOptError, match="working display"):
        open_window("replay", load_gait("default").content, None)


def test_without_a_display_it_suggests_a_video(monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    with pytest.raises(GaitOptError, match=r"needs a display.*--video"):
        require_display("replay")
    with pytest.raises(GaitOptError, match=r"needs a display.*--command.*--video"):
        drive(load_gait("steer").content, simulator_chosen=False)
