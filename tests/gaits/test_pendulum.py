"""The pendulum gait: its maths against independent methods, and its export in a plain MuJoCo loop."""

import runpy
from types import SimpleNamespace

import mujoco
import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

from gait_opt import load_gait
from gait_opt.config.loading import load_config
from gait_opt.gaits.episode import commands_of
from gait_opt.gaits.law import LEG
from gait_opt.gaits.pendulum.balance import step_offset
from gait_opt.gaits.pendulum.law import STATE
from gait_opt.gaits.pendulum.legs import reach_for, sole_pose
from gait_opt.robots.kinematics import sole_corners
from gait_opt.shipped import EXAMPLE_ROBOTS
from gait_opt.simulators.mujoco.physics import play
from tests.export.walkers import untried
from tests.robots.humanoids import BUILDS, Humanoid
from tests.robots.plain_mujoco import drive

pytestmark = pytest.mark.filterwarnings("ignore:.*have no gains")


def on(build, folder):
    (folder / "robot.xml").write_text(build.mjcf())
    return load_gait("humanoid", robot=folder / "robot.xml")


def records(gait):
    constants = {name: value.tolist() for name, value in gait.content.setup.constants.items()}
    state = {name: np.array(value).tolist() for name, value in STATE.items()}
    return SimpleNamespace(**gait.parameters, **constants), SimpleNamespace(**state)


def test_the_example_is_what_the_generator_writes():
    assert EXAMPLE_ROBOTS["humanoid"].read_text().endswith(Humanoid().mjcf())


@pytest.mark.parametrize("name", BUILDS)
def test_a_sole_moves_and_turns_as_in_mujoco(tmp_path, name):
    gait, model = on(BUILDS[name], tmp_path), mujoco.MjModel.from_xml_string(BUILDS[name].mjcf())
    (constants, state), robot, data = records(gait), gait.content.setup.robot, mujoco.MjData(model)
    links = [robot.roles.get(f"right_{role}") for role in LEG]
    foot, present = model.body(f"{robot.soles[1].link}_link"), [one for one in links if one]
    box, found = foot.geomadr[0] + 1, []
    for angles in np.random.default_rng(1).uniform(-0.4, 0.4, (2, 6)) * [one is not None for one in links]:
        for link, angle in zip(links, angles, strict=True):
            if link:
                data.joint(link.name).qpos = link.sign * angle
        mujoco.mj_forward(model, data)
        underside = data.geom_xpos[box] - model.geom_size[box, 2] * data.geom_xmat[box, 2::3]
        place, rotation = sole_pose(constants, state, 1, angles)
        found.append(underside - robot.leg_length * np.array(place))
        assert rotation == pytest.approx(data.xquat[foot.id], abs=1e-4)
        linear, angular = np.zeros((2, 3, model.nv))
        mujoco.mj_jac(model, data, linear, angular, underside, foot.id)
        for link in present:
            column = model.joint(link.name).dofadr[0]
            expected = link.sign * np.r_[linear[:, column] / robot.leg_length, angular[:, column]]
            assert state.jacobian[links.index(link)] == pytest.approx(expected, abs=1e-3)
    assert found[0] == pytest.approx(found[1], abs=1e-4)  # Both count from the same point of the torso.


@pytest.mark.parametrize("name", ["example", "small", "slanted"])
def test_inverse_kinematics_finds_the_angles_again(tmp_path, name):
    (constants, state), angles = records(on(BUILDS[name], tmp_path)), [0.2, 0.1, -0.7, -0.2, -0.15, 0.8]
    wanted = sole_pose(constants, state, 0, angles)
    for _ in range(10):
        reach_for(constants, state, 0, *wanted)
    assert state.solution[0] == pytest.approx(angles, abs=1e-4)


