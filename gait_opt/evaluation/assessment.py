"""Evaluating one gait: its plain episode, and any number of fresh trials."""

from dataclasses import dataclass

import numpy as np

from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.measures import MEASURES, Walk, excess, steady_speeds
from gait_opt.evaluation.rollouts import roll_out
from gait_opt.evaluation.trials import Stream, TrialResults, draw_trials
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.simulator import Simulator


@dataclass(frozen=True)
class Assessment:
    """A gait's plain episode."""

    recording: Recording
    measures: dict[str, float]
    """Those that exist, up to the fall if there was one. None does if it came before the walk began."""
    broken: list[str]
    """The names of the constraints that the gait breaks."""

    @property
    def distance_m(self) -> float:
        return float(self.recording.displacement()[0, 0])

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
    values = {name: value[0] for name, value in setup.joint_constraints(gait.array()[None]).items()}
    end, limits, measures = int(recording.ends[0]), setup.task.limits, {}
    values |= dict.fromkeys(limits, 1.0)  # A limit on a measure that does not exist is not met.
    if end > recording.walk_start:
        walk = Walk(recording, end)
        measures = {name: float(measure.of(walk)[0]) for name, measure in MEASURES.items()}
        values |= {key: excess(walk, key, limit)[0] for key, limit in limits.items()}
    existing = {name: value for name, value in measures.items() if not np.isnan(value)}
    return Assessment(recording, existing, [name for name, value in values.items() if value > 0])


def try_gait(
    simulator: Simulator, gait: GaitSpec, count: int, stream: Stream = Stream.EVALUATION
) -> TrialResults:
    """Play the first `count` trials of `stream`. Neither the search nor its choice saw the default's."""
    setup = gait.setup
    trials = draw_trials(setup, count, stream, command=gait.command)
    played = roll_out(simulator, setup, np.tile(gait.array(), (count, 1)), trials)
    forward, left = played.displacement.T
    return TrialResults.from_arrays(forward, left, played.fell, played.blew_up)
