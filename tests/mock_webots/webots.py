"""The mock as a `webots` executable, which behaves as Webots does when its controller ends, and can fail.

It logs what happens to WEBOTS_HOME/events.jsonl. A file WEBOTS_HOME/faults/KIND.NAME makes the first
instance that takes it misbehave once: `crash`, `hang` and `close` strike in the middle of the episode whose
number is in the file, and `close_in_reset` at its start; `play` presses the play button; `download` delays
the start; `no_ffmpeg` and `no_opengl` do as they say.
"""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import nullcontext
from pathlib import Path

from staged import StagedSimulation

from gait_opt.webots.installation import python_named_for
from gait_opt.webots.mock.installation import KEY
from gait_opt.webots.mock.opening import (
    controller_script,
    held_output,
    serve,
    start_controller,
    webots_options,
)

WINDOWS = sys.platform == "win32"
HOME = Path(sys.argv[0]).resolve().parents[3 if WINDOWS else 0]
FAULT_STEP = 20
DOWNLOAD_S = 2


class Events:
    def __init__(self):
        self.home, self.episodes, self.hanging = HOME, 0, False

    def note(self, event, **details):
        self.episodes += event == "reset"
        with (HOME / "events.jsonl").open("a") as log:
            log.write(json.dumps({"event": event, "pid": os.getpid(), **details}) + "\n")

    def claim(self, kind):
        for file in (HOME / "faults").glob(f"{kind}.*"):
            try:
                if int(file.read_text()) > self.episodes:
                    continue
                file.unlink()
            except (FileNotFoundError, PermissionError):
                continue
            self.note(kind)
            return True
        return False

    def consider_fault(self, simulation):
        if simulation.steps != FAULT_STEP:
            return
        if self.claim("crash"):
            os.kill(os.getpid(), signal.SIGTERM if WINDOWS else signal.SIGKILL)
        if self.claim("hang"):
            self.hanging = True
            self.note("hanging")
            time.sleep(600)
        if self.claim("close"):
            simulation.close()


def start_own_controller(scene, options, url, streams):
    """By Webots' rules: a shebang wins over runtime.ini, which wins over the `python3` on the PATH."""
    python, _ = python_named_for(controller_script(scene)) or ("python" if WINDOWS else "python3", "")
    path = [str(HOME / "lib/controller/python"), os.environ.get("PYTHONPATH")]
    return start_controller(
        scene,
        shutil.which(python),  # Left to itself, Windows looks beside this Python before the PATH.
        {"WEBOTS_CONTROLLER_URL": url, "PYTHONPATH": os.pathsep.join(filter(None, path))},
        stdout=streams["stdout"] if options.stdout else subprocess.DEVNULL,
        stderr=streams["stderr"] if options.stderr else subprocess.DEVNULL,
    )


def main():
    options, events = webots_options(), Events()
    signal.signal(signal.SIGTERM, lambda *_: events.hanging or os._exit(0))
    events.note("start", arguments=sys.argv[1:], display=os.environ.get("DISPLAY"))
    if events.claim("no_opengl") or not os.environ.get("DISPLAY"):
        sys.exit("FATAL: Webots could not initialize the rendering system.")
    simulation = StagedSimulation(options, events)
    if events.claim("download"):
        time.sleep(DOWNLOAD_S)
    is_extern = simulation.scene.controller == "<extern>"
    with nullcontext() if is_extern else held_output(simulation) as streams:
        run(simulation, options, events, streams)
    os._exit(simulation.status)


def run(simulation, options, events, streams):
    url, controller = serve(simulation, os.environ[KEY]), None  # It is never at the port that was asked for.
    if streams:
        controller = start_own_controller(simulation.scene, options, url, streams)
    elif (
        sys.platform == "linux"
        and os.environ.get("WEBOTS_TMPDIR", os.environ.get("TMPDIR", "/tmp")) != "/tmp"
    ):
        sys.exit("Webots follows TMPDIR, and an extern controller would look for it in /tmp.")
    elif options.extern_urls:
        print(f"{url}\ntcp://<ip_address>:{url.removeprefix('ipc://')}", flush=True)

    # Webots runs on without its controller. Only a user, who closes the window after a pause, ends that.
    while simulation.status is None:
        time.sleep(0.05)
        if controller and controller.poll() is not None and simulation.status is None:
            simulation.pass_on_output()
            if simulation.mode == "pause":
                events.note("paused", caption=simulation.caption)
                simulation.close()
    try:
        controller.wait(1) if controller else time.sleep(0.1)
    except subprocess.TimeoutExpired:
        controller.kill()
