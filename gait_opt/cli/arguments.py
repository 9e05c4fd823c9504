"""Arguments and options that several commands share.

Where a command's options are those of its function by name, it hands them on as its context's `params`.
"""

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from gait_opt.files import expand_home


def _checked(settings: list[str] | None) -> list[str] | None:
    """Refuse a gait's setting that is plainly wrong, before the gait's robot is read."""
    if settings:
        from gait_opt.api.changes import check_keys

        check_keys(settings)
    return settings


_A_GAIT = "A gait file, a run folder, or an example: default, steer, steer-hardware or humanoid."
_NEWEST = "[default: the newest run under runs/, or else the example default]"

GaitPath = Annotated[Path, typer.Argument(metavar="GAIT", help=_A_GAIT, show_default=False)]
GaitOrNewest = Annotated[
    Path | None, typer.Argument(metavar="[GAIT]", help=f"{_A_GAIT} {_NEWEST}", show_default=False)
]
Gaits = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="[GAIT]...", help=f"{_A_GAIT} Several are shown side by side. {_NEWEST}", show_default=False
    ),
]
OwnFamily = Annotated[
    str | None, typer.Option(metavar="FILE.py:NAME", help="A gait family of your own. This runs that file.")
]
RunPath = Annotated[Path, typer.Argument(metavar="DIR", help="A run folder.", show_default=False)]
OtherSimulator = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="mujoco, model, ode, webots or mock. [default: the gait's own]"),
]
Command = Annotated[
    str | None,
    typer.Option(
        metavar="FORWARD,LEFT,TURN",
        help='In m/s and rad/s, as in 0.3,0,0.5. A plan has the seconds before each part, as in "2:0.3,0,0 '
        '3:0,0,0.5". [default: full speed ahead]',
    ),
]
RobotFile = Annotated[
    str | None,
    typer.Option(
        metavar="FILE",
        help="A URDF, an MJCF, a robot's YAML, a gait file, or an example: biped or humanoid. "
        "[default: the config's]",
    ),
]
OtherRobot = Annotated[
    str | None,
    typer.Option(
        metavar="FILE",
        help="Play it on this URDF, MJCF or robot's YAML. With humanoid or steer as GAIT, that is the "
        "config's start values. [default: the gait's own robot]",
    ),
]
Workers = Annotated[
    int | None,
    typer.Option(
        metavar="N",
        min=1,
        max=1024,
        help="Cores to use, or Webots instances, up to one a core. [default: all cores; one Webots]",
    ),
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help="Change a config key, as in physics.friction=0.8. Repeatable."
    ),
]
GaitSettings = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        callback=_checked,
        help="Change a parameter or a config key for once, as in k2=0.5 or physics.friction=0.8. Repeatable.",
    ),
]
Processes = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Runs at once on this machine. [default: one a core]")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Do the runs on this Dask cluster, as tcp://HOST:8786.")
]
NewRun = Annotated[
    Path | None, typer.Option(metavar="DIR", help="A new folder for the run. [default: runs/DATE-TIME]")
]
Seed = Annotated[int | None, typer.Option(metavar="N", help="The same seed gives the same gait.")]
Population = Annotated[int | None, typer.Option(metavar="N", help="Gaits in a generation.")]


def chosen_gait(gait: Path | None) -> Path:
    """The gait that a command was given. Without one it takes the newest run's, and says so."""
    if gait is not None:
        return gait
    from gait_opt.api.optimize import newest_gait

    newest = newest_gait()
    chosen = (
        f"the newest run's, {newest}" if newest else "the example 'default', as there is no run under runs/"
    )
    print(f"The gait is {chosen}", file=sys.stderr)
    return newest or Path("default")


def with_home_expanded(arguments: Sequence[str]) -> list[str]:
    """The `arguments` with `~` expanded. A shell leaves it in `--out=~/x`, which would name a folder `~`."""
    return [re.sub(r"^(--[a-z-]+=|)(~.*)", lambda m: f"{m[1]}{expand_home(m[2])}", one) for one in arguments]
