"""`Gait.record`, against `evaluate`, against MuJoCo's own kinematics, and against mechanics."""

import csv

import mujoco
import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from typer.testing import CliRunner

from gait_opt import InputError, gait_problem, load_gait
from gait_opt.cli.main import app
from gait_opt.errors import GaitOptWarning
from gait_opt.evaluation.examination import assess
from gait_opt.robots.robot import SIDES
from gait_opt.simulators.mujoco.model import build_model
from gait_opt.simulators.mujoco.physics import MujocoPhysics, MujocoSimulator
from tests.robots.bipeds import Biped

SHORT = {"problem.walk_s": 3}


@pytest.mark.parametrize("name", ["default", "steer", "humanoid"])
def test_it_spans_what_evaluate_measures(name):
    gait = load_gait(name)
    walk, spec = gait.record(settings=SHORT), gait.prepared(settings=SHORT)
    measures = assess(MujocoSimulator(1), spec).measures
    distance = walk.torso_position[-1, 0] - walk.torso_position[0, 0]
    work = np.abs(walk.torques * walk.speeds)[1:].sum() * walk.time_s[1]
    assert (walk.time_s[0], walk.time_s[-1], distance / 3) == pytest.approx((0, 3, measures["speed_m_s"]))
    assert work / (9.81 * spec.setup.robot.kg * distance) == pytest.approx(measures["cost_of_transport"])
    assert walk.contacts[0].all() and 0.3 < walk.contacts[walk.time_s > 1.5].mean() < 0.8
    assert {len(column) for column in walk.columns().values()} == {len(walk.time_s)}


@pytest.mark.filterwarnings("ignore::gait_opt.errors.GaitOptWarning")
def test_angles_and_torques_have_the_model_s_own_signs_and_the_com_is_mujoco_s(tmp_path):
    biped = Biped()
    for part in biped.driven[::2]:
        part.sign = -1
    (tmp_path / "biped.xml").write_text(biped.mjcf())
    walk = load_gait("steer", robot=tmp_path / "biped.xml").record(command=(0.2, 0, 0.3), settings=SHORT)
    model = mujoco.MjModel.from_xml_string(biped.mjcf())
    data, apart = mujoco.MjData(model), []
    for step in range(0, len(walk.time_s), 15):
        for name, angle in zip(walk.joint_names, walk.angles[step], strict=True):
            data.joint(name).qpos = angle
        mujoco.mj_forward(model, data)
        turn = Rotation.from_euler("xyz", walk.torso_rpy[step])
        apart.append(turn.inv().apply(walk.com[step] - walk.torso_position[step]) - data.subtree_com[1])
    assert np.ptp(apart, axis=0).max() < 1e-6  # The two have different origins.
    errors = walk.targets[:-1] - walk.angles[:-1]
    assert all(
        np.corrcoef(errors[:, k], walk.torques[1:, k])[0, 1] > 0
        for k, name in enumerate(walk.joint_names)
        if "knee" in name
    )


def test_the_csv_holds_the_columns_and_replaces_only_its_own_kind(tmp_path):
    arguments = ["evaluate", "default", "--set", "problem.walk_s=3", "--record", str(tmp_path / "walk.csv")]
    for _ in range(2):
        CliRunner().invoke(app, arguments, catch_exceptions=False)
    with (tmp_path / "walk.csv").open() as file:
        rows = list(csv.DictReader(file))
    for name, column in load_gait("default").record(settings=SHORT).columns().items():
        assert [float(row[name]) for row in rows] == column.tolist()
    (tmp_path / "walk.csv").write_text("time_s,torso_x_m,knee_torque_nm\n0.020,0.5,1\n0.040,0.50,2\n")
    with pytest.raises(InputError, match="no record of a walk"):
        CliRunner().invoke(app, arguments, catch_exceptions=False)


def test_a_fall_ends_the_record():
    with pytest.warns(GaitOptWarning, match="falls"):
        walk = load_gait("default").record(settings={"k12": 0.3, "k1": 0.3})
    assert walk.fell and walk.time_s[-1] < 10


