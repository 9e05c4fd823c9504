"""The `Simulator` for Webots or its mock: headless instances, each driven by a process of our own Python."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from gait_opt.gaits.controller import Controller
from gait_opt.simulators.pool import Patience, Pool
from gait_opt.simulators.recording import CHANNELS, Recording
from gait_opt.simulators.stand_ins import StandInNotes
from gait_opt.simulators.webots.installation import WebotsProgram
from gait_opt.simulators.webots.launcher import START_S, Launcher
from gait_opt.simulators.world import World

# Webots' memory grows with every reset, so an instance is replaced after so many episodes.
PATIENCE = Patience(start_s=START_S, sample_s=0.4, episodes=200)


class WebotsSimulator:
    """Applies what `WebotsRobot` does of a `World`: all but the torso's mass and centre.

    An instance that crashes or hangs is replaced, and its episode is played again.
    """

    def __init__(self, webots: WebotsProgram, workers: int) -> None:
        self._launcher, self._title = Launcher(webots, "headless"), webots.title
        self._workers, self._notes = workers, StandInNotes(in_webots=True)
        self._pools: dict[Path, Pool] = {}  # by world file, which holds the robot and the physics step

    def play(
        self, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Recording:
        if not worlds:
            return Recording.blank(controller, worlds, channels)
        self._notes.tell(controller.robot)
        file = self._launcher.write_world(controller.robot, worlds[0].step_s)
        if file not in self._pools:
            self._pools[file] = Pool(
                self._title, partial(self._launcher.start, file), self._workers, PATIENCE
            )
        return self._pools[file].play(controller, worlds, channels, parts=len(worlds))

    def close(self) -> None:
        for pool in self._pools.values():
            pool.close()
        self._launcher.close()
