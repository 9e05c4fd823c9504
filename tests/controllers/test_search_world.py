"""The search's welded NAO serves a gait that steers, which has more joints and reads its sensors."""

import pytest

import gait_opt
from gait_opt.webots.worlds import world_text
from tests.mock_webots.reference import distance_in_ode

pytestmark = pytest.mark.webots


def test_a_steering_gait_walks_on_the_search_s_nao_as_in_ode(project, open_world):
    gait = gait_opt.load_gait("steer").prepared(settings={"problem.walk_s": 1})
    gait_opt.Gait(gait).save(project / "steer.yaml")
    text = world_text("optimize", gait.setup.robot, gait.setup.step_s)
    (project / "webots_world/welded.wbt").write_text(text.replace("gait_optimizer", "gait_replay"))
    result = open_world("welded", "steer.yaml", headless=True)
    assert result.stdout == f"steer.yaml: walked {distance_in_ode(project / 'steer.yaml'):.3f} m\n"
