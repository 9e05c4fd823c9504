"""A robot's first day, in Python and in C: a harness, a faulty inertial unit, and wrong signs and units."""

import math
import runpy

import mujoco
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from gait_opt import load_gait
from gait_opt.shipped import EXAMPLE_ROBOTS
from tests.export.walkers import GAITS, LANGUAGES, Bench, c_walker, exported
from tests.robots.plain_mujoco import drive

AHEAD, STAND = (0.4, 0, 0), (0, 0, 0)
pytestmark = pytest.mark.parametrize("language", LANGUAGES)
steering = pytest.mark.parametrize("name", ["steer", "humanoid"])


def on_its_model(language, plan, each=None):
    """Drive the example humanoid's own MJCF."""
    walker = exported("humanoid", language)[1]()
    return walker, *drive(EXAMPLE_ROBOTS["humanoid"].read_text(), walker, plan, each)


@pytest.mark.parametrize(("from_s", "told"), [(0, STAND), (1.2, STAND), (1.2, AHEAD)])
def test_in_a_harness_it_holds_its_stance_and_set_down_it_stands(language, from_s, told):
    hanging, home = [], []

    def harness(model, data, walker):
        home[:] = home or data.qpos[:3].copy()
        height = 0.1 * np.clip(min(3 * (data.time - from_s), 2 * (3.5 - data.time)), 0, 1)
        data.qfrc_applied[:6] = 0
        if from_s <= data.time < 3.5:
            pull = 400 * (np.add(home, (0, 0, height)) - data.qpos[:3]) - 30 * data.qvel[:3] + (0, 0, 9.81)
            data.qfrc_applied[:3] = model.body_mass.sum() * pull
            data.qfrc_applied[3:6] = -1000 * data.qpos[4:7] - 20 * data.qvel[3:6]
        if 2.2 < data.time < 3:
            hanging.append((walker.state, np.abs(data.qvel[6:]).max()))

    walker, _, parts = on_its_model(language, [(2.3, told), (0.5, AHEAD), (3, STAND)], harness)
    assert {state for state, _ in hanging} == {"lifted"} and max(speed for _, speed in hanging) < 1
    assert walker.state == "standing" and parts[-1].qpos[-1, 2] == pytest.approx(home[2], abs=0.02)


def test_switched_on_askew_with_straight_legs_it_never_kicks(language):
    walker = exported("humanoid", language)[1]()
    rows = [dict.fromkeys(walker.stance, 0.0)] * 4
    for _ in range(200):
        rows.append(walker.step(STAND, (0, 0.2, 0), (0, 0, 0), rows[-4]))  # as its servos lag
    assert walker.state == "lifted" and rows[-1] == pytest.approx(walker.stance, abs=0.06)
    assert np.abs(np.diff([list(row.values()) for row in rows], axis=0)).max() < 4 * walker.period_s


def test_a_slow_command_gives_about_its_distance(language):
    qpos = on_its_model(language, [(1, STAND), (10, (0.03, 0, 0))])[2][1].qpos
    assert qpos[-1, 0] - qpos[0, 0] == pytest.approx(0.3, rel=0.3)


@pytest.mark.parametrize("name", GAITS)
@pytest.mark.parametrize("frozen", [("orientation", "gyro"), ("gyro",)], ids=["both", "gyro"])
def test_readings_that_repeat_while_it_steps_are_none(language, name, frozen):
    bench, last = Bench(*exported(name, language)), {}
    stuck = {key: lambda true, key=key: last.setdefault(key, true) for key in frozen}
    bench.run(1.6, AHEAD)
    bench.run(0.25, AHEAD, **stuck)
    assert bench.walker.state == "blind"


@pytest.mark.parametrize("name", ["default", "steer"])
def test_readings_may_repeat_at_rest_and_zeros_stand_for_no_sensor(language, name):
    walker = exported(name, language)[1]()
    for command, tilt, state in ((STAND, (0.01, 0.1, 1), "standing"), (AHEAD, (0, 0, 0), "walking")):
        for _ in range(200):
            walker.step(command, tilt, (0, 0, 0))
        assert walker.state == state


def with_yaw(yaw):
    return lambda true: (true[0], true[1], yaw(true[2]))


