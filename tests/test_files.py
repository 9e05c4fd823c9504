import contextlib
import csv
import io
import os
import re
import threading

import pytest

from gait_opt.errors import GaitOptError
from gait_opt.export.recorded import MOTION
from gait_opt.files import (
    HASH_COMMENT,
    FileBusyError,
    FileKind,
    csv_text,
    require_replaceable,
    write_atomically,
    write_own,
)


@pytest.mark.parametrize(
    "save",
    [
        lambda data: data.replace(b"\n", b"\r\n"),
        lambda data: b"\xef\xbb\xbf" + data,
        lambda data: data.rstrip(),
        lambda data: data + b"\n",
    ],
)
def test_saving_a_file_without_a_change_is_no_edit(tmp_path, save):
    kind = FileKind("note", HASH_COMMENT)
    write_own(path := tmp_path / "note", "one: é\ntwo: 2\n", kind)
    ours = path.read_bytes()
    path.write_bytes(save(ours.replace(b"two: 2", b"two: 3")))
    with pytest.raises(GaitOptError, match="would be lost"):
        write_own(path, "new\n", kind)
    path.write_bytes(save(ours))
    write_own(path, "new\n", kind)
    assert path.read_text().startswith("new\n# note")


def test_text_in_a_table_stays_text_and_none_is_empty():
    text = csv_text([{"=a": 'x,"y"\nz', "b": None, "c": -1.5, "d": "-1+2"}])
    assert list(csv.reader(io.StringIO(text))) == [["'=a", "b", "c", "d"], ['x,"y"\nz', "", "-1.5", "'-1+2"]]


def test_a_link_is_followed_and_not_replaced(tmp_path):
    with contextlib.suppress(OSError):
        (tmp_path / "link").symlink_to("target")
    if not (tmp_path / "link").is_symlink():
        pytest.skip("needs symbolic links")
    write_atomically(tmp_path / "link", "é")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "target").read_bytes() == b"\xc3\xa9"


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes in the file system")
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    writer = threading.Thread(target=write_atomically, args=(pipe, "walk"))
    writer.start()
    assert pipe.read_text() == "walk"
    writer.join()
    assert pipe.is_fifo()


def test_a_folder_in_the_way_is_named(tmp_path):
    with pytest.raises(GaitOptError, match=f"cannot write {re.escape(str(tmp_path))}: it is a folder"):
        write_atomically(tmp_path, "")


def test_a_file_that_is_held_for_a_moment_is_waited_for(tmp_path, hold, monkeypatch):
    hold.add("walk.csv")
    pauses = iter([lambda: None, hold.clear])
    monkeypatch.setattr("time.sleep", lambda _seconds: next(pauses)())
    write_atomically(tmp_path / "walk.csv", "new")
    assert (tmp_path / "walk.csv").read_text() == "new"


@pytest.mark.skipif(os.name != "nt", reason="only Windows will not replace an open file")
def test_a_file_that_is_open_stays_as_it_was(tmp_path):
    write_atomically(path := tmp_path / "walk.csv", "old")
    with path.open(), pytest.raises(FileBusyError, match="another program has it open"):
        write_atomically(path, "new", patient=False)
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"


def test_an_empty_file_that_an_editor_has_marked_as_utf_8_holds_nothing_to_lose(tmp_path):
    (path := tmp_path / "walk.motion").write_bytes(b"\xef\xbb\xbf")
    assert require_replaceable(path, MOTION) == path
