"""Whole searches on two workers, in turn with those of release 0.2. Prints a Markdown table.

python benchmarks/search_time.py FOLDER [--seeds N...] [--configs NAME...] [--humanoid MODEL]

Run it in a clone, with the `benchmarks` extra, on two quiet cores. The runs stay in FOLDER. It fails
if a config takes more than its share of that release's time. `humanoid` is timed against that `steer`.
"""

import argparse
import io
import os
import subprocess
import sys
import tarfile
import time
from pathlib import Path

import numpy as np

ROOT, RELEASE = Path(__file__).parents[1], "6e24d6a"
TIME_SHARES = {"default": 0.7, "steer": 0.6, "steer-hardware": 1, "humanoid": 2.5}


def unpack_release(folder):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def seconds(source, arguments, seed, out):
    """The time of the whole command, with its imports and report. Workers find `source` by its path."""
    command = ["optimize", *arguments, f"--seed={seed}", "--workers=2", f"--out={out}"]
    began, environment = time.perf_counter(), os.environ | {"PYTHONPATH": str(source)}
    subprocess.run(
        [sys.executable, "-P", "-m", "gait_opt", *command], env=environment, capture_output=True, check=True
    )
    return time.perf_counter() - began


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3, 4, 5])
    parser.add_argument("--configs", nargs="+", choices=TIME_SHARES, default=list(TIME_SHARES))
    parser.add_argument("--humanoid", default="humanoid", help="the robot on which that config runs")
    options = parser.parse_args()
    folder, ratios = options.folder.resolve(), []
    sources = {"release": unpack_release(folder / "release"), "today": ROOT}
    print("| Config | Seed | 0.2 (s) | Today (s) |\n|---|--:|--:|--:|")
    for config in options.configs:
        totals, is_new = np.zeros(2), config == "humanoid"
        arguments = {"release": ["steer"], "today": [config, f"--robot={options.humanoid}"]} if is_new else {}
        for seed in options.seeds:
            pair = [
                seconds(path, arguments.get(name, [config]), seed, folder / f"{name}-{config}-{seed}")
                for name, path in sources.items()
            ]
            print(f"| {config} | {seed} | {pair[0]:.0f} | {pair[1]:.0f} |", flush=True)
            totals += pair
        print(f"| {config} | Ratio | 1 | {totals[1] / totals[0]:.2f} |", flush=True)
        ratios.append(totals[1] / totals[0] / TIME_SHARES[config])
    return int(max(ratios) > 1)


if __name__ == "__main__":
    sys.exit(main())
