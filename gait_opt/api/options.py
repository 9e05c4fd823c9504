"""Turning the options of a call, or of a command, into a config and a number of workers."""

import sys
import warnings
from collections.abc import Collection
from pathlib import Path

from gait_opt.api.starting import suitable_config
from gait_opt.config.loading import change_config, check_at_once, load_config, typed_keys
from gait_opt.config.robot_key import rescaled, robot_of
from gait_opt.config.schema import Config
from gait_opt.config.settings import Settings, given, keys_of, parse_settings
from gait_opt.config.user_code import NO_CODE, UserCode
from gait_opt.config.yaml import Document, Key
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.setup import Setup
from gait_opt.optimizers.optimizer import whole_number
from gait_opt.optimizers.own import own_name
from gait_opt.robots.robot import Robot
from gait_opt.search.stages import FINISHER, first_checkpoint, scouting_generations
from gait_opt.simulators.simulator import SIMULATORS
from gait_opt.studies.scheduling import cores


def with_options(
    settings: Settings,
    code: UserCode = NO_CODE,
    *,
    robot: object = None,
    seed: object = None,
    simulator: object = None,
    **search: object,
) -> Document:
    """A call's `settings`, between the names of its `code` and the options that were not left at None."""
    names = {"gait": code.family and code.family.name, "own_measures": sorted(code.measures or ()) or None}
    if code.algorithm:
        search["algorithm"] = own_name(code.algorithm)
    options = {"robot": robot, "seed": seed, "simulator": simulator}
    options |= {f"search.{key}": value for key, value in search.items()}
    changes = parse_settings(given(names), settings, given(options))
    if "robot" in changes.data:
        check_at_once(changes)
    return changes


def config_for_robot(
    config: str | Path | None, changes: Document, aloud: bool
) -> tuple[str | Path, Document]:
    """`config`, or without one the shipped config that suits the robot which `changes` name.

    The changes that it returns hold that robot itself, so its file is read only once.
    """
    if config is not None and config != "":
        return config, changes
    if "robot" not in changes.data or "gait" in changes.data:
        return "default", changes
    robot = load_config("default", Document({"robot": changes.data["robot"]}, changes.places)).robot
    name = suitable_config(robot) if isinstance(robot, Robot) else "default"
    if aloud and name != "default":
        print(f"The config is {name}, which suits this robot best", file=sys.stderr)
    return name, Document(changes.data | {"robot": robot}, changes.places)


def requested_config(
    config: str | Path | None, start: GaitSpec | None, changes: Document, code: UserCode = NO_CODE
) -> Config:
    """The config of a search that may `start` from a gait. Without `config`, it is that gait's own."""
    if start is None:
        return load_config("default" if config in (None, "") else config, changes, code)
    if config:
        own = start.config.robot if isinstance(start.config.robot, Robot) else None
        chosen = load_config(config, changes, code, usual_robot=own)
    else:
        # The maker's model only judged it. A search is on the reduced robot.
        engine = "mujoco" if SIMULATORS[start.config.simulator].is_whole else start.config.simulator
        again = start.config.model_copy(update={"start_from": None, "simulator": engine})
        chosen = change_config(again, changes, code)
    if chosen.gait != start.config.gait:
        raise InputError(f"a search for a {chosen.gait} gait cannot start from a {start.config.gait} gait")
    first, robot, its_own = start.parameters, robot_of(chosen.robot), robot_of(start.config.robot)
    if (robot.leg_length, robot.kg) != (its_own.leg_length, its_own.kg):
        first = rescaled({"start_from": first}, chosen.family, robot, its_own)["start_from"]
        first = chosen.by_name(chosen.in_order(first).clip(*chosen.in_order(chosen.bounds).T))
    starting: dict[str, object] = {"start_from": first}
    typed = set(keys_of(changes.data))
    # A shipped bound gives way to a gait that was found beyond it, as with an earlier release.
    own_bounds = {key[-1] for key in typed_keys(config or "default", changes) if key[0] == "bounds"}
    starting["bounds"] = {
        name: ends for name, ends in chosen.bounds_around(first).items() if name not in own_bounds
    }
    if start.correction:
        warnings.warn(
            "a search refines the law alone, so its gait will have no correction",
            GaitOptWarning,
            stacklevel=3,
        )
    if scouting := scouting_generations(first_checkpoint(chosen)):  # A start makes those needless.
        starting["search.scout_walk_s"] = None
        if ("search", "generations") not in typed:
            starting["search.generations"] = max(chosen.search.generations - scouting, 1)
    search = (chosen := change_config(chosen, starting)).search
    if ("search", "algorithm") in typed and search.algorithm != FINISHER and search.finish_share:
        raise InputError(
            f"--start-from goes straight to the finishing stage, so {search.algorithm} would not run; "
            "add --set search.finish_share=0, or leave out --algorithm"
        )
    return chosen


def require_same(stored: Config, asked: Config, typed: Collection[Key], folder: Path) -> None:
    """A folder goes on under its `stored` config. Refuse that if a key which was `typed` asks for another."""
    if difference := stored.difference(asked, typed):
        raise InputError(
            f"{folder} was run with {difference}; leave that setting out, or choose another --out"
        )


def require_measures(setup: Setup) -> None:
    """Refuse to search without a measure that the config uses."""
    if lacking := setup.lacking_measures:
        example = ", ".join(f'"{name}": ...' for name in lacking)
        raise InputError(
            f"this search uses measures of its own, whose code no file holds. Pass them from Python, as "
            f"measures={{{example}}}"
        )


def worker_count(workers: int | None, simulator: str) -> int:
    """`workers` or its default, and at most one a core. More than one Webots must be asked for."""
    if workers is None:
        return 1 if SIMULATORS[simulator].has_window else cores()
    return min(whole_number("workers", workers, 1, 1024), cores())
