"""How fast generated bipeds of several sizes learn to walk. A size is a multiple of the NAO's height.

python -m benchmarks.sizes [--generations N] [SIZE...]

Their names are shuffled, their axes flipped and their frames turned. Exits with 1 unless each walks at least
one leg length a second.
"""

import argparse
import sys
import tempfile
import warnings
from pathlib import Path

import gait_opt
from tests.robots.bipeds import Biped


def legs_a_second(size, folder, **options):
    (model := folder / "biped.urdf").write_text(Biped(size, seed=round(100 * size)).urdf())
    try:
        gait = gait_opt.optimize("steer", robot=model, out=folder / "run", **options).content
    except gait_opt.GaitOptError as error:
        print(f"size {size:g}: {str(error).partition(';')[0]}", flush=True)
        return 0
    speed, trials = gait.results.distance_m / gait.config.problem.walk_s, gait.results.trials
    pace = speed / gait.setup.robot.leg_length
    figures = f"{speed:.2f} m/s, {pace:.2f} legs a second, upright in {trials.upright_share:.0%} of trials"
    print(f"size {size:g}, {gait.setup.robot.kg:.3g} kg: {figures}", flush=True)
    return pace


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=float, default=[0.5, 1, 2, 3])
    parser.add_argument("--generations", type=int, default=10)
    parser.add_argument("--workers", type=int)
    options, paces = vars(parser.parse_args()), []
    warnings.simplefilter("ignore")  # Each says that its model is turned.
    for size in options.pop("sizes"):
        with tempfile.TemporaryDirectory() as folder:
            paces.append(legs_a_second(size, Path(folder), **options))
    return int(min(paces) < 1)


if __name__ == "__main__":
    sys.exit(main())
