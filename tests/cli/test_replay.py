import json
from ctypes.util import find_library

import pytest
from PIL import Image
from typer.testing import CliRunner

from gait_opt.cli.main import app
from gait_opt.errors import GaitOptError, InputError
from gait_opt.shipped import EXAMPLE_GAIT
from gait_opt.simulators.simulator import open_simulator
from gait_opt.viewer.keys import Tuning
from tests.mock_webots.install import webots  # noqa: F401

SHORT = ["--set", "problem.walk_s=0.4"]


def run(command, *arguments):
    return CliRunner().invoke(app, [command, str(EXAMPLE_GAIT), *map(str, arguments)], catch_exceptions=False)


@pytest.mark.parametrize("simulator", ["mujoco", "ode"])
def test_the_viewer_gets_the_episode_that_evaluate_measures(monkeypatch, simulator):
    if simulator == "ode":
        pytest.importorskip("panda3d")
    watched = []
    monkeypatch.setattr("gait_opt.api.watching.require_display", lambda _: None)
    monkeypatch.setattr("gait_opt.api.watching.open_window", lambda _, gait, *_told: watched.append(gait))
    said = run("replay", "--simulator", simulator, *SHORT).stdout
    distance = json.loads(run("evaluate", "--simulator", simulator, "--json", *SHORT).stdout)["distance_m"]
    with open_simulator(watched[0].config.simulator, 1) as opened:
        shown = Tuning(watched[0], opened).playback
    assert shown.poses[-1, 0] == distance and f"walks {distance:z.3f} m" in said


@pytest.mark.skipif(not find_library("OSMesa"), reason="needs OSMesa")
@pytest.mark.slow
def test_a_video_needs_no_display(tmp_path, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    path = tmp_path / "new" / "walk.gif"
    assert str(path) in run("replay", "--video", path, "--set", "problem.walk_s=0.2").stdout
    with Image.open(path) as gif:
        assert gif.n_frames > 15


def test_a_video_replaces_only_an_unedited_video_of_ours_and_still_plays(tmp_path, monkeypatch):
    def frames(*_):
        yield from (Image.new("RGB", (8, 8), colour) for colour in ("red", "blue"))

    monkeypatch.setattr("gait_opt.viewer.video.frames_at", frames)
    for _ in range(2):
        run("replay", "--video", path := tmp_path / "walk.gif", *SHORT)
    ours = path.read_bytes()
    assert int.from_bytes(ours[ours.rindex(b"free") - 4 :][:4]) == len(ours) - ours.rindex(b"free") + 4
    with Image.open(path) as gif:
        assert gif.n_frames == 2
        gif.save(tmp_path / "mine.gif")
    with pytest.raises(InputError, match="would be lost"):
        run("replay", "--video", tmp_path / "mine.gif")


@pytest.mark.webots
def test_webots_records_its_own_video(tmp_path, webots):  # noqa: F811
    said = run("replay", "--simulator", "webots", "--video", tmp_path / "walk.mp4", *SHORT).stdout
    assert "The NAO walks" in said and (tmp_path / "walk.mp4").stat().st_size


def test_what_cannot_work_is_refused_before_any_simulation(monkeypatch):
    monkeypatch.delattr("gait_opt.simulators.mujoco.physics.play")
    monkeypatch.setattr("sys.platform", "linux")
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    with pytest.raises(GaitOptError, match="needs a display"):
        run("replay")
    with pytest.raises(InputError, match=r"\.mp4 or \.gif"):
        run("replay", "--video", "walk.avi")


@pytest.mark.filterwarnings("ignore:.*has one speed")
def test_a_plan_is_watched_but_is_no_part_of_the_gait_that_the_window_would_save(monkeypatch):
    watched = []
    monkeypatch.setattr("gait_opt.api.watching.require_display", lambda _: None)
    monkeypatch.setattr("gait_opt.api.watching.open_window", lambda _, *given: watched.extend(given))
    run("replay", "--command", "0.2:1,0,0 0.2:0,0,0")
    with open_simulator("mujoco", 1) as opened:
        tuning = Tuning(watched[0], opened, watched[1])
    assert (len(tuning.playback), tuning.gait.config.problem.walk_s) == (71, 10)
