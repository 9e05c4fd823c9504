"""The worlds of a project for another robot than the NAO, in the mock that is dressed as Webots."""

import pytest

from gait_opt.cli.projects import init
from gait_opt.search.run_folder import RunFolder
from gait_opt.webots.doctor import examine

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::gait_opt.errors.GaitOptWarning")]

LEFT, UP = 314, 315


@pytest.fixture(params=[("steer", "biped"), ("humanoid", "humanoid")], ids=lambda pair: pair[1])
def project(tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    init(request.param[0], tmp_path, request.param[1])
    return tmp_path


def test_the_keys_walk_turn_and_stop_it(webots, open_world):
    webots.type([1], [3, UP], [3, LEFT], [3], [0.5])
    result = open_world("drive")
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    _, up, left, _, still = webots.events("acted")
    assert up["ahead"] > 0.4 and left["turned"] > 0.5 and abs(still["ahead"]) < 0.01


@pytest.mark.parametrize("assisted", [True, False])
def test_a_search_ends_with_a_winner_that_webots_measured(project, open_world, assisted):
    brief = ["--population=4", "--generations=1", "--workers=1", "--set=problem.walk_s=1"]
    brief += ["--set=search.selection_trials=0", "--set=robustness.worlds=1"]
    result = open_world(
        "optimize", *brief, "--set=constraints.min_foot_lift_m=null", headless=True, assisted=assisted
    )
    assert result.returncode == 0, result.stderr
    [folder] = map(RunFolder.open, (project / "runs").iterdir())
    assert folder.best().config.simulator == "webots" and folder.best().results.distance_m > 0


def test_the_doctor_walks_it(webots, project):
    *_, walk = findings = list(examine(project))
    assert all(finding.fine for finding in findings)
    assert walk.topic == "Gait of yours" and "they agree" in walk.text
