"""Paths as people type them, and writing that loses nothing.

A crash or a full disk never leaves half a file. And a command replaces only what it wrote itself, and nobody
has edited since: `require_replaceable` decides that for every writer.
"""

import contextlib
import csv
import hashlib
import io
import os
import re
import tempfile
import time
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, pairwise, zip_longest
from pathlib import Path

from gait_opt.errors import GaitOptError, GaitOptWarning, InputError

_RETRIES_S = (0.01, 0.03, 0.1, 0.3, 0.6)
DIGESTS = ".digests"  # of the files that a study wrote into its folder
_FORMULAS = ("=", "+", "-", "@", "\t", "\r", "\n")

HASH_COMMENT, XML_COMMENT = "# {}", "<!-- {} -->"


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


def writable_file(out: str | Path) -> Path:
    """The path that an `--out` names, unless that is a folder."""
    path = expand_home(out)
    if path.is_dir() or os.fspath(out).endswith(("/", os.sep)):
        raise InputError(f"{out} is a folder; name a file in it")
    return path


def read_start(path: Path, most: int) -> bytes:
    """The first `most` bytes of a file that a user names. A pipe or a device might never end."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file")
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def check_limit(place: str, count: int, limit: int, name: str) -> None:
    """Refuse a `count` of `name` above `limit`."""
    if count > limit:
        raise InputError(f"{place}: past the limit of {limit:,} {name}")


@dataclass(frozen=True)
class FileKind:
    """A kind of file that we write. It is known by a digest in its last line, or by a field below."""

    name: str
    comment: str = ""
    """A line of comment in this kind of file, with {} for its text."""
    layout: Callable[[str], bool] | None = None
    """For a kind that has no comments, it tells whether a text is laid out exactly as ours are."""
    digests: Collection[str] | None = None
    """For files of any format, these are the digests that their folder lists."""

    def seal(self, content: str | bytes) -> str:
        """The line that vouches for `content` when it follows it. It is empty for a kind with no comments."""
        words = f"{self.name} from gait-opt, digest {_digest(content)}"
        return self.comment.format(words) + "\n" if self.comment else ""

    def is_unedited(self, content: str | bytes) -> bool:
        """Whether `content` is of this kind, as we wrote it. Other line endings are no edit."""
        if self.digests is not None:
            return _digest(content) in self.digests
        if self.layout:
            return self.layout(_plain(content).decode(errors="replace"))
        data = _plain(content).rstrip(b"\n") + b"\n"
        body = data[: -len(self.seal(""))]
        return data == body + self.seal(body).encode()


def _encoded(content: str | bytes) -> bytes:
    # A folder's name in a page need not be valid Unicode.
    return content.encode(errors="replace") if isinstance(content, str) else content


def _plain(content: str | bytes) -> bytes:
    """The bytes without the line endings and the mark that git or an editor may have given them."""
    return _encoded(content).removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _digest(content: str | bytes) -> str:
    return hashlib.sha256(_plain(content)).hexdigest()[:16]


def require_replaceable(path: Path, kind: FileKind) -> Path:
    """Return `path`, unless writing a file of this `kind` there would destroy what we did not write."""
    try:
        content = path.read_bytes() if path.is_file() else b""
    except OSError as error:
        raise GaitOptError(f"cannot read {path}, so it is not replaced: {error.strerror}") from error
    if _plain(content) and not kind.is_unedited(content):
        raise InputError(
            f"{path} would be lost: it is no {kind.name} that this version of gait-opt wrote, or it was "
            "edited since. Write elsewhere, or move or delete it"
        )
    return path


def write_own(path: Path, content: str | bytes, kind: FileKind) -> None:
    """Write a file of this `kind` with its digest, over nothing but an unedited one of the same kind."""
    seal = "" if kind.is_unedited(content) else kind.seal(content)
    write_atomically(require_replaceable(path, kind), _encoded(content) + seal.encode())


def keep_if_edited(path: Path, is_ours: Callable[[bytes], bool]) -> None:
    """Copy a file that a run must write again, unless its content `is_ours`. The copy gets a free name."""
    if path.is_file() and not is_ours(content := path.read_bytes()):
        names = (path.with_stem(f"{path.stem}-kept-{number}") for number in count(1))
        kept = next(one for one in names if not one.exists() or one.read_bytes() == content)
        write_atomically(kept, content)
        note = f"{path} was edited, or is from an earlier release, so it is kept as {kept.name}"
        warnings.warn(note, GaitOptWarning, stacklevel=3)


def require_listed(folder: Path, names: Collection[str]) -> None:
    """Refuse to replace any of these files of a study, unless the folder lists its digest."""
    listed = _listed(folder).values()
    for name in names:
        require_replaceable(folder / name, FileKind("result of a study", digests=listed))


def _listed(folder: Path) -> dict[str, str]:
    """The digests that a folder lists, by the names of their files."""
    text = (folder / DIGESTS).read_text("utf-8", "replace") if (folder / DIGESTS).is_file() else ""
    return {name: digest for digest, name in re.findall(r"(?m)^(\w+)  (.+)$", text)}


@contextlib.contextmanager
def replacing(folder: Path, names: Collection[str]) -> Iterator[None]:
    """Let a study write these files, of any format, over its unedited ones. Then list their digests."""
    require_listed(folder, names)
    try:
        yield
    finally:
        written = {name: _digest((folder / name).read_bytes()) for name in names if (folder / name).is_file()}
        lines = (f"{digest}  {name}\n" for name, digest in (_listed(folder) | written).items())
        write_atomically(folder / DIGESTS, "".join(lines))


def writable_folder(out: str | Path) -> Path:
    """The folder that an option names, unless a file is in its way."""
    folder = expand_home(out)
    if not (nearest := next(one for one in (folder, *folder.absolute().parents) if one.exists())).is_dir():
        raise InputError(f"{nearest} is a file; name a folder")
    return folder


def write_listed(folder: Path, contents: Mapping[str, str | bytes]) -> None:
    """Write files into `folder` by their names, or none of them if one would replace what is not ours."""
    with replacing(folder, contents):
        for name, content in contents.items():
            write_atomically(folder / name, content)


def table_kind(name: str, header: str, counter: str) -> FileKind:
    """A CSV of numbers as Python prints them, whose first column rises in equal steps.

    `header` is a regular expression for its first line, and `counter` is one for a cell of that column.
    """

    def layout(text: str) -> bool:
        if not (heading := re.match(header + "\n", text)):
            return False
        width = len(next(csv.reader(io.StringIO(heading[0]))))
        rows = [line.split(",") for line in text[heading.end() :].splitlines()]
        if not all(len(row) == width and re.fullmatch(counter, row[0]) for row in rows):
            return False
        steps = {round(float(later[0]) - float(row[0]), 6) for row, later in pairwise(rows)}
        return bool(rows) and len(steps) <= 1 and all(_is_printed(cell) for row in rows for cell in row[1:])

    return FileKind(name, layout=layout)


def _is_printed(cell: str) -> bool:
    try:
        return cell in ("", "0", "1") or cell == str(float(cell))
    except ValueError:
        return False


def csv_line(cells: Iterable[object]) -> str:
    """One row of a CSV. None is an empty cell, and a number keeps every digit."""
    return ",".join(map(_csv_cell, cells)) + "\n"


def _csv_cell(value: object) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value)
    if value.lstrip(" ").startswith(_FORMULAS):  # An apostrophe keeps a spreadsheet from running it.
        value = f"'{value}"
    return '"' + value.replace('"', '""') + '"' if set(value) & set(',"\r\n') else value


def csv_text(rows: Sequence[Mapping[str, object]], *, header: bool = True) -> str:
    """A table whose rows have the same keys, which name its columns. Any text in it stays text."""
    lines = "".join(csv_line(row.values()) for row in rows)
    return csv_line(rows[0]) + lines if header else lines


def columns_csv(columns: Mapping[str, Iterable[object]]) -> str:
    """A table, from its columns by name. A cell is empty for NaN, and below the end of a shorter column."""
    rows = ([None if cell != cell else cell for cell in row] for row in zip_longest(*columns.values()))
    return "".join(map(csv_line, [columns, *rows]))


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


def write_folder(folder: Path, texts: Mapping[str, str]) -> None:
    """Write `texts` by their paths in `folder`. None is put there until the disk holds them all."""
    try:
        nearest = next(one for one in (folder, *folder.absolute().parents) if one.is_dir())
        with tempfile.TemporaryDirectory(suffix=".partial", prefix=".", dir=nearest) as scratch:
            for name, text in texts.items():
                _replace(Path(scratch, name), text.encode(), ())
            for name in texts:
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                Path(scratch, name).replace(folder / name)
    except OSError as error:
        raise GaitOptError(f"cannot write {folder}: {error.strerror}") from error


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
