"""The folder of one run: config.yaml, checkpoint.jsonl, history.csv, gaits.csv, best.yaml and any meshes."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import Self

from filelock import FileLock, Timeout

from gait_opt.config.loading import load_config, to_yaml, with_meshes_in
from gait_opt.config.robot_key import robot_of
from gait_opt.config.schema import Config
from gait_opt.config.user_code import NO_CODE, UserCode
from gait_opt.config.versions import installed_versions
from gait_opt.errors import GaitOptError, GaitOptWarning, InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.gait_file import BEST, read_gait
from gait_opt.files import HASH_COMMENT, FileBusyError, FileKind, keep_if_edited, write_atomically
from gait_opt.robots.robot import MESHES
from gait_opt.search.checkpoint import HEADER, Checkpoint, Generation, read_checkpoint, write_checkpoint
from gait_opt.search.gaits_table import GAITS, Row, append_rows

CONFIG, CHECKPOINT, HISTORY = "config.yaml", "checkpoint.jsonl", "history.csv"
RUN_FILES = (CONFIG, MESHES, HISTORY, GAITS, BEST, CHECKPOINT)
"""A run's files in the order to copy them: once its checkpoint says finished, the others must be there."""
_LOCK = ".lock"
_BEST_GAIT = FileKind("best gait of a run", HASH_COMMENT)
_LEFTOVERS = {_LOCK, f".{CONFIG}.partial"}  # of a run that was killed before it began


class RunMovedError(GaitOptError):
    """A run's folder is no longer where its search began."""


