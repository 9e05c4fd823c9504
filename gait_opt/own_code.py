"""A user's own code: running the file that holds it, finding its line in an error, and noticing edits."""

import contextlib
import difflib
import dis
import hashlib
import inspect
import re
import runpy
import sys
import traceback
from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from gait_opt.errors import GaitOptError, InputError
from gait_opt.files import expand_home

SOURCE = re.compile(r"(.+?\.py):(\w+)")
"""How a command line names a thing in a Python file: FILE.py:NAME."""


class OwnCodeError(GaitOptError):
    """A user's measure or optimizer raised an exception, or returned what cannot be used."""


def load(source: str) -> tuple[Any, str]:
    """Run the file of a `source`. Returns the thing that it names, and the source with an absolute path.

    Only a command line or a call may ask for this, and never a config or a gait file.
    """
    if not (found := SOURCE.fullmatch(source)):
        raise InputError(f"name your own code as FILE.py:NAME, as in march.py:MARCH, not {source!r:.200}")
    path, name = expand_home(found[1]).absolute(), found[2]
    if not path.is_file():
        raise InputError(f"{source}: there is no file {path}")
    if str(path.parent) not in sys.path:  # Like a script, it may import its neighbours.
        sys.path.append(str(path.parent))
    try:
        with contextlib.redirect_stdout(sys.stderr):  # Standard output is for our results.
            names = runpy.run_path(str(path), run_name="own_code_file")
    except (Exception, SystemExit) as error:
        cause = error if isinstance(error, GaitOptError | SyntaxError) else f"it raised {error!r}"
        raise InputError(f"cannot load {source}: {cause}{_line(str(path), error)}") from error
    if name not in names:
        own = [one for one in names if not one.startswith("_")]
        raise InputError(f"{found[1]} defines no {name!r}; {nearest(name, own)}")
    return names[name], f"{path}:{name}"


def nearest(name: str, known: list[str]) -> str:
    """Words that offer the `known` names which are nearest to a mistyped one, or else all of them."""
    lower = {one.lower(): one for one in known}
    close = [lower[one] for one in difflib.get_close_matches(name.lower()[:100], lower)]
    close = close or [one for one in known if name and name in one]
    return f"did you mean {' or '.join(map(repr, close))}?" if close else f"there are {', '.join(known)}"


def place(function: object, error: Exception | None = None) -> str:
    """The user's own line: the last that ran in the function's file, or else the function's first."""
    code = getattr(getattr(function, "func", function), "__code__", None)
    frames = traceback.extract_tb(error.__traceback__)[1:] if error else []
    file = code.co_filename if code else frames[0].filename if frames else ""
    first = _shown(traceback.FrameSummary(file, code.co_firstlineno, code.co_name)) if code else ""
    return (error and _line(file, error)) or first


def _line(file: str, error: BaseException) -> str:
    frames = [one for one in traceback.extract_tb(error.__traceback__) if one.filename == file]
    return _shown(frames[-1]) if frames else ""


def _shown(frame: traceback.FrameSummary) -> str:
    return f", in {Path(frame.filename).name} line {frame.lineno}:\n    {frame.line}"


def fingerprint(code: object) -> str:
    """Six digits that change when a class or a function is edited, or one of its module that it uses.

    They are of compiled code, since a notebook keeps no source of a class. So comments do not count.
    """
    return hashlib.sha256("\n".join(_parts(code, None, set())).encode()).hexdigest()[:6]


def _parts(value: Any, module: str | None, seen: set[int]) -> Iterator[str]:
    """The text of what `value` does. Classes and functions from outside `module` count only by name."""
    inner: list[Any] = []
    if isinstance(value, type | FunctionType):
        yield value.__name__
        if id(value) not in seen and module in (None, value.__module__):
            seen.add(id(value))
            module, inner = value.__module__, _contents(value)
    elif isinstance(value, CodeType):
        yield f"{value.co_code.hex()} {value.co_names}"
        inner = list(value.co_consts)
    elif isinstance(value, staticmethod | classmethod | property):
        inner = [value.fget if isinstance(value, property) else value.__func__]
    elif is_dataclass(value):
        inner = list(vars(value).values())
    elif isinstance(value, Mapping | list | tuple):
        inner = list(value.items() if isinstance(value, Mapping) else value)
    elif isinstance(value, frozenset):
        yield from sorted(map(repr, value))
    elif isinstance(value, int | float | str | np.ndarray | np.generic | None):
        yield repr(value)
    for one in inner:
        yield from _parts(one, module, seen)


def _contents(code: type | FunctionType) -> list[Any]:
    """A class's bases and members, or a function's code, its defaults and what it takes from outside."""
    if isinstance(code, type):
        members = vars(code).items()
        return [*code.__bases__, *(one for name, one in members if callable(one) or name[:2] != "__")]
    used = [code.__globals__.get(name) for name in _names(code.__code__)]
    # A list or a dict out there may be a log that the code fills, and would never be the same twice.
    outside = [*used, *inspect.getclosurevars(code).nonlocals.values()]
    fixed = [one for one in outside if not isinstance(one, list | dict)]
    return [code.__code__, code.__defaults__, code.__kwdefaults__, *fixed]


def _names(code: CodeType) -> list[str]:
    """The global names that `code` loads, also in the functions inside it."""
    inside = [name for one in code.co_consts if isinstance(one, CodeType) for name in _names(one)]
    return [*(one.argval for one in dis.get_instructions(code) if one.opname == "LOAD_GLOBAL"), *inside]
