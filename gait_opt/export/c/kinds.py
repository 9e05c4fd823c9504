"""The C types of a law's values: numbers, tuples that are copied, and arrays and records that are shared."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

_RESERVED = frozenset(
    """
    alignas alignof and_eq asm auto bitand bitor bool case catch char compl concept const consteval constexpr
    constinit decltype default delete do double enum errno explicit export extern false float friend goto
    inline int linux long mutable namespace new noexcept not_eq nullptr operator private protected public
    register requires restrict short signed sizeof static struct switch template this throw true typedef
    typeid typename typeof union unix unsigned using virtual void volatile xor xor_eq isfinite isnan
    acosf asinf atan2f atanf ceilf copysignf cosf coshf expf expm1f fabsf floorf fmodf hypotf log10f log1pf
    log2f logf powf rintf sinf sinhf sqrtf tanf tanhf truncf INFINITY NAN NULL
    """.split()  # noqa: SIM905
)


def identifier(name: str) -> str:
    """A Python name as one of a variable or a field, in both C and C++."""
    plain = re.sub(r"[^\w]", lambda letter: f"u{ord(letter[0]):04x}", name, flags=re.ASCII)
    taken = name in _RESERVED or name.lower().startswith("walker_") or name.startswith(("M_", "_"))
    return f"own_{plain}" if taken else plain


def number(value: float) -> str:
    """The nearest 32-bit float."""
    with np.errstate(over="ignore"):
        text = str(np.float32(value))
    return {"inf": "INFINITY", "-inf": "-INFINITY", "nan": "NAN"}.get(text, f"{text}f")


def numbers(value: Any) -> str:
    """A number, or the initializer of nested lists of them."""
    return "{" + ", ".join(map(numbers, value)) + "}" if np.ndim(value) else number(value)


def string(text: str) -> str:
    """A string literal of the text's UTF-8."""
    plain = b" _-.,:()[]'"
    letters = (
        chr(one) if bytes([one]).isalnum() or one in plain else f"\\{one:03o}" for one in text.encode()
    )
    return '"' + "".join(letters) + '"'


def comment(text: str) -> str:
    """A comment that nothing in the text can end."""
    return f"/* {re.sub(r'[^ -~]|[*?`]', '', text).strip()} */"


@dataclass(frozen=True)
class Number:
    """A type of number. One with a higher `rank` can hold any with a lower."""

    rank: int
    name: str


TRUTH, INT, FLOAT = Number(0, "int"), Number(1, "int"), Number(2, "float")


@dataclass(frozen=True)
class Array:
    """Floats in a record or in a constant. A value of this kind points at them."""

    shape: tuple[int, ...]
    constant: bool

    @property
    def item(self) -> "Kind":
        return Array(self.shape[1:], self.constant) if self.shape[1:] else FLOAT


@dataclass(frozen=True)
class Tuple:
    """A struct. Items of one kind are in its array `v`, and any others in `v0`, `v1` and so on."""

    items: tuple["Kind", ...]

    @property
    def uniform(self) -> bool:
        return len(set(self.items)) == 1


@dataclass(frozen=True)
class Record:
    """A struct with named fields. A value of this kind points at it."""

    name: str
    fields: tuple[tuple[str, "Kind"], ...]
    constant: bool

    @classmethod
    def like(cls, name: str, values: Mapping[str, Any], *, constant: bool) -> "Record":
        """The record that holds `values`: floats, nested lists of them, or other records."""

        def kind(value: Any) -> Kind:
            if isinstance(value, Record):
                return value
            return Array(np.shape(value), constant) if np.ndim(value) else FLOAT

        return cls(name, tuple((key, kind(value)) for key, value in values.items()), constant)

    def definition(self) -> str:
        lines = (f"    {_stored(kind, identifier(name))};\n" for name, kind in self.fields)
        return f"typedef struct {{\n{''.join(lines)}}} {self.name};"


Kind = Number | Array | Tuple | Record


class Tuples:
    """The tuples that a program uses. Each gets a struct, and a function that makes one."""

    def __init__(self) -> None:
        self._names: dict[Tuple, str] = {}
        self.definitions: list[str] = []

    def declared(self, kind: Kind, name: str) -> str:
        """The declaration of a variable, or of what a function gives, without its semicolon."""
        if isinstance(kind, Number):
            return f"{kind.name} {name}"
        if isinstance(kind, Tuple):
            return f"{self.maker(kind)}_t {name}"
        constant = "const " if kind.constant else ""
        if isinstance(kind, Record):
            return f"{constant}{kind.name} *{name}"
        if kind.shape[1:]:
            return f"{constant}float (*{name}){_lengths(kind.shape[1:])}"
        return f"{constant}float *{name}"

    def maker(self, kind: Tuple) -> str:
        """The name of the function that makes such a tuple from its items."""
        if kind not in self._names:
            count, names = len(kind.items), [f"v{index}" for index in range(len(kind.items))]
            items = list(map(self.declared, kind.items, names))
            name = (
                f"walker_floats{count}" if set(kind.items) == {FLOAT} else f"walker_tuple{len(self._names)}"
            )
            self._names[kind], values = name, "{" + ", ".join(names) + "}"
            fields = self.declared(kind.items[0], f"v[{count}]") if kind.uniform else "; ".join(items)
            self.definitions.append(
                f"typedef struct {{ {fields}; }} {name}_t;\n"
                f"static inline {name}_t {name}({', '.join(items)}) {{\n"
                f"    {name}_t made = {'{' + values + '}' if kind.uniform else values};\n"
                "    return made;\n}"
            )
        return self._names[kind]


def _stored(kind: Kind, name: str) -> str:
    if isinstance(kind, Record):
        return f"{kind.name} {name}"
    return f"float {name}{_lengths(kind.shape if isinstance(kind, Array) else ())}"


def _lengths(shape: tuple[int, ...]) -> str:
    return "".join(f"[{length}]" for length in shape)
