"""The `Simulator` for MuJoCo: one batch of robots on each core."""

from collections.abc import Sequence

from gait_opt.gaits.controller import Controller
from gait_opt.simulators.mujoco.physics import play
from gait_opt.simulators.recording import CHANNELS, Recording
from gait_opt.simulators.simulator import play_in_parts
from gait_opt.simulators.workers import Pool
from gait_opt.simulators.world import World


class MujocoSimulator:
    """A batch of robots on each core. Python runs between steps, so it uses processes, this one included."""

    def __init__(self, workers: int) -> None:
        self._pool, self._workers = Pool("MuJoCo", workers - 1), workers

    def play(
        self, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Recording:
        return play_in_parts(
            self._pool, play, controller, worlds, channels, parts=self._workers, first_here=True
        )

    def close(self) -> None:
        self._pool.close()
