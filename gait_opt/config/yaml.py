"""Reads YAML as people save it, within fixed limits, and remembers the line of every key.

Scalars stay text, in lower case, for the schema to convert. So `1e-3` and `"0.5"` are numbers, and YAML's
own guesses (`010` as 8, `1:30` as 90) never happen. Only a robot's names and paths are kept as typed.
"""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from gait_opt.errors import InputError
from gait_opt.files import check_limit, read_start, typed_path
from gait_opt.text import decode

MAX_BYTES = 1_000_000
MAX_DEPTH = 16
MAX_ALIASES = 100
MAX_VALUES = 50_000

Key = tuple[str | int, ...]

# What word processors and PDFs put in place of the characters that were typed.
_TYPOGRAPHY = str.maketrans("\u2212\u2013\u2018\u2019\u201c\u201d\u00a0\u202f\u3000\uff1a", "--''\"\"   :")
_INVISIBLE = str.maketrans("", "", "\ufeff\u200b\x1a")
_APOSTROPHE = re.compile(r"(?<=\w)\u2019(?=\w)")  # Inside a word, it closes no quotation.
_NULLS = ("~", "null", "none")
_AS_TYPED = ("robot", "model", "name", "joint", "parent", "link", "imu_link", "mjcf")
_BY_NAME = (("hold",), ("payload",))  # In a robot's YAML, the keys of these are its model's names.


@dataclass(frozen=True)
class Document:
    """Nested dicts and lists of text or None, and where each key stands, such as `walk.yaml line 4`."""

    data: Any
    places: dict[Key, str]

    def place(self, key: Key) -> str:
        """Where `key` stands or, if it is absent, the nearest key above it."""
        return next(self.places[key[:n]] for n in range(len(key), -1, -1) if key[:n] in self.places)


def read_yaml(path: Path) -> Document:
    """The mapping in a file."""
    if len(content := read_start(path, MAX_BYTES + 1)) > MAX_BYTES:
        raise InputError(f"{path} is larger than the limit of {MAX_BYTES:,} bytes; is it the right file?")
    if (text := decode(content)) is None:
        raise InputError(f"{path} is not text; save it as plain UTF-8")
    document = parse_yaml(text, str(path))
    if not document.data:
        raise InputError(f"{path} is empty")
    if not isinstance(document.data, dict):
        raise InputError(f"{path} must hold lines of 'key: value', with a space after each colon")
    return document


def parse_yaml(text: str, source: str) -> Document:
    """The value that `text` holds. `source` names it in messages."""
    lines = re.split(r"\r\n?|\n", text.translate(_INVISIBLE))
    typed = "\n".join(line.rstrip(" \t\u00a0\u202f\u3000") for line in lines)
    text, builder = "\u2019".join(map(without_typography, _APOSTROPHE.split(typed))), _Builder(source, typed)
    try:
        root = _LimitedLoader(text, source).get_single_node()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, source) from error
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{source} holds characters that are not text; save it as plain UTF-8") from error
    return Document(None if root is None else builder.build(root, ()), builder.places)


def without_typography(text: str) -> str:
    """`text` with plain dashes, quotes, spaces and colons. Its length stays."""
    return text.translate(_TYPOGRAPHY)


def typed_file(text: str, folder: Path) -> Path:
    """The file that `text` names from `folder`. A word processor may have changed its dashes and quotes."""
    as_typed, plain = (typed_path(one, folder) for one in (text, without_typography(text)))
    return plain if os.path.isfile(plain) and not os.path.isfile(as_typed) else as_typed  # noqa: PTH113


def _syntax_error(error: yaml.MarkedYAMLError, text: str, source: str) -> InputError:
    lines = text.split("\n")
    unclosed = error.context_mark if error.context and "block" not in error.context else None
    mark = unclosed or error.problem_mark
    line = min(mark.line if mark else 0, len(lines) - 1)
    if "\t" in lines[line]:
        problem = "YAML allows no tab here; use spaces"
    elif "single document" in (error.context or ""):
        problem = "the file holds more than one document; remove the '---' between them"
    else:
        problem = f"not valid YAML ({error.problem}); check the indentation, colons and brackets up to here"
    return InputError(f"{source} line {line + 1}: {problem}")


