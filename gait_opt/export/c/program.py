"""A gathered text of Python as C: its constants, and its functions with their variables and statements.

A helper is printed once for each set of types that it is called with.
"""

import ast
import builtins
from collections.abc import Collection, Generator, Iterable, Iterator, Sequence

import numpy as np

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
from gait_opt.export.c.kinds import (
    FLOAT,
    INT,
    Array,
    Kind,
    Number,
    Record,
    Tuple,
    Tuples,
    comment,
    identifier,
    numbers,
)


class Program:
    """Prints each `function` that it is asked for, and then the whole `text`. It avoids the names `taken`."""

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
        given |= dict(zip(names, call.args, strict=False))
        given |= {str(one.arg): one.value for one in call.keywords}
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


NOTHING = Number(-1, "void")
"""What a function with no result gives."""

_RESULT = "return"  # No variable can have this name.


class Function(Expressions):
    """A function's `definition`, for arguments of these `kinds`."""

    def __init__(self, program: Program, definition: ast.FunctionDef, kinds: Sequence[Kind]) -> None:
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
            *(declared[key] + (";" if isinstance(self._kinds[key], Tuple) else " = 0;") for key in variables),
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
        if name in self._own:
            return Value(identifier(name), self._kinds[name])
        return self._program.constant(name)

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
        """Refuse a statement whose order matters, as Python works from left to right and C in any order."""
        parts = [getattr(statement, key, None) for key in ("value", "test", "iter")]
        parts.append(statement.target if isinstance(statement, ast.AugAssign) else None)
        nodes = [node for part in parts if part for node in ast.walk(part)]
        calls = (node for node in nodes if isinstance(node, ast.Call))
        for call in filter(self._program.changes_things, calls):
            others = (node for node in nodes if node not in ast.walk(call) and call not in ast.walk(node))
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
                yield f"{value.text};" if value.kind == NOTHING else f"(void){value.text};"
            case ast.Assign([target], expression) | ast.AnnAssign(target, _, ast.expr() as expression):
                yield from self._assignment(target, expression)
            case ast.Assign(targets, expression):
                kept = yield from self._kept(self.value(expression))
                for target in targets:
                    yield from self._store(target, kept)
            case ast.AugAssign(target, operator, expression):
                value = self.arithmetic(self.number(target), operator, self.number(expression))
                yield from self._store(target, value)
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
                elif rest:
                    yield from ("} else {", *_indented(rest), "}")
                else:
                    yield "}"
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
                yield from _indented([*self._store(target, item_of(whole, index)), *self._block(body)])
                yield "}"
            case ast.Break() | ast.Continue():
                yield f"{type(node).__name__.lower()};"
            case _:
                raise NoFormInCError("this statement")

    def _counting(self, name: str, ends: list[ast.expr], body: list[ast.stmt]) -> Iterator[str]:
        ends = [ast.Constant(0), *ends] if len(ends) == 1 else ends
        start, stop, step = (*ends, ast.Constant(1))[:3]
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
        test = f"{counter} {'<' if stride > 0 else '>'} {last.text}"
        change = {1: "++", -1: "--"}.get(stride, f" += {stride}")
        yield from (f"for (int {counter} = {first.text}; {test}; {counter}{change}) {{", *lines, "}")

    def _not_negative(self, node: ast.expr) -> bool:
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
            return self._not_negative(node.left) and self._not_negative(node.right)
        return isinstance(node, ast.Constant) or (isinstance(node, ast.Name) and node.id in self.counters)

    def _assignment(self, target: ast.expr, expression: ast.expr) -> Iterator[str]:
        """Several values that are set at once are set in turn, unless a later one reads an earlier one."""
        match target, expression:
            case ast.Tuple(parts), ast.Tuple(values) if len(parts) == len(values):
                if not _may_read(values[1:], target):
                    for part, value in zip(parts, values, strict=True):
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
                settable = isinstance(kind, Array | Record) and not kind.constant and place.kind == FLOAT
                if not (settable and isinstance(value.kind, Number)):
                    raise NoFormInCError("setting anything but one number of the state or the targets")
                yield f"{place.text} = {value.text};"
            case _:
                raise NoFormInCError("this assignment")

    def _kept(self, value: Value, *, always: bool = False) -> Generator[str, None, Value]:
        """`value` in a variable, so that it is worked out only once."""
        if value.text.isidentifier() and not always:
            return value
        self._temporaries += 1
        name = f"kept{self._temporaries}"
        if name in self._own:
            name += "_"
        self._kinds[name] = value.kind
        yield f"{name} = {value.text};"
        return Value(name, value.kind)

    def _widen(self, name: str, kind: Kind) -> None:
        if kind == NOTHING:
            raise NoFormInCError("the value of a function that returns none")
        self._kinds[name] = widest(self._kinds.get(name, kind), kind)


def _may_read(values: list[ast.expr], target: ast.expr) -> bool:
    """Whether any of the `values` may depend on what is set by assigning to `target`."""
    written, read = list(ast.walk(target)), [node for value in values for node in ast.walk(value)]
    names = {node.id for node in written if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    if any(isinstance(node, ast.Name) and node.id in names for node in read):
        return True
    shared = any(isinstance(node, ast.Attribute | ast.Subscript) for node in written)
    return shared and any(isinstance(node, ast.Attribute | ast.Subscript | ast.Call) for node in read)


def _returns(body: list[ast.stmt]) -> bool:
    last = body[-1] if body else None
    return isinstance(last, ast.Return) or (
        isinstance(last, ast.If) and _returns(last.body) and _returns(last.orelse)
    )


def _indented(lines: Iterable[str]) -> list[str]:
    return [f"    {line}" for line in lines]
