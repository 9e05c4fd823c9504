import io
import os
import re
import shutil

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from gait_opt import load_gait
from gait_opt.config.loading import change_config, load_config
from gait_opt.errors import InputError
from gait_opt.evaluation import examination
from gait_opt.evaluation.examination import examine
from gait_opt.report.run_report import gait_report, write_report
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import RunFolder
from gait_opt.simulators.simulator import open_simulator
from tests.episodes import robot_pixels

MARKUP = "<img src=x onerror=alert(1)>"
NAME = "&lt;b&gt; {{ 7 }} é" if os.name == "nt" else MARKUP  # Windows allows no < in a folder's name.
QUESTIONS = ["Does it walk?", "How fast?", "How surely?", "Can the real robot do it?"]


@pytest.fixture(autouse=True)
def no_plot_is_clipped(monkeypatch):
    save = Figure.savefig

    def save_and_check(figure, *arguments, **options):
        save(figure, *arguments, **options)
        drawn = figure.get_tightbbox()
        assert min(drawn.x0, drawn.y0) >= 0 and (drawn.max <= figure.get_size_inches()).all()

    monkeypatch.setattr(Figure, "savefig", save_and_check)


@pytest.fixture
def search(small_config):
    def search(path, *settings, on_generation=lambda _generation: None):
        folder = RunFolder.create(path, load_config(small_config, settings))
        folder.write_config(folder.config().model_copy(update={"versions": {"x": f"</pre>{MARKUP}"}}))
        with open_simulator("mujoco", 1) as simulator:
            run_search(folder, simulator, on_generation)
        return folder

    return search


def text_of(report):
    page = re.sub(r"(?s)<(script|style).*?</\1>", "", report.read_text("utf-8"))
    return " ".join(re.sub(r"<[^>]*>", " ", page).split())


def test_a_report_works_in_a_browser_with_no_error_and_no_request(tmp_path, search, open_page):
    folder = search(tmp_path / NAME)
    moved = shutil.move(write_report(folder.path), tmp_path / "alone.html")
    visit = open_page(moved)
    page, results = visit.page, folder.best().results

    page.wait_for_function(
        "() => document.querySelector('#walk input').valueAsNumber > 2"
    )  # it plays by itself
    pictures = []
    for sample in ("0", "100"):
        page.get_by_label("Time").fill(sample)
        pictures.append(robot_pixels(Image.open(io.BytesIO(page.locator("canvas").screenshot()))))
    assert all(picture.sum() > 500 for picture in pictures) and np.not_equal(*pictures).sum() > 500
    assert page.locator("output").text_content() == f"1.0 s   {results.distance_m:z.2f} m"
    assert page.locator("h1").inner_text() == f"The NAO walks {results.distance_m:.2f} m in 1 s"

    assert page.locator("main > :not(p, h1)").first.locator("dt").all_inner_texts() == QUESTIONS
    plots = page.evaluate("() => [...document.images].map(image => image.naturalWidth && image.alt)")
    assert [plot.removeprefix("Plot: ") for plot in plots] == [
        "Path and footfalls",
        "Robustness trials",
        "CPG signals",
        "Joint trajectories",
        "Slack of the constraints",
        "Convergence",
        "What CORCO learned",
    ]
    with page.expect_download() as download:
        page.get_by_text("Save SVG").nth(5).click()
    assert download.value.suggested_filename == "convergence.svg"
    assert "learning stage" in download.value.path().read_text("utf-8")

    assert NAME in page.title() and NAME in page.locator("p").first.inner_text()
    assert MARKUP in page.locator("details").text_content()
    for width in (1280, 320):
        page.set_viewport_size({"width": width, "height": 700})
        assert page.evaluate("() => document.documentElement.scrollWidth") <= width
    assert visit.errors == [] and visit.requests == []


def test_the_browser_fixture_notices_errors_and_requests(tmp_path, open_page):
    (tmp_path / "bad.html").write_text("<img src='missing.png'><script>nothing()</script>")
    visit = open_page(tmp_path / "bad.html")
    assert any("nothing" in error for error in visit.errors) and visit.requests


