"""The `gait-opt` command: its subcommands, and how errors and signals become exit statuses."""

import signal
import sys
from typing import Annotated

import typer

from gait_opt.cli.benchmark import benchmark
from gait_opt.cli.compare import compare
from gait_opt.cli.doctor import doctor
from gait_opt.cli.drive import drive
from gait_opt.cli.evaluate import evaluate
from gait_opt.cli.export import export
from gait_opt.cli.front import front
from gait_opt.cli.init import init
from gait_opt.cli.mock import mock
from gait_opt.cli.optimize import optimize
from gait_opt.cli.options import with_home_expanded
from gait_opt.cli.replay import replay
from gait_opt.cli.report import report
from gait_opt.cli.resume import resume
from gait_opt.cli.robot import robot
from gait_opt.cli.streams import flush_output, mend_streams
from gait_opt.errors import GaitOptError, InputError, printing_warnings

app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
_FOR_GAITS = (optimize, resume, evaluate, replay, drive, export, report)
for command in (*_FOR_GAITS, robot, front, compare, benchmark, init, mock, doctor):
    # Left to itself, Typer cuts a summary off at the end of its line.
    app.command(short_help=(command.__doc__ or "").partition("\n")[0])(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"gait-opt {version('gait-opt')}")
        raise typer.Exit


@app.callback()
def _top(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Find fast, stable walking gaits for the NAO or your own biped. Begin with: gait-opt optimize"""
    context.with_resource(printing_warnings())


def main() -> None:
    """Exit with 0 when done, 2 on bad input, 1 on failure, and 130 when interrupted."""
    interruptions = []

    def interrupt(number: int, _frame: object) -> None:
        interruptions.append(number)
        raise KeyboardInterrupt

    for interruption in (signal.SIGINT, signal.SIGTERM):
        signal.signal(interruption, interrupt)
    mend_streams()
    try:
        try:
            app(with_home_expanded(sys.argv[1:]), prog_name="gait-opt")
        finally:
            flush_output()
    except Exception as error:
        if interruptions:  # A library that is interrupted as it loads raises some other error.
            sys.exit(130)
        if not isinstance(error, GaitOptError | OSError):
            raise
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
