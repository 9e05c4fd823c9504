"""What the keys do in a replay: change the gait's parameters, and move through its episode."""

import math
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import glfw
import numpy as np

from gait_opt.arrays import Floats, Vector
from gait_opt.errors import GaitOptError
from gait_opt.evaluation.examination import assess
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.gait_file import gait_yaml
from gait_opt.files import write_atomically
from gait_opt.gaits.cpg import four_signals
from gait_opt.gaits.episode import LEAD_IN_S, Plan
from gait_opt.simulators.simulator import Simulator
from gait_opt.viewer.playback import PAUSE_S, Playback, directions

KEYS = {
    "N, P": "next, previous parameter",
    "+, -": "change it",
    "R": "reset it",
    "S": "save the gait",
    "Space": "pause",
    "Left, Right": "one step",
    "Down, Up": "slower, faster",
    "Drag, scroll": "look around",
    "Esc": "quit",
}
_ROWS = 12  # of parameters on the screen
_PLOTTED_S = 4.0  # after the lead-in, for a NAO's stride; a slower gait gets more


class Tuning:
    """A gait that is changed by hand, and played again each time. `command` is in m/s and rad/s, if any."""

    def __init__(self, gait: GaitSpec, simulator: Simulator, command: Vector | Plan | None = None) -> None:
        self._first, self._simulator, self._command = gait, simulator, command
        self.gait, self._chosen, self.news = gait, 0, ""
        self.saved: list[Path] = []
        self._play()
        self._first_outcome, self._plotted_s = self.playback.outcome(), max(_PLOTTED_S, 4 * gait.stride_s)

    def type(self, letter: str) -> bool:
        """Obey a `letter` that was typed. Returns whether the gait changed."""
        parameters, letter = self.gait.config.family.parameters, letter.lower()
        parameter, before = parameters[self._chosen], self.gait
        if letter in "np":
            self._chosen = (self._chosen + (1 if letter == "n" else -1)) % len(parameters)
        elif letter in "+=-":  # On many keyboards, + is = with Shift.
            step = _round_step((parameter.bounds[1] - parameter.bounds[0]) / 10)
            moved = round(self.gait.parameters[parameter.name] + (-step if letter == "-" else step), 12)
            self._set(parameter.name, min(max(moved, parameter.allowed[0]), parameter.allowed[1]))
        elif letter == "r":
            self._set(parameter.name, self._first.parameters[parameter.name])
        elif letter == "s":
            self._save()
        return self.gait is not before

    def parameter_rows(self) -> dict[str, str]:
        """The parameters around the chosen one, as a label and a value each. A star marks a changed one."""
        parameters = self.gait.config.family.parameters
        first = max(min(self._chosen - _ROWS // 2, len(parameters) - _ROWS), 0)
        rows = {}
        for number, one in list(enumerate(parameters))[first : first + _ROWS]:
            value = self.gait.parameters[one.name]
            label = f"{'>' if number == self._chosen else '  '} {one.name}  {one.meaning}"
            star = " *" if value != self._first.parameters[one.name] else ""
            rows[f"{label:.32}"] = f"{value:z.3f} {one.unit}{star}"
        return rows

    def constraint_rows(self) -> dict[str, str]:
        """The value of each of the family's constraints, which is met at or below 0."""
        return {
            f"{number}. {name}": f"{value:+.3f} broken" if value > 0 else f"{value:+.3f}"
            for number, (name, value) in enumerate(self._plain.joint_constraints.items(), start=1)
        }

    def outcome(self) -> str:
        """How the walk ends, in a line, and in another how it did before any change."""
        if self.gait.parameters == self._first.parameters:
            return self.playback.outcome()
        return f"{self.playback.outcome()}\nBefore: {self._first_outcome}"

    def plots(self) -> tuple[Floats, dict[str, dict[str, Floats]]]:
        """Times (samples,) from the walk's start in s, and each plot's named lines (samples,)."""
        recording, setup = self._plain.recording, self.gait.setup
        times = np.arange(recording.targets.shape[1]) * recording.period_s - LEAD_IN_S
        shown = (times >= 0) & (times <= self._plotted_s)
        # A blind gait's targets are known even after a fall.
        targets = (recording.until_ends().targets[0] if setup.family.senses else self.gait.targets())[shown]
        left = {
            role[5:].replace("_", " "): targets[:, joint]
            for joint, role in enumerate(setup.robot.roles)
            if role.startswith("left")
        }
        plots = {"The left side's targets (rad)": left}
        if setup.cpg is not None:
            signals = four_signals(setup.cpg, times[shown] / self.gait.stride_s).T
            plots = {"The CPG's signals": dict(zip(("s1", "s2", "s3", "s4"), signals, strict=True))} | plots
        return times[shown], plots

    def _set(self, name: str, value: float) -> None:
        parameters = self.gait.parameters | {name: value}
        self.gait, self.news = self._first.with_parameters(parameters), ""
        self._play()

    def _play(self) -> None:
        # Calibrating takes too long for each key, so the first gait's calibration serves.
        gait = self._first.model_copy(update={"parameters": self.gait.parameters})
        self._plain = assess(
            self._simulator, gait if self._command is None else gait.commanded(self._command)
        )
        self.playback = Playback.of(self._plain.recording, directions(self._command))

    def _save(self) -> None:
        path = next(path for number in count(1) if not (path := Path(f"gait-{number}.yaml")).exists())
        try:
            write_atomically(path, gait_yaml(self.gait))
        except GaitOptError as error:
            self.news = str(error)
        else:
            self.saved.append(path)
            self.news = f"Saved as {path}"


def _round_step(most: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten that is not above `most`, or 0.01 if that is 0."""
    power = 10.0 ** math.floor(math.log10(most or 0.01) + 1e-9)
    return max(digit for digit in (1, 2, 5) if digit == 1 or digit * power <= most * 1.000001) * power


@dataclass
class Player:
    """A replay's place among so many `samples`, `period_s` apart, which it plays over and over."""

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
