import json
import sys

import pytest

from gait_opt.errors import GaitOptError, InputError
from gait_opt.simulators.world import World
from gait_opt.webots.installation import find_webots
from gait_opt.webots.launching import replay_in_webots
from tests.episodes import script
from tests.mock_webots.reference import play_in_ode

pytestmark = pytest.mark.webots


def test_the_window_repeats_the_walk_on_play_until_it_is_closed(webots, targets):
    webots.inject("play")
    recording = replay_in_webots(find_webots(), script(targets[2:3]), World(), None)
    expected = play_in_ode(script(targets[2:3]), [World()])
    assert (recording.poses[..., :3] == expected.poses[..., :3]).all()
    assert [event["mode"] for event in webots.events("mode")] == ["realtime", "pause"] * 2


def test_the_video_holds_the_whole_episode(webots, targets, tmp_path):
    replay_in_webots(find_webots(), script(targets[:1]), World(), tmp_path / "new/walk.mp4")
    assert json.loads((tmp_path / "new/walk.mp4").read_text()) == {"steps": 2 * (len(targets[0]) - 1)}


def test_a_failed_video_says_why_and_keeps_the_old_file(webots, targets, tmp_path):
    webots.inject("no_ffmpeg")
    (video := tmp_path / "walk.mp4").write_text("old")
    with pytest.raises(GaitOptError, match="needs ffmpeg"):
        replay_in_webots(find_webots(), script(targets[:1]), World(), video)
    assert video.read_text() == "old"


def test_a_gif_is_refused_before_webots_starts(webots, targets, tmp_path):
    with pytest.raises(InputError, match="only MP4"):
        replay_in_webots(find_webots(), script(targets[:1]), World(), tmp_path / "walk.gif")
    assert not webots.events("start")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
def test_without_a_display_it_says_what_to_do_before_webots_starts(webots, targets, tmp_path, monkeypatch):
    monkeypatch.delenv("DISPLAY")
    with pytest.raises(GaitOptError, match="--video"):
        replay_in_webots(find_webots(), script(targets[:1]), World(), None)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(GaitOptError, match="Install xvfb"):
        replay_in_webots(find_webots(), script(targets[:1]), World(), tmp_path / "walk.mp4")
    assert not webots.events("start")
