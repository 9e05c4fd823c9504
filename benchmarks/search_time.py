"""Whole searches on two workers, side by side with `default` of release 0.1. Prints a Markdown table.

python benchmarks/search_time.py FOLDER [--seeds N...] [--configs NAME...]

Run it in a clone, with the `benchmarks` extra, on two quiet cores. The runs stay in FOLDER. It fails unless
`default` takes at most 0.6 of the release's time, and each config that steers at most all of it.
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

ROOT, RELEASE = Path(__file__).parents[1], "f6fce2f"
MOST = {"default": 0.6, "steer": 1, "steer-hardware": 1}


def unpack_release(folder):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def seconds(source, config, seed, out):
    """Of the whole command, with its imports and its report. Its workers find `source` by PYTHONPATH."""
    command = ["optimize", config, f"--seed={seed}", "--workers=2", f"--out={out}"]
    began, environment = time.perf_counter(), os.environ | {"PYTHONPATH": str(source)}
    subprocess.run(
        [sys.executable, "-P", "-m", "gait_opt", *command], env=environment, capture_output=True, check=True
    )
    return time.perf_counter() - began


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3, 4, 5])
    parser.add_argument("--configs", nargs="+", choices=list(MOST), default=list(MOST))
    options = parser.parse_args()
    folder, configs, rows = options.folder.resolve(), options.configs, []
    release = unpack_release(folder / "release")
    print("| Seed | 0.1's default (s) |", " | ".join(configs), "|\n|--:|" + "--:|" * (len(configs) + 1))
    for seed in options.seeds:
        rows.append([seconds(release, "default", seed, folder / f"release-{seed}")])
        rows[-1] += [seconds(ROOT, config, seed, folder / f"{config}-{seed}") for config in configs]
        print(f"| {seed} |", " | ".join(f"{one:.0f}" for one in rows[-1]), "|", flush=True)
    totals = np.sum(rows, axis=0)
    print("| Ratio |", " | ".join(f"{one:.2f}" for one in totals / totals[0]), "|")
    return int((totals[1:] / totals[0] > [MOST[config] for config in configs]).any())


if __name__ == "__main__":
    sys.exit(main())
