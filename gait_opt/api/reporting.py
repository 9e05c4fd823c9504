"""Reports and pictures as files: which report a gait has, and where its page and its plots go."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from gait_opt.config.loading import cpg_keys
from gait_opt.config.settings import Settings
from gait_opt.errors import InputError
from gait_opt.files import require_replaceable, writable_file, writable_folder, write_listed, write_own

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from gait_opt.report.run_report import Report


def write_report(
    make: Callable[[], "Report"], out: str | Path | None, figures: str | Path | None, usual: Path
) -> list[Path]:
    """Write the page of the report that `make` gives to `out`, and its plots into the folder `figures`.

    With neither, the page goes to its `usual` path. Returns the paths of all that was written.
    """
    from gait_opt.report.page import PAGE
    from gait_opt.report.plot_style import plot_files

    folder = None if figures is None else writable_folder(figures)
    page = writable_file(out) if out is not None else None if folder else usual
    if page and page.suffix and page.suffix.lower() not in (".html", ".htm"):
        raise InputError(
            f"a report is a web page, so its name must end in .html, not {page.suffix}. For each of its "
            "plots as PDF and SVG, with its numbers, give --figures DIR in place of --out"
        )
    if page:
        require_replaceable(page, PAGE)
    report, written = make(), []
    if folder:
        if not report.plots:
            raise InputError("this run has not finished a generation yet, so it has no plots")
        write_listed(folder, files := plot_files(report.plots))
        written += [folder / name for name in files]
    if page:
        write_own(page, report.page(), PAGE)
        written.append(page)
    return written


def plot_cpg(out: str | Path | None = None, *, settings: Settings = None) -> "Figure":
    """A Matplotlib figure of the pattern generator's network, its states and its signals.

    Args:
        out: An .svg, a .pdf or a .png to write it to.
        settings: Keys of a config's `cpg`, as in `{"cpg.weight": 1.5}`. They need not give a rhythm.
    """
    from gait_opt.report.cpg_plot import oscillator
    from gait_opt.report.plot_style import picture_kind

    path = None if out is None else writable_file(out)
    kind = path and picture_kind(path)
    drawn = oscillator(cpg_keys(settings).oscillator())
    if path and kind:
        write_own(path, drawn.file(path.suffix.lower()[1:]), kind)
    return drawn.figure()
