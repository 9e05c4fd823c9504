"""What a task is: the commands that a gait is given, the terms of its score, its limits, and its worlds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from typing import Literal, Self

import numpy as np

from gait_opt.arrays import Floats, Integers
from gait_opt.gaits.episode import STAND, Plan
from gait_opt.measures.built_in import MEASURES, Measure, Walks, measure_name, odometry
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.sensors import orientation

FIXED_PUSH_SCALE = 0.4  # for an optimizer whose worlds must never change

_UPRIGHT_GOAL = 0.55  # of a generation's gaits
_GAIN = 0.1  # of the push scale, for each share of the gaits above that goal
_LEAST_PUSH, _RAMP = 0.7, 40  # of the config's pushes, which the search's reach by this generation
_FINALISTS = 1.15  # times what a generation takes
_SPRINTING_GOAL, _PACE_GAIN = 0.52, 0.04  # the same for the pace, which changes by that share of itself


@dataclass(frozen=True)
class PushCurriculum:
    """Varies the push scale from 0 to 1. At 1, the pushes are the config's times its search `margin`."""

    margin: float
    sets_pace: bool = False
    """Whether it also sets the speed of all gaits' sprints, where their family has a `pace`.

    A gait that may choose its own speed takes short, quick steps, which are the nearest way to stay upright.
    """

    def next_pace(self, pace: float, sprinting_share: float) -> float:
        """The pace that follows a generation in which this share of the gaits kept it, and stayed upright."""
        return pace * (1 + _PACE_GAIN * (sprinting_share - _SPRINTING_GOAL))

    def next_scale(self, scale: float, generation: int, upright_share: float) -> float:
        """The push scale that follows a `generation` in which this share of the gaits stayed upright."""
        # A robot that often falls unpushed would else never meet a real push.
        least = min(generation / _RAMP, 1) * _LEAST_PUSH / self.margin
        return min(max(scale + _GAIN * (upright_share - _UPRIGHT_GOAL), least), 1)

    def for_finalists(self, scale: float) -> float:
        """The scale for choosing a winner: above the search's last, and at least the config's own pushes."""
        return max(_FINALISTS * scale, 1 / self.margin)


@dataclass(frozen=True)
class Episodes:
    """Recorded episodes that all had the same `plan` of commands, as the terms of a score see them."""

    recording: Recording
    plan: Plan
    walk_end: int
    """The sample at which the task's walk ends. Any stop that follows counts only for falls."""
    whole_s: float = 0
    """The length of the walk that a search's shorter one stands for."""
    pace_m_s: Floats | float = np.inf
    """The speed that a full command asks for in each episode, if the task sets that."""

    def __getitem__(self, episodes: Integers) -> Self:
        paces = np.broadcast_to(self.pace_m_s, self.recording.fell.shape)
        return replace(self, recording=self.recording[episodes], pace_m_s=paces[episodes])

    @cached_property
    def walks(self) -> Walks:
        """The episodes up to the end of their walks, as measures take them."""
        return Walks(self.recording, self.walk_end, self.whole_s)

    @cached_property
    def displacement(self) -> Floats:
        """How far the torso went during the walk, forward and left. Shape (episodes, 2), in m."""
        return self.recording.displacement(self.walk_end)

    @cached_property
    def odometry(self) -> Floats:
        """Forward (m), left (m) and turn (rad) so far, along the heading. Shape (episodes, samples, 3)."""
        return odometry(self._poses)

    @cached_property
    def tilt(self) -> Floats:
        """The torso's roll and pitch in rad, from the end of the lead-in. Shape (2, episodes, samples)."""
        return np.asarray(orientation(self._poses[:, self.recording.walk_start :])[:2])

    @cached_property
    def _poses(self) -> Floats:
        return self.recording.until_ends().poses


@dataclass(frozen=True)
class Term:
    """A part of a score. An episode's score is the sum of each term's value times its weight."""

    name: str
    meaning: str
    weight: float
    of: Callable[[Episodes], Floats]
    """Gives the value for each episode, shape (episodes,)."""
    plain_only: bool = False
    """Whether it counts only where the limits do: in an upright walk in the plain world."""


