"""A gait file: the parameters, the config that it takes to play them, and what their run measured."""

from pathlib import Path
from typing import Any

from pydantic import SerializerFunctionWrapHandler, create_model, model_serializer

from gait_opt.config.defaults import family_of
from gait_opt.config.migrations import whole_gait
from gait_opt.config.settings import FORMAT, Config, Section, config_schema, parameters_schema
from gait_opt.config.validation import check_format, validate
from gait_opt.config.yaml_reader import Document, read_yaml
from gait_opt.errors import InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.steering import SteeringResults
from gait_opt.evaluation.trials import TrialResults

BEST = "best.yaml"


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

    @model_serializer(mode="wrap")
    def _config_last(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        fields = dump(self)
        return dict(sorted(fields.items(), key=lambda field: {"format": -1, "config": 1}.get(field[0], 0)))


def gait_path(path: Path) -> Path:
    """A gait file's path as it is, or that of a run folder's best gait."""
    if path.is_dir() and not (path / BEST).exists():
        raise InputError(f"{path} has no {BEST}: it is not a run folder, or its run found no gait")
    return path / BEST if path.is_dir() else path


def read_gait(path: Path) -> GaitFile:
    """The gait in a file, or the best of a run folder. Config keys that it omits take their defaults."""
    path = gait_path(path)
    document = read_yaml(path)
    check_format(document)
    if "parameters" not in document.data and document.data.keys() & Config.model_fields.keys() - {"format"}:
        raise InputError(f"{path} is a config, not a gait: it has no 'parameters'")
    data = whole_gait(document.data)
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
    return gait
