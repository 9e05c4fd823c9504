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
from gait_opt.simulators.mujoco.physics import MujocoSimulator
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
