"""Keeping MuJoCo's own warnings out of the console and the working directory, for a while."""

from collections.abc import Iterator
from contextlib import contextmanager

import mujoco


@contextmanager
def quietly() -> Iterator[None]:
    """Silence MuJoCo inside the block, since we tell of a model's faults and of a blow-up ourselves."""
    before, quiet = mujoco.MjLogConfig.get(), mujoco.MjLogConfig.get()
    quiet.logto_console = quiet.logto_file = False
    quiet.set()
    try:
        yield
    finally:
        before.set()