def test_a_problem_measures_many_gaits_as_evaluate_does_one():
    gait = load_gait("default")
    problem = gait_problem(
        workers=1,
        measures={"top": lambda walk: walk.com[:, 2].max()},
        settings={**SHORT, "constraints.max_top": 0.1},
    )
    x = np.array([list(one.parameters.values()) for one in (gait.replace(k12=0.3, k1=0.3), gait)])
    figures, alone = problem.measure(x), problem.gait(x[1]).evaluate()
    assert {name: values[1] for name, values in figures.items()} == pytest.approx(
        {name: float(alone[name]) for name in figures}
    )
    assert figures["fell"][0] == 1 and np.isnan(figures["top"][0])
    broken = [
        name
        for name, value in zip(problem.constraint_names, problem.evaluate(x)[1][1], strict=True)
        if value > 0
    ]
    assert broken == alone.broken_constraints and "max_top" in broken


@pytest.mark.parametrize(
    "name", ["default", *(pytest.param(one, marks=pytest.mark.slow) for one in ("steer", "humanoid"))]
)
def test_the_gait_analysis_agrees_with_mujoco_s_own_contacts_and_with_the_feet_s_passing(name, monkeypatch):
    gait, settings, logged = load_gait(name), {"problem.walk_s": 8, "simulator": "mujoco"}, []
    spec, figures = gait.prepared(settings=settings), gait.evaluate(settings=settings, workers=1)
    walk, setup, advance = gait.record(settings=settings), spec.setup, MujocoPhysics.advance
    assert figures.rms_torque_nm == pytest.approx(
        np.hypot(walk.torques.mean(0), walk.torques.std(0)).max(), rel=0.01
    )

    def step_by_step(physics, robots, targets, pushes, steps):
        # On the torso's three sliding freedoms, the only constraint is the ground.
        force, velocity = physics.batch.bind("qfrc_constraint"), physics.batch.bind("qvel")
        for _ in range(steps):
            advance(physics, robots, targets, pushes, 1)
            logged.append([*force[0, :3], *velocity[0, :3]])

    monkeypatch.setattr(MujocoPhysics, "advance", step_by_step)
    recording = MujocoSimulator(1).play(spec.controller(), [setup.plain_world])
    each, weight = round(setup.period_s / setup.step_s), 9.81 * setup.robot.kg
    forces, velocities = np.hsplit(np.array(logged)[-each * len(walk.time_s) :], 2)
    np.testing.assert_allclose(walk.torso_velocity, velocities.reshape(-1, each, 3).mean(axis=1), atol=1e-9)
    window = np.convolve(np.ones(each), np.ones(each)) / each**2
    smoothed = np.column_stack([np.convolve(one[1:], window, "valid")[::each] for one in forces.T])
    assert np.sqrt(((walk.ground_force[:-1] - smoothed) ** 2).mean()) < 0.02 * weight
    assert walk.ground_force.mean(axis=0) == pytest.approx([0, 0, weight], abs=0.02 * weight)

    model = build_model(setup.robot, setup.step_s, True)
    data, soles, feet, touching = mujoco.MjData(model), [model.geom(side).id for side in SIDES], [], []
    for pose, angles in zip(
        recording.poses[0, -len(walk.time_s) :], recording.angles[0, -len(walk.time_s) :], strict=True
    ):
        data.qpos[: 7 + len(angles)] = [*pose, *angles]
        mujoco.mj_forward(model, data)
        feet.append(
            [data.geom_xpos[one] - model.geom_size[one, 2] * data.geom_xmat[one, 2::3] for one in soles]
        )
        touching.append([one in data.contact.geom for one in soles])
    np.testing.assert_allclose(walk.feet, feet, atol=1e-9)

    later = walk.time_s >= 4
    passings = np.flatnonzero(np.diff(np.sign(walk.feet[later, 0, 0] - walk.feet[later, 1, 0])))
    step_s = np.polyfit(range(len(passings)), passings, 1)[0] * setup.period_s
    speed = np.polyfit(walk.time_s[later], walk.com[later, 0], 1)[0]
    assert figures.cadence_per_min == pytest.approx(60 / step_s, rel=0.01)
    assert figures.step_length_m == pytest.approx(speed * step_s, rel=0.01)
    assert figures.duty_factor == pytest.approx(np.mean(np.array(touching)[later]), abs=0.01)
