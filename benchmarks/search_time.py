"""The CPU time of whole searches and of a training, in turn with release 0.3's searches. Prints a table.

python benchmarks/search_time.py FOLDER [--seeds N...] [--configs NAME...] [--humanoid MODEL]

Run it in a clone. The runs stay in FOLDER. It fails if a row takes over its share of that release's time.
`train` goes on from today's `humanoid`, and is timed against that release's search of `humanoid`.
"""

import argparse
import io
import os
import subprocess
import sys
import tarfile
from functools import cache
from pathlib import Path

import numpy as np

ROOT, RELEASE = Path(__file__).parents[1], "92343e6"
TIME_SHARES = {"default": 0.7, "steer": 1.5, "steer-hardware": 1, "humanoid": 2, "train": 3}
"""`steer` has 80 generations, where that release had 55."""


def unpack_release(folder):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


@cache
def seconds(source, *command):
    """The CPU time of the whole command, with its imports and report."""
    began, environment = sum(os.times()[2:4]), os.environ | {"PYTHONPATH": str(source)}
    words = [sys.executable, "-P", "-m", "gait_opt", *command, "--workers=1"]
    subprocess.run(words, env=environment, capture_output=True, check=True)
    return sum(os.times()[2:4]) - began


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--configs", nargs="+", choices=TIME_SHARES, default=list(TIME_SHARES))
    parser.add_argument("--humanoid", default="humanoid", help="the robot on which that config runs")
    options = parser.parse_args()
    folder, ratios = options.folder.resolve(), []
    sources = {"release": unpack_release(folder / "release"), "today": ROOT}

    def search(source, config, seed):
        robot = [f"--robot={options.humanoid}"] if config == "humanoid" else []
        out = f"--out={folder}/{source}-{config}-{seed}"
        return seconds(sources[source], "optimize", config, *robot, f"--seed={seed}", out)

    print("| Command | Seed | 0.3 (s) | Today (s) |\n|---|--:|--:|--:|")
    for name in options.configs:
        totals = np.zeros(2)
        for seed in options.seeds:
            pair = [search(source, "humanoid" if name == "train" else name, seed) for source in sources]
            if name == "train":
                run = folder / f"today-humanoid-{seed}"
                pair[1] = seconds(ROOT, "train", run, f"--out={run}-trained")
            print(f"| {name} | {seed} | {pair[0]:.0f} | {pair[1]:.0f} |", flush=True)
            totals += pair
        print(f"| {name} | Ratio | 1 | {totals[1] / totals[0]:.2f} |", flush=True)
        ratios.append(totals[1] / totals[0] / TIME_SHARES[name])
    return int(max(ratios) > 1)


if __name__ == "__main__":
    sys.exit(main())