def test_a_pendulum_that_starts_at_the_step_s_offset_walks_steadily():
    state = SimpleNamespace(frequency=0.9, step_time=1.2, command=[0.3, 0.05], correction=[0, 0], width=0.3)
    for axis, stride in enumerate((0.3 * 1.2, 0.05 * 1.2 + 0.3)):
        start = [0.02, 0.9 * (step_offset(state, axis, 1) - 0.02)]
        place, speed = solve_ivp(lambda _, y: [y[1], 0.81 * y[0]], (0, 1.2), start, rtol=1e-9).y[:, -1]
        assert place + speed / 0.9 - stride == pytest.approx(step_offset(state, axis, -1), abs=1e-5)


@pytest.mark.parametrize("name", BUILDS)
def test_the_start_values_walk_turn_and_stop_on_the_model_itself(tmp_path, name):
    build = BUILDS[name]
    on(build, tmp_path).export(tmp_path / "walker.py", "controller")
    walker = runpy.run_path(str(tmp_path / "walker.py"))["Walker"]()
    plan = [
        (1, (0, 0, 0)),
        (2, (0.4, 0, 0)),
        (3, (0.4, 0, 0)),
        (2, (0, 0, 0.5)),
        (3, (0, 0, 0)),
        (1, (0, 0, 0)),
    ]
    model, parts = drive(build.mjcf(), walker, plan)
    walk, turn, rest = parts[2].qpos, parts[3].qpos, parts[5].qpos
    assert walk[-1, 0] - walk[0, 0] == pytest.approx(1.2, rel=0.15)
    assert Rotation.from_quat(turn[-1, 3:7], scalar_first=True).as_euler("ZYX")[0] == pytest.approx(
        0.9, abs=0.25
    )
    assert np.ptp(rest[:, :3], axis=0).max() < 0.03 and rest[-1, 2] > 0.8 * walk[0, 2]
    assert not any(part.hit_itself for part in parts)
    arm, leg = (walk[:, model.joint(f"left_{one}_pitch").qposadr[0]] for one in ("shoulder", "hip"))
    assert np.ptp(arm) > 0.1 and np.corrcoef(arm, leg)[0, 1] < -0.3
    motors = {model.joint(joint).name for joint in model.actuator_trnid[:, 0]}
    assert set(walker.stance) == set(walker.gains) == motors


def test_a_parameter_that_left_the_search_can_still_be_swept():
    swept = load_gait("humanoid").sweep("lead_lifted", workers=1, simulator="mujoco").columns()
    assert np.ptp(swept["lead_lifted"]) > 0.1 and np.ptp(swept["distance_m"]) > 0


def test_it_walks_when_slow_and_runs_when_fast():
    gait = load_gait("humanoid").replace(top_speed=0.84).content.unmeasured(load_config("humanoid"))
    commands = np.stack([commands_of(((6, (share, 0, 0)),), 0.01) for share in (0.25, 1)])
    played = play(
        gait.setup.controller(np.tile(gait.array(), (2, 1)), commands),
        [gait.setup.plain_world] * 2,
        ["angles"],
    )
    lowest = sole_corners(played.robot, played.poses[:, 400:], played.angles[:, 400:])[:, :, 2].min(
        axis=(0, 1)
    )
    in_flight = (lowest > 0.002).mean(axis=1)
    assert not played.fell.any() and in_flight[0] == 0 and in_flight[1] > 0.03


@pytest.mark.parametrize(
    "odd", [{"lean": 0.2}, {"ankle_stiffness": 0.3, "moment_share": 1.4, "mass_ahead": 0.08}]
)
def test_a_gait_that_leans_or_sways_is_set_down_in_balance_with_its_torso_upright(odd):
    stance = untried(load_gait("humanoid").replace(**odd), simulator="mujoco").stance
    model = mujoco.MjModel.from_xml_string(Humanoid().mjcf())
    data = mujoco.MjData(model)
    for joint, angle in stance.items():
        data.joint(joint).qpos = angle
    mujoco.mj_forward(model, data)
    sole = model.body("left_ankle_roll_link").geomadr[0] + 1
    assert abs(data.geom_xmat[sole, 6]) < 0.01 and stance["left_knee"] > 0.3
    assert abs(data.subtree_com[1, 0] - data.geom_xpos[sole, 0]) < model.geom_size[sole, 0] / 4
