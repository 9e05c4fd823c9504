from dataclasses import replace

import numpy as np
import pytest

from gait_opt.evaluation.scoring import own_mean_scores, plain_scores
from gait_opt.evaluation.trials import Stream, draw_trials, plain_trial, roll_out
from gait_opt.search.winner import choose_winner
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from gait_opt.simulators.world import Push, World
from tests.episodes import setup_of

STANDS = [0, 0, 0.3, 0, 0.6, 0, 0.3, 0, 0, 1.5, 1, 1]
FALLS = [0, 0, 0.9, 0, 0, 0, 0.9, 0, 0, 1.5, 1, 1]
SHUFFLES = [0.05, 0.2, 0.3, 0.3, 0.6, 0.1, 0.3, 0.05, 0.2, 1.5, 1, 0.7]
SIMULATOR = MujocoSimulator(1)


def shove(setup):
    return replace(plain_trial(setup), world=World(pushes=(Push(1.0, 60, 0),)))


def test_standing_scores_about_zero_and_falling_gets_the_penalty():
    scores = plain_scores(SIMULATOR, setup_of("paper"), np.array([STANDS, FALLS]), [])
    assert scores.score[0] == pytest.approx(0, abs=0.01)
    assert scores.score[1] == pytest.approx(-50, abs=0.5)
    assert scores.upright.tolist() == scores.proven.tolist() == [True, False]


def test_the_score_is_the_plain_world_s_less_the_share_of_the_trials_that_fell(small_config):
    setup = setup_of(small_config)
    [[distance, sideways]] = roll_out(
        SIMULATOR, setup, np.array([SHUFFLES]), [plain_trial(setup)]
    ).displacement
    scores = plain_scores(SIMULATOR, setup, np.array([SHUFFLES]), [shove(setup), *[plain_trial(setup)] * 3])
    assert scores.score[0] == pytest.approx(distance - 3 * abs(sideways) - 50 / 4)


def test_a_gait_that_fell_in_the_plain_world_plays_no_other(small_config):
    setup = setup_of(small_config)
    scores = plain_scores(SIMULATOR, setup, np.array([STANDS, FALLS]), [shove(setup), plain_trial(setup)])
    assert scores.episodes == 2 + 2
    assert scores.score == pytest.approx([-25, -150], abs=1) and not scores.proven.any()


def test_falling_is_never_more_feasible_than_standing(small_config):
    setup = setup_of(small_config, "constraints.min_foot_lift_m=0.005", "constraints.max_drift_m=0.1")
    stands, falls = plain_scores(SIMULATOR, setup, np.array([STANDS, FALLS]), []).constraints[:, 11:]
    assert stands[0] > 0 > stands[1]
    assert (falls > stands).all()


def test_a_mean_score_is_of_the_gait_s_own_trials_and_counts_every_fall():
    setup = setup_of("paper", "problem.walk_s=1.5")
    calm, hard = plain_trial(setup), shove(setup)
    scores = own_mean_scores(SIMULATOR, setup, np.array([STANDS] * 3), [calm, hard, hard, calm, calm, hard])
    assert scores.score == pytest.approx([0, -50 / 3, -100 / 3], abs=0.3)
    assert scores.upright.tolist() == [True, False, False] and scores.episodes == 9


def test_no_two_streams_or_draws_share_a_trial():
    setup = setup_of()
    trials = [one for stream in Stream for draw in (0, 1) for one in draw_trials(setup, 20, stream, draw)]
    frictions = {one.world.friction for one in trials}
    assert len(frictions) == len(trials) == 40 * len(Stream)
    assert (
        setup.config.robustness.friction[0]
        <= min(frictions)
        < max(frictions)
        <= setup.config.robustness.friction[1]
    )


def test_gaits_are_searched_and_chosen_with_the_margin_but_measured_without():
    setup = setup_of("default", "robustness.push_n=3", "robustness.search_margin=2")
    pushes = {stream.name: draw_trials(setup, 1, stream)[0].world.pushes[0] for stream in Stream}
    newtons = {name: np.hypot(push.forward, push.left) for name, push in pushes.items()}
    assert newtons == pytest.approx(dict.fromkeys(Stream.__members__, 3) | {"SEARCH": 6, "SELECTION": 6})


def test_the_winner_is_chosen_by_its_trials_and_not_by_the_plain_world(small_config):
    settings = [
        "robustness.torso_shift_m=0.03",
        "robustness.push_n=6",
        "search.selection_trials=16",
        "search.generations=99",
    ]
    setup = setup_of(small_config, *settings, "problem.walk_s=2")
    on_its_toes = np.add(STANDS, 0.3 * np.eye(12)[6])
    candidates = np.array([FALLS, on_its_toes, STANDS])
    assert plain_scores(SIMULATOR, setup, candidates, []).proven.tolist() == [False, True, True]
    assert roll_out(
        SIMULATOR, setup, candidates[[1] * 16], draw_trials(setup, 16, Stream.SELECTION)
    ).fell.any()
    winner = choose_winner(SIMULATOR, setup, candidates, [])
    assert winner.array().tolist() == STANDS
    assert winner.results.trials.fell == [False] * 16
