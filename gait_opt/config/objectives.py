"""The checks of a config's `objective` and `constraints`, whose keys name measures."""

import difflib
from collections.abc import Sequence
from typing import NoReturn

from pydantic import (
    BaseModel,
    ValidationError,
    ValidationInfo,
)
from pydantic_core import InitErrorDetails

from gait_opt.measures.built_in import MEASURES


def check_objective(weights: dict[str, float] | None, info: ValidationInfo) -> dict[str, float] | None:
    """Refuse weights that name no measure, or are all 0."""
    known = _measures(info)
    for name in (name for name in weights or () if name not in known):
        _refuse(name, _unknown(name, known))
    if weights and not any(weights.values()):
        raise ValueError("give a measure a weight other than 0, or write null for the family's own score")
    return weights


def check_limits(constraints: BaseModel, info: ValidationInfo) -> BaseModel:
    """Refuse limits that name no measure, or that no gait can meet."""
    known, limits = _measures(info), constraints.model_dump(exclude_none=True)
    for key in constraints.model_dump():
        if key in known:
            _refuse(key, f"a limit needs a side: write min_{key} or max_{key}")
        if not key.startswith(("min_", "max_")):
            raise ValidationError.from_exception_data(
                "", [{"type": "extra_forbidden", "loc": (key,), "input": None}]
            )
        if key[4:] not in known:
            _refuse(key, _unknown(key[4:], known, key[:4]))
    for key, least in limits.items():
        if key.startswith("min_") and least > limits.get(f"max_{key[4:]}", least):
            _refuse(key, f"{least:g} is above max_{key[4:]}, so no gait can meet both")
    return constraints


def _measures(info: ValidationInfo) -> list[str]:
    """The names of the built-in measures, and of the user's own that the config lists."""
    return [*MEASURES, *info.data.get("own_measures", ())]


def _unknown(name: str, known: Sequence[str], side: str = "") -> str:
    close = difflib.get_close_matches(name[:100], known, cutoff=0.5)
    close += [one for one in known if name in one and one not in close]
    if close:
        return f"unknown measure {name!r:.60}; did you mean {' or '.join(repr(side + one) for one in close)}?"
    others = "Pass one of your own from Python, as measures="
    return f"unknown measure {name!r:.60}; there are {', '.join(known)}. {others}"


def _refuse(key: str, cause: str) -> NoReturn:
    """Raise a fault of the `key` itself, so that the message can give its line."""
    fault = InitErrorDetails(type="value_error", loc=(key,), input=None, ctx={"error": ValueError(cause)})
    raise ValidationError.from_exception_data("", [fault])
