"""The task of a gait that steps to keep its balance: a sprint, a tour, a thrifty cruise, and hard pushes."""

from dataclasses import replace
from functools import partial

import numpy as np

from gait_opt.arrays import Floats, Vector
from gait_opt.config.schema import Config
from gait_opt.evaluation.tasks.command_tracking import command_tracking, overrun, sprint_speed, veer
from gait_opt.evaluation.tasks.task import Episodes, Task, Term
from gait_opt.gaits.episode import FULL_SPEED, Plan, steps_in
from gait_opt.robots.kinematics import soles_apart
from gait_opt.robots.robot import SIDES, Robot
from gait_opt.robots.scaling import GRAVITY, time_unit_s

_CRUISE, _SLOW = (0.5, 0.0, 0.0), (0.3, 0.0, 0.0)
_PUSH_SHARES = (0.5, 1.0, 0.3, 3.2)  # in the sprint, the tour, the cruise and the slow walk
_RESTING_S = 0.3  # at the end of the lead-in
_HEAT = 0.2  # rad/T. At its limit, a motor loses as much heat as it would do work at this speed.
_SOLE_GAP = 0.03  # lengths of the leg
_CRAWL = 0.15  # of the goal. Below it, the slowness goes on in a straight line.
_LEEWAY, _OUTRUNNING = 1.18, 1.6  # times the pace, beyond which a sprint counts as slower by this power
_COSTS = (0.05, 3.0)  # of transport, between which a lower one counts as better


def push_recovery(config: Config) -> Task:
    """Command tracking, with a cost of transport. Its hard pushes come in an episode of their own."""
    task = command_tracking(config).weighing("stagger", -0.7).weighing("fall", -2)
    goal = config.steering.forward_m_s
    terms = (
        Term("forward", "the goal's speed ahead over the sprint's", -3.6, partial(slowness, goal)),
        *(term for term in task.terms if term.name != "forward"),
        Term("work", "the sprint's cost of transport, as a logarithm", -0.35, partial(_log_cost, FULL_SPEED)),
        Term("cruise", "the cruise's cost of transport, as a logarithm", -3.5, partial(_log_cost, _CRUISE)),
        Term("veer", "m/s sideways in the sprint", -1.0, veer),
        Term(
            "surge", "what the sprint's changes of speed are worth in `forward`", -2.0, partial(surge, goal)
        ),
        Term("overrun", "m/s at which it goes on after it was told to stop", -0.7, overrun),
        Term("knees", "rad of the straighter knee in the cruise and the slow walk", -0.8, knees),
        Term("crowding", "lengths of the leg by which the soles come too near", -6.0, crowding),
        Term("fidget", "rad/s of the joints while it waits for its first command", -0.3, fidget),
    )
    assert task.curriculum is not None
    return replace(
        task,
        name="push-recovery",
        plans=partial(four_walks, task),
        terms=terms,
        curriculum=replace(task.curriculum, sets_pace=True),
        fall_violation="median",
        push_shares=_PUSH_SHARES,
        top_speed_upright=0.9,
        channels=("angles", "torques"),
    )


def four_walks(tracking: Task, seed: int, walk_s: float) -> tuple[Plan, ...]:
    """The sprint and the tour of command `tracking`, then a cruise and a slow walk, each of `walk_s`."""
    return (*tracking.plans(seed, walk_s), ((walk_s, _CRUISE),), ((walk_s, _SLOW),))


def slowness(goal_m_s: float, episodes: Episodes) -> Floats:
    """The sprint's time for a metre, which is 1 at the goal and no less beyond. 0 with no sprint.

    So the further a robot is from the goal, the more its speed counts beside its cost. A gait that outruns
    its pace counts as slower, or a search would breed gaits that run away from their command.
    """
    ahead_of_pace = _quarters(episodes).max(axis=1) / (_LEEWAY * episodes.pace_m_s)
    share = sprint_speed(episodes) / goal_m_s / np.fmax(ahead_of_pace, 1) ** _OUTRUNNING
    value = 1 / share.clip(_CRAWL, 1) + np.maximum(_CRAWL - share, 0) / _CRAWL**2
    return value if episodes.plan[0][1] == FULL_SPEED else np.zeros(len(value))


