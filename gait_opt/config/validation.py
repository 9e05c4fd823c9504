"""Checks a document against its schema, and words what is wrong: the file, the line, the key and the fix."""

import difflib
import re
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from gait_opt.config.schema import FORMAT
from gait_opt.config.user_code import NO_CODE, UserCode
from gait_opt.config.yaml import Document, Key
from gait_opt.errors import InputError
from gait_opt.gaits.families import FAMILIES

Model = TypeVar("Model", bound=BaseModel)

_COMMA_FIX = "write decimals with a point, as in 0.5, and no thousands separator"


def check_format(document: Document) -> None:
    """Refuse a file from a later release, before its unknown keys can mislead."""
    found = document.data.get("format", str(FORMAT))
    if any(str(found) in (str(known), f"{known}.0") for known in range(1, FORMAT + 1)):
        return
    newer = isinstance(found, str) and re.fullmatch(r"[1-9][0-9]*", found)
    fix = "upgrade gait-opt to read it" if newer else f"write 'format: {FORMAT}'"
    place = document.place(("format",))
    raise InputError(f"{place}: format is {_shown(found)}, but this release reads up to {FORMAT}; {fix}")


def validate(schema: type[Model], document: Document, code: UserCode = NO_CODE) -> Model:
    """The document as a `schema`, or an `InputError` about its first fault."""
    try:
        return schema.model_validate(document.data, context=code)
    except ValidationError as error:
        raise _first_of(error.errors(), schema, document) from None


def check_each_key(schema: type[BaseModel], document: Document) -> None:
    """Raise an `InputError` only about a key, or a value, that is wrong whatever the others are."""
    try:
        schema.model_validate(document.data)
    except ValidationError as error:
        if faults := [one for one in error.errors() if one["type"] != "value_error"]:
            raise _first_of(faults, schema, document) from None


def _first_of(faults: list[ErrorDetails], schema: type[BaseModel], document: Document) -> InputError:
    fault = min(faults, key=_remoteness)
    return InputError(f"{document.place(fault['loc'])}: {_describe(fault, schema)}")


def _remoteness(fault: ErrorDetails) -> tuple[bool, bool]:
    """Causes first. A wrong family makes its parameters unknown, and a misspelt key leaves one missing."""
    return fault["loc"][-1:] != ("gait",), fault["type"] != "extra_forbidden"


def _describe(fault: ErrorDetails, schema: type[BaseModel]) -> str:
    kind, key, value = fault["type"], fault["loc"], fault["input"]
    name = ".".join(part for part in key if isinstance(part, str))
    if kind == "extra_forbidden":
        return _unknown_key(key, schema)
    if kind == "value_error":
        return f"{name}: {fault['ctx']['error']}".removeprefix(": ")
    if kind == "missing" and isinstance(key[-1], str):
        return f"{name} is missing; add a line '{key[-1]}: ...'"
    if kind in ("missing", "too_long", "tuple_type"):
        fix = f"; {_COMMA_FIX}" if kind == "too_long" else ""
        return f"{name} must be two numbers, as in [0, 0.5], not {_shown(value)}{fix}"
    if kind in ("model_type", "dict_type"):
        return f"{name} must hold indented lines of 'key: value', not {_shown(value)}"
    if value in (None, ""):
        return f"{name} has no value; give it one"
    if kind.endswith("_parsing") and re.search(r"\d,\d", str(value)):
        return f"{name} is {_shown(value)}; {_COMMA_FIX}"
    demand = fault["msg"].removeprefix("Input should be ").split(", unable")[0].split(", got")[0]
    demand = demand.replace("a valid integer", "a whole number").replace("a valid ", "a ")
    return f"{name} must be {demand}, not {_shown(value)}"


def _unknown_key(key: Key, schema: type[BaseModel]) -> str:
    *parents, name = map(str, key)
    if name.isdigit():
        return f"a comma splits a number before {name!r}; {_COMMA_FIX}"
    paths = _key_paths(schema)
    siblings = [path[-1] for path in paths if list(path[:-1]) == parents]
    if homes := [".".join(path[:-1]) for path in paths if path[-1] == name]:
        home = f"under {homes[0]}, as {homes[0]}.{name}" if homes[0] else "at the top level, in no section"
        return f"unknown key {name!r} here; it belongs {home}"
    owners = [family.name for family in FAMILIES.values() if name in family.names]
    if owners and parents[-1:] in (["bounds"], ["parameters"], ["start_from"]):
        return (
            f"unknown key {name!r}, which is another family's; for that, give the config 'gait: {owners[0]}'"
        )
    if close := difflib.get_close_matches(name, siblings, n=1):
        return f"unknown key {_shown(name)}; did you mean {close[0]!r}?"
    return f"unknown key {_shown(name)}; the keys here are {', '.join(siblings)}"


def _key_paths(schema: type[BaseModel]) -> list[tuple[str, ...]]:
    paths: list[tuple[str, ...]] = []
    for name, field in schema.model_fields.items():
        paths.append((name,))
        for kind in (field.annotation, *get_args(field.annotation)):
            if isinstance(kind, type) and issubclass(kind, BaseModel):
                paths += [(name, *path) for path in _key_paths(kind)]
    return paths


def _shown(value: Any) -> str:
    text = repr(value) if isinstance(value, str) else str(value).replace("'", "")
    return text if len(text) <= 60 else text[:57] + "..."
