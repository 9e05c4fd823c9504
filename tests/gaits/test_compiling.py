"""Whatever has happened to the cache of compiled laws, a law runs."""

import errno
import shutil

import numpy as np
import pytest
from numba.core.caching import IndexDataCacheFile

from gait_opt.gaits import compiling
from gait_opt.gaits.law import Law, Observation
from tests.episodes import BODY, JOINTS

LAW = Law(
    "def control_law(gait, state, command, seen, targets):\n    targets.knee[0] = 2 * gait.size\n",
    {},
    (),
    None,
)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(compiling, "user_cache_path", lambda _name: tmp_path)
    yield tmp_path / "laws"
    compiling._every_robot.cache_clear()


def run_afresh(names=("size",)):
    """Run the law as a new process would. Returns whether it had to be compiled."""
    compiling._every_robot.cache_clear()
    parameters = [[0.25 if name == "size" else 9.0 for name in names]]
    step = compiling.compiled(LAW, names, np.array(parameters), {}, BODY)
    assert step(np.zeros((1, 3)), Observation.at_rest(1, 0))[0, JOINTS.index("LKneePitch")] == 0.5
    return bool(compiling._every_robot(LAW.source).stats.cache_misses)


def with_damaged_code(content):
    start = len(content) // 8
    return (
        content[:start] + bytes(255 - byte for byte in content[start : start + 200]) + content[start + 200 :]
    )


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        ("nbi", lambda _content: b""),
        ("nbi", lambda content: content[: len(content) // 2]),
        ("nbc", lambda _content: b""),
        ("nbc", with_damaged_code),
    ],
)
def test_a_damaged_file_is_compiled_again_and_mended(cache, suffix, damage):
    run_afresh()
    [file] = cache.rglob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert [run_afresh(), run_afresh()] == [True, False]


def test_a_damaged_source_is_written_again(cache):
    run_afresh()
    [file] = cache.glob("*.py")
    file.write_bytes(b"\xff\0")
    run_afresh()
    assert LAW.source in file.read_text()


def test_the_code_for_other_records_is_not_taken(cache):
    run_afresh()
    run_afresh(("other", "size"))
    shutil.copy(*sorted(cache.rglob("*.nbc")))
    assert run_afresh(("other", "size"))


def test_a_damaged_cache_that_cannot_be_written_is_passed_by(cache, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    run_afresh()
    next(cache.rglob("*.nbi")).write_bytes(b"")
    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full)
    assert run_afresh()


def test_a_law_runs_where_no_cache_can_be_made(cache):
    cache.write_text("a file in the folder's place")
    assert run_afresh()
