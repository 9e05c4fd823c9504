"""What a project's replay and drive worlds play, and how their controllerArgs say so."""

import os
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from gait_opt.api.gait import Gait, load_gait, read_named
from gait_opt.api.optimize import RUNS, gaits_newest_first
from gait_opt.api.starting import start_gait, suitable_config
from gait_opt.config.loading import load_config, to_yaml
from gait_opt.config.robot_key import robot_of
from gait_opt.config.schema import Config
from gait_opt.config.user_code import UserCode
from gait_opt.config.yaml import read_yaml
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.gait_file import read_gait
from gait_opt.evaluation.setup import resolve
from gait_opt.robots.built_in import ROBOTS
from gait_opt.robots.robot import Robot
from gait_opt.shipped import EXAMPLE_GAITS, EXAMPLE_ROBOTS, SHIPPED
from gait_opt.simulators.approximations import approximations
from gait_opt.simulators.simulator import SIMULATORS
from gait_opt.simulators.world import World
from gait_opt.viewer.playback import Playback
from gait_opt.webots.installation import find_webots
from gait_opt.webots.launching import replay_in_webots
from gait_opt.webots.mock.installation import MockInstallation
from gait_opt.webots.worlds import is_in_webots, world_text

RUNS_ITEM = "--runs="
"""Names one more folder of runs, such as that of the place where `init` was run."""
CONFIG_ITEM = "--config="
"""Names the config whose robot the world holds. Without it, the world is one of the NAO's shipped ones."""
FAMILY_ITEM = "--family="
"""Names a gait family of the user's own as FILE.py:NAME, and so has that file run."""


def gait_to_play(arguments: Sequence[str], *, steering: bool) -> tuple[Gait, str]:
    """The gait that controllerArgs ask for, and its title. Their paths are from the working directory.

    If they name none, it is the best of the newest run for the world's robot, or else one that needs no
    search. For `steering`, that must be a gait that steers, and a shipped world takes the example.
    """
    named = [one for one in arguments if not one.startswith((RUNS_ITEM, CONFIG_ITEM, FAMILY_ITEM))]
    code = UserCode.of(next(map(str, _paths(FAMILY_ITEM, arguments)), None))
    if len(named) > 1:
        raise InputError(f"controllerArgs takes one gait file or run folder, not {named}")
    if named:
        return read_named(named[0], code), str(Path(named[0]))
    folders, configs = ([RUNS, *_paths(RUNS_ITEM, arguments)], _paths(CONFIG_ITEM, arguments))
    if configs:
        return gait_for(load_config(configs[-1], None, code), folders, steering=steering)
    if not steering and (newest := _newest_gait(None, folders, code, steering=False)):
        return read_named(newest, code), str(newest)
    title = "The example gait" if steering else "The example gait, since no run has found one"
    return load_gait(EXAMPLE_GAITS["steer" if steering else "default"]), title


def gait_for(config: Config, folders: Sequence[Path], *, steering: bool) -> tuple[Gait, str]:
    """The best gait of the newest run in `folders` for the config's robot, or else start values."""
    robot = robot_of(config.robot)
    if newest := _newest_gait(robot, folders, config.code, steering=steering):
        return read_named(newest, config.code), str(newest)
    start = start_gait(config)
    if start is None:  # Its family searches from random values, so another one's must serve.
        start = start_gait(load_config(suitable_config(robot), usual_robot=robot))
    assert start is not None
    return Gait(start), f"The {start.config.gait} gait's start values"


def config_of(project: Path) -> Path | None:
    """The config whose robot the project's replay world holds, unless that is a shipped world, or missing."""
    world = project / "webots_world/replay.wbt"
    text = world.read_text("utf-8", errors="replace") if world.is_file() else ""
    found = re.search(rf'(?m)^[^#\n]*"{CONFIG_ITEM}((?:[^"\\]|\\.)+)"', text)
    return project / re.sub(r"\\(.)", r"\1", found[1]) if found else None


