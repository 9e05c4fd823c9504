"""The state of a search between two generations, as JSON with a checksum."""

import hashlib
import json
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from gait_opt.config.migrations import whole_checkpoint
from gait_opt.config.settings import FORMAT, Config, Section
from gait_opt.errors import InputError
from gait_opt.files import write_atomically
from gait_opt.storage.gait_file import GaitFile, StageResult


class Candidate(Section):
    """An upright, feasible gait, its score, and its distance in the plain world (m), if played."""

    parameters: list[float]
    score: float
    distance_m: float | None = None


class Checkpoint(BaseModel):
    """All that a search needs to go on. The search changes it in place."""

    model_config = ConfigDict(extra="forbid")

    config: Config
    handover: int | None
    """The generation at which the finishing stage takes over. Extending a run does not move it."""
    optimizer: dict[str, Any] | None = None
    restarted: int = 0
    """The generation after which `optimizer` was made, if that was not at the start of its stage."""
    hardship: float = 0.0
    """The share of their full strength that the search's pushes have reached, for a task that varies it."""
    stale_scores: bool = False
    """The scores come from other physics than today's."""
    history: list[str] = []
    """A line of history.csv for each generation."""
    leaders: list[Candidate] = []
    """The last gaits to hold the record, best first."""
    latest: list[Candidate] = []
    """The best gait of each of the last generations."""
    average: list[float] | None = None
    """Of CMA-ES's mean, over the last generations."""
    first_stage: StageResult | None = None
    finished: bool = False
    winner: GaitFile | None = None

    @property
    def scouting_generations(self) -> int:
        """How many of the first generations play only a short walk in the plain world."""
        return (self.handover or 0) if self.config.search.scout_walk_s else 0


def write_checkpoint(path: Path, checkpoint: Checkpoint) -> None:
    """Write two lines of JSON: the format with a checksum, then the state."""
    state = json.dumps(checkpoint.model_dump()).encode()
    header = json.dumps({"format": FORMAT, "sha256": hashlib.sha256(state).hexdigest()}).encode()
    write_atomically(path, header + b"\n" + state + b"\n")


def read_checkpoint(path: Path) -> Checkpoint:
    """The checkpoint at `path`, or an `InputError` if a single byte of its state has changed."""
    try:
        first, state = path.read_bytes().splitlines()
        header = json.loads(first)
        newer = header["format"] > FORMAT
        if not newer and header["sha256"] == hashlib.sha256(state).hexdigest():
            return Checkpoint.model_validate(whole_checkpoint(json.loads(state), header["format"]))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except (ValueError, KeyError, TypeError, RecursionError, ValidationError):
        newer = False
    if newer:
        raise InputError(f"{path} is format {header['format']}, newer than this release; upgrade gait-opt")
    raise InputError(
        f"{path} is damaged. The run's other files are untouched. Restore it from a copy, or search on from "
        f"the best gait so far with: gait-opt optimize --start-from {path.parent}"
    )
