"""Opening a world under the mock, and serving its controller until one of the two ends.

`gait-opt mock` starts the world's own controller. Run as a module, this is the program that
`--simulator mock` starts with Webots' flags, and it waits for an extern controller.
"""

import argparse
import os
import pickle
import re
import secrets
import shutil
import socket
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import quote

from gait_opt.errors import GaitOptError, GaitOptWarning, InputError
from gait_opt.text import decode
from gait_opt.webots.installation import python_named_for
from gait_opt.webots.mock.installation import KEY, MockInstallation
from gait_opt.webots.mock.scene import Scene, read_scene
from gait_opt.webots.mock.simulation import Simulation

_POLL_S = 0.05
_PIPE_BYTES = 4096
_KEY_S = 5.0  # for a caller to give the key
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
    with held_output(simulation) as streams:
        variables = mock.controller_environment() | {"WEBOTS_CONTROLLER_URL": serve(simulation, mock.key)}
        controller = start_controller(scene, python, variables, **streams)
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


@contextmanager
def held_output(simulation: Simulation) -> Iterator[dict[str, Any]]:
    """Give files for a controller's `stdout` and `stderr`, which hold its output back as Webots does.

    It is passed on in each step and at the end, but not after `simulationQuit`.
    """
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder, ExitStack() as files:
        paths = {name: Path(folder, name) for name in ("stdout", "stderr")}
        streams = {name: files.enter_context(path.open("wb")) for name, path in paths.items()}
        readers = [files.enter_context(path.open("rb", buffering=0)) for path in paths.values()]

        def pass_on() -> None:
            for descriptor, reader in enumerate(readers, 1):
                while output := reader.read(_PIPE_BYTES):
                    os.write(descriptor, output)

        simulation.pass_on_output = pass_on
        try:
            yield streams
        finally:
            if not simulation.was_told_to_quit:
                pass_on()
            elif any(reader.read(1) for reader in readers):
                simulation.warn("as in Webots, output is lost. Step twice between a print and simulationQuit")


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
    """Start the controller as Webots does: unbuffered, in its own folder, with its controllerArgs."""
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
    if settings.is_file() and (found := _UNREAD_SETTINGS.search(decode(settings.read_bytes()) or "")):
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
    """A controller that resets has played many episodes, and the robot's state tells only of the last."""
    steps, (x, y, *_) = simulation.all_steps, simulation.torso()
    closed = (
        f"closed after {steps:,} physics steps, or {steps * simulation.scene.step_ms / 1000:.2f} simulated s"
    )
    place = f"x = {x:z.3f} m, y = {y:z.3f} m"
    if simulation.resets > 1:
        end = "a fall" if simulation.has_fallen() else f"the robot upright at {place}"
        return f"mock: {closed}. The last of {simulation.resets:,} episodes ended with {end}."
    state = "has fallen" if simulation.has_fallen() else f"is upright at {place}"
    return f"mock: {closed}. The robot {state}."


def serve(simulation: Simulation, key: str) -> str:
    """Answer, on a thread, the first controller that gives `key`. Returns its WEBOTS_CONTROLLER_URL.

    After the key, each pickle is a list of requests, and gets one in answer.
    """
    listener = socket.create_server(("127.0.0.1", 0))
    port = listener.getsockname()[1]
    threading.Thread(target=_answer, args=(listener, simulation, key), daemon=True).start()
    return f"ipc://{port}/{quote(simulation.scene.name)}"


def _answer(listener: socket.socket, simulation: Simulation, key: str) -> None:
    with listener:
        link = _admit(listener, f"{key}\n".encode())
    link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    # A controller may be killed as it writes.
    with link, link.makefile("rb") as requests, suppress(ConnectionError, EOFError, pickle.UnpicklingError):
        while True:
            link.sendall(pickle.dumps(simulation.answer(pickle.load(requests)), 4))  # Python 3.7 reads that.


def _admit(listener: socket.socket, key: bytes) -> socket.socket:
    """Wait for a caller that gives the key, since every user of this machine can reach the port."""
    while True:
        link, _ = listener.accept()
        link.settimeout(_KEY_S)
        with suppress(OSError):
            if secrets.compare_digest(link.recv(len(key)), key):
                link.settimeout(None)
                return link
        link.close()


def webots_options() -> argparse.Namespace:
    """Parse this process's arguments, accepting only flags that Webots has."""
    parser = argparse.ArgumentParser("webots", allow_abbrev=False)
    for flag in ("--batch", "--no-rendering", "--minimize", "--stdout", "--stderr", "--extern-urls"):
        parser.add_argument(flag, action="store_true")
    parser.add_argument("--mode", choices=["pause", "realtime", "fast"], default="realtime")
    parser.add_argument("--port", type=int, default=1234)
    parser.add_argument("world", type=Path)
    return parser.parse_args()


def main() -> None:
    simulation = Simulation(read_scene(webots_options().world))
    print(serve(simulation, os.environ[KEY]), flush=True)
    while simulation.status is None:
        time.sleep(_POLL_S)
    time.sleep(2 * _POLL_S)  # for the last answer to leave
    os._exit(simulation.status)


if __name__ == "__main__":
    main()
