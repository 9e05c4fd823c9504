"""A figure is shown only for exactly what it was measured on, and a result that is none does not pass."""

import csv
import re
import shutil
from pathlib import Path

import pytest
import yaml
from typer.testing import CliRunner

import gait_opt
from gait_opt import GaitOptError, InputError, load_gait
from gait_opt.api.optimize import newest_gait
from gait_opt.cli.main import app
from gait_opt.config.settings import keys_of
from gait_opt.evaluation.examination import examine, examined
from gait_opt.evaluation.gait import FOR_SEARCHES
from gait_opt.simulators.mujoco.physics import MujocoSimulator
from tests.report.test_report import text_of

pytestmark = pytest.mark.filterwarnings("ignore::gait_opt.errors.GaitOptWarning")

STRIDER = Path(__file__).parents[2] / "examples" / "strider.xml"
SHORT = {"problem.walk_s": 2}
# Another valid value for each key that a small step would not give one.
OTHER = {
    "simulator": "ode",
    "robot": "nao",
    "objective": {"speed_m_s": 1},
    "problem.formulation": "printed",
    "cpg.model": "hopf",
    "control.period_s": 0.04,
    "control.delay_s": [0.04, 0.06],
    "physics.step_s": 0.005,
    "physics.torque": "rated",
    "robustness.slope_deg": [-1, 1],
    "robustness.rough_m": [0, 0.01],
    "robustness.search_hardness": [0.9, 0.95],
}


def measured(name):
    """A shipped gait, with the figures of a short walk and of four trials."""
    return examine(MujocoSimulator(1), load_gait(name).changed(SHORT), 4, 1).recorded([])


def other_value(key, value):
    if key in OTHER:
        return OTHER[key] if OTHER[key] != value else "nao-webots"
    if isinstance(value, bool):
        return not value
    if isinstance(value, list):
        return [value[0] * 0.99, value[1]]
    return value + 1 if isinstance(value, int) else (value or 0.01) * 1.02


@pytest.mark.parametrize("name", ["default", "steer"])
def test_no_stored_figure_survives_a_change_of_any_key_or_parameter(tmp_path, name):
    gait = gait_opt.Gait(measured(name))
    gait.save(stored := tmp_path / "stored.yaml")
    assert load_gait(stored).content.figures == gait.content.figures is not None
    data, unchangeable = yaml.safe_load(stored.read_text()), ("format", "gait", "own_measures", "versions")
    keys = [("config", *key) for key in keys_of(data["config"]) if key[0] not in FOR_SEARCHES + unchangeable]
    assert len(keys) > 35
    for path in [*keys, *(("parameters", one) for one in data["parameters"])]:
        edited = section = yaml.load(stored.read_text(), yaml.CSafeLoader)
        for part in path[:-1]:
            section = section[part]
        key = ".".join(path[1:])
        section[path[-1]] = value = other_value(key, section[path[-1]])
        (typed := tmp_path / "typed.yaml").write_text(yaml.dump(edited, Dumper=yaml.CSafeDumper))
        for changed in (load_gait(typed).content, gait.changed({key: value})):
            assert changed.figures is None and changed.calibration is None, key


def test_a_key_of_the_search_alone_keeps_the_figures():
    gait = gait_opt.Gait(measured("default"))
    assert gait.changed({"search.generations": 7}).figures == gait.content.figures is not None


@pytest.fixture(scope="module")
def sure(tmp_path_factory):
    """A file whose gait was upright in all its trials."""
    (gait := gait_opt.Gait(measured("default"))).save(path := tmp_path_factory.mktemp("sure") / "gait.yaml")
    assert gait.content.figures.trials.upright_share == 1
    return path


def report_of(gait, out, *settings):
    arguments = ["report", str(gait), "--out", str(out), *(f"--set={one}" for one in settings)]
    CliRunner().invoke(app, arguments, catch_exceptions=False)
    return text_of(out)


def test_a_report_under_other_settings_has_their_trials(sure, tmp_path):
    text = report_of(sure, tmp_path / "a.html", "physics.friction=0.3", "robustness.push_n=90")
    [(upright, count)] = re.findall(r"pright in (\d+) of (\d+)", text)[:1]
    assert int(upright) < int(count) / 2


def test_a_report_of_a_longer_walk_has_its_distance(sure, tmp_path):
    distance = load_gait(sure).evaluate(settings={"problem.walk_s": 4}).distance_m
    assert distance > 1.5 * load_gait(sure).content.figures.distance_m
    assert f"{distance:.2f} m in 4 s" in report_of(sure, tmp_path / "a.html", "problem.walk_s=4")


