"""Files as releases 0.3 and 0.4 stored them. If a test fails, add a migration: never change the files."""

import json
import shutil
from pathlib import Path

import pytest
import yaml

from gait_opt import load_gait
from gait_opt.api.options import requested_config
from gait_opt.config.loading import load_config
from gait_opt.config.robot_file import parse_robot_file
from gait_opt.config.settings import parse_settings
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import RunFolder
from gait_opt.search.training import Training
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from tests.stored import assert_holds

FORMAT_4 = Path(__file__).with_name("format_4")
STOPPED = ["stopped_in_corco", "stopped_pendulum"]

pytestmark = pytest.mark.filterwarnings("ignore:.*began with", "ignore:.*is kept as")


@pytest.fixture(params=["format_3", "format_4"])
def stored(request):
    return Path(__file__).with_name(request.param)


@pytest.mark.parametrize("name", ["finished", *STOPPED])
def test_a_run_opens_whole(stored, name):
    folder = RunFolder.open(stored / name)
    config, best, checkpoint = (folder.path / one for one in ("config.yaml", "best.yaml", "checkpoint.jsonl"))
    assert_holds(load_config(config).model_dump(mode="json"), yaml.safe_load(config.read_text()))
    assert_holds(folder.best().model_dump(mode="json"), yaml.safe_load(best.read_text()))
    state = json.loads(checkpoint.read_text().splitlines()[1])
    if name == "stopped_pendulum":  # Its law has gained nine terms, so its optimizer begins anew.
        state |= {"optimizer": None, "restarted": len(state["history"]), "record_stage": None}
        for values in (state["average"], *(one["parameters"] for one in state["leaders"] + state["latest"])):
            values += [0] * 9
    assert_holds(folder.checkpoint().model_dump(mode="json"), state)


@pytest.mark.parametrize("name", STOPPED)
def test_a_run_goes_on_from_where_it_stood(stored, name, tmp_path):
    folder = RunFolder.open(Path(shutil.copytree(stored / name, tmp_path / name)))
    assert run_search(folder, MujocoSimulator(1)).results.finished
    gaits = "gaits-kept-1.csv" if name == "stopped_pendulum" else "gaits.csv"  # It has more columns now.
    for table, now in (("history.csv", "history.csv"), ("gaits.csv", gaits)):
        assert (folder.path / now).read_text().startswith((stored / name / table).read_text())


def test_a_search_of_today_starts_from_a_gait_that_is_beyond_its_bounds(stored):
    start = load_gait(stored / "stopped_pendulum").content
    config = requested_config("humanoid", start, parse_settings(None))
    assert config.start_from == start.parameters and config.bounds["period"][0] == start.parameters["period"]


@pytest.mark.parametrize("name", ["finished", "stopped_pendulum"])
def test_a_gait_walks_as_it_did(stored, name):
    gait = load_gait(stored / name).content
    walked = MujocoSimulator(1).play(gait.controller(), [gait.setup.plain_world], ()).displacement()
    assert walked[0, 0] == pytest.approx(gait.results.distance_m, rel=0.03)


def test_a_robot_s_yaml_gives_the_robot_that_it_did(stored):
    robot = parse_robot_file(stored / "robot.yaml").robot
    then = load_gait(stored / STOPPED[1]).content.config.robot
    assert (robot.joints, robot.kg, robot.contact) == (then.joints, then.kg, then.contact)
    assert robot.motors("backlash") == pytest.approx(then.motors("backlash"))


def test_a_trained_gait_opens_whole_and_walks_as_it_did():
    file = FORMAT_4 / "trained.yaml"
    gait = load_gait(file).content
    assert_holds(gait.model_dump(mode="json"), yaml.safe_load(file.read_text()))
    walked = MujocoSimulator(1).play(gait.controller(), [gait.setup.plain_world], ()).displacement()
    assert gait.correction and walked[0, 0] == pytest.approx(gait.results.distance_m, rel=0.01)


def test_a_training_opens_whole_and_goes_on(tmp_path):
    folder = RunFolder.open(Path(shutil.copytree(FORMAT_4 / "stopped_training", tmp_path / "run")))
    state = json.loads((folder.path / "checkpoint.jsonl").read_text().splitlines()[1])
    assert_holds(folder.checkpoint().model_dump(mode="json"), state)
    training = Training(folder.checkpoint())
    training.advance(MujocoSimulator(1))
    assert (
        training.done
        and training.checkpoint.optimizer["actor"]["steps"] > state["optimizer"]["actor"]["steps"] > 0
    )