@steering
@pytest.mark.parametrize("fault", ["drifts in a stand", "one bad sample", "always 0"])
def test_it_walks_straight_though_the_yaw_is_wrong(language, name, fault):
    bench = Bench(*exported(name, language))
    if fault == "drifts in a stand":
        yaw = with_yaw(lambda true: true + 0.3 * min(bench.sample * bench.walker.period_s, 2))
        bench.run(2, orientation=yaw)
    elif fault == "one bad sample":
        bench.run(1.5, AHEAD, orientation=(yaw := with_yaw(lambda true: true + 2)))
        bench.run(0, AHEAD, orientation=with_yaw(lambda _: 0))
    else:
        bench.run(2, (0, 0, 0.5), orientation=(yaw := with_yaw(lambda _: 0)))
        bench.run(0.5, orientation=yaw)
    before = bench.physics.inertial()[0][0, 2]
    bench.run(2.5, AHEAD, orientation=yaw)
    assert bench.upright and abs(bench.physics.inertial()[0][0, 2] - before) < 0.15
    assert before > 0.3 or fault != "always 0"


def test_it_states_its_link_and_every_gain_and_after_a_fall_only_damps(language):
    gait, make = exported("humanoid", language)
    walker, model = make(), mujoco.MjModel.from_xml_path(str(EXAMPLE_ROBOTS["humanoid"]))
    assert walker.imu_link == "pelvis" and len(walker.gains) == len(walker.stance) == model.nu
    simulated = gait.controller().gains[0]
    np.testing.assert_allclose([walker.gains[one] for one in gait.setup.robot.joints], simulated, rtol=1e-6)
    for pitch in [0] * 5 + [1.5] * 6:
        walker.step(STAND, (0, pitch, 0), (0, 0, 0), walker.stance)
    assert walker.state == "fallen" and all(kp == 0 < kd for kp, kd in walker.gains.values())
    walker.reset()
    assert len(walker.gains) == model.nu and all(kp > 0 for kp, _ in walker.gains.values())


@pytest.mark.parametrize(("name", "joint"), [("humanoid", "left_elbow"), ("steer", "HeadYaw")])
def test_a_held_joint_is_eased_to_its_angle(language, name, joint):
    walker = exported(name, language)[1]()
    away = walker.stance | {joint: walker.stance[joint] - 1}
    told = np.array([walker.step(joints=away)[joint] for _ in range(round(2.5 / walker.period_s))])
    assert told[[0, -1]] == pytest.approx([away[joint], walker.stance[joint]], abs=0.02)
    assert np.abs(np.diff(told)).max() < 1.6 * walker.period_s


def test_a_gait_with_one_speed_stands_below_half_of_it(language):
    for speed, state in ((0.006, "standing"), (0.2, "standing"), (0.35, "walking")):
        walker = exported("default", language)[1]()
        for _ in range(60):
            walker.step((speed, 0, 0))
        assert walker.state == state


@pytest.mark.parametrize("name", ["default", "steer"])
def test_a_long_walk_keeps_its_rhythm(language, name):
    """In C it lasts until a 32-bit count of its cycles would be off by more than a step."""
    walker = exported(name, language)[1]()

    def hips(steps):
        return np.array([walker.step(AHEAD)["LHipPitch"] for _ in range(steps)])

    early = hips(700)[200:]
    if language is c_walker:
        walker.repeat(1_000_000, AHEAD)
    late = hips(4000)
    spectra = [np.abs(np.fft.rfft(one * np.hanning(500), 16384)) for one in (early, late[-500:])]
    np.testing.assert_allclose(*spectra, atol=0.01 * spectra[0].max())
    assert np.abs(np.diff(late, 2)).max() < 1.1 * np.abs(np.diff(early, 2)).max()


