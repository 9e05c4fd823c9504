"""Saving an export, without replacing anything that is not one."""

from collections.abc import Mapping
from pathlib import Path

from gait_opt.errors import InputError
from gait_opt.export.formats import FORMATS
from gait_opt.files import require_replaceable, write_atomically

_OPENINGS = tuple(format.opening for format in FORMATS.values())


def check_file(path: Path) -> None:
    """Refuse a `path` that holds anything but an export."""
    require_replaceable(path, _OPENINGS, "export")


def write_folder(folder: Path, texts: Mapping[str, str]) -> None:
    """Write `texts` by their paths. In a folder that is not empty, the first must be an export already."""
    first = folder / next(iter(texts))
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, but this format is a folder; choose another --out")
    if folder.is_dir() and any(folder.iterdir()) and not first.is_file():
        raise InputError(f"{folder} holds files that are no export of this format; give --out a new folder")
    check_file(first)
    for name, text in texts.items():
        write_atomically(folder / name, text)
