"""Evaluating one gait: its plain episode, and any number of fresh trials."""

from dataclasses import dataclass

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.gait.episode import CONTROL_STEP_S, WALK_START
from gait_opt.gait.joint_limits import CONSTRAINTS, joint_constraints
from gait_opt.runs.config import Config
from gait_opt.runs.gait_file import Gait, TrialResults
from gait_opt.runs.measures import Measures, measure
from gait_opt.runs.outcomes import excess, play_outcomes
from gait_opt.runs.trials import Stream, draw_trials, plain_trial, play_trials
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.simulator import Simulator


@dataclass(frozen=True)
class Evaluation:
    """A gait's plain episode."""

    recording: Recording
    measures: Measures | None
    """Up to the fall, if there was one. None if it came before the walk began."""
    broken: list[str]
    """The names of the constraints that the gait breaks."""

    @property
    def distance_m(self) -> float:
        return float(self.recording.displacement()[0, 0])

    @property
    def fell(self) -> bool:
        return bool(self.recording.fell[0])

    @property
    def fell_at_s(self) -> float | None:
        """Counted from the start of the lead-in."""
        return round(int(self.recording.ends[0]) * CONTROL_STEP_S, 3) if self.fell else None


def play_gait(simulator: Simulator, gait: Gait) -> Recording:
    """The gait's one episode in the plain world."""
    return play_trials(simulator, gait.config, gait.parameters.array()[None], [plain_trial(gait.config)])


def evaluate_gait(simulator: Simulator, gait: Gait) -> Evaluation:
    """Play the plain episode, measure it and check every constraint."""
    config, recording = gait.config, play_gait(simulator, gait)
    end = int(recording.ends[0])
    measures = measure(recording, np.arange(1), end) if end > WALK_START else None
    joints = joint_constraints(gait.parameters.array()[None], config.problem.formulation)[0]
    values = dict(zip(CONSTRAINTS, joints, strict=True))
    if measures is not None:
        values |= zip(config.constraints.limits(), excess(measures, config.constraints)[0], strict=True)
    return Evaluation(recording, measures, [name for name, value in values.items() if value > 0])


def try_gait(simulator: Simulator, gait: Gait, count: int) -> TrialResults:
    """Play `count` trials that neither the search nor the choice of the winner saw."""
    return try_parameters(simulator, gait.config, gait.parameters.array(), count, Stream.EVALUATION)


def try_parameters(
    simulator: Simulator, config: Config, parameters: Floats, count: int, stream: Stream
) -> TrialResults:
    """Play one gait's `parameters` (12,) in the first `count` trials of `stream`."""
    trials = draw_trials(config, count, stream)
    outcomes = play_outcomes(simulator, config, np.tile(parameters, (count, 1)), trials)
    return TrialResults.from_arrays(outcomes.distance, outcomes.sideways, outcomes.fell, outcomes.blew_up)
