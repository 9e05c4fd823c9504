"""The one examination of a gait, from which `optimize`, `evaluate`, `report` and `export` have their figures.

It calibrates a gait that steers, plays the plain episode and the trials, and stamps what it records with the
gait's digest. A stored figure is used only while that digest still fits.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gait_opt.arrays import Floats, Vector
from gait_opt.config.loading import change_config
from gait_opt.config.robot_key import robot_of
from gait_opt.config.schema import Config
from gait_opt.errors import GaitOptError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.results import Results, StageResult, SteeringResults, TrialResults
from gait_opt.evaluation.setup import Setup
from gait_opt.evaluation.steering import assess_steering, calibrated
from gait_opt.evaluation.tasks.straight_walk import FALL_PENALTY
from gait_opt.evaluation.tasks.task import with_stop
from gait_opt.evaluation.trials import Rollouts, Stream, Trial, draw_trials, in_rounds, plain_trial, roll_out
from gait_opt.gaits.episode import Plan
from gait_opt.measures.built_in import MEASURES, Walks, excess, measure_name, steady_speeds
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.simulator import SIMULATORS, Simulator, SimulatorName, open_simulator

_QUICK_TRIALS = 50  # that a quick simulator plays for each top speed that it tries
_SPARE_TRIALS_S = 300  # of simulated time, for a gait with no trials of its own
_SLOW_TRIALS = 10  # that a slow simulator plays unasked
_WHOLE_TRIALS = 20  # the same, on the maker's model
_MOST_SCORED = 20  # trials in a score sheet


@dataclass(frozen=True)
class Examination:
    """A calibrated gait in an open simulator. Each figure is measured once, when it is first asked for."""

    simulator: Simulator
    played_in: SimulatorName
    gait: GaitSpec
    count: int = 0
    """The number of trials."""
    pushes: int = 0
    """The number of trials at each strength of push, for a gait that steers."""
    stream: Stream = Stream.EVALUATION
    known: Results | None = None
    """Figures that hold already, and are not measured again."""

    @cached_property
    def plain(self) -> "Assessment":
        gait, setup = self.gait, self.gait.setup
        # A gait that steers has batches to play too, so its law is compiled anyway.
        controller = replace(gait.controller(), compiled=gait.config.family.steers)
        return assessed(setup, gait.array(), self.simulator.play(controller, [setup.plain_world]))

    @property
    def distance_m(self) -> float:
        """How far it walks in the plain world of its own simulator."""
        return self.known.distance_m if self.known else self.plain.distance_m

    @cached_property
    def played(self) -> tuple[list[Trial], Rollouts]:
        """Each trial, and how the gait did in it."""
        gait = self.gait
        trials = draw_trials(gait.setup, self.count, self.stream, command=gait.command)
        trials = [replace(one, plan=with_stop(gait.plan, gait.setup.task.stop_s)) for one in trials]
        return trials, roll_out(self.simulator, gait.setup, np.tile(gait.array(), (self.count, 1)), trials)

    @cached_property
    def trials(self) -> TrialResults | None:
        """The trials' distances to the millimetre, and their falls. None if there are no trials."""
        if self.known and self.known.trials:
            return self.known.trials
        if not self.count:
            return None
        played = self.played[1]
        forward, left = played.displacement.round(3).T.tolist()
        blow_ups, hits = int(played.blew_up.sum()), int(np.count_nonzero(played.hits))
        return TrialResults(
            distances_m=forward, sideways_m=left, fell=played.fell.tolist(), blow_ups=blow_ups, hits=hits
        )

    @cached_property
    def steering(self) -> SteeringResults | None:
        """How it follows commands, stops and takes pushes. None if it does not steer, or has a plan."""
        if self.known and self.known.steering:
            return self.known.steering
        if self.gait.calibration is None or self.gait.tour:
            return None
        return assess_steering(self.simulator, self.gait, self.pushes, self.trials)

    @cached_property
    def score(self) -> "ScoreSheet":
        return score_sheet(self.simulator, self.gait, self.count)

    @cached_property
    def at_rated_torque(self) -> "Assessment | None":
        """The same plain episode with motors that give only their rated torque, if the gait asks for more."""
        if self.plain.measures.get("peak_torque_ratio", 0) <= 1.001:
            return None
        rated = change_config(self.gait.config, {"physics.torque": "rated"})
        return assess(self.simulator, self.gait.model_copy(update={"config": rated}))

    def recorded(self, stages: list[StageResult], *, finished: bool = True) -> GaitSpec:
        """The gait with these figures as its results, after the `stages` of its search."""
        results = Results(
            distance_m=self.distance_m,
            finished=finished,
            stages=stages,
            trials=self.trials,
            steering=self.steering if self.trials else None,
            hit=self.known.hit if self.known else self.plain.hit,
            broken=self.known.broken if self.known else self.plain.broken,
        )
        return self.gait.stamped(results=results)


def examine(
    simulator: Simulator,
    gait: GaitSpec,
    count: int = 0,
    pushes: int = 0,
    *,
    command: Vector | Plan | None = None,
    stream: Stream = Stream.EVALUATION,
) -> Examination:
    """Examine a gait afresh in `simulator`, which is the one that its config names.

    `command` is in m/s and rad/s. Without it, the gait walks at its top speed.
    """
    name = gait.config.simulator
    if stream is Stream.RESULT:  # A search's winner has as many trials for its top speed as for its figures.
        gait = calibrated(simulator, gait, max(count, _SLOW_TRIALS), margin=True)
    else:
        gait = calibrated(simulator, gait, _trials_for_a_speed(name))
    return Examination(
        simulator, name, gait if command is None else gait.commanded(command), count, pushes, stream
    )


