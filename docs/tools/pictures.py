"""Makes the tutorial's pictures, from a run of `default`. It needs OpenGL, Chromium, xdotool and a display.

xvfb-run -s "-screen 0 1200x740x24" python docs/tools/pictures.py RUN
"""

import io
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from PIL import Image, ImageGrab

from gait_opt import load_gait, plot_cpg
from gait_opt.robots.robot import triangles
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


def ridge():
    load_gait("default").sweep("k2", "k6").figure().savefig(picture := io.BytesIO(), dpi=110)
    save(Image.open(picture), "map")


def joints():
    """The NAO at the zero pose, with each of its 12 joints and that joint's row of Table XI."""
    robot, turn = load_gait("default").prepared().setup.robot, np.radians(18)
    view = np.array([(np.sin(turn), np.cos(turn), 0), (0, 0, 1), (np.cos(turn), -np.sin(turn), 0)]).T
    faces, colours = [], []
    for link, shells in ({None: robot.shells} | {one.name: one.shells for one in robot.links}).items():
        for shell in shells:
            vertices, normals = shell.mesh()
            faces.append(((vertices + robot.origins[link]) @ view)[triangles()])
            light = 0.62 + 0.36 * (normals @ view @ (-0.3, 0.5, 0.8))[triangles()].mean(axis=1)
            colours.append(np.outer(light, to_rgb(shell.colour)))
    faces, colours = np.vstack(faces), np.vstack(colours).clip(0, 1)
    order, figure = faces[..., 2].mean(axis=1).argsort(), Figure((7, 4.2), layout="constrained")
    axes = figure.subplots()
    axes.add_collection(PolyCollection(faces[order, :, :2], color=colours[order], linewidth=0.2))
    rows = re.findall(r"\| (\w[\w ]+) \| (k.+) \| (k.+) \|", (IMAGES.parent / "method.md").read_text("utf-8"))
    heights = {"Shoulder": 0.12, "Hip roll": -0.03, "Hip pitch": -0.1, "Knee": -0.18, "Ankle pitch": -0.26}
    for name, *targets in rows[:6]:
        role = name.lower().replace(" ", "_").replace("shoulder", "shoulder_pitch")
        for side, sign, target in zip(("left", "right"), (1, -1), targets, strict=True):
            place = (robot.origins[robot.roles[f"{side}_{role}"].name] @ view)[:2]
            text = f"{side} {name.lower()}\n{target}"
            line = {"arrowstyle": "-", "color": "#0072b2", "relpos": (sign < 0, 0.5)}
            at = (0.24 * sign, heights.get(name, -0.33))
            axes.annotate(text, place, at, ha=side, va="center", arrowprops=line)
            axes.plot(*place, "o", color="#0072b2", markeredgecolor="white")
    axes.set(xlim=(-0.52, 0.52), ylim=(-0.37, 0.26), aspect="equal")
    axes.set_axis_off()
    figure.savefig(picture := io.BytesIO(), dpi=110)
    save(Image.open(picture), "joints")


def network():
    plot_cpg().savefig(picture := io.BytesIO(), dpi=100)
    save(Image.open(picture), "network")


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
    ridge()
    joints()
    network()
    report(Path(sys.argv[1]))
    window(["drive"], ["keydown", "Up"], "drive")
    window(["replay", "default"], ["key", "n", "minus"], "tuning")
