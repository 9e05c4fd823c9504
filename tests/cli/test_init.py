import sys

import pytest

from gait_opt.cli.projects import init
from gait_opt.config.loading import load_config
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.shipped import EXAMPLE_ROBOTS, SHIPPED
from gait_opt.webots.mock.scene import read_scene

pytestmark = pytest.mark.webots


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_text() for path in folder.rglob("*.*")}


def test_a_project_has_its_config_and_names_this_python(tmp_path):
    init("paper", tmp_path)
    files = contents(tmp_path)
    assert files.pop("configs/paper.yaml") == (SHIPPED / "configs/paper.yaml").read_text()
    assert '"configs/paper.yaml"' in files.pop("webots_world/optimize.wbt")
    for name in ("gait_optimizer", "gait_replay", "gait_drive"):
        assert f'[python]\nCOMMAND = "{sys.executable}"\n' in files.pop(f"controllers/{name}/runtime.ini")
        assert not files.pop(f"controllers/{name}/{name}.py").startswith("#!")
    assert set(files) == {
        "webots_world/replay.wbt",
        "webots_world/drive.wbt",
        "controllers/without_gait_opt.py",
    }


@pytest.mark.parametrize(
    ("name", "text", "assisted"),
    [
        ("mine.yaml", (SHIPPED / "configs/paper.yaml").read_text(), False),
        ("mine.yaml", "simulator: webots", False),
        ("paper.yaml", "gait: steerable", True),
    ],
    ids=["the paper's content", "asks for Webots", "a gait that steers, under the paper's name"],
)
def test_the_config_s_content_decides_who_searches(tmp_path, capsys, name, text, assisted):
    (tmp_path / name).write_text(text)
    init(str(tmp_path / name), tmp_path)
    arguments = read_scene(tmp_path / "webots_world/optimize.wbt").controller_arguments
    assert arguments == [f"configs/{name}", *["--assisted"] * assisted]
    assert ("the supervisor scores every gait" in capsys.readouterr().out) != assisted


def test_a_user_s_files_are_kept_and_missing_ones_come_back(tmp_path, capsys):
    init("default", tmp_path)
    expected = contents(tmp_path)
    for name in ("configs/default.yaml", "controllers/gait_replay/runtime.ini"):
        (tmp_path / name).write_text("mine")
        expected[name] = "mine"
    (tmp_path / "webots_world/replay.wbt").unlink()
    init("default", tmp_path)
    assert contents(tmp_path) == expected
    assert capsys.readouterr().out.count("differs from ours") == 2


def test_a_folder_in_the_config_s_place_gets_the_right_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=r"opt init default nao$"):
        init("nao")
    assert not list(tmp_path.iterdir())


@pytest.mark.filterwarnings("ignore:.*have no gains")
@pytest.mark.parametrize("by_option", [True, False])
def test_a_project_for_a_robot_outlives_its_model(tmp_path, by_option):
    (model := tmp_path / "mine.xml").write_bytes(EXAMPLE_ROBOTS["humanoid"].read_bytes())
    (config := tmp_path / "humanoid.yaml").write_text("gait: pendulum\nrobot: mine.xml\n")
    expected = load_config(config)
    with pytest.warns(GaitOptWarning, match="Webots has no armature"):
        init("humanoid", tmp_path / "new", str(model)) if by_option else init(str(config), tmp_path / "new")
    model.unlink()
    assert load_config(tmp_path / "new/configs/humanoid.yaml") == expected
    for world in ("optimize", "replay", "drive"):
        scene = read_scene(tmp_path / f"new/webots_world/{world}.wbt")
        assert scene.step_ms == 5 and scene.body().robot.kg == pytest.approx(50)
        assert scene.controller_arguments[0].endswith("configs/humanoid.yaml")


@pytest.mark.parametrize(("config", "first"), [("steer", None), ("default", None), ("default", "humanoid")])
@pytest.mark.filterwarnings("ignore::gait_opt.errors.GaitOptWarning")
def test_two_robots_are_not_mixed_in_one_project(tmp_path, config, first):
    init(config, tmp_path, first)
    before = contents(tmp_path)
    with pytest.raises(InputError, match="is for another robot"):
        init("steer", tmp_path, "biped")
    assert contents(tmp_path) == before


def test_the_nao_s_project_has_the_shipped_worlds(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    init()
    for world in (SHIPPED / "webots_world").glob("*.wbt"):
        # A project's config is the user's to edit, so its world does not shorten the search.
        shipped = world.read_text().replace('    "--generations=88"\n', "")
        assert (tmp_path / "webots_world" / world.name).read_text() == shipped
