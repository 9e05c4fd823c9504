"""The `Simulator` for ODE."""

from collections.abc import Sequence
from functools import partial
from importlib.util import find_spec

from gait_opt.arrays import Floats
from gait_opt.errors import GaitOptError
from gait_opt.simulators.pool import Patience, Pool
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.worker import Worker
from gait_opt.simulators.world import World


class OdeSimulator:
    """Applies all of a `World`. One worker plays in this process; more are processes of their own."""

    def __init__(self, workers: int) -> None:
        if find_spec("panda3d") is None:
            raise GaitOptError(
                "the ODE simulator needs Panda3D, which is not installed. "
                'In your clone of gait-opt, run: pip install ".[ode]"'
            )
        hire = partial(Worker, "gait_opt.simulators.ode.episode")
        self._pool = Pool("ODE", hire, workers, Patience())
        self._workers = workers

    def play(self, targets: Floats, worlds: Sequence[World], *, joints: bool = True) -> Recording:
        if not worlds:
            return Recording.blank(0, targets.shape[1])
        if min(self._workers, len(worlds)) > 1:
            return self._pool.play(targets, worlds)
        from gait_opt.simulators.ode.episode import play_episode

        return Recording.concatenate(list(map(play_episode, targets, worlds)))

    def close(self) -> None:
        self._pool.close()
