"""A report: one HTML file that works offline, and its plots. A user's text in it stays text."""

import base64
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gait_opt.errors import InputError
from gait_opt.files import (
    XML_COMMENT,
    FileKind,
    require_replaceable,
    writable_file,
    writable_folder,
    write_listed,
    write_own,
)

if TYPE_CHECKING:
    from gait_opt.report.plot_style import Plot

REPORT = "report.html"
PAGE = FileKind("report", XML_COMMENT)


@dataclass(frozen=True)
class Report:
    """The named `plots` of a page, with the `template` and the other `values` that make it."""

    template: str
    plots: dict[str, "Plot"]
    values: dict[str, Any]
    slow_values: Callable[[], dict[str, Any]] = dict
    """It gives further values, which are worked out only if the page is asked for."""

    def page(self) -> bytes:
        """The page as UTF-8, which ends in its digest. A folder's name in it need not be valid Unicode."""
        import jinja2

        environment = jinja2.Environment(
            loader=jinja2.PackageLoader("gait_opt.report"),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        environment.filters["data_url"] = _data_url
        environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
        values = self.values | self.slow_values()
        page = environment.get_template(self.template).render(values, plots=self.plots) + "\n"
        return (page + PAGE.seal(page)).encode(errors="replace")


def _data_url(plot: "Plot") -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(plot.file()).decode()


def save_report(
    make: Callable[[], Report], out: str | Path | None, figures: str | Path | None, usual: Path
) -> list[Path]:
    """Write the page of the report that `make` gives to `out`, and its plots into the folder `figures`.

    With neither, the page goes to its `usual` path. Returns the paths of all that was written.
    """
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
        from gait_opt.report.plot_style import plot_files

        if not report.plots:
            raise InputError("this run has not finished a generation yet, so it has no plots")
        write_listed(folder, files := plot_files(report.plots))
        written += [folder / name for name in files]
    if page:
        write_own(page, report.page(), PAGE)
        written.append(page)
    return written
