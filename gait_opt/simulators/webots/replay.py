"""`gait-opt replay --simulator webots`: one episode in Webots' window, or through its recorder."""

from contextlib import closing, suppress
from pathlib import Path

from gait_opt.errors import GaitOptError, InputError
from gait_opt.files import write_atomically
from gait_opt.gaits.controller import Controller
from gait_opt.simulators.recording import CHANNELS, Recording
from gait_opt.simulators.stand_ins import StandInNotes
from gait_opt.simulators.webots.installation import WebotsProgram
from gait_opt.simulators.webots.launcher import START_S, Launcher, video_beside
from gait_opt.simulators.worker import WorkerLostError
from gait_opt.simulators.world import World

_VIDEO_SAMPLE_S = 5.0  # Without a graphics card, a frame can take seconds.


def replay_in_webots(
    webots: WebotsProgram, controller: Controller, world: World, video: Path | None
) -> Recording:
    """Play one episode. Returns once `video` is written, or else once the window closes."""
    if video and video.suffix.lower() != ".mp4":
        raise InputError(f"Webots records only MP4: give --video {video.stem}.mp4")
    StandInNotes(in_webots=True).tell(controller.robot)
    with closing(Launcher(webots, "video" if video else "window")) as launcher:
        world_file = launcher.write_world(controller.robot, world.step_s)
        worker = launcher.start(world_file)
        try:
            worker.wait_until_ready(START_S)
            recording = worker.play(
                controller, [world], CHANNELS, _VIDEO_SAMPLE_S * controller.samples if video else None
            )
            if video:
                write_atomically(video, video_beside(world_file).read_bytes())
            else:
                with suppress(WorkerLostError):
                    while True:  # Each walk waits for the play button, until the window is closed.
                        worker.play(controller, [world], CHANNELS)
        except WorkerLostError as error:
            raise GaitOptError(f"{webots.title} did not finish the replay: {error}") from error
        finally:
            worker.stop()
    return recording
