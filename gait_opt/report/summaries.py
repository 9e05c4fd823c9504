"""Results in words and in tables, for the terminal and for pages."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gait_opt.evaluation.examination import Assessment, Examination
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.results import SteeringResults, TrialResults
from gait_opt.evaluation.trials import Rollouts, Trial
from gait_opt.files import csv_text
from gait_opt.gaits.episode import LEAD_IN_S, steps_in
from gait_opt.measures.built_in import odometry
from gait_opt.robots.robot import Robot


@dataclass(frozen=True)
class Table:
    """A table whose rows map the headings to cells. Its first `labels` columns hold words, not numbers."""

    title: str
    rows: list[dict[str, str]]
    note: str = ""
    labels: int = 1

    @property
    def headings(self) -> list[str]:
        """The headings of the columns that are not empty."""
        return [heading for heading in self.rows[0] if any(row[heading] for row in self.rows)]

    def to_markdown(self) -> str:
        columns = []
        for index, heading in enumerate(self.headings):
            cells = [heading, *(row[heading] for row in self.rows)]
            width, left = max(3, *map(len, cells)), index < self.labels
            cells.insert(1, "-" * (width - 1) + ("-" if left else ":"))
            columns.append([cell.ljust(width) if left else cell.rjust(width) for cell in cells])
        lines = "\n".join(f"| {' | '.join(line)} |" for line in zip(*columns, strict=True))
        if len(columns) == 1:  # Labels alone say nothing.
            lines = ""
        return "\n\n".join(part for part in (f"## {self.title}", lines, self.note) if part) + "\n"


def cell(value: float | None, spec: str) -> str:
    """Write a number in the format `spec`, or nothing for None."""
    return "" if value is None else format(value, spec)


def describe_gait(gait: GaitSpec) -> str:
    """A gait's parameters and, if a run found it, its distance, each algorithm's share and its trials."""
    width, table = max(map(len, gait.parameters)) + 1, []
    for parameter in gait.config.family.parameters:
        meaning = parameter.meaning + (f" ({parameter.unit})" if parameter.unit else "")
        table.append(f"  {parameter.name:<{width}}{gait.parameters[parameter.name]:7.4f}  {meaning}")
    if gait.correction:
        table.append(f"  and a learned correction of {sum(map(np.size, gait.correction)):,} weights")
    if (results := gait.figures) is None:
        return "\n".join(table)
    lines = [f"The best gait walks {_walk(results.distance_m, gait)}.", "", *table, ""]
    lines += (_describe_stage(number, gait) for number in range(len(results.stages)))
    if results.trials:
        lines.append(
            "The winner is the finalist that then did best in harder trials, which count a fall heavily."
        )
        if gait.calibration and gait.top_command[0] < 1:
            lines.append("Its top speed was then lowered, so that it falls less often.")
        lines.append(f"In trials that the search never saw: {describe_trials(results.trials)}")
        if results.trials.upright_drifts_m:
            lines.append(f"There it {describe_drift(results.trials, gait)}.")
    if results.steering:
        lines += ["", _table(steering_rows(results.steering, gait))]
    return "\n".join(lines)


def steering_rows(steering: SteeringResults, gait: GaitSpec) -> dict[str, str]:
    """A label and a sentence for each of the figures of a gait that steers."""
    forward, backward, sideways, turn = steering.top_speeds.values()
    error, pushes = steering.worst_error, zip(steering.push_n, steering.upright_share, strict=True)
    rows = {
        "top speeds": f"{forward:.2f} m/s forward, {backward:z.2f} backward, {sideways:.2f} sideways; "
        f"{turn:.2f} rad/s",
        "follows commands": "no: it falls" if error is None else f"within {error:.0%} of their speeds",
        "stop": "it falls"
        if steering.stop_s is None
        else f"stands still after {steering.stop_s:.1f} s and {steering.stop_m:.2f} m",
    }
    if gait.calibration and not gait.calibration.sure:
        rows["top speeds"] += ". It is not sure at that speed ahead"
    if steering.push_n:
        rows["upright when pushed"] = ", ".join(f"{share:.0%} at {force:.3g} N" for force, share in pushes)
    return rows


def describe_trials(trials: TrialResults) -> str:
    """The share upright, and the spread of the upright trials' distances."""
    distances = trials.upright_distances_m
    text = f"upright in {len(distances)} of {len(trials.fell)}"
    if distances:
        low, median, high = np.percentile(distances, (5, 50, 95))
        text += f", median {median:.2f} m (5th to 95th percentile: {low:.2f} to {high:.2f} m)"
    if trials.hits:
        text += f"; the robot hits itself in {trials.hits}"
    if trials.blow_ups:
        text += f"; {trials.blow_ups} of the falls were simulations that blew up"
    return text


