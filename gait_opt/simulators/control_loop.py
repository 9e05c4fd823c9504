"""The one control loop: read the sensors, ask the controller, step the physics, and look for falls."""

from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np

from gait_opt.arrays import Floats, Integers, Vector
from gait_opt.gaits.controller import Controller, GaitController
from gait_opt.gaits.episode import LEAD_IN_S, STAND, steps_in
from gait_opt.gaits.law import Observation
from gait_opt.simulators.recording import CHANNELS, Recording, has_fallen
from gait_opt.simulators.sensors import Sensors, joint_zeros
from gait_opt.simulators.world import Push, World, push_forces

_JUDGED_AT_ONCE = 10  # samples. Judging costs as much as a physics step, and finds the same end a bit later.


class Physics(Protocol):
    """Robots in their worlds, from the start of an episode. Each array has a row for each robot."""

    def advance(self, robots: Integers, targets: Floats, pushes: Floats, steps: int) -> None:
        """Hold `targets` (rad) and level `pushes` (x and y, in N) for `steps` physics steps.

        Only the rows in `robots` move.
        """

    def inertial(self) -> tuple[Floats, Floats]:
        """The torso's true orientation (rad) and angular velocity (rad/s), each of shape (robots, 3)."""

    def poses(self) -> Floats:
        """The torso's position (m) and quaternion (w, x, y, z). Shape (robots, 7)."""

    def angles(self) -> Floats:
        """The joints' angles in rad. Shape (robots, joints)."""

    def torques(self) -> Floats:
        """The motors' mean torques during the last `advance`, in N m. Shape (robots, joints)."""


class ControlLoop:
    """A controller that runs on `physics`, with a robot in each of `worlds`."""

    def __init__(self, physics: Physics, controller: Controller, worlds: Sequence[World]) -> None:
        self._physics, self._law, self._senses = physics, controller.start(), set(controller.senses)
        self.notes = getattr(self._law, "notes", ())
        self._lower, self._upper = controller.robot.motors("lower"), controller.robot.motors("upper")
        self._steps = steps_in(controller.period_s, worlds[0].step_s)
        joints = len(controller.robot.links) if "angles" in self._senses else 0
        self._at_rest = Observation.at_rest(len(worlds), joints)
        self._sensors = Sensors(worlds, controller.period_s, joints)
        zeros = joint_zeros(worlds, len(controller.robot.links))
        self._zeros = zeros if zeros.any() else None

    def step(self, robots: Integers, commands: Floats, pushes: Floats) -> Floats:
        """Run `robots` for a control period, under normalized `commands` (n, 3) and `pushes` (n, 2) in N.

        Returns the targets that the motors were given, shape (n, joints), in rad.
        """
        observation = self._sensors.read(self._truth()) if self._senses else self._at_rest
        targets = self._law(commands, observation)
        if self._zeros is not None:
            targets = targets - self._zeros
        targets = np.minimum(np.maximum(targets, self._lower), self._upper)
        self._physics.advance(robots, targets, pushes, self._steps)
        return targets

    def _truth(self) -> Observation:
        inertial = self._physics.inertial() if self._senses - {"angles"} else self._at_rest[:2]
        angles = self._physics.angles() if "angles" in self._senses else self._at_rest.angles
        return Observation(*inertial, angles)


class LiveEpisode:
    """One robot's episode that has no end, and whose commands come as it goes."""

    def __init__(self, physics: Physics, controller: GaitController, world: World) -> None:
        self._loop = ControlLoop(physics, controller.live(), [world])
        self._physics, self._controller, self._terrain = physics, controller, world.terrain
        self.sample, self.fell = 0, False

    def step(self, command: Vector, pushes: Sequence[Push] = ()) -> None:
        """Run one control period under a normalized `command`, which is ignored during the lead-in."""
        period_s = self._controller.period_s
        told = np.array([STAND if self.sample < steps_in(LEAD_IN_S, period_s) else command])
        self._loop.step(np.zeros(1, dtype=np.intp), told, push_forces(pushes, period_s, self.sample, 1))
        self.sample += 1
        pose = self._physics.poses()
        self.fell = has_fallen(self._controller.robot, pose, self._terrain.height(pose[:, 0], pose[:, 1]))[0]


def record(
    physics: Physics, controller: Controller, worlds: Sequence[World], channels: Sequence[str]
) -> Recording:
    """Run the controller on `physics` until its episodes end or the robots have fallen."""
    samples, commands = controller.samples, controller.commands
    recording, loop = Recording.blank(controller, worlds, channels), ControlLoop(physics, controller, worlds)
    pushes = np.array([push_forces(world.pushes, controller.period_s, 0, samples) for world in worlds])
    upright, first = np.arange(len(worlds)), 0
    with np.errstate(all="ignore"):  # A robot that blows up has NaN for a few steps, until it is judged.
        while len(upright) and first < samples - 1:
            stop = min(first + _JUDGED_AT_ONCE, samples - 1)
            for sample in range(first, stop):
                targets = loop.step(upright, commands[:, sample], pushes[:, sample])
                recording.poses[:, sample + 1] = physics.poses()
                if "targets" in channels:
                    recording.targets[:, sample : sample + 2] = targets[:, None]
                if "angles" in channels:
                    recording.angles[:, sample + 1] = physics.angles()
                if "torques" in channels:
                    recording.torques[:, sample + 1] = physics.torques()
            upright, first = recording.judge(upright, first + 1, stop + 1), stop
    for episode, notes in enumerate(loop.notes):
        recording.notes[episode] = notes
    return recording


def one_by_one(
    play_episode: Callable[[Controller, World, Sequence[str]], Recording],
    controller: Controller,
    worlds: Sequence[World],
    channels: Sequence[str] = CHANNELS,
) -> Recording:
    """Play a batch in an engine that holds a single robot, with `play_episode` for each episode in turn."""
    recording = Recording.blank(controller, worlds, channels)
    for index, world in enumerate(worlds):
        episode = slice(index, index + 1)
        recording[episode] = play_episode(controller[episode], world, channels)
    return recording
