"""What every simulator does."""

from collections.abc import Sequence
from typing import Protocol

from gait_opt.arrays import Floats
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.world import World


class Simulator(Protocol):
    """Plays joint targets and reports what happened. It knows nothing of the CPG or of scoring."""

    def play(self, targets: Floats, worlds: Sequence[World], *, joints: bool = True) -> Recording:
        """Play one episode in each of `worlds`, which all have the same physics step.

        `targets` is (episodes, samples, joints), in radians. Row k holds from sample k to sample k + 1,
        so the last row only marks the end. Targets past a joint's range stop at its end. An episode's
        result depends neither on the other episodes nor on the number of workers.

        Without `joints`, a simulator may save time by leaving the angles and torques at zero.
        """

    def close(self) -> None:
        """Release the threads and processes that the simulator started."""
