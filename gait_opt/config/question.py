"""Checks on what a config asks for: the measures that its objective weighs, and that its limits are on."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from typing import NoReturn

from pydantic import ValidationError
from pydantic_core import InitErrorDetails

from gait_opt.measures.built_in import MEASURES

SIDES = ("min_", "max_")


def check_objective(weights: Mapping[str, float], own: Sequence[str]) -> None:
    """For a validator. `own` are the names of the user's measures."""
    for name in (name for name in weights if name not in (*MEASURES, *own)):
        _refuse(name, _unknown(name, own))
    if not any(weights.values()):
        raise ValueError("give a measure a weight other than 0, or write null for the family's own score")


def check_limits(limits: Mapping[str, float], keys: Iterable[str], own: Sequence[str]) -> None:
    """For a validator. `keys` are all that were typed, and `limits` those of them that have a number."""
    for key in keys:
        if key in (*MEASURES, *own):
            _refuse(key, f"a limit needs a side: write min_{key} or max_{key}")
        if not key.startswith(SIDES):
            raise ValidationError.from_exception_data(
                "", [{"type": "extra_forbidden", "loc": (key,), "input": None}]
            )
        if key[4:] not in (*MEASURES, *own):
            _refuse(key, _unknown(key[4:], own, key[:4]))
    for key, least in limits.items():
        if key.startswith("min_") and least > limits.get(f"max_{key[4:]}", least):
            _refuse(key, f"{least:g} is above max_{key[4:]}, so no gait can meet both")


def _unknown(name: str, own: Sequence[str], side: str = "") -> str:
    known = [*MEASURES, *own]
    close = difflib.get_close_matches(name[:100], known, cutoff=0.5)
    close += [one for one in known if name in one and one not in close]
    if close:
        return f"unknown measure {name!r:.60}; did you mean {' or '.join(repr(side + one) for one in close)}?"
    others = "Pass one of your own from Python, as measures="
    return f"unknown measure {name!r:.60}; there are {', '.join(known)}. {others}"


def _refuse(key: str, cause: str) -> NoReturn:
    """Raised like this, the message can give the key's own line."""
    fault: InitErrorDetails = {
        "type": "value_error",
        "loc": (key,),
        "input": None,
        "ctx": {"error": ValueError(cause)},
    }
    raise ValidationError.from_exception_data("", [fault])
