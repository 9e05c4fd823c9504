"""What a project's replay and drive worlds play, and how their controllerArgs say so."""

import re
import warnings
from collections.abc import Sequence
from pathlib import Path

from gait_opt.api.gait import Gait, load_gait
from gait_opt.api.searching import RUNS, gaits_newest_first
from gait_opt.api.starting import FOR_ANY_ROBOT, start_gait, suitable_config
from gait_opt.config.loading import load_config
from gait_opt.config.robot_key import robot_of
from gait_opt.config.settings import Config
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.robots.robot import Robot
from gait_opt.shipped import EXAMPLE_GAITS
from gait_opt.simulators.webots.worlds import is_in_webots
from gait_opt.storage.gait_file import GaitFile, read_gait

RUNS_ITEM = "--runs="
"""Names one more folder of runs, such as that of the place where `init` was run."""
CONFIG_ITEM = "--config="
"""Names the config whose robot the world holds. Without it, the world is one of the NAO's shipped ones."""


def gait_to_play(arguments: Sequence[str], *, steering: bool) -> tuple[Gait, str]:
    """The gait that controllerArgs ask for, and its title. Their paths are from the working directory.

    If they name none, it is the best of the newest run for the world's robot, or else one that needs no
    search. For `steering`, that must be a gait that steers, and a shipped world takes the example.
    """
    named = [one for one in arguments if not one.startswith((RUNS_ITEM, CONFIG_ITEM))]
    if len(named) > 1:
        raise InputError(f"controllerArgs takes one gait file or run folder, not {named}")
    if named:
        return load_gait(named[0]), str(Path(named[0]))
    folders, configs = ([RUNS, *_paths(RUNS_ITEM, arguments)], _paths(CONFIG_ITEM, arguments))
    if configs:
        return gait_for(load_config(configs[-1]), folders, steering=steering)
    if not steering and (newest := _newest_gait(None, folders, steering=False)):
        return load_gait(newest), str(newest)
    return load_gait(EXAMPLE_GAITS["steer" if steering else "default"]), "The example gait"


def gait_for(config: Config, folders: Sequence[Path], *, steering: bool) -> tuple[Gait, str]:
    """The best gait of the newest run in `folders` for the config's robot, or else start values."""
    robot = robot_of(config.robot)
    if newest := _newest_gait(robot, folders, steering=steering):
        return load_gait(newest), str(newest)
    start = start_gait(config)
    if start is None:  # Its family searches from random values, so another one's must serve.
        start = start_gait(load_config(suitable_config(robot) or FOR_ANY_ROBOT[0], usual_robot=robot))
    assert start is not None
    return Gait(start), f"The {start.config.gait} gait's start values"


def config_of(project: Path) -> Path | None:
    """The config whose robot the project's replay world holds, unless that is a shipped world, or missing."""
    world = project / "webots_world/replay.wbt"
    text = world.read_text("utf-8", errors="replace") if world.is_file() else ""
    found = re.search(rf'(?m)^[^#\n]*"{CONFIG_ITEM}((?:[^"\\]|\\.)+)"', text)
    return project / re.sub(r"\\(.)", r"\1", found[1]) if found else None


def at_step(gait: Gait, step_ms: int) -> GaitFile:
    """The gait, ready for a world whose physics step is `step_ms`, if its control period allows that."""
    own = gait.prepared()
    own_ms, period_ms = round(1000 * own.setup.step_s), round(1000 * own.setup.period_s)
    if own_ms == step_ms or period_ms % step_ms:
        return own
    note = f"the gait's physics step is {own_ms} ms, but it is played at this world's {step_ms} ms"
    warnings.warn(note, GaitOptWarning, stacklevel=2)
    return gait.prepared(settings={"physics.step_s": step_ms / 1000})


def _paths(item: str, arguments: Sequence[str]) -> list[Path]:
    return [Path(one.removeprefix(item)) for one in arguments if one.startswith(item)]


def _newest_gait(robot: Robot | None, folders: Sequence[Path], *, steering: bool) -> Path | None:
    """No `robot` stands for the built-in ones, any of which fits a world with Webots' own NAO."""
    for path in gaits_newest_first(*folders):
        try:
            config = read_gait(path).config
        except InputError as error:
            warnings.warn(f"passing over a run: {error}", GaitOptWarning, stacklevel=1)
            continue
        own = robot_of(config.robot)
        fits = is_in_webots(own) if robot is None or is_in_webots(robot) else own == robot
        if fits and (not steering or config.family.obeys == "velocity"):
            return path
    return None
