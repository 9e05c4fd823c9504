"""The commands that set a project up and check it: `robot`, `init`, `mock` and `doctor`."""

import json
import math
import os
from pathlib import Path
from typing import Annotated

import typer

from gait_opt.cli.arguments import RobotFile
from gait_opt.errors import InputError
from gait_opt.files import write_atomically
from gait_opt.progress import doing
from gait_opt.shell import command_line


def robot(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help="A URDF, an MJCF, a robot's YAML, or an example: biped or humanoid.",
            show_default=False,
        ),
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write it as YAML, to correct and pass to --robot.")
    ] = None,
    urdf: Annotated[
        str | None,
        typer.Option(
            "--expand-xacro",
            metavar="URDF",
            help="FILE is a xacro: expand it into this URDF first. That runs any code in it.",
        ),
    ] = None,
) -> None:
    """Show what is found in a robot's model: its mass, legs, soles and motors, and which config suits it."""
    from gait_opt.api.robot import describe_robot, expand_xacro, inspect_robot
    from gait_opt.config.loading import find_robot

    path = find_robot(file)
    figures = inspect_robot(path if urdf is None else expand_xacro(path, urdf), out)
    print(json.dumps(figures, allow_nan=False) if as_json else describe_robot(figures))


def init(
    config: Annotated[
        str | None,
        typer.Argument(
            help="The config to copy: a shipped one, such as steer, or a file. "
            "[default: the one that suits the robot]",
            show_default=False,
        ),
    ] = None,
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="The project's folder.")] = Path(),
    robot: RobotFile = None,
) -> None:
    """Write a config and a Webots project for its robot. Files that exist are kept."""
    from gait_opt.api.options import config_for_robot, with_options
    from gait_opt.config.loading import find_config, load_config
    from gait_opt.webots.project import is_supervised, project_files

    name, changes = config_for_robot(config, with_options(None, robot=robot), aloud=True)
    try:
        source = find_config(name)
    except InputError as error:
        if Path(name).is_file() or directory != Path():
            raise
        raise InputError(
            f"{error}. For a project in that folder: {command_line('init', 'default', name)}"
        ) from None
    chosen = load_config(source, changes)
    files = project_files(source, chosen, directory, other_robot=robot is not None)
    for path, content in files.items():
        print(_write_if_absent(directory / path, content))
    assisted = f"{chosen.simulator} searches, and Webots chooses"
    who = "the supervisor scores every gait" if is_supervised(chosen) else assisted
    replay = directory / "webots_world/replay.wbt"
    print(
        f"\nIn optimize.wbt, {who}.\n"
        f"Search with the config:  {command_line('optimize', directory / next(iter(files)))}\n"
        f"Open in Webots:          {replay}, optimize.wbt or drive.wbt\n"
        f"Try it without Webots:   {command_line('mock', replay)}\n"
        f"Check Webots:            gait-opt doctor, in {directory.resolve()}"
    )


def _write_if_absent(path: Path, content: bytes) -> str:
    """Write the file unless something is there. Returns a line that says which was done."""
    if not os.path.lexists(path):
        write_atomically(path, content)
        return f"wrote {path}"
    if path.is_file() and path.read_bytes() == content:
        return f"kept  {path}"
    return f"kept  {path}, which differs from ours; to renew it, delete it and run this again"


def mock(
    world: Annotated[Path, typer.Argument(metavar="WORLD", help="A .wbt file.", show_default=False)],
    seconds: Annotated[
        float | None,
        typer.Option(
            metavar="S", help="Close it after this much simulated time. [default: when its controller ends]"
        ),
    ] = None,
) -> None:
    """Open a Webots world under the mock, with no window, and print its output and labels."""
    from gait_opt.webots.mock.opening import open_world

    if seconds is not None and not seconds > 0:
        raise InputError(f"--seconds must be above 0, not {seconds:g}")
    with doing(""):  # The world's labels are its progress.
        raise typer.Exit(open_world(world, seconds or math.inf))


_INDENT = 14


def doctor() -> None:
    """Check Webots and its Python, and walk the example gaits, or this project's robot, in it."""
    from gait_opt.webots.doctor import examine

    healthy = True
    for topic, text, fine in examine(Path()):
        print(f"{topic:<{_INDENT}}" + text.replace("\n", "\n" + " " * _INDENT), flush=True)
        healthy &= fine
    raise typer.Exit(0 if healthy else 1)
