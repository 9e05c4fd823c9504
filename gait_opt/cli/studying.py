"""The options that `benchmark` and `compare` share."""

from typing import Annotated

import typer

Processes = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Runs at once on this machine. [default: one a core]")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Do the runs on this Dask cluster, as tcp://HOST:8786.")
]
