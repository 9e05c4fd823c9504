"""A batch of robots in MuJoCo."""

from collections.abc import Sequence
from contextlib import nullcontext

import mujoco
import numpy as np
from mujoco.batch import Batch, SimulationError

from gait_opt.arrays import Floats, Integers
from gait_opt.gaits.controller import Controller
from gait_opt.robots.quiet_mujoco import quietly
from gait_opt.robots.robot import SIDES, Robot
from gait_opt.simulators.control_loop import record
from gait_opt.simulators.mujoco.actuators import ACTUATORS
from gait_opt.simulators.mujoco.model import TORSO, Blocks, build_model
from gait_opt.simulators.recording import CHANNELS, Recording
from gait_opt.simulators.sensors import orientation
from gait_opt.simulators.simulator import play_in_parts
from gait_opt.simulators.workers import Pool
from gait_opt.simulators.world import World


class MujocoPhysics:
    """A robot in each of `worlds`, which are all level or all not. It applies all of them but bounce."""

    def __init__(
        self, robot: Robot, worlds: Sequence[World], gains: Floats | None = None, *, torques: bool = False
    ) -> None:
        """`gains` are a controller's. Without `torques`, time is saved by leaving them at zero."""
        level = worlds[0].terrain.is_level
        batch = self.batch = Batch(model := build_model(robot, worlds[0].step_s, level), len(worlds), 1)
        batch.expand("pair_friction")[:, :, :2] = [[[world.friction]] for world in worlds]
        batch.expand("pair_solimp")[:, :, :2] = [[[world.hardness]] for world in worlds]
        batch.expand("body_mass")[:, TORSO] *= [world.torso_mass_scale for world in worlds]
        batch.expand("body_ipos")[:, TORSO] += [world.torso_shift for world in worlds]
        batch.set_const()
        # MuJoCo's contacts get softer with friction's fourth power. ODE's do not, so that is undone.
        squared = np.square([[world.friction] for world in worlds])
        batch.expand("body_invweight0")[:, :, 0] *= 2 / (squared * (1 + squared))
        batch.reset(stage=mujoco.mjtStage.mjSTAGE_NONE)
        self.motors = ACTUATORS[robot.actuator_model](batch, robot, worlds, gains)
        soles = [model.geom(side).id for side in SIDES]
        self._blocks = None if level else Blocks(batch, soles, [world.terrain for world in worlds])
        self._measuring = torques
        self._qpos: Floats = batch.bind("qpos")
        self._spins, self._pushes = batch.bind("qvel")[:, 3:6], batch.bind("xfrc_applied")[:, TORSO, :2]
        self._torques = np.zeros((len(worlds), len(robot.links)))

    def advance(self, robots: Integers, targets: Floats, pushes: Floats, steps: int) -> None:
        self._pushes[:], self._torques[:] = pushes, 0
        moving = None if len(robots) == len(targets) else robots
        if self._blocks:
            self._blocks.follow()
        for _ in range(steps):
            self.motors.drive(targets)
            try:
                self.batch.step(moving)
            except SimulationError as error:
                self._qpos[error.ids] = np.nan
            if self._measuring:
                self._torques += self.motors.torques() / steps
        if np.count_nonzero(self.batch.warning):  # MuJoCo has put a robot that blew up back at its start.
            self._qpos[self.batch.warning.reshape(len(targets), -1).any(axis=1)] = np.nan

    def inertial(self) -> tuple[Floats, Floats]:
        return orientation(self._qpos).T, self._spins

    def poses(self) -> Floats:
        return self._qpos[:, :7]

    def angles(self) -> Floats:
        return self._qpos[:, 7:-1]

    def torques(self) -> Floats:
        return self._torques


def one_robot(robot: Robot, world: World, gains: Floats | None) -> nullcontext[MujocoPhysics]:
    """The physics of a single robot, for a `with` statement."""
    return nullcontext(MujocoPhysics(robot, [world], gains))


@quietly()
def play(controller: Controller, worlds: Sequence[World], channels: Sequence[str]) -> Recording:
    """Play each of the controller's episodes in its world, in this process."""
    level = np.array([world.terrain.is_level for world in worlds])
    if level.any() and not level.all():  # They have different models.
        recording = Recording.blank(controller, worlds, channels)
        for alike in map(np.flatnonzero, (level, ~level)):
            recording[alike] = play(controller[alike], [worlds[one] for one in alike.tolist()], channels)
        return recording
    if worlds[0].whole:
        from gait_opt.simulators.mujoco import whole  # It needs the reader of models, which a NAO does not.

        return whole.play(controller, worlds, channels)
    physics = MujocoPhysics(controller.robot, worlds, controller.gains, torques="torques" in channels)
    return record(physics, controller, worlds, channels)


class MujocoSimulator:
    """A batch of robots on each core. Python runs between steps, so it uses processes, this one included."""

    def __init__(self, workers: int) -> None:
        self._pool, self._workers = Pool("MuJoCo", workers - 1), workers

    def play(
        self, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Recording:
        return play_in_parts(
            self._pool, play, controller, worlds, channels, parts=self._workers, first_here=True
        )

    def close(self) -> None:
        self._pool.close()
