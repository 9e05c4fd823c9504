"""One row of history.csv: what a generation did."""

import hashlib
import json
import math
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from gait_opt.config.migrations import whole_checkpoint
from gait_opt.config.schema import FORMAT, Config, Section
from gait_opt.errors import InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.results import StageResult
from gait_opt.files import write_atomically


@dataclass(frozen=True)
class Generation:
    """Counts and seconds are totals since the run began. NaN is a figure that does not exist (yet)."""

    generation: int
    stage: str
    """The algorithm at work."""
    gaits: int
    episodes: int
    blow_ups: int
    best_score: float
    """Of the best upright, feasible gait so far."""
    best_distance_m: float
    """That gait's distance in the plain world."""
    upright_share: float
    feasible_share: float
    seconds: float
    learning: float = math.nan
    """1 during CORCO's learning stage and 0 after it. The rest is CORCO's too."""
    ci: float = math.nan
    dv: float = math.nan
    weight_low: float = math.nan
    weight_high: float = math.nan

    def to_line(self) -> str:
        """The row as CSV, with an empty cell for NaN."""
        return ",".join(
            "" if isinstance(cell, float) and math.isnan(cell) else str(cell) for cell in astuple(self)
        )

    @classmethod
    def from_line(cls, line: str) -> Self:
        """The reverse of `to_line`."""
        cells = zip(fields(cls), line.split(","), strict=True)
        return cls(*(field.type(cell or "nan") for field, cell in cells))  # type: ignore[operator]


HEADER = ",".join(field.name for field in fields(Generation))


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
    winner: GaitSpec | None = None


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
