import pytest
from typer.testing import CliRunner

from gait_opt.cli.main import app
from gait_opt.config.loading import load_config
from gait_opt.errors import InputError
from gait_opt.search.run_folder import RunFolder


def test_report_writes_the_file_and_prints_its_path(tmp_path):
    RunFolder.create(tmp_path, load_config())
    result = CliRunner().invoke(app, ["report", str(tmp_path)])
    assert (result.exit_code, result.stdout) == (0, f"{tmp_path / 'report.html'}\n")
    assert (tmp_path / "report.html").read_text("utf-8").startswith("<!doctype html>")


def test_a_run_s_report_is_written_again_unless_it_was_edited(tmp_path):
    RunFolder.create(tmp_path, load_config())
    for _ in range(2):
        CliRunner().invoke(app, ["report", str(tmp_path)], catch_exceptions=False)
    edited = (page := tmp_path / "report.html").read_bytes().replace(b"<main>", b"<main>My notes")
    page.write_bytes(edited)
    with pytest.raises(InputError, match="would be lost"):
        CliRunner().invoke(app, ["report", str(tmp_path)], catch_exceptions=False)
    assert page.read_bytes() == edited
