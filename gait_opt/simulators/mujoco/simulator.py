"""The `Simulator` for MuJoCo: one batch of robots on each core."""

from collections.abc import Sequence
from functools import partial

from gait_opt.gaits.controller import Controller
from gait_opt.simulators.mujoco.physics import play
from gait_opt.simulators.recording import CHANNELS, Recording
from gait_opt.simulators.workers import Patience, Pool, Worker
from gait_opt.simulators.world import World


class MujocoSimulator:
    """This process is one of the workers. The others are processes too, since Python runs between steps."""

    def __init__(self, workers: int) -> None:
        hire = partial(Worker, "gait_opt.simulators.mujoco.physics")
        self._pool = Pool("MuJoCo", hire, workers - 1, Patience())
        self._workers = workers

    def play(
        self, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Recording:
        return self._pool.play(controller, worlds, channels, parts=self._workers, first_part=play)

    def close(self) -> None:
        self._pool.close()
