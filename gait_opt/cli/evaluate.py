"""`gait-opt evaluate`."""

import json
from typing import Annotated

import typer

from gait_opt.cli.options import (
    Command,
    GaitOrNewest,
    GaitSettings,
    OtherRobot,
    OtherSimulator,
    Workers,
    chosen_gait,
)


def evaluate(
    gait: GaitOrNewest = None,
    command: Command = None,
    simulator: OtherSimulator = None,
    trials: Annotated[
        int, typer.Option(metavar="N", min=0, max=100_000, help="Also try it in this many fresh worlds.")
    ] = 0,
    trials_out: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write a CSV with a row for each trial.")
    ] = None,
    record: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write a CSV with every signal of the walk.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    workers: Workers = None,
    settings: GaitSettings = None,
    robot: OtherRobot = None,
) -> None:
    """Measure a gait: distance, speed, drift, foot lift and slip, torque, and cost of transport."""
    from gait_opt import load_gait

    figures = load_gait(chosen_gait(gait), robot=robot).evaluate(
        simulator=simulator,
        trials=trials,
        command=command,
        workers=workers,
        settings=settings,
        trials_out=trials_out,
        record=record,
        progress=True,
    )
    print(json.dumps(figures.to_dict(), allow_nan=False) if as_json else figures)
