"""A run's report.html: the result, the walk in motion, and how the search found it."""

import math
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

import numpy as np

from gait_opt.errors import GaitOptError
from gait_opt.files import write_atomically
from gait_opt.gait.joint_limits import joint_constraints
from gait_opt.gait.joint_table import PARAMETERS
from gait_opt.output import gait_plots, search_plots
from gait_opt.output.animation import animation
from gait_opt.output.page import render_page
from gait_opt.output.scene.playback import Playback
from gait_opt.runs.config_file import to_yaml
from gait_opt.runs.evaluation import Evaluation, evaluate_gait, try_gait
from gait_opt.runs.gait_file import Gait, TrialResults
from gait_opt.runs.run_folder import RunFolder
from gait_opt.simulators.selection import SimulatorName, open_simulator

REPORT = "report.html"
_SPARE_TRIALS_S = 300  # of simulated time, for a run that has no trials; more would keep the user waiting


def write_report(run_directory: Path) -> Path:
    """Write the report of a run, finished or not, into its folder. Returns the file's path."""
    folder = RunFolder.open(run_directory)
    config, history, gait = folder.config(), folder.history(), folder.best()
    learns = any(not math.isnan(row.learning) for row in history)
    page = render_page(
        "report.html",
        name=run_directory.resolve().name,
        config=config,
        config_text=to_yaml(config),
        finished=folder.finished(),
        last=history[-1] if history else None,
        convergence=search_plots.convergence(history) if history else None,
        weights=search_plots.corco_weights(history) if learns else None,
        gait=gait,
        **(_about(gait) if gait else {}),
    )
    # A folder's name need not be valid Unicode.
    write_atomically(run_directory / REPORT, page.encode(errors="replace"))
    return run_directory / REPORT


def _about(gait: Gait) -> dict[str, object]:
    """All that the template shows of the best gait."""
    played_in, evaluation = _play_again(gait)
    playback, period_s = Playback.of(evaluation.recording), gait.parameters.k12
    distance_m = gait.results.distance_m if gait.results else evaluation.distance_m
    joints = joint_constraints(gait.parameters.array()[None], gait.config.problem.formulation)[0]
    measures = asdict(evaluation.measures) if evaluation.measures else {}
    trials = _trials(gait)
    return {
        "distance_m": distance_m,
        "played_in": played_in,
        "evaluation": evaluation,
        "measures": {name: float(value[0]) for name, value in measures.items() if np.isfinite(value[0])},
        "meanings": PARAMETERS,
        "trials": trials,
        "scene": animation(playback),
        "signals": gait_plots.cpg_signals(period_s),
        "trajectories": gait_plots.joint_trajectories(gait.targets(), playback, period_s),
        "slack": gait_plots.constraint_slack(joints),
        "path": gait_plots.path_from_above(playback, period_s),
        "trial_ends": search_plots.trial_ends(trials, distance_m) if trials else None,
    }


def _play_again(gait: Gait) -> tuple[SimulatorName, Evaluation]:
    """The plain episode. Webots is slow to start, so its engine ODE stands in; without ODE, MuJoCo."""
    if gait.config.simulator != "mujoco":
        with suppress(GaitOptError), open_simulator("ode", 1) as simulator:
            return "ode", evaluate_gait(simulator, gait)
    with open_simulator("mujoco", 1) as simulator:
        return "mujoco", evaluate_gait(simulator, gait)


def _trials(gait: Gait) -> TrialResults | None:
    """The run's own trials, or else some fresh ones, if its simulator is quick enough."""
    if gait.results and gait.results.trials:
        return gait.results.trials
    if gait.config.simulator != "mujoco":
        return None
    with open_simulator("mujoco", 1) as simulator:
        return try_gait(simulator, gait, round(_SPARE_TRIALS_S / max(gait.config.problem.walk_s, 10)))
