"""Where in an episode a replay is, and the keys that move it."""

from dataclasses import dataclass

import glfw

from gait_opt.viewer.playback import PAUSE_S

KEYS = {
    "Space": "pause",
    "Left, Right": "one step",
    "Down, Up": "slower, faster",
    "Drag, scroll": "look around",
    "Esc": "quit",
}


@dataclass
class Player:
    """Plays so many `samples`, which are `period_s` apart, over and over."""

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
