"""Search the pendulum gait's start values, on several robots at once. Prints them when it ends.

python -m benchmarks.pendulum_start [MODEL...] [--generations N]

The robots are the generated humanoids and any models that you name. Each generation plays on two of them,
and each robot has its own curriculum, so that all of them tell the gaits apart.
"""

import argparse
import tempfile
from dataclasses import dataclass, replace
from itertools import cycle
from pathlib import Path

import numpy as np

from gait_opt.config.loading import load_config
from gait_opt.evaluation.scoring import score_in_fresh_worlds
from gait_opt.evaluation.setup import resolve
from gait_opt.search.stages import Stage, exploring, first_gaits
from gait_opt.simulators.simulator import open_simulator
from tests.robots.humanoids import BUILDS

STEPS_A_TURN = 4  # of its curriculum, since a robot's turn comes seldom
SLOWEST = 0.25  # L/T. A robot that cannot keep this pace would else be told to stand.
FALL = 3  # more points for one, since start values must above all be sure
SETTLING = 12  # turns in which a curriculum finds its level
NUDGE = 0.2  # of a parameter's bounds


@dataclass
class Pupil:
    """A robot, and how far its curriculum has come."""

    name: str
    stage: Stage
    pace: float = 0.45
    push_scale: float = 0.5

    def merits(self, simulator, points, draw):
        setup, gaits = self.stage.setup, self.stage.gaits_at(points, self.pace)
        scores = score_in_fresh_worlds(simulator, setup, gaits, draw, self.push_scale)
        violation = np.maximum(scores.constraints_for(setup.task), 0).sum(axis=1)
        falls = 2 - scores.first_upright.astype(int) - scores.later_upright
        return scores, scores.score - setup.task.limit_penalty * violation - FALL * falls

    def learn(self, simulator, points, draw):
        """The merits of `points`, after which its curriculum moves on."""
        (scores, merits), curriculum = self.merits(simulator, points, draw), self.stage.setup.task.curriculum
        sprinting, pushed = scores.kept_pace(self.stage.setup, self.pace), scores.later_upright.mean()
        print(
            f"{draw} {self.name}: {sprinting:.0%} upright at {self.pace:.2f} L/T, "
            f"and {pushed:.0%} under pushes of {self.push_scale:.2f}",
            flush=True,
        )
        for _ in range(STEPS_A_TURN):
            self.pace = max(
                self.stage.setup.allowed_pace(curriculum.next_pace(self.pace, sprinting)), SLOWEST
            )
        self.push_scale = curriculum.next_scale(self.push_scale, draw, pushed)
        return merits


def pupil_of(model):
    return Pupil(model.stem, exploring(resolve(load_config("humanoid", [f"robot={model}"])), None))


def generated_pupils():
    with tempfile.TemporaryDirectory() as folder:
        for name, build in BUILDS.items():
            (path := Path(folder, f"{name}.xml")).write_text(build.mjcf())
            yield pupil_of(path)


def search(simulator, pupils, generations):
    stage, turns, means = replace(pupils[0].stage, end=generations), cycle(pupils), []
    optimizer = stage.optimizer(0, first_gaits(stage.setup, 1))
    for generation in range(generations):
        points = optimizer.ask()
        merits = [next(turns).learn(simulator, points, 2 * generation + k + 1) for k in range(2)]
        optimizer.tell(-sum(one / one.std() for one in merits))  # Each robot has an equal say.
        means.append(optimizer.mean)
    start = stage.gaits_at(np.mean(means[len(means) // 2 :], axis=0)[None], min(one.pace for one in pupils))
    for name, value in zip(stage.setup.family.names, start[0], strict=True):
        print(f"{name}: {value:.3g}")


def knock_out(simulator, pupils, rounds):
    """Print by how much the start values' score changes with each parameter lower, higher, and at 0."""
    stage = pupils[0].stage
    start, (lower, upper) = first_gaits(stage.setup, 1)[0, stage.free], stage.bounds[stage.free].T
    values = np.array([start - NUDGE * (upper - lower), start + NUDGE * (upper - lower), 0 * start])
    tried = (values == values.clip(lower, upper)) & (values != start)
    points = [
        np.where(np.arange(len(start)) == column, values[row], start) for row, column in np.argwhere(tried)
    ]
    merits = []
    for number, pupil in enumerate(pupils):
        for draw in range(1, SETTLING + 1):
            pupil.learn(simulator, np.tile(start, (2, 1)), draw)
        merits += [
            pupil.merits(simulator, np.array(points), 100 * number + draw)[1] for draw in range(rounds)
        ]
    # Most changes do little, so the median gait stands for the start values, with none of their luck.
    changes = np.array(merits) - np.median(merits, axis=1, keepdims=True)
    table = np.full(tried.shape, "", dtype=object)
    errors = changes.std(axis=0) / np.sqrt(len(changes))
    table[tried] = [
        f"{mean:+.2f} ± {error:.2f}" for mean, error in zip(changes.mean(axis=0), errors, strict=True)
    ]
    print(f"{'':20} {'lower':>13} {'higher':>13} {'at 0':>13}")
    for name, cells in zip(np.array(stage.setup.family.names)[stage.free], table.T, strict=True):
        print(f"{name:20}", *(f"{cell:>13}" for cell in cells))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path)
    parser.add_argument("--generations", type=int, default=200)
    parser.add_argument("--knock-out", type=int, metavar="ROUNDS", help="measure what each parameter pays")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    pupils = [*generated_pupils(), *map(pupil_of, options.models)]
    with open_simulator("mujoco", options.workers) as simulator:
        if options.knock_out:
            knock_out(simulator, pupils, options.knock_out)
        else:
            search(simulator, pupils, options.generations)


if __name__ == "__main__":
    main()
