"""What robots walk with no search: the start values of `steer` and `humanoid`, at half of full speed.

python benchmarks/start_values.py MODEL...

Each cell of the Markdown table has the median distance in 10 s of the upright trials, and how many of 10 are.
A trial has the config's floors, late sensors and stop, but no pushes.
"""

import sys
import warnings
from pathlib import Path

import numpy as np

from gait_opt.api.starting import configs_for, start_gait
from gait_opt.config.robot_file import read_robot
from gait_opt.evaluation.trials import Stream, draw_trials, roll_out
from gait_opt.simulators.simulator import open_simulator

TRIALS = 10


def cell(simulator, config):
    gait = start_gait(config)
    trials = draw_trials(gait.setup, TRIALS, Stream.EVALUATION, push_scale=0, command=(0.5, 0, 0))
    played = roll_out(simulator, gait.setup, np.tile(gait.array(), (TRIALS, 1)), trials)
    upright = played.displacement[~played.fell, 0]
    return f"{np.median(upright):.1f} m; {len(upright)}" if len(upright) else "falls"


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print("| Model | kg | `steer` | `humanoid` |\n|---|--:|--:|--:|")
    with open_simulator("mujoco", 1) as simulator:
        for path in map(Path, sys.argv[1:]):
            robot = read_robot(path)
            cells = " | ".join(cell(simulator, config) for _, config in configs_for(robot))
            print(f"| {path.parent.name}/{path.name} | {robot.kg:.3g} | {cells} |", flush=True)