def motors_energy(robot: Robot, torques: Floats, moves: Floats, period_s: float) -> Floats:
    """The motors' positive work and their heat (...), in J, in control periods of `period_s`.

    `torques` (N m) and the joints' `moves` (rad) have shape (..., joints).
    """
    heat = _HEAT * period_s / time_unit_s(robot) * torques**2 / robot.motors("torque")
    return np.asarray((np.maximum(torques * moves, 0) + heat).sum(axis=-1))


def _log_cost(command: Vector, episodes: Episodes) -> Floats:
    """The logarithm of the motors' energy over weight times distance, if a plan begins with this `command`.

    So a tenth less is worth the same for any robot. A fall has the highest cost.
    """
    recording, (seconds, first) = episodes.recording, episodes.plan[0]
    if first != command:
        return np.zeros(len(recording.fell))
    start, robot = recording.walk_start, recording.robot
    end = start + max(steps_in(seconds, recording.period_s), 1)
    moves = np.diff(recording.angles[:, start : end + 1], axis=1)
    energy = motors_energy(robot, recording.torques[:, start + 1 : end + 1], moves, recording.period_s)
    distance = np.maximum(episodes.odometry[:, end, 0] - episodes.odometry[:, start, 0], 1e-9)
    cost = np.where(recording.fell, np.inf, energy.sum(axis=1) / (GRAVITY * robot.kg * distance))
    return np.asarray(np.log(cost.clip(*_COSTS)))


def knees(episodes: Episodes) -> Floats:
    """How far the straighter knee is bent (rad), in the median of a cruise or a slow walk. Otherwise 0."""
    recording = episodes.recording
    if episodes.plan[0][1] not in (_CRUISE, _SLOW):
        return np.zeros(len(recording.fell))
    robot = recording.robot
    columns = [robot.links.index(robot.roles[f"{side}_knee"]) for side in SIDES]
    bends = np.abs(recording.until_ends().angles[:, recording.walk_start :, columns]).min(axis=2)
    return np.where(recording.fell, 1, np.median(bends, axis=1))


def crowding(episodes: Episodes) -> Floats:
    """By how much the least gap between the soles is too small, in lengths of the leg. 0 after a fall."""
    recording = episodes.recording
    gap = soles_apart(recording.robot, recording.angles[:, ::2]).min(axis=1) / recording.robot.leg_length
    return np.where(recording.fell, 0, np.fmax(_SOLE_GAP - gap, 0))


def surge(goal_m_s: float, episodes: Episodes) -> Floats:
    """The range of speeds in a sprint's last three quarters, over its speed, times its `slowness`. Else 0.

    Without it, a search finds gaits that run away from their command, and fall in a longer walk. It grows
    with the slowness, since so does the gain from running away.
    """
    speed = np.maximum(sprint_speed(episodes), _CRAWL * goal_m_s)
    share = np.minimum(np.ptp(_quarters(episodes), axis=1) / speed, 1)
    return np.where(episodes.recording.fell, 0, share * goal_m_s / speed)


def _quarters(episodes: Episodes) -> Floats:
    """The speeds ahead (episodes, 3) in the last three quarters of a sprint, in m/s. 0 with no sprint."""
    recording, (seconds, command) = episodes.recording, episodes.plan[0]
    quarter = max(steps_in(seconds, recording.period_s) // 4, 1) if command == FULL_SPEED else 0
    ahead = episodes.odometry[:, recording.walk_start + quarter * np.arange(1, 5), 0]
    return np.diff(ahead) / (seconds / 4)


def fidget(episodes: Episodes) -> Floats:
    """The root mean square of the joints' speeds (rad/s) as the lead-in ends. At most 1."""
    recording = episodes.recording
    first = recording.walk_start - max(steps_in(_RESTING_S, recording.period_s), 1)
    speeds = np.diff(recording.angles[:, first : recording.walk_start + 1], axis=1) / recording.period_s
    return np.asarray(np.fmin(np.sqrt((speeds**2).mean(axis=(1, 2))), 1))
