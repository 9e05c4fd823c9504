"""What a report opens with: answers to what a user asks of a gait, and what to try next."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from gait_opt.config.schema import Config
from gait_opt.evaluation.examination import Examination
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.steering import SURE
from gait_opt.gaits.families import FAMILIES
from gait_opt.optimizers.own import OWN
from gait_opt.report.text import describe_drift, torque_limit, when_it_fell
from gait_opt.robots.robot import Robot
from gait_opt.search.checkpoint import Generation
from gait_opt.shell import quoted_words
from gait_opt.simulators.simulator import SIMULATORS
from gait_opt.viewer.framing import height_of

SLOWEST_WALK = 0.04  # heights of the robot a second
_MOST_SLIP, _LEAST_LIFT = 0.25, 0.002  # a share of the feet's travel, and of the robot's height


@dataclass(frozen=True)
class Answer:
    question: str
    short: str
    reason: str
    mood: Literal["good", "doubtful", "bad", "plain"]


def answers(found: Examination) -> list[Answer]:
    return [_does_it_walk(found), _how_fast(found), _how_surely(found), _on_a_real_robot(found)]


def _does_it_walk(found: Examination) -> Answer:
    question, plain = "Does it walk?", found.plain
    if plain.fell:
        return Answer(question, "No", f"It falls {when_it_fell(plain)}, with nothing to disturb it.", "bad")
    lift, slip, height = (
        plain.measures["foot_lift_m"],
        plain.measures["foot_slip"],
        height_of(plain.recording.robot),
    )
    feet = (
        f"It stays upright, lifts its feet by {1000 * lift:.1f} mm, and slides them {slip:.0%} of their way."
    )
    if plain.broken:
        task = found.gait.setup.task
        broken = ", ".join(
            task.measure_of(name).label if name in task.limits else name for name in plain.broken
        )
        return Answer(question, "Not within its limits", f"{feet} It breaks those on: {broken}.", "bad")
    if plain.measures["speed_m_s"] < SLOWEST_WALK * height:
        return Answer(question, "Hardly", f"{feet} But it gets almost nowhere.", "doubtful")
    if slip > _MOST_SLIP or lift < _LEAST_LIFT * height:
        return Answer(question, "It shuffles", f"{feet} That depends much on the floor.", "doubtful")
    return Answer(question, "Yes", feet, "good")


def _how_fast(found: Examination) -> Answer:
    walk_s, stride = found.gait.config.problem.walk_s, f"Two steps take {found.gait.stride_s:.2f} s."
    if found.plain.fell:
        return Answer("How fast?", "No speed", f"It falls after {found.plain.distance_m:z.2f} m.", "plain")
    if found.steering:
        forward, backward, sideways, turn = found.steering.top_speeds.values()
        others = (
            f"It backs at {backward:z.2f} m/s, sidesteps at {sideways:.2f} m/s and turns at {turn:.2f} rad/s."
        )
        return Answer("How fast?", f"Up to {forward:.2f} m/s", f"{others} {stride}", "plain")
    reason = f"On average over {walk_s:g} s from a stand, straight ahead. {stride}"
    return Answer("How fast?", f"{found.distance_m / walk_s:z.2f} m/s", reason, "plain")


def _how_surely(found: Examination) -> Answer:
    question, trials, ranges = "How surely?", found.trials, found.gait.config.robustness
    if trials is None:
        return Answer(question, "Not tried", "It has walked only in the search's own worlds.", "doubtful")
    upright, count = len(trials.upright_distances_m), len(trials.fell)
    pushes = f"pushes of {ranges.push_n:.3g} N" if ranges.pushes * ranges.push_n else "no pushes"
    reason = f"Trials with the config's range of floors, motors and masses, and {pushes}."
    if upright:
        reason += f" From so many, the true share is likely at least {_least_share(upright, count):.0%}."
        reason += f" It {describe_drift(trials, found.gait)}."
    if not found.gait.config.family.senses:
        reason += " It has no sensors to balance with."
    share = trials.upright_share
    mood: Literal["good", "doubtful", "bad"] = "bad" if share < 0.5 else "doubtful"
    return Answer(
        question,
        f"Upright in {upright} of {count}",
        reason,
        "good" if share >= SURE and count >= 20 else mood,
    )


def _least_share(successes: int, count: int) -> float:
    """The lower end of Wilson's 95% interval."""
    z = 1.96
    spread = z * math.sqrt(successes * (count - successes) / count + z * z / 4)
    return max((successes + z * z / 2 - spread) / (count + z * z), 0)


