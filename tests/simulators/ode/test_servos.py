"""Servos in ODE, against MuJoCo, which has armature and dry friction of its own."""

from dataclasses import replace

import numpy as np
import pytest

from gait_opt.api.starting import start_gait
from gait_opt.config.defaults import example_robot
from gait_opt.config.loading import load_config
from gait_opt.errors import GaitOptWarning
from gait_opt.gaits.controller import Script
from gait_opt.gaits.episode import commands_of
from gait_opt.robots.robot import Contact, Servo, WebotsMotor
from gait_opt.simulators.simulator import open_simulator
from gait_opt.simulators.world import World
from tests.robots.humanoids import BUILDS

pytest.importorskip("panda3d")
pytestmark = pytest.mark.filterwarnings("ignore::gait_opt.errors.GaitOptWarning")

BIPED = example_robot("biped")
ARM = BIPED.joints.index("left_shoulder_pitch")
STIFF, SOFT = Servo(200, 2, 0, 0, 0), Servo(kp=3, kv=0.1, damping=0, armature=0, friction=0)


def with_arm(actuator, others=STIFF, **figures):
    links = [replace(link, motor=replace(link.motor, actuator=others)) for link in BIPED.links]
    links[ARM] = replace(links[ARM], motor=replace(links[ARM].motor, actuator=actuator, **figures))
    return replace(BIPED, links=tuple(links))


def swing(simulator, robot, gains=None, servo_gain=10):
    """The arm's angles and torques in 0.4 s after a jump of its target."""
    targets, chosen = np.zeros((1, 21, len(robot.links))), np.full((1, len(robot.links), 2), np.nan)
    targets[..., ARM], chosen[0, ARM] = -0.8, gains or np.nan
    with open_simulator(simulator, 1) as opened:
        played = opened.play(Script(robot, 0.02, targets, chosen), [World(0.004, servo_gain=servo_gain)])
    return played.angles[0, :, ARM], played.torques[0, :, ARM]


@pytest.mark.parametrize(
    ("robot", "options"),
    [
        (with_arm(replace(SOFT, armature=0.05)), {}),
        (with_arm(replace(SOFT, damping=0.4)), {}),
        (with_arm(replace(SOFT, friction=0.8)), {}),
        (with_arm(replace(SOFT, no_load_speed=2)), {}),
        (with_arm(SOFT, torque=0.5), {}),
        (with_arm(SOFT, backlash=0.6), {}),
        (with_arm(SOFT), {"gains": (1, 0.3)}),
        (with_arm(SOFT), {"servo_gain": 4}),
    ],
    ids=["armature", "damping", "friction", "no-load speed", "limit", "backlash", "gains", "a world's gain"],
)
def test_each_figure_of_a_servo_acts_as_in_mujoco(robot, options):
    (angles, torques), (expected, its_torques) = (swing(one, robot, **options) for one in ("ode", "mujoco"))
    assert np.abs(expected - swing("mujoco", with_arm(SOFT))[0]).max() > 0.15
    # At its limit a servo lags by a step, in which this arm turns by 0.03 rad.
    assert angles == pytest.approx(expected, abs=0.035)
    assert np.abs(torques - its_torques).mean() < 0.05


@pytest.mark.parametrize("simulator", ["mujoco", "ode"])
def test_a_damper_does_not_slow_a_webots_motor_that_has_torque_to_spare(simulator):
    angles, torques = swing(simulator, with_arm(WebotsMotor(damping=0.5), WebotsMotor(), torque=20, speed=20))
    assert angles == pytest.approx(-0.8 * (1 - 0.96 ** (5 * np.arange(21))), abs=0.004)
    assert torques[5] == pytest.approx(0.5 * (angles[5] - angles[4]) / 0.02, abs=0.25)


def test_what_ode_lacks_is_told_once():
    robot = replace(with_arm(replace(SOFT, armature=0.01)), contact=Contact(twisting_m=0.01))
    with pytest.warns(GaitOptWarning) as told, open_simulator("ode", 1) as ode:
        for _ in range(2):
            ode.play(Script(robot, 0.02, np.zeros((1, 2, len(robot.links)))), [World()])
    armature, contact = (str(note.message) for note in told)
    assert "no armature" in armature and "against twisting" in contact


@pytest.mark.parametrize("build", BUILDS)
def test_the_start_values_walk_a_generated_humanoid_as_far_as_in_mujoco(tmp_path, build):
    (model := tmp_path / "humanoid.xml").write_text(BUILDS[build].mjcf())
    gait = start_gait(load_config("humanoid", [f"robot={model}"]))
    walk = gait.setup.controller(gait.array()[None], commands_of(((3, (0.5, 0, 0)),), gait.setup.period_s))
    with open_simulator("ode", 1) as ode, open_simulator("mujoco", 1) as mujoco:
        here, there = (one.play(walk, [gait.setup.plain_world], ()) for one in (ode, mujoco))
    assert not here.fell[0] and there.displacement()[0, 0] > 0.7
    assert here.displacement()[0, 0] == pytest.approx(there.displacement()[0, 0], rel=0.1)
