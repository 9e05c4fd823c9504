"""The report of a run or of a gait: the result, the walk in motion, and how the search found it."""

import html
import math
from collections.abc import Sequence
from pathlib import Path

from gait_opt.config.loading import to_yaml
from gait_opt.config.user_code import NO_CODE, UserCode
from gait_opt.errors import InputError
from gait_opt.evaluation.examination import examined
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.gait_file import BEST
from gait_opt.evaluation.setup import resolve
from gait_opt.files import write_atomically
from gait_opt.report import gait_plots, result_plots
from gait_opt.report.advice import answers, next_steps, wider_bounds
from gait_opt.report.animation import animation
from gait_opt.report.page import render_page
from gait_opt.report.text import steering_rows
from gait_opt.report.verdict import doubts, why_no_gait
from gait_opt.search.checkpoint import Generation
from gait_opt.search.run_folder import CHECKPOINT, HISTORY, RunFolder
from gait_opt.search.stages import scouting_generations
from gait_opt.shell import command_line
from gait_opt.simulators.simulator import SIMULATORS
from gait_opt.viewer.playback import Playback

REPORT = "report.html"


def write_report(run_directory: Path, code: UserCode = NO_CODE) -> Path:
    """Write the report of a run, finished or not, into its folder. Returns the file's path."""
    write_atomically(run_directory / REPORT, run_page(run_directory, code))
    return run_directory / REPORT


def run_page(run_directory: Path, code: UserCode = NO_CODE) -> bytes:
    """The report of a run, finished or not, as UTF-8."""
    folder = RunFolder.open(run_directory, code)
    config, history, gait = folder.config(), folder.history(), folder.best()
    checkpoint, finished, setup = folder.checkpoint(), folder.finished(), resolve(config)
    if checkpoint is None and (gait or (run_directory / HISTORY).exists()):
        raise InputError(
            f"{run_directory} has lost its {CHECKPOINT}, so its search cannot be reported, and its report is "
            f"kept. For the gait alone: {command_line('report', run_directory / BEST, '--out', 'gait.html')}"
        )
    learns = any(not math.isnan(row.learning) for row in history)
    page = render_page(
        "report.html",
        name=run_directory.resolve().name,
        config=config,
        setup=setup,
        config_text=to_yaml(config),
        finished=finished,
        scouts=checkpoint and scouting_generations(checkpoint),
        last=history[-1] if history else None,
        convergence=result_plots.convergence(history, setup.task.name == "straight-walk")
        if history
        else None,
        weights=result_plots.corco_weights(history) if learns else None,
        simulators=SIMULATORS,
        cause=why_no_gait(checkpoint) if checkpoint and finished and not gait else None,
        **(_about(gait, BEST, history, finished) if gait else {"gait": None, "doubts": []}),
    )
    return page.encode(errors="replace")  # A folder's name need not be valid Unicode.


def gait_page(gait: GaitSpec, source: str | Path | None = None) -> str:
    """The report of a gait without its search. If a `source` names it, the page advises commands for that."""
    return render_page("gait.html", simulators=SIMULATORS, **_about(gait, source))


def gait_in_a_frame(gait: GaitSpec) -> str:
    """HTML for a notebook: the gait's figures and its walk, in a frame that keeps their style to itself."""
    page = html.escape(gait_page(gait))
    frame = 'sandbox="allow-scripts allow-downloads" style="width: 100%; height: 720px; border: 0"'
    return f'<iframe title="A gait" {frame} srcdoc="{page}"></iframe>'


def _about(
    gait: GaitSpec, source: str | Path | None, history: Sequence[Generation] = (), finished: bool = True
) -> dict[str, object]:
    """All that the templates show of a gait."""
    with examined(gait) as found:
        stages = gait.results.stages if gait.results else []
        gait = found.recorded(stages, finished=finished)
        score, steering, _ = found.score, found.steering, found.at_rated_torque  # while the simulator is open
    recording, stride_s = found.plain.recording, gait.stride_s
    playback, joints = Playback.of(recording), found.plain.joint_constraints
    return {
        "gait": gait,
        "found": found,
        "sheet": score,
        "on_bounds": wider_bounds(gait),
        "doubts": doubts(gait, history[-1].gaits) if history and finished else [],
        "plain": found.plain,
        "in_a_run": bool(history),
        "answers": answers(found),
        "steps": next_steps(found, source, history, finished) if source else [],
        "measures": gait.setup.task.measures,
        "steering": steering and steering_rows(steering, gait),
        "followed": steering and result_plots.commands_followed(steering),
        "pushes": steering and any(steering.push_n) and result_plots.pushes_taken(steering),
        "scene": animation(playback),
        "signals": None if (cpg := gait.setup.cpg) is None else gait_plots.signals(cpg, stride_s),
        "trajectories": gait_plots.joint_trajectories(recording, stride_s),
        "slack": joints and gait_plots.constraint_slack(joints),
        "path": gait_plots.path_from_above(playback, stride_s),
        "trial_ends": found.trials and result_plots.trial_ends(found.trials, found.distance_m),
    }
