"""The mock's simulation with what only our tests need: a log, faults, a user and a video recorder."""

import json
import math
from pathlib import Path

from user import User

from gait_opt.errors import GaitOptError
from gait_opt.webots.mock.scene import read_scene
from gait_opt.webots.mock.simulation import Simulation

_ENCODING_STEPS = 5
_SHOVE_N = 100


class StagedSimulation(Simulation):
    def __init__(self, options, events):
        super().__init__(read_scene(options.world))
        self.options, self.events, self.mode, self.user = options, events, options.mode, User(events)
        self.keyboard_period, self.keyboard_read_ms = None, -math.inf
        self.movie, self.movie_state, self.frames, self.encoding = None, "ready", 0, 0
        self.last_pose, self.exchanges = None, 0

    @property
    def caption(self):
        return self.labels.get(0, "")

    def warn(self, text):
        """Our own controllers must give Webots nothing to complain of."""
        raise GaitOptError(text)

    def answer(self, requests):
        self.exchanges += 1
        return super().answer(requests)

    def on_reset(self):
        """Notes what the episode before has cost."""
        self.events.note("cost", exchanges=self.exchanges, steps=self.steps, sensors=sorted(self._readings))
        self.exchanges = 0
        super().on_reset()

    def step_physics(self):
        self.push[1] += _SHOVE_N * self.user.shoves
        was_reset = self.resetting
        super().step_physics()
        self.user.watch(self, was_reset)
        self.frames += self.movie_state == "recording"
        if self.movie_state == "saving":
            self._encode()
        if was_reset:
            self.events.note("reset", caption=self.caption)
        self.events.consider_fault(self)

    def on_step(self, milliseconds):
        if milliseconds and self.mode == "pause" and self.status is None:
            # Our user watches for a moment, and then presses play or closes the window.
            self.events.note("paused", caption=self.caption)
            self.mode = "realtime" if self.events.claim("play") else "pause"
        answer = super().on_step(milliseconds) | {"keys": self._keys()}
        if milliseconds and self.steps == 0 and self.events.claim("close_in_reset"):
            self.close()
        return answer

    def on_pose(self, name):
        if self.status is None:  # A Webots that is closing no longer answers.
            self.last_pose = super().on_pose(name)
        return self.last_pose

    def on_label(self, number, text):
        self.labels[number] = text
        self.events.note("label", caption=text)

    def on_set_mode(self, mode):
        super().on_set_mode(mode)
        self.events.note("mode", mode=mode)

    def on_enable_keyboard(self, period_ms):
        self.keyboard_period, self.keyboard_read_ms = period_ms, -math.inf

    def _keys(self):
        """A reset turns the clock back, but not the time of the last reading. Only enabling does that."""
        now_ms = self.steps * self.scene.step_ms
        if self.keyboard_period is None or now_ms < self.keyboard_read_ms + self.keyboard_period:
            return []
        self.keyboard_read_ms = now_ms
        return self.user.keys

    def on_start_movie(self, file):
        if self.options.no_rendering or self.options.minimize:
            raise GaitOptError("there is no picture to record")
        self.movie, self.movie_state = Path(file), "recording"

    def on_stop_movie(self):
        self.movie_state = "saving"

    def on_movie_status(self):
        return {"value": self.movie_state}

    def _encode(self):
        self.encoding += 1
        if self.encoding == _ENCODING_STEPS:
            self.movie_state = "failed" if self.events.claim("no_ffmpeg") else "ready"
            if self.movie_state == "ready":
                self.movie.write_text(json.dumps({"steps": self.frames}))
