import mujoco
import numpy as np
import pytest

from gait_opt.evaluation.gait_file import read_gait
from gait_opt.gaits.controller import Script
from gait_opt.robots.nao import NAO
from gait_opt.shipped import EXAMPLE_GAIT
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from gait_opt.simulators.simulator import open_simulator
from gait_opt.simulators.world import Push, World
from tests.episodes import JOINTS, script, setup_of

LINKS = {link.name: link for link in NAO.links}

ARM = JOINTS.index("LShoulderPitch")


def hold(samples=101, **angles):
    targets = np.zeros((1, samples, 12))
    for joint, angle in angles.items():
        targets[..., JOINTS.index(joint)] = angle
    return targets


def play(targets, world=None):
    return MujocoSimulator(1).play(script(targets), [world or World()])


def test_walks_the_recorded_targets_as_far_as_webots(recorded_walk):
    recording = play(recorded_walk)
    assert not recording.fell[0]
    assert recording.poses[0, -1, 0] == pytest.approx(1.144, rel=0.04)


@pytest.mark.parametrize("gain", [5, 10])
def test_a_motor_closes_its_error_at_the_servo_gain(gain):
    angles = play(hold(LShoulderPitch=0.2), World(servo_gain=gain)).angles[0, :, ARM]
    webots = 0.2 * (1 - (1 - gain * 0.01) ** (2 * np.arange(101)))
    np.testing.assert_allclose(angles, webots, atol=0.003)


def test_a_motor_keeps_to_its_top_speed():
    angles = play(hold(LShoulderPitch=2, RShoulderPitch=2), World(servo_gain=40)).angles[0, :, ARM]
    assert np.diff(angles).max() / 0.02 == pytest.approx(LINKS["LShoulderPitch"].motor.speed, rel=0.02)


def test_a_motor_gives_way_past_its_torque():
    crouch = hold(
        LHipPitch=-0.9, RHipPitch=-0.9, LKneePitch=1.6, RKneePitch=1.6, LAnklePitch=-0.8, RAnklePitch=-0.8
    )
    crouch *= np.minimum(np.arange(101) / 50, 1)[:, None]
    knee = JOINTS.index("LKneePitch")
    assert play(crouch).angles[0, -1, knee] == pytest.approx(1.6, abs=0.02)
    loaded = play(crouch, World(torso_mass_scale=30))
    assert loaded.fell[0]
    assert np.abs(loaded.torques[0, : loaded.ends[0], knee]).max() == pytest.approx(9.8, rel=0.02)


def test_the_torque_that_holds_an_arm_is_its_weight_times_its_lever():
    reach, moment = 0.0, 0.0
    for name in ("ShoulderPitch", "ShoulderRoll", "ElbowYaw", "ElbowRoll", "WristYaw"):
        reach += LINKS["L" + name].anchor[0]
        moment += 9.81 * LINKS["L" + name].mass.kg * (reach + LINKS["L" + name].mass.centre[0])
    assert play(hold()).torques[0, -1, ARM] == pytest.approx(-moment, rel=0.02)


def in_ode(targets):
    pytest.importorskip("panda3d")
    with open_simulator("ode", 1) as ode:
        return ode.play(script(targets), [World()])


def test_a_fast_swing_takes_the_torque_that_it_takes_in_ode():
    targets = hold()
    targets[0, :, ARM] = 0.4 * (1 - np.cos(np.arange(101) * 0.02 * 2 * np.pi))
    ours, theirs = play(targets), in_ode(targets)
    np.testing.assert_allclose(ours.torques[0, 5:, ARM], theirs.torques[0, 5:, ARM], atol=0.1)


def test_the_example_gait_walks_as_in_ode():
    targets = read_gait(EXAMPLE_GAIT).targets()[None]
    ours, theirs = play(targets), in_ode(targets)
    assert np.std(ours.angles - theirs.angles) < 0.005
    assert ours.displacement()[0, 0] == pytest.approx(theirs.displacement()[0, 0], rel=0.03)


