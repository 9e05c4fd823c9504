"""What a user changes of a gait for one call: its parameters, as against the keys of its config."""

import difflib
import warnings
from collections.abc import Sequence

from gait_opt.config.loading import setting_key
from gait_opt.config.settings import Config, parameters_schema
from gait_opt.config.validation import validate
from gait_opt.config.yaml_reader import Document, parse_yaml
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.storage.gait_file import GaitFile

_FOR_SEARCHES = ("bounds", "search", "start_from")


def split_settings(gait: GaitFile, settings: Sequence[str]) -> tuple[list[str], list[str]]:
    """Of `KEY=VALUE` texts, those for parameters, such as `k2=0.5`, and those for the gait's config."""
    parameters, keys = [], []
    for setting in settings:
        key, value = setting_key(setting), setting.partition("=")[2]
        if key[0] == "parameters" and len(key) == 2:
            parameters.append(f"{key[1]}={value}")
        elif len(key) == 1 and key[0] not in Config.model_fields and _is_like_a_parameter(gait, key[0]):
            parameters.append(setting)
        else:
            keys.append(setting)
        if key[0] in _FOR_SEARCHES:
            fix = f"; to change the gait, write --set {key[-1]}=VALUE" if key[-1] in gait.parameters else ""
            warnings.warn(f"{'.'.join(key)} acts only on a search{fix}", GaitOptWarning, stacklevel=4)
    return parameters, keys


def with_changed_parameters(gait: GaitFile, settings: Sequence[str], place: str) -> GaitFile:
    """`gait` with each of the `NAME=VALUE` texts applied. An error's message begins with `place`."""
    values: dict[str, object] = dict(gait.parameters)
    for setting in settings:
        name, text = ".".join(setting_key(setting)), setting.partition("=")[2]
        if name not in gait.parameters:
            close = difflib.get_close_matches(name, gait.parameters, n=1)
            fix = f"did you mean {close[0]!r}?" if close else f"it has {', '.join(gait.parameters)}"
            raise InputError(f"{place}: a {gait.config.gait} gait has no parameter {name!r:.60}; {fix}")
        values[name] = parse_yaml(text, place).data
    checked = validate(parameters_schema(gait.config.family), Document(values, {(): place}))
    return gait.with_parameters(checked.model_dump())


def _is_like_a_parameter(gait: GaitFile, name: str) -> bool:
    """Whether `name` is nearer to a parameter than to a key, so that a slip gets the right advice."""
    keys = {
        key for one in Config.model_fields.values() for key in getattr(one.annotation, "model_fields", ())
    }
    known = [*gait.parameters, *Config.model_fields, *keys]
    return name in gait.parameters or any(
        one in gait.parameters for one in difflib.get_close_matches(name, known, n=1)
    )
