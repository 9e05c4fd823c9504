"""Running OpenGL in a process of its own.

MuJoCo chooses its OpenGL backend once, on import, and a missing or broken driver can end the process that
uses it. From outside we can try another backend, or say what to install.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO


@dataclass(frozen=True)
class Graphics:
    """A running process, with a pipe from its standard output and a log of its standard error."""

    process: subprocess.Popen[bytes]
    log: Path

    def failure(self) -> str:
        """Wait for the process to end, and return its last words."""
        status = self.process.wait()
        lines = self.log.read_text("utf-8", errors="replace").strip().splitlines()
        return lines[-1].strip() if lines and status > 0 else f"it ended with status {status}"


@contextmanager
def graphics(
    module: str,
    save: Callable[[BinaryIO], object],
    *arguments: float,
    backend: str,
) -> Iterator[Graphics]:
    """Run a module of `viewer` until the block ends, on what `save` writes, with `backend` as MUJOCO_GL."""
    environment = os.environ | {"MUJOCO_GL": backend, "PYTHONIOENCODING": "utf-8"}
    environment.pop("PYOPENGL_PLATFORM", None)  # MuJoCo sets it, for the backend of this process
    with tempfile.TemporaryDirectory(prefix="gait-opt-") as folder:
        saved, log = Path(folder, "scene"), Path(folder, "log")
        with saved.open("wb") as file:
            save(file)
        command = [sys.executable, "-P", "-m", f"gait_opt.viewer.{module}", str(saved), *map(str, arguments)]
        with (
            log.open("wb") as errors,
            subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors, env=environment
            ) as process,
        ):
            try:
                yield Graphics(process, log)
            finally:
                process.kill()