def test_an_unfinished_run_shows_its_best_gait_so_far(tmp_path, search):
    def stop(_generation):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        search(
            tmp_path,
            "search.algorithm=defr",
            on_generation=stop,
        )
    text = text_of(write_report(tmp_path))
    assert "it has done 1 of 8 generations, and this is its best gait so far" in text
    assert "CORCO" not in text and "gait-opt resume ." in text and "No search saw these trials" in text


def test_a_run_that_found_nothing_says_so(tmp_path, search):
    text = text_of(write_report(search(tmp_path, "constraints.min_speed_m_s=9").path))
    assert "No gait was found None of the 64 gaits" in text and "Convergence" in text
    assert "walks" not in text and "unfinished" not in text


def test_a_run_that_has_not_begun_says_so(tmp_path):
    RunFolder.create(tmp_path, load_config("default", ["search.generations=4"]))
    assert "No gait has been found yet This run is unfinished: it has done 0 of 4" in text_of(
        write_report(tmp_path)
    )


@pytest.mark.slow
def test_a_webots_gait_that_falls_elsewhere_is_reported_without_webots(tmp_path, search):
    folder = search(tmp_path)
    gait = folder.best()
    leaning = gait.parameters | {"k3": 3.0, "k5": 0.0}
    config = change_config(gait.config, ["simulator=webots"])
    folder.write_best(gait.stamped(parameters=leaning, config=config))
    text = text_of(write_report(tmp_path))
    assert "the run's, from Webots" in text and re.search("again in (ODE|MuJoCo), where it fell", text)
    assert "commands LHipPitch" in text and "Does it walk? No It falls" in text


def test_a_gait_that_steers_has_its_speeds_commands_stop_and_pushes_reported(tmp_path):
    gait = load_gait("steer").changed(["problem.walk_s=2", "robustness.push_n=60"])
    with open_simulator("mujoco", 1) as simulator:
        gait = examine(simulator, gait, 2, 2).recorded([])
    steering = gait.results.steering
    (report := tmp_path / "gait.html").write_bytes(gait_report(gait, "steer").page())
    text, curves = text_of(report), gait.calibration

    assert f"How fast? Up to {curves.forward_m_s[-1][0]:.2f} m/s" in text
    assert (
        f"It backs at {-curves.forward_m_s[0][0]:.2f} m/s, sidesteps at {curves.left_m_s[-1][0]:.2f} m/s "
        f"and turns at {curves.turn_rad_s[-1][0]:.2f} rad/s"
    ) in text
    assert f"Follows commands within {steering.worst_error:.0%}" in text
    assert f"Stop stands still after {steering.stop_s:.1f} s and {steering.stop_m:.2f} m" in text
    assert re.search(
        r"Upright when pushed 100% at 0 N, .* at 30 N, .* at 60 N, .* at 90 N, 0% at 120 N", text
    )
    assert {"Commands followed", "Pushes taken"} < set(
        re.findall('alt="Plot: (.*?)"', report.read_text("utf-8"))
    )
    assert "gait-opt drive" in text


def test_another_folder_is_refused(tmp_path):
    with pytest.raises(InputError, match="not a run folder"):
        write_report(tmp_path)


def test_a_run_s_page_is_written_again_without_its_episodes_until_the_gait_changes(
    tmp_path, search, monkeypatch
):
    folder = search(tmp_path)
    first, sheets = write_report(folder.path).read_bytes(), []
    score_sheet = examination.score_sheet
    monkeypatch.setattr(examination, "score_sheet", lambda *given: sheets.append(1) or score_sheet(*given))
    assert write_report(folder.path).read_bytes() == first and not sheets
    gait = folder.best()
    folder.write_best(gait.with_config(change_config(gait.config, {"physics.friction": 0.9})))
    write_report(folder.path)
    assert sheets
