"""The state of a search between two generations, with its history, as JSON with a checksum."""

import hashlib
import json
import math
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from gait_opt.config.defaults import whole_config
from gait_opt.config.migrations import migrated_checkpoint
from gait_opt.config.schema import FORMAT, Config, Section
from gait_opt.config.user_code import UserCode
from gait_opt.errors import InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.gait_file import whole_gait
from gait_opt.files import write_atomically
from gait_opt.shell import command_line


@dataclass(frozen=True)
class Generation:
    """Counts and seconds are totals since the run began. NaN is a figure that does not exist (yet)."""

    generation: int
    stage: str
    """The algorithm that made this generation's gaits."""
    gaits: int
    episodes: int
    blow_ups: int
    best_score: float
    """The score of the best upright, feasible gait so far."""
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
NOTHING_YET = Generation(0, "", 0, 0, 0, math.nan, math.nan, math.nan, math.nan, 0.0)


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
    pace: float | None = None
    """The value that the curriculum gives the family's `pace`, once it has begun to."""
    history: list[str] = []
    """A line of history.csv for each generation."""
    leaders: list[Candidate] = []
    """The last gaits to hold the record, best first."""
    record_stage: int | None = 0
    """The number of the stage that scored the first of them, from 0. None if no score compares with it."""
    latest: list[Candidate] = []
    """The best gait of each of the last generations."""
    average: list[float] | None = None
    """The running average of CMA-ES's mean, over the last generations."""
    finished: bool = False
    winner: GaitSpec | None = None


def write_checkpoint(path: Path, checkpoint: Checkpoint) -> None:
    """Write two lines of JSON: the format with a checksum, then the state."""
    state = json.dumps(checkpoint.model_dump()).encode()
    header = json.dumps({"format": FORMAT, "sha256": hashlib.sha256(state).hexdigest()}).encode()
    write_atomically(path, header + b"\n" + state + b"\n")


def read_checkpoint(path: Path, code: UserCode) -> Checkpoint:
    """The checkpoint at `path`, or an `InputError` if a single byte of its state has changed."""
    try:
        first, state = path.read_bytes().splitlines()
        header = json.loads(first)
        newer = header["format"] > FORMAT
        if not newer and header["sha256"] == hashlib.sha256(state).hexdigest():
            return _whole(migrated_checkpoint(json.loads(state), header["format"]), code)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except (ValueError, KeyError, TypeError, RecursionError, ValidationError):
        newer = False
    if newer:
        raise InputError(f"{path} is format {header['format']}, newer than this release; upgrade gait-opt")
    raise InputError(
        f"{path} is damaged. The run's other files are untouched. Restore it from a copy, or search on from "
        f"the best gait so far with: {command_line('optimize', '--start-from', path.parent)}"
    )


def _whole(state: dict[str, Any], code: UserCode) -> Checkpoint:
    winner = state["winner"] and whole_gait(state["winner"], code)
    whole = state | {"config": whole_config(state["config"], code), "winner": winner}
    return Checkpoint.model_validate(whole, context=code)
