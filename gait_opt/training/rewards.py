"""What a correction is rewarded for. No clock, pose or contact is shaped, since the law gives those.

Lengths count in the leg's length L, times in T, and speeds in shares of what the law alone could do. So the
same weights suit a robot of any size and strength.
"""

from functools import cache

import numpy as np
from scipy.signal import lfilter

from gait_opt.arrays import Floats
from gait_opt.evaluation.tasks.push_recovery import motors_energy
from gait_opt.gaits.correction import MOST_INPUT
from gait_opt.robots.kinematics import knees_apart, soles_apart
from gait_opt.robots.robot import SIDES, Robot
from gait_opt.robots.scaling import GRAVITY
from gait_opt.simulators.sensors import orientation
from gait_opt.simulators.world import push_forces
from gait_opt.training.ppo import Experience
from gait_opt.training.practice import Practice

HIDDEN = 11
"""The number of inputs that only the critic has."""

_HORIZON, _SMOOTHING = 5.0, 0.72  # times, of the discount and of the speed that is compared with the command
_CLEAR, _TANGLED = 0.04, -0.02  # gaps between the legs, below which they cost, and end an episode
_SLOWEST = 0.55  # A slower walk pays for its power as this speed does.
_FAST_TURN = 1.24  # rad/T, which counts as the top speed does
_USUAL_COST = 0.18  # of transport, unpushed. A robot whose mean is higher pays for its share of that mean.


def experience_of(practice: Practice, top_speed: float) -> Experience:
    """The decisions of these episodes, each with its reward. The law alone reaches `top_speed`, in L/T."""
    recording, notes, robot = practice.recording, practice.notes, practice.recording.robot
    samples, tick, speeds, leg_m = practice.samples, practice.tick, practice.speeds, robot.leg_length
    poses = recording.poses[:, samples]
    roll, pitch, yaw = orientation(poses)

    # All that follows is as it stands at each decision, and so rewards the decision before.
    share = min(tick / _SMOOTHING, 1)
    missing = np.asarray(lfilter([share], [1, share - 1], speeds, axis=1)) - notes["command"]
    miss = np.linalg.norm(missing / (top_speed, top_speed, _FAST_TURN), axis=-1)
    angles = recording.angles[:, samples]
    gap = legs_apart(robot, angles) / leg_m
    alive = (samples < recording.ends[:, None]) & np.logical_and.accumulate(gap > _TANGLED, axis=1)

    energy = motors_energy(robot, recording.torques, _change(recording.angles), recording.period_s)
    power = _change(energy.cumsum(axis=1)[:, samples]) / (robot.kg * GRAVITY * leg_m) / tick
    cost = power / np.maximum(notes["command"][..., 0], _SLOWEST * top_speed)
    # It walks cheaply, but spares no effort in a sprint or a stumble. Only the critic is told which applies.
    calm = np.array([[not world.pushes] for world in practice.worlds])
    sprinted = practice.sprinted[:, None]
    thrift = np.where(calm & ~sprinted, 7.0, 1.0)
    usual = cost[alive & calm].sum() / max((alive & calm).sum(), 1)
    # Only the excess over the usual cost is multiplied, or it would push the reward below its floor of 0.
    spent = (usual + thrift * (cost - usual)) / max(usual / _USUAL_COST, 1)
    # Speed counts most in a sprint. Under hard pushes, staying up comes first.
    heed = np.where(sprinted, 1.7, np.where(calm, 1, 0.4))
    terms = {
        "upright": 1.7,
        "on speed": 0.3 * np.exp(-((miss / 0.11) ** 2)),
        "off speed": -heed * miss,  # It always slopes, or a speed that is out of reach would be given up.
        "off heading": -0.6 * heed * np.minimum(np.abs(np.angle(np.exp(1j * (notes["heading"] - yaw)))), 0.5),
        "work and heat": -spent,
        "tilt": -2 * (roll**2 + pitch**2),
        "rocking": -0.145 * (_change(roll) ** 2 + _change(pitch) ** 2) / tick**2,
        "crowding": -6 * np.maximum(_CLEAR - gap, 0),
        # A load can force a joint past its range, where the real one has a stop and the reduced one has none.
        "past its range": -20 * np.abs(angles - robot.within_ranges(angles)).sum(axis=-1),
    }
    rewards = np.roll(alive * np.maximum(sum(terms.values()), 0), -1, axis=1)
    rewards -= 0.01 * notes["stepping"] * (notes["outputs"] ** 2).mean(axis=-1)

    count = recording.poses.shape[1]
    forces = np.stack([push_forces(world.pushes, recording.period_s, 0, count) for world in practice.worlds])
    push = forces[:, samples] @ (1, 1j) * np.exp(-1j * yaw) / (robot.kg * GRAVITY)
    height = (poses[..., 2] - recording.ground(poses[..., 0], poses[..., 1]) - robot.standing_height) / leg_m
    mirror, told = -notes["side"], practice.commands[:, samples, 0]
    hidden = (
        *(5 * speeds[..., 0], 5 * mirror * speeds[..., 1], 5 * _change(height) / tick, 7 * height),
        *(5 * missing[..., 0], 5 * mirror * missing[..., 1], push.real, mirror * push.imag),
        *(2 * told, notes["stepping"], np.broadcast_to(thrift / 4, told.shape)),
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


def legs_apart(robot: Robot, angles: Floats) -> Floats:
    """The gap (...) in m between the feet or the shins, whichever is less, at `angles` (..., joints)."""
    soles_m, knees_m = _touching_m(robot)
    return np.minimum(soles_apart(robot, angles) - soles_m, knees_apart(robot, angles) - knees_m)


@cache
def _touching_m(robot: Robot) -> tuple[float, float]:
    """How far apart the soles are as the feet touch, and the knees' joints as the shins do.

    Without shapes, both a foot and a shin are as wide as a sole.
    """
    from gait_opt.simulators.mujoco.whole import shapes_apart

    def touching_m(apart: Floats, links: list[str], otherwise: float) -> float:
        free_m = shapes_apart(robot, links) if robot.model else None
        return otherwise if free_m is None else apart.item() - free_m

    straight, shins = np.zeros((1, len(robot.links))), [robot.roles[f"{side}_knee"].name for side in SIDES]
    return (
        touching_m(soles_apart(robot, straight), [sole.link for sole in robot.soles], 0),
        touching_m(knees_apart(robot, straight), shins, robot.soles[0].size[1]),
    )
