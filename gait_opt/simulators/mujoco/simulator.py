"""Plays a whole population at once in MuJoCo, on a pool of threads."""

import contextlib
from collections.abc import Sequence
from functools import cache

import mujoco
import numpy as np
from mujoco.batch import Batch, SimulationError

from gait_opt.arrays import Floats, Integers
from gait_opt.gait.joint_limits import within_ranges
from gait_opt.gait.nao import JOINTS
from gait_opt.simulators.mujoco.model import build_model
from gait_opt.simulators.mujoco.servo import motor_torques, spring
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.world import World

# Fallen robots are dropped after each stretch of this many control steps.
_STRETCH = 25
_DRIVES = slice(len(JOINTS))

_model = cache(build_model)


class MujocoSimulator:
    """Varies all that a `World` holds, except bounce: its floor has none."""

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self.steps = 0
        """Physics steps taken so far."""
        # The recording tells of a blow-up. Left alone, MuJoCo would also write a log file about it.
        mujoco.set_mju_user_warning(lambda _message: None)

    def play(self, targets: Floats, worlds: Sequence[World]) -> Recording:
        episodes, samples, _ = targets.shape
        substeps, step_s = worlds[0].substeps, worlds[0].step_s
        springs = spring(np.array([world.servo_gain for world in worlds]), step_s)
        batch = make_batch(worlds, self._workers)
        targets = within_ranges(targets)
        pushes = np.array([world.push_forces(samples) for world in worlds])

        recording = Recording.blank(episodes, samples)
        recent = np.zeros((episodes, 2, len(JOINTS)))  # the angles of the last two physics steps
        upright = np.arange(episodes)
        for first in range(0, samples - 1, _STRETCH):
            stop = min(first + _STRETCH, samples - 1)
            control = np.zeros((len(upright), stop - first, substeps, batch.model.nu))
            control[..., _DRIVES] = targets[upright, first:stop, None]
            control[..., -2:] = pushes[upright, first:stop, None]
            control = control.reshape(len(upright), -1, batch.model.nu)
            states = self._roll(batch, upright, control)

            angles = np.concatenate([recent[upright], states[..., 7:]], axis=1)
            recent[upright] = angles[:, -2:]
            torques = motor_torques(control[..., _DRIVES], angles, springs[upright], step_s)
            reached = (upright, slice(first + 1, stop + 1))
            recording.poses[reached] = states[:, substeps - 1 :: substeps, :7]
            recording.angles[reached] = states[:, substeps - 1 :: substeps, 7:]
            recording.torques[reached] = sum(torques[:, k::substeps] for k in range(substeps)) / substeps
            upright = recording.judge(upright, first + 1, stop + 1)
            if not len(upright):
                break
        return recording

    def close(self) -> None:
        """Nothing outlives `play`."""

    def _roll(self, batch: Batch, episodes: Integers, control: Floats) -> Floats:
        """`qpos` after each step of `control`, or NaN for an episode that went unstable."""
        states = np.empty((*control.shape[:2], batch.model.nq))
        with contextlib.suppress(SimulationError):
            batch.rollout(control.shape[1], control, ids=episodes, out={"qpos": states})
        warned = batch.warning[episodes].reshape(len(episodes), -1).any(axis=1)
        states[warned | (batch.status[episodes] != 0)] = np.nan
        self.steps += control.shape[0] * control.shape[1]
        return states


def make_batch(worlds: Sequence[World], workers: int) -> Batch:
    """One standing robot in each of `worlds`."""
    step_s = worlds[0].step_s
    batch = Batch(_model(step_s), len(worlds), min(workers, len(worlds)))
    springs = spring(np.array([[world.servo_gain] for world in worlds]), step_s)
    batch.expand("actuator_gainprm")[:, _DRIVES, 0] = springs
    batch.expand("actuator_biasprm")[:, _DRIVES, 1] = -springs
    batch.expand("pair_friction")[..., :2] = [[[world.friction]] for world in worlds]
    torso = batch.model.body("Torso").id
    batch.expand("body_mass")[:, torso] *= [world.torso_mass_scale for world in worlds]
    batch.expand("body_ipos")[:, torso] += [world.torso_shift for world in worlds]
    batch.set_const()
    return batch
