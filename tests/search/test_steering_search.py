"""Searches of `steer`, whose task has a push curriculum."""

import numpy as np
import pytest

from gait_opt.config.loading import load_config
from gait_opt.evaluation.tasks.task import PushCurriculum
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import RunFolder
from gait_opt.simulators.mujoco.physics import MujocoSimulator

BRIEF = [
    "search={population: 6, generations: 4, selection_trials: 2, finish_step: 0.01, trial_share: 1}",
    "robustness.search_margin=2",
    "problem.walk_s=2",
    "constraints={min_sole_gap_m: null, min_foot_lift_m: null}",
]


class Pushed(MujocoSimulator):
    """Notes the force (N) of the pushes in each batch that has any."""

    def __init__(self):
        super().__init__(1)
        self.forces = []

    def play(self, controller, worlds, *channels):
        self.forces += [np.hypot(push.forward, push.left) for push in worlds[0].pushes[:1]]
        return super().play(controller, worlds, *channels)


@pytest.fixture
def begin(tmp_path):
    return lambda name, *settings: RunFolder.create(
        tmp_path / name, load_config("steer", [*BRIEF, *settings])
    )


def test_pushes_start_at_nothing_and_grow_while_the_gaits_stay_upright(begin):
    run_search(folder := begin("run"), simulator := Pushed())
    assert [row.upright_share for row in folder.history()] == [1] * 4
    # The config's 10 N times its margin of 2, in steps of a tenth of what is upright beyond 55%.
    assert simulator.forces[:4] == pytest.approx([0, 0.9, 1.8, 2.7])
    assert simulator.forces[4] == pytest.approx(10)  # The finalists take at least the config's own.


def test_an_optimizer_that_keeps_old_scores_has_the_same_pushes_throughout(begin):
    run_search(begin("run", "search.algorithm=corco"), simulator := Pushed())
    assert simulator.forces[:4] == pytest.approx([8] * 4)


def test_pushes_ease_when_most_gaits_fall_but_only_to_a_floor_that_rises():
    curriculum = PushCurriculum(margin=2)
    assert curriculum.next_scale(0.8, 50, upright_share=0.05) == pytest.approx(0.75)
    assert [curriculum.next_scale(0, generation, 0) for generation in (20, 40, 80)] == [0.175, 0.35, 0.35]
    assert curriculum.next_scale(0.99, 50, upright_share=1) == 1
    assert curriculum.for_finalists(0.8) == pytest.approx(0.92)


def test_stopping_after_every_generation_changes_neither_the_pushes_nor_the_winner(begin):
    def stop(_row):
        raise KeyboardInterrupt

    winner, broken, simulator = run_search(begin("whole"), whole := Pushed()), begin("broken"), Pushed()
    for _ in range(4):
        with pytest.raises(KeyboardInterrupt):
            run_search(broken, simulator, stop)
    assert run_search(broken, simulator) == winner and simulator.forces == whole.forces
