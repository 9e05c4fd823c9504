"""The curriculum of `humanoid`, which sets the pace of all its gaits."""

import numpy as np
import pytest

from gait_opt.config.loading import load_config
from gait_opt.evaluation.setup import resolve
from gait_opt.search.search import GaitSearch
from gait_opt.search.stages import first_checkpoint, first_gaits
from gait_opt.simulators.mujoco.physics import MujocoSimulator

pytestmark = pytest.mark.filterwarnings("ignore:.*have no gains")


def paces(*settings, start=None):
    """The values of top_speed in each of three generations."""
    config = load_config("humanoid", ["search.population=4", *settings])
    if start:
        first = config.by_name(first_gaits(resolve(config), 1)[0]) | {"top_speed": start}
        config = config.model_copy(update={"start_from": first})
    search = GaitSearch(first_checkpoint(config))
    return np.array([[row["top_speed"] for row in search.advance(MujocoSimulator(1))] for _ in range(3)])


@pytest.mark.parametrize(("start", "sign"), [(0.3, 1), (1.1, -1)])
def test_all_gaits_have_one_pace_which_rises_only_while_they_keep_it(start, sign):
    found = paces(start=start)
    assert (found == found[:, :1]).all() and found[0, 0] == start
    assert (np.sign(np.diff(found[:, 0])) == sign).all()


@pytest.mark.parametrize("key", ["steering.forward_m_s", "constraints.max_speed_m_s"])
def test_the_pace_stays_below_the_config_s_goal_and_limit(key):
    leg_m = resolve(load_config("humanoid")).robot.leg_length
    assert paces(f"{key}=0.7") * np.sqrt(9.81 * leg_m) == pytest.approx(0.7)


def test_an_optimizer_with_fixed_worlds_searches_the_pace_as_any_parameter():
    assert np.ptp(paces("search.algorithm=defr", "search.walk_s=1")[0]) > 0.01
