"""What a reader assumed, mended or left out, with one note for each kind."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

_MOST_NAMES = 4


@dataclass
class Notes:
    """Iterating gives the notes' texts, in the order in which their kinds first came up."""

    _kinds: dict[str, tuple[str, list[str]]] = field(default_factory=dict)

    def add(self, text: str, kind: str = "", name: str = "") -> None:
        """Keep `text`. For a later note of the same `kind`, only the `name` of what it is about is kept."""
        names = self._kinds.setdefault(kind or text, (text, []))[1]
        names += [name] * (name not in names)

    def about(self, word: str, name: str, predicate: str) -> None:
        """A note such as "joint 'knee' has a spring", whose kind is its `predicate`."""
        self.add(f"{word} {name!r} {predicate}", predicate, name)

    def __iter__(self) -> Iterator[str]:
        for text, (_, *others) in self._kinds.values():
            yield text + f" (and so for {listed(others)})" * bool(others)


def listed(names: Sequence[str]) -> str:
    """The first few `names`, and how many more there are."""
    more = len(names) - _MOST_NAMES
    return ", ".join(map(repr, names[:_MOST_NAMES])) + f" and {more} more" * (more > 0)
