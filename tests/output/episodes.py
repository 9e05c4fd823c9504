"""Made-up episodes, for the tests that only show one."""

import numpy as np

from gait_opt.gait.episode import joint_targets
from gait_opt.output.scene.playback import Playback
from gait_opt.simulators.recording import Recording

_PARAMETERS = np.array([[0.1, 0.3, 0.4, 0.4, 0.7, 0.1, 0.35, 0.1, 0.4, 1.4, 1, 0.6]])


def gliding(samples, fell=False):
    """A robot that moves its limbs and glides forward at 0.5 m/s, from the first sample on."""
    recording = Recording.blank(1, 551)
    recording.angles[:] = joint_targets(_PARAMETERS, "corrected", 10)
    recording.poses[:] = recording.poses[0, 0]
    recording.poses[0, :, 0] = np.arange(551) / 100
    recording.ends[0], recording.fell[0] = samples - 1, fell
    return Playback.of(recording)


def robot_pixels(image):
    """Which pixels have the orange of the robot's trim, which nothing else in the scene has."""
    red, green, blue = np.asarray(image.convert("RGB"), dtype=int).transpose(2, 0, 1)
    return (red > 140) & (red > green + 50) & (red > blue + 90)
