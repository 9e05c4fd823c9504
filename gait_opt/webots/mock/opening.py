"""`gait-opt mock`: opening a world, and running its controller until one of the two ends."""

import os
import re
import shutil
import subprocess
import sys
import time
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gait_opt.errors import GaitOptError, GaitOptWarning, InputError
from gait_opt.webots.installation import python_named_for
from gait_opt.webots.mock.installation import MockInstallation
from gait_opt.webots.mock.scene import Scene, read_scene
from gait_opt.webots.mock.server import serve
from gait_opt.webots.mock.simulation import Simulation

_POLL_S = 0.02
_GRACE_S = 5.0  # Webots allows one second, which a busy machine may need just to wind Python down.
_UNREAD_SETTINGS = re.compile(r"^\s*(\[environment[^]]*]|OPTIONS)", re.MULTILINE)


def open_world(path: Path, seconds: float) -> int:
    """Run the world for at most `seconds` of simulated time, and say how it ended.

    Returns the status that the controller gave to `simulationQuit`, or else 0. Unlike Webots, the mock ends
    when the controller does, and raises `GaitOptError` if that failed.
    """
    scene = read_scene(path)
    script = controller_script(scene)
    python, mock, simulation = _python_for(script), MockInstallation(), Simulation(scene, seconds)
    variables = mock.controller_environment() | {"WEBOTS_CONTROLLER_URL": serve(simulation, mock.key)}
    controller = start_controller(scene, python, variables)
    try:
        while controller.poll() is None and simulation.status is None:
            time.sleep(_POLL_S)
    finally:
        simulation.close()
        ended_with = _end(controller)
    print(_summary(simulation), flush=True)
    if ended_with and not simulation.status:
        raise GaitOptError(f"the controller {scene.controller} failed, with exit status {ended_with}")
    return simulation.status or 0


def controller_script(scene: Scene) -> Path:
    """Where Webots looks for the robot's controller, if that is in Python."""
    name = scene.controller
    script = scene.project / "controllers" / name / f"{name}.py"
    if name.startswith("<"):
        raise InputError(f"{scene.robot_node.place}: the mock does not support the controller {name}")
    if not script.is_file():
        raise InputError(f"the mock runs only a project's own Python controllers, and there is no {script}")
    return script


def start_controller(
    scene: Scene, python: str, variables: Mapping[str, str], **streams: Any
) -> subprocess.Popen[bytes]:
    """As Webots starts it: unbuffered, in its own folder, with its controllerArgs."""
    script = controller_script(scene)
    return subprocess.Popen(
        [python, "-u", script.name, *scene.controller_arguments],
        cwd=script.parent,
        env={**os.environ, "WEBOTS_ROBOT_NAME": scene.name, **variables},
        stdin=subprocess.DEVNULL,
        # Ctrl-C is for the mock alone, which then closes the world. Windows has only the second way.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        **streams,
    )


def _python_for(script: Path) -> str:
    """The Python that the project names, or else ours: a project's CI runs on another machine."""
    settings = script.with_name("runtime.ini")
    if settings.is_file() and (found := _UNREAD_SETTINGS.search(settings.read_text("utf-8-sig", "replace"))):
        raise InputError(f"{settings}: the mock does not support {found[1]}")
    command, source = python_named_for(script) or (sys.executable, "")
    if python := shutil.which(command):
        return str(Path(python).absolute())
    note = f"{command}, from {source}, does not exist. Webots would fail; the mock takes {sys.executable}"
    warnings.warn(note, GaitOptWarning, stacklevel=2)
    return sys.executable


def _end(controller: subprocess.Popen[bytes]) -> int:
    """The exit status of a controller whose world has closed. It is 0 if that has to be killed."""
    try:
        return controller.wait(_GRACE_S)
    except subprocess.TimeoutExpired:
        print("warning: the controller ran on after its world had closed, and was killed", file=sys.stderr)
        return 0
    finally:
        controller.kill()


def _summary(simulation: Simulation) -> str:
    x, y, *_ = simulation.torso()
    state = "has fallen" if simulation.fell else f"is upright at x = {x:z.3f} m, y = {y:z.3f} m"
    who = (
        f"After the last of {simulation.resets:,} resets, the robot" if simulation.resets > 1 else "The robot"
    )
    return f"mock: closed after {simulation.elapsed_ms / 1000:.2f} simulated seconds. {who} {state}."
