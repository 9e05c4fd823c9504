"""The search's speed, as ratios within one run. Give it two quiet cores and a quarter of an hour.

python benchmarks/throughput.py
"""

import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import psutil

from gait_opt import load_gait
from gait_opt.config.loading import load_config
from gait_opt.evaluation.setup import resolve
from gait_opt.search.run_folder import RunFolder
from gait_opt.search.search import GaitSearch
from gait_opt.search.stages import first_checkpoint
from gait_opt.simulators.mujoco.physics import MujocoPhysics, MujocoSimulator, play
from gait_opt.simulators.recording import CHANNELS
from gait_opt.simulators.simulator import open_simulator

SEARCHES = (("default",), ("steer",), ("humanoid", "search.generations=40"))
MANY_CORES = (8, 32)


class Counting(MujocoSimulator):
    """One worker. It counts the physics steps before each fall, and times one core's share of each batch."""

    def __init__(self):
        super().__init__(1)
        self.steps, self.whole_s, self.share_s = 0, 0, np.zeros(len(MANY_CORES))

    def play(self, controller, worlds, channels=CHANNELS):
        began = time.perf_counter()
        recording = play(controller, worlds, channels)
        self.whole_s += time.perf_counter() - began
        self.steps += int(recording.ends.sum()) * round(controller.period_s / worlds[0].step_s)
        self.share_s += [seconds(play, controller[::n], worlds[::n], channels) for n in MANY_CORES]
        return recording


def seconds(function, *arguments):
    began = time.perf_counter()
    function(*arguments)
    return time.perf_counter() - began


def bare_loop(walk, world):
    """Seconds for a robot's physics step in a recorded `walk`, with only the motors' update between two."""
    physics, targets = (
        MujocoPhysics(walk.robot, [world] * 32),
        walk.targets[0, :300].repeat(round(walk.period_s / world.step_s), 0),
    )
    began = time.perf_counter()
    for row in targets:
        physics.motors.drive(row)
        physics.batch.step()
    return (time.perf_counter() - began) / (32 * len(targets))


def turns(config, simulator):
    """The seconds of each generation, with its saving, and last those of the winner's choice."""
    search = GaitSearch(first_checkpoint(config))
    with tempfile.TemporaryDirectory() as path:
        folder = RunFolder.create(Path(path), config)
        while not search.done:
            yield seconds(search.advance, simulator) + seconds(folder.write_progress, search.checkpoint)
        yield seconds(search.finish, simulator)


def search_against_bare(name, *settings):
    """One worker, two workers and bare loops take turns, so that all meet the same load on the machine."""
    config, counting, totals, bare = load_config(name, settings), Counting(), np.zeros(2), []
    world = resolve(config).plain_world
    walk = play(load_gait(name).prepared().controller(), [world], CHANNELS)
    with open_simulator("mujoco", 2) as two, ProcessPoolExecutor(1) as beside:
        next(turns(config, two))  # A worker starts once a run.
        for pair in zip(turns(config, counting), turns(config, two), strict=True):
            totals += pair
            if totals[0] > 12 * len(bare):
                alone, other = bare_loop(walk, world), beside.submit(bare_loop, walk, world)
                bare.append((alone, max(bare_loop(walk, world), other.result())))
    one_s, (alone, together) = totals[0] - counting.share_s.sum(), np.mean(bare, axis=0)
    many = one_s / (one_s - counting.whole_s + counting.share_s)
    print(name, *settings, f"({one_s:.0f} s on one worker)")
    print(f"  Steps a second, against a bare mujoco.batch loop: {counting.steps * alone / one_s:.0%}")
    print(f"  2 workers against 1: {one_s / totals[1]:.2f}")
    print(f"  2 bare loops against 1, waiting for the slower: {2 * alone / together:.2f}")
    print(f"  At best, {MANY_CORES} workers against 1: {many.round(1)}", flush=True)


def cost_of_run(generations):
    """The seconds and the peak MB of a whole command, with short episodes so that bookkeeping would show."""
    options = [f"--generations={generations}", "--workers=1", "--population=8", "--set=search.walk_s=0.4"]
    options += ["--set=constraints.min_foot_lift_m=null", "--set=search.selection_trials=0"]
    with tempfile.TemporaryDirectory() as folder:
        began, peak = time.perf_counter(), 0
        command = [sys.executable, "-m", "gait_opt", "optimize", f"--out={folder}", *options]
        run = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        while run.poll() is None:
            peak = max(peak, run.memory_info().rss / 1e6)
            time.sleep(0.05)
        rows = (Path(folder) / "history.csv").read_text().splitlines()
        assert len(rows) == generations + 1, "the run broke off"
        return np.array([time.perf_counter() - began, peak])


def episode_against_ode():
    gait, each = load_gait("default").prepared(), {}
    for name, episodes in (("mujoco", 100), ("ode", 5)):
        with open_simulator(name, 1) as simulator:
            controller = gait.controller()[np.zeros(episodes, dtype=int)]
            began = time.perf_counter()
            recording = simulator.play(controller, [gait.setup.plain_world] * episodes, ())
            each[name] = (time.perf_counter() - began) / episodes
        assert not recording.fell.any(), "a fall would cut the episode short"
    costs = f"{1000 * each['mujoco']:.1f} and {1000 * each['ode']:.0f} ms"
    print(f"MuJoCo episode / ODE episode: 1/{each['ode'] / each['mujoco']:.0f}  ({costs})")


if __name__ == "__main__":
    for search in SEARCHES:
        search_against_bare(*search)
    short, long = cost_of_run(100), cost_of_run(1000)
    print("Ten times the generations: {:.1f} times the time, {:.2f} times the memory".format(*long / short))
    episode_against_ode()
