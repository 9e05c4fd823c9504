"""The `Simulator` for Webots or its mock: headless instances, each driven by a process of our own Python."""

from collections.abc import Sequence
from functools import partial

from gait_opt.gaits.controller import Controller
from gait_opt.simulators.pool import Patience, Pool
from gait_opt.simulators.recording import CHANNELS, Recording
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
        self._workers = workers
        self._pools: dict[float, Pool] = {}  # by physics step, which belongs to the world file

    def play(
        self, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Recording:
        if not worlds:
            return Recording.blank(controller, worlds, channels)
        step_s = worlds[0].step_s
        if step_s not in self._pools:
            hire = partial(self._launcher.start, self._launcher.write_world(step_s))
            self._pools[step_s] = Pool(self._title, hire, self._workers, PATIENCE)
        return self._pools[step_s].play(controller, worlds, channels, parts=len(worlds))

    def close(self) -> None:
        for pool in self._pools.values():
            pool.close()
        self._launcher.close()
