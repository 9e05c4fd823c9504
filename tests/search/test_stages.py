import numpy as np
import pytest

from gait_opt.config.loading import load_config
from gait_opt.errors import InputError
from gait_opt.evaluation.scoring import score_in_fixed_worlds
from gait_opt.evaluation.setup import resolve
from gait_opt.search.checkpoint import Candidate
from gait_opt.search.loop import run_search
from gait_opt.search.search import GaitSearch
from gait_opt.search.stages import first_checkpoint, planned_work, scouting_generations, stages_of
from gait_opt.simulators.mujoco.physics import MujocoSimulator


def stop(_row):
    raise KeyboardInterrupt


class Watched(MujocoSimulator):
    """Notes each batch's samples and the number of its different worlds."""

    def __init__(self):
        super().__init__(1)
        self.batches = []

    def play(self, controller, worlds, *channels):
        self.batches.append((controller.samples, len(set(worlds))))
        return super().play(controller, worlds, *channels)


@pytest.mark.parametrize(
    ("settings", "first_stage"),
    [
        ([], {(76, 1)}),
        (["search.scout_walk_s=null"], {(91, 1), (91, 2)}),
        (["search.finish_share=0"], {(91, 1), (91, 2)}),
    ],
)
def test_a_first_stage_scouts_only_if_another_will_try_the_other_worlds(begin, settings, first_stage):
    folder = begin("run", "search.walk_s=0.8", "search.scout_walk_s=0.5", *settings)
    simulator, played = Watched(), []

    def note(_row):
        played.append(
            set(simulator.batches) - {(101, 1)}
        )  # A record is confirmed in the whole plain episode.
        simulator.batches.clear()

    run_search(folder, simulator, note)
    assert set().union(*played[:4]) == first_stage
    # In the finishing stage, the best 4 of the 8 gaits go on to two worlds of their own.
    assert (91, 4 * 2 if folder.config().search.finish_share else 1) in played[-1]


def test_a_scout_s_score_is_no_record_for_the_finishing_stage(begin):
    folder = begin("run", "search.selection_trials=0")
    with pytest.raises(KeyboardInterrupt):
        run_search(folder, MujocoSimulator(1), lambda row: row.generation == 4 and stop(row))
    checkpoint = folder.checkpoint()
    stands = [0, 0, 0.3, 0, 0.6, 0, 0.3, 0, 0, 1.5, 1, 1]
    checkpoint.leaders[0] = Candidate(parameters=stands, score=99, distance_m=0)
    folder.write_progress(checkpoint)
    winner = run_search(folder, MujocoSimulator(1))
    assert winner.results.stages[1].score < 1 and folder.checkpoint().record_stage == 1
    assert winner.array().tolist() != stands


@pytest.mark.parametrize(("cost", "weight"), [("0", 0), ("1.5", -1.5), ("null", -3)])
def test_the_scouts_have_a_cost_of_drift_of_their_own(small_config, cost, weight):
    config = load_config(small_config, [f"search.scout_drift_cost={cost}", "robustness.drift_cost=3"])
    stages = stages_of(resolve(config), handover=4)
    weights = [term.weight for one in stages for term in one.setup.task.terms if term.name == "drift"]
    assert weights == [weight, -3]


@pytest.mark.parametrize(("settings", "forgiven"), [([], True), (["search.scout_fall_cost=null"], False)])
def test_a_scout_that_falls_keeps_the_limits_as_well_as_the_median_one_that_does_not(settings, forgiven):
    scouting, finishing = stages_of(resolve(load_config("default", settings)), handover=4)
    stands, topples = [0, 0, 0.3, 0, 0.6, 0, 0.3, 0, 0, 1.5, 1, 1], [0, 0, 1.5, 0, 0, 0, 0, 0, 0, 1.5, 1, 1]
    scores = score_in_fixed_worlds(MujocoSimulator(1), scouting.setup, np.array([stands, topples]))
    assert scores.upright.tolist() == [True, False] and not scores.proven.any()
    assert scores.score[1] == pytest.approx(scores.distance[1] - (0.15 if forgiven else 50))
    upright, fallen = scores.constraints_for(scouting.setup.task)[:, 11:]
    assert (fallen == upright).all() if forgiven else (fallen > 1).all()
    assert (scores.constraints_for(finishing.setup.task)[1, 11:] > 1).all()


def test_the_planned_work_counts_a_scouting_generation_as_less(begin):
    config = begin("run", "search.scout_walk_s=0.5").config()
    assert np.diff(planned_work(first_checkpoint(config), 8)).tolist() == [1.5] * 4 + [3 * 2] * 4


@pytest.mark.parametrize("fall_cost", ["null", 0.15])
def test_the_finishing_stage_begins_amid_the_scouts_that_are_near_the_best(small_config, fall_cost):
    config = load_config(small_config, ["search.finish_step=1e-6", f"search.scout_fall_cost={fall_cost}"])
    search, simulator = GaitSearch(checkpoint := first_checkpoint(config)), MujocoSimulator(1)
    for _ in range(scouting_generations(checkpoint)):
        search.advance(simulator)
    lower, upper = config.in_order(config.bounds).T
    best, good, slow, infeasible = (
        (lower + share * (upper - lower)).tolist() for share in (0.2, 0.4, 0.9, 0.8)
    )
    checkpoint.leaders = [Candidate(parameters=best, score=1, distance_m=1)]
    members = [[*best, -1, 0], [*good, -0.7, 0], [*slow, -0.5, 0], [*infeasible, -2, 0.1]]
    checkpoint.optimizer["members"] = members * 2
    GaitSearch(checkpoint).advance(simulator)
    expected = config.by_name(lower + 0.3 * (upper - lower))
    if fall_cost != "null":  # Scouts that may fall are rash. k9's surer value is outside these bounds.
        expected |= {"k3": (expected["k3"] + 3 * 0.42) / 4, "k11": (expected["k11"] + 3 * 0.8) / 4}
    assert checkpoint.average == pytest.approx(config.in_order(expected).clip(lower, upper), abs=1e-4)


def test_a_finisher_s_record_stands_even_if_its_score_equals_the_scout_s(small_config):
    checkpoint = first_checkpoint(
        load_config(small_config, ["search.generations=20", "search.finish_share=0.8"])
    )
    search, simulator = GaitSearch(checkpoint), MujocoSimulator(1)
    while not checkpoint.record_stage:  # Until the finisher has a feasible gait.
        assert not search.done
        search.advance(simulator)
    rows = [line.split(",") for line in checkpoint.history]
    checkpoint.history = [",".join([*row[:5], "99.0", *row[6:]]) for row in rows]
    checkpoint.leaders[0] = checkpoint.leaders[0].model_copy(update={"score": 99.0})
    (search := GaitSearch(checkpoint)).advance(simulator)
    assert search.last.best_score == 99


@pytest.mark.parametrize("setting", ["search.ci=0.25", "search.options={ci: 0.25}"])
def test_an_optimizer_s_option_reaches_it_and_is_stored_with_the_run(begin, setting):
    run_search(folder := begin("run", setting, "search.selection_trials=0"), MujocoSimulator(1))
    assert folder.history()[3].ci == 0.25 and folder.config().search.options == {"ci": 0.25}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (["search.ci=2"], "ci.* from 0 to 1"),
        (["search.ci=0.5", "search.algorithm=frofi"], "frofi has no option 'ci'"),
        (["search.options={seed: 3}"], "corco has no option 'seed'"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(settings, message):
    with pytest.raises(InputError, match=message):
        load_config("default", settings)