class _LimitedLoader(yaml.BaseLoader):
    """Stops parsing as soon as the text passes a limit."""

    def __init__(self, text: str, source: str) -> None:
        super().__init__(text)
        self._source, self._depth, self._aliases, self._values = source, 0, 0, 0

    def compose_node(self, parent: yaml.Node | None, index: Any) -> Any:
        self._depth += 1
        self._aliases += self.check_event(yaml.AliasEvent)
        self._values += 1
        _check_size(place := f"{self._source} line {self.line + 1}", self._depth, self._values)
        check_limit(place, self._aliases, MAX_ALIASES, "aliases")
        node = super().compose_node(parent, index)
        self._depth -= 1
        return node


def _check_size(place: str, depth: int, values: int) -> None:
    check_limit(place, depth, MAX_DEPTH, "levels of nesting")
    check_limit(place, values, MAX_VALUES, "values")


class _Builder:
    """Turns nodes into plain data. An alias counts each time that it is used."""

    def __init__(self, source: str, typed: str) -> None:
        self._source, self._typed, self._values = source, typed, 0
        self.places: dict[Key, str] = {(): source}

    def build(self, node: yaml.Node, key: Key) -> Any:
        self._values += 1
        _check_size(self._place(node), len(key), self._values)
        if isinstance(node, yaml.SequenceNode):
            return [self.build(item, (*key, index)) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, key)
        if _is_a_name(key):
            return None if not node.style and node.value in ("~", "null") else self._as_typed(node)  # type: ignore[attr-defined]
        text = scalar(node.value)
        if re.fullmatch(r"0\d*_[\d_]*", text or ""):  # Python would read this slip for 0.2 as 2.
            raise InputError(
                f"{self._place(node)}: {text!r} is ambiguous; write the number with no underscore"
            )
        return text

    def _as_typed(self, node: yaml.Node) -> str:
        """A scalar with its own dashes and apostrophes, which a file's or a joint's name may have."""
        typed = self._typed[node.start_mark.index : node.end_mark.index]
        plain = without_typography(node.value)
        return next(
            (one for one in (typed, typed[1:-1]) if without_typography(one) == plain), str(node.value)
        )

    def _mapping(self, node: yaml.MappingNode, parent: Key) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for name_node, value_node in node.value:
            place = self._place(name_node)
            if not isinstance(name_node, yaml.ScalarNode):
                raise InputError(f"{place}: a key must be a plain name")
            name = self._as_typed(name_node) if parent in _BY_NAME else key_name(name_node.value)
            key = (*parent, name)
            if name in mapping:
                raise InputError(f"{place}: {name!r} is given twice, first in {self.places[key]}; keep one")
            self.places[key] = place
            mapping[name] = self.build(value_node, key)
        return mapping

    def _place(self, node: yaml.Node) -> str:
        return f"{self._source} line {node.start_mark.line + 1}"


def _is_a_name(key: Key) -> bool:
    """Whether a value is a file's, a link's or a joint's name. A `held` joint is a name and an angle."""
    if key[-3:-2] == ("stages",) or key[-2:-1] == ("cpg",):  # A user's optimizer keeps its own name.
        return key[-1] == "algorithm"
    return bool(key) and (key[-1] in _AS_TYPED or (key[-3:-2] == ("held",) and key[-1] == 0))


def key_name(typed: str) -> str:
    """A key as the schema spells it: `Walk-S` is `walk_s`."""
    return re.sub(r"[ -]", "_", typed.strip().lower())


def scalar(typed: str) -> str | None:
    """A value as the schema takes it: in lower case, or None for any of the words for null."""
    text = typed.strip().lower()
    return None if text in _NULLS else text


def quoted(name: str) -> str:
    """Any text as a YAML scalar, in ASCII and on one line. A plain word needs no quotes."""
    words = ("null", "none", "true", "false", "yes", "no", "on", "off", "y", "n")
    if re.fullmatch(r"[A-Za-z_][\w./-]*|[+-][xyz]", name, re.ASCII) and name.lower() not in words:
        return name
    return yaml.safe_dump(name, default_style='"', width=1e9).strip()
