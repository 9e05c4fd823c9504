"""Search the pendulum gait's start values, on several robots at once. Prints them when it ends.

python -m benchmarks.pendulum_start [MODEL...] [--generations N]

The robots are the generated humanoids and any models that you name. Each generation plays on two of them.
The goals are slower than those of `humanoid`, since start values must above all be sure.
"""

import argparse
import tempfile
from itertools import cycle
from pathlib import Path

import numpy as np

from gait_opt.config.loading import load_config
from gait_opt.evaluation.scoring import score_in_fresh_worlds
from gait_opt.evaluation.setup import resolve
from gait_opt.optimizers.algorithms import create_optimizer
from gait_opt.simulators.simulator import open_simulator
from tests.robots.humanoids import BUILDS

POPULATION, PUSH_SCALE, SPEED_SHARE, PENALTY = 32, 0.55, 0.7, 3.0


def setup_for(model):
    goal = SPEED_SHARE * load_config("humanoid", [f"robot={model}"]).steering.forward_m_s
    config = load_config("humanoid", [f"robot={model}", f"steering.forward_m_s={goal}"])
    return resolve(config).for_search(config.search.walk_s)


def generated_setups():
    with tempfile.TemporaryDirectory() as folder:
        for name, build in BUILDS.items():
            (path := Path(folder, f"{name}.xml")).write_text(build.mjcf())
            yield setup_for(path)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path)
    parser.add_argument("--generations", type=int, default=200)
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    setups = [*generated_setups(), *map(setup_for, options.models)]
    parameters, robots, means = setups[0].family.parameters, cycle(setups), []
    optimizer = create_optimizer(
        "cma-es",
        [one.bounds for one in parameters],
        population=POPULATION,
        max_evaluations=POPULATION * options.generations,
        seed=0,
        initial=[[one.start for one in parameters]],
        step=0.06,
        min_step=0.045,
        max_step=0.09,
    )
    with open_simulator("mujoco", options.workers) as simulator:
        for generation in range(options.generations):
            gaits, merit = optimizer.ask(), np.zeros(POPULATION)
            for draw in (2 * generation, 2 * generation + 1):
                setup = next(robots)
                scores = score_in_fresh_worlds(simulator, setup, gaits, draw, PUSH_SCALE)
                merit += scores.score - PENALTY * np.maximum(scores.constraints, 0).sum(axis=1)
                print(f"{generation} {setups.index(setup)}: {scores.upright.mean():.0%} upright", flush=True)
            optimizer.tell(-merit)
            means.append(optimizer.mean)
    for one, value in zip(parameters, np.mean(means[-len(means) // 5 :], axis=0), strict=True):
        print(f"{one.name}: {value:.2g}")


if __name__ == "__main__":
    main()