def test_the_recorded_targets_give_ode_s_distance_and_peak_torque(recorded_walk):
    pytest.importorskip("panda3d")
    walk = Script(setup_of("default", "robot=nao").robot, 0.02, recorded_walk)
    with open_simulator("ode", 1) as ode:
        ours, theirs = MujocoSimulator(1).play(walk, [World()]), ode.play(walk, [World()])
    assert ours.poses[0, -1, 0] == pytest.approx(theirs.poses[0, -1, 0], rel=0.03)
    assert np.abs(ours.torques[0, 51:]).max() == pytest.approx(np.abs(theirs.torques[0, 51:]).max(), rel=0.15)


@pytest.mark.parametrize("name", ["mujoco", "ode"])
def test_at_rated_torque_an_arm_speeds_up_as_that_torque_allows(name):
    if name == "ode":
        pytest.importorskip("panda3d")
    robot = setup_of("default", "physics.torque=rated").robot
    arm = robot.links[ARM]
    with open_simulator(name, 1) as simulator:
        recording = simulator.play(Script(robot, 0.02, hold(3, LShoulderPitch=2)), [World()])
    inertia = arm.mass.inertia[1] + arm.mass.kg * (arm.mass.centre[0] ** 2 + arm.mass.centre[2] ** 2)
    gravity = 9.81 * arm.mass.kg * arm.mass.centre[0]
    # After two steps of 10 ms from rest. The torso recoils a little.
    assert recording.angles[0, 1, ARM] == pytest.approx(3 * 0.01**2 * (1.329 + gravity) / inertia, rel=0.25)
    assert recording.torques[0, 1, ARM] == pytest.approx(1.329, rel=1e-3)


def test_a_target_past_the_range_stops_at_its_end():
    assert play(hold(LShoulderPitch=3)).angles[0, -1, ARM] == pytest.approx(2.086, abs=0.01)


def test_a_fallen_robot_is_no_longer_stepped():
    simulator = MujocoSimulator(1)
    recording = simulator.play(script(hold(551, LAnklePitch=-0.6, RAnklePitch=-0.6)), [World()])
    assert recording.fell[0] and not recording.blew_up[0]
    assert recording.ends[0] < 100 and not recording.poses[0, recording.ends[0] + 11 :].any()


def test_a_push_on_ice_gives_its_impulse():
    world = World(friction=0.01, pushes=(Push(1.0, 0, 10),))
    sideways = play(hold(), world).poses[0, :, 1]
    assert (sideways[60] - sideways[56]) / 0.08 == pytest.approx(10 * 0.1 / 5.305, rel=0.15)


def test_a_centre_of_mass_past_the_toes_tips_the_robot():
    assert play(hold(), World(torso_shift=(0.1, 0, 0), torso_mass_scale=10)).fell[0]


def test_a_blow_up_counts_as_a_fall_and_spares_the_others(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    worlds = [World(pushes=(Push(1.5, 1e13, 0),)), World()]
    recording = MujocoSimulator(1).play(script(np.repeat(hold(), 2, axis=0)), worlds)
    assert recording.blew_up.tolist() == recording.fell.tolist() == [True, False]
    assert np.abs(recording.displacement()).max() < 0.01
    assert not list(tmp_path.iterdir())


def test_an_episode_does_not_depend_on_its_neighbours_or_the_workers():
    targets = read_gait(EXAMPLE_GAIT).targets()[None, :150]
    worlds = [World(friction=0.5, torso_mass_scale=1.2), World(), World(servo_gain=9, hardness=0.99)]
    together = MujocoSimulator(2).play(script(np.repeat(targets, 3, axis=0)), worlds)
    np.testing.assert_array_equal(together.poses[1], play(targets).poses[0])
    assert len({tuple(pose) for pose in together.poses[:, 100]}) == 3


def test_the_floor_is_as_hard_at_any_friction():
    worlds = [World(friction=friction) for friction in (0.5, 1, 3)]
    standing = MujocoSimulator(1).play(script(hold().repeat(3, axis=0)), worlds)
    assert np.ptp(standing.poses[:, -1, 2]) < 1e-6


def test_the_caller_s_mujoco_is_left_as_it_was(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    blown = MujocoSimulator(1).play(script(np.zeros((1, 30, 12))), [World(pushes=(Push(0.1, 1e15, 0),))])
    assert blown.blew_up[0] and not list(tmp_path.iterdir()) and not capfd.readouterr().err
    assert mujoco.get_mju_user_warning() is None and mujoco.get_mjcb_time() is None
    assert mujoco.MjLogConfig.get().logto_console
