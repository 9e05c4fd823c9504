"""A law's expressions as C. Division, remainders and indices from the end mean what they do in Python."""

import ast
import math
from abc import ABC, abstractmethod
from enum import IntEnum
from functools import reduce
from typing import NamedTuple

from gait_opt.export.c.kinds import (
    FLOAT,
    INT,
    TRUTH,
    Array,
    Kind,
    Number,
    Record,
    Tuple,
    Tuples,
    identifier,
    number,
)

_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}
_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}
_OF_ONE = (
    "acos asin atan ceil cos cosh exp expm1 fabs floor log log10 log1p log2 sin sinh sqrt tan tanh trunc"
)
_FUNCTIONS = {
    **{(name, 1): f"{name}f" for name in _OF_ONE.split()},
    **{(name, 2): f"{name}f" for name in ("atan2", "copysign", "fmod", "hypot", "pow")},
    ("abs", 1): "fabsf",
    ("round", 1): "rintf",
}


class NoFormInCError(Exception):
    """A law uses something that has no form in C. The message names it, as a noun."""


class Binding(IntEnum):
    """How tightly an expression holds together."""

    CHOICE, COMPARISON, SUM, PRODUCT, PREFIX, WHOLE = range(6)


class Value(NamedTuple):
    """An expression in C, and its type."""

    text: str
    kind: Kind
    binding: Binding = Binding.WHOLE

    def within(self, binding: int) -> str:
        """The text, with the brackets that it needs beside an operator that has this `binding`."""
        return self.text if self.binding >= binding else f"({self.text})"


def widest(*kinds: Kind) -> Kind:
    """The type that can hold a value of any of these."""
    if all(isinstance(kind, Number) for kind in kinds):
        return max((kind for kind in kinds if isinstance(kind, Number)), key=lambda kind: kind.rank)
    if len(set(kinds)) > 1:
        raise NoFormInCError("a value that changes its type")
    return kinds[0]


def length_of(kind: Kind) -> int:
    """The number of items in a list or a tuple."""
    if not isinstance(kind, Array | Tuple):
        raise NoFormInCError("an item of what is no list or tuple")
    return kind.shape[0] if isinstance(kind, Array) else len(kind.items)


def item_of(whole: Value, index: int | str) -> Value:
    """An item of a list or a tuple. An `index` that is only known as the law runs is given as C."""
    kind, length = whole.kind, length_of(whole.kind)
    if isinstance(index, int):
        if not -length <= index < length:
            raise NoFormInCError("an index that is out of range")
        index %= length
    if isinstance(kind, Array):
        return Value(f"{whole.within(Binding.WHOLE)}[{index}]", kind.item)
    assert isinstance(kind, Tuple)
    if kind.uniform:
        return Value(f"{whole.within(Binding.WHOLE)}.v[{index}]", kind.items[0])
    if isinstance(index, str):
        raise NoFormInCError("a changing index into a tuple of unlike items")
    return Value(f"{whole.within(Binding.WHOLE)}.v{index}", kind.items[index])


def whole_number(node: ast.expr) -> int | None:
    """The value of a literal such as 2 or -1, and None for any other expression."""
    match node:
        case ast.Constant(int(value)):
            return int(value)
        case ast.UnaryOp(ast.USub(), ast.Constant(int(value))):
            return -value
    return None


