"""Made-up episodes, and the NAO as the paper's gait drives it."""

import numpy as np

from gait_opt.config.loading import load_config
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.setup import resolve
from gait_opt.gaits.controller import Script
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.world import World
from gait_opt.viewer.playback import Playback


def setup_of(config="default", *settings):
    return resolve(load_config(config, settings))


BODY = setup_of().robot
JOINTS = BODY.joints


def table_xi(parameters, formulation="corrected", walk_s=10):
    config = load_config("default", [f"problem.formulation={formulation}", f"problem.walk_s={walk_s}"])
    return GaitSpec.from_array(config, np.asarray(parameters, dtype=float))


def script(targets):
    return Script(BODY, 0.02, targets)


def blank(samples, world=None):
    """A recording of one episode, to be filled in."""
    return Recording.blank(script(np.zeros((1, samples, len(JOINTS)))), [world or World()])


def gliding(samples, fell=False):
    """A robot that moves its limbs and glides forward at 0.5 m/s, from the first sample on."""
    recording = blank(551)
    recording.angles[:] = table_xi([0.1, 0.3, 0.4, 0.4, 0.7, 0.1, 0.35, 0.1, 0.4, 1.4, 1, 0.6]).targets()
    recording.poses[:] = recording.poses[0, 0]
    recording.poses[0, :, 0] = np.arange(551) / 100
    recording.ends[0], recording.fell[0] = samples - 1, fell
    return Playback.of(recording)


def robot_pixels(image):
    """Which pixels have the orange of the robot's trim, which nothing else in the scene has."""
    red, green, blue = np.asarray(image.convert("RGB"), dtype=int).transpose(2, 0, 1)
    return (red > 140) & (red > green + 50) & (red > blue + 90)


def arrow_pixels(image):
    """Which pixels have the magenta of a push's arrow."""
    red, green, blue = np.asarray(image.convert("RGB"), dtype=int).transpose(2, 0, 1)
    return (red > green + 80) & (blue > green + 30)
