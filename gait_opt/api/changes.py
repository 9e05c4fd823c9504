"""A call's settings on a gait: which of them are its parameters, and which are keys of its config."""

import difflib
import warnings
from typing import Any

from gait_opt.config.loading import change_config, check_at_once
from gait_opt.config.schema import Config, parameters_schema
from gait_opt.config.settings import Settings, keys_of, parse_settings
from gait_opt.config.validation import validate
from gait_opt.config.yaml import Document
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.examination import judged
from gait_opt.evaluation.gait import FOR_SEARCHES, GaitSpec
from gait_opt.own_code import nearest


def check_keys(settings: Settings) -> None:
    """Refuse the `settings` that no gait could take. Only a gait can tell what else is a parameter."""
    changes = parse_settings(settings)
    keys = {name: value for name, value in changes.data.items() if name in Config.model_fields}
    check_at_once(Document(keys, changes.places))


def with_changes(gait: GaitSpec, changes: Document) -> GaitSpec:
    """`gait` with these `changes`, and without any figure that they make untrue."""
    parameters, keys = _split(gait, changes.data)
    config = change_config(gait.config, Document(keys, changes.places))
    if config.gait != gait.config.gait:
        raise InputError("the gait family cannot be changed: another one has other parameters")
    gait = gait.with_config(config)
    gait = judged(gait) if "robot" in keys and "simulator" not in keys else gait
    return with_parameters(gait, parameters, "option --set")


def with_parameters(gait: GaitSpec, changes: dict[str, Any], place: str) -> GaitSpec:
    """`gait` with the parameters that `changes` give. An error's message begins with `place`."""
    for name in (name for name in changes if name not in gait.parameters):
        fix = nearest(name, list(gait.parameters))
        raise InputError(f"{place}: a {gait.config.gait} gait has no parameter {name!r:.60}; {fix}")
    values = Document(gait.parameters | changes, {(): place})
    return gait.with_parameters(validate(parameters_schema(gait.config.family), values).model_dump())


def _split(gait: GaitSpec, changes: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Split a call's `changes` into those of the gait's parameters, such as `k2`, and those of its config."""
    parameters: dict[str, Any] = {}
    keys: dict[str, Any] = {}
    for name, value in changes.items():
        if name == "parameters" and isinstance(value, dict):
            parameters |= value
        elif name not in Config.model_fields and _is_like_a_parameter(gait, name):
            parameters[name] = value
        else:
            keys[name] = value
    for key in (key for key in keys_of(keys) if key[0] in FOR_SEARCHES):
        fix = f"; to change the gait, write --set {key[-1]}=VALUE" if key[-1] in gait.parameters else ""
        warnings.warn(f"{'.'.join(map(str, key))} acts only on a search{fix}", GaitOptWarning, stacklevel=5)
    return parameters, keys


def _is_like_a_parameter(gait: GaitSpec, name: str) -> bool:
    """Whether `name` is nearer to a parameter than to a key, so that a slip gets the right advice."""
    keys = {
        key for one in Config.model_fields.values() for key in getattr(one.annotation, "model_fields", ())
    }
    known = [*gait.parameters, *Config.model_fields, *keys]
    return name in gait.parameters or any(
        one in gait.parameters for one in difflib.get_close_matches(name, known, n=1)
    )
