import sys
from contextlib import closing

import numpy as np
import psutil
import pytest
from scipy.spatial.transform import Rotation

from gait_opt.errors import GaitOptError
from gait_opt.gaits.controller import Script
from gait_opt.robots.kinematics import one_mass
from gait_opt.robots.nao import NAO, WEBOTS_NAO
from gait_opt.simulators.simulator import OdeSimulator
from gait_opt.simulators.world import Push, World
from tests.episodes import BODY, JOINTS, script

pytest.importorskip("panda3d")


def play(targets, *worlds, workers=1):
    with closing(OdeSimulator(workers)) as simulator:
        return simulator.play(script(np.broadcast_to(targets, (len(worlds), *targets.shape))), worlds)


def holding(samples, **angles):
    return np.tile([angles.get(joint, 0.0) for joint in JOINTS], (samples, 1))


def test_the_walk_recorded_in_webots_ends_within_one_percent(shared):
    targets, measured = (
        np.genfromtxt(shared / f"data/webots_walk_{name}.csv", delimiter=",", names=True)
        for name in ("targets", "measured")
    )
    world = World(step_s=0.02, friction=7, bounce=0.3)
    recording = play(np.stack([targets[joint] for joint in JOINTS], axis=-1), world)
    assert not recording.fell[0]
    assert recording.poses[0, -1, 0] == pytest.approx(measured["x"][-1], rel=0.01)


@pytest.mark.parametrize("name", ["fast", "turning"])
def test_a_faster_walk_recorded_in_webots_keeps_near_its_path(shared, name):
    table = np.genfromtxt(shared / f"data/webots_walk_{name}.csv", delimiter=",", names=True)
    angles = np.column_stack([table[joint] for joint in WEBOTS_NAO.joints])
    # In a step of 20 ms, a motor closes a fifth of its error.
    targets = angles + np.diff(angles, axis=0, append=angles[-1:]) / 0.2
    recording = OdeSimulator(1).play(
        Script(WEBOTS_NAO, 0.02, targets[None]), [World(step_s=0.02, bounce=0.5)]
    )
    ours, webots = recording.poses[0, :, :2], np.column_stack([table["x_m"], table["y_m"]])
    assert not recording.fell[0]
    assert np.linalg.norm(ours[-1]) == pytest.approx(np.linalg.norm(webots[-1]), rel=0.1)
    assert np.linalg.norm(ours - webots, axis=1).max() < 0.25


def test_leaving_out_the_torques_changes_no_motion():
    walk, world = script(holding(25, LHipRoll=0.2, RHipRoll=0.2)[None]), [World()]
    measured, unmeasured = (OdeSimulator(1).play(walk, world, channels) for channels in (["torques"], []))
    assert measured.torques.any()
    np.testing.assert_array_equal(unmeasured.poses, measured.poses)


@pytest.mark.parametrize("gain", [5.0, 10.0])
def test_a_motor_closes_its_error_at_the_servo_gain(gain):
    recording = play(holding(11, LShoulderPitch=0.2), World(servo_gain=gain))
    expected = 0.2 * (1 - (1 - gain * 0.01) ** 20)
    assert recording.angles[0, -1, JOINTS.index("LShoulderPitch")] == pytest.approx(expected, rel=0.01)


def test_a_shoulder_holds_the_moment_of_its_arm():
    arm = BODY.roles["left_shoulder_pitch"]
    torque = play(holding(40), World()).torques[0, -1, JOINTS.index(arm.name)]
    assert torque == pytest.approx(-9.81 * arm.mass.kg * arm.mass.centre[0], rel=0.02)


def test_a_jolt_takes_a_motor_s_whole_torque_and_no_more():
    torques = play(holding(10, LHipPitch=-1), World(step_s=0.02)).torques[0]
    assert np.abs(torques / BODY.motors("torque")).max() == pytest.approx(1, rel=1e-3)


def test_the_ankles_carry_a_torso_that_is_heavier_and_further_forward():
    torso = BODY.torso
    loaded = World(torso_mass_scale=1.2, torso_shift=(0.02, 0, 0))
    ankles = [JOINTS.index("LAnklePitch"), JOINTS.index("RAnklePitch")]
    plain, shifted = play(holding(40), World(), loaded).torques[:, -1, ankles].sum(axis=1)
    moment = 9.81 * torso.kg * (1.2 * (torso.centre[0] + 0.02) - torso.centre[0])
    assert shifted - plain == pytest.approx(moment, rel=0.05)


def test_on_ice_a_push_gives_the_robot_its_impulse():
    recording = play(holding(41), World(friction=0, pushes=(Push(0.2, 2, -3),)))
    parts = [(NAO.origins[None], NAO.torso), *((NAO.origins[link.name], link.mass) for link in NAO.links)]
    mass, centre = NAO.kg, one_mass(parts).centre
    poses = recording.poses[0, [30, 40]]
    before, after = poses[:, :3] + Rotation.from_quat(poses[:, 3:], scalar_first=True).apply(centre)
    assert (after - before)[:2] / 0.2 == pytest.approx(np.array([2, -3]) * 0.1 / mass, rel=0.02)


def test_an_episode_ends_at_the_first_sample_that_has_fallen():
    recording = play(holding(100, LAnklePitch=-0.8, RAnklePitch=-0.8), World())
    heights = recording.poses[0, : recording.ends[0] + 1, 2]
    assert recording.fell[0] and not recording.blew_up[0]
    assert recording.ends[0] < 99 and heights[-1] < 0.25 and heights[:-1].min() >= 0.17


def test_workers_change_nothing_and_are_gone_afterwards():
    worlds = [World(), World(friction=0.3, torso_shift=(0, 0.01, 0)), World(pushes=(Push(0.1, 5, 0),))]
    targets = holding(25, LHipRoll=0.2, RHipRoll=0.2)
    before = set(psutil.Process().children())
    alone, shared = play(targets, *worlds), play(targets, *worlds, workers=2)
    np.testing.assert_equal(shared.arrays(), alone.arrays())
    assert len(np.unique(alone.poses[:, -1], axis=0)) == 3
    assert set(psutil.Process().children()) <= before


def test_a_missing_extra_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "panda3d", None)
    with pytest.raises(GaitOptError, match=r'pip install "\.\[ode\]"'):
        OdeSimulator(1)
