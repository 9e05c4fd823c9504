import numpy as np
import pytest

from gait_opt.viewer.playback import Playback
from tests.episodes import BODY, gliding


def test_captions_count_from_the_start_of_the_walk():
    playback = gliding(251, fell=True)
    assert [playback.caption(sample) for sample in (49, 50, 150, 250)] == [
        "lead-in",
        "0.0 s   0.00 m",
        "2.0 s   1.00 m",
        "4.0 s   2.00 m   fell",
    ]


def test_the_camera_follows_the_robot_but_not_its_sway():
    playback = gliding(551)
    playback.poses[:, 1] = 0.03 * np.sin(2 * np.pi * np.arange(551) / 25)
    np.testing.assert_allclose(playback.focus()[:, 0], playback.poses[:, 0], atol=1e-9)
    assert np.abs(playback.focus()[:, 1]).max() < 0.002


def test_every_metre_of_the_walk_is_marked_beside_the_path():
    playback = gliding(551)
    playback.poses[:, 1] = playback.poses[:, 0] / 2
    marks = {text: (x, y) for text, x, y, _ in playback.metre_marks()}
    for metre in range(6):
        x, y = marks[f"{metre} m"]
        assert x == metre and 0.15 < metre / 2 - y < 0.3


def circling(command, samples=551):
    """A robot that keeps to `command`, in m/s and rad/s, from the walk's start."""
    forward, left, turn = command
    yaw = turn * (np.arange(samples) - 50).clip(0) / 50
    place = np.cumsum((np.arange(samples) > 50) * (forward + 1j * left) * np.exp(1j * yaw) / 50)
    poses = np.column_stack(
        [place.real, place.imag, 0 * yaw, np.cos(yaw / 2), 0 * yaw, 0 * yaw, np.sin(yaw / 2)]
    )
    return Playback(BODY, 0.02, poses, np.zeros((samples, 12)), False, command)


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ((0.3, 0, 0), "walks 3.000 m"),
        ((-0.2, 0, 0), "walks 2.000 m back"),
        ((0, -0.1, 0), "walks 1.000 m to the right"),
        ((0.3, 0, np.pi / 5), "walks 3.000 m forward and 360 degrees left"),
        ((0, 0, -np.pi / 2), "turns 900 degrees right"),
        ((0, 0, 0), "stands"),
    ],
)
def test_a_commanded_walk_is_told_along_its_path(command, said):
    assert circling(command).outcome() == f"The NAO {said}."


def test_a_curve_has_no_metre_marks_and_a_walk_backwards_has():
    assert [text for text, *_ in circling((0.3, 0, 0.5)).metre_marks()] == ["start"]
    assert "-2 m" in [text for text, *_ in circling((-0.2, 0, 0)).metre_marks()]
