"""What to try next with a gait, most pressing first. The commands are for the run's own folder."""

from collections.abc import Sequence
from dataclasses import dataclass

from gait_opt.report.answers import SURE
from gait_opt.report.findings import Findings
from gait_opt.robots.robot import Robot
from gait_opt.storage.history import Generation

_STILL_GAINING = 0.03  # of the best score, in the last fifth of the search's last stage


@dataclass(frozen=True)
class Step:
    reason: str
    command: str


def next_steps(found: Findings, history: Sequence[Generation] = (), finished: bool = True) -> list[Step]:
    """`history` is empty for a gait without its run."""
    config, steps = found.gait.config, []
    steers, shaky = config.family.obeys == "velocity", found.trials and found.trials.upright_share < SURE
    robot = " --robot FILE" if isinstance(config.robot, Robot) else ""
    if not finished:
        steps.append(Step("Finish the search.", "gait-opt resume ."))
    elif history and ((gaining := _still_gaining(history)) or (shaky and steers)):
        why = "The score was still rising" if gaining else "It falls too often"
        steps.append(Step(f"{why}: search longer.", f"gait-opt resume . --generations {2 * len(history)}"))
    if shaky and not steers:
        steps.append(
            Step("It falls too often: find a gait that balances.", f"gait-opt optimize steer{robot}")
        )
    if found.at_rated_torque:
        why = "For a real robot, search within its rated torque."
        steps.append(Step(why, f"gait-opt optimize steer-hardware{robot}"))
    if wider := found.wider_bounds:
        changes = "".join(f' --set "bounds.{name}=[{a:.10g},{b:.10g}]"' for name, (a, b) in wider.items())
        why = f"A better gait may lie beyond the bounds that these ended on: {', '.join(wider)}."
        steps.append(Step(why, f"gait-opt optimize --start-from best.yaml{changes}"))
    if config.simulator == "mujoco" and not config.has_uneven_ground:
        why = "See whether it holds in other physics: ODE is the engine of Webots."
        steps.append(Step(why, "gait-opt evaluate best.yaml --simulator ode --trials 20"))
    elif not found.trials:
        steps.append(Step("See how surely it walks.", "gait-opt evaluate best.yaml --trials 20"))
    if steers:
        steps.append(Step("Steer it with the arrow keys.", "gait-opt drive best.yaml"))
    export = "--format controller --out walker.py" if steers else "--out walk.motion"
    return [*steps, Step("Take it elsewhere.", f"gait-opt export best.yaml {export}")]


def _still_gaining(history: Sequence[Generation]) -> bool:
    scores = [row.best_score for row in history if row.stage == history[-1].stage]
    earlier, last = scores[4 * (len(scores) - 1) // 5], scores[-1]
    return not last - earlier <= _STILL_GAINING * abs(last)  # NaN is a first gait found only late.
