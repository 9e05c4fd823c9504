"""A robot that is steered as it walks: the keys, and the physics that they drive. It uses no OpenGL."""

import math
from contextlib import ExitStack
from pkgutil import resolve_name

import glfw
import numpy as np

from gait_opt.arrays import Vector
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.gaits.calibration import in_range
from gait_opt.simulators.control_loop import LiveEpisode
from gait_opt.simulators.recording import start_pose
from gait_opt.simulators.sensors import orientation
from gait_opt.simulators.simulator import SIMULATORS
from gait_opt.simulators.world import Push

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
