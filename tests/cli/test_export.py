import json
import shutil

import numpy as np
import pytest
from typer.testing import CliRunner

from gait_opt import load_gait
from gait_opt.cli.main import app
from gait_opt.errors import InputError
from gait_opt.evaluation.examination import play_gait
from gait_opt.evaluation.gait_file import read_gait
from gait_opt.shipped import EXAMPLE_GAIT
from gait_opt.simulators.simulator import open_simulator
from tests.episodes import JOINTS, script
from tests.export.strict_parsers import read_csv, read_motion, read_naoqi, read_ros


def export(*arguments):
    result = CliRunner().invoke(app, ["export", *map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    return result


def test_csv_goes_to_standard_output_or_a_file(tmp_path):
    export(EXAMPLE_GAIT, "--format", "csv", "--out", tmp_path / "named.motion")
    assert export(EXAMPLE_GAIT).stdout == (tmp_path / "named.motion").read_text()
    np.testing.assert_array_equal(
        read_csv(tmp_path / "named.motion")[2][:551], read_gait(EXAMPLE_GAIT).targets()
    )


def test_the_motion_file_walks_as_far_in_ode_as_the_gait(tmp_path):
    pytest.importorskip("panda3d")
    export(EXAMPLE_GAIT, "--out", tmp_path / "walk.motion")
    names, times, rows = read_motion(tmp_path / "walk.motion")
    steps = np.arange(551) / 50
    played = np.column_stack([np.interp(steps, times, rows[:, names.index(joint)]) for joint in JOINTS])
    gait = read_gait(EXAMPLE_GAIT)
    with open_simulator("ode", 1) as ode:
        recording = ode.play(script(np.stack([played, gait.targets()])), [gait.setup.plain_world] * 2)
    from_file, from_gait = recording.displacement()[:, 0]
    assert not recording.fell.any() and from_gait > 1
    assert from_file == pytest.approx(from_gait, rel=0.03)


@pytest.mark.parametrize(("name", "read"), [("walk.py", read_naoqi), ("walk.yaml", read_ros)])
def test_a_robot_gets_the_angles_reached_and_not_the_targets(tmp_path, name, read):
    export(EXAMPLE_GAIT, "--out", tmp_path / name, "--set", "problem.walk_s=2")
    _, times, rows = read(tmp_path / name)
    gait = read_gait(EXAMPLE_GAIT)
    with open_simulator("mujoco", 1) as simulator:
        reached = play_gait(simulator, gait).angles[0]
    assert 6 < times[-1] < 7
    np.testing.assert_allclose(rows[:150], reached[1:151], atol=0.005)
    assert np.abs(rows[:150] - gait.targets()[1:151]).max() > 0.1


def test_a_gait_that_falls_is_exported_up_to_the_fall_with_a_warning(tmp_path):
    parameters = dict(read_gait(EXAMPLE_GAIT).parameters) | {"k3": 3, "k5": 0}
    (tmp_path / "gait.yaml").write_text(json.dumps({"parameters": parameters}))
    warnings = export(tmp_path / "gait.yaml", "--out", tmp_path / "ros.yaml").stderr
    assert "falls in the lead-in" in warnings and read_ros(tmp_path / "ros.yaml")[1][-1] <= 1
    assert "LHipPitch" in warnings


def test_an_export_never_replaces_its_own_gait(tmp_path):
    best = shutil.copy(EXAMPLE_GAIT, tmp_path / "best.yaml")
    for gait in (best, tmp_path):
        with pytest.raises(InputError, match="is no export"):
            export(gait, "--out", best)
    assert best.read_bytes() == EXAMPLE_GAIT.read_bytes()


@pytest.mark.parametrize(
    ("name", "text"),
    [("mine.yaml", "model: robot.urdf"), ("mine.py", "import qi"), ("data.csv", "a,b"), ("a.h", "int a;")],
)
def test_an_export_replaces_an_export_but_no_other_file(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match="is no export"):
        export(EXAMPLE_GAIT, "--out", tmp_path / name)
    with pytest.raises(InputError, match="is no gait file"):
        load_gait("default").save(tmp_path / name)
    assert (tmp_path / name).read_text() == text
    (tmp_path / name).unlink()
    for _ in range(2):
        export(EXAMPLE_GAIT, "--out", tmp_path / name)
