"""A worker that starts one Webots and drives its robot as an extern controller.

    python -m gait_opt.simulators.webots.instance headless|window|video WORLD_FILE COMMAND...

COMMAND starts Webots or its mock. That is this process's child, so that it ends when the worker does.
"""

import os
import queue
import re
import socket
import subprocess
import sys
import threading
from pathlib import Path

from gait_opt.errors import GaitOptError
from gait_opt.simulators.webots.launcher import video_beside
from gait_opt.simulators.webots.robot import WebotsQuitError, WebotsRobot
from gait_opt.simulators.webots.showing import walk_in_real_time, walk_on_video
from gait_opt.simulators.worker import Requests

_FLAGS = {
    "headless": ["--mode=fast", "--no-rendering", "--minimize"],
    "window": ["--mode=realtime"],
    "video": ["--mode=realtime"],
}


def main(view: str, world_file: Path, program: list[str]) -> None:
    requests = Requests()
    command = [*program, "--batch", "--stdout", "--stderr", "--extern-urls"]
    command += [f"--port={_free_port()}", *_FLAGS[view], str(world_file)]
    robot = _connect(subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE))
    if view == "window":
        requests.serve(lambda gait, worlds, _: walk_in_real_time(robot, gait, worlds[0], "gait-opt replay"))
    if view == "video":
        requests.serve(
            lambda gait, worlds, _: walk_on_video(robot, gait, worlds[0], video_beside(world_file))
        )
    requests.serve(robot.play)


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port: int = probe.getsockname()[1]
    return port


def _connect(webots: subprocess.Popen[bytes]) -> WebotsRobot:
    """Wait until Webots says where its robot listens, which is not at our port if that was taken since.

    Its library would try for 50 s: too short while the NAO downloads, and too long if Webots has ended.
    """
    urls: queue.SimpleQueue[str] = queue.SimpleQueue()
    connected = threading.Event()

    def relay() -> None:
        for line in webots.stdout or ():
            if url := re.match(rb"ipc://\d+/\S+", line):
                urls.put(url[0].decode())
            else:
                os.write(2, line)
        if not connected.is_set():
            print(f"Webots ended with status {webots.wait()} as it started", file=sys.stderr, flush=True)
            os._exit(1)

    threading.Thread(target=relay, daemon=True).start()
    # Without this, the library would connect to whichever Webots started last.
    os.environ["WEBOTS_CONTROLLER_URL"] = urls.get()
    robot = WebotsRobot()
    connected.set()
    return robot


if __name__ == "__main__":
    try:
        main(sys.argv[1], Path(sys.argv[2]), sys.argv[3:])
    except (GaitOptError, WebotsQuitError) as error:
        # Not sys.exit: as Python winds down, Webots' library may wait for a Webots that has gone.
        print(error, file=sys.stderr, flush=True)
        os._exit(1)
