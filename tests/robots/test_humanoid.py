"""`humanoid` goes through the same commands as the other configs."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
from typer.testing import CliRunner

import gait_opt
from gait_opt.cli.main import app
from gait_opt.config.loading import load_config
from gait_opt.errors import GaitOptWarning
from gait_opt.gaits.episode import commands_of
from gait_opt.simulators.mujoco.physics import play
from tests.robots.bipeds import Biped
from tests.robots.humanoids import BUILDS

pytestmark = pytest.mark.filterwarnings("ignore:.*have no gains")
BRIEFLY = {"problem.walk_s": 3, "search.selection_trials": 2}


@pytest.fixture
def small(tmp_path):
    (tmp_path / "small.xml").write_text(BUILDS["small"].mjcf())
    return tmp_path / "small.xml"


def figures_of(*arguments):
    result = CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_evaluate_walks_the_example_or_the_robot_that_is_named(small):
    options = ["--command=0.4,0,0", "--set=problem.walk_s=5", "--trials=2", "--workers=1"]
    example, other = (
        figures_of("evaluate", "humanoid", *more, *options) for more in ([], ["--robot", small])
    )
    for figures in (example, other):
        assert not figures["fell"] and figures["steady_speeds"]["forward_m_s"] == pytest.approx(0.4, rel=0.15)
    assert other["steering"]["top_speeds"]["forward_m_s"] < example["steering"]["top_speeds"]["forward_m_s"]


def test_the_config_s_figures_are_scaled_from_the_example_to_the_robot(small):
    usual, scaled = load_config("humanoid"), load_config("humanoid", [f"robot={small}"])
    root = (0.45 / 0.8) ** 0.5
    assert scaled.steering.forward_m_s == pytest.approx(usual.steering.forward_m_s * root, rel=0.01)
    assert scaled.robustness.push_n == pytest.approx(usual.robustness.push_n * root * 18 / 50, rel=0.01)
    assert scaled.bounds == usual.bounds


@pytest.mark.parametrize("algorithm", ["cma-es", pytest.param("corco", marks=pytest.mark.slow)])
def test_a_search_goes_on_as_if_it_had_never_stopped(tmp_path, small, algorithm):
    options = {"robot": small, "algorithm": algorithm, "population": 6, "generations": 3, "settings": BRIEFLY}
    whole = gait_opt.optimize("humanoid", **options, workers=1, out=tmp_path / "whole")
    gait_opt.optimize("humanoid", **options, workers=1, out=tmp_path / "halves", callback=lambda _: True)
    assert gait_opt.resume(tmp_path / "halves", workers=2).parameters == whole.parameters
    assert whole.evaluate(workers=1).distance_m > 1
    page = (tmp_path / "whole" / "report.html").read_text("utf-8")
    assert "fidget" in page and "--simulator ode" in page


def test_the_robot_command_names_the_config_that_suits(small):
    assert [figures_of("robot", model)["config"] for model in (small, "biped")] == ["humanoid", "steer"]


def test_a_search_of_steer_says_at_once_that_humanoid_suits(tmp_path, small):
    with pytest.warns(GaitOptWarning, match="Try the config humanoid"), pytest.raises(KeyboardInterrupt):
        gait_opt.optimize("steer", robot=small, population=4, workers=1, out=tmp_path / "run", callback=stop)


def stop(_generation):
    raise KeyboardInterrupt


def test_servos_that_lag_long_are_hastened(tmp_path):
    slow = re.sub(r'kv="([^"]*)"', lambda kv: f'kv="{10 * float(kv[1])}"', BUILDS["tall"].mjcf())
    (tmp_path / "slow.xml").write_text(slow)
    gait = gait_opt.load_gait("humanoid", robot=tmp_path / "slow.xml").content
    controller = gait.setup.controller(gait.array()[None], commands_of(((4, (0.4, 0, 0)),), 0.01))
    unhastened = replace(controller, constants=controller.constants | {"hastens": np.zeros(())})
    fell = [play(one, [gait.setup.plain_world], ()).fell[0] for one in (controller, unhastened)]
    assert fell == [False, True]


@pytest.mark.parametrize(("speed", "chooses"), [(7, False), (30, True)])
def test_a_urdf_s_fast_motors_are_taken_for_torque_motors(tmp_path, speed, chooses):
    (path := tmp_path / "biped.urdf").write_text(
        Biped().urdf().replace('velocity="7"', f'velocity="{speed}"')
    )
    gait = gait_opt.load_gait("humanoid", robot=path).content
    assert len(gait.setup.chosen_gains(gait.array()[None])) == 14 * chooses
    assert load_config("steer", [f"robot={path}", "simulator=ode"])
