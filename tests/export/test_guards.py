"""What an exported controller does with readings and commands that would hurt a robot, in Python and in C."""

import math
from functools import cache

import numpy as np
import pytest

from gait_opt import load_gait
from gait_opt.evaluation.trials import Stream, draw_trials
from gait_opt.gaits.episode import STAND, commands_of
from gait_opt.gaits.law import Observation
from gait_opt.simulators.mujoco.physics import MujocoPhysics, play
from gait_opt.simulators.sensors import Sensors
from gait_opt.simulators.world import push_forces
from tests.export.walkers import c_walker, python_walker

AHEAD, NANS = (0.35, 0, 0), (math.nan,) * 3
GAITS, LANGUAGES = ("default", "steer", "humanoid"), (python_walker, c_walker)


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    """From a gait's name and a language, to the gait and its walker's class."""
    gaits = cache(load_gait)

    @cache
    def export(name, language, period_s=None):
        settings = period_s and {"control.period_s": period_s}
        walker = language(gaits(name), tmp_path_factory.mktemp(name), settings=settings)
        return gaits(name).prepared(settings=settings), walker

    return export


class Bench:
    """A walker on a simulated robot, whose readings a test may replace."""

    def __init__(self, gait, make, world=None):
        self.gait, self.walker, self.robot, self.world = (
            gait,
            make(),
            gait.setup.robot,
            world or gait.setup.plain_world,
        )
        self.physics = MujocoPhysics(self.robot, [self.world], gait.controller().gains)
        self.sensors, self.sample = Sensors([self.world], make.period_s, len(self.robot.links)), 0
        self.hold(self.walker.stance, 0.1)

    def hold(self, pose, seconds):
        """Move slowly into `pose`, with no walker."""
        start, steps = self.physics.angles().copy(), round(seconds / self.world.step_s)
        for share in np.linspace(0, 1.3, steps).clip(max=1):
            self._advance(start + share * (self._ours(pose) - start), np.zeros((1, 2)), 1)
        for _ in range(4):
            self._read()

    def run(self, seconds, command=STAND, **replaced):
        """The targets (steps, joints) that the walker gives."""
        rows, period_s = [], self.walker.period_s
        for _ in range(max(round(seconds / period_s), 1)):
            true = self._read()
            readings = true | {key: one(true[key]) if callable(one) else one for key, one in replaced.items()}
            targets = self.walker.step(command, **readings)
            rows.append([targets[joint] for joint in self.robot.joints])
            push = push_forces(self.world.pushes, period_s, self.sample, 1)
            self._advance(self._ours(targets), push, round(period_s / self.world.step_s))
            self.sample += 1
        return np.array(rows)

    @property
    def upright(self):
        return self.physics.poses()[0, 2] > self.robot.fall_height

    def _read(self):
        seen = self.sensors.read(Observation(*self.physics.inertial(), self.physics.angles()))
        joints = dict(zip(self.robot.joints, self.robot.own_angles(seen.angles[0]).tolist(), strict=True))
        return {"orientation": seen.orientation[0], "gyro": seen.gyro[0], "joints": joints}

    def _ours(self, pose):
        return np.array([[link.sign * (pose[link.name] - link.offset) for link in self.robot.links]])

    def _advance(self, targets, push, steps):
        self.physics.advance(np.array([0]), targets, push, steps)


@pytest.fixture(
    params=[(name, one) for name in GAITS for one in LANGUAGES], ids=lambda p: f"{p[0]}-{p[1].__name__}"
)
def kind(request):
    return request.param


@pytest.fixture
def bench(exported, kind):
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


def test_good_readings_give_the_targets_of_the_search_even_under_pushes(exported, kind):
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


def test_a_wild_but_possible_sample_moves_no_target_faster_than_a_walk_under_pushes_does(exported, kind):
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


def test_angles_from_0_to_2_pi_mean_the_same(exported, kind):
    usual = Bench(*exported(*kind)).run(1.6, AHEAD)
    turned = Bench(*exported(*kind)).run(1.6, AHEAD, orientation=lambda true: true % math.tau)
    np.testing.assert_allclose(turned, usual, atol=2e-3)


def test_a_stick_at_rest_leaves_it_standing(bench):
    bench.run(2.5)
    assert moves(bench.run(1, (0.003, -0.001, 1e-9))) < 0.005 and bench.walker.state == "standing"
    bench.run(0.2, (0.03, 0, 0))
    assert bench.walker.state == ("walking" if bench.gait.calibration else "standing")


def test_it_eases_in_from_a_squat(bench):
    bends = {"hip_pitch": -0.5, "knee": 1.0, "ankle_pitch": -0.5}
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
def test_another_period_gives_the_same_walk(exported, language, period_s):
    usual, other = Bench(*exported("steer", language)), Bench(*exported("steer", language, period_s))
    for one in (usual, other):
        one.run(5, AHEAD)
    assert other.walker.period_s == period_s and other.upright
    assert other.physics.poses()[0, 0] == pytest.approx(usual.physics.poses()[0, 0], rel=0.15)
