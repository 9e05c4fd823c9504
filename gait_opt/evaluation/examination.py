"""Evaluating one gait: its plain episode, and any number of fresh trials."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.results import TrialResults
from gait_opt.evaluation.tasks.straight_walk import FALL_PENALTY
from gait_opt.evaluation.trials import Rollouts, Stream, Trial, draw_trials, in_rounds, plain_trial, roll_out
from gait_opt.measures.built_in import MEASURES, Walks, excess, measure_name, steady_speeds
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.simulator import Simulator


@dataclass(frozen=True)
class Assessment:
    """A gait's plain episode."""

    recording: Recording
    measures: dict[str, float]
    """Those that exist, up to the fall if there was one. None does if it came before the walk began."""
    joint_constraints: dict[str, float]
    """The value of each of the family's constraints, which is met at or below 0."""
    broken: list[str]
    """The names of the constraints that the gait breaks."""

    @property
    def distance_m(self) -> float:
        return float(self.recording.displacement()[0, 0])

    @property
    def f(self) -> float:
        """The paper's objective, equation 16: the distance in m, less 50 after a fall."""
        return self.distance_m - FALL_PENALTY * self.fell

    @property
    def steady_speeds(self) -> dict[str, float] | None:
        """In the later half of the episode, along the torso's own heading. None after a fall."""
        speeds = steady_speeds(self.recording)[0].tolist()
        return (
            None if self.fell else dict(zip(("forward_m_s", "left_m_s", "turn_rad_s"), speeds, strict=True))
        )

    @property
    def fell(self) -> bool:
        return bool(self.recording.fell[0])

    @property
    def fell_at_s(self) -> float | None:
        """Counted from the start of the lead-in."""
        return round(int(self.recording.ends[0]) * self.recording.period_s, 3) if self.fell else None


def play_gait(simulator: Simulator, gait: GaitSpec) -> Recording:
    """The gait's one episode in the plain world."""
    return simulator.play(gait.controller(), [gait.setup.plain_world])


def assess(simulator: Simulator, gait: GaitSpec) -> Assessment:
    """Play the plain episode, measure it and check every constraint."""
    setup, recording = gait.setup, play_gait(simulator, gait)
    joints = {name: float(value[0]) for name, value in setup.joint_constraints(gait.array()[None]).items()}
    end, limits, measures = int(recording.ends[0]), setup.task.limits, {}
    values = joints | dict.fromkeys(limits, 1.0)  # A limit on a measure that does not exist is not met.
    if end > recording.walk_start:
        walk, task = Walks(recording, end), setup.task
        # A user's measure is given only upright walks, as in a search.
        known = {
            name: one for name, one in task.measures.items() if name in MEASURES or not recording.fell[0]
        }
        measures = {name: float(measure.values(walk)[0]) for name, measure in known.items()}
        for key in (key for key in limits if measure_name(key) in known):
            values[key] = excess(walk, task.measure_of(key), key, limits[key])[0]
    existing = {name: value for name, value in measures.items() if not np.isnan(value)}
    return Assessment(recording, existing, joints, [name for name, value in values.items() if value > 0])


def play_trials(
    simulator: Simulator, gait: GaitSpec, count: int, stream: Stream = Stream.EVALUATION
) -> tuple[list[Trial], Rollouts]:
    """The first `count` trials of `stream`, and how the gait did. No search saw the default stream's."""
    setup = gait.setup
    trials = draw_trials(setup, count, stream, command=gait.command)
    return trials, roll_out(simulator, setup, np.tile(gait.array(), (count, 1)), trials)


def results_of(played: Rollouts) -> TrialResults:
    """What a gait file keeps of trials: their distances to the millimetre, and their falls."""
    forward, left = played.displacement.round(3).T.tolist()
    blow_ups = int(played.blew_up.sum())
    return TrialResults(distances_m=forward, sideways_m=left, fell=played.fell.tolist(), blow_ups=blow_ups)


def try_gait(
    simulator: Simulator, gait: GaitSpec, count: int, stream: Stream = Stream.EVALUATION
) -> TrialResults:
    """The results of the first `count` trials of `stream`."""
    return results_of(play_trials(simulator, gait, count, stream)[1])


MOST_TRIALS = 20


@dataclass(frozen=True)
class Line:
    """One term of the score. Its `points` are its weight times its `value`, both in the plain world."""

    meaning: str
    weight: float
    value: float
    points: float
    points_in_trials: float | None
    """The mean in trials with other worlds and pushes, if any were played."""


@dataclass(frozen=True)
class ScoreSheet:
    """The score of one round of the gait's task, with the whole walk."""

    task: str
    total: float
    trials: int
    total_in_trials: float | None
    terms: dict[str, Line]


def score_sheet(simulator: Simulator, gait: GaitSpec, trials: int) -> ScoreSheet:
    """Play the task in the plain world, and in whole rounds of up to `trials` fresh worlds."""
    setup = gait.setup
    task, size = setup.task, setup.task.round_size

    def values(worlds: Sequence[Trial], measured: int = 0) -> Floats:
        played = roll_out(
            simulator, setup, np.tile(gait.array(), (len(worlds), 1)), in_rounds(setup, worlds), measured
        )
        return np.asarray(played.terms.mean(axis=0) * size)

    count = min(trials, MOST_TRIALS) // size * size
    plain = values([plain_trial(setup)] * size, any(term.plain_only for term in task.terms))
    tried = values(draw_trials(setup, count, Stream.EVALUATION)) if count else None
    if tried is not None:
        tried = np.where([term.plain_only for term in task.terms], plain, tried)
    lines = {
        term.name: Line(
            term.meaning,
            term.weight + 0.0,  # which turns -0.0 into 0.0
            plain.item(index),
            term.weight * plain.item(index) + 0.0,
            None if tried is None else term.weight * tried.item(index) + 0.0,
        )
        for index, term in enumerate(task.terms)
    }
    in_trials = None if tried is None else float(task.score(tried))
    return ScoreSheet(task.name, float(task.score(plain)), count, in_trials, lines)
