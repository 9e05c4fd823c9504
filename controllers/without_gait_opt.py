"""What our scripts do in a Python that cannot import gait_opt, which may be 3.7 and have no packages."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

_VENV = Path(__file__).resolve().parents[1] / ".venv"
_HANDED_OVER = "GAIT_OPT_HANDED_OVER"  # set for the second Python, which must not start a third


def give_up(error: Exception) -> None:
    """Leave the script to the Python in the project's .venv. Failing that, say what to do."""
    python = _VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if python.is_file() and _HANDED_OVER not in os.environ:
        _hand_over(str(python))
    _explain(error)


def _hand_over(python: str) -> None:
    """Returns only if `python` cannot be started. It inherits all that it needs to reach Webots."""
    command, environment = [python, "-u", *sys.argv], {**os.environ, _HANDED_OVER: "1"}
    with suppress(OSError):
        # On Windows, exec ends this process, which Webots would take for the controller's end.
        if os.name == "nt":
            sys.exit(subprocess.call(command, env=environment))
        os.execve(python, command, environment)


def _explain(error: Exception) -> None:
    """Webots runs on without its controller, so pause it, or quit it if nobody watches."""
    message = (
        f"Webots started {sys.executable},\nwhich cannot run gait-opt: {error}.\n"
        "Delete any runtime.ini beside this script,\nrun `gait-opt init` in the project's folder, and reload."
    )
    print(message, file=sys.stderr)

    from controller import Supervisor

    supervisor = Supervisor()
    supervisor.setLabel(0, message, 0.02, 0.72, 0.07, 0x101820, 0.0, "Arial")
    command = _webots_command()
    if not command or "--batch" in command or "--no-rendering" in command:
        # Webots passes on a controller's output only during a step, and drops the rest when it quits.
        time.sleep(0.2)
        for _ in range(2):
            supervisor.step(int(supervisor.getBasicTimeStep()))
        supervisor.simulationQuit(1)
    else:
        supervisor.simulationSetMode(supervisor.SIMULATION_MODE_PAUSE)
    sys.exit(1)


def _webots_command() -> str:
    """The command line with which Webots was started, or nothing if the system does not tell."""
    query = "(Get-CimInstance Win32_Process | Where-Object Name -Like 'webots*').CommandLine"
    on_windows, on_macos = ["powershell", "-NoProfile", query], ["ps", "-ww", "-oargs=", f"-p{os.getppid()}"]
    try:
        if sys.platform == "linux":
            return Path(f"/proc/{os.getppid()}/cmdline").read_text(errors="replace")
        return subprocess.check_output(on_windows if os.name == "nt" else on_macos, errors="replace").strip()
    except (OSError, subprocess.CalledProcessError):
        return ""
