"""A gait file: the parameters, the config that it takes to play them, and what their run measured."""

import hashlib
import warnings
from pathlib import Path

from pydantic import create_model

from gait_opt.config.defaults import family_of
from gait_opt.config.loading import to_yaml
from gait_opt.config.migrations import whole_gait
from gait_opt.config.schema import Config, config_schema, parameters_schema
from gait_opt.config.validation import check_format, validate
from gait_opt.config.yaml import Document, read_yaml
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.gait import GaitSpec

BEST = "best.yaml"
_MEASURED_FOR = "measured_for"


def gait_yaml(gait: GaitSpec) -> str:
    """The text of a gait file. If it holds anything measured, a checksum says for which parameters."""
    first, rest = to_yaml(gait).split("\n", 1)
    mark = f"{_MEASURED_FOR}: {_checksum(gait)}  # If a parameter changes, its figures are ignored.\n"
    return f"{first}\n{mark * bool(gait.results or gait.calibration)}{rest}"


def _checksum(gait: GaitSpec) -> str:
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


def read_gait(path: Path) -> GaitSpec:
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
        "GaitSpec",
        __base__=GaitSpec,
        parameters=(parameters_schema(family), ...),
        config=(config_schema(family), ...),
    )
    gait = GaitSpec.model_validate(validate(schema, Document(data, document.places)).model_dump())
    if gait.calibration and not family.steers:
        place = document.place(("calibration",))
        raise InputError(f"{place}: a {family.name} gait has one speed; delete 'calibration'")
    if measured_for not in (None, _checksum(gait)) and (gait.results or gait.calibration):
        note = f"the parameters in {path} have been changed, so the figures that it holds are ignored"
        warnings.warn(note, GaitOptWarning, stacklevel=3)
        return GaitSpec(parameters=gait.parameters, config=gait.config)
    return gait
