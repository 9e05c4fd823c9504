"""Makes the tutorial's pictures, from a run of `default`. It needs OpenGL, Chromium, xdotool and a display.

xvfb-run -s "-screen 0 1200x740x24" python docs/tools/pictures.py RUN
"""

import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from PIL import Image, ImageGrab

from gait_opt import cpg_signals, load_gait
from gait_opt.gaits.episode import LEAD_IN_S
from gait_opt.simulators.mujoco.physics import play
from gait_opt.simulators.recording import CHANNELS
from gait_opt.simulators.sensors import orientation
from gait_opt.simulators.world import Push
from gait_opt.viewer.playback import Playback
from gait_opt.viewer.video import frames_at

IMAGES = Path(__file__).parents[1] / "images"
PUSH = Push(4.0, forward=-20, left=0)
PERIOD_S = 0.02
PUSHED = round(PUSH.time_s / PERIOD_S)
FRAME = (220, 260)


def save(picture, name):
    picture.convert("RGB").quantize(128, dither=Image.Dither.NONE).save(IMAGES / f"{name}.png", optimize=True)


def walk(name, *pushes):
    gait = load_gait(name).prepared()
    world = replace(gait.setup.plain_world, pushes=pushes)
    return Playback.of(play(gait.controller(), [world], CHANNELS), pushes=pushes)


def strip(playback, samples, name):
    sheet, samples = Image.new("RGB", (4 * FRAME[0], FRAME[1])), np.array(samples, dtype=int)
    for column, frame in enumerate(frames_at(playback, samples.tolist(), FRAME, lambda *_: None)):
        sheet.paste(frame, (column * FRAME[0], 0))
    save(sheet, name)


def signals():
    gait, samples = load_gait("default").prepared(), np.arange(100, 200)
    times, targets = samples * PERIOD_S - LEAD_IN_S, gait.targets()[samples]
    figure = Figure((8, 2.4), layout="constrained")
    left, right = figure.subplots(1, 2)
    left.plot(times, cpg_signals(times, gait.stride_s)[:, :2], label=["s1", "s2"])
    for role in ("left_hip_pitch", "left_ankle_pitch", "left_ankle_roll"):
        right.plot(
            times, targets[:, list(gait.setup.robot.roles).index(role)], label=role[5:].replace("_", " ")
        )
    for axes, title in ((left, "The CPG"), (right, "The left leg's targets (rad)")):
        axes.set(title=title, xlabel="Time (s)")
        axes.legend(loc="lower right", fontsize="small")
    figure.savefig(IMAGES / "cpg.png", dpi=110)


def report(run):
    with tempfile.TemporaryDirectory() as folder:
        options = ["--headless", "--no-sandbox", "--hide-scrollbars", "--window-size=1180,960"]
        page = (run / "report.html").resolve().as_uri()
        subprocess.run(["chromium", *options, f"--screenshot={folder}/shot.png", page], check=True)
        save(Image.open(f"{folder}/shot.png"), "report")


def window(command, keys, name):
    with subprocess.Popen([sys.executable, "-m", "gait_opt", *command]) as process:
        found = ["xdotool", "search", "--sync", "--onlyvisible", "--name", "gait-opt"]
        subprocess.run([*found, "windowfocus", "--sync", "sleep", "3", *keys], check=True)
        time.sleep(4)
        screen = ImageGrab.grab()
        subprocess.run(["xdotool", "keyup", "Up", "key", "Escape"], check=True)
        process.wait()
    save(screen.crop(screen.getbbox()), name)


if __name__ == "__main__":
    blind, balanced = walk("default", PUSH), walk("steer", PUSH)
    assert blind.fell and not balanced.fell, "the tutorial says so"
    strip(walk("default"), np.linspace(200, 231, 4), "stride")
    strip(blind, np.linspace(PUSHED + 2, len(blind) - 1, 4), "fall")
    roll, pitch, _ = orientation(balanced.poses[PUSHED:])
    worst = PUSHED + np.hypot(roll, pitch - np.median(pitch)).argmax()
    strip(balanced, [PUSHED + 2, (PUSHED + worst) / 2 + 1, worst, worst + 75], "recovery")
    signals()
    report(Path(sys.argv[1]))
    window(["drive"], ["keydown", "Up"], "drive")
    window(["replay", "default"], ["key", "n", "minus"], "tuning")
