"""`gait-opt doctor`."""

from pathlib import Path

import typer

_INDENT = 14


def doctor() -> None:
    """Check Webots and its Python, and walk the example gaits, or this project's robot, in it."""
    from gait_opt.api.doctor import examine

    healthy = True
    for topic, text, fine in examine(Path()):
        print(f"{topic:<{_INDENT}}" + text.replace("\n", "\n" + " " * _INDENT), flush=True)
        healthy &= fine
    raise typer.Exit(0 if healthy else 1)
