"""The curriculum of `humanoid`, which sets the pace of all its gaits."""

import numpy as np
import pytest

from gait_opt.config.loading import load_config
from gait_opt.evaluation.setup import resolve
from gait_opt.search.checkpoint import Candidate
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


def test_a_slow_leader_races_at_the_same_pace_as_the_later_gaits(monkeypatch):
    search = GaitSearch(first_checkpoint(load_config("humanoid", ["search.population=4"])))
    search.advance(MujocoSimulator(1))
    checkpoint, raced = search.checkpoint, []
    slow = checkpoint.config.by_name(search.best_attempt()) | {"top_speed": 0.1}
    parameters = checkpoint.config.in_order(slow).tolist()
    checkpoint.leaders = [Candidate(parameters=parameters, score=9, distance_m=2)]
    monkeypatch.setattr(
        "gait_opt.search.search.choose_winner", lambda _, __, gaits, *rest: raced.extend(gaits)
    )
    search.finish(MujocoSimulator(1))
    (pace,) = {checkpoint.config.by_name(gait)["top_speed"] for gait in raced}
    assert len(raced) > 1 and 0.8 * checkpoint.pace < pace < checkpoint.pace


def test_an_optimizer_with_fixed_worlds_searches_the_pace_as_any_parameter():
    assert np.ptp(paces("search.algorithm=defr", "search.walk_s=1")[0]) > 0.01