@dataclass(frozen=True)
class RunFolder:
    """Reads and writes a run's files. The checkpoint is the record; history and best gait follow from it."""

    path: Path
    code: UserCode = NO_CODE
    """The family and the measures that its config may name."""
    _busy: set[str] = field(default_factory=set, compare=False, repr=False)
    _unwritten: list[Row] = field(default_factory=list, compare=False, repr=False)

    @classmethod
    def create(cls, path: Path, config: Config) -> Self:
        """Begin a run in a new or empty folder."""
        folder = cls(path, config.code)
        try:
            path.mkdir(parents=True, exist_ok=True)
            folder._require_empty()
            with folder.locked():
                folder._require_empty()
                folder.write_config(config.model_copy(update={"versions": installed_versions()}))
                _keep_meshes(config, path)
        except OSError as error:
            raise _unwritable(path, error) from error
        return folder

    @classmethod
    def create_under(cls, parent: Path, config: Config) -> Self:
        """Begin a run in a new folder inside `parent`, named after the date and time."""
        stamp = f"{datetime.now():%Y%m%d-%H%M%S}"
        try:
            parent.mkdir(parents=True, exist_ok=True)
            for attempt in count(1):
                path = parent / (stamp if attempt == 1 else f"{stamp}-{attempt}")
                try:
                    path.mkdir()
                except FileExistsError:
                    continue
                break
        except OSError as error:
            raise _unwritable(parent, error) from error
        return cls.create(path, config)

    @classmethod
    def open(cls, path: Path, code: UserCode = NO_CODE) -> Self:
        """The run that a folder holds."""
        if not (path / CONFIG).is_file():
            raise InputError(f"{path} is not a run folder: it has no {CONFIG}")
        return cls(path, code)

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other processes out. The system lifts the lock however this process ends."""
        lock = FileLock(self.path / _LOCK, timeout=0)
        try:
            lock.acquire()
        except Timeout:
            raise InputError(f"{self.path} is in use by another gait-opt process") from None
        except OSError as error:
            raise _unwritable(self.path, error) from error
        try:
            yield
        finally:
            lock.release()

    def config(self) -> Config:
        return load_config(self.path / CONFIG, None, self.code, stored=True)

    def checkpoint(self) -> Checkpoint | None:
        """The search's state, or None before its first generation has ended."""
        if not (self.path / CHECKPOINT).exists():
            return None
        checkpoint = read_checkpoint(self.path / CHECKPOINT, self.code)
        checkpoint.config = with_meshes_in(self.path, checkpoint.config)
        if winner := checkpoint.winner:
            checkpoint.winner = winner.model_copy(update={"config": with_meshes_in(self.path, winner.config)})
        return checkpoint

    def history(self) -> list[Generation]:
        checkpoint = self.checkpoint()
        return [Generation.from_line(line) for line in checkpoint.history] if checkpoint else []

    def best(self) -> GaitSpec | None:
        """The winner, or the best gait so far. None while no gait was upright and feasible."""
        return read_gait(self.path, self.code) if (self.path / BEST).exists() else None

    def finished(self) -> bool:
        checkpoint = self.checkpoint()
        return checkpoint is not None and checkpoint.finished

    def write_config(self, config: Config) -> None:
        keep_if_edited(self.path / CONFIG, lambda stored: stored == to_yaml(self.config()).encode())
        write_atomically(self.path / CONFIG, to_yaml(config))

    def add_gaits(self, rows: list[Row]) -> None:
        """Append a generation's gaits to gaits.csv. While that file is busy, they wait for a later one."""
        self._require_there()
        self._unwritten.extend(rows)
        if self._unwritten and self._unless_busy(
            GAITS, lambda _: append_rows(self.path / GAITS, self._unwritten)
        ):
            self._unwritten.clear()

    def write_progress(self, checkpoint: Checkpoint, best: GaitSpec | None = None) -> None:
        """Save a generation, and `best` if it is new. A file that is busy is left for a later one."""
        self._require_there()
        if not self._unless_busy(CHECKPOINT, lambda _: write_checkpoint(self.path / CHECKPOINT, checkpoint)):
            return
        self._write_when_free(HISTORY, self._history_text(checkpoint))
        if best:
            self._write_when_free(BEST, self._best_text(best))

    def write_end(self, checkpoint: Checkpoint) -> None:
        """The checkpoint follows the winner: once it says that the run is finished, that must be there."""
        self.add_gaits([])
        if self._unwritten:  # The checkpoint does not hold these rows, so `resume` could not write them.
            append_rows(
                rest := self.path / f"gaits-from-{self._unwritten[0]['generation']}.csv", self._unwritten
            )
            warnings.warn(
                f"{GAITS} is still busy, so its last rows are in {rest}", GaitOptWarning, stacklevel=2
            )
        if checkpoint.winner:
            self.write_best(checkpoint.winner)
        elif (self.path / BEST).exists():  # Its leader did not pass the examination.
            (self.path / BEST).replace(self.path / "rejected.yaml")
        write_checkpoint(self.path / CHECKPOINT, checkpoint)
        self._busy.clear()  # so that a history which is still busy is warned of again
        self._write_when_free(HISTORY, self._history_text(checkpoint))

    def is_behind(self, name: str) -> bool:
        """Whether that file was busy when it was last to be written."""
        return name in self._busy

    def _write_when_free(self, name: str, text: str) -> None:
        self._unless_busy(name, lambda patient: write_atomically(self.path / name, text, patient=patient))

    def _unless_busy(self, name: str, write: Callable[[bool], None]) -> bool:
        """Only the first failure in a row is waited out and warned of: a spreadsheet stays open."""
        try:
            write(name not in self._busy)
        except FileBusyError as error:
            if name not in self._busy:
                later = "It is brought up to date once it is free, by this search or by 'gait-opt resume'"
                warnings.warn(f"{error}. {later}", GaitOptWarning, stacklevel=2)
            self._busy.add(name)
            return False
        self._busy.discard(name)
        return True

    def restore_results(self, checkpoint: Checkpoint) -> None:
        """Write what a finished run lacks, and leave all else as it is."""
        if checkpoint.winner and not (self.path / BEST).exists():
            self.write_best(checkpoint.winner)
        if not (self.path / HISTORY).exists() or self._history_text(checkpoint) != self._stored_history():
            self._write_when_free(HISTORY, self._history_text(checkpoint))

    def _stored_history(self) -> str:
        return (self.path / HISTORY).read_text("utf-8", errors="replace")

    @staticmethod
    def _history_text(checkpoint: Checkpoint) -> str:
        return "\n".join([HEADER, *checkpoint.history, ""])

    def write_best(self, gait: GaitSpec) -> None:
        write_atomically(self.path / BEST, self._best_text(gait))

    def _best_text(self, gait: GaitSpec) -> str:
        """The text of best.yaml, which may be written at once: what a user made of the old one is kept."""
        keep_if_edited(self.path / BEST, _BEST_GAIT.is_unedited)
        return (text := to_yaml(gait)) + _BEST_GAIT.seal(text)

    def keep_edited_history(self, checkpoint: Checkpoint) -> None:
        """Keep a history that is not the checkpoint's, nor one that lags behind it."""
        lines = self._history_text(checkpoint).encode().splitlines()
        keep_if_edited(
            self.path / HISTORY, lambda stored: stored.splitlines() == lines[: len(stored.splitlines())]
        )

    def _require_there(self) -> None:
        """Writing would make the folder anew, without its config."""
        if not (self.path / CONFIG).exists():
            raise RunMovedError(
                f"{self.path} was moved, renamed or deleted during the search, which has stopped. What was "
                "saved is whole. To go on, give its new place to 'gait-opt resume'"
            )

    def _require_empty(self) -> None:
        names = {entry.name for entry in self.path.iterdir()} - _LEFTOVERS
        if CONFIG in names:
            raise InputError(
                f"{self.path} already holds a run; continue it with 'gait-opt resume', or pick another --out"
            )
        if names:
            raise InputError(f"{self.path} is not empty; give --out a new or empty folder")


def _keep_meshes(config: Config, folder: Path) -> None:
    if model := robot_of(config.robot).model:
        from gait_opt.robots.reading.looks import keep_looks  # It needs MuJoCo, which is slow to import.

        keep_looks(model, folder)


def _unwritable(path: Path, error: OSError) -> GaitOptError:
    cause = "a file is in the way" if isinstance(error, FileExistsError) else error.strerror
    return GaitOptError(f"cannot write to the folder {path}: {cause}")
