"""Files of an earlier format, as today's. This works on what was read, and never rewrites a file.

Format 2 added keys and changed defaults, and MuJoCo's motors became exact. So a file of format 1 keeps that
format's defaults, and the scores in its checkpoint cannot be compared with new ones.
"""

from pathlib import Path
from typing import Any

from gait_opt.config.defaults import family_of, over, over_defaults, shipped
from gait_opt.config.settings import FORMAT, Config

FORMAT_1_CONFIGS = Path(__file__).with_name("format_1")


def whole_config(data: Any, file_format: object = FORMAT) -> Any:
    """A config's data with every key. `file_format` counts unless the data states its own."""
    if not isinstance(data, dict):
        return over_defaults(data)
    if _is_1(data.get("format", file_format)) and family_of(data) is family_of({}):
        data = over(shipped(FORMAT_1_CONFIGS / "default.yaml"), data)
    # Only a run's config has versions. If it lacks `scout_walk_s`, that run did not scout.
    if "versions" in data and isinstance(data.get("search"), dict):
        data = data | {"search": {"scout_walk_s": None} | data["search"]}
    return over_defaults(data) | {"format": FORMAT}


def whole_gait(data: dict[str, Any]) -> dict[str, Any]:
    """A gait file's data, with every key of its config."""
    return data | {"format": FORMAT, "config": whole_config(data.get("config", {}), data.get("format"))}


def whole_checkpoint(state: dict[str, Any], file_format: int) -> dict[str, Any]:
    """A checkpoint's state, with every key of its configs."""
    winner = state["winner"] and whole_gait(state["winner"])
    stale = {"stale_scores": bool(state["history"])} if _is_1(file_format) else {}
    return state | stale | {"config": whole_config(state["config"]), "winner": winner}


def began_in_format_1(config: Config) -> bool:
    """Whether a run's config came from that format, even if it has been written again since."""
    return config.robustness.stiff_motor_share is not None


def _is_1(file_format: object) -> bool:
    return str(file_format) in ("1", "1.0")
