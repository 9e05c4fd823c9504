"""The task of a gait that steers: a sprint with a stop, and a tour of the other commands, under pushes."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from gait_opt.arrays import Floats, Vector, vector
from gait_opt.config.schema import Config
from gait_opt.evaluation.tasks.task import Combination, Episodes, PushCurriculum, Task, Term
from gait_opt.gaits.episode import FULL_SPEED, STAND, STOP_S, Plan, steps_in

BACK = (-1.0, 0.0, 0.0)
SIDESTEPS = ((0.0, 1.0, 0.0), (0.0, -1.0, 0.0))
TURNS = ((0.0, 0.0, 1.0), (0.0, 0.0, -1.0))


def command_tracking(config: Config) -> Task:
    """The task, with the config's walk, worlds, limits and goals for each speed."""
    goals = config.steering
    terms = (
        Term("forward", "1 at the goal's speed ahead", 2.5, partial(speed, (FULL_SPEED,), goals.forward_m_s)),
        Term("backward", "1 at the goal's speed backwards", 0.7, partial(speed, (BACK,), goals.backward_m_s)),
        Term(
            "sideways", "1 at the goal's speed sideways", 0.7, partial(speed, SIDESTEPS, goals.sideways_m_s)
        ),
        Term("turn", "1 at the goal's rate of turn", 0.7, partial(speed, TURNS, goals.turn_rad_s)),
        Term("creep", "m/s ahead or back in a sidestep or a turn", -0.5, creep),
        Term("stagger", "rad of the torso's largest tilts", -2.5, _if_upright(stagger)),
        Term("heading", "rad off the heading in the sprint", -1.0, _if_upright(heading_error)),
        Term("rocking", "rad of rocking after the stop", -1.0, _if_upright(rocking)),
        Term("fall", "1 for a fall at the start, and 0.5 at the end", -1.5, fall),
    )
    return Task(
        name="command-tracking",
        walk_s=config.problem.walk_s,
        worlds=config.robustness.worlds,
        plans=partial(sprint_and_tour, config.control.period_s),
        terms=terms,
        limits=config.constraints.limits(),
        fixed_worlds=Combination.MEAN_OF_SHARED,
        fresh_worlds=Combination.MEAN_OF_SHARED,
        race_walk_s=min(config.problem.walk_s, config.search.walk_s or config.problem.walk_s),
        stop_s=STOP_S,
        curriculum=PushCurriculum(config.robustness.search_margin),
    )


def sprint_and_tour(period_s: float, seed: int, walk_s: float) -> tuple[Plan, Plan]:
    """Two plans of `walk_s` each. Commands change at random times, and the tour's come in any order."""
    rng, steps = np.random.default_rng(seed), steps_in(walk_s, period_s)
    running = round(steps * rng.uniform(0.65, 0.72))
    mixed = rng.normal(size=3) * (1.5, 1, 1)
    mixed[0] = abs(mixed[0])
    left, turn = rng.choice([-1.0, 1.0], 2).tolist()
    commands = [BACK, (0.0, left, 0.0), (0.0, 0.0, turn), vector(mixed / np.linalg.norm(mixed))]
    lengths = rng.uniform(0.85, 1.15, 4) * (1.2, 0.9, 0.9, 1)
    counts = np.diff(np.round(steps * np.cumsum(lengths) / lengths.sum()), prepend=0).tolist()
    sprint = ((running * period_s, FULL_SPEED), ((steps - running) * period_s, STAND))
    return sprint, tuple((counts[index] * period_s, commands[index]) for index in rng.permutation(4))


def speed(commands: tuple[Vector, ...], goal: float, episodes: Episodes) -> Floats:
    """What the speed under any of `commands` is worth: 1 at the `goal` (m/s or rad/s), and no more beyond.

    A tenth more speed is always worth the same, so a robot that cannot reach the goal still strives to.
    """
    least = 0.4  # of the goal. Below it, the logarithm goes on in a straight line.
    worth = np.zeros(len(episodes.odometry))
    for command, way in _settled(episodes, commands):
        share = _speeds(episodes, way) @ command / goal
        worth += 1 + np.log(share.clip(least, 1)) + np.minimum(share / least - 1, 0)
    return worth


