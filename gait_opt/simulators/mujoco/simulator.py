"""Plays a whole population at once in MuJoCo, on a pool of threads."""

import contextlib
from collections.abc import Sequence

import mujoco
import numpy as np
from mujoco.batch import Batch, SimulationError

from gait_opt.arrays import Floats, Integers
from gait_opt.gait.joint_limits import within_ranges
from gait_opt.gait.nao import JOINTS
from gait_opt.simulators.mujoco.model import build_model
from gait_opt.simulators.mujoco.servo import DRIVES, Servo, tune_servos
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.world import World

# Fallen robots are dropped after each stretch of control steps. The threads idle between stretches,
# so these grow while no robot falls.
_SHORTEST_STRETCH, _LONGEST_STRETCH = 30, 90


class MujocoSimulator:
    """Varies all that a `World` holds, except bounce: its floor has none."""

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._batch: Batch | None = None
        self.steps = 0
        """Physics steps taken so far."""
        # The recording tells of a blow-up. Left alone, MuJoCo would also write a log file about it.
        mujoco.set_mju_user_warning(lambda _message: None)

    def play(self, targets: Floats, worlds: Sequence[World], *, joints: bool = True) -> Recording:
        episodes, samples, _ = targets.shape
        substeps, step_s = worlds[0].substeps, worlds[0].step_s
        batch, targets = self.standing_robots(worlds), within_ranges(targets)
        control = np.zeros((episodes, samples, 1, batch.model.nu))
        control[:, :, 0, DRIVES] = targets
        control[:, :, 0, -2:] = [world.push_forces(samples) for world in worlds]

        recording = Recording.blank(episodes, samples)
        angles = np.empty((episodes, samples, substeps, len(JOINTS)))  # after each physics step
        upright, first, stretch = np.arange(episodes), 0, _SHORTEST_STRETCH
        while len(upright) and first < samples - 1:
            stop = min(first + stretch, samples - 1)
            states = self._roll(batch, upright, control[upright, first:stop].repeat(substeps, axis=2))
            recording.poses[upright, first + 1 : stop + 1] = states[:, :, -1, :7]
            if joints:
                angles[upright, first + 1 : stop + 1] = states[..., 7:]
            still = recording.judge(upright, first + 1, stop + 1)
            calm = len(still) == len(upright)
            stretch = min(stretch + _SHORTEST_STRETCH // 2, _LONGEST_STRETCH) if calm else _SHORTEST_STRETCH
            upright, first = still, stop

        for episode, end in enumerate(recording.ends if joints else ()):
            played = (episode, slice(1, end + 1))
            recording.angles[played] = angles[played][:, -1]
            servo = Servo.of(worlds[episode])
            recording.torques[played] = servo.torques(targets[episode, :end], angles[played], step_s)
        return recording

    def close(self) -> None:
        self._batch = None

    def standing_robots(self, worlds: Sequence[World]) -> Batch:
        """A batch whose first simulations are robots at the start of an episode in `worlds`."""
        count, step_s, batch = len(worlds), worlds[0].step_s, self._batch
        if batch is None or batch.nsim < count or batch.model.opt.timestep != step_s:
            batch = self._batch = Batch(build_model(step_s), count, self._workers)
        tune_servos(batch, [Servo.of(world) for world in worlds])
        batch.expand("pair_friction")[:count, :, :2] = [[[world.friction]] for world in worlds]
        torso = batch.model.body("Torso")
        batch.expand("body_mass")[:count, torso.id] = torso.mass * [
            world.torso_mass_scale for world in worlds
        ]
        batch.expand("body_ipos")[:count, torso.id] = torso.ipos + np.array([w.torso_shift for w in worlds])
        batch.set_const(np.arange(count))
        batch.reset(np.arange(count), stage=mujoco.mjtStage.mjSTAGE_NONE)
        return batch

    def _roll(self, batch: Batch, episodes: Integers, control: Floats) -> Floats:
        """`qpos` after each step of `control` (episodes, samples, substeps, nu), or NaN after a blow-up."""
        count, samples, substeps, inputs = control.shape
        states = np.empty((count, samples * substeps, batch.model.nq))
        with contextlib.suppress(SimulationError):
            batch.rollout(
                samples * substeps, control.reshape(count, -1, inputs), ids=episodes, out={"qpos": states}
            )
        warned = batch.warning[episodes].reshape(count, -1).any(axis=1)
        states[warned | (batch.status[episodes] != 0)] = np.nan
        self.steps += count * samples * substeps
        return states.reshape(count, samples, substeps, -1)
