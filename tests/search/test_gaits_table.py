import csv
from pathlib import Path

import pytest

import gait_opt
from gait_opt.search.loop import run_search
from gait_opt.search.run_folder import RunFolder
from gait_opt.simulators.mujoco.physics import MujocoSimulator

SIMULATOR = MujocoSimulator(1)


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def stop(_row):
    raise KeyboardInterrupt


def test_every_gait_is_a_row_whose_points_add_up_and_whose_parameters_walk_that_far(begin):
    run_search(folder := begin("run"), SIMULATOR)
    rows, history = rows_of(folder.path / "gaits.csv"), folder.history()
    assert [(int(row["generation"]), row["stage"]) for row in rows[::8]] == [
        (one.generation, one.stage) for one in history
    ]
    assert len(rows) == history[-1].gaits and {row["upright"] for row in rows} == {"0", "1"}
    for row in rows:
        points = [float(row[f"{term}_points"]) for term in ("distance", "fall", "drift")]
        assert sum(points) == pytest.approx(float(row["score"]))
    gait = gait_opt.load_gait(folder.path)
    again = gait.replace(**{name: float(rows[-1][name]) for name in gait.parameters}).evaluate()
    assert again.distance_m == float(rows[-1]["distance_m"])


def test_rows_that_a_crash_left_beyond_the_checkpoint_are_not_repeated(begin):
    run_search(whole := begin("whole", "search.generations=3"), SIMULATOR)
    with pytest.raises(KeyboardInterrupt):
        run_search(broken := begin("broken", "search.generations=3"), SIMULATOR, stop)
    text = (whole.path / "gaits.csv").read_text()
    (broken.path / "gaits.csv").write_bytes(text[: len(text) // 2].encode())
    run_search(RunFolder.open(broken.path), SIMULATOR)
    assert (broken.path / "gaits.csv").read_text() == text


@pytest.mark.parametrize("freed_after", [2, None])
def test_no_row_is_lost_while_a_spreadsheet_has_the_table_open(begin, monkeypatch, freed_after):
    held, open_file = set(), Path.open

    def unless_held(path, mode="r", *others, **options):
        if path.name in held and "a" in mode:
            raise PermissionError(13, "Access is denied")
        return open_file(path, mode, *others, **options)

    monkeypatch.setattr(Path, "open", unless_held)
    folder = begin("run", "search.generations=3")
    with pytest.warns(UserWarning, match=r"gaits\.csv"):
        run_search(
            folder,
            SIMULATOR,
            lambda row: held.clear() if row.generation == freed_after else held.add("gaits.csv"),
        )
    tables = [rows_of(path) for path in folder.path.glob("gaits*.csv")]
    assert sorted(row["generation"] for table in tables for row in table) == sorted("123" * 8)
    assert len(tables) == (1 if freed_after else 2)
