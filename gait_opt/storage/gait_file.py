"""A gait file: the parameters, the config that it takes to play them, and what their run measured."""

import hashlib
import warnings
from pathlib import Path
from typing import Any, Self

from pydantic import SerializerFunctionWrapHandler, create_model, model_serializer

from gait_opt.config.defaults import family_of
from gait_opt.config.loading import to_yaml
from gait_opt.config.migrations import whole_gait
from gait_opt.config.settings import FORMAT, Config, Section, config_schema, parameters_schema
from gait_opt.config.validation import check_format, validate
from gait_opt.config.yaml_reader import Document, read_yaml
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.steering import SteeringResults
from gait_opt.evaluation.trials import TrialResults

BEST = "best.yaml"
_MEASURED_FOR = "measured_for"


class StageResult(Section):
    """The best upright, feasible gait when a stage of the search ended, by the search's own score."""

    algorithm: str
    generations: int
    episodes: int
    score: float | None
    distance_m: float | None


class Results(Section):
    """What a run measured. `distance_m` is the gait's own, in the plain world."""

    distance_m: float
    finished: bool
    stages: list[StageResult]
    trials: TrialResults | None
    """Played once the gait was chosen, so neither the search nor the choice saw them."""
    steering: SteeringResults | None = None


class GaitFile(GaitSpec):
    """The content of a gait file."""

    format: int = FORMAT
    results: Results | None = None

    def with_parameters(self, parameters: dict[str, float]) -> Self:
        """The gait with these parameters. If they differ, what was measured of this one is left out."""
        return (
            self if parameters == self.parameters else type(self)(parameters=parameters, config=self.config)
        )

    @model_serializer(mode="wrap")
    def _config_last(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        fields = dump(self)
        return dict(sorted(fields.items(), key=lambda field: {"format": -1, "config": 1}.get(field[0], 0)))


def gait_yaml(gait: GaitFile) -> str:
    """The text of a gait file. If it holds anything measured, a checksum says for which parameters."""
    first, rest = to_yaml(gait).split("\n", 1)
    mark = f"{_MEASURED_FOR}: {_checksum(gait)}  # If a parameter changes, its figures are ignored.\n"
    return f"{first}\n{mark * bool(gait.results or gait.calibration)}{rest}"


def _checksum(gait: GaitFile) -> str:
    return "x" + hashlib.sha256(repr(gait.array().tolist()).encode()).hexdigest()[:12]


def gait_path(path: Path) -> Path:
    """A gait file's path as it is, or that of a run folder's best gait."""
    if path.is_dir() and not (path / BEST).exists():
        raise InputError(f"{path} has no {BEST}: it is not a run folder, or its run found no gait")
    return path / BEST if path.is_dir() else path


def holds_a_gait(path: Path) -> bool:
    """Whether a file is a gait's, even of a family that is not known here."""
    try:
        return "parameters" in read_yaml(path).data
    except InputError:
        return False


def read_gait(path: Path) -> GaitFile:
    """The gait in a file, or the best of a run folder. Config keys that it omits take their defaults."""
    path = gait_path(path)
    document = read_yaml(path)
    check_format(document)
    if "parameters" not in document.data and document.data.keys() & Config.model_fields.keys() - {"format"}:
        raise InputError(f"{path} is a config, not a gait: it has no 'parameters'")
    data = whole_gait(document.data)
    measured_for = data.pop(_MEASURED_FOR, None)
    family = family_of(data["config"])
    schema = create_model(
        "GaitFile",
        __base__=GaitFile,
        parameters=(parameters_schema(family), ...),
        config=(config_schema(family), ...),
    )
    gait = GaitFile.model_validate(validate(schema, Document(data, document.places)).model_dump())
    if gait.calibration and family.obeys != "velocity":
        place = document.place(("calibration",))
        raise InputError(f"{place}: a {family.name} gait has one speed; delete 'calibration'")
    if measured_for not in (None, _checksum(gait)) and (gait.results or gait.calibration):
        note = f"the parameters in {path} have been changed, so the figures that it holds are ignored"
        warnings.warn(note, GaitOptWarning, stacklevel=3)
        return GaitFile(parameters=gait.parameters, config=gait.config)
    return gait
