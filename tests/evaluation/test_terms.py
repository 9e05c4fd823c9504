"""Each term of each score, on made-up motions whose points follow from a hand calculation."""

import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from gait_opt import load_gait
from gait_opt.evaluation.scoring import shared_mean_scores
from gait_opt.evaluation.tasks.command_tracking import sprint_and_tour
from gait_opt.evaluation.tasks.task import Episodes
from gait_opt.evaluation.trials import Stream, draw_trials, in_rounds
from gait_opt.gaits.controller import Script
from gait_opt.robots.robot import SIDES
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.world import World
from tests.episodes import blank, setup_of

GOALS = "steering={forward_m_s: 1, backward_m_s: 0.5, sideways_m_s: 0.2, turn_rad_s: 2}"
STRAIGHT, TRACKING = setup_of("default").task, setup_of("steer", GOALS).task
TIME = np.arange(-50, 201).clip(0) * 0.02  # A walk of 4 s follows the lead-in.
AHEAD, BACK, RIGHT, TURN, STAND = (1, 0, 0), (-1, 0, 0), (0, -1, 0), (0, 0, 1), (0, 0, 0)
HALF = 1 + math.log(0.5)  # what half of a goal's speed is worth
VEERING = 0.1 * (TIME > 0)


def points(task, command, x=0, y=0, roll=0, yaw=0, fell_at=None):
    """The terms that are not zero, with their weights."""
    recording = blank(len(TIME))
    x, y, roll, yaw = np.broadcast_arrays(x, y, roll, yaw, TIME)[:4]
    turns = Rotation.from_euler("ZX", np.column_stack([yaw, roll])).as_quat(scalar_first=True)
    recording.poses[0] = np.column_stack([x, y, np.full(len(TIME), 0.3), turns])
    if fell_at:
        recording.fell[0], recording.ends[0] = True, fell_at
    episodes = Episodes(recording, ((4, command),), 250)
    values = np.array([term.of(episodes)[0] for term in task.terms])
    found = {term.name: term.weight * value for term, value in zip(task.terms, values, strict=True)}
    assert task.score(values) == pytest.approx(sum(found.values()))
    return {name: value for name, value in found.items() if abs(value) > 1e-9}


CASES = [
    (STRAIGHT, AHEAD, {"x": TIME / 2, "y": -TIME / 10}, {"distance": 2, "drift": -1.2}),
    (STRAIGHT, AHEAD, {"x": TIME / 2, "fell_at": 150}, {"distance": 1, "fall": -50}),
    (TRACKING, AHEAD, {"x": TIME / 2}, {"forward": 2.5 * HALF}),
    (TRACKING, AHEAD, {"x": 3 * TIME}, {"forward": 2.5}),
    (TRACKING, AHEAD, {"x": 3 * TIME, "yaw": VEERING}, {"forward": 2.5, "heading": -0.1}),
    (TRACKING, BACK, {"x": -TIME / 4}, {"backward": 0.7 * HALF}),
    (TRACKING, RIGHT, {"x": TIME / 20, "y": -TIME / 10}, {"sideways": 0.7 * HALF, "creep": -0.025}),
    (TRACKING, TURN, {"yaw": TIME}, {"turn": 0.7 * HALF}),
    (TRACKING, STAND, {"roll": 0.3 * (TIME == 1)}, {"stagger": -2.5 * 0.3 / 201 ** (1 / 6)}),
    (TRACKING, STAND, {"roll": 0.3 * (TIME == 4)}, {"stagger": -2.5 * 0.3 / 201 ** (1 / 6), "rocking": -0.3}),
    (TRACKING, STAND, {"roll": TIME, "fell_at": 100}, {"fall": -1.5 * (1 - 50 / 251)}),
]


@pytest.mark.parametrize(("task", "command", "motion", "expected"), CASES)
def test_a_motion_earns_the_points_of_its_terms(task, command, motion, expected):
    assert points(task, command, **motion) == pytest.approx(expected)


@pytest.mark.parametrize("task", [STRAIGHT, TRACKING])
def test_every_term_has_a_case(task):
    assert {term.name for term in task.terms} == {
        name for case in CASES if case[0] is task for name in case[3]
    }


