"""What an exported controller does with readings and commands that would hurt a robot, in Python and in C."""

import math

import numpy as np
import pytest

from gait_opt import load_gait
from gait_opt.evaluation.examination import Examination
from gait_opt.evaluation.trials import Stream, draw_trials
from gait_opt.export.walker import walker_of
from gait_opt.gaits.episode import STAND, commands_of
from gait_opt.gaits.law import Observation
from gait_opt.simulators.mujoco.physics import MujocoSimulator, play
from tests.export.walkers import GAITS, LANGUAGES, Bench, exported

AHEAD, NANS = (0.35, 0, 0), (math.nan,) * 3


@pytest.fixture(
    params=[(name, one) for name in GAITS for one in LANGUAGES], ids=lambda p: f"{p[0]}-{p[1].__name__}"
)
def kind(request):
    return request.param


@pytest.fixture
def bench(kind):
    return Bench(*exported(*kind))


def moves(rows):
    return np.abs(np.diff(rows, axis=0)).max()


def test_it_says_what_it_is_doing(bench):
    states = []
    for seconds, command in ((0.5, STAND), (2, STAND), (3, AHEAD), (0.1, STAND), (4, STAND)):
        bench.run(seconds, command)
        states.append(bench.walker.state)
    assert states == ["starting", "standing", "walking", "walking", "standing"]
    assert bench.upright and bench.physics.poses()[0, 0] > 0.4


def test_good_readings_give_the_targets_of_the_search_even_under_pushes(kind):
    gait, make = exported(*kind)
    bench = Bench(gait, make, draw_trials(gait.setup, 1, Stream.RESULT)[0].world)
    law, gaps, period_s = gait.controller().live().start(), [], make.period_s
    for command in commands_of(((3.5, (0.4, 0, 0.3)), (1, STAND)), period_s):
        seen = {"joints": make.stance} if bench.sample == 0 else {}
        note = {
            key: lambda value, key=key, seen=seen: seen.setdefault(key, value)
            for key in ("orientation", "gyro", "joints")
        }
        targets = bench.run(period_s, command, **note)
        observation = Observation(seen["orientation"][None], seen["gyro"][None], bench._ours(seen["joints"]))
        wanted = bench.robot.within_ranges(law(np.array([gait.normalized(command)]), observation))
        gaps.append(np.abs(targets - bench.robot.own_angles(wanted)).max())
    assert bench.upright and max(gaps) < 2e-3


@pytest.mark.parametrize(
    "orientation", [(0, math.pi / 2, 0), (math.pi, 0, 0)], ids=["on its face", "upside down"]
)
def test_after_a_fall_it_holds_still_until_it_is_reset(bench, orientation):
    bench.run(2, AHEAD)
    bench.run(0.06, AHEAD, orientation=orientation)
    assert moves(bench.run(0.5, AHEAD, orientation=(0, 0, 0))) == 0 and bench.walker.state == "fallen"
    bench.walker.reset()
    assert moves(bench.run(0.5, AHEAD, orientation=orientation)) == 0 and bench.walker.state == "fallen"
    bench.walker.reset()
    assert moves(bench.run(0.5, orientation=(0, 0, 0), gyro=(0, 0, 0), joints=bench.walker.stance)) > 0


@pytest.mark.parametrize(
    "glitch",
    [
        {"gyro": (35, 35, 0)},
        {"gyro": (3.4e38, -3.4e38, 1e308)},
        {"orientation": (1e308, 3.4e38, -math.inf)},
        {"orientation": (3, 0, 0)},
        {"orientation": (0, 0.9, 0)},
        {"joints": lambda true: dict.fromkeys(true, 3.4e38)},
    ],
    ids=["35 rad per s", "huge gyro", "huge angles", "upside down", "a jump", "huge joints"],
)
def test_one_impossible_sample_is_ignored(bench, glitch):
    rows = np.vstack([bench.run(2.5)[-2:], bench.run(0, **glitch), bench.run(0.3)])
    assert moves(rows) < 0.02 and bench.walker.state == "standing"


