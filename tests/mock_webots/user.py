"""The person at the mock's keyboard, who follows the script that `MockWebots.type` wrote."""

import cmath
import json
import math


class User:
    """Notes how far the robot went ahead (m) and turned (rad) in each act. Then closes the window."""

    def __init__(self, events):
        script = events.home / "script.json"
        self.events, self.acts = events, json.loads(script.read_text()) if script.exists() else []
        self.spent_ms, self.ahead, self.turned, self.place, self.yaw = 0, 0, 0, 0j, 0

    @property
    def keys(self):
        return [key for key in self._act if key != "shove"]

    @property
    def shoves(self):
        return "shove" in self._act

    @property
    def _act(self):
        return self.acts[0][1:] if self.acts else []

    def watch(self, simulation, was_reset):
        """One physics step has passed."""
        if not self.acts:
            return
        forward, left, _, w, x, y, z = simulation.torso()
        place, yaw = complex(forward, left), math.atan2(w * z + x * y, 0.5 - y * y - z * z)
        if simulation.steps > 1:
            self.ahead += ((place - self.place) * cmath.exp(-1j * yaw)).real
            self.turned += math.remainder(yaw - self.yaw, math.tau)
        self.place, self.yaw, self.spent_ms = place, yaw, self.spent_ms + simulation.scene.step_ms
        if self.spent_ms >= 1000 * self.acts[0][0] or (self.shoves and was_reset):
            self.events.note("acted", ahead=self.ahead, turned=self.turned, caption=simulation.caption)
            self.acts, self.spent_ms, self.ahead, self.turned = self.acts[1:], 0, 0, 0
            if not self.acts:
                simulation.close()
