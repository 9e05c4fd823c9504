"""A gait file: the 12 parameters, the config that it takes to play them, and what their run measured."""

from pathlib import Path
from typing import Self

from pydantic import model_validator

from gait_opt.arrays import Booleans, Floats
from gait_opt.errors import InputError
from gait_opt.files import expand_home
from gait_opt.gait.episode import joint_targets
from gait_opt.gait.joint_limits import joints_past_range
from gait_opt.runs.config import FORMAT, Config, Parameters, Section
from gait_opt.runs.config_file import over_defaults
from gait_opt.runs.validation import check_format, validate
from gait_opt.runs.yaml_reader import Document, read_yaml

BEST = "best.yaml"


class StageResult(Section):
    """The best upright, feasible gait when a stage of the search ended, by the search's own score."""

    algorithm: str
    generations: int
    episodes: int
    score: float | None
    distance_m: float | None


class TrialResults(Section):
    """How a gait did in trials that differ from the plain world: one entry a trial."""

    distances_m: list[float]
    sideways_m: list[float]
    fell: list[bool]
    blow_ups: int
    """How many of the falls were simulations that went unstable."""

    @classmethod
    def from_arrays(cls, distances: Floats, sideways: Floats, fell: Booleans, blew_up: Booleans) -> Self:
        """From arrays of shape (trials,), to the millimetre."""
        return cls(
            distances_m=distances.round(3).tolist(),
            sideways_m=sideways.round(3).tolist(),
            fell=fell.tolist(),
            blow_ups=int(blew_up.sum()),
        )

    @model_validator(mode="after")
    def _one_entry_a_trial(self) -> Self:
        if not 0 < len(self.fell) == len(self.distances_m) == len(self.sideways_m):
            raise ValueError("the three lists must be equally long; restore them, or delete 'results'")
        return self

    @property
    def upright_share(self) -> float:
        return 1 - sum(self.fell) / len(self.fell)

    @property
    def upright_distances_m(self) -> list[float]:
        return [distance for distance, fell in zip(self.distances_m, self.fell, strict=True) if not fell]


class Results(Section):
    """What a run measured. `distance_m` is the gait's own, in the plain world."""

    distance_m: float
    finished: bool
    stages: list[StageResult]
    trials: TrialResults | None
    """Played once the gait was chosen, so neither the search nor the choice saw them."""


class Gait(Section):
    """The content of a gait file."""

    format: int = FORMAT
    parameters: Parameters
    results: Results | None = None
    config: Config

    def targets(self) -> Floats:
        """The motor targets of a whole episode. Shape (samples, joints), in radians."""
        problem = self.config.problem
        return joint_targets(self.parameters.array()[None], problem.formulation, problem.walk_s).squeeze(0)

    def warnings(self) -> list[str]:
        """A sentence for each joint that the gait commands past the robot's range."""
        return [
            f"the gait commands {joint} {past:.3g} rad past its range; the motor stops at the limit"
            for joint, past in joints_past_range(self.targets()).items()
        ]


def load_gait(path: Path) -> Gait:
    """The gait in a file, or the best of a run folder. Config keys that it omits take their defaults."""
    path = expand_home(path)
    if path.is_dir():
        if not (path / BEST).exists():
            raise InputError(f"{path} has no {BEST}: it is not a run folder, or its run found no gait")
        path = path / BEST
    document = read_yaml(path)
    check_format(document)
    if "parameters" not in document.data and document.data.keys() & Config.model_fields.keys() - {"format"}:
        raise InputError(f"{path} is a config, not a gait: it has no 'parameters'")
    data = document.data | {"config": over_defaults(document.data.get("config", {}))}
    return validate(Gait, Document(data, document.places))
