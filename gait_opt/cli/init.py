"""`gait-opt init`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from gait_opt.api.command_line import command_line
from gait_opt.cli.options import RobotFile
from gait_opt.files import write_atomically


def init(
    config: Annotated[
        str, typer.Argument(help="The config to copy: a shipped one, such as steer, or a file.")
    ] = "default",
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="The project's folder.")] = Path(),
    robot: RobotFile = None,
) -> None:
    """Write a config and a Webots project for its robot. Files that exist are kept."""
    from gait_opt.api.options import as_texts
    from gait_opt.api.project_files import is_supervised, project_files
    from gait_opt.config.loading import find_config, load_config
    from gait_opt.errors import InputError

    try:
        source = find_config(config)
    except InputError as error:
        if Path(config).is_file() or directory != Path():
            raise
        raise InputError(f"{error}. For a project in that folder: gait-opt init default {config}") from None
    chosen = load_config(source, as_texts(None if robot is None else {"robot": robot}))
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
    """Says what was done."""
    if not os.path.lexists(path):
        write_atomically(path, content)
        return f"wrote {path}"
    if path.is_file() and path.read_bytes() == content:
        return f"kept  {path}"
    return f"kept  {path}, which differs from ours; to renew it, delete it and run this again"
