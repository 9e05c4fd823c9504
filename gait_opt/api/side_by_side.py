"""Several gaits in one table, on one page and in one video."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gait_opt.api.evaluation import Evaluation
from gait_opt.api.gait import Gait, read_named
from gait_opt.api.watching import Size, film
from gait_opt.config.settings import Settings
from gait_opt.config.user_code import UserCode
from gait_opt.errors import InputError
from gait_opt.evaluation.examination import examined
from gait_opt.evaluation.gait import Command, GaitSpec
from gait_opt.gaits.family import Family
from gait_opt.report.summaries import Table, cell
from gait_opt.search.run_folder import RunFolder

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from gait_opt.report.page import Report

Source = Gait | str | Path

_MOST_SHOWN = 12  # gaits, each with a line of its own kind


class Evaluations(dict[str, Evaluation]):
    """Each gait's `Evaluation` by its name. Printed, they are a table with a column for each."""

    def __str__(self) -> str:
        table = _table("", {name: one.cells for name, one in self.items()})
        lines = [table.headings, *(list(row.values()) for row in table.rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        return "\n".join("   ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


class SideBySide:
    """Gaits to compare, from `side_by_side`. Each method takes what that of a `Gait` does."""

    def __init__(self, gaits: dict[str, Gait]) -> None:
        self.gaits = gaits
        """The gaits by their names."""

    def evaluate(self, **options: Any) -> Evaluations:
        """Measure each gait. Print the result for a table, or take one gait's figures from it by name."""
        if options.get("record") is not None or options.get("trials_out") is not None:
            raise InputError(
                "--record and --trials-out hold one gait's rows, so give them one gait at a time"
            )
        return Evaluations({name: gait.evaluate(**options) for name, gait in self.gaits.items()})

    def figures(self, *, settings: Settings = None) -> dict[str, "Figure"]:
        """The plots of `report` by name, as Matplotlib figures."""
        return {name: one.figure() for name, one in self._report(settings).plots.items()}

    def report(
        self, out: str | Path | None = None, *, figures: str | Path | None = None, settings: Settings = None
    ) -> list[Path]:
        """Write one page with their table and their curves overlaid, or those plots into `figures`."""
        from gait_opt.report.page import save_report

        return save_report(lambda: self._report(settings), out, figures, Path("side-by-side.html"))

    def video(
        self,
        out: str | Path,
        *,
        simulator: str | None = None,
        command: Command = None,
        size: Size = None,
        settings: Settings = None,
        progress: bool = False,
    ) -> str:
        """Film them next to each other. A .png has a row of frames for each. Returns how the walks ended."""
        return film(self.prepared(simulator, settings), command, out, size, progress)

    def prepared(self, simulator: str | None, settings: Settings) -> dict[str, GaitSpec]:
        """Internal: each gait as a video shows it."""
        return {name: gait.prepared(simulator, None, settings) for name, gait in self._shown().items()}

    def _shown(self) -> dict[str, Gait]:
        if len(self.gaits) > _MOST_SHOWN:
            raise InputError(f"a page or a video shows at most {_MOST_SHOWN} gaits, not {len(self.gaits)}")
        return self.gaits

    def _report(self, settings: Settings) -> "Report":
        from gait_opt.report.overlay_plots import overlaid
        from gait_opt.report.page import Report

        changed = {name: gait.changed(settings) for name, gait in self._shown().items()}
        found, walks, histories = {}, {}, {}
        for name, gait in changed.items():
            with examined(gait) as found[name]:
                walks[name] = Evaluation(found[name]).cells
            run = None if settings else self.gaits[name].run_folder()
            histories[name] = RunFolder(run, gait.config.code).history() if run else []
        parameters = _table("The parameters", {name: _parameters(gait) for name, gait in changed.items()})
        values = {"walks": _table("The walks", walks), "parameters": parameters}
        return Report("side_by_side.html", overlaid(found, histories), values)


def side_by_side(
    gaits: Sequence[Source] | Mapping[str, Source],
    *,
    family: Family | str | None = None,
    robot: str | Path | None = None,
) -> SideBySide:
    """Several gaits, to measure, report or film together.

    Args:
        gaits: Each is a `Gait`, or what `load_gait` takes. A dict gives them names to be shown by.
        family: The family of those files that need one of your own.
        robot: A URDF, an MJCF or a robot's YAML, on which to play those that are files or names.
    """
    if isinstance(gaits, str) or not isinstance(gaits, Sequence | Mapping) or not gaits:
        raise InputError(f"side_by_side takes a list of gaits, or a dict of them by name, not {gaits!r:.60}")
    named = gaits.items() if isinstance(gaits, Mapping) else map(_named, gaits, range(1, len(gaits) + 1))
    code, chosen = UserCode.of(family), dict[str, Gait]()
    for number, (name, gait) in enumerate(named, start=1):
        label = f"{name} ({number})" if str(name) in chosen or not str(name).strip() else str(name)
        chosen[label] = gait if isinstance(gait, Gait) else read_named(gait, code, robot)
    return SideBySide(chosen)


def _named(gait: Source, number: int) -> tuple[str, Source]:
    return (gait.source or f"gait {number}" if isinstance(gait, Gait) else str(gait)), gait


def _parameters(gait: GaitSpec) -> dict[str, str]:
    table = gait.config.family.parameters
    return {f"{one.name}: {one.meaning}": cell(gait.parameters[one.name], ".4f") for one in table}


def _table(title: str, columns: Mapping[str, Mapping[str, str]]) -> Table:
    """A row for every label that any of the `columns` has a cell for."""
    labels = dict.fromkeys(label for cells in columns.values() for label in cells)
    rows = [{"": label} | {name: cells.get(label, "") for name, cells in columns.items()} for label in labels]
    return Table(title, [row for row in rows if any(row[name] for name in columns)])
