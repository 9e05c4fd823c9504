"""The report of a run or of a gait: the result, the walk in motion, and how the search found it."""

import html
import math
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from gait_opt.config.loading import to_yaml
from gait_opt.config.user_code import NO_CODE, UserCode
from gait_opt.errors import InputError
from gait_opt.evaluation.examination import Examination, examined
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.gait_file import BEST
from gait_opt.evaluation.setup import resolve
from gait_opt.files import keep_if_edited, write_atomically
from gait_opt.report import gait_plots, result_plots
from gait_opt.report.advice import answers, doubts, next_steps, on_bounds, why_no_gait
from gait_opt.report.animation import animation
from gait_opt.report.closer_look import closer_look
from gait_opt.report.page import PAGE, REPORT, Report
from gait_opt.report.plot_style import Plot
from gait_opt.report.summaries import steering_rows
from gait_opt.search.checkpoint import Generation
from gait_opt.search.run_folder import CHECKPOINT, HISTORY, RunFolder
from gait_opt.search.stages import scouting_generations
from gait_opt.shell import command_line
from gait_opt.simulators.simulator import SIMULATORS
from gait_opt.viewer.playback import Playback


def write_report(run_directory: Path, code: UserCode = NO_CODE) -> Path:
    """Write the report of a run, finished or not, into its folder. Returns the file's path."""
    page = run_report(run_directory, code).page()
    keep_if_edited(run_directory / REPORT, PAGE.is_unedited)
    write_atomically(run_directory / REPORT, page)
    return run_directory / REPORT


def run_report(run_directory: Path, code: UserCode = NO_CODE) -> Report:
    """The report of a run, finished or not."""
    folder = RunFolder.open(run_directory, code)
    config, history, gait = folder.config(), folder.history(), folder.best()
    checkpoint, finished, setup = folder.checkpoint(), folder.finished(), resolve(config)
    if checkpoint is None and (gait or (run_directory / HISTORY).exists()):
        raise InputError(
            f"{run_directory} has lost its {CHECKPOINT}, so its search cannot be reported, and its report is "
            f"kept. For the gait alone: {command_line('report', run_directory / BEST, '--out', 'gait.html')}"
        )
    plots, values = _about(gait, BEST, history, finished) if gait else ({}, {"gait": None, "doubts": []})
    if history:
        plots["convergence"] = result_plots.convergence(history, setup.task.name == "straight-walk")
    if any(not math.isnan(row.learning) for row in history):
        plots["what-corco-learned"] = result_plots.corco_weights(history)
    values |= {
        "name": run_directory.resolve().name,
        "config": config,
        "setup": setup,
        "config_text": to_yaml(config),
        "finished": finished,
        "scouts": checkpoint and scouting_generations(checkpoint),
        "last": history[-1] if history else None,
        "simulators": SIMULATORS,
        "cause": why_no_gait(checkpoint) if checkpoint and finished and not gait else None,
    }
    if not gait:
        return Report("report.html", plots, values)
    tried = history[-1].gaits if history else None
    return Report(
        "report.html", plots, values, partial(closer_look, values["found"], tried, run_directory / REPORT)
    )


def gait_report(gait: GaitSpec, source: str | Path | None = None) -> Report:
    """The report of a gait without its search. If a `source` names it, the page advises commands for that."""
    plots, values = _about(gait, source)
    return Report(
        "gait.html",
        plots,
        values | {"simulators": SIMULATORS},
        partial(closer_look, values["found"], None, None),
    )


def gait_in_a_frame(gait: GaitSpec) -> str:
    """HTML for a notebook: the gait's figures and its walk, in a frame that keeps their style to itself."""
    page = html.escape(gait_report(gait).page().decode())
    frame = 'sandbox="allow-scripts allow-downloads" style="width: 100%; height: 720px; border: 0"'
    return f'<iframe title="A gait" {frame} srcdoc="{page}"></iframe>'


def _about(
    gait: GaitSpec, source: str | Path | None, history: Sequence[Generation] = (), finished: bool = True
) -> tuple[dict[str, Plot], dict[str, Any]]:
    """The plots of a gait, and all else that the templates show of it."""
    with examined(gait) as found:
        stages = gait.results.stages if gait.results else []
        gait = found.recorded(stages, finished=finished)
        steering, _ = found.steering, found.at_rated_torque  # while the simulator is open
    playback = Playback.of(found.plain.recording)
    return _plots(found, playback), {
        "gait": gait,
        "found": found,
        "on_bounds": on_bounds(gait),
        "doubts": doubts(gait, history[-1]) if history and finished else [],
        "plain": found.plain,
        "in_a_run": bool(history),
        "answers": answers(found),
        "steps": next_steps(found, source, history, finished) if source else [],
        "measures": gait.setup.task.measures,
        "steering": steering and steering_rows(steering, gait),
        "scene": animation(playback),
    }


def _plots(found: Examination, playback: Playback) -> dict[str, Plot]:
    stride_s, cpg, steering = found.gait.stride_s, found.gait.setup.cpg, found.steering
    plots = {
        "path-and-footfalls": gait_plots.path_from_above(playback, stride_s),
        "joint-trajectories": gait_plots.joint_trajectories(found.plain.recording, stride_s),
    }
    if cpg is not None:
        plots["cpg-signals"] = gait_plots.signals(cpg, stride_s)
    if found.plain.joint_constraints:
        plots["slack-of-the-constraints"] = gait_plots.constraint_slack(found.plain.joint_constraints)
    if found.trials:
        plots["robustness-trials"] = result_plots.trial_ends(found.trials, found.distance_m)
    if steering:
        plots["commands-followed"] = result_plots.commands_followed(steering)
    if steering and any(steering.push_n):
        plots["pushes-taken"] = result_plots.pushes_taken(steering)
    return plots