def creep(episodes: Episodes) -> Floats:
    """The speed ahead or back (m/s) during a sidestep, plus that during a turn on the spot."""
    return _sum(episodes, SIDESTEPS + TURNS, lambda way: np.abs(_speeds(episodes, way)[:, 0]))


def sprint_speed(episodes: Episodes) -> Floats:
    """The speed ahead (m/s) during the sprint."""
    return _sum(episodes, (FULL_SPEED,), lambda way: _speeds(episodes, way)[:, 0])


def veer(episodes: Episodes) -> Floats:
    """The speed to one side (m/s) during the sprint."""
    return _sum(episodes, (FULL_SPEED,), lambda way: np.abs(_speeds(episodes, way)[:, 1]))


def overrun(episodes: Episodes) -> Floats:
    """The speed over the ground (m/s) in the later part of a stop."""
    return _sum(episodes, (STAND,), lambda way: np.hypot(*_speeds(episodes, way)[:, :2].T))


def stagger(episodes: Episodes) -> Floats:
    """How far the torso's roll and pitch leave their medians, in rad, with most weight on the largest tilts.

    How far a push makes a robot stagger tells more than whether it fell.
    """
    away = episodes.tilt - np.median(episodes.tilt, axis=-1, keepdims=True)
    return np.asarray(((away**6).mean(axis=-1) ** (1 / 6)).sum(axis=0))


def heading_error(episodes: Episodes) -> Floats:
    """The root mean square of the yaw during the sprint, in rad."""
    return _sum(episodes, (FULL_SPEED,), lambda way: np.sqrt((way[..., 2] ** 2).mean(axis=1)))


def rocking(episodes: Episodes) -> Floats:
    """The range of the torso's roll plus that of its pitch, in rad, in the last moments after a stop."""

    def ranges(way: Floats) -> Floats:
        return np.asarray(np.ptp(episodes.tilt[..., (1 - way.shape[1]) // 3 - 1 :], axis=-1).sum(axis=0))

    return _sum(episodes, (STAND,), ranges)


def fall(episodes: Episodes) -> Floats:
    """0 for a robot that stays upright. A fall counts from 1 at the episode's start to 0.5 at its end."""
    recording = episodes.recording
    return np.asarray(recording.fell * (1 - recording.ends / recording.poses.shape[1] / 2))


def _if_upright(term: Callable[[Episodes], Floats]) -> Callable[[Episodes], Floats]:
    """A fall has its own term, and would swamp this one."""
    return lambda episodes: np.where(episodes.recording.fell, 0, term(episodes))


def _settled(episodes: Episodes, commands: tuple[Vector, ...]) -> Iterator[tuple[Vector, Floats]]:
    """Each part of the plan with one of `commands`, and its later odometry (episodes, samples, 3)."""
    end = episodes.recording.walk_start
    for seconds, command in episodes.plan:
        end += (steps := steps_in(seconds, episodes.recording.period_s))
        # A command's first part goes to leaving the last one's speed, which a sprint does not have.
        counted = max(round(steps * (0.9 if command == FULL_SPEED else 0.55)), 1)
        if command in commands:
            yield command, episodes.odometry[:, end - counted : end + 1]


def _sum(episodes: Episodes, commands: tuple[Vector, ...], of: Callable[[Floats], Floats]) -> Floats:
    return sum((of(way) for _, way in _settled(episodes, commands)), np.zeros(len(episodes.odometry)))


def _speeds(episodes: Episodes, way: Floats) -> Floats:
    """The mean speeds (episodes, 3) over a stretch of odometry, in m/s and rad/s."""
    return np.asarray((way[:, -1] - way[:, 0]) / ((way.shape[1] - 1) * episodes.recording.period_s))
