"""Names from a model stay text in all that we write, whatever characters they hold."""

import csv
import runpy
from html.parser import HTMLParser
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
import yaml
from typer.testing import CliRunner

import gait_opt
from gait_opt.cli.main import app
from gait_opt.config.robot_file import read_robot
from tests.export.walkers import c_walker
from tests.robots.bipeds import Biped

MARKUP = "</script><blink>{{ 7 }} --> */ é"
NAMES = [
    MARKUP,
    'a,"b"',
    "'''\"\"\"\\",
    "no",
    "1e3",
    "007 */ ??/",
    "null",
    "a: b # c",
    "$law $",
    r"$\frac$",
    "膝 é 🦵",
]
NAMES += ["two\nlines", " Spaced ", "[*&!%]"]
HELD = ["HeadYaw", "None", "0_1 \u2013 Left"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, biped = tmp_path_factory.mktemp("names"), Biped()
    held = [part for part in biped.parts[1:] if part.role.endswith(("neck", "elbow"))]
    for part, name in zip(biped.driven + held, NAMES + HELD, strict=True):
        part.name = name
    model = biped.urdf().replace('name="biped"', f'name="{MARKUP.replace("<", "&lt;")}"')
    (folder / "biped.urdf").write_text(model, "utf-8")
    settings = {"problem.walk_s": 1, "search.selection_trials": 2, "constraints.min_foot_lift_m": None}
    settings |= {"robustness.worlds": 1, "robustness.push_n": 0}  # Its exports then need few trials.
    options = {"population": 6, "generations": 1, "workers": 1, "settings": settings}
    gait_opt.optimize("steer", robot=folder / "biped.urdf", out=folder / "run", **options)
    return folder


def test_in_the_stored_robot(folder):
    stored = gait_opt.load_gait(folder / "run").content.config.robot
    assert stored == read_robot(folder / "biped.urdf") and set(dict(stored.held)) == set(HELD)


def test_a_stored_motor_of_no_joint_is_refused(folder):
    text = (folder / "run" / "best.yaml").read_text("utf-8")
    (folder / "damaged.yaml").write_text(text.replace("joint: HeadYaw", "joint: Neck"), "utf-8")
    with pytest.raises(gait_opt.GaitOptError, match="'Neck', which is not held"):
        gait_opt.load_gait(folder / "damaged.yaml")


def test_in_the_exports(folder):
    gait, level = gait_opt.load_gait(folder / "run"), (0, 0, 0)
    gait.export(folder / "walk.csv")
    gait.export(folder / "walker.py", "controller")
    with (folder / "walk.csv").open(encoding="utf-8", newline="") as file:
        assert set(next(csv.reader(file))[1:]) == set(NAMES)
    assert set(yaml.safe_load(gait.export(format="ros"))["joint_names"]) == set(NAMES)
    walker = runpy.run_path(str(folder / "walker.py"))["Walker"]
    assert set(walker().step(level, level, level)) == set(walker.stance) >= set(NAMES)
    assert set(c_walker(gait, folder)().step()) == set(walker.stance) <= {*NAMES, *HELD}
    gait.export(folder / "package", "ros2")
    ElementTree.parse(folder / "package/package.xml")
    assert f'"{MARKUP}"' in unquote(gait.export(format="c").partition(" */\n")[0])
    config = yaml.safe_load((folder / "package/config/controllers.yaml").read_text("utf-8"))
    assert set(config["forward_position_controller"]["ros__parameters"]["joints"]) == set(walker.stance)


def test_in_the_robot_s_yaml(folder):
    arguments = ["robot", str(folder / "biped.urdf"), "--out", str(folder / "robot.yaml")]
    assert CliRunner().invoke(app, arguments, catch_exceptions=False).exit_code == 0
    assert read_robot(folder / "robot.yaml") == read_robot(folder / "biped.urdf")


def test_in_the_report(folder):
    tags, texts, parser = set(), [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.add(tag), texts.append
    parser.feed((folder / "run" / "report.html").read_text("utf-8"))
    assert "img" in tags and "blink" not in tags
    assert any(f"{MARKUP} walks" in text for text in texts)
