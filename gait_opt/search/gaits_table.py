"""A run's gaits.csv: a row for every gait that the search tried.

It is too long to write anew in each generation, so rows are appended. They go to the disk before the
checkpoint does, and a resumed run first cuts off any that the checkpoint does not cover.
"""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from gait_opt.errors import GaitOptError
from gait_opt.files import FileBusyError, csv_line, csv_text, keep_if_edited

GAITS = "gaits.csv"

Row = Mapping[str, float | str]
"""A value for each column, by its name. The first is the generation."""


def append_rows(path: Path, rows: Sequence[Row]) -> None:
    """Add all of `rows` to the table, or none of them. A new table gets its header first.

    One with other columns, as an earlier release's may have, is kept under another name.
    """
    try:
        if _header(path) not in ("", csv_line(rows[0]).rstrip()):
            keep_if_edited(path, lambda _content: False)
            path.unlink()
        with path.open("ab", buffering=0) as file:
            size = file.tell()
            unwritten = csv_text(rows, header=size == 0).encode()
            try:
                while unwritten:
                    unwritten = unwritten[file.write(unwritten) :]
                os.fsync(file.fileno())
            except BaseException:
                file.truncate(size)
                raise
    except OSError as error:
        raise _unwritable(path, error) from error


def _header(path: Path) -> str:
    if not path.exists():
        return ""
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return file.readline().rstrip()


def cut_after(path: Path, generation: int) -> None:
    """Remove the rows of later generations than this, and any line that a crash left unfinished."""
    if not path.exists():
        return
    try:
        size = 0
        with path.open("rb") as file:
            for line in file:
                first = line.partition(b",")[0]
                if not line.endswith(b"\n") or (first.isdigit() and int(first) > generation):
                    break
                size += len(line)
        if size < path.stat().st_size:
            os.truncate(path, size)
    except OSError as error:
        raise _unwritable(path, error) from error


def _unwritable(path: Path, error: OSError) -> GaitOptError:
    if isinstance(error, PermissionError):
        return FileBusyError(f"cannot change {path}: another program has it open, or it is read-only")
    return GaitOptError(f"cannot write {path}: {error.strerror}")
