"""`gait-opt init`."""

import json
import os
import re
import sys
from pathlib import Path
from typing import Annotated

import typer

from gait_opt.api.command_line import command_line
from gait_opt.files import write_atomically
from gait_opt.shipped import SHIPPED


def init(
    config: Annotated[
        str, typer.Argument(help="The config to copy: a shipped one, such as steer, or a file.")
    ] = "default",
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="The project's folder.")] = Path(),
) -> None:
    """Write a commented config and a Webots project. Files that exist are kept."""
    from gait_opt.api.searching import RUNS
    from gait_opt.config.loading import find_config, load_config
    from gait_opt.errors import InputError
    from gait_opt.simulators.selection import IN_A_WEBOTS_WORLD

    try:
        source = find_config(config)
        chosen = load_config(source)
    except InputError as error:
        if Path(config).is_file() or directory != Path():
            raise
        raise InputError(f"{error}. For a project in that folder: gait-opt init default {config}") from None
    own_config = Path("configs", source.name)
    # A gait that is scored in one world often walks only there, so no other simulator may search for it.
    supervised = chosen.robustness.worlds == 1 or chosen.simulator in IN_A_WEBOTS_WORLD
    arguments = {"optimize.wbt": [own_config.as_posix(), *["--assisted"] * (not supervised)]}
    if directory.resolve() != Path.cwd().resolve():
        arguments["replay.wbt"] = [f"--runs={_seen_from(directory, RUNS).as_posix()}"]
    for name, content in ({own_config: source.read_bytes()} | _webots_project(arguments)).items():
        print(_write_if_absent(directory / name, content))
    who = (
        "the supervisor scores every gait"
        if supervised
        else f"{chosen.simulator} searches, and Webots chooses"
    )
    replay = directory / "webots_world/replay.wbt"
    print(
        f"\nIn optimize.wbt, {who}.\n"
        f"Search with the config:  {command_line('optimize', directory / own_config)}\n"
        f"Open in Webots:          {replay}, optimize.wbt or drive.wbt\n"
        f"Try it without Webots:   {command_line('mock', replay)}\n"
        f"Check Webots:            gait-opt doctor, in {directory.resolve()}"
    )


def _seen_from(folder: Path, path: Path) -> Path:
    """`path` from `folder`, so that the two can be moved together."""
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve()))
    except ValueError:  # They are on different drives.
        return path.resolve()


def _webots_project(arguments: dict[str, list[str]]) -> dict[Path, bytes]:
    """The content of each file, by its path in the project. `arguments` are controllerArgs, by world."""
    scripts = sorted(SHIPPED.glob("controllers/*/*.py"))
    others = [*sorted(SHIPPED.glob("webots_world/*.wbt")), SHIPPED / "controllers/without_gait_opt.py"]
    files = {path: path.read_bytes() for path in [*others, *scripts]}
    for name, items in arguments.items():
        world = SHIPPED / "webots_world" / name
        before, after = re.split(rb"(?<=controllerArgs \[)[^]]*", files[world])
        lines = "".join(f"\n    {json.dumps(item, ensure_ascii=False)}" for item in items)
        files[world] = before + os.fsencode(f"{lines}\n  ") + after
    # Not resolved: a virtual environment's Python is a link to one that lacks our packages.
    settings = f'; The Python that has gait-opt.\n[python]\nCOMMAND = "{sys.executable}"\n'
    files |= {script.with_name("runtime.ini"): os.fsencode(settings) for script in scripts}
    return {path.relative_to(SHIPPED): content for path, content in files.items()}


def _write_if_absent(path: Path, content: bytes) -> str:
    """Says what was done."""
    if not os.path.lexists(path):
        write_atomically(path, content)
        return f"wrote {path}"
    if path.is_file() and path.read_bytes() == content:
        return f"kept  {path}"
    return f"kept  {path}, which differs from ours; to renew it, delete it and run this again"