def test_a_key_that_is_typed_into_the_file_is_measured(sure, tmp_path):
    (typed := tmp_path / "gait.yaml").write_text(sure.read_text().replace("torque: webots", "torque: rated"))
    with examined(load_gait(typed).content) as found:
        assert found.plain.fell and found.trials.upright_share < 0.5
        assert found.distance_m == found.plain.distance_m


def test_a_robot_that_is_set_is_the_same_as_one_that_is_given():
    by_key = load_gait("steer").changed({"robot": str(STRIDER)})
    assert by_key == load_gait("steer", robot=STRIDER).content and by_key.calibration is None


def test_a_top_speed_that_was_lowered_never_rises_when_it_is_measured_again():
    gait = measured("steer")
    slowed = gait_opt.Gait(gait.stamped(2, calibration=gait.calibration.up_to(0.5)))
    again = slowed.prepared(settings={"control.delay_s": [0.02, 0.02]})
    assert again.top_command[0] <= 0.5 < gait.top_command[0]


def test_a_report_names_its_torque_s_limit_and_gives_the_trials_drift(sure, tmp_path):
    text, figures = report_of(sure, tmp_path / "a.html"), load_gait(sure).evaluate(trials=4)
    assert "times its rated torque" in text
    assert 0 < figures.rms_torque_nm < figures.peak_torque_nm
    drifts = [abs(one) for one in load_gait(sure).content.figures.trials.sideways_m]
    assert figures.trials.drift_m.max > 0 and f"{max(drifts):.2f} m" in text


def test_a_winner_s_objective_is_about_minus_its_distance():
    gait = load_gait("default")
    [f], *_ = gait_opt.gait_problem("default", workers=1).evaluate([list(gait.parameters.values())])
    figures = gait.evaluate()
    assert f == pytest.approx(3 * figures.drift_m - figures.distance_m, abs=0.01)


@pytest.mark.parametrize("options", [{}, {"search.rough_search": True}], ids=["default", "hybrid"])
def test_the_history_names_the_algorithm_that_made_each_generation(tmp_path, options, capsys):
    small = {"problem.walk_s": 1, "search.population": 8, "search.generations": 40, "robustness.worlds": 2}
    small |= {"constraints": {"min_foot_lift_m": None, "max_drift_m": None}, "search.selection_trials": 0}
    gait = gait_opt.optimize(settings=small | options, out=tmp_path, workers=1, progress=True)
    stages = [row["stage"] for row in csv.DictReader((tmp_path / "history.csv").open())]
    if options:
        assert "cma-es" in stages[:30] and "cma-es scouts" in capsys.readouterr().err
    else:
        assert stages == ["corco"] * 30 + ["cma-es"] * 10
    credited = [one.algorithm for one in gait.content.results.stages for _ in range(one.generations)]
    assert credited == stages


@pytest.mark.parametrize("name", ["default", "hardware", "paper"])
def test_corco_itself_has_most_generations_of_each_config_for_table_xi(name):
    search = gait_opt.config.loading.load_config(name).search
    assert search.finish_share <= 0.4
    assert search.algorithm == "corco-released" or search.options == {"rough_search": False}


def test_no_older_gait_stands_in_for_that_of_a_failed_run_or_of_a_front(sure, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder, name in (("older", "best.yaml"), ("failed", "config.yaml")):
        Path("runs", folder).mkdir(parents=True)
        shutil.copy(sure, Path("runs", folder, name))
    with pytest.raises(InputError, match=r"the newest run, runs.failed, has no gait"):
        CliRunner().invoke(app, ["export", "--out", "a.csv"], catch_exceptions=False)
    assert not Path("a.csv").exists()
    Path("runs/front/speed-0.1").mkdir(parents=True)
    shutil.copy(sure, "runs/front/speed-0.1/best.yaml")
    with pytest.raises(InputError, match=r"Name one: runs.front.speed-0\.1"):
        newest_gait()


def test_without_a_config_a_search_takes_the_one_that_suits_its_robot(tmp_path, capsys):
    def stop(_generation):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        gait_opt.optimize(robot="biped", population=4, out=tmp_path, workers=1, callback=stop, progress=True)
    assert "The config is steer" in capsys.readouterr().err
    assert "gait: steerable" in (tmp_path / "config.yaml").read_text()


def test_a_search_whose_best_gait_breaks_a_limit_is_no_success(small_config, tmp_path):
    with pytest.raises(GaitOptError, match="no upright, feasible gait"):
        gait_opt.optimize(small_config, settings={"constraints.min_speed_m_s": 2}, out=tmp_path, workers=1)
    assert not (tmp_path / "best.yaml").exists()


@pytest.mark.parametrize("name", ["f", "score", "feasible", "fell", "distance_m", "hit_itself"])
def test_an_own_measure_cannot_take_a_figure_s_name(name):
    with pytest.raises(InputError, match=f"^{name} is a built-in name"):
        gait_opt.gait_problem(measures={name: lambda walk: 0.0})
