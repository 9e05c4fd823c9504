import os
import signal
import subprocess
import sys
from contextlib import closing
from unittest.mock import Mock

import numpy as np
import pytest

from gait_opt import load_gait
from gait_opt.config.loading import load_config
from gait_opt.errors import GaitOptError
from gait_opt.gaits.controller import Script
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import RunFolder
from gait_opt.simulators.world import Push, World
from gait_opt.webots import launching
from gait_opt.webots.installation import find_webots
from tests.episodes import BODY, script, setup_of
from tests.mock_webots.install import eventually
from tests.mock_webots.reference import play_in_ode
from tests.studies.commands import needs_signals

pytestmark = pytest.mark.webots

WORLDS = [
    World(friction=0.4, bounce=0.3),
    World(servo_gain=7),
    World(friction=2),
    World(pushes=(Push(0.1, 6, -4),)),
    World(),
    World(),
]


def play(targets, worlds, workers=1):
    with closing(launching.WebotsSimulator(find_webots(), workers)) as webots:
        return webots.play(script(targets), worlds)


def assert_as_in_ode(recording, targets, worlds):
    expected = play_in_ode(script(targets), worlds).arrays()
    np.testing.assert_array_equal(recording.poses[..., :3], expected["poses"][..., :3])
    # ODE's quaternions have single precision, and Webots gives a matrix.
    np.testing.assert_allclose(recording.poses, expected.pop("poses"), atol=1e-6)
    np.testing.assert_equal({name: getattr(recording, name) for name in expected}, expected)


def test_every_world_plays_as_in_ode_and_an_old_instance_is_replaced(webots, targets, monkeypatch):
    monkeypatch.setattr(launching, "MOST_EPISODES", 5)
    recording = play(targets, WORLDS)
    assert_as_in_ode(recording, targets, WORLDS)
    assert recording.fell[-1] and not recording.fell[0]
    first, second = (start["pid"] for start in webots.events("start"))
    assert [reset["pid"] for reset in webots.events("reset")] == [first] * 5 + [second]


def test_a_slow_start_another_tmpdir_and_another_port_cost_no_attempt(webots, targets, monkeypatch, tmp_path):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    webots.inject("download")
    assert_as_in_ode(play(targets[:1], WORLDS[:1]), targets[:1], WORLDS[:1])
    assert [len(webots.events(kind)) for kind in ("start", "download")] == [1, 1]


def test_feedback_works_as_in_ode_and_rated_torque_binds(webots, targets):
    steerable = load_gait("steer").prepared(settings={"problem.walk_s": 1}).controller()
    world = [World(sensor_delay_s=0.04, noise_seed=1, pushes=(Push(1.2, 5, 5),))]
    rated_body = setup_of("default", "physics.torque=rated").robot
    violent = 5 * targets[4:5]  # It also passes the range that is narrower in Webots.
    with closing(launching.WebotsSimulator(find_webots(), 1)) as instance:
        steered = instance.play(steerable, world)
        rated, strong = (instance.play(Script(body, 0.02, violent), [World()]) for body in (rated_body, BODY))
    np.testing.assert_allclose(steered.poses, play_in_ode(steerable, world).poses, atol=1e-5)
    limits = BODY.motors("rated_torque")
    assert np.nanmax(np.abs(rated.torques) / limits) == pytest.approx(1, abs=0.02)
    assert np.nanmax(np.abs(strong.torques) / limits) > 2


def test_a_crash_and_a_hang_among_two_workers_do_not_change_a_search(webots, monkeypatch, tmp_path, caplog):
    settings = ["search.population=4", "search.generations=2", "search.selection_trials=0"]
    config = load_config("paper", [*settings, "problem.walk_s=0.2", "robustness.worlds=1"])

    def search(name, workers):
        """Every recording of a search, and the optimizer's state after it."""
        folder, recordings = RunFolder.create(tmp_path / name, config), []
        with closing(launching.WebotsSimulator(find_webots(), workers)) as instances:
            spy = Mock(play=lambda *batch, **_: recordings.append(instances.play(*batch)) or recordings[-1])
            run_search(folder, spy)
        return [recording.arrays() for recording in recordings], folder.checkpoint().optimizer

    undisturbed = search("undisturbed", 1)
    monkeypatch.setattr(launching, "SAMPLE_S", 0.1)
    webots.inject("crash", episode=2)
    webots.inject("hang", episode=1)
    np.testing.assert_equal(search("disturbed", 2), undisturbed)
    assert len(webots.events("crash")) == len(webots.events("hanging")) == 1
    assert "ended unexpectedly" in caplog.text and "gave no answer" in caplog.text
    ports = {word for start in webots.events("start") for word in start["arguments"] if "--port" in word}
    assert len(ports) == len(webots.events("start")) >= 5


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
def test_the_physics_step_reaches_webots_and_no_display_means_xvfb(webots, targets, monkeypatch, tmp_path):
    xvfb_run = tmp_path / "xvfb-run"
    xvfb_run.write_text('#!/bin/sh\nwhile [ "${1#--}" != "$1" ]; do shift; done\nDISPLAY=virtual "$@"\n')
    xvfb_run.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    monkeypatch.delenv("DISPLAY")
    worlds = [World(step_s=0.02)]
    assert_as_in_ode(play(targets[:1], worlds), targets[:1], worlds)
    assert [start["display"] for start in webots.events("start")] == ["virtual"]


def test_a_webots_that_cannot_start_is_given_up_with_its_own_words(webots, targets):
    webots.inject("no_opengl", times=3)
    with pytest.raises(GaitOptError, match=r"(?s)Webots failed 3 times.*rendering system"):
        play(targets, WORLDS)
    assert len(webots.events("start")) == 3


PARENT = """
import signal
import numpy as np
from gait_opt.simulators.simulator import open_simulator
from gait_opt.simulators.world import World
from tests.episodes import script
signal.signal(signal.SIGINT, signal.default_int_handler)
with open_simulator("webots", 1) as webots:
    webots.play(script(np.zeros((9, 551, 12))), [World()] * 9)
"""


@pytest.mark.parametrize("ending", [pytest.param("ctrl-c", marks=needs_signals), "kill"])
def test_not_even_a_hung_webots_outlives_its_parent(webots, ending, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    webots.inject("hang")
    with subprocess.Popen([sys.executable, "-c", PARENT], stderr=subprocess.DEVNULL) as parent:
        eventually(lambda: webots.events("hanging"))
        assert len(webots.processes()) >= 3  # On Windows, a launcher goes before each program.
        parent.kill() if ending == "kill" else parent.send_signal(signal.SIGINT)
        assert parent.wait(20)
    eventually(lambda: not webots.processes(), seconds=20 if ending == "kill" else 0)
    assert len(webots.events("start")) == 1
