"""The inertial unit, the gyro and the joints' encoders, which are late, noisy and a little off."""

import math
from collections.abc import Sequence

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.gaits.law import Observation
from gait_opt.simulators.world import World

INERTIAL_NOISE = np.array([0.005] * 3 + [0.03] * 3)  # standard deviations: rad, then rad/s
ANGLE_NOISE = 0.001  # rad
_DRAWN_AT_ONCE = 256  # samples of noise
_TILT_STREAM, _JOINT_STREAM = 2, 3


def joint_zeros(worlds: Sequence[World], joints: int) -> Floats:
    """What each joint's encoder reads at its true zero. Shape (worlds, joints), in rad.

    A servo follows its encoder, so its joint ends up short of its target by as much.
    """
    return _lasting_errors(worlds, joints, _JOINT_STREAM)


def _lasting_errors(worlds: Sequence[World], count: int, stream: int) -> Floats:
    errors = np.zeros((len(worlds), count))
    for row, world in zip(errors, worlds, strict=True):
        if world.zero_error and world.noise_seed is not None:
            row[:] = world.zero_error * np.random.default_rng([world.noise_seed, stream]).uniform(
                -1, 1, count
            )
    return errors


class Sensors:
    """Turns the truth into what each world's robot is told, once in each control period."""

    def __init__(self, worlds: Sequence[World], period_s: float, joints: int) -> None:
        """`joints` is the number of encoders that each robot has."""
        self._delays = np.array([math.ceil(round(world.sensor_delay_s / period_s, 6)) for world in worlds])
        self._robots, self._joints, self._sample = np.arange(len(worlds)), joints, 0
        self._on_their_way = np.zeros((self._delays.max() + 1, len(worlds), 6 + joints))
        self._seeds = [world.noise_seed for world in worlds]
        self._bias = np.zeros((len(worlds), 6 + joints))
        self._bias[:, :2] = _lasting_errors(worlds, 2, _TILT_STREAM)
        self._bias[:, 6:] = joint_zeros(worlds, joints)
        # The encoders have a stream of their own, so that they change no other sensor's noise.
        self._streams = {
            seed: (np.random.default_rng(seed), np.random.default_rng([seed, 1]))
            for seed in self._seeds
            if seed is not None
        }

    def read(self, truth: Observation) -> Observation:
        """The readings that arrive now, given the `truth` now. Until the first arrives, they are zero."""
        sample, slots = self._sample, len(self._on_their_way)
        self._sample += 1
        if sample % _DRAWN_AT_ONCE == 0:
            self._noise = self._draw_noise() + self._bias
        sent = np.concatenate(truth, axis=1)
        # A robot that has blown up is judged only a few steps later, and its law must last until then.
        sent[~np.isfinite(sent)] = 0
        self._on_their_way[(sample + self._delays) % slots, self._robots] = sent
        readings = self._on_their_way[sample % slots] + self._noise[sample % _DRAWN_AT_ONCE]
        return Observation(readings[:, :3], readings[:, 3:6], readings[:, 6:])

    def _draw_noise(self) -> Floats:
        """The next noise, of shape (samples, robots, 6 + joints). Worlds with the same seed have the same."""
        noises: dict[int | None, Floats] = {None: np.zeros((_DRAWN_AT_ONCE, 6 + self._joints))}
        for seed, (inertial, encoders) in self._streams.items():
            angles = ANGLE_NOISE * encoders.normal(size=(_DRAWN_AT_ONCE, self._joints))
            noises[seed] = np.hstack([INERTIAL_NOISE * inertial.normal(size=(_DRAWN_AT_ONCE, 6)), angles])
        return np.stack([noises[seed] for seed in self._seeds], axis=1)


def orientation(poses: Floats) -> Floats:
    """Roll, pitch and yaw (rad) of torso poses (..., 7). Shape (3, ...). Yaw turns first, and roll last."""
    w, x, y, z = poses[..., 3], poses[..., 4], poses[..., 5], poses[..., 6]
    level = 0.5 - y * y
    roll, yaw = np.arctan2(w * x + y * z, level - x * x), np.arctan2(w * z + x * y, level - z * z)
    return np.array([roll, np.arcsin(1.999999 * (w * y - x * z)), yaw])  # Rounding must not pass 1.
