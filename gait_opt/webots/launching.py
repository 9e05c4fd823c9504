"""Starting workers that each run a Webots of their own, on a temporary copy of our world."""

import math
import os
import queue
import re
import shutil
import socket
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from gait_opt.errors import GaitOptError, InputError
from gait_opt.files import write_atomically
from gait_opt.gaits.controller import Controller
from gait_opt.robots.robot import Robot
from gait_opt.simulators.approximations import ApproximationWarnings
from gait_opt.simulators.recording import CHANNELS, Recording
from gait_opt.simulators.simulator import play_in_parts
from gait_opt.simulators.workers import Pool, Worker, WorkerLostError, opened
from gait_opt.simulators.world import World
from gait_opt.webots.installation import WebotsProgram, find_webots
from gait_opt.webots.mock.installation import MockInstallation
from gait_opt.webots.showing import walk_in_real_time, walk_on_video
from gait_opt.webots.supervisor import WebotsQuitError, WebotsRobot
from gait_opt.webots.worlds import world_text

View = Literal["headless", "window", "video"]

START_S = 600.0  # The first start downloads the NAO.
SAMPLE_S = 0.4  # for each sample of an episode, after which Webots counts as hung
_VIDEO_SAMPLE_S = 5.0  # Without a graphics card, a frame can take seconds.
MOST_EPISODES = 200  # Webots' memory grows with every reset, so an instance is replaced after so many.
_FLAGS = {
    "headless": ["--mode=fast", "--no-rendering", "--minimize"],
    "window": ["--mode=realtime"],
    "video": ["--mode=realtime"],
}


class Launcher:
    """Starts Webots on temporary worlds, which `close` deletes. It fails at once if Webots cannot run."""

    def __init__(self, webots: WebotsProgram, view: View) -> None:
        self._webots, self._view, self._numbers = webots, view, count()
        self._worlds: dict[str, Path] = {}  # by their text
        self._lacks_display = (
            webots.needs_display and sys.platform == "linux" and not os.environ.get("DISPLAY")
        )
        if self._lacks_display and view == "window":
            raise GaitOptError(
                "there is no display for Webots' window. Record the walk with --video FILE.mp4"
            )
        if self._lacks_display and not shutil.which("xvfb-run"):
            raise GaitOptError("Webots needs a display even when headless. Install xvfb, or set DISPLAY.")
        if scratch := self._webots.scratch:
            (scratch / "tmp").mkdir(parents=True, exist_ok=True)
        self._project = TemporaryDirectory(prefix="gait-opt-", dir=scratch, ignore_cleanup_errors=True)

    def write_world(self, robot: Robot, step_s: float) -> Path:
        """A world with this physics step, whose robot waits for an extern controller.

        Robots that need the same world get the same file.
        """
        text = world_text("optimize" if self._view == "headless" else "replay", robot, step_s, extern=True)
        if text not in self._worlds:
            self._worlds[text] = Path(self._project.name, "worlds", f"world_{len(self._worlds) + 1}.wbt")
            write_atomically(self._worlds[text], text)
        return self._worlds[text]

    def start(self, world_file: Path) -> Worker:
        """A worker that opens the world in a Webots of its own, and plays its episodes as `opened`."""
        command = self._webots.command
        if self._lacks_display:
            # Left to choose its own file, an xvfb-run that is stopped leaves it behind.
            authority = f"--auth-file={world_file}.{next(self._numbers)}.xauth"
            command = ["xvfb-run", "--auto-servernum", authority, *command]
        opening = partial(_open_world, command, self._view, world_file)
        return Worker(self._webots.controller_environment(), opening, START_S)

    def close(self) -> None:
        self._project.cleanup()


def video_beside(world_file: Path) -> Path:
    """Where a worker records: a sandboxed Webots cannot write just anywhere."""
    return world_file.with_suffix(".mp4")


class WebotsSimulator:
    """Instances of Webots, which apply all of a `World` but the torso's mass and centre.

    An instance that crashes or hangs is replaced, and its episode is played again.
    """

    def __init__(self, webots: WebotsProgram, workers: int) -> None:
        self._launcher, self._title = Launcher(webots, "headless"), webots.title
        self._workers, self._notes = workers, ApproximationWarnings(in_webots=True)
        self._pools: dict[Path, Pool] = {}  # by world file, which holds the robot and the physics step

    def play(
        self, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Recording:
        if not worlds:
            return Recording.blank(controller, worlds, channels)
        self._notes.tell(controller.robot)
        file = self._launcher.write_world(controller.robot, worlds[0].step_s)
        if file not in self._pools:
            hire = partial(self._launcher.start, file)
            self._pools[file] = Pool(self._title, self._workers, hire, MOST_EPISODES)
        pool, timeout_s = self._pools[file], SAMPLE_S * controller.samples
        return play_in_parts(
            pool, opened, controller, worlds, channels, parts=len(worlds), timeout_s=timeout_s
        )

    def close(self) -> None:
        for pool in self._pools.values():
            pool.close()
        self._launcher.close()


def open_webots(workers: int) -> WebotsSimulator:
    """The Webots of this machine, as a simulator with up to `workers` instances."""
    return WebotsSimulator(find_webots(), workers)


def open_mock(workers: int) -> WebotsSimulator:
    """The mock, as a simulator with up to `workers` instances."""
    return WebotsSimulator(MockInstallation(), workers)


def replay_in_webots(
    webots: WebotsProgram, controller: Controller, world: World, video: Path | None
) -> Recording:
    """Play one episode. Returns once `video` is written, or else once the window closes."""
    if video and video.suffix.lower() != ".mp4":
        raise InputError(f"Webots records only MP4: give --video {video.stem}.mp4")
    ApproximationWarnings(in_webots=True).tell(controller.robot)
    with closing(Launcher(webots, "video" if video else "window")) as launcher:
        world_file = launcher.write_world(controller.robot, world.step_s)
        worker, walk = launcher.start(world_file), partial(opened, controller, [world], CHANNELS)
        try:
            recording: Recording = worker.call(
                walk, _VIDEO_SAMPLE_S * controller.samples if video else math.inf
            )
            if video:
                write_atomically(video, video_beside(world_file).read_bytes())
            else:
                with suppress(WorkerLostError):
                    while True:  # Each walk waits for the play button, until the window is closed.
                        worker.call(walk)
        except WorkerLostError as error:
            raise GaitOptError(f"{webots.title} did not finish the replay: {error}") from error
        finally:
            worker.close()
    return recording


def _open_world(program: list[str], view: View, world_file: Path) -> Callable[..., Recording]:
    """In a worker, start Webots and connect to its robot. Returns the function that plays episodes."""
    command = [*program, "--batch", "--stdout", "--stderr", "--extern-urls"]
    command += [f"--port={_free_port()}", *_FLAGS[view], str(world_file)]
    with _ending_on_failure():
        robot = _connect(subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE))

    @_ending_on_failure()
    def play(controller: Controller, worlds: Sequence[World], channels: Sequence[str]) -> Recording:
        if view == "window":
            return walk_in_real_time(robot, controller, worlds[0], "gait-opt replay")
        if view == "video":
            return walk_on_video(robot, controller, worlds[0], video_beside(world_file))
        return robot.play(controller, worlds, channels)

    return play


@contextmanager
def _ending_on_failure() -> Iterator[None]:
    """End the worker if its Webots fails, so that both are replaced."""
    try:
        yield
    except (GaitOptError, WebotsQuitError, OSError) as error:
        # Not sys.exit: as Python winds down, Webots' library may wait for a Webots that has gone.
        print(error, file=sys.stderr, flush=True)
        os._exit(1)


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
