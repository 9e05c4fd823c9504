"""Slopes and tiles: the physics has the ground that `Terrain.height` describes."""

from dataclasses import replace

import mujoco
import numpy as np
import pytest

from gait_opt import InputError, load_gait
from gait_opt.config.loading import load_config
from gait_opt.evaluation.trials import Stream, draw_trials
from gait_opt.simulators.mujoco.physics import MujocoPhysics, MujocoSimulator, play
from gait_opt.simulators.world import Terrain, World
from gait_opt.viewer.playback import Playback
from gait_opt.viewer.posing import PosedModel
from tests.episodes import BODY, setup_of


@pytest.mark.parametrize(("slope_deg", "rough_m"), [(2, 0), (-2, 0), (0, 0.05), (2, 0.05)])
def test_a_robot_that_is_set_down_anywhere_rests_on_the_ground_s_height(slope_deg, rough_m):
    terrain = replace(Terrain.under(BODY, slope_deg, rough_m, seed=3), tile_m=0.5)
    rows, columns = np.array([(-2, 0), (0, 0), (3, -2), (9, 5), (70, -66)]).T
    x, y = terrain.level_m + 0.5 * (rows + 0.5), 0.5 * columns
    physics = MujocoPhysics(BODY, [World(terrain=terrain)] * 5)
    physics.poses()[:, :3] += np.column_stack([x, y, terrain.height(x, y) + 0.01])
    physics.batch.forward()
    for _ in range(60):
        physics.advance(np.arange(5), np.zeros((5, 12)), np.zeros((5, 2)), 2)
    x, y, z = physics.poses()[:, :3].T
    np.testing.assert_allclose(z - terrain.height(x, y), BODY.standing_height, atol=0.002)
    np.testing.assert_allclose(np.degrees(physics.inertial()[0][1:, 1]), -slope_deg, atol=0.3)


def test_a_walk_climbs_by_the_slope_s_tangent_and_is_drawn_on_it():
    gait, settings = load_gait("steer"), {"physics.slope_deg": 2, "problem.walk_s": 6}
    walk = gait.record(command=(0.3, 0, 0), settings=settings)
    (x, _, z), later = walk.torso_position.T, walk.time_s > 3
    assert np.polyfit(x[later], z[later], 1)[0] == pytest.approx(np.tan(np.radians(2)), rel=0.1)
    assert walk.contacts.any(axis=1)[later].mean() > 0.9 > walk.contacts.all(axis=1)[later].mean()

    spec = gait.prepared(command=(0.3, 0, 0), settings=settings)
    playback = Playback.of(play(spec.controller(), [spec.setup.plain_world], ["angles"]))
    stage = PosedModel(playback.robot, [], playback.ground())
    stage.pose(playback.poses[-1], playback.angles[-1], playback.focus()[-1])
    above = playback.poses[-1, :3] + (0, 0.4, 0)
    drop_m = mujoco.mj_ray(stage.model, stage.data, above, (0, 0, -1), None, 1, -1, np.zeros(1, np.int32))
    assert drop_m == pytest.approx(playback.poses[0, 2], abs=0.02) and above[2] > drop_m + 0.03


def test_an_episode_is_the_same_whatever_shares_its_batch_and_its_workers():
    setup = setup_of("steer", "robustness.slope_deg=[-3, 3]", "robustness.rough_m=[0, 0.004]")
    worlds = [setup.plain_world, *(trial.world for trial in draw_trials(setup, 3, Stream.SEARCH))]
    gait = load_gait("steer").prepared(settings={"problem.walk_s": 2})
    controller = setup.controller(np.tile(gait.array(), (4, 1)), gait.controller().commands[0])
    together, shared = play(controller, worlds, ()), MujocoSimulator(2)
    np.testing.assert_array_equal(shared.play(controller, worlds, ()).poses, together.poses)
    shared.close()
    assert len(set(together.displacement()[:, 0])) == 4


def test_the_ground_changes_nothing_else_of_a_seed_s_trials():
    level, hilly = (
        draw_trials(setup_of("default", *one), 50, Stream.RESULT)
        for one in ([], ["robustness.slope_deg=[-6, 2]"])
    )
    assert [replace(one.world, terrain=Terrain()) for one in hilly] == [one.world for one in level]
    slopes = [one.world.terrain.slope_deg for one in hilly]
    assert -6 <= min(slopes) < -5 and 1 < max(slopes) <= 2


@pytest.mark.parametrize("simulator", ["ode", "webots", "mock"])
@pytest.mark.parametrize("setting", ["physics.slope_deg=2", "robustness.rough_m=[0, 0.01]"])
def test_a_simulator_with_only_a_level_floor_refuses(simulator, setting):
    with pytest.raises(InputError, match="only a level floor"):
        load_config("default", [f"simulator={simulator}", setting])
