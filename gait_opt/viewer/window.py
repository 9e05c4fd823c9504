"""A process that plays a saved playback in MuJoCo's viewer, over and over, until its window is closed.

python -m gait_opt.viewer.window PLAYBACK
"""

import os
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import glfw
import mujoco
import mujoco.viewer

from gait_opt.viewer.playback import PAUSE_S, Playback
from gait_opt.viewer.stage import Stage, place_camera

_FRAME_S = 0.01
_KEYS = ("Space\nLeft, Right\nDown, Up\nDrag, scroll", "pause\none step\nslower, faster\nturn, zoom")


@dataclass
class Player:
    """Where in the episode the viewer is, and how the keys move it."""

    samples: int
    period_s: float
    position: float = 0.0
    speed: float = 1.0
    paused: bool = False

    @property
    def sample(self) -> int:
        """The sample to show."""
        return min(int(self.position), self.samples - 1)

    def advance(self, seconds: float) -> None:
        """Let `seconds` of real time pass."""
        if not self.paused:
            self.position += self.speed * seconds / self.period_s
            self.position %= self.samples + self.speed * PAUSE_S / self.period_s

    def press(self, key: int) -> None:
        """Obey a GLFW key."""
        if key == glfw.KEY_SPACE:
            self.paused = not self.paused
        elif key in (glfw.KEY_LEFT, glfw.KEY_RIGHT):
            self.paused = True
            self.position = (self.sample + (1 if key == glfw.KEY_RIGHT else -1)) % self.samples
        elif key == glfw.KEY_DOWN:
            self.speed = max(self.speed / 2, 1 / 16)
        elif key == glfw.KEY_UP:
            self.speed = min(self.speed * 2, 1)


def show(playback: Playback) -> None:
    """Open the viewer, and return when it is closed."""
    stage, focus = Stage(playback.robot, playback.metre_marks()), playback.focus()
    player = Player(len(playback), playback.period_s)
    font, corners = mujoco.mjtFontScale.mjFONTSCALE_150, mujoco.mjtGridPos
    with mujoco.viewer.launch_passive(
        stage.model, stage.data, key_callback=player.press, show_left_ui=False, show_right_ui=False
    ) as viewer:
        with viewer.lock():
            place_camera(viewer.cam, playback.robot)
        before = time.monotonic()
        while viewer.is_running():
            with viewer.lock():
                sample = player.sample
                viewer.cam.lookat = focus[sample]
                stage.pose(playback.poses[sample], playback.angles[sample], focus[sample])
            pace = "paused" if player.paused else f"{player.speed:g} x real time"
            status = (font, corners.mjGRID_TOPLEFT, f"{playback.caption(player.sample)}\n{pace}", "")
            viewer.set_texts([status, (font, corners.mjGRID_BOTTOMRIGHT, *_KEYS)])
            viewer.sync(state_only=True)
            time.sleep(_FRAME_S)
            now = time.monotonic()
            player.advance(now - before)
            before = now


def _give_up(failure: threading.ExceptHookArgs) -> None:
    print(failure.exc_value, file=sys.stderr, flush=True)
    os._exit(1)


if __name__ == "__main__":
    threading.excepthook = _give_up  # or launch_passive waits for ever on a window that could not open
    show(Playback.load(Path(sys.argv[1])))
    os._exit(0)  # A normal exit shuts GLFW down under the viewer's thread, which can crash.
