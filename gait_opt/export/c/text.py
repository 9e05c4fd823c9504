"""Names, numbers, strings and comments as C spells them. Whatever they hold, they stay what they are."""

import re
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
    plain = b" _-.,:()[]"
    letters = (
        chr(one) if bytes([one]).isalnum() or one in plain else f"\\{one:03o}" for one in text.encode()
    )
    return '"' + "".join(letters) + '"'


def comment(text: str) -> str:
    """A comment that nothing in the text can end."""
    return f"/* {re.sub(r'[^ -~]|[*?`]', '', text).strip()} */"
