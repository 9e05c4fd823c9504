"""Sweeps, gaits side by side, figures and plans of commands, as a user calls them."""

import csv
import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from typer.testing import CliRunner

from gait_opt import InputError, load_gait, side_by_side
from gait_opt.cli.main import app
from gait_opt.evaluation.examination import examined
from gait_opt.report.advice import on_bounds, wider_bounds
from gait_opt.report.closer_look import nearby
from gait_opt.report.gait_plots import constraint_slack
from gait_opt.report.plot_style import plot_files
from gait_opt.simulators.mujoco.physics import MujocoSimulator

SHORT = {"problem.walk_s": 3}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments):
    return CliRunner().invoke(app, [*arguments, "--set=problem.walk_s=3"], catch_exceptions=False).stdout


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def test_a_map_s_rows_are_those_of_evaluate_and_an_edited_one_is_kept(tmp_path):
    sweep = ("sweep", "default", "k2=0.4:0.7:3", "physics.friction=0.8:1:2", "--out=map", "--workers=1")
    run(*sweep)
    rows = rows_of(table := tmp_path / "map/sweep.csv")
    assert list(rows[0])[:5] == ["k2", "physics.friction", "distance_m", "fell", "feasible"]
    assert [row["k2"] for row in rows] == ["0.4", "0.4", "0.55", "0.55", "0.7", "0.7"]
    assert {row["fell"] for row in rows} == {"0", "1"}
    for row in rows:
        changes = [f"--set={key}={row.pop(key)}" for key in ("k2", "physics.friction")]
        figures = json.loads(run("evaluate", "default", "--json", *changes))
        assert row.pop("broken_constraints") == "; ".join(figures["broken_constraints"])
        assert {key: float(cell) if cell else None for key, cell in row.items()} == {
            key: figures[key] for key in row
        }
    run(*sweep)
    table.write_text("my notes")
    with pytest.raises(InputError, match="would be lost"):
        run(*sweep)
    assert table.read_text() == "my notes"


def test_each_parameter_in_turn_is_one_batch_that_moves_one_at_a_time(monkeypatch):
    batches, play = [], MujocoSimulator.play
    monkeypatch.setattr(MujocoSimulator, "play", lambda *given: batches.append(len(given[2])) or play(*given))
    columns = (gait := load_gait("default")).sweep(settings={"problem.walk_s": 0.2}, workers=1).columns()
    assert batches == [12 * 21]
    for name, value in gait.parameters.items():
        its_turn = columns["swept"] == name
        assert (columns[name][~its_turn] == value).all()
        assert tuple(columns[name][its_turn][[0, -1]]) == gait.content.config.bounds[name]


def test_a_curve_marks_the_falls():
    sweep = load_gait("default").sweep(k2=[0.65, 0.4], settings=SHORT, workers=1)
    marks = {line.get_label(): list(line.get_xdata()) for line in sweep.figure().axes[0].lines}
    assert (marks["falls"], marks["feasible"]) == ([0.4], [0.65])


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["k22"], "did you mean 'k2'"),
        (["friction=0.5:1:3"], "'physics.friction'"),
        (["physics.friction"], "give its range"),
        (["physics.friction=0:1:3"], "friction must be"),
        (["k2=0.5:0.8"], "LOW:HIGH:COUNT"),
        (["k2=0:1:1e12"], "at most 10,000 points"),
        (["k2=0:1:101", "k3=0:1:100"], "at most 10,000 points"),
        (["k2=-1:1:3"], "k2 must be from 0 to 100"),
        (["k2", "k2"], "two others"),
        (["k1", "k2", "k3"], "two others"),
        (["k2", "--measure=cadence"], "did you mean 'cadence_per_min'"),
    ],
)
def test_a_wrong_sweep_is_refused_before_it_plays(monkeypatch, names, message):
    monkeypatch.delattr(MujocoSimulator, "play")
    with pytest.raises(InputError, match=message):
        run("sweep", "default", *names)


def test_the_report_s_nearest_cliff_is_one_and_a_bound_of_zero_is_flagged():
    gait = load_gait("default").replace(k2=0.58, k4=0)
    with examined(gait.changed(SHORT), spare_trials=False) as found:
        near = nearby(found)
    name, value = re.search(r"with (\w+) at ([\d.]+) in place", near.verdict()).groups()
    moved = gait.replace(**{name: float(value)}).evaluate(settings=SHORT)
    assert moved.fell or moved.distance_m < found.plain.distance_m / 2
    assert near.gaits["k2", 0.1].distance_m == pytest.approx(
        gait.replace(k2=0.63).evaluate(settings=SHORT).distance_m
    )
    assert "k4" in on_bounds(gait.content) and "k4" not in wider_bounds(gait.content)


