"""What to make of a gait or a search: answers, doubts, and what to try next."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from gait_opt.config.schema import TRAINER
from gait_opt.evaluation.examination import Examination, examined, judged
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.results import ARMS_OUT
from gait_opt.evaluation.steering import SURE
from gait_opt.gaits.families import FAMILIES
from gait_opt.measures.built_in import measure_name
from gait_opt.optimizers.own import OWN
from gait_opt.report.summaries import describe_drift, torque_limit, when_it_fell
from gait_opt.robots.diagnosis import findings
from gait_opt.robots.kinematics import soles_apart
from gait_opt.robots.robot import Robot
from gait_opt.search.checkpoint import Checkpoint, Generation
from gait_opt.search.search import GaitSearch
from gait_opt.shell import quoted_words
from gait_opt.simulators.simulator import SIMULATORS
from gait_opt.viewer.playback import height_of

SLOWEST_WALK = 0.04  # heights of the robot a second
_MOST_SLIP, _LEAST_LIFT = 0.25, 0.002  # a share of the feet's travel, and of the robot's height


@dataclass(frozen=True)
class Answer:
    """A question at the top of a report, with its answer in a word or two and in sentences."""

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
    lift, slip = plain.measures["foot_lift_m"], plain.measures["foot_slip"]
    height = height_of(plain.recording.robot)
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
    cadence = found.steering and found.plain.measures.get("cadence_per_min")  # Its steps vary with its speed.
    walk_s, stride_s = found.gait.config.problem.walk_s, 120 / cadence if cadence else found.gait.stride_s
    stride = f"Two steps take {stride_s:.2f} s."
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
    if share >= SURE and count >= 20:
        mood = "good"
    return Answer(question, f"Upright in {upright} of {count}", reason, mood)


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
        robot, torques = plain.recording.robot, plain.recording.torques[0, plain.recording.walk_start + 1 :]
        peaks = np.abs(torques).max(axis=0) / robot.motors("rated_torque")
        held = f"falls {when_it_fell(rated)}" if rated.fell else f"walks {rated.distance_m:z.2f} m"
        faults.append(
            f"It asks {robot.joints[peaks.argmax()]} for {ratio:.2f} times its rated torque. "
            f"With every motor held to its rating, it {held}."
        )
    if (
        plain.measures["sole_gap_m"] < 0
        and soles_apart(plain.recording.robot, plain.recording.angles).min() < 0
    ):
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
        for_its_robot = ("--robot", source) if isinstance(config.robot, Robot) else ("steer",)
        advise("It falls too often: find a gait that balances.", "optimize", *for_its_robot)
    if found.at_rated_torque:
        hardware = "steer-hardware" if steers else "hardware"
        advise("For a real robot, search within its rated torque.", "optimize", hardware)
    if not (config.why_untrainable or found.gait.correction or (history and history[-1].stage == TRAINER)):
        advise("For more speed and harder pushes, learn a correction on top of it.", "train", source)
    if can_go_on and not found.gait.correction and (wider := wider_bounds(found.gait)):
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


def _still_gaining(history: Sequence[Generation]) -> bool:
    if history[-1].stage == TRAINER:  # Its score is of episodes that grow harder as it learns.
        return False
    scores = [row.best_score for row in history if row.stage == history[-1].stage]
    earlier, last = scores[4 * (len(scores) - 1) // 5], scores[-1]
    return not last - earlier <= _STILL_GAINING * abs(last)  # NaN is a first gait found only late.


def on_bounds(gait: GaitSpec) -> dict[str, int]:
    """The free parameters that ended on a bound, each with -1 for the lower one or 1 for the upper."""
    ends = {}
    for name, (lower, upper) in gait.config.bounds.items():
        for side, bound in ((-1, lower), (1, upper)):
            if lower < upper and abs(gait.parameters[name] - bound) <= _ON_A_BOUND * (upper - lower):
                ends[name] = side
    return ends


def wider_bounds(gait: GaitSpec) -> dict[str, tuple[float, float]]:
    """Bounds that are a quarter wider at the end on which a parameter lies, wherever that end may move."""
    wider, allowed = {}, {one.name: one.allowed for one in gait.config.family.parameters}
    for name, side in on_bounds(gait).items():
        (lower, upper), (least, most) = gait.config.bounds[name], allowed[name]
        step = (upper - lower) / 4
        moved = (max(lower - step, least), upper) if side < 0 else (lower, min(upper + step, most))
        if moved != (lower, upper):
            wider[name] = moved
    return wider


_FEW_GAITS = 1000  # Fewer than these seldom hold a good gait.
_FEW_PRACTICES = 150  # generations of a training


def why_no_gait(checkpoint: Checkpoint) -> str:
    """What the best attempt does wrong, in a search that has ended with no winner."""
    search = GaitSearch(checkpoint)
    gait = GaitSpec.from_array(checkpoint.config, search.best_attempt())
    with examined(gait) as found:
        plain = found.plain
    if plain.fell:
        return f"Even its best attempt falls, {when_it_fell(plain)}. {_remedy(gait, search.last.gaits)}"
    if not plain.broken and judged(gait) is not gait:
        with examined(judged(gait)) as found:
            if found.plain.fell:
                return (
                    f"Its best gait walks on the reduced robot, but on the maker's model it falls, "
                    f"{when_it_fell(found.plain)}. To search on that model, add --simulator model"
                )
    if not plain.broken:
        return (
            "Its best attempt walks in the plain world, but no gait was upright and within the limits in all "
            "of the search's own walks. Search longer, loosen a limit, or lower robustness.push_n"
        )
    limits, faults = gait.setup.task.limits, []
    for key in plain.broken:
        if key in limits:
            value = plain.measures.get(measure_name(key))
            has = "none" if value is None else f"{value:.3g}"
            faults.append(f"constraints.{key} is {limits[key]:g}, and it has {has}")
        else:
            faults.append(f"it passes the joint limit '{key}' by {plain.joint_constraints[key]:.3g}")
    remedy = "Search longer" if search.last.gaits < _FEW_GAITS else "Loosen that, or change the bounds"
    return f"Its best attempt stays upright, but {'; '.join(faults)}. {remedy}"


def doubts(winner: GaitSpec, last: Generation) -> list[str]:
    """A sentence for each way in which the winner of a run with this `last` generation disappoints."""
    if last.stage == TRAINER and not winner.correction:
        kept = "the correction made the gait no better, so the gait that it began with is kept, without one"
        short = f". A training seldom gains in under {_FEW_PRACTICES} generations: resume it with more"
        return [kept + short if last.generation < _FEW_PRACTICES else kept]
    if (results := winner.figures) is None:
        return []
    found, trials, config, gaits_tried = [], results.trials, winner.config, last.gaits
    if trials and trials.upright_share <= 0.5:
        upright, how = len(trials.upright_distances_m), "mostly" if trials.upright_share < 0.5 else "often"
        found.append(
            f"the winner {how} falls: it is upright in {upright} of {len(trials.fell)} trials, with their "
            f"other floors, masses and pushes. {_remedy(winner, gaits_tried)}"
        )
    if winner.parameters == config.start_from:
        found.append("no gait beat the one that the search started from, so that is the winner")
    if results.broken:
        found.append(f"on the maker's model, the winner breaks {', '.join(results.broken)}")
    if results.hit:
        found.append(f"the robot hits itself, {results.hit}. {ARMS_OUT}")
    elif trials and trials.hits > (1 - SURE) * len(trials.fell):
        found.append(f"the robot hits itself in {trials.hits} of {len(trials.fell)} trials. {ARMS_OUT}")
    slowest = SLOWEST_WALK * height_of(winner.setup.robot)
    asked = config.constraints.limits().get("max_speed_m_s", float("inf"))
    if results.distance_m / config.problem.walk_s < slowest <= asked:
        remedy = (
            "Give the objective or the limits a speed" if config.objective else _remedy(winner, gaits_tried)
        )
        found.append(
            f"the winner hardly moves: {results.distance_m:z.2f} m in {config.problem.walk_s:g} s. {remedy}"
        )
    return found


def _remedy(gait: GaitSpec, gaits_tried: int) -> str:
    """What to try, for the likeliest cause."""
    config = gait.config
    if isinstance(config.robot, Robot) and (weak := findings(config.robot)["weak_joints"]):
        return f"The robot may be too weak: {weak[0]}"
    if gaits_tried < _FEW_GAITS:
        return (
            f"The search tried only {gaits_tried:,} gaits, so give it more generations or a larger population"
        )
    if not config.family.senses:
        return "This gait is blind. For one that balances, use the config steer, or for narrow feet humanoid"
    return "The family may not suit this robot or this world. The command 'robot' says which config does"
