"""A gait file: the parameters, the config that it takes to play them, and what their run measured."""

from pathlib import Path
from typing import Any

from pydantic import create_model

from gait_opt.config.defaults import family_of, whole_config
from gait_opt.config.loading import with_meshes_in
from gait_opt.config.migrations import migrated_parameters
from gait_opt.config.schema import FORMAT, Config, config_schema, parameters_schema
from gait_opt.config.user_code import NO_CODE, UserCode
from gait_opt.config.validation import check_format, validate
from gait_opt.config.yaml import Document, read_yaml
from gait_opt.errors import InputError
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.gaits.correction import fits

BEST = "best.yaml"


def gait_path(path: Path) -> Path:
    """A gait file's path as it is, or that of a run folder's best gait."""
    if path.is_dir() and not (path / BEST).exists():
        raise InputError(f"{path} has no {BEST}: it is not a run folder, or its run found no gait")
    return path / BEST if path.is_dir() else path


def read_gait(path: Path, code: UserCode = NO_CODE) -> GaitSpec:
    """The gait in a file, or the best of a run folder. If it was edited, its figures are left out."""
    path = gait_path(path)
    document = read_yaml(path)
    check_format(document)
    if "parameters" not in document.data and document.data.keys() & Config.model_fields.keys() - {"format"}:
        raise InputError(f"{path} is a config, not a gait: it has no 'parameters'")
    data = whole_gait(document.data, code)
    family = family_of(data["config"], code)
    schema = create_model(
        "GaitSpec",
        __base__=GaitSpec,
        parameters=(parameters_schema(family), ...),
        config=(config_schema(family), ...),
    )
    checked = validate(schema, Document(data, document.places), code)
    gait = GaitSpec.model_validate(checked.model_dump(), context=code)
    gait = gait.model_copy(update={"config": with_meshes_in(path.parent, gait.config)})
    if gait.calibration and not family.steers:
        place = document.place(("calibration",))
        raise InputError(f"{place}: a {family.name} gait has one speed; delete 'calibration'")
    if gait.correction is not None and not fits(gait.correction, family):
        place = document.place(("correction",))
        raise InputError(
            f"{place}: these are not the weights of a {family.name} gait; restore or delete them"
        )
    if gait.measured_for and not gait.measured_for.startswith(gait.digest()[0]):
        return GaitSpec(parameters=gait.parameters, config=gait.config, correction=gait.correction)
    if not gait.is_unchanged:
        return gait.unmeasured(gait.config)
    # From here on, an older file's calibration is tied to its config too.
    return gait.stamped(2) if gait.calibration and not gait.figures else gait


def whole_gait(data: dict[str, Any], code: UserCode) -> dict[str, Any]:
    """A gait's data in today's format. Keys that its config omits take the defaults of the gait's format."""
    config = whole_config(data.get("config", {}), code, data.get("format", FORMAT))
    if "parameters" in data:
        data = data | {"parameters": migrated_parameters(data["parameters"], family_of(config, code).name)}
    return data | {"format": FORMAT, "config": config}
