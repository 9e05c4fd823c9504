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
from tests.export.strict_parsers import read_csv, read_motion, read_naoqi, read_ros, run_naoqi

BRIEFLY = ("--set=problem.walk_s=0.2", "--set=robustness.worlds=1")
STANDING = (*BRIEFLY, "--set=k11=0.1", "--set=k3=0", "--set=k5=0")


def export(*arguments):
    result = CliRunner().invoke(app, ["export", *map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    return result


def test_csv_goes_to_standard_output_or_a_file(tmp_path):
    export(EXAMPLE_GAIT, "--format", "csv", "--out", tmp_path / "named.motion", *BRIEFLY)
    assert export(EXAMPLE_GAIT, *BRIEFLY).stdout == (tmp_path / "named.motion").read_text()
    np.testing.assert_array_equal(
        read_csv(tmp_path / "named.motion")[2][:61], read_gait(EXAMPLE_GAIT).targets()[:61]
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
    export("steer-hardware", "--out", tmp_path / name, "--command=0.1,0,0")
    names, times, rows = read(tmp_path / name)
    gait = load_gait("steer-hardware").prepared(command="0.1,0,0")
    with open_simulator("mujoco", 1) as simulator:
        played = play_gait(simulator, gait)
    columns = [played.robot.joints.index(joint) for joint in names]
    assert times[-1] == 14
    np.testing.assert_allclose(rows[:150], played.angles[0, 1:151][:, columns], atol=0.005)
    assert np.abs(rows[:150] - played.targets[0, 1:151][:, columns]).max() > 0.1
    if name == "walk.py":
        assert "LHipYawPitch" in run_naoqi(tmp_path / name).moves[-1][0]


def test_a_gait_that_falls_is_forced_out_up_to_the_fall_and_its_file_says_so(tmp_path):
    said = export(
        "default", "--set=k3=3", "--set=k5=0", "--force", "--out", path := tmp_path / "ros.yaml"
    ).stderr
    assert "Do not run it" in said and "LHipPitch" in said and read_ros(path)[1][-1] <= 1
    assert "# FORCED: it falls with nothing to disturb it" in path.read_text()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("mine.yaml", "model: robot.urdf"),
        ("best.yaml", EXAMPLE_GAIT.read_text()),
        ("mine.py", "import qi"),
        ("robot_log.csv", "time_s,volts\n0.00,12.1\n0.02,12.0\n"),
        ("joint_log.csv", f"time_s,{','.join(JOINTS)}\n0.00{',0.250' * 12}\n"),
        ("mine.motion", "#WEBOTS_MOTION,V1.0,LHipRoll\n00:00:000,Pose1,0.5\n"),
        ("released.h", "/* A walking controller from gait-opt. It is C99 and C++ */\n"),
    ],
    ids=lambda value: value[:12],
)
def test_no_writer_replaces_a_user_s_file(tmp_path, name, text):
    (path := tmp_path / name).write_text(text)
    gait = load_gait("default")
    for write in (
        gait.export,
        gait.save,
        lambda out: gait.evaluate(record=out),
        lambda out: gait.evaluate(trials=1, trials_out=out),
    ):
        with pytest.raises(InputError, match="would be lost"):
            write(path)
    assert path.read_text() == text


FILES = ["csv", "motion", "naoqi", "ros", "controller", "c"]


@pytest.mark.parametrize("format", FILES)
def test_a_format_replaces_only_its_own_unedited_file(tmp_path, format):
    export("default", "--format", format, "--out", path := tmp_path / "out", *STANDING)
    ours = path.read_bytes()
    for other in set(FILES) - {format}:
        with pytest.raises(InputError, match="would be lost"):
            export("default", "--format", other, "--out", path)
    lines = ours.splitlines(keepends=True)
    for edited in (ours + b"# mine\n", b"".join([*lines[:9], *lines[10:]]), ours.replace(b"0.", b" 0.", 1)):
        path.write_bytes(edited)
        with pytest.raises(InputError, match="would be lost"):
            export("default", "--format", format, "--out", path)
        assert path.read_bytes() == edited
    path.write_bytes(ours.replace(b"\n", b"\r\n"))
    export("default", "--format", format, "--out", path, *STANDING)
    assert path.read_bytes() == ours
