"""Gathering a function, and every helper and constant that it uses, into one text that stands alone."""

import ast
import builtins
import inspect
import linecache
import math
import re
import sys
import textwrap
from collections.abc import Collection, Iterator, Mapping
from functools import cache
from numbers import Real
from types import CodeType, FunctionType
from typing import Any

from gait_opt.errors import InputError

_ALLOWED = "numbers, tuples of numbers, the math module, and other plain functions"
_LIBRARIES = {"numpy", "scipy", *sys.stdlib_module_names} - {"__main__"}
_MISSING = object()


def gather(
    functions: Mapping[str, Any], taken: Collection[str] = (), instead: Mapping[Any, Any] | None = None
) -> str:
    """Python source that defines `functions` by these names, and needs nothing but the `math` module.

    A helper or constant keeps its own name, unless that is `taken`. A helper that is a key of `instead` is
    replaced with its value. The text must follow `from __future__ import annotations`, since the types in
    its signatures are left out of it.
    """
    gathered = _Gathered({*taken, *functions}, instead or {})
    for name, function in functions.items():
        if not (isinstance(function, FunctionType) and _is_plain(function)):
            raise InputError(f"a law must be a plain function, not {function!r:.60}")
        gathered.add_function(function, name)
    blocks = ["\n".join(sorted(gathered.imports)), "\n".join(gathered.constants)]
    return "\n\n\n".join(["\n\n".join(filter(None, blocks)), *gathered.functions]).strip() + "\n"


class _Gathered:
    """The parts of the text so far."""

    def __init__(self, taken: set[str], instead: Mapping[Any, Any]) -> None:
        self.imports: list[str] = []
        self.constants: list[str] = []
        self.functions: list[str] = []
        self._taken, self._instead = taken, instead
        self._names: dict[tuple[str, str | int], str] = {}

    def name_of(self, value: Any, wanted: str, comment: str = "") -> str:
        """Add `value`, which the code calls `wanted`. Returns its name in the text."""
        if (key := (wanted, _literal(value) or id(value))) in self._names:
            return self._names[key]
        name = wanted
        while name in self._taken:
            name += "_"
        self._taken.add(name)
        self._names[key] = name
        if value is math:
            self.imports.append(f"import math as {name}".removesuffix(" as math"))
        elif inspect.isbuiltin(value):
            own = value.__name__
            self.imports.append(f"from math import {own} as {name}".removesuffix(f" as {own}"))
        elif literal := _literal(value):
            self.constants.append(f"{name} = {literal}{comment}")
        else:
            self.add_function(self._instead.get(value, value), name)
        return name

    def add_function(self, function: FunctionType, name: str) -> None:
        """Add `function` under `name`, and all that it uses."""
        code, position = function.__code__, len(self.functions)
        self.functions.append("")  # A function comes before its helpers.
        source, definition = _definition(code)
        known = function.__globals__ | inspect.getclosurevars(function).nonlocals  # type: ignore[operator]
        lines = [line.encode() for line in source.splitlines()]  # The tree counts columns in bytes.
        parents = {node.value: node for node in ast.walk(definition) if isinstance(node, ast.Attribute)}
        renamed = []
        for name_node in _free_names(definition):
            node: ast.expr = name_node
            wanted, place = name_node.id, f"{code.co_filename} line {code.co_firstlineno + node.lineno - 1}"
            if wanted not in known and hasattr(builtins, wanted):
                continue
            value = known.get(wanted, _MISSING)
            # Of any other module than math, only the thing that is used comes along.
            while inspect.ismodule(value) and value is not math and node in parents:
                wanted, node = parents[node].attr, parents[node]
                value = getattr(value, wanted, _MISSING)
            if value is _MISSING:
                raise InputError(f"{place}: {ast.unparse(node)!r} is not defined")
            if not _is_plain(value):
                raise InputError(f"{place}: a law cannot use {ast.unparse(node)!r}. It may use {_ALLOWED}")
            while node is not name_node and wanted in (*code.co_varnames, *code.co_cellvars):
                wanted += "_"
            new = self.name_of(value, wanted, _comment(code.co_filename, wanted))
            renamed.append((node.lineno - 1, node.col_offset, node.end_col_offset, new))
        for row, start, end, new in sorted(renamed, reverse=True):
            lines[row] = lines[row][:start] + new.encode() + lines[row][end:]
        self.functions[position] = re.sub(r"def\s+\w+", f"def {name}", b"\n".join(lines).decode(), count=1)


@cache  # so that editing a script while it searches changes nothing
def _definition(code: CodeType) -> tuple[str, ast.FunctionDef]:
    """A function's source, and its syntax tree."""
    try:
        source = textwrap.dedent(inspect.getsource(code)).rstrip()
        [definition] = ast.parse(source).body
    except OSError:
        raise InputError(
            f"the source of {code.co_name} cannot be read; define a law in a file or a notebook"
        ) from None
    except (SyntaxError, ValueError):  # A lambda's source is a piece of another statement.
        definition = ast.Pass()
    if not isinstance(definition, ast.FunctionDef) or definition.decorator_list:
        place = f"{code.co_filename} line {code.co_firstlineno}"
        raise InputError(f"{place}: a law and its helpers must each be a plain 'def', with no decorator")
    return source, definition


def _free_names(definition: ast.FunctionDef) -> Iterator[ast.Name]:
    """The names that a function takes from outside, in their order. Its annotations do not count."""
    everything = list(ast.walk(definition))
    names = [node for node in everything if isinstance(node, ast.Name)]
    own = {node.arg for node in everything if isinstance(node, ast.arg)}
    own |= {node.id for node in names if isinstance(node.ctx, ast.Store)}
    annotations = (getattr(node, key, None) for node in everything for key in ("annotation", "returns"))
    types = {part for annotation in filter(None, annotations) for part in ast.walk(annotation)}
    for node in sorted(names, key=lambda node: (node.lineno, node.col_offset)):
        if node.id not in own and node not in types:
            yield node


def _is_plain(value: Any) -> bool:
    """Whether a text that stands alone can hold `value`."""
    if inspect.isbuiltin(value):
        return value.__module__ == "math"
    if isinstance(value, FunctionType):
        return value.__module__.partition(".")[0] not in _LIBRARIES
    return value is math or _literal(value) is not None


def _literal(value: Any) -> str | None:
    """Python for a number or a tuple of them, and None for anything else."""
    if isinstance(value, tuple):
        items = list(filter(None, map(_literal, value)))
        if len(items) < len(value):
            return None
        return f"({items[0]},)" if len(items) == 1 else f"({', '.join(items)})"
    if not isinstance(value, Real):
        return None
    number = value if isinstance(value, int) else float(value)
    return repr(number) if math.isfinite(number) else f'float("{number}")'


@cache
def _comment(file: str, name: str) -> str:
    """The comment at the end of the line that sets a constant, which often gives its unit."""
    found = re.search(rf"^{name} = [^#\n]*?(  # .*)$", "".join(linecache.getlines(file)), re.MULTILINE)
    return found[1] if found else ""
