import numpy as np
import pytest

from gait_opt.config.loading import load_config
from gait_opt.evaluation.dash import lowest_scores, mean_scores, play_outcomes
from gait_opt.evaluation.trials import Stream, Trial, draw_trials, plain_trial
from gait_opt.optimizers.algorithms import create_optimizer
from gait_opt.search.winner import choose_winner
from gait_opt.simulators.mujoco.simulator import MujocoSimulator
from gait_opt.simulators.world import Push, World

STANDS = [0, 0, 0.3, 0, 0.6, 0, 0.3, 0, 0, 1.5, 1, 1]
FALLS = [0, 0, 0.9, 0, 0, 0, 0.9, 0, 0, 1.5, 1, 1]
SHUFFLES = [0.05, 0.2, 0.3, 0.3, 0.6, 0.1, 0.3, 0.05, 0.2, 1.5, 1, 0.7]
SHOVE = Trial(World(pushes=(Push(1.0, 60, 0),)), np.ones(12))
SIMULATOR = MujocoSimulator(1)


def test_standing_scores_about_zero_and_falling_gets_the_penalty():
    scores = lowest_scores(SIMULATOR, load_config("paper"), np.array([STANDS, FALLS]), [])
    assert scores.score[0] == pytest.approx(0, abs=0.01)
    assert scores.score[1] == pytest.approx(-50, abs=0.5)
    assert scores.upright.tolist() == scores.proven.tolist() == [True, False]


def test_the_score_is_that_of_the_worst_world(small_config):
    config = load_config(small_config)
    trials = draw_trials(config, 3, Stream.SEARCH)
    each = play_outcomes(SIMULATOR, config, np.array([SHUFFLES] * 4), [plain_trial(config), *trials])
    scores = lowest_scores(SIMULATOR, config, np.array([SHUFFLES]), trials)
    assert len(set(each.distance)) == 4
    assert scores.score[0] == min(each.distance - config.robustness.drift_cost * np.abs(each.sideways))


def test_a_gait_that_fell_in_the_plain_world_plays_no_other(small_config):
    config = load_config(small_config)
    scores = lowest_scores(SIMULATOR, config, np.array([STANDS, FALLS]), [SHOVE, plain_trial(config)])
    assert scores.episodes == 2 + 2
    assert (scores.score < -49).all() and not scores.proven.any()


def test_falling_is_never_more_feasible_than_standing(small_config):
    config = load_config(small_config, ["constraints.min_foot_lift_m=0.005", "constraints.max_drift_m=0.1"])
    stands, falls = lowest_scores(SIMULATOR, config, np.array([STANDS, FALLS]), []).constraints[:, 11:]
    assert stands[0] > 0 > stands[1]
    assert (falls > stands).all()


def test_a_mean_score_is_of_the_gait_s_own_trials_and_counts_every_fall():
    config = load_config("paper", ["problem.walk_s=1.5"])
    calm = plain_trial(config)
    scores = mean_scores(SIMULATOR, config, np.array([STANDS] * 3), [calm, SHOVE, SHOVE, calm, calm, SHOVE])
    assert scores.score == pytest.approx([0, -50 / 3, -100 / 3], abs=0.3)
    assert scores.upright.tolist() == [True, False, False] and scores.episodes == 9


def test_skipping_hopeless_gaits_saves_episodes_and_keeps_the_same_best(small_config):
    config = load_config(small_config)
    trials, bests, episodes = draw_trials(config, 3, Stream.SEARCH), [], [0, 0]
    for skipping in (0, 1):
        optimizer = create_optimizer(
            "defr",
            config.in_order(config.bounds),
            population=10,
            max_evaluations=40,
            seed=1,
        )
        while not optimizer.done:
            scores = lowest_scores(
                SIMULATOR, config, optimizer.ask(), trials, *[optimizer.contenders] * skipping
            )
            optimizer.tell(-scores.score, scores.constraints)
            episodes[skipping] += scores.episodes
        bests.append(optimizer.best.x)
    np.testing.assert_array_equal(*bests)
    assert episodes[1] < episodes[0]


def test_no_two_streams_or_draws_share_a_trial():
    config = load_config()
    trials = [one for stream in Stream for draw in (0, 1) for one in draw_trials(config, 20, stream, draw)]
    frictions = {one.world.friction for one in trials}
    assert len(frictions) == len(trials) == 240
    assert config.robustness.friction[0] <= min(frictions) < max(frictions) <= config.robustness.friction[1]


def test_gaits_are_searched_and_chosen_with_the_margin_but_measured_without():
    config = load_config("default", ["robustness.push_n=3", "robustness.search_margin=2"])
    pushes = {stream.name: draw_trials(config, 1, stream)[0].world.pushes[0] for stream in Stream}
    newtons = {name: np.hypot(push.forward, push.left) for name, push in pushes.items()}
    assert newtons == pytest.approx(
        {"SEARCH": 6, "SELECTION": 6, "RESULT": 3, "EVALUATION": 3, "PUSHES": 3, "MARGIN": 3}
    )


def test_the_winner_is_chosen_by_its_trials_and_not_by_the_plain_world(small_config):
    settings = [
        "robustness.torso_shift_m=0.03",
        "robustness.push_n=6",
        "search.selection_trials=16",
        "search.generations=99",
    ]
    config = load_config(small_config, [*settings, "problem.walk_s=2"])
    on_its_toes = np.add(STANDS, 0.3 * np.eye(12)[6])
    candidates = np.array([FALLS, on_its_toes, STANDS])
    assert lowest_scores(SIMULATOR, config, candidates, []).proven.tolist() == [False, True, True]
    assert play_outcomes(
        SIMULATOR, config, candidates[[1] * 16], draw_trials(config, 16, Stream.SELECTION)
    ).fell.any()
    winner = choose_winner(SIMULATOR, config, candidates, None, [])
    assert winner.array().tolist() == STANDS
    assert winner.results.trials.fell == [False] * 16
