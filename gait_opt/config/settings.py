"""Settings: the keys that a user changes for one call, as one nested dict over a config's data."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from numbers import Real
from typing import Any

import numpy as np

from gait_opt.config.yaml import Document, Key, key_name, parse_yaml, scalar
from gait_opt.errors import InputError

Settings = Mapping[str, Any] | Sequence[str] | Document | None
"""Config keys to change, as in `{"physics.friction": 0.8}`, or as the texts that `--set` takes."""


def parse_settings(*layers: Settings) -> Document:
    """The settings as nested data, with the option that gave each key. A later one overrides an earlier."""
    changes = Document({}, {(): "the settings"})
    for layer in layers:
        for one in [layer] if isinstance(layer, Document) else _each_setting(layer):
            changes = overlaid(changes, one)
    return changes


def given(options: Mapping[str, Any]) -> dict[str, Any]:
    """The `options` of a call that were not left at None."""
    return {key: value for key, value in options.items() if value is not None}


def overlaid(base: Document, changes: Document) -> Document:
    """`base` with `changes`. A fault in a key that they give is then blamed on the option, not the file."""
    replaced = {key[:2] for key in keys_of(changes.data)}
    places = changes.places | {key: place for key, place in base.places.items() if key[:2] not in replaced}
    return Document(merged(base.data, changes.data), places | {key: changes.place(key) for key in replaced})


def merged(base: Any, change: Any) -> Any:
    """`base` with the keys that `change` gives, at any depth."""
    if not isinstance(base, dict):
        return change
    if change == "":  # a section whose lines are all commented out
        return base
    if not isinstance(change, dict):
        return change
    return base | {key: merged(base.get(key), value) for key, value in change.items()}


def keys_of(data: Mapping[str, Any]) -> Iterator[Key]:
    """The path to each value of nested `data`."""
    for name, value in data.items():
        if isinstance(value, dict):
            yield from ((name, *key) for key in keys_of(value))
        else:
            yield (name,)


def _each_setting(settings: Mapping[str, Any] | Sequence[str] | None) -> Iterator[Document]:
    if isinstance(settings, Mapping):
        for name, value in settings.items():
            key = _key(str(name))
            yield _nested(key, _plain(value, key), f"option {name}={value}"[:200])
        return
    if isinstance(settings, str) or not all(isinstance(setting, str) for setting in settings or ()):
        raise InputError(
            f'settings must be a dict, such as {{"physics.friction": 0.8}}, not {settings!r:.60}'
        )
    for setting in settings or ():
        name, _, text = setting.partition("=")
        if not (name and text):
            raise InputError(f"--set {setting}: write KEY=VALUE, as in search.population=60")
        key, place = _key(name), f"option {setting}"[:200]
        yield _nested(key, _unquoted(text) if key == ("robot",) else parse_yaml(text, place).data, place)


def _key(name: str) -> Key:
    return tuple(map(key_name, name.split(".")))


def _nested(key: Key, value: Any, place: str) -> Document:
    for name in reversed(key):
        value = {name: value}
    return Document(value, {(): place, key[:1]: place, key[:2]: place})


def _plain(value: Any, key: Key) -> Any:
    """A Python value as a file's would be read. True stays a word, so that it never passes for 1."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key_name(str(name)): _plain(one, (*key, name)) for name, one in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(one, key) for one in value]
    if value is None or (isinstance(value, Real) and not isinstance(value, bool)):
        return value
    return str(value) if key == ("robot",) else scalar(str(value))


def _unquoted(text: str) -> Any:
    """A path may hold any character, so it is not read as YAML."""
    with suppress(ValueError):
        return json.loads(text) if text.startswith('"') else text
    return text.strip('"')
