"""Files as release 0.2 stored them. If a test here fails, add a migration: never change the files."""

import json
import shutil
from pathlib import Path

import pytest
import yaml

from gait_opt import load_gait
from gait_opt.config.loading import load_config
from gait_opt.config.robot_file import parse_robot_file
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import RunFolder
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from tests.stored import assert_holds

STORED = Path(__file__).with_name("format_2")
STOPPED = ["stopped_in_corco", "stopped_steerable_biped"]
RUNS = ["finished", *STOPPED]


@pytest.mark.parametrize("name", RUNS)
def test_a_run_opens_whole(name):
    folder = RunFolder.open(STORED / name)
    for opened, stored in [
        (load_config(folder.path / "config.yaml"), yaml.safe_load((folder.path / "config.yaml").read_text())),
        (folder.best(), yaml.safe_load((folder.path / "best.yaml").read_text())),
        (folder.checkpoint(), json.loads((folder.path / "checkpoint.jsonl").read_text().splitlines()[1])),
    ]:
        assert_holds(opened.model_dump(mode="json"), stored)


@pytest.mark.filterwarnings("ignore:.*began with")
@pytest.mark.parametrize("name", STOPPED)
def test_a_run_goes_on_from_where_it_stood(name, tmp_path):
    folder = RunFolder.open(Path(shutil.copytree(STORED / name, tmp_path / name)))
    assert run_search(folder, MujocoSimulator(1)).results.finished
    assert (folder.path / "history.csv").read_text().startswith((STORED / name / "history.csv").read_text())


def test_a_run_from_before_scouting_goes_on_without_it():
    folder = RunFolder.open(STORED / "stopped_in_corco")
    assert load_config().search.scout_walk_s
    assert folder.config().search.scout_walk_s is folder.checkpoint().config.search.scout_walk_s is None


def test_a_steerable_gait_opens_whole_and_walks_as_it_did():
    gait = load_gait(STORED / "steerable.yaml").content
    assert_holds(gait.model_dump(mode="json"), yaml.safe_load((STORED / "steerable.yaml").read_text()))
    walked = MujocoSimulator(1).play(gait.controller(), [gait.setup.plain_world], ()).displacement()
    assert walked[0, 0] == pytest.approx(gait.results.distance_m, rel=0.03)


def test_a_robot_s_yaml_gives_the_robot_that_it_did():
    robot, stored = (
        parse_robot_file(STORED / "robot.yaml").robot,
        load_gait(STORED / STOPPED[1]).content.config.robot,
    )
    assert (robot.joints, robot.kg, robot.leg_length) == (stored.joints, stored.kg, stored.leg_length)
    assert robot.roles["left_knee"].motor.torque == 9  # Its model says 12.


@pytest.mark.parametrize("gait", ["table-xi", "steerable"])
def test_a_config_of_format_2_keeps_its_robot_and_its_start(tmp_path, gait):
    (tmp_path / "old.yaml").write_text(f"format: 2\ngait: {gait}\n")
    (tmp_path / "new.yaml").write_text(f"format: 3\ngait: {gait}\n")
    old, new = (load_config(tmp_path / name) for name in ("old.yaml", "new.yaml"))
    assert old.search.scout_drift_cost is None
    assert (old.robot, old.problem.sway_rise_s, new.robot) == ("nao", 1, "nao-webots")