def describe_drift(trials: TrialResults, gait: GaitSpec) -> str:
    """How far to one side the upright trials ended, and in how many that was beyond the config's limit."""
    drifts, limit = trials.upright_drifts_m, gait.config.constraints.max_drift_m
    text = f"drifts by {np.median(drifts):.2f} m in the median, and {max(drifts):.2f} m at most"
    if limit is None:
        return text
    beyond = sum(one > limit for one in drifts)
    return f"{text}; beyond the plain world's limit of {limit:g} m in {beyond} of {len(drifts)}"


def torque_limit(gait: GaitSpec) -> str:
    """What the measure `peak_torque_ratio` is a share of."""
    if isinstance(gait.config.robot, Robot):
        return "the torque limit in its model, which is often a peak that a motor cannot keep up"
    return "a real NAO's rated torque"


def describe_evaluation(found: Examination) -> str:
    """A table of the plain episode's figures, then the trials'."""
    gait, evaluation, trials, score = found.gait, found.plain, found.trials, found.score
    rows = {
        "distance": _walk(evaluation.distance_m, gait),
        "upright": f"no, fell {when_it_fell(evaluation)}" if evaluation.fell else "yes",
        "feasible": f"no, breaks: {'; '.join(evaluation.broken)}" if evaluation.broken else "yes",
    }
    if evaluation.hit:
        rows["hits itself"] = evaluation.hit
    measures = gait.setup.task.measures
    rows |= {measures[name].label: measures[name].shown(value) for name, value in evaluation.measures.items()}
    if (ratio := measures["peak_torque_ratio"].label) in rows:
        rows[ratio] += f" {torque_limit(gait)}"
    rows["score"] = _sum_of(score.total, {name: line.points for name, line in score.terms.items()})
    if trials:
        rows["trials"] = describe_trials(trials)
        if trials.upright_drifts_m:
            rows["drift in trials"] = describe_drift(trials, gait).removeprefix("drifts by ")
    if score.total_in_trials is not None:
        points = {name: line.points_in_trials or 0 for name, line in score.terms.items()}
        rows["score in trials"] = f"{_sum_of(score.total_in_trials, points)} (the first {score.trials})"
    if found.steering:
        if speeds := evaluation.steady_speeds:
            forward, left, turn = speeds.values()
            rows["steady speeds"] = f"{forward:z.3f} m/s forward, {left:z.3f} m/s left, {turn:z.3f} rad/s"
        rows |= steering_rows(found.steering, gait)
    for number, part in enumerate(plan_figures(found), start=1):
        told = "{:g} s at {:g},{:g},{:g}".format(part["seconds"], *part["command"])
        way = "{forward_m:z.2f} m forward, {left_m:z.2f} m left, {turn_rad:z.2f} rad".format(**part)
        rows[f"part {number}"] = f"{told}: {way}{', and falls' if part['fell'] else ''}"
    return "\n\n".join(filter(None, [_table(rows), _the_problem(gait, evaluation)]))


def plan_figures(found: Examination) -> list[dict[str, Any]]:
    """How far the gait went along its heading, and turned, in each part of its plan that it began."""
    recording, parts = found.plain.recording, []
    first, end = recording.walk_start, int(recording.ends[0])
    way = odometry(recording.poses[:, : end + 1])[0]
    for seconds, command in found.gait.tour:
        if first >= end:
            break
        last = min(first + steps_in(seconds, recording.period_s), end)
        moved = dict(zip(("forward_m", "left_m", "turn_rad"), (way[last] - way[first]).tolist(), strict=True))
        parts.append(
            {"seconds": seconds, "command": list(command), **moved, "fell": found.plain.fell and last == end}
        )
        first = last
    return parts


