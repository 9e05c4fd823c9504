"""`gait-opt report`."""

from typing import Annotated

import typer

from gait_opt.cli.options import GaitOrNewest, GaitSettings, chosen_gait


def report(
    gait: GaitOrNewest = None,
    out: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="Where to write. [default: a run's report.html, or else NAME.html]"
        ),
    ] = None,
    settings: GaitSettings = None,
) -> None:
    """Write the report of a run, which need not be finished, or of any gait."""
    from gait_opt.api.reporting import write_page

    print(write_page(chosen_gait(gait), out, settings))
