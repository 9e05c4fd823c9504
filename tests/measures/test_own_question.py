"""An objective and limits of the user's own, with built-in measures and with functions."""

import csv
import warnings

import numpy as np
import pytest

import gait_opt
from gait_opt import GaitOptError, InputError
from gait_opt.config.loading import load_config
from gait_opt.config.user_code import UserCode
from gait_opt.errors import GaitOptWarning
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.scoring import score_in_fresh_worlds
from gait_opt.evaluation.setup import resolve
from gait_opt.search.slips import rewards_standing
from gait_opt.search.stages import first_checkpoint, scouting_generations
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from tests.episodes import setup_of

CALM = {"objective": {"sway": -1}, "constraints.min_speed_m_s": 0.001}


def sway(walk):
    return walk.torso_rpy[:, 0].std()


def test_an_objective_gets_more_scouts_for_its_wider_bounds_unless_the_user_sets_the_budget():
    asked = "objective.cost_of_transport=-1"
    usual, own = (first_checkpoint(load_config("default", changes)) for changes in ([], [asked]))
    assert scouting_generations(own) > 1.5 * scouting_generations(usual)
    assert load_config("default", [asked, "search.generations=12"]).search.generations == 12
    assert load_config("steer", [asked]).search == load_config("steer").search


def test_the_score_is_the_weighted_sum_and_a_fall_loses_at_any_scale():
    gait = gait_opt.load_gait("default")
    setup = setup_of(
        "paper", "objective={speed_m_s: 2, peak_torque_nm: -1000}", "problem.formulation=corrected"
    )
    gaits = np.array([list(one.parameters.values()) for one in (gait, gait.replace(k12=0.3, k1=0.3))])
    walks, falls = score_in_fresh_worlds(MujocoSimulator(1), setup, gaits, 1, 0).score
    figures = gait_opt.Gait(GaitSpec.from_array(setup.config, gaits[0])).evaluate()
    assert (
        walks == pytest.approx(2 * figures.speed_m_s - 1000 * figures.peak_torque_nm) == figures.score.total
    )
    assert falls < walks < -1000


def test_a_search_lowers_a_measure_of_the_user_s_and_its_gait_opens_without_it(small_config, tmp_path):
    options = {"measures": {"sway": sway}, "settings": CALM}
    gait = gait_opt.optimize(small_config, out=tmp_path / "two", workers=2, **options)
    with (tmp_path / "two/gaits.csv").open() as file:
        first = [
            -float(row["sway_points"])
            for row in csv.DictReader(file)
            if row["generation"] == "1" and row["upright"] == "1"
        ]
    assert gait.evaluate().sway == sway(gait.record()) < np.median(first) / 2

    opened = gait_opt.load_gait(tmp_path / "two")
    with pytest.warns(GaitOptWarning, match="leave out sway"):
        assert opened.evaluate().distance_m == gait.evaluate().distance_m
    assert "class Walker" in opened.export(format="controller")
    with pytest.raises(InputError, match=r'measures=\{"sway"'):
        gait_opt.resume(tmp_path / "two", generations=9)


def test_a_measure_that_fails_names_its_line_and_the_run_goes_on_to_the_same_gait(small_config, tmp_path):
    rows = []

    def brittle(walk):
        return sway(walk) / (len(rows) < 3 or rows.pop(7))

    options = {"workers": 1, "settings": CALM}
    with pytest.raises(
        GaitOptError, match=r"(?s)'sway' raised IndexError.*test_own_question.py line.*rows.pop\(7\).*resume"
    ):
        gait_opt.optimize(
            small_config, out=tmp_path / "a", measures={"sway": brittle}, callback=rows.append, **options
        )
    resumed = gait_opt.resume(tmp_path / "a", measures={"sway": sway}, workers=1)
    assert (
        resumed.parameters
        == gait_opt.optimize(small_config, out=tmp_path / "b", measures={"sway": sway}, **options).parameters
    )


