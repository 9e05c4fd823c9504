"""One episode in ODE. Run as a module, this is a worker that plays them on request."""

from contextlib import closing

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.simulators.ode.robot import OdeRobot
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.stepping import State, record_episode
from gait_opt.simulators.worker import Requests
from gait_opt.simulators.world import World


def play_episode(targets: Floats, world: World) -> Recording:
    """Play `targets` (samples, joints), in radians, on a new robot."""
    with closing(OdeRobot(world)) as robot:

        def control_step(angles: list[float], push: list[float]) -> State:
            torques = [robot.step(angles, push) for _ in range(world.substeps)]
            return robot.pose(), robot.angles(), np.add.reduce(torques) / world.substeps

        return record_episode(control_step, targets, world)


if __name__ == "__main__":
    Requests().serve(play_episode)
