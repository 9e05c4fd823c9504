"""A changed parameter reaches every command, and is never dropped in silence."""

import csv
import json
import os
import re

import numpy as np
import pytest
import yaml
from matplotlib import pyplot
from typer.testing import CliRunner

import gait_opt
from gait_opt import InputError, load_gait
from gait_opt.cli.main import app

SHORT = {"problem.walk_s": 2}


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments):
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


def test_set_replace_and_a_typed_file_give_the_same_figures(tmp_path):
    shipped = load_gait("default")
    (tmp_path / "mine.yaml").write_text(yaml.dump({"parameters": shipped.parameters | {"k2": 0.5}}))
    by_option = json.loads(run("evaluate", "default", "--set", "k2=0.5", "--json").stdout)
    assert (
        by_option
        == shipped.replace(k2=0.5).evaluate().to_dict()
        == load_gait("mine.yaml").evaluate().to_dict()
    )
    assert abs(by_option["distance_m"] - shipped.evaluate().distance_m) > 0.5
    assert shipped.parameters["k2"] != 0.5


def test_a_steering_gait_is_measured_anew_however_it_is_changed(tmp_path):
    (shipped := load_gait("steer")).save("edited.yaml")
    text = (tmp_path / "edited.yaml").read_text()
    (tmp_path / "edited.yaml").write_text(re.sub(r"hip_swing: [\d.]+", "hip_swing: 0.25", text))
    edited = load_gait("edited.yaml")
    speeds = [
        gait.calibration.top_speeds()["forward_m_s"]
        for gait in (
            edited.prepared(),
            shipped.replace(hip_swing=0.25).prepared(),
            shipped.prepared(settings=["hip_swing=0.25"]),
        )
    ]
    assert (
        speeds[0] == speeds[1] == speeds[2] < 0.9 * shipped.prepared().calibration.top_speeds()["forward_m_s"]
    )


def test_equations_16_and_17_agree_with_a_hand_calculation():
    k = dict(
        zip(
            [f"k{n}" for n in range(1, 13)],
            [0.1, 0.2, 0.9, 0.4, 0.5, 0.6, 1, 0.8, 0.9, 1, 0.5, 1],
            strict=True,
        )
    )
    with pytest.warns(UserWarning, match="past its range"):
        figures = load_gait("default").replace(**k).evaluate(settings={"problem.formulation": "printed"})
    by_hand = [-0.39, -1.32, -0.77, -0.57, -1.57, -0.7, -2.09, -0.52, 0.08, -0.39, -0.64]
    assert list(figures.joint_constraints.values()) == pytest.approx(by_hand)
    assert figures.fell and figures.f == pytest.approx(figures.distance_m - 50)
    assert figures.formulation == "printed" and "Table XI, printed" in str(figures)
    assert re.search(r"g9 +\+0\.080 .*broken", str(figures))


def test_the_default_bounds_leave_only_two_constraints_that_can_be_broken():
    setup = load_gait("default").content.setup
    bounds = setup.config.in_order(setup.config.bounds)
    corners = np.stack(np.meshgrid(*bounds), axis=-1).reshape(-1, 12)
    breakable = [name for name, values in setup.joint_constraints(corners).items() if values.max() > 0]
    assert breakable == ["hip pitch, backward", "shoulder pitch"]


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        (lambda gait: gait.replace(k13=1), InputError, "no parameter 'k13'"),
        (lambda gait: gait.replace(k2=-1), InputError, "k2 must be greater"),
        (lambda gait: gait.replace(k2=float("nan")), InputError, "k2 must be a finite"),
        (lambda gait: gait.replace(k2=True), InputError, "k2 must be a number"),
        (lambda gait: gait.evaluate(settings=["k2=0,5"]), InputError, "with a point"),
        (lambda gait: gait_opt.Gait(gait.parameters), InputError, "use replace"),
        (lambda gait: setattr(gait, "k2", 0.5), AttributeError, "gait.replace"),
        (lambda gait: setattr(gait, "parameters", {}), AttributeError, "gait.replace"),
        (lambda gait: gait.evaluate(trials_out="trials.csv"), InputError, "--trials 20"),
        (lambda gait: gait_opt.cpg_signals([0, 1], 0), InputError, "period_s"),
        (lambda gait: gait_opt.cpg_signals("soon", 1), InputError, "time_s"),
    ],
)
def test_a_slip_gets_its_cause(change, error, message):
    with pytest.raises(error, match=message):
        change(load_gait("default"))


