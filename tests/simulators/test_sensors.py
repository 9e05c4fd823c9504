import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from gait_opt.gaits.law import Observation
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


def test_orientation_is_yaw_then_pitch_then_roll():
    quaternion = Rotation.from_euler("ZYX", [2.5, -0.4, 0.3]).as_quat(scalar_first=True)
    np.testing.assert_allclose(orientation(np.r_[0, 0, 0, quaternion]), [0.3, -0.4, 2.5], atol=1e-6)


@pytest.mark.parametrize("period_s", [0.01, 0.02, 0.032])
def test_a_push_has_the_same_impulse_at_any_control_period(period_s):
    assert period_s * push_forces([Push(0.5, 10, -5)], period_s, 0, 100).sum(axis=0) == pytest.approx(
        [1, -0.5]
    )
