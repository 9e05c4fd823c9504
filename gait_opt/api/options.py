"""From the options of a call, or of a command, to a config and a number of workers."""

import json
from collections.abc import Mapping, Sequence
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np

from gait_opt.config.loading import change_config, load_config, setting_key
from gait_opt.config.robot_key import rescaled, robot_of
from gait_opt.config.schema import FORMAT, Config
from gait_opt.errors import InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.setup import Setup
from gait_opt.measures.walk import OwnMeasures
from gait_opt.robots.robot import Robot
from gait_opt.search.stages import FINISHER, first_checkpoint, scouting_generations
from gait_opt.studies.scheduling import cores

Settings = Mapping[str, Any] | Sequence[str] | None
"""Config keys to change, as in `{"physics.friction": 0.8}`, or as the texts that `--set` takes."""

_OPTIONS = ("seed", "simulator", "search.population", "search.generations", "search.algorithm")


def requested_config(
    config: str | Path | None,
    start: GaitSpec | None,
    settings: Settings,
    *,
    file_format: int = FORMAT,
    **options: Any,
) -> Config:
    """The config that `optimize`'s arguments ask for. `options` are its others, None where not given."""
    given = {key: options.get(key.removeprefix("search.")) for key in _OPTIONS}
    changes = as_texts(settings) + [f"{key}={value}" for key, value in given.items() if value is not None]
    changes += as_texts({"robot": options["robot"]} if options.get("robot") is not None else None)
    if start is None:
        return load_config("default" if config in (None, "") else config, changes, file_format=file_format)
    if config:
        own = start.config.robot if isinstance(start.config.robot, Robot) else None
        chosen = load_config(config, changes, file_format=file_format, usual_robot=own)
    else:
        chosen = change_config(start.config.model_copy(update={"start_from": None}), changes)
    if chosen.gait != start.config.gait:
        raise InputError(f"a search for a {chosen.gait} gait cannot start from a {start.config.gait} gait")
    first, robot, its_own = start.parameters, robot_of(chosen.robot), robot_of(start.config.robot)
    if (robot.leg_length, robot.kg) != (its_own.leg_length, its_own.kg):
        first = rescaled({"start_from": first}, chosen.family, robot, its_own)["start_from"]
        first = chosen.by_name(chosen.in_order(first).clip(*chosen.in_order(chosen.bounds).T))
    starting = [f"start_from.{name}={value!r}" for name, value in first.items()]
    if scouting := scouting_generations(first_checkpoint(chosen)):  # A start makes those needless.
        starting.append("search.scout_walk_s=null")
        if not {("search",), ("search", "generations")} & set(map(setting_key, changes)):
            starting.append(f"search.generations={max(chosen.search.generations - scouting, 1)}")
    chosen = change_config(chosen, starting)
    if options.get("algorithm") and chosen.search.algorithm != FINISHER and chosen.search.finish_share:
        raise InputError(
            f"--start-from goes straight to the finishing stage, so {chosen.search.algorithm} would not run; "
            "add --set search.finish_share=0, or leave out --algorithm"
        )
    return chosen


def naming(measures: OwnMeasures | None) -> list[str]:
    """The setting that lets a config's objective and limits name the user's `measures`."""
    return as_texts({"own_measures": sorted(measures)} if measures else None)


def require_measures(setup: Setup) -> None:
    """Refuse to search without a measure that the config uses."""
    if lacking := setup.lacking_measures:
        example = ", ".join(f'"{name}": ...' for name in lacking)
        raise InputError(
            f"this search uses measures of its own, whose code no file holds. Pass them from Python, as "
            f"measures={{{example}}}"
        )


def as_texts(settings: Settings) -> list[str]:
    """`settings` as `KEY=VALUE` texts."""
    if isinstance(settings, Mapping):
        return [
            f"{key}={json.dumps(value, default=_plain, ensure_ascii=False)}"
            for key, value in settings.items()
        ]
    if isinstance(settings, str) or not all(isinstance(setting, str) for setting in settings or ()):
        raise InputError(
            f'settings must be a dict, such as {{"physics.friction": 0.8}}, not {settings!r:.60}'
        )
    return list(settings or ())


def count_of(name: str, value: object, least: int, most: int) -> int:
    """`value`, if it is a whole number within these ends."""
    if not (isinstance(value, Integral) and least <= int(value) <= most):
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {value!r:.60}")
    return int(value)


def worker_count(workers: int | None, simulator: str) -> int:
    """`workers` or its default, and at most one a core. More than one Webots must be asked for."""
    if workers is None:
        return 1 if simulator == "webots" else cores()
    return min(count_of("workers", workers, 1, 1024), cores())


def _plain(value: object) -> object:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)