def brief_cells(found: Examination) -> dict[str, str]:
    """A few words for each of a gait's figures, by its label. The text of one that it lacks is empty."""
    gait, plain, trials, steering = found.gait, found.plain, found.trials, found.steering
    upright = trials.upright_distances_m if trials else []
    return {
        "robot": gait.setup.robot.name,
        "family": gait.config.gait,
        "simulator": found.played_in,
        "distance": f"{plain.distance_m:z.3f} m in {gait.config.problem.walk_s:g} s",
        "upright": f"no, fell {when_it_fell(plain)}" if plain.fell else "yes",
        "feasible": f"no, breaks {len(plain.broken)}" if plain.broken else "yes",
        **{
            measure.label: measure.shown(plain.measures[name]) if name in plain.measures else ""
            for name, measure in gait.setup.task.measures.items()
        },
        "upright in trials": f"{len(upright)} of {len(trials.fell)}" if trials else "",
        "their median": f"{np.median(upright):z.2f} m" if upright else "",
        "top speed": f"{steering.top_speeds['forward_m_s']:.2f} m/s" if steering else "",
    }


def _the_problem(gait: GaitSpec, evaluation: Assessment) -> str:
    """The paper's objective and constraints or, for another family, its own constraints."""
    rows, formulation = {}, gait.formulation
    if formulation:
        other = "printed" if formulation == "corrected" else "corrected"
        rows["formulation"] = f"Table XI, {formulation}; for the other: --set problem.formulation={other}"
        rows["equation 16"] = f"f = {evaluation.f:z.3f}"
    if evaluation.joint_constraints:
        rows["equation 17" if formulation else "joint constraints"] = "each is met at or below 0"
    for number, (name, value) in enumerate(evaluation.joint_constraints.items(), start=1):
        rows[f"  g{number}"] = f"{value:+.3f}  {name}{', broken' if value > 0 else ''}"
    return _table(rows)


def when_it_fell(evaluation: Assessment) -> str:
    """When it fell, on the clock that people read everywhere, which starts with the walk."""
    assert evaluation.fell_at_s is not None
    seconds = round(evaluation.fell_at_s - LEAD_IN_S, 3)
    return f"{seconds:g} s into the walk" if seconds > 0 else "in the lead-in, before its first step"


def _sum_of(total: float, points: dict[str, float]) -> str:
    return f"{total:z.2f}: " + ", ".join(f"{name} {value:+z.2f}" for name, value in points.items())


def _table(rows: dict[str, str]) -> str:
    return "\n".join(f"{name:<20} {text}" for name, text in rows.items())


def _walk(distance_m: float, gait: GaitSpec) -> str:
    return f"{distance_m:.3f} m in {gait.config.problem.walk_s:g} s ({gait.config.simulator})"


def _describe_stage(number: int, gait: GaitSpec) -> str:
    assert gait.results is not None
    stage, later = gait.results.stages[number], gait.results.stages[number + 1 :]
    found = "it had no leader of its own"
    if stage.distance_m is not None and not (number and stage.score == gait.results.stages[number - 1].score):
        found = f"its leader walked {stage.distance_m:.2f} m"
        if later and gait.config.search.scout_walk_s and gait.config.search.finish_share:
            found += ", untried in other worlds"
    effort = f"{stage.generations} generation{'' if stage.generations == 1 else 's'} of {stage.algorithm}"
    return f"Stage {number + 1}, {effort} ({stage.episodes:,} episodes): {found}."


def trials_csv(trials: Sequence[Trial], played: Rollouts) -> str:
    """A row for each trial. `fell_at_s` counts from the lead-in's start, and is empty without a fall."""
    rows = []
    for index, world in enumerate(trial.world for trial in trials):
        forward, left = played.displacement[index].tolist()
        row = {
            "trial": index + 1,
            "distance_m": forward,
            "sideways_m": left,
            "fell": int(played.fell[index]),
            "fell_at_s": round(played.seconds.item(index), 3) if played.fell[index] else "",
            "blew_up": int(played.blew_up[index]),
            "friction": world.friction,
            "servo_gain": world.servo_gain,
            "floor_hardness": world.hardness,
            "slope_deg": world.terrain.slope_deg,
            "rough_m": world.terrain.rough_m,
            "torso_mass_scale": world.torso_mass_scale,
            **{f"torso_shift_{axis}_m": m for axis, m in zip("xyz", world.torso_shift, strict=True)},
            "sensor_delay_s": world.sensor_delay_s,
        }
        for number, push in enumerate(world.pushes, start=1):
            values = {"at_s": push.time_s, "forward_n": push.forward, "left_n": push.left}
            row |= {f"push_{number}_{name}": value for name, value in values.items()}
        rows.append(row)
    return csv_text(rows)
