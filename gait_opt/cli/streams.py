"""Standard streams that are closed, full, or a pipe that nobody reads."""

import io
import os
import sys


class _Dispensable(io.FileIO):
    """Progress and warnings that cannot be written are dropped, so that the work goes on."""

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
