from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from gait_opt.config.loading import load_config
from gait_opt.evaluation.setup import resolve
from gait_opt.evaluation.trials import Stream, draw_trials
from gait_opt.gaits.controller import Script
from gait_opt.gaits.law import Observation
from gait_opt.simulators.mujoco.physics import play
from gait_opt.simulators.sensors import Sensors, orientation
from gait_opt.simulators.world import Push, World, push_forces


def readings(world, period_s=0.02, joints=2, samples=600):
    """What a robot is told while every true value is the sample's number. Shape (samples, 6 + joints)."""
    sensors, ones = Sensors([world], period_s, joints), [np.ones((1, size)) for size in (3, 3, joints)]
    return np.vstack(
        [np.hstack(sensors.read(Observation(*(k * one for one in ones)))) for k in range(samples)]
    )


@pytest.mark.parametrize(("period_s", "late_by"), [(0.01, 4), (0.02, 2), (0.025, 2), (0.05, 1)])
def test_readings_are_late_by_at_least_the_world_s_seconds(period_s, late_by):
    told = readings(World(sensor_delay_s=0.04), period_s)
    assert ((np.arange(600) - late_by).clip(0) == told.T).all()


def test_readings_are_noisy_and_encoders_change_no_other_sensor_s_noise():
    noise = readings(World(noise_seed=1)) - readings(World())
    np.testing.assert_allclose(noise.std(axis=0), [0.005] * 3 + [0.03] * 3 + [0.001] * 2, rtol=0.15)
    assert (readings(World(noise_seed=1), joints=0) == readings(World(noise_seed=1))[:, :6]).all()


def test_zeros_are_off_by_a_lasting_amount_that_changes_no_noise():
    off = readings(World(noise_seed=1, zero_error=0.02), joints=30) - readings(World(noise_seed=1), joints=30)
    assert np.ptp(off, axis=0).max() < 1e-9 and not off[:, 2:6].any() and off[0, :2].all()
    assert 0.015 < np.abs(off).max() <= 0.02


@pytest.mark.parametrize(("name", "most_deg"), [("steer", 1), ("default", 0)])
def test_in_a_trial_the_joints_of_a_gait_that_senses_are_off_their_targets(name, most_deg):
    setup = resolve(load_config(name))
    world = replace(draw_trials(setup, 1, Stream.RESULT)[0].world, pushes=())
    told = Script(setup.robot, 0.02, np.zeros((1, 30, len(setup.robot.links))))
    off = np.degrees(np.abs(play(told, [world], ["angles"]).angles[0, -1])).max()
    assert off == pytest.approx(most_deg, abs=0.3)


def test_orientation_is_yaw_then_pitch_then_roll():
    quaternion = Rotation.from_euler("ZYX", [2.5, -0.4, 0.3]).as_quat(scalar_first=True)
    np.testing.assert_allclose(orientation(np.r_[0, 0, 0, quaternion]), [0.3, -0.4, 2.5], atol=1e-6)


def test_a_push_that_is_drawn_out_lasts_longer_with_no_gap_and_is_gentler():
    forces = push_forces(World(pushes=(Push(0.5, 10, 0),)).drawn_out(3).pushes, 0.01, 0, 100)[:, 0]
    assert np.flatnonzero(forces).tolist() == list(range(50, 80))
    assert forces[50:80] == pytest.approx(forces[50]) and 10 / 3 < forces[50] < 10


@pytest.mark.parametrize("period_s", [0.01, 0.02, 0.032])
def test_a_push_has_the_same_impulse_at_any_control_period(period_s):
    assert period_s * push_forces([Push(0.5, 10, -5)], period_s, 0, 100).sum(axis=0) == pytest.approx(
        [1, -0.5]
    )