def test_a_bound_on_a_finished_gait_says_that_it_changes_nothing():
    with pytest.warns(UserWarning, match="acts only on a search; to change the gait, write --set k2="):
        load_gait("default").prepared(settings={"bounds.k2": [0.5, 0.5]})


UNTRIED = ("--force", "--set=robustness.worlds=1", "--set=problem.walk_s=1")


def test_the_export_and_the_report_have_the_changed_parameter(tmp_path):
    assert (
        "'k2': 0.4321" in run("export", "default", "--format=controller", "--set=k2=0.4321", *UNTRIED).stdout
    )
    assert run("report", "default", "--set=k2=0.4321", "--set=problem.walk_s=2").stdout == "default.html\n"
    page = (tmp_path / "default.html").read_text("utf-8")
    assert all(part in page for part in ("0.4321", "CPG signals", "Joint trajectories", "metres to one side"))


def test_a_report_replaces_only_a_report(tmp_path):
    (tmp_path / "mine.html").write_text("mine")
    with pytest.raises(InputError, match="is no report"):
        run("report", "default", "--out=mine.html")
    assert (tmp_path / "mine.html").read_text() == "mine"


def test_with_no_gait_a_command_takes_the_newest_run_s_or_else_the_example(tmp_path):
    first = run("evaluate", "--json")
    assert (
        "the example" in first.stderr
        and json.loads(first.stdout) == load_gait("default").evaluate().to_dict()
    )
    for age, (name, k1) in enumerate((("a", 0.011), ("b", 0.022))):
        load_gait("default").replace(k1=k1).save(path := tmp_path / "runs" / name / "best.yaml")
        os.utime(path, (1e9 - age, 1e9 - age))
    newest = run("export", "--format=controller", *UNTRIED)
    assert "'k1': 0.011" in newest.stdout and os.path.join("runs", "a") in newest.stderr  # noqa: PTH118


def test_each_trial_is_a_row(tmp_path):
    arguments = ("evaluate", "default", "--trials=6", "--workers=1", "--set=robustness.push_n=15", "--json")
    summary = json.loads(run(*arguments, "--trials-out=trials.csv").stdout)["trials"]
    rows = list(csv.DictReader((tmp_path / "trials.csv").read_text().splitlines()))
    upright = [float(row["distance_m"]) for row in rows if row["fell"] == "0"]
    assert 0 < len(upright) == summary["upright"] < len(rows) == 6
    assert max(upright) == pytest.approx(summary["distance_m"]["max"], abs=1e-3)
    assert all((row["fell_at_s"] == "") == (row["fell"] == "0") for row in rows)
    assert np.hypot(float(rows[0]["push_1_forward_n"]), float(rows[0]["push_1_left_n"])) == pytest.approx(15)
    run(*arguments, "--trials-out=trials.csv")
    for _ in range(2):
        load_gait("default").save("mine.yaml")
    with pytest.raises(InputError, match="no table of trials"):
        run(*arguments, "--trials-out=mine.yaml")


def test_the_plot_has_the_four_signals_and_the_twelve_joints_each_at_its_own_scale():
    gait = load_gait("default").replace(k4=0.05)
    figure, k = gait.plot(settings={"problem.walk_s": 4}), gait.parameters
    pyplot.close(figure)
    [signals], joints = (part.axes for part in figure.subfigs)
    times = signals.lines[0].get_xdata()
    expected = gait_opt.cpg_signals(times, k["k12"])
    np.testing.assert_allclose(np.transpose([line.get_ydata() for line in signals.lines]), expected)
    knee = next(axes for axes in joints if axes.get_title().startswith("left knee"))
    target = k["k11"] * k["k4"] * expected[:, 0].clip(0) + k["k5"]
    np.testing.assert_allclose(knee.lines[0].get_ydata()[:-1], target[:-1], atol=1e-9)
    assert len(joints) == 12 and np.ptp(knee.get_ylim()) < 0.1


def test_the_signals_are_near_sines_a_quarter_of_the_period_apart():
    times = np.linspace(0, 1.6, 50)
    sines = np.sin(2 * np.pi * (times[:, None] / 0.8 + np.arange(4) / 4))
    np.testing.assert_allclose(gait_opt.cpg_signals(times, 0.8), sines, atol=0.2)


def test_the_package_has_its_version_and_the_suites():
    assert run("--version").stdout.split()[1] == gait_opt.__version__
    assert gait_opt.__getattr__("cec").load is gait_opt.cec.load
