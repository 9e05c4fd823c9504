import numpy as np
import pytest

from tests.episodes import JOINTS
from tests.mock_webots.install import webots  # noqa: F401


@pytest.fixture
def targets():
    """Six short episodes, from a gentle sway to one that topples the robot."""
    phases = np.random.default_rng(0).uniform(0, 2 * np.pi, len(JOINTS))
    sway = np.sin(np.arange(40)[:, None] / 4 + phases)
    episodes = np.array([0.02, 0.05, 0.1, 0.15, 0.2, 0])[:, None, None] * sway
    episodes[-1][:, [JOINTS.index("LAnklePitch"), JOINTS.index("RAnklePitch")]] = -2
    return episodes
