"""Where the file of a mesh is, without mistaking another robot's for it."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path, PurePosixPath
from urllib.parse import unquote

_FOLDERS_ABOVE = 4
_DEEPEST = 20  # parts of a name


def find_mesh(address: str, model: Path, folder: str, endings: Sequence[str]) -> tuple[Path, bool] | None:
    """The file, and whether it is a guess from outside the model's folder. Upper and lower case are alike.

    `folder` is the model's `meshdir`. A file with another of the `endings` will do if none has its own.
    """
    named = PurePosixPath(re.sub(r"^\w+://", "", unquote(address).replace("\\", "/")))
    if not named.name:
        return None
    in_a_package = bool(re.match(r"(package|model)://", address))
    for start, parts, guessed in _places(
        named.parts[-_DEEPEST:], in_a_package, model.absolute().parent, folder
    ):
        for ending in dict.fromkeys(one for one in (named.suffix.lower(), *endings) if one in endings):
            name = named.name if ending == named.suffix.lower() else named.stem + ending
            if (path := _in_any_case(start, (*parts[:-1], name))) and os.path.isfile(path):  # noqa: PTH113
                return path, guessed
    return None


def package_folder(package: str, here: Path) -> Path | None:
    """The nearest folder around `here` that has this name, or whose package.xml gives it that name."""
    for folder in (here, *here.parents[:_FOLDERS_ABOVE]):
        with suppress(OSError, ValueError):
            if folder.name == package or _declares(folder / "package.xml", package):
                return folder
            if (folder / package).is_dir():
                return folder / package
    return None


def _declares(manifest: Path, package: str) -> bool:
    if not manifest.is_file():
        return False
    with manifest.open("rb") as file:
        return f"<name>{package}</name>".encode() in file.read(10_000)


def _places(
    parts: tuple[str, ...], in_a_package: bool, here: Path, folder: str
) -> Iterator[tuple[Path, tuple[str, ...], bool]]:
    """Likeliest first: where the name leads, its ever shorter tails beside the model, and only then above."""
    if in_a_package and len(parts) > 1 and (root := package_folder(parts[0], here)):
        yield root, parts[1:], False
    tails = [parts[start:] for start in range(len(parts))]
    for tail in tails:
        for start in (here / folder, here, here / "meshes"):
            yield start, tail, False
    for above in here.parents[: _FOLDERS_ABOVE - 1]:
        for tail in tails[:-1]:  # A bare name up there is too likely to be another robot's.
            yield above, tail, True


def _in_any_case(start: Path, parts: Sequence[str]) -> Path | None:
    """As Windows would find it, on which many models are made."""
    for part in parts:
        if not os.path.exists(start / part):  # noqa: PTH110  Path.exists raises on a name that is too long.
            try:
                part = min(one.name for one in start.iterdir() if one.name.lower() == part.lower())
            except (OSError, ValueError):
                return None
        start /= part
    return start