def test_a_wild_but_possible_sample_moves_no_target_faster_than_a_walk_under_pushes_does(kind):
    gait, make = exported(*kind)
    calm, setup = Bench(gait, make), gait.setup
    rows = np.vstack(
        [calm.run(2)[-1:], calm.run(0, gyro=(6, -6, 6), orientation=(0.3, -0.3, 3)), calm.run(0.1)]
    )
    worlds = [one.world for one in draw_trials(setup, 6, Stream.RESULT, push_scale=2)]
    pushed = play(
        setup.controller(np.tile(gait.array(), (6, 1)), gait.controller(3).commands[0]), worlds, ["targets"]
    )
    assert moves(rows) < 1.5 * max(
        moves(walk[:end]) for walk, end in zip(pushed.targets, pushed.ends, strict=True)
    )


def test_readings_that_stay_bad_stop_it(bench):
    bench.run(2, AHEAD)
    bench.run(0.2, AHEAD, orientation=NANS, gyro=NANS)
    assert bench.walker.state == "blind"
    stopping = bench.run(2.5, AHEAD, orientation=NANS, gyro=NANS)
    assert np.isfinite(stopping).all() and moves(stopping[:20]) > 0
    assert moves(bench.run(0.3, AHEAD)) == 0 and bench.walker.state == "blind"


def test_it_walks_on_after_a_short_gap_in_the_readings(bench):
    bench.run(2, AHEAD)
    bench.run(0.06, AHEAD, orientation=NANS, gyro=NANS)
    bench.run(1.5, AHEAD)
    assert bench.upright and bench.walker.state == "walking"


def test_angles_from_0_to_2_pi_mean_the_same(kind):
    usual = Bench(*exported(*kind)).run(1.6, AHEAD)
    turned = Bench(*exported(*kind)).run(1.6, AHEAD, orientation=lambda true: true % math.tau)
    np.testing.assert_allclose(turned, usual, atol=2e-3)


def test_a_stick_at_rest_leaves_it_standing(bench):
    bench.run(2.5)
    assert moves(bench.run(1, (0.003, -0.001, 1e-9))) < 0.005 and bench.walker.state == "standing"
    bench.run(0.2, (0.03, 0, 0))
    assert bench.walker.state == ("walking" if bench.gait.calibration else "standing")


def test_it_eases_in_from_a_squat(bench):
    depth = 0.7 if "angles" in bench.gait.config.family.senses else 1.0  # Such a stance is bent already.
    bends = {"hip_pitch": -depth / 2, "knee": depth, "ankle_pitch": -depth / 2}
    squat = {
        link.name: bench.walker.stance[link.name] + link.sign * bends.get(link.role.split("_", 1)[1], 0)
        for link in bench.robot.links
    }
    bench.hold(squat, 0.5)
    measured = bench.robot.own_angles(bench.physics.angles())
    rows = bench.run(2.5)
    knee = bench.robot.links.index(bench.robot.roles["left_knee"])
    straightened = np.abs(rows[:, knee] - measured[0, knee])
    assert straightened[: round(0.3 / bench.walker.period_s)].max() < 0.35 < straightened[-1]
    assert bench.upright and bench.walker.state == "standing"


@pytest.mark.parametrize("period_s", [0.01, 0.032])
@pytest.mark.parametrize("language", LANGUAGES)
def test_another_period_gives_the_same_walk(language, period_s):
    usual, other = Bench(*exported("steer", language)), Bench(*exported("steer", language, period_s))
    for one in (usual, other):
        one.run(5, AHEAD)
    assert other.walker.period_s == period_s and other.upright
    assert other.physics.poses()[0, 0] == pytest.approx(usual.physics.poses()[0, 0], rel=0.15)


@pytest.mark.parametrize("hidden", ["nowhere", "in the plain world", "in trials"])
def test_a_walk_that_shows_little_load_is_not_taken_for_being_lifted(hidden):
    class Saturated(MujocoSimulator):
        def play(self, controller, worlds, *channels):
            played = super().play(controller, worlds, *channels)
            if hidden == ("in trials" if worlds[0].pushes else "in the plain world") and played.targets.size:
                played.targets[:] = played.angles + 0.3 * (played.targets - played.angles)
            return played

    found = Examination(Saturated(1), "mujoco", load_gait("humanoid").prepared())
    assert walker_of(found).robot["feels_load"] == (hidden == "nowhere")