class Hand:
    """A user who does what the checks ask. It finds each way of moving a joint in the robot's own MJCF."""

    def __init__(self, walker, start_yaw):
        self.walker, self.angles = walker, np.array([0, 0, start_yaw], dtype=float)
        self.model = mujoco.MjModel.from_xml_path(str(EXAMPLE_ROBOTS["humanoid"]))
        self.joints = dict.fromkeys(walker.stance, 0.0)

    def verdict(self, fault):
        said, goal, pose, time_s = "", self.angles.copy(), dict(self.joints), 0
        while not said.startswith(("PASSED", "WRONG")):
            time_s += self.walker.period_s
            assert time_s < 60, f"it still says: {said}"
            before = Rotation.from_euler("xyz", self.angles)
            self.angles += (goal - self.angles).clip(-0.02, 0.02)
            self.joints = {k: at + min(max(pose[k] - at, -0.05), 0.05) for k, at in self.joints.items()}
            now = Rotation.from_euler("xyz", self.angles)
            gyro = (before.inv() * now).as_rotvec() / self.walker.period_s + 0.01
            true = {"orientation": now.as_euler("xyz"), "gyro": gyro, "joints": self.joints}
            if (new := self.walker.check(**true | fault(**true))) != said:
                said, pose = new, dict.fromkeys(pose, 0.0) | self._move(new)
                goal[:2] = 0.5 * ("right shoulder" in said), 0.5 * ("tip the robot forward" in said)
                goal[2] += math.pi / 2 * ("to its left" in said)
        return said

    def _move(self, asked):
        """The angle that moves the named part of the body the way that is `asked`."""
        if not asked.endswith(")."):
            return {}
        joint = self.model.joint(asked.rpartition("(")[2][:-2])
        parts = {"toes": (1, 0, 0), "on the robot's left": (0, 1, 0), "on the robot's right": (0, -1, 0)}
        part = next((place for words, place in parts.items() if words in asked), (0, 0, -1))
        ways = {"Raise": (0, 0, 1), "forward": (1, 0, 0), "backward": (-1, 0, 0), " up": (0, 0, 1)}
        ways |= {"down": (0, 0, -1), "robot's left": (0, 1, 0), "robot's right": (0, -1, 0)}
        way = next(one for words, one in ways.items() if words in asked)
        return {joint.name: 0.35 * np.cross(joint.axis, part) @ way}


def in_the_world_s_frame(orientation, gyro, **_):
    return {"gyro": Rotation.from_euler("xyz", orientation).apply(gyro)}


def with_knees(left, right):
    return lambda joints, **_: {"joints": joints | {"left_knee": left(joints), "right_knee": right(joints)}}


@pytest.mark.parametrize(
    ("fault", "verdict"),
    [
        (lambda **_: {}, "PASSED"),
        (lambda orientation, **_: {"orientation": orientation * (1, 1, 0)}, "PASSED"),
        (lambda orientation, **_: {"orientation": orientation % math.tau}, "PASSED"),
        (lambda gyro, **_: {"gyro": np.degrees(gyro)}, "gyro is in deg/s"),
        (in_the_world_s_frame, "not the world's"),
        (lambda gyro, **_: {"gyro": gyro * (-1, 1, 1)}, "gyro's x has the wrong sign"),
        (lambda gyro, **_: {"gyro": gyro * (1, 1, -1)}, "gyro's z has the wrong sign"),
        (lambda gyro, **_: {"gyro": gyro * 0}, "too little"),
        (lambda gyro, **_: {"gyro": gyro * math.nan}, "no number"),
        (lambda orientation, **_: {"orientation": np.degrees(orientation)}, "in degrees"),
        (lambda orientation, **_: {"orientation": orientation * (1, 1, 57.3)}, "in degrees"),
        (lambda orientation, **_: {"orientation": orientation * (1, -1, 1)}, "pitch has the wrong sign"),
        (lambda orientation, **_: {"orientation": orientation * (1, 1, -1)}, "yaw has the wrong sign"),
        (lambda orientation, **_: {"orientation": orientation[[1, 0, 2]]}, "swapped"),
        (lambda orientation, **_: {"orientation": orientation + np.array([math.pi, 0, 0])}, "are not 0"),
        (with_knees(lambda at: at["left_knee"], lambda at: -at["right_knee"]), "right_knee has the wrong"),
        (with_knees(lambda at: 57 * at["left_knee"], lambda at: at["right_knee"]), "left_knee reads far"),
        (with_knees(lambda at: at["right_knee"], lambda at: at["left_knee"]), "in place of left_knee"),
    ],
)
def test_the_hanging_checks_name_what_is_wrong(language, fault, verdict):
    assert verdict in Hand(exported("humanoid", language)[1](), start_yaw=0).verdict(fault)


def test_the_checks_find_a_gyro_in_the_world_s_frame_from_any_heading(language):
    for start_yaw in (-math.pi / 2, -math.pi / 4, 0.8, 3):
        assert "gyro" in Hand(exported("humanoid", language)[1](), start_yaw).verdict(in_the_world_s_frame)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::gait_opt.errors.GaitOptWarning")
def test_a_g1_gets_through_an_independent_program_s_cases(language, shared, tmp_path):
    model = shared / "robots/unitree_g1/g1.xml"
    make = language(load_gait("humanoid", robot=model), tmp_path)
    found = runpy.run_path(str(shared / "cases/bring_up.py"))["cases"](model, make)
    assert not {case: what for case, (right, what) in found.items() if not right}
