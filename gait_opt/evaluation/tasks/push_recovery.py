"""The task of a gait that steps to keep its balance: a thrifty sprint, and a tour under hard pushes."""

from dataclasses import replace
from functools import partial

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.config.schema import Config
from gait_opt.evaluation.tasks.command_tracking import command_tracking, veer
from gait_opt.evaluation.tasks.task import Episodes, Task, Term
from gait_opt.gaits.episode import FULL_SPEED, Plan, steps_in
from gait_opt.robots.scaling import GRAVITY

_CRUISE = (0.4, 0.0, 0.0)
_RESTING_S = 0.3  # at the end of the lead-in
_PUSH_SHARES = (0.5, 0.75, 2.5)  # in the sprint, the tour and the cruise


def push_recovery(config: Config) -> Task:
    """Command tracking, with a cost of work. Its hard pushes come in an episode of their own."""
    task = command_tracking(config).weighing("stagger", -0.7).weighing("fall", -1.0)
    terms = (
        Term("work", "the sprint's cost of transport, from the motors' positive work", -2.0, positive_work),
        Term("veer", "m/s sideways in the sprint", -1.0, veer),
        Term("surge", "m/s by which the sprint's speed changes once it is under way", -1.5, surge),
        Term("fidget", "rad/s of the joints while it waits for its first command", -0.3, fidget),
    )
    return replace(
        task,
        name="push-recovery",
        plans=partial(sprint_tour_and_cruise, task),
        terms=(*task.terms, *terms),
        push_shares=_PUSH_SHARES,
        # Near its top speed such a gait tires suddenly, which harder pushes show in far fewer trials.
        top_speed_pushes=config.robustness.search_margin,
        top_speed_upright=0.9,
        channels=("angles", "torques"),
    )


def sprint_tour_and_cruise(tracking: Task, seed: int, walk_s: float) -> tuple[Plan, ...]:
    """The plans of command `tracking`, and a walk of `walk_s` at a moderate speed."""
    return (*tracking.plans(seed, walk_s), ((walk_s, _CRUISE),))


def positive_work(episodes: Episodes) -> Floats:
    """The motors' positive work in a sprint, over weight times distance. At most 1, and 0 with no sprint."""
    recording, (seconds, command) = episodes.recording, episodes.plan[0]
    if command != FULL_SPEED:
        return np.zeros(len(recording.fell))
    start = recording.walk_start
    end = start + max(steps_in(seconds, recording.period_s), 1)
    moves = np.diff(recording.angles[:, start : end + 1], axis=1)
    work = np.maximum(recording.torques[:, start + 1 : end + 1] * moves, 0).sum(axis=(1, 2))
    distance = np.maximum(episodes.odometry[:, end, 0] - episodes.odometry[:, start, 0], 1e-9)
    return np.where(recording.fell, 1, np.fmin(work / (GRAVITY * recording.robot.kg * distance), 1))


def surge(episodes: Episodes) -> Floats:
    """The fastest less the slowest speed (m/s) of the last three quarters of a sprint. 0 with no sprint.

    Without it, a search finds gaits that run away from their command, and so follow none closely.
    """
    recording, (seconds, command) = episodes.recording, episodes.plan[0]
    quarter = max(steps_in(seconds, recording.period_s) // 4, 1) if command == FULL_SPEED else 0
    ahead = episodes.odometry[:, recording.walk_start + quarter * np.arange(1, 5), 0]
    return np.where(recording.fell, 0, np.ptp(np.diff(ahead), axis=1) / (seconds / 4))


def fidget(episodes: Episodes) -> Floats:
    """The root mean square of the joints' speeds (rad/s) as the lead-in ends. At most 1."""
    recording = episodes.recording
    first = recording.walk_start - max(steps_in(_RESTING_S, recording.period_s), 1)
    speeds = np.diff(recording.angles[:, first : recording.walk_start + 1], axis=1) / recording.period_s
    return np.asarray(np.fmin(np.sqrt((speeds**2).mean(axis=(1, 2))), 1))
