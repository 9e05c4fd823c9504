"""Tables of results, as Markdown that also reads well in a terminal."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    """Each row maps the column headings to its cells. The first `labels` columns hold words, not numbers."""

    title: str
    rows: list[dict[str, str]]
    note: str = ""
    labels: int = 1

    @property
    def headings(self) -> list[str]:
        """The headings of the columns that are not empty."""
        return [heading for heading in self.rows[0] if any(row[heading] for row in self.rows)]

    def to_markdown(self) -> str:
        columns = []
        for index, heading in enumerate(self.headings):
            cells = [heading, *(row[heading] for row in self.rows)]
            width, left = max(3, *map(len, cells)), index < self.labels
            cells.insert(1, "-" * (width - 1) + ("-" if left else ":"))
            columns.append([cell.ljust(width) if left else cell.rjust(width) for cell in cells])
        lines = "\n".join(f"| {' | '.join(line)} |" for line in zip(*columns, strict=True))
        if len(columns) == 1:  # Labels alone say nothing.
            lines = ""
        return "\n\n".join(part for part in (f"## {self.title}", lines, self.note) if part) + "\n"


def cell(value: float | None, spec: str) -> str:
    """Write a number in the format `spec`, or nothing for None."""
    return "" if value is None else format(value, spec)
