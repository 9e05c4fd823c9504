"""Walking a gait for someone to watch, in Webots' window or on video."""

from pathlib import Path

from gait_opt.errors import GaitOptError
from gait_opt.gaits.controller import Controller
from gait_opt.simulators.control_loop import record
from gait_opt.simulators.recording import CHANNELS, Recording
from gait_opt.simulators.world import World
from gait_opt.webots.supervisor import WebotsRobot

_VIDEO_SIZE = 1280, 720
_VIDEO_QUALITY = 90  # of 100
_DISCARD = "If Webots asks to save the world, choose Discard."


def outcome(recording: Recording) -> str:
    """Say what happened in a recording's one episode."""
    walked = f"walked {recording.displacement()[0, 0]:.3f} m"
    if not recording.fell[0]:
        return walked
    seconds = (recording.ends[0] - recording.walk_start) * recording.period_s
    return f"{walked} and fell after {seconds:.2f} s" if seconds > 0 else "fell in the lead-in"


def outcome_in(robot: WebotsRobot, recording: Recording) -> str:
    """The `outcome` of an episode that `robot` played, marked if that was in the mock."""
    return f"{outcome(recording)} (mock)" if robot.is_mock else outcome(recording)


def walk_in_real_time(robot: WebotsRobot, controller: Controller, world: World, title: str) -> Recording:
    """Play one episode under `title`, then pause. The next step waits for the play button."""
    supervisor = robot.supervisor
    robot.reset(controller.robot, world, controller.senses, controller.gains, CHANNELS)
    robot.show(title)
    supervisor.simulationSetMode(supervisor.SIMULATION_MODE_REAL_TIME)
    recording = record(robot, controller, [world], CHANNELS)
    robot.show(f"{title}\nIt {outcome_in(robot, recording)}.\nPress play to see it again.\n{_DISCARD}")
    supervisor.simulationSetMode(supervisor.SIMULATION_MODE_PAUSE)
    return recording


def walk_on_video(robot: WebotsRobot, controller: Controller, world: World, video: Path) -> Recording:
    """Play one episode while Webots' recorder writes the MP4 file `video`."""
    supervisor = robot.supervisor
    robot.reset(controller.robot, world, controller.senses, controller.gains, CHANNELS)
    supervisor.movieStartRecording(str(video), *_VIDEO_SIZE, 0, _VIDEO_QUALITY, 1, False)
    recording = record(robot, controller, [world], CHANNELS)
    supervisor.movieStopRecording()
    robot.step()
    while not supervisor.movieIsReady():
        robot.step()
    if supervisor.movieFailed():  # A failed video is also "ready".
        raise GaitOptError("Webots could not make the video. On Linux it needs ffmpeg, with x264.")
    return recording
