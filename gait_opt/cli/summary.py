"""Results in words, for the terminal."""

import numpy as np

from gait_opt.gait.joint_table import PARAMETERS
from gait_opt.runs.evaluation import Evaluation
from gait_opt.runs.gait_file import Gait, StageResult, TrialResults


def describe_result(gait: Gait) -> str:
    """A run's winner: its parameters, its distance, each stage's share and its trials."""
    assert gait.results is not None
    results = gait.results
    lines = [f"The best gait walks {_walk(results.distance_m, gait)}.", ""]
    lines += [f"  {name:<4}{value:7.4f}  {PARAMETERS[name]}" for name, value in gait.parameters]
    lines += ["", *map(_describe_stage, results.stages)]
    if results.trials:
        lines.append("The gait above then beat the search's other best gaits in harder trials.")
        lines.append(f"In trials that the search never saw: {describe_trials(results.trials)}")
    return "\n".join(lines)


def describe_trials(trials: TrialResults) -> str:
    """The share upright, and the spread of the upright trials' distances."""
    distances = trials.upright_distances_m
    text = f"upright in {len(distances)} of {len(trials.fell)}"
    if distances:
        low, median, high = np.percentile(distances, (5, 50, 95))
        text += f", median {median:.2f} m (5th to 95th percentile: {low:.2f} to {high:.2f} m)"
    return text + (
        f"; {trials.blow_ups} of the falls were simulations that blew up" if trials.blow_ups else ""
    )


def describe_evaluation(gait: Gait, evaluation: Evaluation, trials: TrialResults | None) -> str:
    """A table of the plain episode's figures, then the trials'."""
    rows = {
        "distance": _walk(evaluation.distance_m, gait),
        "upright": f"no, fell {evaluation.fell_at_s:g} s after the start" if evaluation.fell else "yes",
        "feasible": f"no, breaks: {'; '.join(evaluation.broken)}" if evaluation.broken else "yes",
    }
    if measures := evaluation.measures:
        cost = measures.cost_of_transport[0]
        rows |= {
            "speed": f"{measures.speed_m_s[0]:.3f} m/s",
            "sideways drift": f"{measures.drift_m[0]:.3f} m",
            "foot lift": f"{1000 * measures.foot_lift_m[0]:.1f} mm",
            "foot slip": f"{measures.foot_slip[0]:.1%} of the feet's travel",
            "peak torque": f"{measures.peak_torque_nm[0]:.2f} N m",
            "peak over rated": f"{measures.peak_torque_ratio[0]:.2f} times",
            "cost of transport": "none: no progress" if np.isnan(cost) else f"{cost:.2f}",
        }
    if trials:
        rows["trials"] = describe_trials(trials)
    return "\n".join(f"{name:<19}{text}" for name, text in rows.items())


def _walk(distance_m: float, gait: Gait) -> str:
    return f"{distance_m:.3f} m in {gait.config.problem.walk_s:g} s ({gait.config.simulator})"


def _describe_stage(stage: StageResult) -> str:
    found = "no upright, feasible gait"
    if stage.score is not None:
        found = f"best score {stage.score:.2f} ({stage.distance_m:.2f} m in the plain world)"
    return (
        f"After {stage.generations} generations of {stage.algorithm} ({stage.episodes:,} episodes): {found}"
    )