@pytest.mark.parametrize("value", [None, np.nan, np.inf, "1", np.zeros(3), 1j, np.ma.masked])
def test_a_measure_must_give_one_finite_number(value):
    problem = gait_opt.gait_problem(
        workers=1, measures={"odd": lambda walk: value}, settings={"problem.walk_s": 0.2}
    )
    with pytest.raises(GaitOptError, match=r"(?s)'odd' returned.*not one finite number.*lambda walk: value"):
        problem.measure(list(gait_opt.load_gait("default").parameters.values()))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("objective:\n  speed_m_s: 1\n  cost_of_transprot: -1", "line 3.*did you mean 'cost_of_transport'"),
        ("objective: {speed: 1}", "did you mean 'speed_m_s'"),
        ("objective: {speed_m_s: 0}", "a weight other than 0"),
        ("objective: {speed_m_s: .nan}", "speed_m_s must be"),
        ("constraints:\n  max_sped_m_s: 1", "line 2.*did you mean 'max_speed_m_s'"),
        ("constraints: {speed_m_s: 1}", "needs a side"),
        ("constraints: {max_zzz: 1}", "there are speed_m_s.*measures="),
        ("constraints: {min_speed_m_s: 0.3, max_speed_m_s: 0.2}", "no gait can meet both"),
        ("constraints:\n  max_speed_m_s: 0,2", "decimals with a point"),
    ],
)
def test_a_wrong_question_is_refused(tmp_path, text, cause):
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(InputError, match=cause):
        load_config(tmp_path / "mine.yaml")


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        (["objective={sway: -1}"], True),
        (["objective={speed_m_s: -1}"], True),
        (["objective={peak_torque_nm: -1}", "constraints.max_speed_m_s=0.3"], True),
        (["objective={sway: -1}", "constraints.min_speed_m_s=0.2"], False),
        (["objective={sway: -1}", "constraints.min_way=0.5"], False),
        (["objective={sway: -1, speed_m_s: 1}"], False),
        (["objective={way: 1}"], False),
        (["objective={cost_of_transport: -1}"], False),
        ([], False),
    ],
)
def test_it_knows_when_standing_still_would_win(settings, expected):
    code = UserCode(measures={"sway": sway, "way": lambda walk: np.ptp(walk.torso_position[:, 0])})
    config = load_config("default", ["own_measures=[sway, way]", *settings], code)
    assert rewards_standing(resolve(config)) is expected


def test_it_says_so_before_the_search(small_config, tmp_path):
    with warnings.catch_warnings(), pytest.raises(GaitOptWarning, match="stands still"):
        warnings.simplefilter("error", GaitOptWarning)
        gait_opt.optimize(small_config, out=tmp_path / "run", settings={"objective": {"foot_slip": -1}})
    assert not (tmp_path / "run").exists()


def test_a_short_walk_s_speed_is_that_of_the_whole_walk():
    gait, setup = (
        gait_opt.load_gait("default"),
        setup_of(
            "default", "objective={speed_m_s: 1}", "robustness.worlds=1", "constraints.max_drift_m=null"
        ),
    )
    x = np.array([list(gait.parameters.values())])
    short, whole = (
        score_in_fresh_worlds(MujocoSimulator(1), setup.for_search(walk_s), x, 1, 0) for walk_s in (3, 10)
    )
    assert short.score == pytest.approx(whole.score, rel=0.05) and short.distance / 3 < 0.9 * whole.score


@pytest.mark.filterwarnings("ignore::gait_opt.errors.GaitOptWarning")
def test_a_front_has_true_rows_goes_on_from_what_is_saved_and_keeps_to_its_question(tmp_path):
    small = {
        "problem.walk_s": 2,
        "search.population": 16,
        "search.generations": 24,
        "search.finish_share": 0.5,
        "search.selection_trials": 4,
        "robustness.worlds": 2,
        "robustness.pushes": 0,
        "constraints.min_foot_lift_m": None,
    }
    options = {"speeds": "0.1,0.08", "out": tmp_path, "workers": 1}
    rows = gait_opt.front(settings=small, **options).runs
    assert [row["asked_speed_m_s"] for row in rows] == [0.08, 0.1] and (tmp_path / "front.svg").exists()
    for row in rows:
        figures = gait_opt.load_gait(tmp_path / row["gait"]).evaluate()
        assert (row["speed_m_s"], row["cost_of_transport"]) == (figures.speed_m_s, figures.cost_of_transport)
        assert row["speed_m_s"] == pytest.approx(row["asked_speed_m_s"], rel=0.051)
    assert (
        load_config(tmp_path / "speed-0.08/config.yaml").start_from
        == gait_opt.load_gait(tmp_path / "speed-0.1").parameters
    )
    saved = (tmp_path / "speed-0.1/history.csv").read_text()
    assert gait_opt.front(settings=small, **options).runs == rows
    assert (tmp_path / "speed-0.1/history.csv").read_text() == saved
    # More generations go on from there, and a speed that is not asked for keeps its row.
    longer = gait_opt.front(settings=small | {"search.generations": 26}, **options | {"speeds": "0.1"}).runs
    assert [row["asked_speed_m_s"] for row in longer] == [0.08, 0.1] and longer[0] == rows[0]
    assert len((tmp_path / "speed-0.1/history.csv").read_text().splitlines()) == 1 + 26
    (tmp_path / "front.csv").write_text(edited := (tmp_path / "front.csv").read_text() + "my note\n")
    with pytest.raises(InputError, match="would be lost"):
        gait_opt.front(settings=small, **options)
    assert (tmp_path / "front.csv").read_text() == edited
    (tmp_path / "front.csv").unlink()
    with pytest.raises(InputError, match=r"was run with physics\.friction 1\.0, not 0\.5"):
        gait_opt.front(settings=small | {"physics.friction": 0.5}, **options)


@pytest.mark.parametrize("speeds", ["", "0", "-1", "nan", "0.1;0.2", 0.2])
def test_a_front_s_speeds_are_numbers_above_0(speeds, tmp_path):
    with pytest.raises(InputError, match="above 0"):
        gait_opt.front(speeds=speeds, out=tmp_path)
