"""The state of a search between two generations, as JSON with a checksum."""

import hashlib
import json
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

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

    model_config = ConfigDict(extra="forbid", serialize_by_alias=True)

    config: Config
    handover: int | None
    """The generation at which the finishing stage takes over. Extending a run does not move it."""
    optimizer: dict[str, Any] | None = None
    restarted: int = 0
    """The generation after which `optimizer` was made, if that was not at the start of its stage."""
    push_scale: float = Field(default=0.0, alias="hardship")
    """How far the task's push curriculum has come, from 0 to 1."""
    stale_scores: bool = False
    """The scores come from other physics than today's."""
    history: list[str] = []
    """A line of history.csv for each generation."""
    leaders: list[Candidate] = []
    """The last gaits to hold the record, best first."""
    record_stage: int = 0
    """The number of the stage that scored the first of them, counted from 0."""
    latest: list[Candidate] = []
    """The best gait of each of the last generations."""
    average: list[float] | None = None
    """The running average of CMA-ES's mean, over the last generations."""
    first_stage: StageResult | None = None
    """Only formats 1 and 2 filled this in. The history holds the same figures."""
    finished: bool = False
    winner: GaitFile | None = None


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