def test_a_small_search_gets_fewer_neighbours_and_a_tiny_one_none():
    with examined(load_gait("default").changed({"problem.walk_s": 0.2}), spare_trials=False) as found:
        assert nearby(found, gaits_tried=64) is None
        assert 12 <= len(nearby(found, gaits_tried=240).gaits) <= 24 < len(nearby(found, 24 * 95).gaits)


def test_the_names_of_a_user_s_constraints_stay_text_in_a_plot_s_files():
    files = plot_files({"slack": constraint_slack({r"=$\no$": 0.1, "a\x01\udcff--><b>": -0.1})})
    assert not ElementTree.fromstring(files["slack.svg"]).findall(".//{*}b")
    assert files["slack.csv"].splitlines()[1] == rb"'=$\no$,-0.1"


def test_every_plot_of_a_report_is_written_with_its_numbers_and_no_axis_has_an_offset(tmp_path):
    gait, brief = load_gait("default"), {"problem.walk_s": 2, "robustness.pushes": 0}
    written = gait.report("page.html", figures="plots", settings=brief)
    names = re.findall(r'download="(.+)\.svg"', (tmp_path / "page.html").read_text("utf-8"))
    assert {path.name for path in written[:-1]} == {
        f"{one}.{end}" for one in names for end in ("svg", "pdf", "csv")
    }
    assert (tmp_path / "plots/cpg-signals.pdf").read_bytes().startswith(b"%PDF")
    walk, last = gait.record(settings=brief), rows_of(tmp_path / "plots/joint-trajectories.csv")[-1]
    assert float(last["left_knee_angle_rad"]) == walk.angles[-1, walk.joint_names.index("LKneePitch")]
    figures = gait.replace(k5=0).figures(settings=brief)  # Its knees move by thousandths.
    assert sorted(figures) == sorted(names)
    assert not any(axes.yaxis.get_offset_text().get_text() for one in figures.values() for axes in one.axes)
    with pytest.raises(InputError, match="--figures"):
        gait.report("fig.pdf")


def test_gaits_side_by_side_have_the_figures_that_each_has_alone(tmp_path):
    load_gait("default").replace(k2=0.4).save("falls.yaml")
    alone = [json.loads(run("evaluate", name, "--json")) for name in ("default", "falls.yaml")]
    assert json.loads(run("evaluate", "default", "falls.yaml", "--json")) == alone
    assert re.search(
        r"default +falls.yaml\n(?s:.*)upright +yes +no, fell", run("evaluate", "default", "falls.yaml")
    )
    names = ["<b>$a$", r"_$\b$"]
    both = side_by_side(dict(zip(names, ["default", "falls.yaml"], strict=True)))
    both.report("both.html", figures="both", settings=SHORT)
    assert "<b>" not in (tmp_path / "both.html").read_text("utf-8")
    rows = rows_of(tmp_path / "both/distance.csv")
    ends = [[float(cell) for row in rows if (cell := row[f"{name}: distance_m"])][-1] for name in names]
    assert ends == pytest.approx([one["distance_m"] for one in alone])


def test_a_plan_is_followed_part_by_part_in_the_walk_and_in_its_trials():
    gait = load_gait("steer")
    walk = gait.record(command=[(2, (0.3, 0, 0)), (3, (0, 0, 0.5))])
    figures = gait.evaluate(command="2:0.3,0,0 3:0,0,0.5", trials=2, workers=1)
    (ahead, turn), way = figures.plan, walk.torso_position - walk.torso_position[0]
    assert walk.time_s[-1] == figures.walk_s == 5
    assert ahead["forward_m"] == pytest.approx(way[100, 0], abs=0.02) == pytest.approx(0.6, abs=0.1)
    assert (
        turn["turn_rad"]
        == pytest.approx(np.diff(walk.torso_rpy[[100, -1], 2])[0])
        == pytest.approx(1.5, abs=0.1)
    )
    assert figures.trials.distance_m.max < 0.8


@pytest.mark.parametrize(
    "plan", ["2:0.3,0", "0.3,0,0 2:0,0,0", "0:0,0,0", "nan:0,0,0", "200:0,0,0", [(1, 2, 3)]]
)
def test_a_wrong_plan_is_refused(plan):
    with pytest.raises(InputError, match=r"plan|three finite numbers"):
        load_gait("default").record(command=plan)
