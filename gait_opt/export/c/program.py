"""A gathered text of Python as C. A helper is printed once for each set of types that it is called with."""

import ast
import builtins
from collections.abc import Collection, Sequence

import numpy as np

from gait_opt.export.c.expressions import Expressions, NoFormInCError, Value
from gait_opt.export.c.kinds import FLOAT, INT, Array, Kind, Number, Tuples
from gait_opt.export.c.statements import Function
from gait_opt.export.c.text import identifier, numbers


class Program:
    """Ask for each `function` that the caller needs, and then for the `text`. It avoids the names `taken`."""

    def __init__(self, source: str, taken: Collection[str]) -> None:
        self.lines, self.tuples, self._taken = source.splitlines(), Tuples(), set(taken)
        self._library: dict[str, str] = {}
        self._values: dict[str, ast.expr] = {}
        self._definitions: dict[str, ast.FunctionDef] = {}
        for node in ast.parse(source).body:
            match node:
                case ast.Import(names) | ast.ImportFrom(_, names):
                    self._library |= {one.asname or one.name: one.name for one in names}
                case ast.Assign([ast.Name(name)], value):
                    self._values[name] = value
                case ast.FunctionDef(name):
                    self._definitions[name] = node
        self._known: dict[tuple[str, tuple[Kind, ...]], Value | None] = {}
        self._constants: list[str] = []
        self._functions: list[str] = []

    def text(self) -> str:
        """The constants, the tuples and the functions, each before its first use."""
        return "\n\n".join(["\n".join(self._constants), *self.tuples.definitions, *self._functions])

    def function(self, name: str, kinds: Sequence[Kind]) -> Value:
        """The name in C of a function for arguments of these `kinds`, and the type of its result."""
        if (key := (name, tuple(kinds))) not in self._known:
            self._known[key], own = None, self._new_name(f"walker_{identifier(name)}")
            function = Function(self, self._definitions[name], kinds)
            self._functions.append(function.printed(own))
            self._known[key] = Value(own, function.result)
        if (known := self._known[key]) is None:
            raise NoFormInCError("a function that calls itself")
        return known

    def constant(self, name: str) -> Value:
        """A number, or a table of them, that the text defines at its top."""
        if name not in self._values:
            raise NoFormInCError(f"using {name!r} as a value")
        if (known := self._known.get((name, ()))) is None:
            own, kind = self._new_name(f"WALKER_{identifier(name).upper()}"), FLOAT
            value = _evaluated(self._values[name])
            if isinstance(value, int) and abs(value) < 2**24:
                kind, text = INT, f"static const int {own} = {int(value)};"
            else:
                shape = _shape_of(value)
                text = f"static const float {own}{''.join(f'[{n}]' for n in shape)} = {numbers(value)};"
            known = Value(own, Array(shape, constant=True) if kind == FLOAT and shape else kind)
            self._known[name, ()] = known
            self._constants.append(text)
        return known

    def from_library(self, node: ast.expr) -> str | None:
        """If the expression names a builtin or a member of `math`: its name there."""
        match node:
            case ast.Attribute(ast.Name(module), name) if self._library.get(module) == "math":
                return name
            case ast.Name(name) if name not in self._definitions:
                return self._library.get(name, name if hasattr(builtins, name) else None)
        return None

    def call(self, call: ast.Call, caller: Expressions) -> Value:
        """A call of one of the text's functions. Numbers are passed as floats, but to an `int` parameter."""
        name = ast.unparse(call.func)
        if name not in self._definitions:
            raise NoFormInCError(f"calling {name!r}")
        signature = self._definitions[name].args
        names = [one.arg for one in signature.args]
        given = dict(zip(names[::-1], signature.defaults[::-1], strict=False))
        given |= dict(zip(names, call.args, strict=False)) | {
            str(one.arg): one.value for one in call.keywords
        }
        if given.keys() != set(names) or len(call.args) > len(names):
            raise NoFormInCError(f"calling {name!r} with these arguments")
        values, kinds = [caller.value(given[one]) for one in names], []
        for value, parameter in zip(values, signature.args, strict=True):
            whole = value.kind != FLOAT and getattr(parameter.annotation, "id", "") in ("int", "bool")
            kinds.append((INT if whole else FLOAT) if isinstance(value.kind, Number) else value.kind)
        function = self.function(name, kinds)
        return Value(f"{function.text}({', '.join(value.text for value in values)})", function.kind)

    def changes_things(self, node: ast.AST, seen: frozenset[str] = frozenset()) -> bool:
        """Whether a call sets a field or an item of a list, itself or through its helpers."""
        name = ast.unparse(node.func) if isinstance(node, ast.Call) else ""
        if name not in self._definitions or name in seen:
            return False
        return any(
            (isinstance(inner, ast.Attribute | ast.Subscript) and isinstance(inner.ctx, ast.Store))
            or self.changes_things(inner, seen | {name})
            for inner in ast.walk(self._definitions[name])
        )

    def _new_name(self, wanted: str) -> str:
        name, count = wanted, 1
        while name in self._taken or name.startswith(("walker_floats", "walker_tuple", "walker_item")):
            count += 1
            name = f"{wanted}_{count}" if name in self._taken else f"own_{wanted}"
        self._taken.add(name)
        return name


def _evaluated(node: ast.expr) -> object:
    """A gathered constant: a number, a call such as `float("inf")`, or a tuple of those."""
    if isinstance(node, ast.Tuple):
        return [_evaluated(one) for one in node.elts]
    return float(ast.literal_eval(node.args[0])) if isinstance(node, ast.Call) else ast.literal_eval(node)


def _shape_of(value: object) -> tuple[int, ...]:
    try:
        return np.array(value, dtype=float).shape
    except ValueError:
        raise NoFormInCError("a table whose rows differ in length") from None
