"""The `gait-opt` command: its subcommands, and how errors and signals become exit statuses."""

import io
import os
import signal
import sys
from contextlib import closing
from typing import Annotated

import typer

from gait_opt.cli.arguments import with_home_expanded
from gait_opt.cli.gaits import cpg, drive, evaluate, export, optimize, replay, report, resume, sweep, train
from gait_opt.cli.projects import doctor, init, mock, robot
from gait_opt.cli.studies import benchmark, compare, front
from gait_opt.errors import GaitOptError, InputError, printing_warnings
from gait_opt.progress import Progress


class _Dispensable(io.FileIO):
    """A stream that drops what it cannot write, so that lost progress or warnings never stop the work."""

    def write(self, data: bytes) -> int:  # type: ignore[override]
        try:
            return super().write(data) or 0
        except OSError:
            return len(data)


def mend_streams() -> None:
    """After this, standard error never fails, and standard output fails only with an `OSError`."""
    if sys.stdout is None:  # Writing to what was opened for reading fails as a closed stream should.
        sys.stdout = os.fdopen(os.open(os.devnull, os.O_RDONLY), "w", encoding="utf-8")
    elif isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.encoding != "utf-8":
        # A pipe on Windows has a code page, which lacks most of the letters that a name may hold.
        sys.stdout.reconfigure(errors="backslashreplace")
    if sys.stderr is None:
        sys.stderr = os.fdopen(os.open(os.devnull, os.O_WRONLY), "w", encoding="utf-8")
    elif (
        isinstance(sys.stderr, io.TextIOWrapper) and sys.stderr.name == "<stderr>" and not sys.stderr.isatty()
    ):
        raw = _Dispensable(sys.stderr.fileno(), "w", closefd=False)
        sys.stderr = io.TextIOWrapper(raw, sys.stderr.encoding, "backslashreplace", write_through=True)


def flush_output() -> None:
    """Raise an `OSError` now if the results cannot be written, and not again as Python exits."""
    try:
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise OSError(f"cannot write to standard output: {error.strerror}") from error


app = typer.Typer(
    no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)
_FOR_GAITS = (optimize, resume, train, evaluate, replay, drive, export, report, sweep, cpg)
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
            with closing(Progress(live=False)):  # It prints lines, since results may come between them.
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
