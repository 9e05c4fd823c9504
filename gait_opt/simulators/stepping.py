"""The loop of a simulator that steps one robot at a time, as ODE and Webots do."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from gait_opt.arrays import Floats
from gait_opt.gait.joint_limits import within_ranges
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.world import World

State = tuple[ArrayLike, ArrayLike, ArrayLike]
"""The pose, angles and torques of one sample, as `Recording` defines them."""

ControlStep = Callable[[list[float], list[float]], State]
"""Holds the joints' targets (rad) and a force on the torso (x, y, z, in N) for one control step."""

_JUDGED_AT_ONCE = 5  # samples. Judging costs as much as a physics step, and finds the same end a bit later.


def record_episode(control_step: ControlStep, targets: Floats, world: World) -> Recording:
    """Step a robot through `targets` (samples, joints) until they end or it falls."""
    samples = len(targets)
    recording = Recording.blank(1, samples)
    poses, angles, torques = recording.poses[0], recording.angles[0], recording.torques[0]
    commands = within_ranges(targets).tolist()
    pushes = np.pad(world.push_forces(samples), ((0, 0), (0, 1))).tolist()
    for first in range(1, samples, _JUDGED_AT_ONCE):
        stop = min(first + _JUDGED_AT_ONCE, samples)
        for k in range(first, stop):
            poses[k], angles[k], torques[k] = control_step(commands[k - 1], pushes[k - 1])
        if not recording.judge(np.arange(1), first, stop).size:
            break
    return recording