class Combination(Enum):
    """How a gait's scores in several worlds become one."""

    MEAN_OF_OWN = auto()
    """The mean of the plain world and of trials that are the gait's own."""
    MEAN_OF_SHARED = auto()
    """The mean of rounds of trials that all gaits share."""
    PLAIN_WITH_FALLS = auto()
    """The plain world's score, with the mean of the term `fall` in trials that all gaits share."""


@dataclass(frozen=True)
class Task:
    """How gaits are judged. `tasks.TASKS` lists the functions that make one from a config."""

    name: str
    walk_s: float
    """The length of an episode, after its lead-in."""
    worlds: int
    """How many episodes a gait plays for one score."""
    plans: Callable[[int, float], tuple[Plan, ...]]
    """From a seed and `walk_s`, the commands of a round. The scores of a round's episodes are added."""
    terms: tuple[Term, ...]
    limits: Mapping[str, float]
    """The limits on measures, by keys such as `min_foot_lift_m`."""
    fixed_worlds: Combination
    """It serves an optimizer that compares new scores with old ones, so that its worlds must never change."""
    fresh_worlds: Combination
    """It serves an optimizer that can have new worlds in every generation."""
    race_walk_s: float
    """The length of the episodes that choose the winner among the finalists."""
    stop_s: float = 0.0
    """For how long a gait must also stay upright after it is told to stop, when it is tried."""
    race_stop_s: float = 0.0
    """For how long a finalist must stand after its plan, if that has no stop of its own."""
    fall_violation: Literal["flat", "graded", "median"] = "flat"
    """How far a gait that fell is past each limit: `flat` is 1, and `graded` more for an earlier fall.

    With `median`, the optimizer is told that it kept the limits as well as the gaits that did not fall.
    """
    curriculum: PushCurriculum | None = None
    push_shares: tuple[float, ...] = (1.0,)
    """For the episodes of a round in turn, the share of the pushes' force that each gets."""
    top_speed_upright: float | None = 0.96
    """A winner's top speed is lowered until it survives this share of its trials. With None it stays."""
    channels: tuple[str, ...] = ()
    """What its terms need to be recorded of the joints."""
    plain_channels: tuple[str, ...] = ()
    """What its terms need to be recorded in the plain world alone."""
    measures: Mapping[str, Measure] = field(default_factory=lambda: MEASURES)
    """All the measures that are known, with the user's own."""
    limit_penalty: float = 3.0
    """The score that CMA-ES gives up to be rid of a unit of violation.

    A Lagrangian would take its scale from the penalty for a fall, and then chase slack in place of distance.
    """

    def measure_of(self, limit: str) -> Measure:
        """The measure that a limit such as `min_foot_lift_m` is on."""
        return self.measures[measure_name(limit)]

    @property
    def measured_channels(self) -> set[str]:
        """What must be recorded of an episode in which the limits are checked."""
        return {*self.plain_channels, *(one for key in self.limits for one in self.measure_of(key).channels)}

    @property
    def round_size(self) -> int:
        """The number of episodes in a round."""
        return len(self.plans(0, self.walk_s))

    def weighing(self, name: str, weight: float) -> Self:
        """This task with another `weight` for the term called `name`, if it has one."""
        terms = tuple(replace(term, weight=weight) if term.name == name else term for term in self.terms)
        return replace(self, terms=terms)

    def score(self, values: Floats) -> Floats:
        """The scores (...) that follow from the terms' `values` (..., terms)."""
        return np.asarray(sum(term.weight * values[..., index] for index, term in enumerate(self.terms)))


def with_stop(plan: Plan, stop_s: float) -> Plan:
    """`plan`, and then a command to stand for `stop_s`, if that is above 0."""
    return (*plan, (stop_s, STAND)) if stop_s > 0 else plan