def _trials_for_a_speed(name: SimulatorName) -> int:
    kind = SIMULATORS[name]
    return _QUICK_TRIALS if kind.is_quick else _WHOLE_TRIALS if kind.is_whole else _SLOW_TRIALS


def judge_of(config: Config) -> SimulatorName:
    """The simulator that has the last word: in MuJoCo, that is the maker's model wherever there is one."""
    if not SIMULATORS[config.simulator].is_mujoco:  # The user has chosen another engine.
        return config.simulator
    return "model" if robot_of(config.robot).model else "mujoco"


def judged(gait: GaitSpec) -> GaitSpec:
    """The gait in the simulator that has the last word on it. Measured there, its top command never rises."""
    name = judge_of(gait.config)
    return (
        gait
        if name == gait.config.simulator
        else gait.with_config(change_config(gait.config, {"simulator": name}))
    )


@contextmanager
def examined(gait: GaitSpec, *, spare_trials: bool = True) -> Iterator[Examination]:
    """The examination for a page or a summary. It measures again any stored figure that is stale.

    A gait with no trials of its own gets some `spare_trials`, if its simulator is quick.
    """
    name, stored = substitute_for(gait.config.simulator), gait.results and gait.results.trials
    count = len(stored.fell) if stored else 0
    if not SIMULATORS[name].is_quick:
        count = 0 if gait.figures else min(count, _trials_for_a_speed(name))
    elif spare_trials and not count:
        count = round(_SPARE_TRIALS_S / max(gait.config.problem.walk_s, 10))
    with open_simulator(name, 1) as simulator:
        if not (known := gait.figures):
            gait = examine(simulator, gait.with_config(change_config(gait.config, {"simulator": name}))).gait
        yield Examination(simulator, name, gait, count, max(count // 5, min(count, 10)), Stream.RESULT, known)


def with_figures(gait: GaitSpec) -> GaitSpec:
    """`gait`, with any results that no longer hold measured again."""
    if gait.results is None or gait.figures:
        return gait
    with examined(gait, spare_trials=False) as found:
        return found.recorded(gait.results.stages, finished=gait.results.finished)


def substitute_for(simulator: SimulatorName) -> SimulatorName:
    """The simulator that plays a gait for a page. Webots is slow to start, so ODE or MuJoCo does."""
    if SIMULATORS[simulator].is_mujoco:
        return simulator
    with suppress(GaitOptError), open_simulator("ode", 1):
        return "ode"
    return "mujoco"


@dataclass(frozen=True)
class Assessment:
    """A gait's plain episode."""

    recording: Recording
    measures: dict[str, float]
    """The measures that exist, up to the fall if there was one. A fall in the lead-in leaves none."""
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
        """The speeds in the later half of the episode, along the torso's own heading. None after a fall."""
        speeds = steady_speeds(self.recording)[0].tolist()
        return (
            None if self.fell else dict(zip(("forward_m_s", "left_m_s", "turn_rad_s"), speeds, strict=True))
        )

    @property
    def fell(self) -> bool:
        return bool(self.recording.fell[0])

    @property
    def hit(self) -> str | None:
        """The first of the robot's parts that hit each other, in words. Only its maker's model can tell."""
        return self.recording.hits[0] or None

    @property
    def fell_at_s(self) -> float | None:
        """When it fell, counted from the start of the lead-in."""
        return round(int(self.recording.ends[0]) * self.recording.period_s, 3) if self.fell else None


def play_gait(simulator: Simulator, gait: GaitSpec) -> Recording:
    """The gait's one episode in the plain world."""
    return simulator.play(gait.controller(), [gait.setup.plain_world])


def assess(simulator: Simulator, gait: GaitSpec) -> Assessment:
    """Play the plain episode, measure it and check every constraint."""
    return assessed(gait.setup, gait.array(), play_gait(simulator, gait))


def assessed(setup: Setup, parameters: Floats, recording: Recording) -> Assessment:
    """The measures and constraints of the gait with `parameters` (parameters,), from its one episode."""
    joints = {name: float(value[0]) for name, value in setup.joint_constraints(parameters[None]).items()}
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


@dataclass(frozen=True)
class ScoreLine:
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
    terms: dict[str, ScoreLine]


def score_sheet(simulator: Simulator, gait: GaitSpec, trials: int) -> ScoreSheet:
    """Play the task in the plain world, and in whole rounds of up to `trials` fresh worlds."""
    setup = gait.setup
    task, size = setup.task, setup.task.round_size

    def values(worlds: Sequence[Trial], measured: int = 0) -> Floats:
        played = roll_out(
            simulator, setup, np.tile(gait.array(), (len(worlds), 1)), in_rounds(setup, worlds), measured
        )
        return np.asarray(played.terms.mean(axis=0) * size)

    count = min(trials, _MOST_SCORED) // size * size
    plain = values([plain_trial(setup)] * size, any(term.plain_only for term in task.terms))
    tried = values(draw_trials(setup, count, Stream.EVALUATION)) if count else None
    if tried is not None:
        tried = np.where([term.plain_only for term in task.terms], plain, tried)
    lines = {
        term.name: ScoreLine(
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
