"""Writing Webots' nodes as text."""

from collections.abc import Sequence

import numpy as np

from gait_opt.arrays import Floats

Value = bool | float | str | Sequence[float] | Floats | Sequence[str]


class Text(str):
    """Text that is in Webots' syntax already, unlike a plain `str`, which is put in quotes."""


def node(kind: str, **fields: Value) -> Text:
    """A node with a line for each field. A tuple or an array is one vector, and a list has brackets."""
    return Text(f"{kind} {{{_indented([f'{name} {_written(value)}' for name, value in fields.items()])}}}")


def listed(*vectors: Sequence[float]) -> Text:
    """The value of a field that holds a list of vectors, or of numbers."""
    return Text(f"[ {', '.join(map(_written, vectors))} ]")


def strings(items: Sequence[str]) -> Text:
    """The value of a field that holds a list of strings."""
    return _written(list(items))


def _written(value: Value) -> Text:
    if isinstance(value, Text):
        return value
    if isinstance(value, bool):
        return Text(str(value).upper())
    if isinstance(value, str):  # Webots knows these three escapes, and no others.
        return Text('"' + value.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"')
    if isinstance(value, list):
        return Text(f"[{_indented([_written(item) for item in value])}]")
    return Text(" ".join(f"{number:z.10g}" for number in np.atleast_1d(value)))


def _indented(lines: list[str]) -> str:
    return "".join(f"\n{line}" for line in lines).replace("\n", "\n  ") + "\n" * bool(lines)
