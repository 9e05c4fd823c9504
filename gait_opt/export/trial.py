"""Trying an export as it leaves, undisturbed and in its config's trials, and saying how that went."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar
from urllib.parse import quote

from gait_opt.evaluation.examination import Examination
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.steering import passes, slowed_until_sure
from gait_opt.evaluation.trials import Stream, draw_trials
from gait_opt.export.trajectory import Trajectory
from gait_opt.export.walker import Walker
from gait_opt.robots.robot import WebotsMotor, at_rated_torque
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.simulator import SIMULATORS, Simulator
from gait_opt.simulators.world import World

Export = TypeVar("Export", Walker, Trajectory)

MOST_FALLS = 0.2
"""The share of its trials in which an export may fall."""

# An export that falls in a fifth of all worlds has no fall in the first trials once in 87 times, and is
# hopeless in them once in 31. Only what lies between needs the rest.
_FIRST_TRIALS, _HOPELESS, _TRIALS = 20, 8, 50
_UNDER_WAY_S, _LEAST_WAY = 2.0, 0.25  # The second is a share of its top speed times its walk.
_DRAW = 1  # The guards' limits and a recording's stop were chosen in the worlds of draw 0.


@dataclass(frozen=True)
class Tried(Generic[Export]):
    """An export, and how it did."""

    export: Export
    simulator: str
    falls_undisturbed: bool
    trials: int = 0
    falls: int = 0
    hits: tuple[str, ...] = ()
    """For each walk in which the robot hit itself, the parts that did."""
    stalls: bool = False
    """Whether it stays up undisturbed, but goes hardly any of the way that its top speed promises."""

    @property
    def hitting(self) -> str | None:
        """Words for how the robot hit itself, if it did."""
        if not self.hits:
            return None
        return f"the robot hit itself in {len(self.hits)} of {self.trials + 1} walks, first {self.hits[0]}"

    @property
    def upright_share(self) -> float:
        return 0.0 if self.falls_undisturbed or self.stalls else 1 - self.falls / max(self.trials, 1)

    @property
    def fault(self) -> str | None:
        """Words for why it must not leave, if it must not."""
        calibration = self.export.spec.calibration
        if self.falls_undisturbed:
            return "falls with nothing to disturb it"
        if self.falls > MOST_FALLS * self.trials:
            return f"falls in {self.falls} of {self.trials} trials"
        if self.stalls:
            return "hardly advances under its full command"
        if calibration and calibration.top_speeds()["forward_m_s"] <= 0:
            return "falls, or does not advance, at any speed ahead"
        return None

    def statement(self) -> str:
        """Which robot it is for, and what it was tried on, in ASCII that can end no kind of comment."""
        gait, robot = self.export.spec, self.export.spec.setup.robot
        name = quote(robot.name, " ", errors="replace").replace("--", "-%2D")
        how = "with its guards" if isinstance(self.export, Walker) else "blind"
        torque = "rated torque" if at_rated_torque(robot) == robot else "Webots' torque, above the rated"
        lines = [f'For the robot "{name}". It was tried {how}, in {self.simulator} at {torque}.']
        if self.fault:
            lines.append(f"FORCED: it {self.fault}. Do not run it on a robot.")
        elif self.trials:
            lines.append(
                f"It stayed upright undisturbed, and in {self.trials - self.falls} of {self.trials} trials "
                f"with other floors and masses, and pushes of {gait.config.robustness.push_n:.3g} N."
            )
        else:
            lines.append("Its config has no trials, so it was tried undisturbed only, and stayed upright.")
        if isinstance(self.export, Walker) and robot.actuator_model is WebotsMotor:
            lines.append("Its motors were Webots', which lag by 0.1 s. It was not tried with fast_servos.")
        if self.hits:
            lines.append(f"The robot hit itself in {len(self.hits)} of those {self.trials + 1} walks.")
        if gait.calibration and isinstance(self.export, Walker):
            early, late = (f"{1000 * seconds:g}" for seconds in gait.config.control.delay_s)
            top = gait.calibration.top_speeds()["forward_m_s"]
            lines.append(
                f"That was at its top speed of {top:.2f} m/s, with readings {early} to {late} ms late."
            )
        return "\n".join(lines)


def _stalls(gait: GaitSpec, played: Recording) -> bool:
    """Whether a controller's first episode falls far short. A brief walk is over before it is under way."""
    if not gait.calibration or (walk_s := gait.config.problem.walk_s) < _UNDER_WAY_S:
        return False
    promised_m = gait.calibration.top_speeds()["forward_m_s"] * walk_s
    return promised_m > 0 and math.hypot(*played.displacement()[0]) < _LEAST_WAY * promised_m


def surest(
    found: Examination,
    make: Callable[[GaitSpec], Export],
    play: Callable[[Export, Simulator, Sequence[World]], Recording],
    *,
    may_slow: bool,
) -> Tried[Export]:
    """`make` the gait's export and `play` it. One that steers is slowed until it is sure, if it may be.

    If it is sure at no speed, the result is that of the speed at which it fell least.
    """
    setup, simulator, title = found.gait.setup, found.simulator, SIMULATORS[found.played_in].title
    count = _TRIALS if setup.config.robustness.worlds > 1 else 0
    worlds: list[World] = [trial.world for trial in draw_trials(setup, count, Stream.EVALUATION, _DRAW)]
    tried: list[Tried[Export]] = []

    def finished(one: Tried[Export]) -> Tried[Export]:
        """The result with the rest of the trials, if the first ones leave it open."""
        if one.falls_undisturbed or one.trials == count or not 0 < one.falls < _HOPELESS:
            return one
        played: Recording = play(one.export, simulator, worlds[_FIRST_TRIALS:])
        hits = (*one.hits, *filter(None, played.hits.tolist()))
        return replace(one, trials=count, falls=one.falls + int(played.fell.sum()), hits=hits)

    def upright_share(gait: GaitSpec) -> float:
        export = make(gait)
        played = play(export, simulator, [setup.plain_world, *worlds[:_FIRST_TRIALS]])
        undisturbed, *fell = played.fell.tolist()
        hits, stalls = played.hits.tolist(), isinstance(export, Walker) and _stalls(gait, played)
        first = Tried(export, title, undisturbed, len(fell), sum(fell), tuple(filter(None, hits)), stalls)
        # The rest of the trials wait if they could not make it sure: they matter only if no speed is.
        tried.append(finished(first) if passes(1 - first.falls / _TRIALS) else first)
        return tried[-1].upright_share

    if may_slow and found.gait.calibration:
        slowed_until_sure(found.gait, upright_share)
    else:
        upright_share(found.gait)
    if passes(tried[-1].upright_share):
        return tried[-1]
    return max(map(finished, tried), key=lambda one: one.upright_share)