def test_push_recovery_adds_costs_and_terms_for_a_good_walk():
    setup = setup_of("humanoid")
    robot, added = (
        setup.robot,
        {term.name: term for term in setup.task.terms[:1] + setup.task.terms[len(TRACKING.terms) :]},
    )
    recording = Recording.blank(Script(robot, 0.02, np.zeros((1, len(TIME), 14))), [World()])
    recording.poses[0, :, :4] = np.column_stack([TIME, TIME / 10, 0.8 + 0 * TIME, 1 + 0 * TIME])
    # The arms turn at 0.5 rad/s. One motor drives with 30 N m, and the other brakes with 7.
    arms, knees = (
        [robot.joints.index(f"{side}_{one}") for side in SIDES] for one in ("shoulder_pitch", "knee")
    )
    recording.angles[0][:, arms], recording.angles[0][:, knees] = (
        0.01 * np.arange(len(TIME))[:, None],
        (0.4, 0.9),
    )
    recording.torques[0][:, arms] = 30, -7
    heat = 0.2 / math.sqrt(robot.leg_length / 9.81) * (30**2 + 7**2) / robot.motors("torque")[arms[0]]
    cost = math.log((30 * 0.5 + heat) / (robot.kg * 9.81))

    def values(*plan):
        return {name: term.of(Episodes(recording, plan, 250))[0] for name, term in added.items()}

    always = dict.fromkeys(added, 0) | {"fidget": 0.5 * math.sqrt(2 / 14)}
    assert cost > math.log(0.05)
    assert values((4, AHEAD)) == pytest.approx(always | {"forward": 3.2, "work": cost, "veer": 0.1}, abs=1e-6)
    assert values((4, (0.5, 0, 0))) == pytest.approx(always | {"cruise": cost, "knees": 0.4}, abs=1e-6)
    told = (
        Episodes(recording, ((4, AHEAD),), 250, pace_m_s=pace) for pace in (0.9, 0.6)
    )  # It goes at 1 m/s.
    assert [added["forward"].of(one)[0] for one in told] == pytest.approx([3.2, 3.2 / (1.18 * 0.6) ** 1.6])
    assert values((4, (0, 0, 0)))["overrun"] == pytest.approx(math.hypot(1, 0.1))
    recording.poses[0, :, 0] = TIME + TIME**2 / 10  # The last three seconds cover 1.3, 1.5 and 1.7 m.
    recording.angles[0, 100, robot.joints.index("left_hip_roll")] = -0.3
    recording.angles[0, 100, knees] = 0
    found = values((4, AHEAD))
    assert (
        found["surge"] == pytest.approx(0.4 / (3.2 / found["forward"]) * found["forward"])
        and found["crowding"] > 0.05
    )


def test_the_hard_pushes_come_in_the_slow_walk():
    setup = setup_of("humanoid")
    trials = in_rounds(setup, draw_trials(setup, 4, Stream.SEARCH))
    forces = [math.hypot(one.world.pushes[0].forward, one.world.pushes[0].left) for one in trials]
    assert np.divide(forces, setup.config.robustness.push_n) == pytest.approx([1, 2, 0.6, 6.4])
    assert trials[3].plan[0][1] < trials[2].plan[0][1] < trials[0].plan[0][1]


def test_a_winner_beats_a_gait_that_cannot_turn_and_that_beats_one_that_falls():
    gait = load_gait("steer").content
    setup, changes = gait.setup.for_search(8), ({}, {"turn_rate": 0.1, "turn_step": 0}, {"ankle": 0.6})
    gaits = np.array([gait.config.in_order(gait.parameters | change) for change in changes])
    trials = in_rounds(setup, draw_trials(setup, 2, Stream.SEARCH, push_scale=0))
    scores = shared_mean_scores(MujocoSimulator(1), setup, gaits, trials)
    assert scores.upright.tolist() == [True, True, False]
    assert scores.score[0] > scores.score[1] + 0.3 > scores.score[2] + 2


def test_commands_change_at_random_times():
    plans = [plan for seed in range(9) for plan in sprint_and_tour(0.02, seed, 8)]
    assert {round(sum(seconds for seconds, _ in plan), 9) for plan in plans} == {8}
    assert len({plan[0][0] for plan in plans}) > 9


@pytest.mark.parametrize(("name", "task"), [("default", STRAIGHT), ("steer", TRACKING)])
def test_evaluate_gives_every_term_and_they_add_up(name, task):
    figures = load_gait(name).evaluate(trials=2, workers=1, settings={"problem.walk_s": 3})
    score = figures.to_dict()["score"]
    assert list(score["terms"]) == [term.name for term in task.terms]
    for total, points in (("total", "points"), ("total_in_trials", "points_in_trials")):
        assert score[total] == pytest.approx(sum(line[points] for line in score["terms"].values()))
    assert all(term.name in str(figures) for term in task.terms)
    if task is STRAIGHT:
        assert score["total"] == pytest.approx(figures.distance_m - 3 * figures.drift_m)
