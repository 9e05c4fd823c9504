"""A user's own measures: Python functions of one walk. Files hold only their names."""

import math
import re
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from pathlib import Path

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.errors import GaitOptError, InputError
from gait_opt.measures.built_in import MEASURES, Measure
from gait_opt.measures.walk import Walk
from gait_opt.measures.walks import Walks
from gait_opt.simulators.recording import CHANNELS

OwnMeasures = Mapping[str, Callable[[Walk], float]]
"""Functions by name. Each takes one walk, and gives one number."""

_TAKEN = ("distance_m", "fell", "fall", "undefined")
_given: ContextVar[OwnMeasures | None] = ContextVar("measures", default=None)


class MeasureError(GaitOptError):
    """A user's measure raised an exception, or gave no finite number."""


@contextmanager
def measuring(functions: OwnMeasures | None) -> Iterator[None]:
    """Let the tasks that are made within this block use these `functions`."""
    if not (functions is None or (isinstance(functions, Mapping) and all(map(callable, functions.values())))):
        raise InputError(f'measures must be functions by name, as in {{"sway": sway}}, not {functions!r:.60}')
    for name in functions or ():
        if not (isinstance(name, str) and re.fullmatch("[a-z][a-z0-9_]*", name)) or name in ("none", "null"):
            raise InputError(f"a measure cannot be called {name!r:.60}; use small letters, digits and _")
        if name in MEASURES or name in _TAKEN:
            raise InputError(f"{name} is a built-in measure; give yours another name")
    token = _given.set(functions or _given.get())
    try:
        yield
    finally:
        _given.reset(token)


def given_measures() -> OwnMeasures | None:
    """The functions that were given to `measuring`."""
    return _given.get()


def own_measures() -> dict[str, Measure]:
    """The functions that were given to `measuring`, as measures of a batch of walks."""
    return {
        name: Measure(name, partial(_of_each, name, function), "{:z.4g}".format, CHANNELS)
        for name, function in (_given.get() or {}).items()
    }


def _of_each(name: str, function: Callable[[Walk], float], walks: Walks) -> Floats:
    values = np.empty(len(walks.poses))
    for episode in range(len(values)):
        try:
            value = function(Walk(walks, episode))
        except Exception as error:
            raise MeasureError(f"the measure {name!r} raised {error!r}{_place(function, error)}") from error
        one = np.asarray(value)
        if (
            one.size != 1
            or one.dtype.kind not in "biuf"
            or np.ma.is_masked(value)
            or not math.isfinite(one.item())
        ):
            shown = f"an array of shape {one.shape}" if one.size > 1 else f"{value!r:.60}"
            raise MeasureError(
                f"the measure {name!r} returned {shown}, not one finite number{_place(function)}"
            )
        values[episode] = one.item()
    return values


def _place(function: object, error: Exception | None = None) -> str:
    """The user's own line: the last that ran in the function's file, or else the function's first."""
    code = getattr(getattr(function, "func", function), "__code__", None)
    frames = traceback.extract_tb(error.__traceback__)[1:] if error else []
    file = code.co_filename if code else frames[0].filename if frames else None
    frames = [frame for frame in frames if frame.filename == file]
    if not frames and code:
        frames = [traceback.FrameSummary(code.co_filename, code.co_firstlineno, code.co_name)]
    return "".join(
        f", in {Path(one.filename).name} line {one.lineno}:\n    {one.line}" for one in frames[-1:]
    )
