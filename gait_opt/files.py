"""Paths as people type them, and writing so that a crash or a full disk never leaves half a file."""

import contextlib
import os
import re
import time
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from gait_opt.errors import GaitOptError, InputError

_RETRIES_S = (0.01, 0.03, 0.1, 0.3, 0.6)


class FileBusyError(GaitOptError):
    """Windows will not replace a file that another program has open. It may be possible later."""


def expand_home(path: str | Path) -> Path:
    """`~` is the home folder. Unlike `Path.expanduser`, this lets a name such as `~gait.yaml` be."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"a file's or a folder's path, or a name, is needed here, not {path!r:.60}")
    return Path(os.path.expanduser(path))  # noqa: PTH111


def typed_path(text: str, folder: Path) -> Path:
    """A path that stands in a file in `folder`, and may have been typed on Windows."""
    as_typed = folder / expand_home(text)
    return as_typed if os.path.exists(as_typed) else folder / expand_home(text.replace("\\", "/"))  # noqa: PTH110


def begins_with(path: Path, opening: bytes) -> bool:
    """Whether a file's first bytes are these."""
    with path.open("rb") as file:
        return file.read(len(opening)) == opening


def require_replaceable(path: Path, openings: tuple[bytes, ...], kind: str) -> None:
    """Refuse to write a file of this `kind` over one that begins in none of these ways."""
    if path.is_file() and path.stat().st_size and not any(begins_with(path, one) for one in openings):
        raise InputError(f"{path} exists, and is no {kind}, so it would be lost; choose another file")


def csv_field(text: str) -> str:
    """Any text as one cell. An apostrophe keeps a spreadsheet from running it as a formula."""
    text = "'" * text.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r", "\n")) + text
    return '"' + text.replace('"', '""') + '"' if set(text) & set(',"\r\n') else text


def csv_text(rows: Sequence[Mapping[str, object]], *, header: bool = True) -> str:
    """A table of numbers and plain words. The rows' keys name its columns, and may be any text."""
    lines = [list(map(csv_field, rows[0]))] * header + [list(map(str, row.values())) for row in rows]
    return "".join(",".join(line) + "\n" for line in lines)


def columns_csv(columns: Mapping[str, Iterable[object]]) -> str:
    """A table of numbers, from its equally long columns by name."""
    return csv_text([dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)])


def quoted(name: str) -> str:
    """Any text as a YAML scalar, in ASCII and on one line. A plain word needs no quotes."""
    import yaml

    words = ("null", "none", "true", "false", "yes", "no", "on", "off", "y", "n")
    if re.fullmatch(r"[A-Za-z_][\w./-]*|[+-][xyz]", name, re.ASCII) and name.lower() not in words:
        return name
    return yaml.safe_dump(name, default_style='"', width=1e9).strip()


def write_atomically(path: Path, content: str | bytes, *, patient: bool = True) -> None:
    """Replace `path` with `content` (text as UTF-8), or leave it as it was and raise `GaitOptError`.

    If `patient`, it waits a second for a program that has the file open, such as a virus scanner.
    """
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.is_dir():  # Windows would say only that access is denied.
            raise GaitOptError(f"cannot write {path}: it is a folder")
        if path.exists() and not path.is_file():  # A device or a pipe must not be replaced.
            path.write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data, _RETRIES_S if patient else ())
    except OSError as error:
        raise GaitOptError(f"cannot write {path}: {error.strerror}") from error


def _replace(path: Path, data: bytes, retries_s: tuple[float, ...]) -> None:
    partial = path.with_name(f".{path.name}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        for pause_s in (0, *retries_s):
            time.sleep(pause_s)
            with contextlib.suppress(PermissionError):
                partial.replace(path)
                return
        raise FileBusyError(f"cannot replace {path}: another program has it open, or it is read-only")
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()
