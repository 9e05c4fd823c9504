"""The files of a new project: a config, three Webots worlds for its robot, and their controllers."""

import os
import sys
import warnings
from pathlib import Path

from gait_opt.api.project import CONFIG_ITEM, RUNS_ITEM, config_of
from gait_opt.api.searching import RUNS
from gait_opt.config.loading import load_config, to_yaml
from gait_opt.config.robot_key import robot_of
from gait_opt.config.settings import Config
from gait_opt.config.yaml_reader import read_yaml
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.setup import resolve
from gait_opt.robots.built_in import ROBOTS
from gait_opt.robots.robot import Robot
from gait_opt.shipped import EXAMPLE_ROBOTS, SHIPPED
from gait_opt.simulators.selection import IN_A_WEBOTS_WORLD
from gait_opt.simulators.stand_ins import stand_ins
from gait_opt.simulators.webots.worlds import is_in_webots, world_text
from gait_opt.simulators.world import World

_WHOLE_CONFIG = """\
# This config holds its whole robot, so the project needs no model file. The worlds hold the same robot.
# The manual's page on configuration explains each key.
"""


def is_supervised(config: Config) -> bool:
    """Whether Webots' supervisor must score every gait. One that is scored in one world walks only there."""
    return config.robustness.worlds == 1 or config.simulator in IN_A_WEBOTS_WORLD


def project_files(source: Path, config: Config, folder: Path, *, other_robot: bool) -> dict[Path, bytes]:
    """The content of each file, by its path in `folder`, beginning with the config.

    `config` was loaded from `source`, with or without an `other_robot` than that file's.
    """
    own_config, robot = Path("configs", source.name), robot_of(config.robot)
    if other_robot:
        _refuse_a_mixture(folder, own_config, robot)
    named = read_yaml(source).data.get("robot")
    has_a_model = isinstance(named, str) and named.strip().lower() not in (*ROBOTS, *EXAMPLE_ROBOTS)
    text = (_WHOLE_CONFIG + to_yaml(config)).encode() if other_robot or has_a_model else source.read_bytes()
    return {own_config: text} | _worlds(config, own_config.as_posix(), folder) | _controllers()


def _refuse_a_mixture(folder: Path, own_config: Path, robot: Robot) -> None:
    """Files that exist are kept, so those of another robot would be mixed with this one's."""
    of_worlds, world = config_of(folder), folder / "webots_world/replay.wbt"
    configs = [path for path in (folder / own_config, of_worlds) if path and path.is_file()]
    others = [path for path in configs if robot_of(load_config(path).robot) != robot]
    if world.is_file() and not (of_worlds or is_in_webots(robot)):
        others.append(world)
    if others:
        raise InputError(f"{others[0]} is for another robot. Give a new folder as DIR")


def _worlds(config: Config, own_config: str, folder: Path) -> dict[Path, bytes]:
    # They have every joint that any gait may move, and not only those of this config's family.
    robot, step_s = config.family.drives(robot_of(config.robot)), resolve(config).step_s
    for note in stand_ins(robot, in_webots=True):
        warnings.warn(note, GaitOptWarning, stacklevel=3)
    as_shipped = is_in_webots(robot) and step_s == World.step_s
    own = [] if as_shipped else [CONFIG_ITEM + own_config]
    runs = [] if folder.resolve() == Path().resolve() else [RUNS_ITEM + _seen_from(folder, RUNS).as_posix()]
    arguments = {
        "optimize": [own_config] if is_supervised(config) else [own_config, "--assisted"],
        "replay": own + runs,
        "drive": [] if as_shipped else own + runs,
    }
    texts = {name: world_text(name, robot, step_s, items) for name, items in arguments.items()}
    return {Path(f"webots_world/{name}.wbt"): os.fsencode(text) for name, text in texts.items()}


def _seen_from(folder: Path, path: Path) -> Path:
    """`path` from `folder`, so that the two can be moved together."""
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve()))
    except ValueError:  # They are on different drives.
        return path.resolve()


def _controllers() -> dict[Path, bytes]:
    scripts = sorted(SHIPPED.glob("controllers/*/*.py"))
    files = {path: path.read_bytes() for path in [SHIPPED / "controllers/without_gait_opt.py", *scripts]}
    # Not resolved: a virtual environment's Python is a link to one that lacks our packages.
    settings = f'; The Python that has gait-opt.\n[python]\nCOMMAND = "{sys.executable}"\n'
    files |= {script.with_name("runtime.ini"): os.fsencode(settings) for script in scripts}
    return {path.relative_to(SHIPPED): content for path, content in files.items()}
