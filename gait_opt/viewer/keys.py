"""What the keys do in a window: change a replayed gait, or steer a robot as it walks. It uses no OpenGL."""

import math
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from pkgutil import resolve_name

import glfw
import numpy as np

from gait_opt.arrays import Floats, Vector
from gait_opt.config.loading import to_yaml
from gait_opt.errors import GaitOptError
from gait_opt.evaluation.examination import assess
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.files import write_atomically
from gait_opt.gaits.calibration import in_range
from gait_opt.gaits.cpg import four_signals
from gait_opt.gaits.episode import LEAD_IN_S, Plan
from gait_opt.simulators.control_loop import LiveEpisode
from gait_opt.simulators.recording import start_pose
from gait_opt.simulators.sensors import orientation
from gait_opt.simulators.simulator import SIMULATORS, Simulator
from gait_opt.simulators.world import Push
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
            step = _round_step((parameter.worth_trying[1] - parameter.worth_trying[0]) / 10)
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
        self._plain = assess(self._simulator, gait.commanded(self._command))
        self.playback = Playback.of(self._plain.recording, directions(self._command))

    def _save(self) -> None:
        path = next(path for number in count(1) if not (path := Path(f"gait-{number}.yaml")).exists())
        try:
            write_atomically(path, to_yaml(self.gait))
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


_AXES = ((glfw.KEY_UP, glfw.KEY_DOWN), (glfw.KEY_A, glfw.KEY_D), (glfw.KEY_LEFT, glfw.KEY_RIGHT))
_WAYS = (("forward", "back", "m/s"), ("left", "right", "m/s"), ("turning left", "turning right", "rad/s"))
_PUSH_N_PER_KG = 2.0


class DrivenRobot:
    """One robot in the gait's plain world, with no end. It stands unless a key is held."""

    def __init__(self, gait: GaitSpec) -> None:
        self.gait, self._controller, self._world = gait, gait.controller(), gait.setup.plain_world
        self.robot, self.period_s = self._controller.robot, self._controller.period_s
        self.held: set[int] = set()
        self._opened = ExitStack()
        self.reset()

    def reset(self) -> None:
        """Put the robot back at the start, upright at the zero pose."""
        self._opened.close()
        one_robot = resolve_name(SIMULATORS[self.gait.config.simulator].live_physics)
        self._physics = self._opened.enter_context(one_robot(self.robot, self._world, self._controller.gains))
        self._episode = LiveEpisode(self._physics, self._controller, self._world)
        self.pose, self.angles = start_pose(self.robot), np.zeros(len(self.robot.links))
        self.yaw = 0.0  # rad, with whole turns counted
        self.pushes: list[Push] = []

    def press(self, key: int) -> None:
        """Obey a GLFW key that went down."""
        if key == glfw.KEY_SPACE:
            self.held.clear()
        elif key == glfw.KEY_R:
            self.reset()
        elif key == glfw.KEY_P and not self.fell:
            # From its right, from ahead, from its left, from behind.
            angle, force = self.yaw + (1 + len(self.pushes)) * math.pi / 2, _PUSH_N_PER_KG * self.robot.kg
            self.pushes.append(Push(self.time_s, force * math.cos(angle), force * math.sin(angle)))
        else:
            self.held.add(key)

    def release(self, key: int) -> None:
        self.held.discard(key)

    @property
    def time_s(self) -> float:
        return self._episode.sample * self.period_s

    @property
    def fell(self) -> bool:
        return bool(self._episode.fell)

    @property
    def command(self) -> Vector:
        """Forward and left (m/s) and turn (rad/s): the most that the gait can do of what the keys ask."""
        signs = [(more in self.held) - (less in self.held) for more, less in _AXES]
        if self.gait.calibration is None:
            return max(signs[0], 0), 0, 0
        return in_range(self.gait.calibration.curves, [sign * math.inf if sign else 0 for sign in signs])

    def step(self) -> None:
        """Run one control period, as in an episode. A fallen robot stays as it is."""
        if self.fell:
            return
        self._episode.step(self.gait.normalized(self.command), self.pushes)
        pose, angles = self._physics.poses()[0], self._physics.angles()[0]
        if np.isfinite(pose).all():
            self.pose, self.angles = pose.copy(), angles.copy()
            self.yaw += math.remainder(orientation(pose)[2] - self.yaw, math.tau)

    def status(self) -> str:
        """What the robot is doing, in a line."""
        if self.fell:
            return "fell: press R"
        if not any(command := self.command):
            return "standing"
        if self.gait.calibration is None:
            return "walking"
        told = zip(command, _WAYS, strict=True)
        return ", ".join(f"{way[speed < 0]} {abs(speed):.2f} {way[2]}" for speed, way in told if speed)

    def keys(self) -> dict[str, str]:
        """What each key does, for the screen."""
        steering = {"Hold Up, Down": "forward, back", "Hold Left, Right": "turn", "Hold A, D": "sidestep"}
        others = {"Space": "stop", "P": "push", "R": "reset", "Drag, scroll": "look around", "Esc": "quit"}
        return (steering if self.gait.calibration else {"Hold Up": "walk"}) | others

    def outcome(self) -> str:
        """Where the robot is, in a sentence."""
        (x, y), state = self.pose[:2], "fell" if self.fell else "ended"
        return (
            f"The {self.robot.name} {state} {x:z.2f} m ahead of its start and {y:z.2f} m to the left, "
            f"turned {math.degrees(self.yaw):z.0f} degrees to the left."
        )
