"""What a correction is rewarded for. No clock, pose or contact is shaped, since the law gives those.

Lengths count in the leg's length L, and times in T, so the same weights suit a robot of any size.
"""

from functools import cache

import numpy as np
from scipy.signal import lfilter

from gait_opt.arrays import Floats
from gait_opt.evaluation.tasks.push_recovery import motors_energy
from gait_opt.gaits.correction import MOST_INPUT
from gait_opt.robots.kinematics import knees_apart, soles_apart
from gait_opt.robots.robot import Robot
from gait_opt.robots.scaling import GRAVITY, time_unit_s
from gait_opt.simulators.sensors import orientation
from gait_opt.simulators.world import push_forces
from gait_opt.training.ppo import Experience
from gait_opt.training.practice import Practice

HIDDEN = 10
"""The number of inputs that only the critic has."""

_HORIZON, _SMOOTHING = 5.0, 0.72  # times, of the discount and of the speed that is compared with the command
_CLEAR, _TANGLED = 0.04, -0.05  # gaps between the legs, below which they cost, and end an episode
_SLOWEST = 0.385  # A slower walk pays for its power as this speed does.
_USUAL_COST = 0.3  # of transport. A robot whose mean is higher pays for its share of that mean.


def experience_of(practice: Practice) -> Experience:
    """The decisions of these episodes, each with the reward for what followed it."""
    recording, notes, hold = practice.recording.until_ends(), practice.notes, practice.hold
    robot, samples = recording.robot, np.arange(notes.shape[1]) * hold
    unit_s, leg_m = time_unit_s(robot), robot.leg_length
    tick, poses = hold * recording.period_s / unit_s, recording.poses[:, samples]
    roll, pitch, yaw = orientation(poses)

    # All that follows is as it stands at each decision, and so rewards the decision before.
    moved = _change(poses[..., :3]) / leg_m / tick
    level = (moved[..., 0] + 1j * moved[..., 1]) * np.exp(-1j * yaw)
    speeds = np.stack([level.real, level.imag, _change(np.unwrap(yaw)) / tick], axis=-1)
    share = min(tick / _SMOOTHING, 1)
    missing = np.asarray(lfilter([share], [1, share - 1], speeds, axis=1)) - notes["command"]
    miss = np.sqrt(missing**2 @ (1, 1, 0.32))
    gap = _legs_apart(robot, recording.angles[:, samples]) / leg_m
    alive = (samples < recording.ends[:, None]) & np.logical_and.accumulate(gap > _TANGLED, axis=1)

    energy = motors_energy(robot, recording.torques, _change(recording.angles), recording.period_s)
    power = _change(energy.cumsum(axis=1)[:, samples]) / (robot.kg * GRAVITY * leg_m) / tick
    cost = power / np.maximum(notes["command"][..., 0], _SLOWEST)
    terms = {
        "upright": 1.2,
        "on speed": 0.3 * np.exp(-((miss / 0.077) ** 2)),
        "off speed": -1.43 * miss,  # It always slopes, or a speed that is out of reach would be given up.
        "off heading": -0.6 * np.minimum(np.abs(np.angle(np.exp(1j * (notes["heading"] - yaw)))), 0.5),
        "work and heat": -1.2 * cost / max(float(cost[alive].mean()) / _USUAL_COST, 1),
        "tilt": -2 * (roll**2 + pitch**2),
        "rocking": -0.145 * (_change(roll) ** 2 + _change(pitch) ** 2) / tick**2,
        "crowding": -6 * np.maximum(_CLEAR - gap, 0),
    }
    rewards = np.roll(alive * np.maximum(sum(terms.values()), 0), -1, axis=1)
    rewards -= 0.01 * notes["stepping"] * (notes["outputs"] ** 2).mean(axis=-1)

    count = recording.poses.shape[1]
    forces = np.stack([push_forces(world.pushes, recording.period_s, 0, count) for world in practice.worlds])
    push = forces[:, samples] @ (1, 1j) * np.exp(-1j * yaw) / (robot.kg * GRAVITY)
    height = (poses[..., 2] - recording.ground(poses[..., 0], poses[..., 1]) - robot.standing_height) / leg_m
    mirror, told = -notes["side"], practice.commands[:, samples, 0]
    hidden = (
        *(5 * level.real, 5 * mirror * level.imag, 5 * moved[..., 2], 7 * height),
        *(5 * missing[..., 0], 5 * mirror * missing[..., 1], push.real, mirror * push.imag),
        *(2 * told, notes["stepping"]),
    )
    return Experience(
        inputs=np.nan_to_num(notes["inputs"]).clip(-MOST_INPUT, MOST_INPUT),
        hidden=np.stack(hidden, axis=-1).clip(-MOST_INPUT, MOST_INPUT).astype(np.float32),
        actions=notes["outputs"] + notes["dither"],
        acted=notes["stepping"] > 0,
        rewards=np.nan_to_num(rewards),
        alive=alive,
        discount=1 - tick / _HORIZON,
    )


def _change(values: Floats) -> Floats:
    """By how much `values` (episodes, samples, ...) have changed since the sample before. At first by 0."""
    return np.diff(values, axis=1, prepend=values[:, :1])


def _legs_apart(robot: Robot, angles: Floats) -> Floats:
    """The gap (...) in m between the soles or the shins, whichever is less, at `angles` (..., joints)."""
    return np.minimum(soles_apart(robot, angles), knees_apart(robot, angles) - _knees_touch_m(robot))


@cache
def _knees_touch_m(robot: Robot) -> float:
    """How far apart the knees' joints are as the shins touch. Without shapes, a shin is as wide as a sole."""
    from gait_opt.simulators.mujoco.whole import shins_apart

    if robot.model and (free_m := shins_apart(robot)) is not None:
        return float(knees_apart(robot, np.zeros((1, len(robot.links))))[0] - free_m)
    return robot.soles[0].size[1]