def _on_a_real_robot(found: Examination) -> Answer:
    question, plain, rated = "Can the real robot do it?", found.plain, found.at_rated_torque
    if plain.fell:
        return Answer(question, "No", "It falls even in simulation.", "bad")
    ratio, faults = plain.measures["peak_torque_ratio"], []
    if rated:
        robot = plain.recording.robot
        peaks = np.abs(plain.recording.torques[0, plain.recording.walk_start + 1 :]).max(
            axis=0
        ) / robot.motors("rated_torque")
        held = f"falls {when_it_fell(rated)}" if rated.fell else f"walks {rated.distance_m:z.2f} m"
        faults.append(
            f"It asks {robot.joints[peaks.argmax()]} for {ratio:.2f} times its rated torque. "
            f"With every motor held to its rating, it {held}."
        )
    if plain.measures["sole_gap_m"] < 0:
        faults.append("Its soles pass through each other, which only a simulation allows.")
    if found.gait.warnings():
        faults.append("It drives joints against their stops.")
    if not faults:
        rms = f"Its hardest-worked motor has a root mean square of {plain.measures['rms_torque_nm']:.3g} N m."
        peak = f"In simulation it needs at most {ratio:.0%} of {torque_limit(found.gait)}."
        return Answer(question, "Perhaps", f"{peak} {rms} Try it in a harness first.", "plain")
    if rated and not rated.fell and len(faults) == 1:
        return Answer(question, "Doubtful", faults[0], "doubtful")
    return Answer(question, "No", " ".join(faults), "bad")


_ON_A_BOUND = 0.01  # of the way between the two
_STILL_GAINING = 0.03  # of the best score, in the last fifth of the search's last stage


@dataclass(frozen=True)
class NextStep:
    reason: str
    command: str


def next_steps(
    found: Examination, source: str | Path, history: Sequence[Generation] = (), finished: bool = True
) -> list[NextStep]:
    """What to try next with the gait at `source`, most pressing first. A lone gait has no `history`."""
    config, steps = found.gait.config, []
    family = [] if config.gait in FAMILIES else config.code.options("family")
    if family is None:  # No command can open a script's family.
        return []

    def advise(reason: str, *words: str | Path) -> None:
        opens_it = words[0] != "optimize" or "--start-from" in words
        steps.append(NextStep(reason, quoted_words("gait-opt", *words, *(family if opens_it else ()))))

    steers, shaky = config.family.steers, found.trials and found.trials.upright_share < SURE
    can_go_on = not config.own_measures  # Only its script has those.
    algorithm = config.code.options("algorithm") or []
    can_resume = can_go_on and (algorithm or not config.search.algorithm.startswith(OWN))
    if not finished and can_resume:
        advise("Finish the search.", "resume", ".", *algorithm)
    elif history and can_resume and ((gaining := _still_gaining(history)) or (shaky and steers)):
        why = "The score was still rising" if gaining else "It falls too often"
        advise(f"{why}: search longer.", "resume", ".", *algorithm, "--generations", str(2 * len(history)))
    if shaky and not steers:
        advise("It falls too often: find a gait that balances.", "optimize", *_for_its_robot(config, source))
    if found.at_rated_torque:
        advise(
            "For a real robot, search within its rated torque.",
            "optimize",
            "steer-hardware" if steers else "hardware",
        )
    if can_go_on and (wider := wider_bounds(found.gait)):
        changes = [
            word for name, (a, b) in wider.items() for word in ("--set", f"bounds.{name}=[{a:.10g},{b:.10g}]")
        ]
        why = f"A better gait may lie beyond the bounds that these ended on: {', '.join(wider)}."
        advise(why, "optimize", "--start-from", source, *changes)
    if not found.plain.fell:
        advise("See what each parameter does.", "sweep", source, "--out", "sweep")
    if SIMULATORS[config.simulator].is_mujoco and not config.has_uneven_ground:
        why = "See whether it holds in other physics: ODE is the engine of Webots."
        advise(why, "evaluate", source, "--simulator", "ode", "--trials", "20")
    elif not found.trials:
        advise("See how surely it walks.", "evaluate", source, "--trials", "20")
    if steers:
        advise("Steer it with the arrow keys.", "drive", source)
    if not (shaky or found.plain.fell):
        export = ("--format", "controller", "--out", "walker.py") if steers else ("--out", "walk.motion")
        advise("Take it elsewhere.", "export", source, *export)
    return steps


def _for_its_robot(config: Config, source: str | Path) -> list[str | Path]:
    """The words with which `optimize` searches for a gait that balances the config's robot."""
    return ["--robot", source] if isinstance(config.robot, Robot) else ["steer"]


def _still_gaining(history: Sequence[Generation]) -> bool:
    scores = [row.best_score for row in history if row.stage == history[-1].stage]
    earlier, last = scores[4 * (len(scores) - 1) // 5], scores[-1]
    return not last - earlier <= _STILL_GAINING * abs(last)  # NaN is a first gait found only late.


def on_bounds(gait: GaitSpec) -> dict[str, int]:
    """For each free parameter that ended on a bound: -1 if that is the lower one, and 1 if the upper."""
    ends = {}
    for name, (lower, upper) in gait.config.bounds.items():
        for side, bound in ((-1, lower), (1, upper)):
            if lower < upper and abs(gait.parameters[name] - bound) <= _ON_A_BOUND * (upper - lower):
                ends[name] = side
    return ends


def wider_bounds(gait: GaitSpec) -> dict[str, tuple[float, float]]:
    """For each parameter that ended on a bound which could be moved: bounds a quarter wider there."""
    wider, allowed = {}, {one.name: one.allowed for one in gait.config.family.parameters}
    for name, side in on_bounds(gait).items():
        (lower, upper), (least, most) = gait.config.bounds[name], allowed[name]
        step = (upper - lower) / 4
        moved = (max(lower - step, least), upper) if side < 0 else (lower, min(upper + step, most))
        if moved != (lower, upper):
            wider[name] = moved
    return wider
