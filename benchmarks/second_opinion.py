"""How far gaits walk in MuJoCo, in ODE, and in the world that we write for Webots, under the mock.

python -m benchmarks.second_opinion [RUN_OR_GAIT...]

With no gait, it plays `humanoid`'s start values on the generated humanoids. Each walk is at full speed.
"""

import sys
import tempfile
import warnings
from pathlib import Path

from gait_opt import load_gait
from gait_opt.evaluation.examination import play_gait
from gait_opt.simulators.simulator import open_simulator
from tests.robots.humanoids import BUILDS


def generated_gaits():
    with tempfile.TemporaryDirectory() as folder:
        for name, build in BUILDS.items():
            (model := Path(folder, f"{name}.xml")).write_text(build.mjcf())
            yield name, load_gait("humanoid", robot=model)


def distance(simulator, gait):
    with open_simulator(simulator, 1) as opened:
        played = play_gait(opened, gait)
    return "falls" if played.fell[0] else f"{played.displacement()[0, 0]:.2f}"


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print("| Gait | MuJoCo (m) | ODE (m) | The mock (m) |\n|---|--:|--:|--:|")
    for name, gait in [(path, load_gait(path)) for path in sys.argv[1:]] or generated_gaits():
        cells = [distance(simulator, gait.prepared()) for simulator in ("mujoco", "ode", "mock")]
        print("|", " | ".join([name, *cells]), "|", flush=True)