def at_step(gait: Gait, step_ms: int) -> GaitSpec:
    """The gait, ready for a world whose physics step is `step_ms`, if its control period allows that."""
    reduced = "mujoco" if SIMULATORS[gait.content.config.simulator].is_whole else None  # as the world has it
    own = gait.prepared(reduced)
    own_ms, period_ms = round(1000 * own.setup.step_s), round(1000 * own.setup.period_s)
    if own_ms == step_ms or period_ms % step_ms:
        return own
    note = f"the gait's physics step is {own_ms} ms, but it is played at this world's {step_ms} ms"
    warnings.warn(note, GaitOptWarning, stacklevel=2)
    return gait.prepared(reduced, settings={"physics.step_s": step_ms / 1000})


def _paths(item: str, arguments: Sequence[str]) -> list[Path]:
    return [Path(one.removeprefix(item)) for one in arguments if one.startswith(item)]


def _newest_gait(
    robot: Robot | None, folders: Sequence[Path], code: UserCode, *, steering: bool
) -> Path | None:
    """No `robot` stands for the built-in ones, any of which fits a world with Webots' own NAO."""
    for path in gaits_newest_first(*folders):
        try:
            config = read_gait(path, code).config
        except InputError as error:
            warnings.warn(f"passing over a run: {error}", GaitOptWarning, stacklevel=1)
            continue
        own = robot_of(config.robot)
        fits = is_in_webots(own) if robot is None or is_in_webots(robot) else own.is_same(robot)
        if fits and (not steering or config.family.steers):
            return path
    return None


_WHOLE_CONFIG = """\
# This config holds its whole robot, so the project needs no model file. The worlds hold the same robot.
# The manual's page on configuration explains each key.
"""


def is_supervised(config: Config) -> bool:
    """Whether Webots' supervisor scores every gait. A gait that steers needs too many episodes for that."""
    return not config.family.steers or SIMULATORS[config.simulator].is_supervised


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
    others = [path for path in configs if not robot_of(load_config(path).robot).is_same(robot)]
    if world.is_file() and not (of_worlds or is_in_webots(robot)):
        others.append(world)
    if others:
        raise InputError(f"{others[0]} is for another robot. Give a new folder as DIR")


def _worlds(config: Config, own_config: str, folder: Path) -> dict[Path, bytes]:
    # The search's robot is welded, which is quicker. The others have every joint that any gait may move.
    robot, step_s = config.family.drives(robot_of(config.robot)), resolve(config).step_s
    for note in approximations(robot, in_webots=True):
        warnings.warn(note, GaitOptWarning, stacklevel=3)
    as_shipped = is_in_webots(robot) and step_s == World.step_s
    own = [] if as_shipped else [CONFIG_ITEM + own_config]
    runs = [] if folder.resolve() == Path().resolve() else [RUNS_ITEM + _seen_from(folder, RUNS).as_posix()]
    arguments = {
        "optimize": [own_config] if is_supervised(config) else [own_config, "--assisted"],
        "replay": own + runs,
        "drive": [] if as_shipped else own + runs,
    }
    robots = {"optimize": resolve(config).robot, "replay": robot, "drive": robot}
    texts = {name: world_text(name, robots[name], step_s, items) for name, items in arguments.items()}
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


def replay_supervised(gait: GaitSpec, video: Path | None) -> str:
    """Play the gait in a Webots or a mock of its own, until the window closes. Returns how the walk ended."""
    has_window = SIMULATORS[gait.config.simulator].has_window
    elsewhere = "To see the walk, give --simulator mujoco"
    if video and not has_window:
        raise InputError(f"the mock draws nothing, so it cannot film. {elsewhere}")
    program = find_webots() if has_window else MockInstallation()
    ended = Playback.of(replay_in_webots(program, gait.controller(), gait.setup.plain_world, video)).outcome()
    return ended if has_window else f"{ended.removesuffix('.')} (mock).\nThe mock has no window. {elsewhere}."
