"""Files of an earlier format, as today's. This works on what was read, and never rewrites a file.

A file keeps the defaults of its own format. Format 2 made MuJoCo's motors exact, so the scores in a
checkpoint of format 1 cannot be compared with new ones. Format 3 changed the default robot to Webots' NAO,
and lets Table XI's sway grow sooner than its stride.
"""

from dataclasses import replace
from pathlib import Path
from typing import Any

from gait_opt.config.defaults import CONFIGS, family_of, merged, over, over_defaults, shipped
from gait_opt.config.schema import FORMAT
from gait_opt.robots.actuators import Servo, WebotsMotor
from gait_opt.robots.robot import Motor, Robot

SHIPPED_CONFIGS = {old: Path(__file__).with_name(f"format_{old}") for old in (1, 2)} | {FORMAT: CONFIGS}
"""The folder of the configs that each format shipped."""

FORMATS = tuple(reversed(SHIPPED_CONFIGS))
"""The newest first. What the same arguments ask for differs from one to the next."""

_BEFORE_FORMAT_3 = {
    "problem": {"sway_rise_s": 1.0},
    "search": {"scout_drift_cost": None, "scout_fall_cost": None, "trial_share": 1},
    "robustness": {"search_hardness": None},
}


def whole_config(data: Any, file_format: object = FORMAT) -> Any:
    """A config's data with every key. `file_format` counts unless the data states its own."""
    if not isinstance(data, dict):
        return over_defaults(data)
    own = _number(data.get("format", file_format))
    if own == 1 and family_of(data) is family_of({}):
        data = over(shipped(SHIPPED_CONFIGS[1] / "default.yaml"), data)
    # Only a run's config has versions. If it lacks `scout_walk_s`, that run did not scout.
    if "versions" in data and isinstance(data.get("search"), dict):
        data = data | {"search": {"scout_walk_s": None} | data["search"]}
    if own <= 2 and (SHIPPED_CONFIGS[2] / f"{family_of(data).config}.yaml").exists():
        data = over_defaults(merged(_BEFORE_FORMAT_3, data), SHIPPED_CONFIGS[2])
    return over_defaults(data) | {"format": FORMAT}


def whole_gait(data: dict[str, Any]) -> dict[str, Any]:
    """A gait file's data, with every key of its config."""
    return data | {"format": FORMAT, "config": whole_config(data.get("config", {}), data.get("format"))}


def whole_checkpoint(state: dict[str, Any], file_format: int) -> dict[str, Any]:
    """A checkpoint's state, with every key of its own and of its configs."""
    if file_format == 1:
        state = state | {"stale_scores": bool(state["history"])}
    if file_format <= 2:  # Only its score told whether the record was still the first stage's.
        leaders, first = state["leaders"], state["first_stage"]
        state = state | {
            "record_stage": int(bool(leaders and first and leaders[0]["score"] != first["score"]))
        }
    winner = state["winner"] and whole_gait(state["winner"])
    return state | {"config": whole_config(state["config"]), "winner": winner}


def as_read_in(file_format: int, robot: Robot) -> Robot:
    """`robot` without what the reader has told since `file_format`, which a robot stored then lacks."""

    def older(motor: Motor) -> Motor:
        own = motor.actuator
        return replace(
            motor,
            actuator=replace(own, assumed=False) if isinstance(own, Servo) else WebotsMotor(),
            backlash=0.0,
        )

    links = tuple(replace(link, motor=older(link.motor)) for link in robot.links)
    return robot if file_format > 2 else replace(robot, links=links, held=(), held_motors=(), contact=None)


def _number(file_format: object) -> int:
    return next((known for known in FORMATS if str(file_format) in (str(known), f"{known}.0")), FORMAT)
