"""Reading a .wbt file, and refusing any node, field or type of value that `fields` does not allow."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, TypeVar

from gait_opt.arrays import Vector
from gait_opt.errors import InputError
from gait_opt.webots.mock.fields import FIELDS, PLACES, TOP_LEVEL, fits

_PROTOS = {"Nao"}  # which a world must declare
_WORD = re.compile(r'"(?:[^"\\\n]|\\.)*"|#.*|[][{}]|[^][{}\s,]+')
_STRING = re.compile(r'"(?:[^"\\]|\\["\\n])*"')
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")

Kind = TypeVar("Kind")


@dataclass
class Node:
    """`name` is what DEF gives it, and `place` its file and line. Each field is a list of values."""

    kind: str
    name: str | None
    place: str
    fields: dict[str, list["str | float | bool | Node"]] = field(default_factory=dict)

    def each(self, name: str, kind: type[Kind]) -> list[Kind]:
        """The values of a field, whose type is of this kind. There are none if the file omits it."""
        return [value for value in self.fields.get(name, []) if isinstance(value, kind)]

    def one(self, name: str, default: Kind) -> Kind:
        """The first value of a field, which must be of the kind of `default`."""
        return next(iter(self.each(name, type(default))), default)

    def vector(self, name: str, default: Vector = (0.0, 0.0, 0.0)) -> Vector:
        """The first three numbers of a field."""
        x, y, z = self.each(name, float)[:3] or default
        return x, y, z

    def family(self) -> Iterator["Node"]:
        """This node and all that are inside it."""
        yield self
        for values in self.fields.values():
            for value in values:
                if isinstance(value, Node):
                    yield from value.family()


def read_world(path: Path) -> list[Node]:
    """Every node of the world, at any depth."""
    try:
        text = path.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise InputError(f"cannot read the world {path}: {error.strerror}") from error
    if not re.match(r"#VRML_SIM R20\d\d[ab] utf8", text):
        raise InputError(f"{path} is not a Webots world, whose first line is like '#VRML_SIM R2023b utf8'")
    try:
        return [node for top in _Parser(path, text).nodes() for node in top.family()]
    except RecursionError:
        raise InputError(f"{path} nests its nodes too deeply") from None


class _Word(NamedTuple):
    text: str
    line: int


class _Parser:
    def __init__(self, path: Path, text: str) -> None:
        self._path, self._declared = path, set[str]()
        words, line, counted = [], 1, 0
        for found in _WORD.finditer(text):
            line, counted = line + text.count("\n", counted, found.start()), found.start()
            words.append(_Word(found[0], line))
        self._words = [word for word in reversed(words) if not word.text.startswith("#")]

    def nodes(self) -> Iterator[Node]:
        while self._words:
            if self._skip("EXTERNPROTO"):
                self._declared.add(Path(self._take().strip('"')).stem)
            else:
                yield self._placed(self._node(), TOP_LEVEL, "the top of a world")

    def _node(self) -> Node:
        name = self._take() if self._skip("DEF") else None
        node = Node(self._take(), name, self._place)
        if node.kind not in FIELDS:
            what = node.kind if node.kind.isupper() else f"the node {node.kind:.40}"
            raise InputError(f"{node.place}: the mock does not support {what}")
        if node.kind in _PROTOS - self._declared:
            raise InputError(f"{node.place}: the world has no EXTERNPROTO line for {node.kind}")
        if self._take() != "{":
            raise InputError(f"{self._place}: a {{ must follow {node.kind}")
        while (key := self._take()) != "}":
            if key not in FIELDS[node.kind]:
                raise InputError(
                    f"{self._place}: the mock does not support the field {node.kind}.{key:.40}. "
                    f"It knows {', '.join(FIELDS[node.kind])}"
                )
            place, bracketed = self._place, self._next() == "["
            node.fields[key] = values = list(self._values())
            if not fits(kind := FIELDS[node.kind][key], values, bracketed=bracketed):
                raise InputError(f"{place}: {node.kind}.{key} has a value of the wrong type. It is {kind}")
            for child in node.each(key, Node) if kind.endswith("Node") else ():
                self._placed(child, PLACES[key], f"{node.kind}.{key}")
        return node

    def _placed(self, node: Node, kinds: str, where: str) -> Node:
        if node.kind not in kinds.split():
            raise InputError(f"{node.place}: {node.kind} cannot be in {where}")
        return node

    def _values(self) -> Iterator[str | float | bool | Node]:
        if self._skip("["):
            while not self._skip("]"):
                yield self._value()
        else:
            yield self._value()
            while _NUMBER.fullmatch(self._next()):
                yield self._value()

    def _value(self) -> str | float | bool | Node:
        word = self._next()
        if word.startswith('"'):
            if not _STRING.fullmatch(self._take()):
                raise InputError(f'{self._place}: a string must end on its line, and escape only \\, " and n')
            return re.sub(r"\\(.)", lambda found: "\n" if found[1] == "n" else found[1], word[1:-1])
        if word in ("TRUE", "FALSE"):
            return self._take() == "TRUE"
        return float(self._take()) if _NUMBER.fullmatch(word) else self._node()

    def _next(self) -> str:
        if not self._words:
            raise InputError(f"{self._path} ends in the middle of a node")
        return self._words[-1].text

    def _take(self) -> str:
        word = self._next()
        self._place = f"{self._path}, line {self._words.pop().line}"
        return word

    def _skip(self, word: str) -> bool:
        """Take the next word if it is this one, and say whether it was."""
        return self._next() == word and bool(self._take())
