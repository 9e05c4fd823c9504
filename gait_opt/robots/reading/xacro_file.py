"""Expanding a xacro file, which can run code. So only a user's explicit request leads here."""

import os
import re
from pathlib import Path
from unittest.mock import patch

from gait_opt.errors import InputError
from gait_opt.robots.reading.mesh_files import package_folder


def expanded(path: Path, folder: Path) -> str:
    """The URDF's text, to be saved in `folder`. ROS packages are looked for around the file."""
    try:
        import xacro
        from xacro import substitution_args
    except ImportError as error:
        raise InputError("expanding a xacro file needs its package: pip install xacro") from error

    def find(package: str) -> str:
        if (found := package_folder(package, path.absolute().parent)) is None:
            raise InputError(f"the package {package!r} is in no folder around it")
        return found.as_posix()

    def seen_from_the_folder(address: re.Match[str]) -> str:
        found = package_folder(address[1], path.absolute().parent)
        if found is None or found.drive != folder.absolute().drive:
            return address[0]
        return Path(os.path.relpath(found, folder.absolute())).as_posix() + "/"

    try:
        with patch.object(substitution_args, "_eval_find", find):  # xacro itself would ask an installed ROS.
            text = xacro.process_file(str(path)).toprettyxml(indent="  ")
    except Exception as error:  # It runs the file's expressions, which may raise anything.
        raise InputError(f"{path}: xacro cannot expand this: {' '.join(str(error).split()):.300}") from error
    return re.sub(r"package://([^/\"]+)/", seen_from_the_folder, text)