class Expressions(ABC):
    """Prints the expressions of one function, whose names a subclass knows."""

    tuples: Tuples
    counters: set[str]
    """The variables of the loops that count up or down to 0, and so are safe as indices."""

    @abstractmethod
    def named(self, name: str) -> Value:
        """A variable or a constant."""

    @abstractmethod
    def from_library(self, node: ast.expr) -> str | None:
        """If the expression names a builtin or a member of `math`: its name there."""

    @abstractmethod
    def helper_call(self, call: ast.Call) -> Value:
        """A call of another function of the program."""

    def value(self, node: ast.expr) -> Value:
        """The expression in C. Raises `NoFormInCError` for one that a law may not use there."""
        match node:
            case ast.Constant(int(whole)) if abs(whole) < 2**24:
                return Value(str(int(whole)), TRUTH if isinstance(whole, bool) else INT)
            case ast.Constant(float(real) | int(real)):
                return Value(number(real), FLOAT)
            case ast.Name(name):
                return self.named(name)
            case ast.Attribute():
                return self._field(node)
            case ast.Subscript(whole_node, index):
                return self._item(self.value(whole_node), index)
            case ast.Tuple(items) | ast.List(items) if items:
                values = [self.value(item) for item in items]
                kind = Tuple(tuple(FLOAT if isinstance(one.kind, Number) else one.kind for one in values))
                return _call(self.tuples.maker(kind), values, kind)
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
                real_value, minus = self.number(operand), "-" if isinstance(sign, ast.USub) else ""
                text = minus + real_value.within(Binding.WHOLE)
                return Value(text, widest(real_value.kind, INT), Binding.PREFIX)
            case ast.BinOp(left, operator, right):
                return self.arithmetic(self.number(left), operator, self.number(right))
            case ast.Compare() | ast.UnaryOp(ast.Not()):
                return self.condition(node)
            case ast.BoolOp(operator, [first, *others]):
                if all(self.value(one).kind == TRUTH for one in node.values):
                    return self.condition(node)
                rest = ast.BoolOp(operator, others) if others[1:] else others[0]
                choices = (first, rest) if isinstance(operator, ast.Or) else (rest, first)
                return self.value(ast.IfExp(first, *choices))
            case ast.IfExp(test, body, otherwise):
                parts = self.condition(test), self.value(body), self.value(otherwise)
                text = "{} ? {} : {}".format(*(part.within(Binding.COMPARISON) for part in parts))
                return Value(text, widest(parts[1].kind, parts[2].kind), Binding.CHOICE)
            case ast.Call(function):
                library_name = self.from_library(function)
                return self._library_call(library_name, node) if library_name else self.helper_call(node)
        raise NoFormInCError(repr(ast.unparse(node)))

    def number(self, node: ast.expr) -> Value:
        """The C for an expression that must be a single number."""
        if not isinstance((value := self.value(node)).kind, Number):
            raise NoFormInCError(f"arithmetic on {ast.unparse(node)!r}, which is no number,")
        return value

    def condition(self, node: ast.expr) -> Value:
        """Whether the expression is true."""
        match node:
            case ast.BoolOp(operator, operands):
                joiner = " && " if isinstance(operator, ast.And) else " || "
                texts = [self.condition(one).within(Binding.COMPARISON) for one in operands]
                return Value(joiner.join(texts), TRUTH, Binding.CHOICE)
            case ast.UnaryOp(ast.Not(), operand):
                return Value("!" + self.condition(operand).within(Binding.WHOLE), TRUTH, Binding.COMPARISON)
            case ast.Compare(left, operators, rights):
                if not all(type(one) in _COMPARISONS for one in operators):
                    raise NoFormInCError(repr(ast.unparse(node)))
                sides = [self.number(one).within(Binding.SUM) for one in (left, *rights)]
                texts = [
                    f"{sides[k]} {_COMPARISONS[type(one)]} {sides[k + 1]}" for k, one in enumerate(operators)
                ]
                return Value(" && ".join(texts), TRUTH, Binding.CHOICE if rights[1:] else Binding.COMPARISON)
        if (value := self.number(node)).kind == TRUTH:
            return value
        return Value(f"{value.within(Binding.SUM)} != 0", TRUTH, Binding.COMPARISON)

    def arithmetic(self, left: Value, operator: ast.operator, right: Value) -> Value:
        """The C for two numbers and the operator between them."""
        kind = widest(left.kind, right.kind, INT)
        match operator:
            case ast.Pow():
                return _call("walker_square", [left]) if right.text == "2" else _call("powf", [left, right])
            case ast.Mod():
                return _call("walker_remainder", [left, right])
            case ast.FloorDiv():
                return _call("floorf", [self.arithmetic(left, ast.Div(), right)])
            case ast.Div() if kind == INT:
                left, kind = _cast(left, FLOAT), FLOAT
        if type(operator) not in _SIGNS:
            raise NoFormInCError(f"the operator {type(operator).__name__}")
        binding = Binding.SUM if isinstance(operator, ast.Add | ast.Sub) else Binding.PRODUCT
        text = f"{left.within(binding)} {_SIGNS[type(operator)]} {right.within(binding + 1)}"
        return Value(text, kind, binding)

    def integer(self, node: ast.expr) -> Value:
        """A number that C can count or index with."""
        value = self.number(node)
        return _cast(value, INT) if value.kind == FLOAT else value

    def _field(self, node: ast.Attribute) -> Value:
        if isinstance(constant := getattr(math, self.from_library(node) or "", None), float):
            return Value(number(constant), FLOAT)
        record = self.value(node.value)
        if not isinstance(record.kind, Record) or node.attr not in dict(record.kind.fields):
            raise NoFormInCError(f"the unknown field {node.attr!r}")
        kind = dict(record.kind.fields)[node.attr]
        owner = f"{record.text[1:]}." if record.text.startswith("&") else f"{record.within(Binding.WHOLE)}->"
        field = owner + identifier(node.attr)
        return Value(f"&{field}" if isinstance(kind, Record) else field, kind)

    def _item(self, whole: Value, index: ast.expr) -> Value:
        if (literal := whole_number(index)) is not None:
            return item_of(whole, literal)
        if isinstance(index, ast.Name) and index.id in self.counters:
            return item_of(whole, self.named(index.id).text)
        return item_of(whole, f"walker_at({self.integer(index).text}, {length_of(whole.kind)})")

    def _library_call(self, name: str, call: ast.Call) -> Value:
        match name, call.args, call.keywords:
            case "len", [whole], []:
                return Value(str(length_of(self.value(whole).kind)), INT)
            case "float", [ast.Constant(str(text))], []:
                return Value(number(float(text)), FLOAT, Binding.PREFIX)
            case "float", [one], []:
                return value if (value := self.number(one)).kind == FLOAT else _cast(value, FLOAT)
            case "int", [one], []:
                return self.integer(one)
            case "bool", [one], []:
                return self.condition(one)
            case "isfinite" | "isnan", [one], []:
                return Value(f"{name}((float)({self.number(one).text})) != 0", TRUTH, Binding.COMPARISON)
            case "radians" | "degrees", [one], []:
                return self.value(ast.BinOp(one, ast.Mult(), ast.Constant(getattr(math, name)(1))))
            case "min" | "max", [_, _, *_], []:
                return reduce(lambda a, b: _call(f"walker_{name}", [a, b]), map(self.number, call.args))
            case _, arguments, [] if (name, len(arguments)) in _FUNCTIONS:
                floats = [self.number(one) for one in arguments]
                if name == "abs" and floats[0].kind != FLOAT:
                    floats = [_cast(floats[0], FLOAT)]
                return _call(_FUNCTIONS[name, len(arguments)], floats)
        raise NoFormInCError(f"this call of {name}")


def _call(function: str, arguments: list[Value], kind: Kind = FLOAT) -> Value:
    return Value(f"{function}({', '.join(one.text for one in arguments)})", kind)


def _cast(value: Value, kind: Number) -> Value:
    return Value(f"({kind.name}){value.within(Binding.PREFIX)}", kind, Binding.PREFIX)
