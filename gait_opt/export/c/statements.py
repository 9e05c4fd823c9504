"""One function of a law as C: its variables, and its statements."""

import ast
from collections.abc import Generator, Iterable, Iterator, Sequence
from typing import Protocol

from gait_opt.errors import InputError
from gait_opt.export.c.expressions import (
    Expressions,
    NoFormInCError,
    Value,
    item_of,
    length_of,
    whole_number,
    widest,
)
from gait_opt.export.c.kinds import FLOAT, INT, Array, Kind, Number, Record, Tuple, Tuples
from gait_opt.export.c.text import comment, identifier

NOTHING = Number(-1, "void")
"""What a function with no result gives."""

_RESULT = "return"  # No variable can have this name.


class Surroundings(Protocol):
    """What a function needs of the program around it."""

    tuples: Tuples
    lines: list[str]

    def constant(self, name: str) -> Value: ...
    def from_library(self, node: ast.expr) -> str | None: ...
    def call(self, call: ast.Call, caller: Expressions) -> Value: ...
    def changes_things(self, node: ast.AST) -> bool: ...


class Function(Expressions):
    """A function's `definition`, for arguments of these `kinds`."""

    def __init__(self, program: Surroundings, definition: ast.FunctionDef, kinds: Sequence[Kind]) -> None:
        self._program, self._definition, self.tuples = program, definition, program.tuples
        self._parameters = dict(zip((one.arg for one in definition.args.args), kinds, strict=True))
        self._kinds = dict(self._parameters)
        names = [node for one in definition.body for node in ast.walk(one) if isinstance(node, ast.Name)]
        self._read = {node.id for node in names if isinstance(node.ctx, ast.Load)}
        self._own = {*self._parameters, *(node.id for node in names if isinstance(node.ctx, ast.Store))}
        self._loops: list[str] = []
        self._temporaries, self.counters = 0, set()

    @property
    def result(self) -> Kind:
        """The type of what it returns, once it has been `printed`."""
        return self._kinds.get(_RESULT, NOTHING)

    def printed(self, name: str) -> str:
        """The function, called `name`. A variable that begins as an int may turn out to be a float."""
        before = None
        while before != self._kinds:
            before, self._temporaries = dict(self._kinds), 0
            body = list(self._block(self._definition.body))
        if self.result != NOTHING and not _returns(self._definition.body):
            raise self._refusal(self._definition, "a function that returns a value only at times")
        declared = {key: self.tuples.declared(kind, identifier(key)) for key, kind in self._kinds.items()}
        variables = [key for key in self._kinds if key not in (*self._parameters, _RESULT)]
        head = [
            *(f"{declared[key]}{' = 0' * (not isinstance(self._kinds[key], Tuple))};" for key in variables),
            *(f"(void){identifier(key)};" for key in self._parameters if key not in self._read),
        ]
        parameters = ", ".join(declared[key] for key in self._parameters) or "void"
        summary = (ast.get_docstring(self._definition) or "").splitlines()[:1]
        signature = f"static inline {self.tuples.declared(self.result, f'{name}({parameters})')} {{"
        return "\n".join([*map(comment, summary), signature, *_indented([*head, *body]), "}"])

    def named(self, name: str) -> Value:
        if name in self._loops:
            return Value(identifier(name), INT)
        if name in self._own and name not in self._kinds:
            raise NoFormInCError(f"reading {name!r} before it is set, or after its loop,")
        return (
            Value(identifier(name), self._kinds[name]) if name in self._own else self._program.constant(name)
        )

    def from_library(self, node: ast.expr) -> str | None:
        return self._program.from_library(node)

    def helper_call(self, call: ast.Call) -> Value:
        return self._program.call(call, self)

    def _block(self, statements: Sequence[ast.stmt]) -> Iterator[str]:
        for statement in statements:
            try:
                self._check_order(statement)
                yield from self._statement(statement)
            except NoFormInCError as error:
                raise self._refusal(statement, str(error)) from None

    def _refusal(self, statement: ast.stmt, what: str) -> InputError:
        line = self._program.lines[statement.lineno - 1].strip()
        return InputError(f"in the law, {what} has no form in C, at its line\n    {line}")

    def _check_order(self, statement: ast.stmt) -> None:
        """Python works from left to right, and C in any order."""
        parts = [getattr(statement, key, None) for key in ("value", "test", "iter")]
        parts.append(statement.target if isinstance(statement, ast.AugAssign) else None)
        nodes = [node for part in parts if part for node in ast.walk(part)]
        for call in (
            node for node in nodes if isinstance(node, ast.Call) and self._program.changes_things(node)
        ):
            others = [
                node for node in nodes if node not in set(ast.walk(call)) and call not in ast.walk(node)
            ]
            for node in others:
                reads = isinstance(node, ast.Attribute | ast.Subscript) and not self.from_library(node)
                if reads or (isinstance(node, ast.Call) and not self.from_library(node.func)):
                    raise NoFormInCError("a call that changes a record, beside other work in one statement,")

    def _statement(self, node: ast.stmt) -> Iterator[str]:
        match node:
            case ast.Pass() | ast.Expr(ast.Constant()):
                pass
            case ast.Expr(ast.Call() as call):
                value = self.value(call)
                yield f"{'(void)' * (value.kind != NOTHING)}{value.text};"
            case ast.Assign([target], expression) | ast.AnnAssign(target, _, ast.expr() as expression):
                yield from self._assignment(target, expression)
            case ast.Assign(targets, expression):
                kept = yield from self._kept(self.value(expression))
                for target in targets:
                    yield from self._store(target, kept)
            case ast.AugAssign(target, operator, expression):
                yield from self._store(
                    target, self.arithmetic(self.number(target), operator, self.number(expression))
                )
            case ast.Return(None):
                yield "return;"
            case ast.Return(ast.expr() as expression):
                value = self.value(expression)
                self._widen(_RESULT, value.kind)
                yield f"return {value.text};"
            case ast.If(test, body, otherwise):
                yield f"if ({self.condition(test).text}) {{"
                yield from _indented(self._block(body))
                rest = list(self._block(otherwise))
                if [type(one) for one in otherwise] == [ast.If]:
                    yield from (f"}} else {rest[0]}", *rest[1:])
                else:
                    yield from ["} else {"] * bool(rest) + _indented(rest) + ["}"]
            case ast.While(test, body, []):
                yield from (f"while ({self.condition(test).text}) {{", *_indented(self._block(body)), "}")
            case ast.For(ast.Name(name), ast.Call(function, ends, []), body, []) if (
                self.from_library(function) == "range"
            ):
                yield from self._counting(name, ends, body)
            case ast.For(target, items, body, []):
                whole = yield from self._kept(self.value(items))
                index = f"walker_item{node.col_offset}"
                yield f"for (int {index} = 0; {index} < {length_of(whole.kind)}; {index}++) {{"
                yield from (
                    *_indented([*self._store(target, item_of(whole, index)), *self._block(body)]),
                    "}",
                )
            case ast.Break() | ast.Continue():
                yield f"{type(node).__name__.lower()};"
            case _:
                raise NoFormInCError("this statement")

    def _counting(self, name: str, ends: list[ast.expr], body: list[ast.stmt]) -> Iterator[str]:
        start, stop, step = (
            (ast.Constant(0), ends[0], ast.Constant(1)) if len(ends) == 1 else (*ends, ast.Constant(1))[:3]
        )
        if not (stride := whole_number(step)):
            raise NoFormInCError("a range whose step is no plain number")
        first, last, counter = self.integer(start), self.integer(stop), identifier(name)
        if whole_number(stop) is None and not last.text.isdigit():  # Python works it out only once.
            last = yield from self._kept(last, always=True)
        lowest = start if stride > 0 else ast.BinOp(stop, ast.Add(), ast.Constant(1))
        safe = {name} if self._not_negative(lowest) or (stride < 0 and whole_number(stop) == -1) else set()
        self._loops, self.counters = [*self._loops, name], self.counters | safe
        lines = _indented(self._block(body))
        self._loops, self.counters = self._loops[:-1], self.counters - safe
        test, change = (
            f"{counter} {'<' if stride > 0 else '>'} {last.text}",
            {1: "++", -1: "--"}.get(stride, f" += {stride}"),
        )
        yield from (f"for (int {counter} = {first.text}; {test}; {counter}{change}) {{", *lines, "}")

    def _not_negative(self, node: ast.expr) -> bool:
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
            return self._not_negative(node.left) and self._not_negative(node.right)
        return isinstance(node, ast.Constant) or (isinstance(node, ast.Name) and node.id in self.counters)

    def _assignment(self, target: ast.expr, expression: ast.expr) -> Iterator[str]:
        """Several values that are set at once are set in turn, unless a later one reads an earlier one."""
        if (
            isinstance(target, ast.Tuple)
            and isinstance(expression, ast.Tuple)
            and len(target.elts) == len(expression.elts)
        ):
            names = {
                node.id
                for node in ast.walk(target)
                if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
            }
            later = [node for part in expression.elts[1:] for node in ast.walk(part)]
            shared = any(isinstance(node, ast.Attribute | ast.Subscript) for node in ast.walk(target))
            depends = any(isinstance(node, ast.Name) and node.id in names for node in later) or (
                shared and any(isinstance(node, ast.Attribute | ast.Subscript | ast.Call) for node in later)
            )
            if not depends:
                for part, value in zip(target.elts, expression.elts, strict=True):
                    yield from self._assignment(part, value)
                return
        yield from self._store(target, self.value(expression))

    def _store(self, target: ast.expr, value: Value) -> Iterator[str]:
        match target:
            case ast.Tuple(parts) | ast.List(parts):
                if len(parts) != length_of(value.kind):
                    raise NoFormInCError("unpacking into another number of names")
                value = yield from self._kept(value)
                for index, part in enumerate(parts):
                    yield from self._store(part, item_of(value, index))
            case ast.Name(name) if name not in self._read:
                yield f"(void)({value.text});"
            case ast.Name(name) if name not in self._loops:
                self._widen(name, value.kind)
                yield f"{identifier(name)} = {value.text};"
            case ast.Attribute(owner) | ast.Subscript(owner):
                kind, place = self.value(owner).kind, self.value(target)
                if (
                    not isinstance(kind, Array | Record)
                    or kind.constant
                    or place.kind != FLOAT
                    or not isinstance(value.kind, Number)
                ):
                    raise NoFormInCError("setting anything but one number of the state or the targets")
                yield f"{place.text} = {value.text};"
            case _:
                raise NoFormInCError("this assignment")

    def _kept(self, value: Value, *, always: bool = False) -> Generator[str, None, Value]:
        """`value` in a variable, so that it is worked out only once."""
        if value.text.isidentifier() and not always:
            return value
        self._temporaries += 1
        name = f"kept{self._temporaries}" + "_" * (f"kept{self._temporaries}" in self._own)
        self._kinds[name] = value.kind
        yield f"{name} = {value.text};"
        return Value(name, value.kind)

    def _widen(self, name: str, kind: Kind) -> None:
        if kind == NOTHING:
            raise NoFormInCError("the value of a function that returns none")
        self._kinds[name] = widest(self._kinds.get(name, kind), kind)


def _returns(body: list[ast.stmt]) -> bool:
    last = body[-1] if body else None
    return isinstance(last, ast.Return) or (
        isinstance(last, ast.If) and _returns(last.body) and _returns(last.orelse)
    )


def _indented(lines: Iterable[str]) -> list[str]:
    return [f"    {line}" for line in lines]
